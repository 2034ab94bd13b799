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
from covers.reading.headers import role_of, squash
from covers.reading.nested_fields import AS_ORIGINAL, CREDITS
from covers.reading.options import ReadOptions
from covers.tables.table import HEAD_ROWS, Body, Fault, Table, as_column, shown
from covers.text import plural

_ID_ENDING = re.compile(r"(?:[\W_]+(?i:ids?|key|ref|fk|mbid|gid|uri)|(?<=[a-z])(?:I[dD]|id))$")
_OWN_KEY = ("id", "key", "uid", "pk", "nodeid", "spotifyid", "mbid", "gid", "index", "")
_NAME = ("label", "name", "displayname", "fullname")
_SONGS = re.compile("song|track|work|recording|title|tune|version|performance|original")
_PEOPLE = re.compile(
    "artist|node|vert|band|performer|musician|singer|member|collaborator|people|person"
    "|writer|composer"
)
_PERFORMANCES = re.compile("cover|version|perform|record|rendition")
_LEAST_FOUND = 0.5


class Joined(NamedTuple):
    tables: list[Table | None]
    """For each table given: itself, what it became, or None if it was only looked up in."""
    artist_lists: list[int]
    """Which of the last kind list artists."""


def join_tables(tables: Sequence[tuple[Table, ReadOptions]]) -> Joined:
    sheets = [_Sheet(table, options) for table, options in tables]
    related = [s for s in sheets if not (s.table.known or s.options.no_header) and s.header[1:]]
    lists = [sheet for sheet in related if sheet.key is not None or sheet.lists_artists]
    for sheet in related if lists else ():
        links = list(_find_links(sheet, lists))
        sheet.links = links if _adds_to(sheet, links) else []
    for sheet in related:
        _gather_credits(sheet)
    used = {link.target for sheet in related for link in sheet.links if link.target is not sheet}
    return Joined(
        [None if s in used or s.is_merged else s.joined() for s in sheets],
        [at for at, sheet in enumerate(sheets) if sheet in used and sheet.lists_artists],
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
    target: "_Sheet"
    by_name: bool = False
    """Whether the cells are names already."""


@dataclass(eq=False)
class _Sheet:
    table: Table
    options: ReadOptions
    links: list[_Link] = field(default_factory=list)
    gathered: list[_Column] = field(default_factory=list)
    """Columns that a table of credits adds."""
    notes: list[str] = field(default_factory=list)
    is_merged: bool = False

    @cached_property
    def start(self) -> int:
        """The first row of data. A title above the header has fewer cells than it."""
        if self.table.header is not None or not self.table.head:
            return 0
        filled = [sum(bool(cell.strip()) for cell in row) for row in self.table.head[:10]]
        return next((at for at, count in enumerate(filled) if count > 1), 0) + 1

    @cached_property
    def header(self) -> list[str]:
        row = self.table.head[self.start - 1] if self.start else self.table.header or []
        return [cell.strip() for cell in row]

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
        own = [f"{self.noun}id", *_OWN_KEY[:-1]]
        own += ["artistid"] if self.lists_artists else ["songid", "trackid", "workid"]
        own += [""] * self.lists_artists  # The index, as pandas writes it.
        return next((words.index(word) for word in own if word in words), None)

    @cached_property
    def name_column(self) -> int | None:
        words = [squash(header.rpartition(".")[2]) for header in self.header]
        named = [words.index(word) for word in _NAME if word in words]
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

    def columns(self, above: set["_Sheet"], unknown: dict[int, str]) -> list[_Column]:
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
            assert link.target.key is not None
            places = pc.index_in(ids, link.target.ids(link.target.key))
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


def _find_links(sheet: _Sheet, lists: Sequence[_Sheet]) -> Iterator[_Link]:
    has_names = {"artist", "original_artist"} <= {*sheet.roles}
    for at, label in enumerate(sheet.labels):
        meaning = _ID_ENDING.sub("", label)
        role = role_of(meaning)
        is_id = meaning != label
        if (not is_id and role not in CREDITS and role != "song") or sheet.lists_artists:
            continue
        if is_id and role in CREDITS and role in sheet.roles[:at] + sheet.roles[at + 1 :]:
            continue  # The names stand beside the ids already.
        if is_id and has_names and role not in CREDITS:
            continue
        if at == sheet.key and squash(meaning) == sheet.noun and _says_what_it_is(sheet, at):
            continue
        targets = [t for t in lists if _may_refer(sheet, at, meaning, t)]
        targets.sort(key=lambda target: _preference(sheet, at, meaning, target), reverse=True)
        links = (_tested(sheet, _Link(at, meaning, target)) for target in targets)
        if link := next(filter(None, links), None):
            yield link


def _adds_to(sheet: _Sheet, links: Sequence[_Link]) -> bool:
    """A table of plays or lyrics refers to songs too, but must not take their place."""
    telling = {*CREDITS, "artist_id", "original_artist_id", "song", "is_original", "is_cover"}
    if telling & {*sheet.roles} or any(link.target.lists_artists for link in links):
        return True
    return sum(bool((telling - {"song"}) & {*link.target.roles}) for link in links) > 1


def _says_what_it_is(sheet: _Sheet, key: int) -> bool:
    """If so, `cover_id` in `covers` numbers the rows. Beside only `original_id` it refers."""
    return bool({"artist", "artist_id", "song"} & {*sheet.roles[:key], *sheet.roles[key + 1 :]})


def _may_refer(sheet: _Sheet, at: int, meaning: str, target: _Sheet) -> bool:
    if stated := sheet.table.references.get(at):
        return squash(stated) == squash(target.table.title)
    role, word = role_of(meaning), squash(meaning)
    is_vague = role in CREDITS and not _PEOPLE.search(word)  # `original`, `cover_of`, `target`
    if target is sheet:
        return at != sheet.key and "original" in f"{role}" and not _PEOPLE.search(word)
    if target.lists_artists:
        return (
            role in CREDITS or bool(_PEOPLE.search(word)) or (len(word) > 2 and word in target.noun)
        )
    roles = {*target.roles}
    is_whole = bool({"artist", "artist_id"} & roles) and bool(
        {"original_artist", "original_artist_id", "is_original", "is_cover", "version"} & roles
    )
    if is_whole or target.header == sheet.header or target.key is None:
        return False
    if len(target.noun) > 2 and target.noun in word:
        return True
    lacks_titles = "song" not in sheet.roles[:at] + sheet.roles[at + 1 :]
    is_songs = _SONGS.search(target.noun) or (lacks_titles and "song" in roles)
    is_songs = is_songs or (target.noun == "node" and "song" in roles)
    return bool(is_songs) and (role in ("song", "original_song") or is_vague)


def _preference(sheet: _Sheet, at: int, meaning: str, target: _Sheet) -> tuple[int, ...]:
    """The nearest file; the table that the header names; songs for a row that has none."""
    has_song = bool({"song", "song_id"} & {*sheet.roles})
    nearness = sheet.table.name.count("/", 0, _alike(sheet.table.name, target.table.name))
    has_artists = bool({"artist", "artist_id"} & {*target.roles})
    fits = target.lists_artists == has_song and (target.lists_artists or has_artists)
    shared = _alike(sheet.table.name, target.table.name)
    return nearness, target.noun in squash(meaning), target is sheet, fits, shared


def _alike(first: str, second: str) -> int:
    """How many characters both start with."""
    return next(
        (at for at, (a, b) in enumerate(zip(first, f"{second}\0", strict=False)) if a != b),
        len(first),
    )


def _tested(sheet: _Sheet, link: _Link) -> _Link | None:
    """The link, if the first rows' values are mostly found among the target's ids or names."""
    target = link.target
    cells = {
        c for row in sheet.table.head[sheet.start :] for c in row[link.column : link.column + 1]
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
    keys = target.ids(target.key)
    if len(keys.unique()) < 0.9 * len(keys):
        return None
    if not target.lists_artists and sheet.holds_lists(link.column):
        return None
    if target is sheet:  # An original refers to nothing, or to itself.
        own = sheet.ids(link.column)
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
    assert link.target.name_column is not None and link.target.key is not None
    header, label, _ = columns[link.column]
    names = _looked_up(link.target.cells(link.target.name_column), places)
    ids = _looked_up(link.target.ids(link.target.key), places)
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
    assert link.target.key is not None
    ids = link.target.ids(link.target.key).take(places)
    columns[link.column] = columns[link.column]._replace(cells=ids)
    _add_songs(columns, link, places, theirs)


def _gather_credits(sheet: _Sheet) -> None:
    """A table of only songs and artists, such as `track_artists`, holds the songs' credits."""
    songs = [link for link in sheet.links if not link.target.lists_artists]
    people = [link for link in sheet.links if link.target.lists_artists]
    if len(songs) != 1 or len(people) != 1 or _PERFORMANCES.search(sheet.noun):
        return
    target = songs[0].target
    role = (
        "writer" if re.search("writer|composer|author", sheet.noun) else role_of(people[0].meaning)
    )
    linked = (songs[0].column, people[0].column)
    others = {r for at, r in enumerate(sheet.roles) if at not in linked} - {None, "edge_type"}
    has_credit = {"artist", "artist_id", "original_artist", "original_artist_id"} & {*target.roles}
    if others or target is sheet or target.key is None or (has_credit and role != "writer"):
        return
    artists = people[0].target
    if artists.key is None or artists.name_column is None or any(map(sheet.holds_lists, linked)):
        return
    keys, named = artists.ids(artists.key), artists.cells(artists.name_column)
    names = dict(zip(keys.to_pylist(), named.to_pylist(), strict=True))
    credits: dict[str, list[str]] = {}
    for song, artist in zip(*(sheet.ids(at).to_pylist() for at in linked), strict=True):
        if artist in names:
            credits.setdefault(song, []).append(artist)
    ids = [credits.get(song, []) for song in target.ids(target.key).to_pylist()]
    lost = len(sheet.body.lines) - sum(map(len, ids))
    target.notes.append(
        f"{target.table.name}: its credits were looked up in {sheet.table.name}."
        + f" {plural(lost, 'row')} there had an unknown id." * (lost > 0)
    )
    title = sheet.table.title or sheet.noun
    target.gathered += [
        _Column(f"{title}.name", f"{role}", as_column([[names[i] for i in row] for row in ids])),
        _Column(f"{title}.id", f"{role}_id", as_column(ids)),
    ]
    sheet.links, sheet.is_merged = people, True
