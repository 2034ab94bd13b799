"""Related tables, joined by id: nodes and edges, or artists, songs and covers.

A table that others refer to is a list to look things up in, and no source of its own. Headers say
which columns might refer to which list, and the values must bear it out.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import from_numpy, take, text_scalar, to_numpy
from covers.reading.grid import find_header
from covers.reading.headers import role_of, squash
from covers.reading.nested_fields import AS_ORIGINAL, CREDITS
from covers.reading.options import ReadOptions
from covers.tables.table import HEAD_ROWS, Body, Fault, Table, as_column, shown
from covers.text import plural

_ID_ENDING = re.compile(r"(?:[\W_]+(?i:ids?|key|ref|fk|mbid|gid|uri)|(?<=[a-z])(?:I[dD]|id))$")
_OWN_KEY = ("id", "key", "uid", "pk", "nodeid", "spotifyid", "mbid", "gid", "index")
_NAME = ("label", "name", "displayname", "fullname")
_SONGS = re.compile("song|track|work|recording|title|tune|version|performance|original")
_PEOPLE = re.compile(
    "artist|node|vert|band|performer|musician|singer|member|collaborator|people|person"
    "|contributor|writer|composer"
)
_PERFORMANCES = re.compile("cover|version|perform|record|rendition")
_LEAST_FOUND = 0.5


class Joined(NamedTuple):
    tables: list[Table | None]
    """For each table given: itself, what it became, or None if it was only looked up in."""
    artist_lists: list[int]
    """Which of the last kind list artists."""


def join_tables(tables: Sequence[tuple[Table, ReadOptions]]) -> Joined:
    relations = [_Relation(table, options) for table, options in tables]
    related = [s for s in relations if not s.table.known and len(s.header) > 1 and any(s.header)]
    lists = [relation for relation in related if relation.key is not None or relation.lists_artists]
    for relation in related if lists else ():
        links = list(_find_links(relation, lists))
        relation.links = links if _adds_to(relation, links) else []
    for relation in related:
        _gather_credits(relation)
    used = {
        link.target
        for relation in related
        for link in relation.links
        if link.target is not relation
    }
    return Joined(
        [None if s in used or s.is_merged else s.joined() for s in relations],
        [
            at
            for at, relation in enumerate(relations)
            if relation in used and relation.lists_artists
        ],
    )


def may_matter(header: Sequence[str]) -> bool:
    """Whether a table with this header could hold cover data, or names to look up."""
    return any(role_of(_ID_ENDING.sub("", name)) or squash(name) in _NAME for name in header)


class _Column(NamedTuple):
    header: str
    hint: str
    cells: pa.Array


class _Link(NamedTuple):
    column: int
    meaning: str
    """The header without its `id`."""
    target: "_Relation"
    by_name: bool = False
    """Whether the cells are names already."""


@dataclass(eq=False)
class _Relation:
    """A table, with what its header tells of its place among the others."""

    table: Table
    options: ReadOptions
    links: list[_Link] = field(default_factory=list)
    gathered: list[_Column] = field(default_factory=list)
    """Columns that a table of credits adds."""
    notes: list[str] = field(default_factory=list)
    is_merged: bool = False
    header: list[str] = field(init=False)
    start: int = field(init=False)
    """The first row of data."""

    def __post_init__(self) -> None:
        header, self.start = self.table.header or [], 0
        if self.table.header is None and self.table.head:
            header, self.start, _ = find_header(self.table, self.options)
        self.header = [cell.strip() for cell in header]

    @cached_property
    def labels(self) -> list[str]:
        flags = {name: role for role, name in self.options.columns}
        hints = self.table.hints
        return [flags.get(top) or hints.get(at, top) for at, top in enumerate(self.header)]

    @cached_property
    def roles(self) -> list[str | None]:
        return [role_of(label) for label in self.labels]

    @cached_property
    def noun(self) -> str:
        file = re.split(r"[/\\]", self.table.name)[-1]
        return squash(self.table.title or file.partition(".")[0]).removesuffix("s")

    @cached_property
    def key(self) -> int | None:
        """The column of the table's own ids."""
        words = [squash(header) for header in self.header]
        own = [f"{self.noun}id", *_OWN_KEY]
        own += ["artistid"] if self.lists_artists else ["songid", "trackid", "workid"]
        own += [""] * self.lists_artists  # The index, as pandas writes it.
        return next((words.index(word) for word in own if word in words), None)

    @cached_property
    def name_column(self) -> int | None:
        words = [squash(header.rpartition(".")[2]) for header in self.header]
        named = [words.index(word) for word in _NAME if word in words]
        named += [at for at, word in enumerate(words) if word.endswith("name")]
        credited = [at for at, role in enumerate(self.roles) if role in ("artist", "writer")]
        return next(iter([*credited, *named]), None)

    @cached_property
    def lists_artists(self) -> bool:
        others = {"song", "song_id", "original_song", "original_artist", "target"} & {*self.roles}
        is_other = _SONGS.search(self.noun) or ("artist_id" in self.roles and "id" in self.labels)
        is_named_so = _PEOPLE.search(self.noun) or (
            {"artist", "artist_id"} & {*self.roles} and "date" not in self.roles
        )
        return self.name_column is not None and bool(is_named_so) and not others and not is_other

    @cached_property
    def body(self) -> Body:
        return self.table.body(self.start, len(self.header))

    def cells(self, index: int) -> pa.Array:
        cells = self.body.stored(index)
        cells = cells if self.holds_lists(index) else cells.cast(pa.string())
        if isinstance(cells, pa.ChunkedArray):
            return pa.concat_arrays(cells.chunks or [as_column([])])
        return cells

    def holds_lists(self, index: int) -> bool:
        return bool(pa.types.is_list(self.body.stored(index).type))

    def ids(self, index: int) -> pa.Array:
        return _as_ids(self.cells(index))

    @cached_property
    def keys(self) -> pa.Array:
        assert self.key is not None  # No link leads to a table without.
        return self.ids(self.key)

    @property
    def names(self) -> pa.Array:
        assert self.name_column is not None
        return self.cells(self.name_column)

    def joined(self) -> Table:
        if not self.gathered and all(link.by_name for link in self.links):
            return self.table
        unknown: dict[int, str] = {}
        columns = self.columns({self}, unknown)
        lines = self.body.lines
        faults = [Fault(int(lines[row]), "unknown id", text) for row, text in unknown.items()]
        kept = np.ones(len(lines), dtype=bool)
        kept[list(unknown)] = False
        cells = [take(column.cells, kept) for column in columns]
        notes = [
            f"{self.table.name}: {self.header[link.column]} was looked up in "
            f"{link.target.table.name}."
            for link in self.links
        ]
        body = replace(
            self.body,
            lines=lines[kept],
            stored=cells.__getitem__,
            skipped=sorted([*self.body.skipped, *faults]),
            notes=[
                *self.body.notes,
                *self.notes,
                *notes,
                *(n for k in self.links for n in (*k.target.body.notes, *k.target.notes)),
            ],
        )
        head = list(zip(*(map(shown, c[:HEAD_ROWS].to_pylist()) for c in cells), strict=True))
        return replace(
            self.table,
            header=[column.header for column in columns],
            head=head,
            body=lambda start, width: body,
            hints={at: column.hint for at, column in enumerate(columns)},
        )

    def columns(self, above: set["_Relation"], unknown: dict[int, str]) -> list[_Column]:
        """Its own columns and those it refers to. Rows with an id of nothing go in `unknown`."""
        columns = [
            _Column(header, label, self.cells(at))
            for at, (header, label) in enumerate(zip(self.header, self.labels, strict=True))
        ]
        columns += self.gathered
        # Artists come first, as what a song's artist means depends on whether the row has one.
        links = sorted(self.links, key=lambda k: (not k.target.lists_artists, not _is_original(k)))
        for link in links:
            is_circle = link.target in above and (link.target is not self or len(above) > 1)
            if link.by_name or is_circle:
                continue
            ids = self.ids(link.column)
            places = pc.index_in(ids, link.target.keys)
            if self.holds_lists(link.column):
                lists = self.cells(link.column)
                owners = to_numpy(lists.value_parent_indices())
            else:
                lists, owners = None, np.arange(len(ids))
            missing = to_numpy(pc.and_(pc.is_null(places), pc.not_equal(ids, text_scalar(""))))
            for at in np.flatnonzero(missing).tolist():
                unknown[int(owners[at])] = f"{self.header[link.column]} {ids[at].as_py()}"
            if link.target.lists_artists:
                _add_artists(columns, link, places, lists)
            elif link.target is self:
                _add_own_originals(columns, link, places)
            else:
                _add_songs(columns, link, places, link.target.columns(above | {link.target}, {}))
        return columns


