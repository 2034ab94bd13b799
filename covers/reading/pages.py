"""Which tables of a web page list covers, and the covers in them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product, zip_longest
from typing import NamedTuple

from covers.artists.keys import title_key
from covers.errors import CoversError, UsageError
from covers.reading import page_cells as cells
from covers.reading.headers import role_of, squash
from covers.tables.html import EMPTY, Cell, Grid, Page

ROLES = ("song", "original_artist", "artist", "original_date", "date", "guest", "notes")

_COVERS = re.compile(r"\bcover(s|ed)?\b", re.IGNORECASE)
_MARK = re.compile(
    r"\bfirst (release|recording|performance)\b(?! (?:of|on|as|in|by|for|with)\b)", re.I
)
_HEADER_WITHIN_ROWS = 8
_MOST_DESCRIBED = 12

_Named = tuple[str, str]  # A credit and its year.


class Cover(NamedTuple):
    song: str
    artist: str
    original_artist: str
    date: str
    original_date: str
    guest: str


@dataclass(frozen=True)
class Implied:
    """What the page says outside its tables, as the user tells it."""

    artist: str = ""
    original_artist: str = ""
    song: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    tables: Sequence[int] = ()

    def __post_init__(self) -> None:
        for role, name in self.columns.items():
            if role not in ROLES or not name.strip("0"):
                raise UsageError(
                    f'--column "{role}={name}" is not ROLE=NAME. The roles are '
                    f"{', '.join(ROLES)}; NAME is a header or a position from 1."
                )


@dataclass
class Found:
    covers: list[Cover] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    verdicts: list[str] = field(default_factory=list)  # What was made of each table.


def find_covers(name: str, page: Page, implied: Implied) -> Found:
    if not page.tables:
        raise CoversError(
            f"{name} has no table. Lists in bullets or prose are not read; if a script draws the "
            "table, save the page from a browser and give the file to `covers scrape page`."
        )
    if beyond := [number for number in implied.tables if number > len(page.tables)]:
        raise CoversError(f"{name} has no table {beyond[0]}. Give --table 1 to {len(page.tables)}.")
    chosen = [grid for grid in page.tables if not implied.tables or grid.number in implied.tables]
    tables = _judge(chosen, implied, all_covers=bool(implied.tables or _COVERS.search(page.title)))
    if all(table.skipped_for for table in tables):
        tables.sort(key=lambda table: "song" not in table.header.columns)
        raise CoversError(
            "\n  ".join([f"No table of covers in {name}.", *map(str, tables[:_MOST_DESCRIBED])])
            + "\nName what the page implies with --artist, --original-artist or --song, "
            "or a column with --column ROLE=HEADER."
        )
    found = Found(verdicts=list(map(str, tables)))
    for table in tables:
        if table.skipped_for:
            found.left_out["in a table that was not read"] += len(table.header.body)
        else:
            found.covers += table.covers(found.left_out)
    return found


def _judge(chosen: list[Grid], implied: Implied, *, all_covers: bool) -> list["_Table"]:
    tables = [_Table(grid, implied, all_covers or _under_cover_heading(grid)) for grid in chosen]
    song_marks: list[Marked] = []
    for table in tables:
        if table.marked and not song_marks and _is_one_song(table.marked):
            song_marks = table.marked
        elif not table.marked and song_marks and table.share_titled(song_marks[0].song) > 0.5:
            table.marked = song_marks  # A further table of the song, such as its instrumentals.
        table.skipped_for = table.lack()
    usable = [table for table in tables if not table.skipped_for]
    # Flags alone would turn a discography into covers, so where headings tell, they decide.
    if any(table.of_covers for table in usable):
        for table in usable:
            if not (table.of_covers or "original_artist" in table.header.columns or table.marked):
                table.skipped_for = "under no heading about covers (--table reads it)"
    return tables


def _under_cover_heading(grid: Grid) -> bool:
    return any(map(_COVERS.search, grid.headings))


class Marked(NamedTuple):
    song: str
    artist: str
    date: str
    kinds: frozenset[str]


def _is_one_song(marked: Sequence[Marked]) -> bool:
    """A song has each mark once, though its versions may differ in title."""
    kinds = [kind for each in marked for kind in each.kinds]
    return len(kinds) == len(set(kinds))


def _original_among(marked: Sequence[Marked]) -> Marked | None:
    """A release or a recording outranks a performance; then the earliest; then the release."""

    def order(each: Marked) -> tuple[bool, str, bool]:
        return each.kinds == {"performance"}, each.date or "9999", "release" not in each.kinds

    return min(marked, key=order, default=None)


@dataclass(frozen=True)
class _Header:
    labels: tuple[str, ...]
    columns: dict[str, int]
    body: list[list[Cell]]


def _find_header(grid: Grid, chosen: Mapping[str, str]) -> _Header:
    """`chosen` gives for a role the header, or the position from 1, that the user named."""
    rows = [row for row in grid.rows if any(cell.lines for cell in row)]
    best, best_score = _Header((), _assign([], [], chosen), rows), (0, False)
    for start, first in enumerate(rows[:_HEADER_WITHIN_ROWS]):
        if len(first) > 1 and len(set(first)) == 1:
            continue  # A title across the whole table.
        end = start + 1
        while end < len(rows) and _continues_header(rows[end - 1], rows[end]):
            end += 1
        stacks = [
            list(dict.fromkeys(cell.text for cell in stack if cell.lines))
            for stack in zip_longest(*rows[start:end], fillvalue=EMPTY)
        ]
        columns = _assign(stacks, rows[end : end + 20], chosen)
        marked = _is_all_headings(first)
        named = sum(not chosen.get(role, "").isdecimal() for role in columns)
        # One plain cell that reads like a header is more likely a band called "Band".
        score = (named if marked or named > 1 or start == 0 else 0, marked)
        if score > best_score:
            best_score = score
            best = _Header(tuple(" ".join(stack) for stack in stacks), columns, rows[end:])
        if marked and named > 1:
            break
    return best


def _is_all_headings(row: Sequence[Cell]) -> bool:
    return all(cell.is_heading for cell in row if cell.lines)


def _continues_header(above: Sequence[Cell], row: Sequence[Cell]) -> bool:
    has_groups = len(set(above)) < len(above) or bool(set(above) & set(row) - {EMPTY})
    return has_groups and _is_all_headings(row) and len(set(row)) > 1


def _assign(
    stacks: Sequence[Sequence[str]], sample: Sequence[Sequence[Cell]], chosen: Mapping[str, str]
) -> dict[str, int]:
    """A column under a two-row header goes by both words, then by the lower, then the upper."""
    columns = {role: int(name) - 1 for role, name in chosen.items() if name.isdecimal()}
    named = {squash(name) or name: role for role, name in chosen.items() if role not in columns}

    def doubt(at: int) -> tuple[bool, bool]:
        """Of rival columns, "Track" over numbers comes last and "Covered by" first."""
        numbers = all(row[at].text.rstrip(".").isdecimal() for row in sample if at < len(row))
        return numbers, "cover" not in squash(" ".join(stacks[at]))

    order = sorted(range(len(stacks)), key=doubt)
    for words in (slice(None), slice(-1, None), slice(1)):
        for at in order:
            label = " ".join(stacks[at][words])
            role = named.get(squash(label) or label)
            if not role and (role := _role_of(label)) in chosen:
                continue
            if role and role not in columns and at not in columns.values():
                columns[role] = at
    # Beside "Covered by", a plain "Artist" can only be the one who was covered.
    plain = [at for at, stack in enumerate(stacks) if _is_plain_artist(" ".join(stack))]
    if (
        plain
        and columns.get("artist", len(stacks)) < len(stacks)
        and not doubt(columns["artist"])[1]
    ):
        columns.setdefault("original_artist", plain[0])
    return dict(sorted(columns.items(), key=lambda item: item[1]))


def _role_of(label: str) -> str | None:
    label = re.sub(r"\[.*?\]|\(s\)", "", label[:200])
    role = role_of(label)
    return {"original_song": "song", "song_date": "date"}.get(
        role or "", role if role in ROLES else None
    )


def _is_plain_artist(label: str) -> bool:
    return squash(label).removesuffix("s") in ("artist", "band")


class _Table:
    def __init__(self, grid: Grid, implied: Implied, of_covers: bool) -> None:
        self._grid, self._implied, self.of_covers = grid, implied, of_covers
        self.header = _find_header(grid, implied.columns)
        if self._artist_is_the_one_covered():
            self.header.columns["original_artist"] = self.header.columns.pop("artist")
        self.skipped_for = ""
        self.marked = [
            Marked(song, artist, cells.date_in(self._cell(row, "date").text), kinds)
            for row in self.header.body
            if (kinds := frozenset(_MARK.findall(self._cell(row, "notes").text.lower())))
            for song in self._songs(row)[:1]
            for artist, _ in cells.credits(self._cell(row, "artist").lines)[:1]
        ]

    def __str__(self) -> str:
        section = f" ({self._grid.headings[-1]})" if self._grid.headings else ""
        start, labels = f"Table {self._grid.number}{section}", dict(enumerate(self.header.labels))
        if self.skipped_for:
            shown = " | ".join(labels.values()) or "no header"
            return f"{start} [{shown[:100]}]: not read, {self.skipped_for}"
        roles = (f"{role}={labels.get(at, at + 1)}" for role, at in self.header.columns.items())
        return f"{start}: {', '.join(roles)}"

    def _artist_is_the_one_covered(self) -> bool:
        """True of a plain "Artist" in a list of one performer's covers that never names them."""
        implied, columns = self._implied, self.header.columns
        if implied.original_artist or "original_artist" in columns or "artist" in implied.columns:
            return False
        names = (self._cell(row, "artist").text.casefold() for row in self.header.body)
        return (
            bool(implied.artist and self.of_covers and "artist" in columns)
            and _is_plain_artist(self.header.labels[columns["artist"]])
            and not any(implied.artist.casefold() in name for name in names)
        )

    def lack(self) -> str:
        implied, columns, body = self._implied, self.header.columns, self.header.body
        if absent := [name for role, name in implied.columns.items() if role not in columns]:
            return f'no column "{absent[0]}"'
        names_artists = columns.keys() & {"artist", "original_artist"}
        if "song" not in columns and not (implied.song and names_artists):
            return "no song"
        noted = sum(bool(cells.original_in_note(self._cell(row, "notes").lines)) for row in body)
        has_original = (
            "original_artist" in columns
            or implied.original_artist
            or self.marked
            or noted > (0 if self.of_covers else 0.4 * len(body))
        )
        lacking = [] if "artist" in columns or implied.artist else ["no performer"]
        return ", ".join(lacking if has_original else [*lacking, "no original artist"])

    def _cell(self, row: Sequence[Cell], role: str) -> Cell:
        at = self.header.columns.get(role, len(row))
        return row[at] if at < len(row) else EMPTY

    def share_titled(self, song: str) -> float:
        titles = [title for row in self.header.body for title in self._songs(row)]
        return sum(title_key(song) in title_key(title) for title in titles) / max(len(titles), 1)

    def covers(self, left_out: Counter[str]) -> Iterator[Cover]:
        marked = self.marked
        one_song = bool(marked) and _is_one_song(marked) and self.share_titled(marked[0].song) > 0.5
        for row in self.header.body:
            songs = self._songs(row)
            artists = self._credits(row, "artist", self._implied.artist)
            noted = cells.original_in_note(self._cell(row, "notes").lines)
            originals = self._credits(
                row, "original_artist", self._implied.original_artist or noted
            )
            if songs and not originals:
                same = [m for m in marked if one_song or title_key(m.song) == title_key(songs[0])]
                if first := _original_among(same):
                    songs, originals = [first.song], [(first.artist, first.date)]
            pairs = _pair(songs, originals)
            if reason := self._fault(row, songs, artists, originals):
                left_out[reason] += 1
            elif not pairs:
                left_out["several songs or originals in a row that cannot be paired"] += 1
            else:
                yield from self._row_covers(row, pairs, artists)

    def _row_covers(
        self, row: Sequence[Cell], pairs: list[tuple[str, _Named]], artists: list[_Named]
    ) -> Iterator[Cover]:
        guests = " & ".join(name for name, _ in cells.credits(self._cell(row, "guest").lines))
        guests = guests or cells.guest_beside(self._cell(row, "song").lines)
        line_by_line = len(pairs) == len(artists)
        lines = list(zip(pairs, artists, strict=True) if line_by_line else product(pairs, artists))
        dates = self._dates(row, "date", len(lines))
        original_dates = self._dates(row, "original_date", len(lines))
        for at, ((song, (original, original_year)), (artist, year)) in enumerate(lines):
            when, original_when = dates[at] or year, original_dates[at] or original_year
            yield Cover(song, artist, original, when, original_when, guests)

    def _dates(self, row: Sequence[Cell], role: str, count: int) -> list[str]:
        cell = self._cell(row, role)
        by_line = [cells.date_in(line) for line in cell.lines]
        paired = count > 1 and len(by_line) == count and all(by_line)
        return by_line if paired else [cells.date_in(cell.text)] * count

    def _songs(self, row: Sequence[Cell]) -> list[str]:
        if "song" not in self.header.columns:
            return [self._implied.song]
        return cells.titles(self._cell(row, "song").lines)

    def _credits(self, row: Sequence[Cell], role: str, otherwise: str) -> list[_Named]:
        if role in self.header.columns:
            return cells.credits(self._cell(row, role).lines)
        return [(otherwise, "")] if otherwise else []

    def _fault(self, row: Sequence[Cell], *parts: Sequence[object]) -> str:
        roles = self.header.columns.keys() & {"song", "artist", "original_artist"}
        main = [cell for role in roles if (cell := self._cell(row, role)) is not EMPTY]
        labels = self.header.labels
        if len(set(main)) < len(main) or (len(row) > 1 and len(set(row)) == 1):
            return "row that spans the table"
        if labels and sum(cell.text in labels for cell in row if cell.lines) >= min(len(labels), 2):
            return "repeated header"
        names = ("song", "performer", "original artist")
        return next((f"no {name}" for name, part in zip(names, parts, strict=True) if not part), "")


def _pair(songs: list[str], originals: list[_Named]) -> list[tuple[str, _Named]]:
    if len(originals) == 1 and len(songs) > 1 and " / " in originals[0][0]:
        originals = cells.credits(originals[0][0].split(" / "))
    if len(songs) == len(originals):
        return list(zip(songs, originals, strict=True))
    if len(songs) == 1 and originals:
        return [(songs[0], (" & ".join(name for name, _ in originals), originals[0][1]))]
    return [(song, originals[0]) for song in songs] if len(originals) == 1 else []
