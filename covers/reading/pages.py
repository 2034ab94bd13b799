"""Which tables and lists of a web page name covers, and the covers in them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from covers.artists.keys import title_key
from covers.errors import CoversError, UsageError
from covers.reading import page_cells as cells
from covers.reading.page_headers import (
    ROLES,
    Header,
    brackets_the_original,
    find_header,
    is_plain_artist,
)
from covers.tables import limits
from covers.tables.errors import NoTableError
from covers.tables.html import EMPTY, Cell, Page, PageTable
from covers.tables.table import Fault

NO_SONG, NO_PERFORMER, NO_ORIGINAL = "no song", "no performer", "no original artist"
REPEATED_HEADER, SPANNING = "repeated header", "row that spans the table"
TOO_LONG = "row with a cell that is too long"
UNPAIRED = "several songs or originals in a row that cannot be paired"

_COVERS = re.compile(
    r"(?<!album )(?<!front )(?<!magazine )\bcover(s|ed)?\b(?! (art|photo|design|image))", re.I
)
_END_MATTER = re.compile(r"see also|references|external links|further reading|(foot)?notes", re.I)
_MARK = re.compile(r"\bfirst (release|recording|performance)\b(?! (?:of|on|as|in|by|for|with)\b)")
_TITLES = tuple(
    re.compile(rf"{pattern}( [–—|-] .*)?")
    for pattern in (
        r"List of (?:cover versions|covers) of (?:songs by )?(?P<original_artist>.+?)(?: songs)?",
        r"List of artists who (?:have )?covered (?:songs by )?(?P<original_artist>.+?)(?: songs)?",
        r"List of songs (?:recorded|performed|covered) by (?P<artist>.+?)",
        r"(?P<song>.+) \((?P<original_artist>[^\Wa-z\d][^()]*) song\)",
    )
)
_MOST_DESCRIBED = 12
_MOST_LINES_IN_A_CELL = 100
_LONGEST_BULLET = 500  # What comes later is prose.
_MOST_COVERS = 1_000_000

_Named = tuple[str, str]  # A credit and its year.
_Row = Sequence[Cell]


class Cover(NamedTuple):
    """In a list of one song's versions, `is_original` stands in for `original_artist`."""

    song: str
    artist: str
    original_artist: str
    date: str
    original_date: str
    guest: str
    is_original: str
    writer: str


@dataclass(frozen=True)
class Implied:
    """What the page says outside its tables, as the user tells it."""

    artist: str = ""
    original_artist: str = ""
    song: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    tables: Sequence[int] = ()
    needs_performer: bool = True  # If not, a table that names none gives covers without one.

    def __post_init__(self) -> None:
        for role, name in self.columns.items():
            if role not in ROLES or not name.strip("0"):
                raise UsageError(
                    f'--column "{role}={name}" is not ROLE=NAME. The roles are '
                    f"{', '.join(ROLES)}; NAME is a header or a position from 1."
                )


@dataclass
class PageCovers:
    covers: list[tuple[int, Cover]] = field(default_factory=list)  # Each with its line.
    left_out: list[Fault] = field(default_factory=list)
    read: list[str] = field(default_factory=list)  # What was made of the title and of each table.
    unread: list[str] = field(default_factory=list)  # Why each other table holds no covers.
    unread_rows: int = 0


def find_covers(name: str, page: Page, implied: Implied, advice: str) -> PageCovers:
    """`advice` ends the error for a page that does not say enough."""
    count = len(page.tables) + len(page.lists)
    if beyond := [number for number in implied.tables if count < number]:
        raise CoversError(f"{name} has no table {beyond[0]}. It has {count}, lists included.")
    titled = _implied_by_title(page.title, implied)
    tables = _judge(list(_candidates(page, implied, titled)))
    if not tables:
        raise no_table(name)
    if all(table.skipped_for for table in tables):
        tables.sort(key=lambda table: "song" not in table.header.columns)
        listed = "\n  ".join(
            [f"No table of covers in {name}.", *map(str, tables[:_MOST_DESCRIBED])]
        )
        raise NoTableError(f"{listed}\n{advice}")
    found = PageCovers()
    taken = [f"{key}={said}" for key, said in vars(titled).items() if said != vars(implied)[key]]
    if taken and any(table.implied != implied for table in tables if not table.skipped_for):
        found.read.append(f"From the page's title: {', '.join(taken)}")
    for table in tables:
        if table.skipped_for:
            found.unread.append(str(table))
            found.unread_rows += len(table.header.body)
            continue
        found.read.append(str(table))
        for cover in table.covers(found.left_out):
            found.covers.append(cover)
            if len(found.covers) > _MOST_COVERS:
                raise CoversError(f"{name} gives over {_MOST_COVERS:,} covers. Save it as CSV.")
    return found


