"""What reading yields: a source's rows as typed columns, and the account of how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum, IntFlag, StrEnum
from typing import NamedTuple

from covers.artists.credits import Form
from covers.codes import Numbers
from covers.reading.coded import Coded
from covers.reading.options import Suggestion
from covers.tables import limits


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
    UNKNOWN_ID = "unknown id"
    TAPE = "tape"
    NOTHING_LISTED = "nothing listed"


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
    Reason.UNKNOWN_ID: "Add the id to the table that it refers to.",
}


class Problem(NamedTuple):
    file: str
    line: int
    reason: Reason
    text: str = ""


class Claim(IntEnum):
    """What a row says about being its song's original, the strongest first."""

    STATED = 0
    FIRST_RELEASE = 1
    FIRST_RECORDING = 2
    FIRST_PERFORMANCE = 3
    INFERRED = 4
    NONE = 5


class Mark(IntFlag):
    """What else a source says about a performance."""

    COVER = 1
    """Said to be a cover, which is more than not being marked as the original."""
    LIVE = 2
    MEDLEY = 4
    PARTIAL = 8


@dataclass(frozen=True)
class CreditColumn:
    """Who is credited on each row."""

    names: Coded
    ids: Coded
    form: Form = Form.CREDIT


@dataclass(frozen=True)
class SourceAccount:
    """How one source was read."""

    rows_read: int
    """As the file's reader counted them, whatever became of them afterwards."""
    columns: Mapping[str, str]
    """The header of each role."""
    reading: str = ""
    """A sentence about one of its rows."""
    credits: tuple[str, ...] = ()
    licenses: tuple[str, ...] = ()
    is_partial: bool = False
    skipped: tuple[Problem, ...] = ()
    repaired: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """Reasons to doubt the reading, each with the flags that would give another."""
    suggestions: tuple[Suggestion, ...] = ()
    """The readings that the first warning lists."""


@dataclass(frozen=True)
class Records:
    """One source, fully parsed. Every column has a value a row; one that it lacks is all zeros."""

    source: str
    file: Coded
    """Each row's own file. Only song folders have more than one."""
    line: Numbers
    title: Coded
    original_title: Coded
    song_id: Coded
    artist: CreditColumn
    guest: CreditColumn
    original: CreditColumn
    writers: tuple[CreditColumn, ...]
    """A column each for composers, lyricists and the like. They add up."""
    date: Numbers
    """Like `original_date`, YYYYMMDD with 0 for an unknown part."""
    original_date: Numbers
    claim: Numbers
    marks: Numbers
    weight: Numbers
    """NaN where it is unreadable, not above 0, or too large."""
    has_songs: bool
    has_dates: bool
    is_marked: bool
    """Whether the source tells originals from covers by a flag or a mark."""
    names_originals: bool
    account: SourceAccount

    def __len__(self) -> int:
        return len(self.line)
