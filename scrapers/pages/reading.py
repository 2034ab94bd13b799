"""Deciding which tables of a page list covers, and reading them."""

import re
import warnings
from dataclasses import dataclass, replace

from bs4 import BeautifulSoup, UnusualUsageWarning

from scrapers.errors import ScrapeError
from scrapers.harvest import Harvest
from scrapers.pages import marks
from scrapers.pages.columns import find_header
from scrapers.pages.grid import Grid, grids
from scrapers.pages.marks import Marked
from scrapers.pages.table import Implied, Table

_COVERS = re.compile(r"\bcover(s|ed)?\b", re.IGNORECASE)
_MOST_DESCRIBED = 12


@dataclass
class _Verdict:
    grid: Grid
    table: Table
    marked: list[Marked]
    skipped_for: str = ""

    def __str__(self) -> str:
        section = f" ({self.grid.headings[-1]})" if self.grid.headings else ""
        header = self.table.header
        if self.skipped_for:
            labels = " | ".join(header.labels) or "no header"
            return (
                f"Table {self.grid.number}{section} [{labels[:100]}]: not read, {self.skipped_for}"
            )
        labels_by_column = dict(enumerate(header.labels))
        roles = (
            f"{role}={labels_by_column.get(at, at + 1)}" for role, at in header.columns.items()
        )
        return f"Table {self.grid.number}{section}: {', '.join(roles)}"


def parse(html: str) -> BeautifulSoup:
    with warnings.catch_warnings(action="ignore", category=UnusualUsageWarning):
        return BeautifulSoup(
            html.encode(errors="replace"), "lxml", from_encoding="utf-8", huge_tree=True
        )


def no_table(url: str) -> ScrapeError:
    return ScrapeError(
        f"{url} has no table. Lists in bullets or prose are not read; if a script draws the "
        "table, save the page from a browser and give the file to `covers scrape page`."
    )


def read_tables(
    page: BeautifulSoup, title: str, url: str, implied: Implied, harvest: Harvest
) -> None:
    found = grids(page)
    if not found:
        raise no_table(url)
    if beyond := [number for number in implied.tables if number > len(found)]:
        raise ScrapeError(f"{url} has no table {beyond[0]}. Give --table 1 to {len(found)}.")
    chosen = [grid for grid in found if not implied.tables or grid.number in implied.tables]
    verdicts = _judge(chosen, implied, all_covers=bool(implied.tables or _COVERS.search(title)))
    if all(verdict.skipped_for for verdict in verdicts):
        verdicts.sort(key=lambda verdict: "song" not in verdict.table.header.columns)
        raise ScrapeError(
            "\n  ".join([f"No table of covers in {url}.", *map(str, verdicts[:_MOST_DESCRIBED])])
            + "\nName what the page implies with --artist, --original-artist or --song, "
            "or a column with --column ROLE=HEADER."
        )
    for verdict in verdicts:
        if verdict.skipped_for:
            harvest.left_out["in a table that was not read"] += len(verdict.table.header.body)
        else:
            rows = verdict.table.covers(url, verdict.marked, harvest.left_out)
            harvest.groups[str(verdict.grid.number)] = list(rows)
        harvest.notify(str(verdict))


def _judge(chosen: list[Grid], implied: Implied, *, all_covers: bool) -> list[_Verdict]:
    verdicts = []
    song_marks: list[Marked] = []
    for grid in chosen:
        of_covers = all_covers or _under_cover_heading(grid)
        table = _table(grid, implied, of_covers)
        marked = table.marked()
        if marked and not song_marks and marks.is_one_song(marked):
            song_marks = marked
        elif not marked and song_marks and table.share_titled(song_marks[0].song) > 0.5:
            marked = song_marks  # A further table of the same song, such as its instrumentals.
        verdicts.append(_Verdict(grid, table, marked, _lack(table, implied, of_covers, marked)))
    usable = [verdict for verdict in verdicts if not verdict.skipped_for]
    # Flags alone would turn a discography into covers, so where headings tell, they decide.
    if not all_covers and any(_under_cover_heading(verdict.grid) for verdict in usable):
        for verdict in usable:
            explicit = "original_artist" in verdict.table.header.columns or verdict.marked
            if not explicit and not _under_cover_heading(verdict.grid):
                verdict.skipped_for = "under no heading about covers (--table reads it)"
    return verdicts


def _under_cover_heading(grid: Grid) -> bool:
    return any(map(_COVERS.search, grid.headings))


def _table(grid: Grid, implied: Implied, of_covers: bool) -> Table:
    header = find_header(grid, implied.columns)
    at = header.columns.get("artist")
    origin_known = implied.original_artist or "original_artist" in header.columns
    if implied.artist and of_covers and not origin_known and "artist" not in implied.columns:
        # In a list of one performer's covers, a plain "Artist" is the one who was covered.
        names = {row[at].text.casefold() for row in header.body if at is not None and at < len(row)}
        plain = at is not None and re.fullmatch(r"(?i)(artist|band)(s|\(s\))?", header.labels[at])
        if plain and not any(implied.artist.casefold() in name for name in names):
            roles = {
                "original_artist" if k == "artist" else k: v for k, v in header.columns.items()
            }
            header = replace(header, columns=roles)
    return Table(header, implied)


def _lack(table: Table, implied: Implied, of_covers: bool, marked: list[Marked]) -> str:
    columns = table.header.columns
    if absent := [name for role, name in implied.columns.items() if role not in columns]:
        return f'no column "{absent[0]}"'
    if "song" not in columns and not (
        implied.song and columns.keys() & {"artist", "original_artist"}
    ):
        return "no song"
    noted = table.share_with_cover_notes()
    has_original = (
        "original_artist" in columns
        or implied.original_artist
        or marked
        or noted > (0 if of_covers else 0.4)
    )
    lacking = [] if "artist" in columns or implied.artist else ["no performer"]
    return ", ".join(lacking if has_original else [*lacking, "no original artist"])
