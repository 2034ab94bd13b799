"""Giving each column its role, from its header, its values and the user's flags."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from covers.reading import values
from covers.reading.grid import Column, Grid
from covers.reading.headers import PROVENANCE, role_of, squash
from covers.reading.options import CLAIM_ROLES, ReadOptions

_PAIR_ROLES = frozenset({"source", "target", "weight", "edge_type"})
_VAGUE_HEADERS = frozenset(
    {"cover", "reprise", "original", "originale", "orig", "origineel", "originalversion"}
)


@dataclass(frozen=True)
class Assignment:
    roles: dict[str, int]
    options: ReadOptions
    """As they apply to this table."""
    doubt: str = ""
    """Why the roles cannot be used, if they cannot."""


def assign_roles(grid: Grid, options: ReadOptions) -> Assignment:
    columns, artist, roles = grid.columns, options.artist, {}
    if grid.table.known:
        return Assignment({column.header: column.index for column in columns}, ReadOptions())
    for role, name in options.columns:
        if column := grid.named(name):
            roles[role] = column.index
        elif name.isdecimal() and 1 <= int(name[:9]) <= len(columns):
            roles[role] = int(name) - 1
        else:
            return Assignment(roles, options, f"it has no column {name!r} for {role}")
    candidates = _candidates(grid, roles)
    doubt = _rivalry(columns, candidates, artist)
    roles |= {role: indexes[0] for role, indexes in candidates.items()}
    if artist:
        roles.pop("artist", None)
        roles.pop("artist_id", None)
    return Assignment(roles, options, doubt or _lack(columns, roles, artist))


def _candidates(grid: Grid, given: dict[str, int]) -> dict[str, list[int]]:
    """The columns that could fill each role that the user left open, the best first."""
    columns = grid.columns
    found: dict[str, list[int]] = defaultdict(list)
    for index, column in enumerate(columns):
        if index not in given.values() and (role := _role(column)):
            found[role].append(index)
    _add_last_resorts(grid, found, given)
    _settle_dates(columns, found, given)
    present = found.keys() | given.keys()
    is_pair_list = {"source", "target"} <= present and (
        "source" in given or not {"artist", "original_artist"} <= present
    )
    kept = {
        role: sorted(indexes, key=lambda i: _preference(columns[i], role))
        for role, indexes in found.items()
        if role not in given
        and ((role in _PAIR_ROLES) == is_pair_list or role in (*PROVENANCE, "date"))
    }
    if not is_pair_list and not present & {*CLAIM_ROLES, "original_artist"}:
        taken = {*given.values(), *(indexes[0] for indexes in kept.values())}
        worded = [i for i, c in enumerate(columns) if i not in taken and _holds_kinds(c)]
        kept |= {"is_original": worded} if worded else {}
    return kept


def _add_last_resorts(grid: Grid, found: dict[str, list[int]], given: dict[str, int]) -> None:
    """`credit` and `name` are too vague to count, unless nothing else could fill their role."""
    credit, name = (c.index if (c := grid.named(header)) else None for header in ("credit", "name"))
    present = found.keys() | given.keys()
    if (
        credit is not None
        and credit not in given.values()
        and not present & {"artist", "artist_id", "source"}
    ):
        found["artist"] = [credit]
    lacks_song = "artist" in present and not present & {"song", "original_song"}
    if name is not None and lacks_song and name not in given.values():
        found["song"] = [name]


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


def _settle_dates(
    columns: Sequence[Column], found: dict[str, list[int]], given: dict[str, int]
) -> None:
    dates = found.get("date", [])
    if song_dates := found.pop("song_date", []):
        found["original_date" if dates or "date" in given else "date"] += song_dates
    original = given.get("original_artist", next(iter(found.get("original_artist", [])), None))
    repeated = len(dates) == 2 and len({squash(columns[i].header) for i in dates}) == 1
    if repeated and original is not None and "original_date" not in found:
        # `original, year, cover, year`: a repeated date belongs to the name just before it.
        performer = given.get("artist", next(iter(found.get("artist", [])), -1))
        first, second = sorted((original, performer))
        if first < dates[0] < second < dates[1]:
            found["original_date"] = [dates.pop(0 if original == first else 1)]


def _rivalry(
    columns: Sequence[Column], candidates: dict[str, list[int]], artist: str | None
) -> str:
    if artist:
        if "artist" in candidates and "original_artist" not in candidates:
            header = columns[candidates["artist"][0]].header
            return f"beside --artist it is unclear what {header!r} holds"
        return ""
    for role, meaning in (("artist", "performer"), ("original_artist", "original artist")):
        rivals = [columns[index] for index in candidates.get(role, []) if columns[index].samples]
        if any(rival.samples != rivals[0].samples for rival in rivals):
            names = " or ".join(repr(rival.header) for rival in rivals)
            return f"it is unclear whether {names} is the {meaning}"
    return ""


def _lack(columns: Sequence[Column], roles: dict[str, int], artist: str | None) -> str:
    if {"source", "target"} <= roles.keys():
        return ""
    if roles.keys() & {"source", "target"}:
        return "a pair list needs both a source and a target column"
    if not roles.keys() & {"artist", "artist_id", "original_artist"}:
        has_header = any(column.header for column in columns)
        return "no column is recognised as the artist" if has_header else "it has no header"
    has_song = roles.keys() & {"song", "song_id", "original_song"}
    if not has_song and "original_artist" not in roles and roles.keys() & CLAIM_ROLES:
        return "no column is recognised as the song"
    return ""