def _as_ids(cells: pa.Array) -> pa.Array:
    """As a spreadsheet may leave them: ` 7` and `7.0` are `7`, and `NULL` is none."""
    cells = cells.flatten() if pa.types.is_list(cells.type) else cells
    blank_or_fraction = r"^(?:NULL|NA|N/A|\\N|nan)$|^(\d+)[.,]0+$"
    return pc.replace_substring_regex(pc.utf8_trim_whitespace(cells), blank_or_fraction, r"\1")


def _find_links(relation: _Relation, lists: Sequence[_Relation]) -> Iterator[_Link]:
    has_names = {"artist", "original_artist"} <= {*relation.roles}
    for at, label in enumerate(relation.labels):
        meaning = _ID_ENDING.sub("", label)
        role = role_of(meaning)
        is_id = meaning != label
        if (not is_id and role not in CREDITS and role != "song") or relation.lists_artists:
            continue
        if is_id and role in CREDITS and role in relation.roles[:at] + relation.roles[at + 1 :]:
            continue  # The names stand beside the ids already.
        if is_id and has_names and role not in CREDITS:
            continue
        if (
            at == relation.key
            and squash(meaning) == relation.noun
            and _is_described_itself(relation, at)
        ):
            continue
        targets = [t for t in lists if _may_refer(relation, at, meaning, t)]
        targets.sort(key=lambda target: _preference(relation, at, meaning, target), reverse=True)
        links = (_confirmed(relation, _Link(at, meaning, target)) for target in targets)
        if link := next(filter(None, links), None):
            yield link


