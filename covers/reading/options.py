"""What the user asked to be read, and how."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from covers.errors import CoversError, UsageError
from covers.tables.decoding import check_encoding
from covers.tables.frames import Frame

ROLES = str.split(
    "song song_id artist artist_id guest guest_id original_artist original_artist_id original_song "
    "track_id writer writer_id is_original is_cover version marks date original_date "
    "source source_id target target_id weight edge_type ignore"
)
CLAIM_ROLES = ("is_original", "is_cover", "version")
NAME_ROLES = ("artist", "guest", "original_artist", "writer", "source", "target")
ADDING_ROLES = ("guest", "writer", "writer_id", "ignore")
"""Several columns can have one of these."""


@dataclass(frozen=True)
class ReadOptions:
    columns: tuple[tuple[str, str], ...] = ()
    """(role, header or 1-based position). A role may recur, for different files."""
    artist: str | None = None
    encoding: str | None = None
    no_header: bool = False

    def __post_init__(self) -> None:
        for role, name in self.columns:
            if role not in ROLES:
                raise UsageError(f"--column: {role!r} is no role. The roles: {', '.join(ROLES)}.")
            if not name.strip():
                raise UsageError(f"--column {role}= needs a header or a position after the =.")
        if self.artist is not None and not self.artist.strip():
            raise UsageError("--artist needs a name.")
        if self.encoding is not None:
            check_encoding(self.encoding)

    def flags(self) -> list[str]:
        """The roles and the artist, as arguments of a command."""
        words = ["--artist", self.artist] if self.artist else []
        for role, name in self.columns:
            words += ["--column", f"{role}={name}"]
        return words


@dataclass(frozen=True, eq=False)
class Source:
    """A file, a folder or a data frame, and how to read it."""

    path: Path | Frame
    options: ReadOptions = ReadOptions()
    name: str = ""
    """What to call it, if not by its path."""
    table: str = ""
    """The one sheet, database table or member of an archive to read, if not all."""

    def __str__(self) -> str:
        return self.name or str(self.path)


ANY_ACT = "NAME"
"""In a suggestion, stands for the act whose list it is, which only the user knows."""


class Suggestion(NamedTuple):
    options: ReadOptions
    sentence: str


class UnclearColumnsError(CoversError):
    """A table whose columns cannot be given roles without a guess."""

    def __init__(self, message: str, suggestions: Sequence[Suggestion] = ()) -> None:
        super().__init__(message)
        self.suggestions = suggestions