def no_table(name: str) -> NoTableError:
    return NoTableError(
        f"{name} has no table, and no list under a heading about covers. Prose is not read; if a "
        "script draws the table, save the page from a browser and give that file."
    )


def is_about_covers(page: Page, grid: PageTable) -> bool:
    is_end_matter = any(map(_END_MATTER.fullmatch, grid.headings))
    return not is_end_matter and any(map(_COVERS.search, (page.title, *grid.headings)))


def _implied_by_title(title: str, implied: Implied) -> Implied:
    """What a title such as "List of cover versions of X songs" adds to the user's word."""
    said = next((found.groupdict() for each in _TITLES if (found := each.fullmatch(title))), {})
    keys = ("artist", "original_artist", "song")
    artist, original, song = (getattr(implied, key) or said.get(key, "") for key in keys)
    return replace(implied, artist=artist, original_artist=original, song=song)


def _candidates(page: Page, implied: Implied, titled: Implied) -> Iterator["_Table"]:
    for grid in (*page.tables, *page.lists):
        if implied.tables and grid.number not in implied.tables:
            continue
        of_covers = bool(implied.tables) or is_about_covers(page, grid)
        # Elsewhere on a song's page, a table of the title's song is a track listing.
        known = titled if of_covers else replace(implied, artist=titled.artist)
        if grid.number <= len(page.tables):
            yield _Table("Table", grid, find_header(grid, implied.columns), known, of_covers)
        elif of_covers:
            known = replace(known, columns={})
            yield _Table("List", grid, _list_as_table(grid, known), known, of_covers)


def _judge(tables: list["_Table"]) -> list["_Table"]:
    only_song = ""
    for table in tables:
        if only_song and not table.marked_songs and table.is_mostly(only_song):
            table.only_song = only_song  # A further table of the song, such as its instrumentals.
        only_song = only_song or table.only_song
        table.skipped_for = table.lack()
    usable = [table for table in tables if not table.skipped_for]
    # Flags alone would turn a discography into covers, so where headings tell, they decide.
    if any(table.of_covers for table in usable):
        for table in usable:
            if not table.of_covers and not table.names_originals():
                table.skipped_for = "under no heading about covers (--table reads it)"
    return tables


def _list_as_table(grid: PageTable, implied: Implied) -> Header:
    """A bullet takes what it lacks from those that it stands under."""
    labels = {"song": "title", "artist": "Artist", "notes": "remark", "date": "year"}
    rows = []
    for path in grid.rows:
        bullets = [
            cells.read_bullet(item.text[:_LONGEST_BULLET], item.italics) for item in reversed(path)
        ]
        songs = next((each.songs for each in bullets if each.songs), [])
        artist, original, date = (
            next(filter(None, column), "") for column in list(zip(*bullets, strict=True))[1:]
        )
        texts = (
            [f'"{song}"' for song in songs or [implied.song] if song],
            [artist],
            [original and f"Originally by {original}"],
            [date],
            [path[-1].text],
        )
        rows.append([Cell(tuple(filter(None, each)), line=path[-1].line) for each in texts])
    filled = {role: at for at, role in enumerate(labels) if any(row[at].lines for row in rows)}
    return Header(tuple(labels.values()), filled, rows)


