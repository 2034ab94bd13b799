"""How the user asked for the input to be read."""

from dataclasses import dataclass

from covers.errors import UsageError
from covers.tables.decoding import check_encoding

ROLES = str.split(
    "song song_id artist artist_id guest guest_id original_artist original_artist_id original_song "
    "is_original is_cover version date original_date source target weight edge_type"
)
CLAIM_ROLES = ("is_original", "is_cover", "version")


@dataclass(frozen=True)
class ReadOptions:
    columns: tuple[tuple[str, str], ...] = ()
    """(role, header or 1-based position). A role may recur, for different files."""
    artist: str | None = None
    encoding: str | None = None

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