def _adds_to(relation: _Relation, links: Sequence[_Link]) -> bool:
    """A table of plays or lyrics refers to songs too, but must not take their place."""
    telling = {*CREDITS, "artist_id", "original_artist_id", "song", "is_original", "is_cover"}
    if telling & {*relation.roles} or any(link.target.lists_artists for link in links):
        return True
    return sum(bool((telling - {"song"}) & {*link.target.roles}) for link in links) > 1


def _is_described_itself(relation: _Relation, key: int) -> bool:
    """If so, `cover_id` in `covers` numbers the rows. Beside only `original_id` it refers."""
    return bool(
        {"artist", "artist_id", "song"} & {*relation.roles[:key], *relation.roles[key + 1 :]}
    )


def _may_refer(relation: _Relation, at: int, meaning: str, target: _Relation) -> bool:
    if stated := relation.table.references.get(at):
        return squash(stated) == squash(target.table.title)
    role, word = role_of(meaning), squash(meaning)
    is_vague = role in CREDITS and not _PEOPLE.search(word)  # `original`, `cover_of`, `target`
    if target is relation:
        return at != relation.key and "original" in f"{role}" and not _PEOPLE.search(word)
    if target.lists_artists:
        return (
            role in CREDITS or bool(_PEOPLE.search(word)) or (len(word) > 2 and word in target.noun)
        )
    roles = {*target.roles}
    is_whole = bool({"artist", "artist_id"} & roles) and bool(
        {"original_artist", "original_artist_id", "is_original", "is_cover", "version"} & roles
    )
    if is_whole or target.header == relation.header or target.key is None:
        return False
    if len(target.noun) > 2 and target.noun in word:
        return True
    lacks_titles = "song" not in relation.roles[:at] + relation.roles[at + 1 :]
    is_songs = _SONGS.search(target.noun) or (lacks_titles and "song" in roles)
    is_songs = is_songs or (target.noun == "node" and "song" in roles)
    return bool(is_songs) and (role in ("song", "original_song") or is_vague)


