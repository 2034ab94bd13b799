"""The replies of setlist.fm, where `cover` is the original artist and not the performer."""

import re

from covers.reading.headers import squash
from covers.reading.nested_fields import Field
from covers.tables.table import shown


def is_setlist(keys: list[str], fields: list[Field]) -> bool:
    paths = {squash("".join(field.names)) for field in fields}
    return keys[-2:] == ["set", "song"] and paths >= {"artistname", "name"}


def read_setlist(fields: list[Field], level: int) -> tuple[list[Field], dict[int, str]]:
    """The fields with their hints, and the title on each row that was only played from tape."""
    fields = [field for field in fields if field.names]
    song = {squash("".join(f.names)): f for f in fields if f.level == level}
    show = {squash("".join(f.names)): f for f in fields if f.level < level}
    for found, key, hint in (
        (song, "name", "song"),
        (song, "withname", "guest"),
        (song, "withmbid", "guest_id"),
        (show, "artistname", "artist"),
        (show, "artistmbid", "artist_id"),
    ):
        if key in found:
            found[key].hint = hint
    for key in ("name", "mbid"):
        if act := show.get(f"artist{key}"):
            original = song.get(f"cover{key}")
            if not original:
                fields.append(original := Field(level, ("cover", key), act.cells))
            original.fill_from(act)  # A song with no `cover` is the act's own.
            original.hint = f"original_{act.hint}"
    if date := show.get("eventdate"):
        date.hint = "date"
        date.cells = [re.sub(r"^(\d\d)-(\d\d)-(\d{4})$", r"\3-\2-\1", shown(c)) for c in date.cells]
    tapes = enumerate(song["tape"].cells if "tape" in song else [])
    played = {
        row: shown(song["name"].cells[row]) for row, tape in tapes if tape in ("True", "true")
    }
    return [field for field in fields if field.level or field.hint], played