class _Table:
    def __init__(
        self, kind: str, grid: PageTable, header: Header, implied: Implied, of_covers: bool
    ) -> None:
        section = f" ({grid.headings[-1]})" if grid.headings else ""
        self._kind, self._name = kind, f"{kind} {grid.number}{section}"
        self.header, self.implied, self.of_covers = header, implied, of_covers
        self.skipped_for = ""
        self._bare_brackets = brackets_the_original(self.header.label("song"))
        self._rows = [row for row in header.body if not self._is_too_long(row)]
        self._titles_name_originals = any(map(self._titles_with_originals, self._rows))
        if self._artist_is_the_one_covered():
            roles = {
                "original_artist" if r == "artist" else r: at for r, at in header.columns.items()
            }
            self.header = replace(header, columns=roles)
        marked = [(self._songs(row), self._marks(row)) for row in self._rows if self._marks(row)]
        self.marked_songs = {title_key(songs[0]) for songs, _ in marked if songs}
        self.only_song = ""
        """The title that all rows share as versions of one song, which has each mark once."""
        marks = Counter(mark for _, each in marked for mark in each)
        if self.marked_songs and max(marks.values()) == 1:
            titles = Counter(title for row in self._rows for title in self._songs(row))
            marked_titles = (songs[0] for songs, _ in marked if songs)
            commonest = max(marked_titles, key=lambda title: (titles[title], -len(title)))
            self.only_song = commonest if self.is_mostly(commonest) else ""

    def __str__(self) -> str:
        if self._kind == "List":
            return (
                f"{self._name}: {f'not read, {self.skipped_for}' if self.skipped_for else 'read'}"
            )
        if self.skipped_for:
            shown = " | ".join(self.header.labels) or "no header"
            return f"{self._name} [{shown[:100]}]: not read, {self.skipped_for}"
        roles = (
            f"{role}={self.header.label(role) or at + 1}"
            for role, at in self.header.columns.items()
        )
        return f"{self._name}: {', '.join(roles)}"

    def _cell(self, row: _Row, role: str) -> Cell:
        at = self.header.columns.get(role, len(row))
        return row[at] if at < len(row) else EMPTY

    def _is_too_long(self, row: _Row) -> bool:
        return any(
            len(cell.text) > limits.FIELD_CHARACTERS or len(cell.lines) > _MOST_LINES_IN_A_CELL
            for cell in (self._cell(row, role) for role in self.header.columns)
        )

    def _artist_is_the_one_covered(self) -> bool:
        """True of a plain "Artist" in a list of one performer's covers that never names them."""
        implied = self.implied
        if implied.original_artist or "artist" in implied.columns or self._titles_name_originals:
            return False
        names = (self._cell(row, "artist").text.casefold() for row in self._rows)
        return (
            bool(implied.artist and self.of_covers and "original_artist" not in self.header.columns)
            and is_plain_artist(self.header.label("artist"))
            and not any(implied.artist.casefold() in name for name in names)
        )

    def is_mostly(self, song: str) -> bool:
        key, titles = title_key(song), [title for row in self._rows for title in self._songs(row)]
        return sum(key in title_key(title) for title in titles) > len(titles) / 2

    def names_originals(self) -> bool:
        has_marks = bool(self.marked_songs or self.only_song)
        return "original_artist" in self.header.columns or self._titles_name_originals or has_marks

    def lack(self) -> str:
        implied, columns = self.implied, self.header.columns
        if absent := [name for role, name in implied.columns.items() if role not in columns]:
            return f'no column "{absent[0]}"'
        names_artists = columns.keys() & {"artist", "original_artist"}
        if "song" not in columns and not (implied.song and names_artists):
            return NO_SONG
        noted = sum(bool(self._noted_original(row)) for row in self._rows)
        has_original = (
            self.names_originals()
            or implied.original_artist
            or noted > (0 if self.of_covers else 0.4 * len(self._rows))
        )
        has_performer = "artist" in columns or implied.artist or not implied.needs_performer
        lacking = [] if has_performer else [NO_PERFORMER]
        return ", ".join(lacking if has_original else [*lacking, NO_ORIGINAL])

    def covers(self, left_out: list[Fault]) -> Iterator[tuple[int, Cover]]:
        for row in self.header.body:
            line = max(cell.line for cell in row)  # A spanning cell stands in an earlier row.
            covers = TOO_LONG if self._is_too_long(row) else self._read(row)
            if isinstance(covers, str):
                shown = row[-1:] if self._kind == "List" else dict.fromkeys(row)
                left_out.append(Fault(line, covers, " | ".join(c.text[:60] for c in shown)))
            else:
                yield from ((line, cover) for cover in covers)

    def _read(self, row: _Row) -> list[Cover] | str:
        """A row's covers, or why it has none."""
        if fault := self._why_no_data(row):
            return fault
        songs = self._songs(row)
        artists = [(self.implied.artist, "")]
        if "artist" in self.header.columns:
            artists = cells.credits(self._cell(row, "artist").lines)
        if not songs or not artists:
            return NO_PERFORMER if songs else NO_SONG
        originals = cells.credits(self._cell(row, "original_artist").lines)
        implied = "" if "original_artist" in self.header.columns else self.implied.original_artist
        if not originals and (name := implied or self._noted_original(row)):
            originals = [(name, "")]
        named = self._titles_with_originals(row)
        if named and not self._cell(row, "original_artist").lines:
            pairs = [(song, (original, "")) for song, original in named if original]
        elif originals:
            pairs = _pair(songs, originals)
        elif self.only_song or title_key(songs[0]) in self.marked_songs:
            pairs = [(self.only_song or songs[0], ("", ""))]
        else:
            return NO_ORIGINAL
        return list(self._covers(row, pairs, artists)) or UNPAIRED

    def _covers(
        self, row: _Row, pairs: list[tuple[str, _Named]], artists: list[_Named]
    ) -> Iterator[Cover]:
        guests = " & ".join(name for name, _ in cells.credits(self._cell(row, "guest").lines))
        guests = guests or cells.guest_beside(self._cell(row, "song").lines)
        writers = [name for name, _ in cells.credits(self._cell(row, "writer").lines)]
        writer = "; ".join(writers) if len(pairs) == 1 else ""  # Which wrote which is not said.
        line_by_line = len(pairs) == len(artists)
        lines = list(zip(pairs, artists, strict=True) if line_by_line else product(pairs, artists))
        dates = self._dates(row, "date", len(lines))
        original_dates = self._dates(row, "original_date", len(lines))
        for at, ((song, (original, original_year)), (artist, year)) in enumerate(lines):
            when, original_when = dates[at] or year, original_dates[at] or original_year
            marks = "" if original or at else " and ".join(f"first {m}" for m in self._marks(row))
            yield Cover(song, artist, original, when, original_when, guests, marks, writer)

    def _dates(self, row: _Row, role: str, count: int) -> list[str]:
        cell = self._cell(row, role)
        by_line = [cells.date_in(line) for line in cell.lines]
        paired = count > 1 and len(by_line) == count and all(by_line)
        return by_line if paired else [cells.date_in(cell.text)] * count

    def _songs(self, row: _Row) -> list[str]:
        if "song" not in self.header.columns:
            return [self.implied.song]
        return (
            cells.titles(self._cell(row, "original_song").lines)
            or [song for song, _ in self._titles_with_originals(row)]
            or cells.titles(self._cell(row, "song").lines)
        )

    def _titles_with_originals(self, row: _Row) -> list[tuple[str, str]]:
        return cells.titles_with_originals(self._cell(row, "song").lines, bare=self._bare_brackets)

    def _noted_original(self, row: _Row) -> str:
        return cells.original_in_note(self._cell(row, "notes").lines)

    def _marks(self, row: _Row) -> list[str]:
        return sorted(set(_MARK.findall(self._cell(row, "notes").text.lower())))

    def _why_no_data(self, row: _Row) -> str:
        roles = self.header.columns.keys() & {"song", "artist", "original_artist"}
        main = [cell for role in roles if (cell := self._cell(row, role)) is not EMPTY]
        labels = self.header.labels
        if len(set(main)) < len(main) or (len(row) > 1 and len(set(row)) == 1):
            return SPANNING
        repeats = sum(cell.text in labels for cell in row if cell.lines)
        return REPEATED_HEADER if labels and repeats >= min(len(labels), 2) else ""


def _pair(songs: list[str], originals: list[_Named]) -> list[tuple[str, _Named]]:
    if len(originals) == 1 and len(songs) > 1 and " / " in originals[0][0]:
        originals = cells.credits(originals[0][0].split(" / "))
    if len(songs) == len(originals):
        return list(zip(songs, originals, strict=True))
    if len(songs) == 1 and originals:
        return [(songs[0], (" & ".join(name for name, _ in originals), originals[0][1]))]
    return [(song, originals[0]) for song in songs] if len(originals) == 1 else []
