"""The message for a table whose columns are unclear: what it holds, and flags that would work."""

import shlex
from collections.abc import Sequence

from covers.errors import CoversError
from covers.reading.columns import Assignment
from covers.reading.grid import Column, Grid
from covers.reading.headers import role_of, squash
from covers.tables.dates import is_only_a_date
from covers.tables.errors import NoTableError
from covers.tables.table import excerpt
from covers.text import printable

_MOST_COLUMNS = 30
_BARE_ARTIST_WORDS = ("artist", "artista", "artiste", "band", "kunstler", "artiest")


class UnclearColumnsError(CoversError):
    """A table whose columns cannot be given roles without a guess."""

    def __init__(self, message: str, has_artists: bool) -> None:
        super().__init__(message)
        self.has_artists = has_artists


def refusal(grid: Grid, assignment: Assignment) -> CoversError:
    name, columns = grid.table.name, grid.columns
    if assignment.roles or assignment.options.columns or (columns[1:] and len(grid.body.lines)):
        message = _describe(name, columns, assignment)
        return UnclearColumnsError(message, has_artists="artist" in assignment.roles)
    return NoTableError(f"{name} is not a table of covers. Give it a header, or use --column.")


def _describe(name: str, columns: Sequence[Column], assignment: Assignment) -> str:
    lines = [f"{name}: {assignment.doubt}. Say which column is which with --column ROLE=NAME."]
    for position, column in enumerate(columns[:_MOST_COLUMNS], 1):
        samples = " | ".join(excerpt(s, 24) for s in list(dict.fromkeys(column.samples))[:3])
        header = f"{excerpt(column.header, 30)}: " if column.header else ""
        lines.append(printable(f"  {position:>2}  {header}{samples}"))
    flags = [
        f"--column {shlex.quote(f'{role}={_handle(columns, index)}')}"
        for role, index in _likely_roles(columns, assignment).items()
    ]
    if flags:
        lines += ["If the samples bear it out, add:", printable(f"  {' '.join(flags)}")]
    return "\n".join(lines)


def _handle(columns: Sequence[Column], index: int) -> str:
    header = columns[index].header
    unique = header and sum(column.header == header for column in columns) == 1
    return header if unique else str(index + 1)


def _likely_roles(columns: Sequence[Column], assignment: Assignment) -> dict[str, int]:
    rivals = [i for i, column in enumerate(columns) if role_of(column.header) == "artist"]
    if assignment.options.artist and rivals:
        return {"original_artist": rivals[0]}
    if len(rivals) > 1:
        # Beside a word like `contestant`, a plain `artist` is usually the act that is covered.
        rivals.sort(key=lambda index: squash(columns[index].header) in _BARE_ARTIST_WORDS)
        has_original = "original_artist" in assignment.roles
        return {"artist": rivals[0]} | ({} if has_original else {"original_artist": rivals[-1]})
    free = [i for i, c in enumerate(columns) if c.samples and i not in assignment.roles.values()]
    dates = [i for i in free if _most([*map(is_only_a_date, columns[i].samples)])]
    names = [
        i for i in free if i not in dates and _most([not s.isdigit() for s in columns[i].samples])
    ]
    if len(dates) > 1:  # The original's name tends to stand just before the original's date.
        names = [i for i in names if i < dates[-1]] or names
    roles = ["song", "artist", "original_artist"]
    wanted = [
        r
        for r in roles
        if r not in assignment.roles and not (r == "artist" and assignment.options.artist)
    ]
    if len(names) > len(wanted) > 1:
        names = [*names[: len(wanted) - 1], names[-1]]
    elif len(names) < len(wanted):
        wanted = wanted[-len(names) :] if len(names) > 1 else ["artist"]
    likely = dict(zip(wanted, names, strict=False))
    return likely | dict(zip(("date", "original_date"), dates, strict=False)) if likely else {}


def _most(matches: list[bool]) -> bool:
    return sum(matches) * 2 > len(matches)
