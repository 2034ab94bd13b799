"""Giving each column its role, from its header, its values and the user's flags."""

from collections import defaultdict
from dataclasses import dataclass

from covers.reading import values
from covers.reading.grid import Column, Grid
from covers.reading.headers import PROVENANCE, role_of, squash
from covers.reading.options import CLAIM_ROLES, ReadOptions

_PAIR_ROLES = frozenset({"source", "target", "weight", "edge_type"})
_VAGUE_HEADERS = frozenset(
    {"cover", "reprise", "original", "originale", "orig", "origineel", "originalversion"}
)


Roles = dict[str, Column]
Candidates = dict[str, list[Column]]


@dataclass(frozen=True)
class Assignment:
    roles: Roles
    options: ReadOptions
    """As they apply to this table."""
    doubt: str = ""
    """Why the roles cannot be used, if they cannot."""


def assign_roles(grid: Grid, options: ReadOptions) -> Assignment:
    if grid.table.known:
        return Assignment({column.header: column for column in grid.columns}, ReadOptions())
    roles: Roles = {}
    for role, name in options.columns:
        at_position = (column for column in grid.columns if name == str(column.index + 1))
        if not (column := grid.named(name) or next(at_position, None)):
            return Assignment(roles, options, f"it has no column {name!r} for {role}")
        roles[role] = column
    candidates = _candidates(grid, roles)
    doubt = _rivalry(candidates, options.artist)
    roles |= {role: rivals[0] for role, rivals in candidates.items()}
    if options.artist:
        roles.pop("artist", None)
        roles.pop("artist_id", None)
    return Assignment(roles, options, doubt or _lack(grid, roles))


def _candidates(grid: Grid, given: Roles) -> Candidates:
    """The columns that could fill each role that the user left open, the best first."""
    found: Candidates = defaultdict(list)
    free = [column for column in grid.columns if column not in given.values()]
    for column in free:
        if role := _role(column):
            found[role].append(column)
    # `credit` and `name` are too vague to count, unless nothing else could fill their role.
    present = found.keys() | given.keys()
    if not present & {"artist", "artist_id", "source"} and (credit := grid.named("credit")) in free:
        found["artist"] = [credit]
    lacks_song = "artist" in present and not present & {"song", "original_song"}
    if lacks_song and (name := grid.named("name")) in free:
        found["song"] = [name]
    _settle_dates(found, given)
    present = found.keys() | given.keys()
    is_pair_list = {"source", "target"} <= present and (
        "source" in given or not {"artist", "original_artist"} <= present
    )
    kept = {
        role: sorted(rivals, key=lambda column: _preference(column, role))
        for role, rivals in found.items()
        if role not in given
        and ((role in _PAIR_ROLES) == is_pair_list or role in (*PROVENANCE, "date"))
    }
    if not is_pair_list and not present & {*CLAIM_ROLES, "original_artist"}:
        taken = [rivals[0] for rivals in kept.values()]
        worded = [column for column in free if column not in taken and _holds_kinds(column)]
        kept |= {"is_original": worded} if worded else {}
    return kept


def _role(column: Column) -> str | None:
    role, word = role_of(column.label), squash(column.label)
    # `cover` and `original` may head names, flags, counts or pictures.
    if role in ("artist", "original_artist") and word in _VAGUE_HEADERS and column.samples:
        if all(values.is_flag(s) or values.names_a_kind(s) for s in column.samples):
            return "is_cover" if role == "artist" else "is_original"
        if all(s.isdigit() or s.startswith("http") for s in column.samples):
            return None
    # A patchy MBID column was looked up by name afterwards, and such look-ups mix artists up.
    is_patchy = word.endswith("mbid") and column.cells.counts()[0]
    return None if is_patchy or role == "notes" else role


def _preference(column: Column, role: str) -> tuple[bool, bool, bool]:
    """Of `track` (its number) and `title`, the song is the title."""
    is_counter = role == "song" and all(sample.isdigit() for sample in column.samples)
    return not column.samples, is_counter, squash(column.header) != squash(role)


def _holds_kinds(column: Column) -> bool:
    return sum(map(values.names_a_kind, column.samples)) * 2 > len(column.samples)


def _settle_dates(found: Candidates, given: Roles) -> None:
    dates = found.get("date", [])
    if song_dates := found.pop("song_date", []):
        found["original_date" if dates or "date" in given else "date"] += song_dates
    place = {role: c.index for role, (c, *_) in found.items()}
    place |= {role: column.index for role, column in given.items()}
    repeated = len(dates) == 2 and squash(dates[0].header) == squash(dates[1].header)
    if repeated and "original_artist" in place and "original_date" not in found:
        # `original, year, cover, year`: a repeated date belongs to the name just before it.
        first, second = sorted((place["original_artist"], place.get("artist", -1)))
        if first < dates[0].index < second < dates[1].index:
            found["original_date"] = [dates.pop(0 if place["original_artist"] == first else 1)]


def _rivalry(candidates: Candidates, artist: str | None) -> str:
    if artist:
        if "artist" in candidates and "original_artist" not in candidates:
            return f"beside --artist it is unclear what {candidates['artist'][0].header!r} holds"
        return ""
    for role, meaning in (("artist", "performer"), ("original_artist", "original artist")):
        rivals = [column for column in candidates.get(role, []) if column.samples]
        if any(rival.samples != rivals[0].samples for rival in rivals):
            names = " or ".join(repr(rival.header) for rival in rivals)
            return f"it is unclear whether {names} is the {meaning}"
    return ""


def _lack(grid: Grid, roles: Roles) -> str:
    if {"source", "target"} <= roles.keys():
        return ""
    if roles.keys() & {"source", "target"}:
        return "a pair list needs both a source and a target column"
    if not roles.keys() & {"artist", "artist_id", "original_artist"}:
        has_header = any(column.header for column in grid.columns)
        return "no column is recognised as the artist" if has_header else "it has no header"
    has_song = roles.keys() & {"song", "song_id", "original_song"}
    if not has_song and "original_artist" not in roles and roles.keys() & CLAIM_ROLES:
        return "no column is recognised as the song"
    return ""
