"""Errors whose message is written for the user.

A message is worded once, with flags. `in_python_terms` rewords it for a caller of the library.
"""

import logging
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class CoversError(Exception):
    """A problem with the data. The message names the place and the fix."""


class UsageError(CoversError, ValueError):
    """A wrong call: an argument that no data could make right."""


_QUOTED = r"(?:'[^'\n]*'|\"'\")+"
_PAIR = rf"{_QUOTED}|[^\s=]+=(?:\S*[^\s.,;:])?"
_PLACEHOLDER = r"[A-Z]{2,}\b"
_ALONE = r"(?<![\w/'\"-])"
_SWITCH = re.compile(
    rf"{_ALONE}--(exact-names|infer-originals|strict|unweighted|compare|stability|no-header)\b"
)
_PAIRS = re.compile(rf"{_ALONE}--(column|where) (?:{_PAIR})(?: --\1 (?:{_PAIR}))*")
_VALUES = {
    "graph": "covers|reverse|collab",
    "method": "pagerank|robust|hits|salsa|count",
    "credit": "performer|writer",
    "artist": rf"{_QUOTED}|{_PLACEHOLDER}|[A-Z]\w*",
    "encoding": rf"{_PLACEHOLDER}|[a-z_-]+\d[\w-]*",
    "years": r"\d*:\d*",
    **dict.fromkeys(("aliases", "originals", "artist-table", "by", "seed"), _PLACEHOLDER),
    **dict.fromkeys(
        ("alpha", "tol", "top", "random-seed", "song-root", "smoothing"), r"\d+(?:\.\d+)?"
    ),
    **dict.fromkeys(("column", "where"), "(?!)"),
}
_CALLS = {
    "rank --top 0": "covers.rank(dataset, top=0)",
    "build PATH -d FILE": "covers.build(PATH).save(FILE)",
    r"build '?((?<=')[^']+|\S*[^\s.])'?$": r"covers.build('\1')",
    r"(check|build)\b": r"covers.\1",
}
_PLURALS = {"column": "columns", "seed": "seeds"}
_CALLED_FROM_PYTHON = ContextVar("called_from_python", default=False)


def with_arguments(message: str) -> str:
    """`Try --graph collab.` becomes `Try graph='collab'.`"""
    for command, call in _CALLS.items():
        message = re.sub(rf"\bcovers {command}", call, message)
    message = _PAIRS.sub(_as_dict, _SWITCH.sub(lambda flag: f"{_argument(flag[1])}=True", message))
    for flag, values in _VALUES.items():
        message = re.sub(rf"{_ALONE}--({flag})(?![\w-])(?: ({values}))?", _as_argument, message)
    return message


@contextmanager
def in_python_terms() -> Iterator[None]:
    """Around a public call, as a decorator too: its errors and notices name arguments."""
    is_outermost, token = not _CALLED_FROM_PYTHON.get(), _CALLED_FROM_PYTHON.set(True)
    try:
        yield
    except CoversError as error:
        if is_outermost and error.args:
            error.args = (with_arguments(str(error.args[0])), *error.args[1:])
        raise
    finally:
        _CALLED_FROM_PYTHON.reset(token)


def _argument(flag: str) -> str:
    return _PLURALS.get(flag, flag.replace("-", "_"))


def _as_argument(found: re.Match[str]) -> str:
    name, value = _argument(found[1]), found[2]
    if value is None:
        return f"`{name}`"
    if name == "years":
        return f"years={tuple(int(year) if year else None for year in value.split(':'))}"
    return f"{name}={value}" if value[0].isdigit() else f"{name}={_unquoted(value)!r}"


def _as_dict(found: re.Match[str]) -> str:
    pairs = (_unquoted(pair).partition("=") for pair in found[0].split(f"--{found[1]} ")[1:])
    return f"{_argument(found[1])}={ {key: value for key, _, value in pairs} }"


def _unquoted(word: str) -> str:
    return shlex.split(word)[0] if re.fullmatch(_QUOTED, word.strip()) else word.strip()


def _reword_notice(record: logging.LogRecord) -> bool:
    if _CALLED_FROM_PYTHON.get():
        record.msg, record.args = with_arguments(record.getMessage()), ()
    return True


logging.getLogger("covers").addFilter(_reword_notice)
