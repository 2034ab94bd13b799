"""The flags for ranking, made from the options' own declarations."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from typing import Annotated, Any

import typer

from covers.ranking.options import DEFAULTS, OPTIONS, RankOptions


def flags_for(*names: str) -> Callable[..., RankOptions]:
    """The group of flags for these fields of RankOptions."""

    def group(**given: Any) -> RankOptions:
        for name, value in given.items():
            if value and (gather := OPTIONS[name].gather):
                given[name] = gather(value)
        return RankOptions(**given)

    vars(group)["__signature__"] = inspect.Signature(list(map(_parameter, names)))
    return group


def _parameter(name: str) -> inspect.Parameter:
    option, default = OPTIONS[name], DEFAULTS[name]
    kind: Any = type(default)
    if not isinstance(default, StrEnum | float | bool):
        kind, default = (list[str] if option.gather else str) | None, None
    flag = typer.Option(
        f"--{option.flag}", help=option.help, metavar=option.metavar, rich_help_panel="Ranking"
    )
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, flag]
    )


ranking_flags = flags_for(*OPTIONS)
