"""What every reader yields: cells by role, with the place each row came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from covers.errors import CoversError
from covers.tables import limits
from covers.text import storable

Cells: TypeAlias = pa.Array | pa.ChunkedArray
"""A column of text, without nulls."""

MISSING = frozenset({"", "NA", "N/A", "n/a", "#N/A", r"\N"})


class Reason(StrEnum):
    """Why a row was skipped or repaired. The values are keys of the account."""

    DUPLICATE = "duplicate"
    REPEATED_HEADER = "repeated header"
    PLACEHOLDER_ARTIST = "placeholder artist"
    PLACEHOLDER_ORIGINAL = "placeholder original artist"
    MISSING_ARTIST = "missing artist"
    MISSING_ORIGINAL = "missing original artist"
    MISSING_SONG = "missing song"
    BAD_WEIGHT = "bad weight"
    TOO_LONG = "field too long"
    TOO_MANY_ARTISTS = "too many artists"
    UNREADABLE = "unreadable row"
    STRAY_QUOTE = "stray quote"
    UNQUOTED_SEPARATOR = "unquoted separator"
    EXTRA_CELLS = "extra cells"
    UNREADABLE_DATE = "unreadable date"
    UNREADABLE_FLAG = "unreadable flag"


# The reasons that `--strict` makes fatal: something in the row was lost.
FIXES = {
    Reason.MISSING_ARTIST: "Name the performer or remove the row.",
    Reason.MISSING_ORIGINAL: "Name the original artist or remove the row.",
    Reason.MISSING_SONG: "Give the song's title or id.",
    Reason.BAD_WEIGHT: f"Write a number above 0 and up to {limits.LARGEST_WEIGHT:g}.",
    Reason.TOO_LONG: f"Keep a field to {limits.FIELD_CHARACTERS:,} characters.",
    Reason.TOO_MANY_ARTISTS: "Credit fewer artists, or protect the name with --aliases.",
    Reason.UNREADABLE: "Write it like the other rows.",
    Reason.EXTRA_CELLS: "Put quotes round a cell that holds the separator.",
    Reason.UNREADABLE_DATE: "Write it as 1969 or 1969-09-26.",
    Reason.UNREADABLE_FLAG: "Write true or false.",
}


class Problem(NamedTuple):
    file: str
    line: int
    reason: Reason
    text: str = ""


class NoRecordsError(CoversError):
    """The file holds nothing like cover data. An error if it was named, a stray file if not."""


@dataclass
class Records:
    source: str
    cells: dict[str, Cells]
    lines: NDArray[np.int32]
    files: Sequence[str] | None = None
    """Each row's own file, where the source is a set of song folders."""
    headers: dict[str, str] = field(default_factory=dict)
    list_roles: frozenset[str] = frozenset()
    """Roles whose header says that a cell lists several artists."""
    skipped: list[Problem] = field(default_factory=list)
    repaired: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    used_flags: frozenset[tuple[str, str]] = frozenset()

    def problem(self, row: int, reason: Reason, text: str = "") -> Problem:
        file = self.files[row] if self.files else self.source
        return Problem(file, int(self.lines[row]), reason, excerpt(text))

    def skip(self, rows: NDArray[np.bool_], reason: Reason) -> None:
        if rows.any():
            self.skipped += [self.problem(row, reason) for row in np.flatnonzero(rows).tolist()]
            self.cells = {role: cells.filter(~rows) for role, cells in self.cells.items()}
            self.lines = self.lines[~rows]
            self.files = self.files and list(compress(self.files, ~rows))


def text_array(values: Iterable[str]) -> pa.Array:
    cells = list(values)
    try:
        return pa.array(cells, pa.string())
    except UnicodeEncodeError:
        return pa.array([storable(cell) for cell in cells], pa.string())


def excerpt(text: str, length: int = 60) -> str:
    return text if len(text) <= length else f"{text[: length - 3]}..."
