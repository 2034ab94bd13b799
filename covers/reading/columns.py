"""Giving each column its role, from its header, its values and the user's flags."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from covers.reading import values
from covers.reading.headers import PROVENANCE, role_of, squash
from covers.reading.options import CLAIM_ROLES, ReadOptions

Flags = Sequence[tuple[str, str]]

_PAIR_ROLES = frozenset({"source", "target", "weight", "edge_type"})
_VAGUE_HEADERS = frozenset({"cover", "reprise", "original", "originale", "orig", "origineel"})


@dataclass(frozen=True)
class Column:
    header: str
    samples: list[str]
    """The filled cells among the first rows."""
    has_gaps: bool


@dataclass(frozen=True)
class Assignment:
    roles: dict[str, int]
    used_flags: frozenset[tuple[str, str]]
    artist: str | None
    doubt: str = ""
    """Why the roles cannot be used, if they cannot."""


def assign_roles(columns: Sequence[Column], options: ReadOptions) -> Assignment:
    named = [flag for flag in options.columns if _by_name(columns, flag[1]) is not None]
    attempts: list[tuple[Flags, str | None]] = [(options.columns, options.artist)]
    if options.several_inputs:
        # Flags meant for one file must not spoil another whose own headers are clear.
        all_named = len(named) == sum(not name.isdecimal() for _, name in options.columns)
        attempts[:0] = [(named if all_named else (), None), (named, None), (named, options.artist)]
    for flags, artist in attempts:
        assignment = _assign(columns, flags, artist, options.several_inputs)
        lacks_performer = not assignment.roles.keys() & {"artist", "source"} and not artist
        if not assignment.doubt and not (lacks_performer and options.artist):
            break
    return assignment


def _by_name(columns: Sequence[Column], name: str) -> int | None:
    headers = [column.header for column in columns]
    if name in headers:
        return headers.index(name)
    squashed = [squash(header) for header in headers]
    return squashed.index(squash(name)) if squash(name) and squash(name) in squashed else None


def _assign(
    columns: Sequence[Column], flags: Flags, artist: str | None, several_inputs: bool
) -> Assignment:
    roles: dict[str, int] = {}
    used = set()
    for role, name in flags:
        index = _by_name(columns, name)
        if index is None and name.isdecimal() and 1 <= int(name[:9]) <= len(columns):
            index = int(name) - 1
        if index is not None:
            roles[role] = index
            used.add((role, name))
        elif not several_inputs:
            return Assignment(roles, frozenset(), artist, f"it has no column {name!r} for {role}")
    if "artist" in roles and several_inputs:
        artist = None
    candidates = _candidates(columns, roles)
    doubt = _rivalry(columns, candidates, artist)
    roles |= {role: indexes[0] for role, indexes in candidates.items()}
    if artist:
        roles.pop("artist", None)
        roles.pop("artist_id", None)
    return Assignment(roles, frozenset(used), artist, doubt or _lack(columns, roles, artist))


def _candidates(columns: Sequence[Column], given: dict[str, int]) -> dict[str, list[int]]:
    """The columns that could fill each role that the user left open, the best first."""
    found: dict[str, list[int]] = defaultdict(list)
    for index, column in enumerate(columns):
        if index not in given.values() and (role := _role(column)):
            found[role].append(index)
    _add_last_resorts(columns, found, given)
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


def _add_last_resorts(
    columns: Sequence[Column], found: dict[str, list[int]], given: dict[str, int]
) -> None:
    """`credit` and `name` are too vague to count, unless nothing else could fill their role."""
    credit, name = (_by_name(columns, header) for header in ("credit", "name"))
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
    role, word = role_of(column.header), squash(column.header)
    # `cover` and `original` may head names, flags, counts or pictures.
    if role in ("artist", "original_artist") and word in _VAGUE_HEADERS and column.samples:
        if all(values.is_flag(s) or values.names_a_kind(s) for s in column.samples):
            return "is_cover" if role == "artist" else "is_original"
        if all(s.isdigit() or s.startswith("http") for s in column.samples):
            return None
    # A patchy MBID column was looked up by name afterwards, and such look-ups mix artists up.
    return None if word.endswith("mbid") and column.has_gaps else role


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
