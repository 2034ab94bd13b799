"""The columns that could fill each role: those whose header says so, and whose values agree."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from covers.reading.columns import Column, agreement
from covers.reading.grid import Grid
from covers.reading.headers import PROVENANCE, Sureness, is_plural, squash
from covers.reading.options import NAME_ROLES
from covers.reading.values import KIND_WORDS, Kind

Roles = dict[str, list[Column]]

_EDGE_ROLES = frozenset({"source", "target", "source_id", "target_id", "edge_type"})
_ROLES_OF_ANY_SHAPE = frozenset({*PROVENANCE, "date", "weight"})


def find_candidates(grid: Grid, given: Mapping[str, Sequence[Column]]) -> Roles:
    """For each role that was not given, its columns, the best first."""
    taken = [column for columns in given.values() for column in columns]
    plain = [c for c in grid.columns if c.meaning.is_plain and c.meaning.role != "notes"]
    grid.load([*plain, *taken])
    found: Roles = defaultdict(list)
    for column in (column for column in plain if column not in taken):
        # Wikidata gives an address as `artist`, and the name as `artistLabel`.
        label = grid.named(f"{column.header} label")
        if label and column.kind in (Kind.ADDRESS, Kind.CODE):
            found[column.meaning.role].append(label)
        elif role := _role_by_values(column):
            found[role].append(column)
    _settle_edges(found, given)
    _settle_titles(found)
    _settle_artists(found, given)
    _settle_dates(found, given)
    return {
        role: sorted(rivals, key=lambda column: (unfitness(column, role), _vagueness(column)))
        for role, rivals in found.items()
        if rivals and role not in given
    }


def unfitness(column: Column, role: str) -> int:
    """Of `track` (its number) and `title`, the song is the title. An empty column comes last."""
    if not column.filled:
        return 2
    if role.endswith("date"):
        return int(column.share(r"\d") < 0.5)
    return int(role in (*NAME_ROLES, "song", "original_song") and column.kind != Kind.TEXT)


def _vagueness(column: Column) -> tuple[Sureness, bool, bool]:
    _, sureness, senses, _ = column.meaning
    return sureness, "number" in senses, "artist" not in senses


def _role_by_values(column: Column) -> str | None:
    role, sureness, senses, _ = column.meaning
    if role.endswith("_id") or role in PROVENANCE or (kind := column.kind) == Kind.EMPTY:
        return role
    if role in NAME_ROLES:
        return role if kind == Kind.TEXT and not column.holds_kinds else _role_without_names(column)
    if role.endswith("date"):
        fits = kind not in (Kind.FLAG, Kind.ADDRESS)
    elif role == "song":  # `track` may head a position, `songs` a count, `single` a yes or no.
        is_firm = "song" in senses and not squash(column.label).endswith(("s", "single"))
        is_flag = kind == Kind.FLAG and column.distinct > 1
        fits = not is_flag and (is_firm or kind not in (Kind.NUMBER, Kind.FLAG))
    elif role == "version":
        fits = kind != Kind.TEXT or column.share(f"{KIND_WORDS}|^0+$|^inferred$") > 0
    else:
        fits = role != "weight" or kind != Kind.TEXT or sureness == Sureness.EXACT
    return role if fits else None


def _role_without_names(column: Column) -> str | None:
    """For a column that is headed like artists, but holds something else."""
    role, _, senses, _ = column.meaning
    if role in ("source", "target"):  # A node may be called anything but a point in time.
        return None if column.holds_dates else role
    if role not in ("artist", "original_artist") or is_plural(column.label):
        return None
    if senses and "artist" not in senses:  # `cover` and `original` often head flags and dates.
        if column.kind == Kind.FLAG or column.holds_kinds:
            return "is_cover" if role == "artist" else "is_original"
        return role.replace("artist", "date") if column.holds_dates else None
    if column.kind == Kind.FLAG:  # The band Yes, or artists called X and Y.
        is_one_act = column.distinct == 1 and not column.share("(?i)^(true|false|original|cover)$")
        return role if is_one_act or column.share(r"^\w$") > 0.5 else None
    return role if column.kind in (Kind.NUMBER, Kind.YEAR, Kind.CODE) else None


def _settle_edges(found: Roles, given: Mapping[str, Sequence[Column]]) -> None:
    """`source` is more often a citation than an artist, so it counts only beside a target."""
    for end in ("source", "target"):
        if not found[end] and end not in given:
            found[end] = found.pop(f"{end}_id", [])
    present = {role for role, columns in found.items() if columns} | given.keys()
    is_pair_list = {"source", "target"} <= present and (
        "source" in given or not {"artist", "original_artist"} <= present
    )
    for role in found.keys() - _ROLES_OF_ANY_SHAPE:
        if (role in _EDGE_ROLES) != is_pair_list:
            del found[role]


def _settle_titles(found: Roles) -> None:
    """A bare `cover` or `original` may head the title of that version."""
    for role, title in (("artist", "song"), ("original_artist", "original_song")):
        senses = {column: column.meaning.senses - {"filler"} for column in found[role]}
        for column in (c for c in senses if senses[c] in ({"cover"}, {"original"})):
            has_twin = senses[column] | {"artist"} in senses.values() and not found[title]
            if has_twin or any(agreement(column.cells, c.cells) > 0.5 for c in found["song"]):
                if title == "song" and not found["original_song"]:
                    found["original_song"] = found.pop("song")
                found[title].append(column)
                found[role].remove(column)


def _settle_artists(found: Roles, given: Mapping[str, Sequence[Column]]) -> None:
    numbered_ids = [column for column in found["artist_id"] if column.meaning.is_numbered]
    if len(numbered_ids) > 1:  # Without names, the ids must do for them.
        found["artist"] = found["artist"] or numbered_ids
        del found["artist_id"]
    artists = [column for column in found["artist"] if column.kind == Kind.TEXT]
    covering = [column for column in artists if column.meaning.senses >= {"covered", "by"}]
    is_open = not found["original_artist"] and not given.keys() & {"artist", "original_artist"}
    if len(artists) == 2 and len(covering) == 1 and is_open:
        # Beside `covered by`, a plain `artist` can only be the one who was covered.
        found["artist"] = covering
        found["original_artist"] = [column for column in artists if column not in covering]


def _settle_dates(found: Roles, given: Mapping[str, Sequence[Column]]) -> None:
    dates, of_songs = found["date"], found.pop("song_date", [])
    found["original_date" if dates or "date" in given else "date"] += of_songs
    place = {
        role: columns[0].index for role, columns in [*found.items(), *given.items()] if columns
    }
    stems = {"".join(filter(str.isalpha, squash(column.header))) for column in dates}
    is_repeated = len(dates) == 2 and len(stems) == 1
    if is_repeated and "original_artist" in place and "original_date" not in place:
        # `original, year, cover, year`: a repeated date belongs to the name just before it.
        first, second = sorted((place["original_artist"], place.get("artist", -1)))
        if first < dates[0].index < second < dates[1].index:
            found["original_date"] = [dates.pop(0 if place["original_artist"] == first else 1)]
