"""One table's rows as covers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from scrapers.choosing import match_key
from scrapers.pages import marks, values
from scrapers.pages.columns import Header
from scrapers.pages.grid import EMPTY, Cell
from scrapers.pages.marks import Marked
from scrapers.rows import Cover

_Named = tuple[str, str]  # A credit and its year.


@dataclass(frozen=True)
class Implied:
    """What the page says outside its tables, as the user tells it."""

    artist: str = ""
    original_artist: str = ""
    song: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    tables: Sequence[int] = ()


class Table:
    def __init__(self, header: Header, implied: Implied) -> None:
        self.header = header
        self._implied = implied

    def cell(self, row: Sequence[Cell], role: str) -> Cell:
        at = self.header.columns.get(role, len(row))
        return row[at] if at < len(row) else EMPTY

    def share_with_cover_notes(self) -> float:
        notes = [self.cell(row, "notes").lines for row in self.header.body]
        return sum(bool(values.original_in_note(each)) for each in notes) / max(len(notes), 1)

    def marked(self) -> list[Marked]:
        found = (
            Marked(song, artist, values.date_in(self.cell(row, "date").text), kinds)
            for row in self.header.body
            if (kinds := marks.kinds_in(self.cell(row, "notes").text))
            for song in self._songs(row)[:1]
            for artist, _ in values.credits(self.cell(row, "artist").lines)[:1]
        )
        return list(found)

    def share_titled(self, song: str) -> float:
        titles = [title for row in self.header.body for title in self._songs(row)]
        return sum(match_key(song) in match_key(title) for title in titles) / max(len(titles), 1)

    def covers(self, url: str, marked: Sequence[Marked], left_out: Counter[str]) -> Iterator[Cover]:
        one_song = (
            bool(marked) and marks.is_one_song(marked) and self.share_titled(marked[0].song) > 0.5
        )
        for row in self.header.body:
            songs = self._songs(row)
            artists = self._credits(row, "artist", self._implied.artist)
            noted = values.original_in_note(self.cell(row, "notes").lines)
            originals = self._credits(
                row, "original_artist", self._implied.original_artist or noted
            )
            if songs and not originals:
                same = [m for m in marked if one_song or match_key(m.song) == match_key(songs[0])]
                if first := marks.original_among(same):
                    songs, originals = [first.song], [(first.artist, first.date)]
            pairs = _pair(songs, originals)
            if reason := self._fault(row, songs, artists, originals):
                left_out[reason] += 1
            elif not pairs:
                left_out["several songs or originals in a row that cannot be paired"] += 1
            else:
                yield from self._row_covers(row, pairs, artists, url)

    def _row_covers(
        self, row: Sequence[Cell], pairs: list[tuple[str, _Named]], artists: list[_Named], url: str
    ) -> Iterator[Cover]:
        guests = " & ".join(name for name, _ in values.credits(self.cell(row, "guest").lines))
        guests = guests or values.guest_beside(self.cell(row, "song").lines)
        line_by_line = len(pairs) == len(artists)
        lines = list(zip(pairs, artists, strict=True) if line_by_line else product(pairs, artists))
        dates = self._dates(row, "date", len(lines))
        original_dates = self._dates(row, "original_date", len(lines))
        for at, ((song, (original, original_year)), (artist, year)) in enumerate(lines):
            when, original_when = dates[at] or year, original_dates[at] or original_year
            yield Cover(song, artist, original, when, original_when, guests, url)

    def _dates(self, row: Sequence[Cell], role: str, count: int) -> list[str]:
        cell = self.cell(row, role)
        by_line = [values.date_in(line) for line in cell.lines]
        paired = count > 1 and len(by_line) == count and all(by_line)
        return by_line if paired else [values.date_in(cell.text)] * count

    def _songs(self, row: Sequence[Cell]) -> list[str]:
        if "song" not in self.header.columns:
            return [self._implied.song]
        return values.titles(self.cell(row, "song").lines)

    def _credits(self, row: Sequence[Cell], role: str, otherwise: str) -> list[_Named]:
        if role in self.header.columns:
            return values.credits(self.cell(row, role).lines)
        return [(otherwise, "")] if otherwise else []

    def _fault(self, row: Sequence[Cell], *parts: Sequence[object]) -> str:
        roles = self.header.columns.keys() & {"song", "artist", "original_artist"}
        main = [cell for role in roles if (cell := self.cell(row, role)) is not EMPTY]
        labels = self.header.labels
        if len(set(main)) < len(main) or (len(row) > 1 and len(set(row)) == 1):
            return "row that spans the table"
        if labels and sum(cell.text in labels for cell in row if cell.lines) >= min(len(labels), 2):
            return "repeated header"
        names = ("song", "performer", "original artist")
        return next((f"no {name}" for name, part in zip(names, parts, strict=True) if not part), "")


def _pair(songs: list[str], originals: list[_Named]) -> list[tuple[str, _Named]]:
    if len(originals) == 1 and len(songs) > 1 and " / " in originals[0][0]:
        originals = values.credits(originals[0][0].split(" / "))
    if len(songs) == len(originals):
        return list(zip(songs, originals, strict=True))
    if len(songs) == 1 and originals:
        return [(songs[0], (" & ".join(name for name, _ in originals), originals[0][1]))]
    return [(song, originals[0]) for song in songs] if len(originals) == 1 else []
