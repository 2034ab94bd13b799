"""An address holds a view's state: reading it, and making links that carry the options along."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from flask import abort, g, request

from covers.errors import CoversError, UsageError
from covers.explorer.workspace import current_data, workspace
from covers.ranking.graphs import name_index
from covers.ranking.options import OPTIONS, RankOptions, options_from_text
from covers.ranking.ranked import RankedGraph

OPTION_FLAGS = [option.flag for option in OPTIONS.values()]
PATIENCE = 1.5
"""The seconds that a page waits for slow work before it shows the progress instead."""


def asked_options() -> RankOptions:
    if "options" not in g:
        g.options = options_from_text(request.args.to_dict(flat=False))
    options: RankOptions = g.options
    return options


def asked_ranking(patience: float | None = PATIENCE) -> RankedGraph:
    return workspace().ranking(current_data(), asked_options()).result(patience)


def asked_number(name: str, default: int) -> int:
    text = request.args.get(name, "").strip() or str(default)
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise UsageError(f"{name} must be a whole number, 0 or more, not {text!r}.")
    return int(text)


def asked_artist(parameter: str) -> int:
    typed = request.args.get(parameter, "")
    if not typed.strip():
        raise UsageError(f"Give an artist's name: add {parameter}=NAME to the address.")
    try:
        return name_index(current_data().columns).find(typed)
    except CoversError as error:
        g.unknown_name = parameter, typed
        abort(404, str(error))


def address(path: str, **parameters: Any) -> str:
    """With the options of this request. A parameter of None takes one of them away."""
    flags = (flag for flag in request.args if flag in OPTION_FLAGS)
    return plain_address(path, **{flag: request.args.getlist(flag) for flag in flags} | parameters)


def changed(**parameters: Any) -> str:
    """This very view, with some parameters changed."""
    return plain_address(request.path, **request.args.to_dict(flat=False) | parameters)


def plain_address(path: str, /, **parameters: Any) -> str:
    return f"{path}?{urlencode(list(_pairs(parameters)), safe=':')}".removesuffix("?")


def _pairs(parameters: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for name, given in parameters.items():
        values = given if isinstance(given, list | tuple) else [given]
        yield from ((name, str(value)) for value in values if value not in (None, ""))


@dataclass(frozen=True)
class Page:
    """A stretch of a long list. `parameter` holds its number in the address."""

    parameter: str
    total: int
    size: int

    @property
    def count(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def number(self) -> int:
        return min(max(asked_number(self.parameter, 1), 1), self.count)

    def of(self, items: Sequence[Any] | Any) -> Any:
        return items[(self.number - 1) * self.size : self.number * self.size]

    def address(self, number: int) -> str:
        return changed(**{self.parameter: number if number > 1 else None})
