"""Giving each column its role: the user's flags first, then headers that the values bear out."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from covers.artists.keys import name_keys, title_keys
from covers.codes import Numbers, combine
from covers.reading import values
from covers.reading.coded import Coded, encode
from covers.reading.grid import Column, Grid, agreement, by_title_key, determination
from covers.reading.headers import (
    PROVENANCE,
    Meaning,
    Sureness,
    is_about_something_else,
    is_plural,
    squash,
    words_of,
)
from covers.reading.options import ADDING_ROLES, CLAIM_ROLES, NAME_ROLES, ReadOptions
from covers.reading.values import Kind

Roles = dict[str, list[Column]]

SONG_ROLES = frozenset({"song", "song_id", "original_song"})
EVIDENCE_ROLES = frozenset({"original_artist", "original_artist_id", "target", *CLAIM_ROLES})
"""A table with one of these says who is the original."""

_EDGE_ROLES = frozenset({"source", "target", "source_id", "target_id", "edge_type"})
_DATED_TITLES = frozenset({"song", "artist", "date"})
_NAMED_BY = {f"{role}_id": role for role in (*NAME_ROLES, "song")}
_NOUNS = {"artist": "performer", "original_artist": "original artist", "song": "title"}
_WORDLESS = Meaning("", Sureness.HINT)
_COUNTS = re.compile(
    r"n|(num|count|total|time|freq|frequency|occurrence|song|track|cover|collab\w*|feature)s?|number"
)
_PAIR_JOINERS = (" & ", " x ", " X ", " and ", " + ", " / ", " with ", "; ", ";", "|", ", ")


class Doubt(NamedTuple):
    text: str
    instead: tuple[Roles, ...] = ()
    """Other roles that would settle it."""


@dataclass
class Assignment:
    grid: Grid
    options: ReadOptions
    """As they apply to this table."""
    roles: Roles = field(default_factory=dict)
    obstacle: str = ""
    """Why the table cannot be read without a guess, if it cannot."""
    rivals: list[Column] = field(default_factory=list)
    """The columns of names that the obstacle is about."""
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    infers_nothing: bool = False
    """Whether it is plainly no list of versions, so that its dates tell no original."""

    @property
    def unused(self) -> list[Column]:
        used = [column for columns in self.roles.values() for column in columns]
        return [column for column in self.grid.columns if column not in used]

    def has(self, *roles: str) -> bool:
        """Whether it has any of them."""
        return any(r in self.roles or (r == "artist" and self.options.artist) for r in roles)


def assign_roles(grid: Grid, options: ReadOptions) -> Assignment:
    if grid.table.known:
        return Assignment(grid, ReadOptions(), {column.header: [column] for column in grid.columns})
    assignment = Assignment(grid, options)
    for role, name in options.columns:
        if not (column := grid.find(name)):
            assignment.obstacle = f"it has no column {name!r} for {role}"
            return assignment
        earlier = assignment.roles.get(role, []) if role in ADDING_ROLES else []
        assignment.roles[role] = [*(other for other in earlier if other is not column), column]
    _Judge(assignment).fill_roles()
    return assignment


def pair_joiner(column: Column) -> str:
    """What joins the two names, in a column where nearly every row is a pair."""
    if column.kind != Kind.TEXT or column.distinct < 3 or column.cells.lists is not None:
        return ""
    if column.share("|".join(map(re.escape, _PAIR_JOINERS))) < 0.9:
        return ""
    for joiner in _PAIR_JOINERS:
        if column.share(re.escape(joiner)) >= 0.9:
            pairs = [cell.split(joiner) for cell in column.cells.values.to_pylist()[1:]]
            names = [name for pair in pairs if len(pair) == 2 for name in pair]
            # In a list of duos, such as `Sam & Dave` and `Hall & Oates`, no name recurs.
            return joiner if len(set(names)) < 0.9 * len(names) > len(pairs) else ""
    return ""


def artists_a_song(roles: Roles) -> float:
    """On average."""
    ids, titles = roles.get("song_id"), roles.get("original_song") or roles["song"]
    songs = ids[0].cells if ids else by_title_key(titles[0].cells)
    return determination(songs, roles["artist"][0].cells)[1]


def go_together(first: Column, second: Column) -> float:
    """1 if each value of one column has its own value in the other, as an id has its title."""
    both_ways = ((first.cells, second.cells), (second.cells, first.cells))
    return min(determination(*pair)[0] for pair in both_ways)


def meaning_of(column: Column) -> Meaning:
    return column.meaning or _WORDLESS


class _Judge:
    """Fills in the roles that the user left open."""

    def __init__(self, assignment: Assignment) -> None:
        self.result = assignment
        self.grid, self.roles, self.has = assignment.grid, assignment.roles, assignment.has
        self.given = set(self.roles)
        self.refused: list[Column] = []
        """Headed like artists, but holding something else."""

    def fill_roles(self) -> None:
        result = self.result
        plain = [c for c in result.unused if meaning_of(c).sureness <= Sureness.PLAIN]
        plain = [column for column in plain if meaning_of(column).role != "notes"]
        self.grid.load([*plain, *(c for columns in self.roles.values() for c in columns)])
        found: Roles = defaultdict(list)
        for column in plain:
            if role := self._role(column):
                found[role].append(self._labelled(column))
        self._settle_edges(found)
        self._settle_titles(found)
        self._settle_artists(found)
        self._settle_dates(found)
        self.roles |= {
            role: sorted(rivals, key=lambda column: _preference(column, role))
            for role, rivals in found.items()
            if rivals and role not in self.given
        }
        self._add_last_resorts()
        self._drop_false_ids()
        for role in [role for role in self.roles if role not in self.given]:
            self._settle_rivals(role)
        self._add_weight()
        if result.options.artist:
            if self.roles.keys() - self.given >= {"artist"} and not self.has("original_artist"):
                result.rivals = self.roles["artist"]
                result.obstacle = f"beside --artist it is unclear what {result.rivals[0]} holds"
            for role in ("artist", "artist_id"):
                self.roles.pop(role, None)
        result.obstacle = result.obstacle or self._lack()
        self._doubt_odd_names()
        self._rule_out_dates()

    def _role(self, column: Column) -> str | None:
        """The role of the header, or the one that its values make of it."""
        role, _, senses, _ = meaning_of(column)
        if role.endswith("_id") or role in PROVENANCE or (kind := column.kind) == Kind.EMPTY:
            return role
        if role in (*NAME_ROLES, "album_artist") and (kind != Kind.TEXT or _names_kinds(column)):
            return self._role_without_names(column, role)
        if role.endswith("date"):
            return None if kind in (Kind.FLAG, Kind.ADDRESS) else role
        if role == "song":  # `track` may head a position, and `single` a yes or no.
            is_vague = (
                "song" not in senses or column.distinct > 1 or squash(column.label) == "single"
            )
            is_counter = kind == Kind.NUMBER and "song" not in senses
            return None if is_counter or (kind == Kind.FLAG and is_vague) else role
        if role == "version" and kind == Kind.TEXT:
            return role if column.share(values.KIND_WORDS + "|^0+$|^inferred$") else None
        if role == "weight" and kind == Kind.TEXT:
            return role if meaning_of(column).sureness == Sureness.EXACT else None
        return role

    def _role_without_names(self, column: Column, role: str) -> str | None:
        """`cover` and `original` head flags and dates as often as names."""
        _, _, senses, _ = meaning_of(column)
        kind = Kind.FLAG if _names_kinds(column) else column.kind
        is_firm = "artist" in senses or role in ("source", "target") or not senses
        if not is_firm and role in ("artist", "original_artist"):
            if kind == Kind.FLAG:
                return "is_cover" if role == "artist" else "is_original"
            if kind in (Kind.YEAR, Kind.DATE):
                return role.replace("artist", "date")
        if self._labelled(column) is not column:
            return role
        if role in ("source", "target"):  # Nodes are called by anything but a point in time.
            return None if kind in (Kind.YEAR, Kind.DATE) else role
        is_one_act = column.distinct == 1 and column.share("(?i)^(true|false)$") == 0  # Yes, 311
        could_be_labels = kind in (Kind.NUMBER, Kind.YEAR, Kind.CODE) or (
            kind == Kind.FLAG and (is_one_act or column.share(r"^\w$") > 0.5)
        )
        is_main = role in ("artist", "original_artist") and not is_plural(column.label)
        if is_firm and is_main and could_be_labels:
            return role
        self.refused.append(column)
        return None

    def _labelled(self, column: Column) -> Column:
        """Wikidata gives an address as `artist`, and the name as `artistLabel`."""
        label = self.grid.named(f"{column.header} label")
        return label if label and column.kind in (Kind.ADDRESS, Kind.CODE) else column

    def _settle_edges(self, found: Roles) -> None:
        """`source` is more often a citation than an artist, so it counts only beside a target."""
        for end in ("source", "target"):
            if not found[end] and end not in self.given and found[f"{end}_id"]:
                found[end] = found.pop(f"{end}_id")
        present = {role for role, columns in found.items() if columns} | self.given
        is_pair_list = {"source", "target"} <= present and (
            "source" in self.given or not {"artist", "original_artist"} <= present
        )
        for role in list(found):
            if (role in _EDGE_ROLES) != is_pair_list and role not in (
                *PROVENANCE,
                "date",
                "weight",
            ):
                del found[role]

    def _settle_titles(self, found: Roles) -> None:
        """A bare `cover` or `original` may head the title of that version."""
        for role, title in (("artist", "song"), ("original_artist", "original_song")):
            senses = {column: meaning_of(column).senses - {"filler"} for column in found[role]}
            for column in (c for c in senses if len(senses[c]) == 1 and "artist" not in senses[c]):
                has_twin = senses[column] | {"artist"} in senses.values() and not found[title]
                if has_twin or any(agreement(column.cells, c.cells) > 0.5 for c in found["song"]):
                    if title == "song" and not found["original_song"]:
                        found["original_song"] = found.pop("song")
                    found[title].append(column)
                    found[role].remove(column)

    def _settle_artists(self, found: Roles) -> None:
        numbered_ids = [column for column in found["artist_id"] if meaning_of(column).is_numbered]
        if len(numbered_ids) > 1:  # Without names, the ids must do for them.
            found["artist"] = found["artist"] or numbered_ids
            del found["artist_id"]
        artists = [column for column in found["artist"] if column.kind == Kind.TEXT]
        covering = [c for c in artists if meaning_of(c).senses >= {"covered", "by"}]
        is_open = not found["original_artist"] and not self.given & {"artist", "original_artist"}
        if len(artists) == 2 and len(covering) == 1 and is_open:
            # Beside `covered by`, a plain `artist` can only be the one who was covered.
            found["artist"] = covering
            found["original_artist"] = [c for c in artists if c not in covering]

    def _settle_dates(self, found: Roles) -> None:
        dates = found["date"]
        found["original_date" if dates or "date" in self.given else "date"] += found.pop(
            "song_date", []
        )
        place = {
            role: columns[0].index for role, columns in (found | self.roles).items() if columns
        }
        place |= {role: found[role][0].index for role in found if role not in place and found[role]}
        stems = {"".join(filter(str.isalpha, squash(column.header))) for column in dates}
        if len(dates) == 2 and len(stems) == 1 and "original_artist" in place:
            # `original, year, cover, year`: a repeated date belongs to the name just before it.
            first, second = sorted((place["original_artist"], place.get("artist", -1)))
            if first < dates[0].index < second < dates[1].index and "original_date" not in place:
                found["original_date"] = [dates.pop(0 if place["original_artist"] == first else 1)]

    def _add_last_resorts(self) -> None:
        """Vaguer headers count only where nothing else could fill their role."""
        roles = self.roles
        of_albums = roles.pop("album_artist", [])
        if not self.has("artist", "artist_id", "source"):
            self._take("artist", of_albums or self._headed("credit"))
        if self.has("source"):
            return
        for role in ("artist", "original_artist", "song", "writer", "date"):
            # A stray date would make originals of its own, unless the table names them.
            if not self.has(role) and (role != "date" or self.has("original_artist")):
                self._take(role, self._qualified(role))
        if self.has("artist") and not self.has("song", "original_song"):
            self._take("song", self._headed("name"))
        if not self.has(*EVIDENCE_ROLES) and self.has(*SONG_ROLES):
            self._take("is_original", [c for c in self.result.unused if _names_kinds(c)])
        if "artist" in roles and not self.has("song_id", "original_artist"):
            self._take("song_id", [c for c in self.result.unused if self._groups_versions(c)][:1])
        if not self.has("artist", "artist_id", "original_artist", *SONG_ROLES):
            texts = [column for column in self.result.unused if column.kind == Kind.TEXT]
            if len(texts) == 1 and not is_about_something_else(texts[0].label):
                self._take("artist", [c for c in texts if _lists_pairs(c) or pair_joiner(c)])

    def _groups_versions(self, ids: Column) -> bool:
        """Whether an id of some unknown thing, such as a `set_id`, is that of the song."""
        label, roles = ids.label, self.roles
        if words_of(label)[-1:] != ["id"] or is_about_something_else(label):
            return False
        if meaning_of(ids).role or determination(ids.cells, roles["artist"][0].cells)[1] < 1.3:
            return False
        if "version" in roles:
            versions = combine(ids.cells.codes, roles["version"][0].cells.codes)
            return bool(versions.max() + 1 > 0.95 * len(versions))
        titles = roles.get("original_song") or roles.get("song")
        return go_together(ids, titles[0]) > 0.6 if titles else self.has(*CLAIM_ROLES)

    def _take(self, role: str, columns: list[Column]) -> None:
        self.roles |= {role: columns} if columns else {}

    def _headed(self, header: str) -> list[Column]:
        return [column for column in self.result.unused if squash(column.label) == header][:1]

    def _qualified(self, role: str) -> list[Column]:
        kinds = (Kind.YEAR, Kind.DATE) if role == "date" else (Kind.TEXT,)
        found = [
            column
            for column in self.result.unused
            if meaning_of(column)[:2] == (role, Sureness.QUALIFIED) and column.kind in kinds
        ]
        return found if len(found) == 1 or role != "date" else []

    def _drop_false_ids(self) -> None:
        for role, named in _NAMED_BY.items():
            names = self.roles.get("original_song" if named == "song" else "") or self.roles.get(
                named
            )
            is_vouched = named == "writer" or (named == "song" and self.has("version"))
            if role in self.given or role not in self.roles or not names or is_vouched:
                continue
            kept = [ids for ids in self.roles.pop(role) if self._is_an_id(ids, role, names[0])]
            self._take(role, kept)

    def _is_an_id(self, ids: Column, role: str, names: Column) -> bool:
        # A patchy MBID column was looked up by name afterwards, and such look-ups mix artists up.
        if squash(ids.label).endswith("mbid") and (names.cells.codes[ids.cells.codes == 0]).any():
            return False
        # Translations and spellings give a true id several names; a mere number must do better.
        most = 2 if "number" in meaning_of(ids).senses else 4

        def is_loose(cells: Coded) -> bool:
            share, names_an_id = determination(ids.cells, cells)
            return share <= 0.5 and names_an_id >= most

        if not is_loose(names.cells):
            return True
        keys = (title_keys if role == "song_id" else name_keys)(names.cells.values)
        if not is_loose(Coded(names.cells.lookup(encode(keys).codes), keys)):
            return True
        self.result.notes.append(
            f"{ids} is not taken as an id, as each of its values spans unrelated ones of {names}."
        )
        return False

    def _settle_rivals(self, role: str) -> None:
        best, *others = columns = self.roles[role]
        others = [c for c in others if _preference(c, role)[:2] == _preference(best, role)[:2]]
        if role in ADDING_ROLES:
            self.roles[role] = sorted([best, *others], key=lambda column: column.index)
            return
        if role in NAME_ROLES and others and self._is_a_series([best, *others]):
            self.roles[role] = columns
            is_full = sum(column.filled == len(column.cells.codes) for column in columns) > 1
            self.result.infers_nothing = is_full and not self.has(*EVIDENCE_ROLES)
            return
        self.roles[role] = [best]
        others = [c for c in others if c.filled and not _say_the_same(best, c, role)]
        if not others or role in PROVENANCE or (role == "artist" and self.result.options.artist):
            return
        rivals = sorted([best, *others], key=lambda column: column.index)
        unclear = f"{' or '.join(map(str, rivals))} is the {_NOUNS.get(role, role)}"
        firm = [column for column in rivals if "artist" in meaning_of(column).senses]
        if role == "original_artist" and firm == [best]:
            # `version covered` beside `original artist` is a remark on some rows.
            others = [column for column in others if column.filled > best.filled / 2]
            text = f"{best} was taken, but it is unclear whether {unclear}."
            self.result.doubts += [Doubt(text, ({role: [other]},)) for other in others]
        elif role in ("artist", "original_artist"):
            if not self.result.obstacle:
                self.result.obstacle, self.result.rivals = (
                    f"it is unclear whether {unclear}",
                    rivals,
                )
        elif meaning_of(best).sureness > Sureness.EXACT or (
            role == "date" and not self.has(*EVIDENCE_ROLES)
        ):
            text = f"{best} was taken, but it is unclear whether {unclear}."
            self.result.doubts.append(Doubt(text, tuple({role: [other]} for other in others)))

    def _is_a_series(self, columns: list[Column]) -> bool:
        """`artist1, artist2` share a song. With `song1, song2` they would each have their own."""
        songs = [c for c in self.grid.columns if meaning_of(c).role == "song"]
        numbers = [meaning_of(column).is_numbered for column in columns]
        # `Artist, Artist.1` is how pandas renames a repeated header.
        is_renamed = any(re.search(r"\.\d$", column.header) for column in columns)
        is_one_song = len(songs) < 2 or not any(meaning_of(c).is_numbered for c in songs)
        return sum(numbers) >= len(columns) - 1 and is_one_song and not is_renamed

    def _add_weight(self) -> None:
        """Only a list of pairs is weighted: beside songs, a count is of plays or sales."""
        if "weight" in self.given:
            return
        if self.has(*SONG_ROLES):
            self.roles.pop("weight", None)
        elif not self.has("weight"):
            counts = [
                column
                for column in self.result.unused
                if any(map(_COUNTS.fullmatch, words_of(column.label)))
                and column.share(r"^[1-9]\d{0,5}$") == 1
            ]
            self._take("weight", counts if len(counts) == 1 else [])
        is_pair_list = self.has("target", "original_artist", "guest") or any(
            _lists_pairs(c) or pair_joiner(c) for c in self.roles.get("artist", ())
        )
        if not is_pair_list and len(self.roles.get("artist", ())) < 2:
            self.roles.pop("weight", None)

    def _lack(self) -> str:
        has, roles = self.has, self.roles
        if has("source", "target"):
            is_whole = has("source") and has("target")
            return "" if is_whole else "a pair list needs both a source and a target column"
        if not has("artist", "artist_id") and not self._lists_joint_originals():
            if not self.grid.has_header and not roles:
                return "it has no header"
            odd = "".join(f"; {column} holds {column.kind.value}" for column in self.refused[:3])
            return f"no column names the performer{odd}"
        if not has(*SONG_ROLES, "original_artist") and has(*CLAIM_ROLES):
            return "no column is recognised as the song"
        if self.result.options.artist and not has("original_artist", "writer", "guest"):
            return "no column names the original artist"
        return ""

    def _lists_joint_originals(self) -> bool:
        """Originals alone are usually one band's song list, unless they list joint credits."""
        names, ids = (self.roles.get(f"original_artist{end}", []) for end in ("", "_id"))
        if not any(is_plural(c.label) for c in names) and not any(c.share("[+,;|]") for c in ids):
            return False
        self.result.notes.append(
            "it has no performer column, so it holds no covers; its joint credits give "
            "collaborations. If it is one act's song list, add --artist NAME."
        )
        return bool(names)

    def _rule_out_dates(self) -> None:
        """In a chart or a library, the few titles that recur are mostly of different songs."""
        roles = self.roles
        if self.has("song_id", "marks", *EVIDENCE_ROLES) or not roles.keys() >= _DATED_TITLES:
            return
        if roles["song"][0].distinct >= 100 and 1 < artists_a_song(roles) < 1.03:
            self.result.infers_nothing = True
            self.result.notes.append(
                "so few of its titles recur that they are taken for different songs. "
                "--infer-originals takes the earliest of each for the original."
            )

    def _doubt_odd_names(self) -> None:
        names = [c for role in NAME_ROLES for c in self.roles.get(role, ()) if c.distinct > 1]
        odd = [column for column in names if column.kind not in (Kind.TEXT, Kind.EMPTY)]
        if odd := [column for column in odd if column.share(r"^\pL$") < 0.5]:
            kind = "numbers" if odd[0].share(r"^\d+$") > 0.5 else odd[0].kind.value
            self.result.doubts.append(
                Doubt(
                    f"the artists in {' and '.join(map(str, odd))} are {kind}, not names. If "
                    "another table names them, give both; if another column does, use --column."
                )
            )


