"""The rows that the scrapers write. Their field names are the columns of the file."""

from typing import Literal, NamedTuple


class Performance(NamedTuple):
    song_id: str
    song: str
    artist: str
    artist_id: str
    guest: str
    guest_id: str
    is_original: Literal["true", "inferred", "false"]
    date: str
    credit: str
    source_url: str


class Cover(NamedTuple):
    song: str
    artist: str
    original_artist: str
    date: str
    original_date: str
    guest: str
    source_url: str


class Terms(NamedTuple):
    """Whom to credit for the data, and under which licence it may be used."""

    source_credit: str
    source_license: str


Row = Performance | Cover

MUSICBRAINZ = Terms("MusicBrainz", "CC0 1.0")
SECONDHANDSONGS = Terms("SecondHandSongs.com", "CC BY-NC 3.0")


def wikipedia_terms(page_url: str) -> Terms:
    return Terms(f"Wikipedia, {page_url}", "CC BY-SA 4.0")
