"""The tables that are read, and the columns that are kept of each."""

from dataclasses import dataclass, field

KNOWN_SCHEMAS = (30, 31)


@dataclass(frozen=True)
class Layout:
    width: int
    numbers: dict[str, int]  # A column's name and its position from 0.
    texts: dict[str, int] = field(default_factory=dict)
    required: bool = False  # An empty table is left out of a dump, but these cannot be empty.


TABLES = {
    "artist": Layout(19, {"id": 0}, {"gid": 1, "name": 2}, required=True),
    "artist_credit_name": Layout(
        5, {"credit": 0, "place": 1, "artist": 2}, {"name": 3, "join_phrase": 4}, required=True
    ),
    "l_recording_work": Layout(9, {"link": 1, "recording": 2, "work": 3}, required=True),
    "link": Layout(11, {"id": 0, "link_type": 1}, required=True),
    "link_attribute": Layout(3, {"link": 0, "attribute_type": 1}),
    "link_attribute_type": Layout(8, {"id": 0}, {"gid": 4}),
    "link_type": Layout(16, {"id": 0}, {"gid": 3}, required=True),
    "medium": Layout(9, {"id": 0, "release": 1}),
    "recording": Layout(9, {"id": 0, "credit": 3}, {"gid": 1}, required=True),
    "release": Layout(14, {"id": 0, "status": 5}),
    "release_country": Layout(5, {"release": 0, "y": 2, "m": 3, "d": 4}),
    "release_unknown_country": Layout(4, {"release": 0, "y": 1, "m": 2, "d": 3}),
    "track": Layout(12, {"recording": 2, "medium": 3}),
    "work": Layout(7, {"id": 0}, {"gid": 1, "name": 2}, required=True),
}
