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
    if not (
        assignment.roles or assignment.options.columns or (columns[1:] and len(grid.body.lines))
    ):
        return NoTableError(f"{name} is not a table of covers. Give it a header, or use --column.")
    lines = [f"{name}: {assignment.doubt}. Say which column is which with --column ROLE=NAME."]
    for position, column in enumerate(columns[:_MOST_COLUMNS], 1):
        samples = " | ".join(excerpt(s, 24) for s in list(dict.fromkeys(column.samples))[:3])
        header = f"{excerpt(column.header, 30)}: " if column.header else ""
        lines.append(printable(f"  {position:>2}  {header}{samples}"))
    flags = [
        f"--column {shlex.quote(f'{role}={_handle(columns, column)}')}"
        for role, column in _likely_roles(columns, assignment).items()
    ]
    if flags:
        lines += ["If the samples bear it out, add:", printable(f"  {' '.join(flags)}")]
    return UnclearColumnsError("\n".join(lines), has_artists="artist" in assignment.roles)


def _handle(columns: Sequence[Column], column: Column) -> str:
    is_unique = column.header and sum(other.header == column.header for other in columns) == 1
    return column.header if is_unique else str(column.index + 1)


def _likely_roles(columns: Sequence[Column], assignment: Assignment) -> dict[str, Column]:
    artist, known = assignment.options.artist, assignment.roles
    rivals = [column for column in columns if role_of(column.header) == "artist"]
    if artist and rivals:
        return {"original_artist": rivals[0]}
    if len(rivals) > 1:
        # Beside a word like `contestant`, a plain `artist` is usually the act that is covered.
        rivals.sort(key=lambda column: squash(column.header) in _BARE_ARTIST_WORDS)
        original = {} if "original_artist" in known else {"original_artist": rivals[-1]}
        return {"artist": rivals[0]} | original
    free = [column for column in columns if column.samples and column not in known.values()]
    dates = [column for column in free if _most([*map(is_only_a_date, column.samples)])]
    names = [c for c in free if c not in dates and _most([not s.isdigit() for s in c.samples])]
    if len(dates) > 1:  # The original's name tends to stand just before the original's date.
        names = [column for column in names if column.index < dates[-1].index] or names
    roles = ["song", "original_artist"] if artist else ["song", "artist", "original_artist"]
    wanted = [role for role in roles if role not in known]
    if len(names) > len(wanted) > 1:
        names = [*names[: len(wanted) - 1], names[-1]]
    elif len(names) < len(wanted):
        wanted = wanted[-len(names) :] if len(names) > 1 else ["artist"]
    likely = dict(zip(wanted, names, strict=False))
    return likely | dict(zip(("date", "original_date"), dates, strict=False)) if likely else {}


def _most(matches: list[bool]) -> bool:
    return sum(matches) * 2 > len(matches)