def _preference(relation: _Relation, at: int, meaning: str, target: _Relation) -> tuple[int, ...]:
    """The nearest file; the table that the header names; songs for a row that has none."""
    has_song = bool({"song", "song_id"} & {*relation.roles})
    nearness = relation.table.name.count(
        "/", 0, _common_start(relation.table.name, target.table.name)
    )
    has_artists = bool({"artist", "artist_id"} & {*target.roles})
    fits = target.lists_artists == has_song and (target.lists_artists or has_artists)
    shared = _common_start(relation.table.name, target.table.name)
    return nearness, target.noun in squash(meaning), target is relation, fits, shared


def _common_start(first: str, second: str) -> int:
    """How many characters both start with."""
    return next(
        (at for at, (a, b) in enumerate(zip(first, f"{second}\0", strict=False)) if a != b),
        len(first),
    )


def _confirmed(relation: _Relation, link: _Link) -> _Link | None:
    """The link, if the first rows' values are mostly found among the target's ids or names."""
    target = link.target
    cells = {
        c
        for row in relation.table.head[relation.start :]
        for c in row[link.column : link.column + 1]
    }
    sample = _as_ids(as_column([part for cell in cells for part in cell.split("; ")]))
    sample = sample.filter(pc.not_equal(sample, text_scalar("")))

    def are_in(column: int | None) -> bool:
        if column is None or target.holds_lists(column):
            return False
        return bool(to_numpy(pc.is_in(sample, target.ids(column))).mean() > _LEAST_FOUND)

    if not len(sample) or not len(target.body.lines):
        return None
    is_end = role_of(link.meaning) in ("source", "target")
    if target.lists_artists and are_in(target.name_column):
        return link._replace(by_name=True) if is_end else None
    if target.key is None or not are_in(target.key):
        return None
    keys = target.keys
    if len(keys.unique()) < 0.9 * len(keys):
        return None
    if not target.lists_artists and relation.holds_lists(link.column):
        return None
    if target is relation:  # An original refers to nothing, or to itself.
        own = relation.ids(link.column)
        roots = keys.filter(pc.or_(pc.equal(own, text_scalar("")), pc.equal(own, keys)))
        if to_numpy(pc.is_in(sample, roots)).sum() <= _LEAST_FOUND * len(sample):
            return None
    return link


def _is_original(link: _Link) -> bool:
    is_work = squash(link.meaning) in ("work", "composition")
    return role_of(link.meaning) in ("original_artist", "original_song", "target") and not is_work


def _looked_up(cells: pa.Array, places: pa.Array) -> pa.Array:
    """An empty cell where there is no place."""
    empty = as_column([[]] if pa.types.is_list(cells.type) else [""])
    beyond = from_numpy(np.array([len(cells)], dtype=np.int32))[0]
    return pa.concat_arrays([cells, empty]).take(pc.coalesce(places, beyond))


def _add_artists(
    columns: list[_Column], link: _Link, places: pa.Array, lists: pa.Array | None
) -> None:
    header, label, _ = columns[link.column]
    names = _looked_up(link.target.names, places)
    ids = _looked_up(link.target.keys, places)
    if role_of(link.meaning) in ("source", "target"):
        names = pc.if_else(pc.equal(names, text_scalar("")), ids, names)  # A node with no label.
    if lists is not None:
        names, ids = (pa.ListArray.from_arrays(lists.offsets, cells) for cells in (names, ids))
    role = role_of(link.meaning)
    if role not in CREDITS - {"guest"} and not any(role_of(c.hint) in CREDITS for c in columns):
        role = "artist"  # Whatever the header calls them, they are the only artists in the row.
    hints = (role, f"{role}_id") if role in CREDITS else ("", "")
    if label == link.meaning:
        columns[link.column] = _Column(header, hints[0], names)
        columns.append(_Column(f"{header}.id", hints[1], ids))
    else:
        columns[link.column] = _Column(header, hints[1], ids)
        columns.append(_Column(f"{header}.name", hints[0], names))


