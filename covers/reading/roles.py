"""Giving each column its role: the user's flags first, then the candidates, then last resorts."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from covers.codes import combine
from covers.reading.candidates import Roles, find_candidates, unfitness
from covers.reading.columns import (
    Column,
    agreement,
    by_title_key,
    determination,
    go_together,
    spread,
)
from covers.reading.grid import Grid
from covers.reading.headers import (
    PROVENANCE,
    Sureness,
    is_about_something_else,
    is_plural,
    squash,
    words_of,
)
from covers.reading.options import ADDING_ROLES, CLAIM_ROLES, NAME_ROLES, ReadOptions
from covers.reading.values import ORIGINAL_IN_TITLE, Kind

SONG_ROLES = frozenset({"song", "song_id", "original_song"})
EVIDENCE_ROLES = frozenset({"original_artist", "original_artist_id", "target", *CLAIM_ROLES})
"""A table with one of these says who is the original."""
FEW_ARTISTS = 1.3
"""With fewer artists to a song, on average, a table is no list of versions."""

_NOUNS = {"artist": "performer", "original_artist": "original artist", "song": "title"}
_COUNTS = re.compile(
    r"n|num|counts?|total|times|freq\w*|occurrences|songs|tracks|covers|collab\w*|features"
)
_MAY_HOLD_KINDS = re.compile("(?i)type|status|category|role|note|comment")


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

    def first(self, *roles: str) -> Column | None:
        return next((self.roles[role][0] for role in roles if role in self.roles), None)

    def take(self, role: str, columns: list[Column]) -> None:
        self.roles |= {role: columns} if columns else {}

    @property
    def is_pair_list(self) -> bool:
        artists = self.roles.get("artist", [])
        return not self.has(*SONG_ROLES) and (
            self.has("target", "original_artist", "guest")
            or len(artists) > 1
            or any(column.holds_teams for column in artists)
        )

    def artists_a_song(self) -> float:
        """On average; 0 without songs or artists."""
        songs, artists = self.first("song_id", "original_song", "song"), self.first("artist")
        if not (songs and artists):
            return 0
        cells = songs.cells if self.has("song_id") else by_title_key(songs.cells)
        return spread(cells, artists.cells)


def assign_roles(grid: Grid, options: ReadOptions) -> Assignment:
    if grid.table.known:
        return Assignment(grid, ReadOptions(), {column.header: [column] for column in grid.columns})
    found = Assignment(grid, options)
    for role, name in options.columns:
        if not (column := grid.find(name)):
            found.obstacle = f"it has no column {name!r} for {role}"
            return found
        earlier = found.roles.get(role, []) if role in ADDING_ROLES else []
        found.roles[role] = [*(other for other in earlier if other is not column), column]
    given = set(found.roles)
    found.roles |= find_candidates(grid, found.roles)
    if not found.has("source"):
        _add_last_resorts(found)
        _add_by_values(found)
    if "weight" not in given:
        _settle_weight(found)
    for role in [role for role in found.roles if role not in given]:
        if role.endswith("_id"):
            found.take(role, [ids for ids in found.roles.pop(role) if _is_an_id(found, ids, role)])
        if role in found.roles:
            _settle_rivals(found, role)
    if options.artist:
        named = found.roles.pop("artist", [])
        found.roles.pop("artist_id", None)
        if named and "artist" not in given and not found.has("original_artist"):
            found.rivals = named
            found.obstacle = f"beside --artist it is unclear what {named[0]} holds"
    found.obstacle = found.obstacle or _lack(found)
    _rule_out_dates(found)
    return found


def _add_last_resorts(found: Assignment) -> None:
    """Vaguer headers count only where nothing else could fill their role."""
    has, take = found.has, found.take

    def headed(header: str) -> list[Column]:
        return [column for column in found.unused if squash(column.label) == header][:1]

    def qualified(role: str) -> list[Column]:
        columns = (c for c in found.unused if c.meaning[:2] == (role, Sureness.QUALIFIED))
        return [c for c in columns if (c.holds_dates if role == "date" else c.kind == Kind.TEXT)]

    if not found.options.artist and not any(c.filled for c in found.roles.get("artist", ())):
        named = [column for column in qualified("artist") if "artist" in column.meaning.senses]
        own = [column for column in named if "album" not in column.meaning.senses]
        take("artist", headed("credit") or own or named)
    for role in ("original_artist", "song", "writer"):
        if not has(role):
            take(role, qualified(role))
    if has("artist") and not has("song", "original_song"):
        take("song", headed("name"))
    # A stray date would make originals of songs that merely share a title.
    if not has("date") and len(dates := qualified("date")) == 1:
        is_safe = has("original_artist") or found.artists_a_song() >= FEW_ARTISTS
        take("date", dates if is_safe else [])


def _add_by_values(found: Assignment) -> None:
    """Some columns show what they are under any header."""
    has, take = found.has, found.take
    if has(*SONG_ROLES) and not has(*EVIDENCE_ROLES):
        take("is_original", [c for c in found.unused if _may_hold_kinds(c) and c.holds_kinds])
    titles = found.first("song")
    if titles and not has(*EVIDENCE_ROLES) and titles.share(ORIGINAL_IN_TITLE):
        originals = titles.originals_within()
        is_usual = originals.filled > (titles.filled / 20 if "artist" in found.roles else 0)
        is_all_it_says = not has("date") or found.artists_a_song() < FEW_ARTISTS
        take("original_artist", [originals] if is_usual and is_all_it_says else [])
    if not has("track_id", *EVIDENCE_ROLES):
        take("track_id", [c for c in found.unused if _groups_a_team(found, c)][:1])
    if not has("song_id", "track_id", "original_artist"):
        take("song_id", [c for c in found.unused if _groups_versions(found, c)][:1])
    if not has("artist", "artist_id", "original_artist", *SONG_ROLES):
        texts = [column for column in found.unused if column.kind == Kind.TEXT]
        if len(texts) == 1 and not is_about_something_else(texts[0].label):
            take("artist", [column for column in texts if column.holds_teams])


def _may_hold_kinds(column: Column) -> bool:
    return not is_about_something_else(column.label) or bool(_MAY_HOLD_KINDS.search(column.label))


def _groups_a_team(found: Assignment, ids: Column) -> bool:
    """Whether a track has a row for each of its artists."""
    words, artists = words_of(ids.label), found.first("artist")
    if words not in (["track", "id"], ["track", "uri"], ["recording", "id"]) or not artists:
        return False
    facts = (found.first(role) for role in ("song", "date"))
    is_one_take = all(spread(ids.cells, fact.cells) == 1 for fact in facts if fact)
    return is_one_take and artists.cells.lists is None and spread(ids.cells, artists.cells) > 1.05


def _groups_versions(found: Assignment, ids: Column) -> bool:
    """Whether an id of some unknown thing, such as a `set_id`, is that of the song."""
    artists, titles = found.first("artist"), found.first("original_song", "song")
    if words_of(ids.label)[-1:] != ["id"] or is_about_something_else(ids.label):
        return False
    if ids.meaning.role or not artists or spread(ids.cells, artists.cells) < FEW_ARTISTS:
        return False
    if numbers := found.first("version"):
        versions = combine(ids.cells.codes, numbers.cells.codes)
        return bool(versions.max() + 1 > 0.95 * len(versions))
    return go_together(ids.cells, titles.cells) > 0.6 if titles else found.has(*CLAIM_ROLES)


def _is_an_id(found: Assignment, ids: Column, role: str) -> bool:
    named = ("original_song", "song") if role == "song_id" else (role.removesuffix("_id"),)
    names = found.first(*named)
    if not names or role == "writer_id" or (role == "song_id" and found.has("version")):
        return True
    # A patchy MBID column was looked up by name afterwards, and such look-ups mix artists up.
    if squash(ids.label).endswith("mbid") and names.cells.codes[ids.cells.codes == 0].any():
        return False
    # Translations and spellings give a true id several names; a mere number must do better.
    most = 2 if "number" in ids.meaning.senses else 4
    if spread(ids.cells, names.cells) < most:
        return True
    cells = by_title_key(names.cells)
    if spread(ids.cells, cells) < most or determination(ids.cells, cells) > 0.5:
        return True
    found.notes.append(f"{ids} is not taken as an id, as each spans unrelated values of {names}.")
    return False


def _settle_rivals(found: Assignment, role: str) -> None:
    """Rivals add up, agree, or are a doubt. Of the performer or the original, an obstacle."""
    columns = found.roles[role]
    best, *others = [c for c in columns if unfitness(c, role) == unfitness(columns[0], role)]
    if role in ADDING_ROLES:
        found.roles[role] = sorted([best, *others], key=lambda column: column.index)
        return
    if role in NAME_ROLES and others and _is_a_series(found.grid, [best, *others]):
        is_full = sum(column.filled == len(column.cells.codes) for column in columns) > 1
        found.infers_nothing = is_full and not found.has(*EVIDENCE_ROLES)
        return
    found.roles[role] = [best]
    others = [other for other in others if other.filled and not _agree(best, other, role)]
    if not others or role in PROVENANCE or (role == "artist" and found.options.artist):
        return
    rivals = sorted([best, *others], key=lambda column: column.index)
    unclear = (
        f"it is unclear whether {' or '.join(map(str, rivals))} is the {_NOUNS.get(role, role)}"
    )
    if role == "original_artist" and [c for c in rivals if "artist" in c.meaning.senses] == [best]:
        # `version covered`, beside `original artist`, may be a remark on a few rows.
        others = [other for other in others if other.filled > best.filled / 2]
    elif role in ("artist", "original_artist"):
        if not found.obstacle:
            found.obstacle, found.rivals = unclear, rivals
        return
    elif best.meaning.sureness == Sureness.EXACT and (role != "date" or found.has(*EVIDENCE_ROLES)):
        return
    if others:
        instead = tuple({role: [other]} for other in others)
        found.doubts.append(Doubt(f"{best} was taken, but {unclear}.", instead))


def _is_a_series(grid: Grid, columns: list[Column]) -> bool:
    """`artist1, artist2` share a song. With `song1, song2` they would each have their own."""
    songs = [column.meaning for column in grid.columns if column.meaning.role == "song"]
    is_one_song = len(songs) < 2 or not any(song.is_numbered for song in songs)
    # `Artist, Artist.1` is how pandas renames a repeated header.
    is_renamed = any(re.search(r"\.\d$", column.header) for column in columns)
    unnumbered = sum(not column.meaning.is_numbered for column in columns)
    return unnumbered <= 1 and is_one_song and not is_renamed


def _agree(first: Column, second: Column, role: str) -> bool:
    if role.endswith("date"):
        return bool(np.mean(first.years() == second.years()) >= 0.9)
    return (go_together if role.endswith("_id") else agreement)(first.cells, second.cells) >= 0.9


def _settle_weight(found: Assignment) -> None:
    """Only a list of pairs is weighted: beside songs, a count is of plays or sales."""
    if not found.is_pair_list:
        found.roles.pop("weight", None)
    elif not found.has("weight"):
        counting = (c for c in found.unused if any(map(_COUNTS.fullmatch, words_of(c.label))))
        counts = [column for column in counting if column.holds_amounts]
        found.take("weight", counts if len(counts) == 1 else [])


def _lack(found: Assignment) -> str:
    has = found.has
    if has("source", "target"):
        is_whole = has("source") and has("target")
        return "" if is_whole else "a pair list needs both a source and a target column"
    if not has("artist", "artist_id") and not _lists_joint_originals(found):
        if not found.grid.has_header and not found.roles:
            return "it has no header"
        refused = [c for c in found.unused if c.meaning.is_plain and c.meaning.role == "artist"]
        odd = "".join(f"; {column} holds {column.kind.value}" for column in refused[:3])
        return f"no column names the performer{odd}"
    if has(*CLAIM_ROLES) and not has(*SONG_ROLES, "original_artist"):
        return "no column is recognised as the song"
    if found.options.artist and not has("original_artist", "writer", "guest"):
        # Bare titles will do, as a list of originals may tell the rest.
        texts = (c for c in found.unused if not is_about_something_else(c.label))
        if not has(*SONG_ROLES) or any(column.kind == Kind.TEXT for column in texts):
            return "no column names the original artist"
    return ""


def _lists_joint_originals(found: Assignment) -> bool:
    """Originals alone are usually one band's song list, unless they list joint credits."""
    names, ids = found.first("original_artist"), found.first("original_artist_id")
    if not names or not (is_plural(names.label) or (ids and ids.share("[+,;|]"))):
        return False
    found.notes.append(
        "it has no performer column, so it holds no covers; its joint credits give "
        "collaborations. If it is one act's song list, add --artist NAME."
    )
    return True


def _rule_out_dates(found: Assignment) -> None:
    """In a chart or a library, the few titles that recur are mostly of different songs."""
    found.infers_nothing |= found.has("track_id") and not found.has(*EVIDENCE_ROLES)
    titles = found.first("song")
    if not titles or not found.has("date") or found.has("song_id", "marks", *EVIDENCE_ROLES):
        return
    if titles.distinct >= 100 and 1 < found.artists_a_song() < 1.03:
        found.infers_nothing = True
        found.notes.append(
            "so few of its titles recur that they are taken for different songs. "
            "--infer-originals takes the earliest of each for the original."
        )