def _preference(column: Column, role: str) -> tuple[bool, bool, Sureness, bool]:
    """Of `track` (its number) and `title`, the song is the title."""
    is_odd = role in (*NAME_ROLES, "song", "original_song") and column.kind != Kind.TEXT
    if role.endswith("date"):
        is_odd = column.share(r"\d") < 0.5
    meaning = meaning_of(column)
    is_vague = "number" in meaning.senses or (role in NAME_ROLES and "artist" not in meaning.senses)
    return not column.filled, is_odd, meaning.sureness, is_vague


def _say_the_same(first: Column, second: Column, role: str) -> bool:
    if role.endswith("date"):
        return bool(np.mean(years(first) == years(second)) >= 0.9)
    if role.endswith("_id"):
        return go_together(first, second) >= 0.9
    return agreement(first.cells, second.cells) >= 0.9


def years(column: Column) -> Numbers:
    """Each row's year, or 0."""
    found = column.cells.replaced(r"(?s)^.*?(\d{4}).*", r"\1")
    return found.lookup(
        [int(y) if re.fullmatch(r"\d{4}", y) else 0 for y in found.values.to_pylist()]
    )


def _names_kinds(column: Column) -> bool:
    """Whether the cells say `original` and `cover`, or `first release`, in words."""
    if is_about_something_else(column.label) and not re.search(
        "(?i)type|status|category|role|note|comment", column.label
    ):
        return False
    return column.distinct < 50 and column.share(values.KIND_WORDS) > 0.5


def _lists_pairs(column: Column) -> bool:
    lists = column.cells.lists
    return lists is not None and lists.null_count < len(lists) / 2