def _add_songs(
    columns: list[_Column], link: _Link, places: pa.Array, theirs: Sequence[_Column]
) -> None:
    """A song's artist is the original of a row that has its own. An album's only stands in."""
    header, _, ids = columns[link.column]
    columns[link.column] = _Column(header, "", ids)
    taken = {role_of(column.hint) for column in columns}
    word = squash(link.meaning)
    is_song = bool(_SONGS.search(word)) or role_of(link.meaning) in ("song", *CREDITS)
    is_original = _is_original(link) or (is_song and "artist" in taken and "cover" not in word)
    if is_song and "song_id" not in taken and (is_original or "original_artist" not in taken):
        columns[link.column] = _Column(header, "song_id", _as_ids(ids))
    names_original = any(role_of(column.hint) == "original_artist" for column in theirs)
    for column in theirs:
        role = role_of(column.hint) or ("song" if squash(column.hint) in _NAME else "")
        if role in ("song", "original_song"):
            role = "original_song" if _is_original(link) or "song" in taken else "song"
            role = role if is_song else ""
        elif is_original and not (names_original and "artist" in role):
            role = AS_ORIGINAL.get(role, role)
        is_new = role not in (*taken, "song_id", "is_original", "is_cover", "version")
        if is_original and role in ("artist", "artist_id", "guest", "guest_id"):
            is_new = False
        taken.add(role)
        cells = _looked_up(column.cells, places)
        columns.append(_Column(f"{header}.{column.header}", role * is_new, cells))


def _add_own_originals(columns: list[_Column], link: _Link, places: pa.Array) -> None:
    """Each row names the row that it covers. One that names none is its own original."""
    own = from_numpy(np.arange(len(places), dtype=np.int32))
    theirs = [column for at, column in enumerate(columns) if at != link.column]
    columns[:] = [c._replace(hint="") if role_of(c.hint) == "song_id" else c for c in columns]
    places = pc.coalesce(places, own)
    ids = link.target.keys.take(places)
    columns[link.column] = columns[link.column]._replace(cells=ids)
    _add_songs(columns, link, places, theirs)


def _credited_role(relation: _Relation, songs: _Link, people: _Link) -> str | None:
    """What a table of only songs and artists makes its artists, unless it lists performances."""
    linked = (songs.column, people.column)
    others = {role for at, role in enumerate(relation.roles) if at not in linked}
    if others - {None, "edge_type"} or _PERFORMANCES.search(relation.noun):
        return None
    if re.search("writer|composer|author", relation.noun):
        return "writer"
    if {"original_artist", "original_artist_id"} & {*songs.target.roles}:
        return None
    return "guest" if {"artist", "artist_id"} & {*songs.target.roles} else "artist"


def _gather_credits(relation: _Relation) -> None:
    """Add a table such as `track_artists` to the songs that it refers to, as lists of names."""
    links = sorted(relation.links, key=lambda link: link.target.lists_artists)
    if [link.target.lists_artists for link in links] != [False, True]:
        return
    role, (songs, artists) = _credited_role(relation, *links), (link.target for link in links)
    is_plain = not any(link.by_name or relation.holds_lists(link.column) for link in links)
    if not role or not is_plain or songs is relation:
        return
    names = dict(zip(artists.keys.to_pylist(), artists.names.to_pylist(), strict=True))
    credits: dict[str, list[str]] = {}
    for song, artist in zip(
        *(relation.ids(link.column).to_pylist() for link in links), strict=True
    ):
        if artist in names:
            credits.setdefault(song, []).append(artist)
    ids = [credits.get(song, []) for song in songs.keys.to_pylist()]
    lost = len(relation.body.lines) - sum(map(len, ids))
    songs.notes.append(
        f"{songs.table.name}: each song's {role}s were looked up in {relation.table.name}."
        + f" {plural(lost, 'row')} there had an unknown id." * (lost > 0)
    )
    title = relation.table.title or relation.noun
    songs.gathered += [
        _Column(f"{title}.name", role, as_column([[names[i] for i in row] for row in ids])),
        _Column(f"{title}.id", f"{role}_id", as_column(ids)),
    ]
    relation.links, relation.is_merged = links[1:], True
