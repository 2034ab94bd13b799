"""What a dataset records of its own build. The names of the fields are keys of stored JSON."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Source:
    name: str
    rows: int
    columns: dict[str, str]
    credits: list[str]
    licenses: list[str]
    partial: bool


@dataclass(frozen=True)
class Account:
    """What was read, used and left out. A field that older datasets lack has a default."""

    rows_read: int
    rows_used: int
    skipped: dict[str, int]
    songs: int
    songs_with_original: int
    artists: int
    covers: float
    collaborations: int
    inferred_originals: int
    originals: dict[str, int]
    songs_without_original: dict[str, int]
    repaired: dict[str, int]
    sources: list[Source]
    starter: bool
    ignored_files: int
    notes: list[str]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Account":
        return cls(**{**stored, "sources": [Source(**source) for source in stored["sources"]]})


@dataclass(frozen=True)
class Decisions:
    """What `covers check` shows and the table alone cannot tell. A stored tuple is a plain list."""

    merges: dict[str, list[str]]
    splits: dict[str, list[list[str]]]
    skipped: list[tuple[str, int, str, str]]
    """Like `repaired`: file, line, reason and text."""
    repaired: list[tuple[str, int, str, str]]
    ties: list[tuple[int, str, int, str]]
    """The equal claims to be an original: song, file, line and text."""
    ignored_files: list[str]
