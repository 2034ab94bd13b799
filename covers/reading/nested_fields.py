"""What a field of nested data means, given its place.

`title` is a song in a list of tracks and an album above one. `artist` is the original above a list
of covers. Each field gets the plain header that a flat table would have given it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from covers.reading.headers import role_of, squash
from covers.tables.table import Cell, shown

CREDITS = frozenset({"artist", "original_artist", "guest", "writer", "source", "target"})


# Each is searched for in a squashed key.
VERSIONS = re.compile("(covers|coveredby|versions|performances|recordings|renditions)$")
"""A list that may hold the versions of one song."""
_SONGS = re.compile("(songs?|tracks?|tracklist|titles)$")
LISTS = re.compile(f"{VERSIONS.pattern}|{_SONGS.pattern}|(sets|setlist|albums|discs|media|items)$")
"""A list that may hold rows even inside an object with a song and an artist."""
INDEX = "*"
"""Stands for keys that are data, as in `{"Hurt": {...}, "Jolene": {...}}`."""

_WRAPPERS = ("", *str.split("item items node edges data results attributes fields properties"))
_NUMBER = "song number"
_NAMES = ("name", "text", "value", "label")
_ALBUM = re.compile(r"(album|release)(title|name|artists?(names?|ids?)?)")
AS_ORIGINAL = {
    "artist": "original_artist",
    "artist_id": "original_artist_id",
    "date": "original_date",
    "song_date": "original_date",
}
_INHERITED = CREDITS - {"source", "target"} | {
    *(f"{role}_id" for role in CREDITS),
    *("song", "song_id", "original_song", "date", "song_date", "original_date"),
    *("is_original", "is_cover", "source_credit", "source_license", "source_status"),
}


@dataclass(eq=False)
class Field:
    level: int
    """How many steps down the way to the rows its object lies."""
    names: tuple[str, ...]
    """Its path within that object. Empty for the object's own number, `*` for its key."""
    cells: list[Cell]
    is_own: bool = True
    """False within a list of other things, such as the releases of a recording."""
    hint: str = ""

    @property
    def role(self) -> str | None:
        return role_of(self.hint)

    def fill_from(self, other: "Field") -> None:
        self.cells = [own or its for own, its in zip(self.cells, other.cells, strict=True)]


def plain_header(names: Sequence[str]) -> str:
    """`track.artists.name` gives `track artists`, and `original.year` gives `original year`."""
    *owners, key = names
    owners = [owner for owner in owners if squash(owner) not in _WRAPPERS]
    if not owners:
        return key
    if squash(owners[-1]) == "album" and role_of(key) == "date":
        return key
    if squash(key) in _NAMES and role_of(" ".join(owners)) in CREDITS:
        return " ".join(owners)
    header = " ".join([*owners, key])
    is_detail = squash(owners[-1]).startswith(("release", "set")) or role_of(owners[-1]) == "date"
    return "" if is_detail and role_of(key) != "date" else header


def with_hints(fields: list[Field], keys: list[str], first_list: int) -> list[Field]:
    """The fields to keep. `keys` lead to each level; those before `first_list` hold one object."""
    last = len(keys) - 1
    labels: list[str] = []
    for key in map(squash, keys):
        labels.append(labels[-1] if key in _WRAPPERS and labels else key)
    for field in fields:
        field.hint = _own_header(field, labels[field.level], field.level == last)
    _tell_titles_from_names(fields)
    _prefer_the_nearest(fields)
    _tell_tracks_from_albums(fields)
    for level in reversed(range(last)):
        own = [field for field in fields if field.level == level]
        below = [field for field in fields if field.level > level]
        _inherit(own, below, labels[level + 1 :], is_wrapper=level < first_list)
    _use_keys(fields)
    for field in fields:
        field.names = field.names or (_NUMBER,)
    is_idle = [f.names == (_NUMBER,) or f.level < min(first_list, last) for f in fields]
    return [f for f, idle in zip(fields, is_idle, strict=True) if f.hint or not idle]


def _own_header(field: Field, label: str, is_row: bool) -> str:
    if not field.is_own:
        return ""
    header = plain_header(field.names)
    word = squash(header)
    if word in ("name", "id") and not is_row and role_of(label) == "artist":
        return f"artist {word}"
    if word == "name" and _SONGS.search(label):
        return "song"
    if word == "id" and _SONGS.search(label) and not is_row:
        return "song id"
    if word == "cover" and not is_row:
        return ""  # An album's artwork.
    return header if is_row or role_of(header) in _INHERITED else ""


def _with_role(fields: Sequence[Field], *roles: str) -> list[Field]:
    return [field for field in fields if field.role in roles]


def _tell_titles_from_names(fields: list[Field]) -> None:
    """`original.name` is the artist, unless `original.artist` stands beside it."""
    credited = {
        (f.level, f.names[0]) for f in fields if f.names[1:] and role_of(f.names[1]) == "artist"
    }
    for field in fields:
        if field.names[1:] == ("name",) and (field.level, field.names[0]) in credited:
            is_song = squash(field.names[0]) in ("cover", "original")
            field.hint = f"{field.names[0]} song" if is_song else field.hint


