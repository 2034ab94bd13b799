"""What a dataset records of its own build. The names of the fields are keys of stored JSON."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


@dataclass(frozen=True)
class Source:
    name: str
    rows: int
    columns: dict[str, str]
    credits: list[str]
    licenses: list[str]
    partial: bool
    reading: str = ""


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
    warnings: list[str] = field(default_factory=list)
    """Why a ranking may be wrong."""
    doubts: list[str] = field(default_factory=list)
    """The warnings about the reading itself, which hold even where no original matters."""
    consulted: list[Source] = field(default_factory=list)
    """The lists of originals, then the artist tables."""
    listed_originals: int = 0
    writers: int = 0
    songs_with_writers: int = 0
    artists_with_facts: int = 0

    def warnings_for(self, uses_originals: bool) -> list[str]:
        """Those that bear on a result."""
        return self.warnings if uses_originals else self.doubts

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Account":
        files = {
            key: [Source(**s) for s in stored.get(key, [])] for key in ("sources", "consulted")
        }
        return cls(**{**stored, **files})


class Listed(NamedTuple):
    """A song that a list of originals knows, and the list's line."""

    song: str
    listed_artist: str
    own_artist: str | None
    """Whom the data alone give as the original."""
    matched_by: str
    file: str
    line: int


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
    more_duplicates: dict[str, list[int]] = field(default_factory=dict)
    """By file: the lines of the duplicates that `skipped` has no room for."""
    listed_originals: list[Listed] = field(default_factory=list)
    disputed_originals: list[Listed] = field(default_factory=list)