def _prefer_the_nearest(fields: list[Field]) -> None:
    """`artist.name` outranks `artist.artist.name`, and a track's date its album's."""
    nearest: dict[tuple[int, str | None], int] = {}
    for field in sorted(fields, key=lambda field: len(field.names)):
        if field.role is None:
            field.hint = field.hint if len(field.names) == 1 else ""
        elif len(field.names) > nearest.setdefault((field.level, field.role), len(field.names)):
            # `cover.name` beside `artist` is a true rival.
            field.hint = field.hint if squash(field.names[0]) == "cover" else ""


def _tell_tracks_from_albums(fields: list[Field]) -> None:
    """Beside `track_artist`, `release_artist` only stands in where that is empty."""
    of_album = [f for f in fields if f.names and _ALBUM.fullmatch(squash(f.names[-1]))]
    others = [f for f in fields if f not in of_album]
    for field in of_album:
        rivals = _with_role(others, "artist" if "artist" in squash(field.names[-1]) else "song")
        if rivals and re.search("artists?(names?)?$", squash(field.names[-1])):
            rivals[0].fill_from(field)
        if rivals:
            field.hint = ""


def _inherit(own: list[Field], below: list[Field], labels: list[str], is_wrapper: bool) -> None:
    """Settle the fields of one level against those of the levels under it."""
    names = [f for f in own if f.role == "song" or (len(f.names) == 1 and f.names[0] == "name")]
    names = [name for name in names if name.role != "artist"]
    has_credit = bool(_with_role(own, *CREDITS))
    has_titles = bool(_with_role(below, "song", "original_song"))
    has_original = bool(_with_role(below, "original_artist"))
    lists_versions = bool(VERSIONS.search(labels[0]))
    if is_wrapper and not has_credit and labels[0].endswith(("covers", "recordings")):
        lists_versions = False  # A list's own title and date say nothing about its songs.
    is_song = not has_original and (lists_versions or not has_titles)
    is_song &= bool(names or _with_role(own, "song_id", "original_song"))
    if is_song:
        _as_song(own, below, names, has_titles)
    elif not has_original and _with_role(below, "artist") and _lists_covers(labels, below):
        for field in _with_role(own, "artist", "artist_id"):
            field.hint = AS_ORIGINAL[f"{field.role}"]
    for field in own:
        rivals = _with_role(below, f"{field.role}")
        if field.role == "artist" and rivals and not names:
            continue  # One act's list of other acts' songs, or the reverse: the user must say.
        if field.role == "artist" and rivals:
            rivals[0].fill_from(field)
        is_album = field.role == "artist_id" and bool(names and _with_role(below, "artist"))
        if rivals or is_album or (is_wrapper and not (is_song or has_credit)):
            field.hint = ""


def _lists_covers(labels: list[str], below: list[Field]) -> bool:
    return any(map(VERSIONS.search, labels)) or any(
        "cover" in squash(field.hint) for field in _with_role(below, "artist")
    )


def _as_song(own: list[Field], below: list[Field], names: list[Field], has_titles: bool) -> None:
    """The level is a song, and the rows under it are its versions."""
    rows_names = [field for field in below if squash(field.hint) == "name"]
    if rows_names and not _with_role(below, "artist", "guest"):
        rows_names[0].hint = "artist"
    for performer, name in zip(_with_role(below, "artist"), rows_names, strict=False):
        # Some lists hold plain names where others hold objects.
        if not any(map(all, zip(performer.cells, name.cells, strict=True))):
            performer.fill_from(name)
            name.hint = ""
    if not _with_role(below, "artist"):
        for name in names[:1]:
            name.hint = "song"
        return
    has_original = bool(_with_role(own, "original_artist"))
    for field in own:
        if field.role in ("is_original", "is_cover"):
            field.hint = ""
        elif field.role in AS_ORIGINAL:
            field.hint = "" if has_original and "artist" in field.role else AS_ORIGINAL[field.role]
    for name in names[:1]:
        name.hint = "original song" if has_titles else "song"
    if not _with_role([*own, *below], "song_id"):
        next(field for field in own if not field.names).hint = "song id"


def _use_keys(fields: list[Field]) -> None:
    """In `{song: {performance: record}}` only the key may tell the song."""
    keys = [field for field in fields if field.names == (INDEX,)]
    if not keys or _with_role(fields, "song", "song_id", "original_song"):
        return
    if not _with_role(fields, "artist"):
        return
    key = keys[max(0, len(keys) - 2)]
    texts = set(map(shown, key.cells))
    if all(re.fullmatch(r"(19|20)\d\d", text) for text in texts):
        key.hint = "" if _with_role(fields, "date") else "date"
    elif not all(re.fullmatch(r"\S*\d\S*", text) for text in texts):
        key.hint = "song"
    elif len(texts) < len(key.cells):
        key.hint = "song id"
