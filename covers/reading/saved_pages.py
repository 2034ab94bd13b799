"""A saved web page as an input of a build."""

import shlex

from covers.reading import pages
from covers.reading.headers import role_of
from covers.reading.records import Reason
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.html import MOST_BYTES, Page, PageTable, read_page
from covers.tables.table import Fault, Table, excerpt, grid_table
from covers.text import plural

_REASONS = {
    pages.NO_SONG: Reason.MISSING_SONG,
    pages.NO_PERFORMER: Reason.MISSING_ARTIST,
    pages.NO_ORIGINAL: Reason.MISSING_ORIGINAL,
    pages.REPEATED_HEADER: Reason.REPEATED_HEADER,
    pages.SPANNING: Reason.REPEATED_HEADER,
    pages.TOO_LONG: Reason.TOO_LONG,
    pages.UNPAIRED: Reason.UNREADABLE,
}
_NOT_ON_PAGES = {"song_id", "artist_id", "is_original", "is_cover", "target", "weight"}


def read_saved_page(file: File, is_named: bool = True) -> list[Table]:
    """The covers that the page names; failing those, its tables as they stand.

    Folders hold pages for many reasons, so one that was only found there must say all by itself.
    """
    page = read_page(file.name, file.read(MOST_BYTES + 1), file.encoding)
    if exported := [grid for grid in page.tables if _is_exported(grid)]:
        return _as_they_stand(file.name, page, exported)
    advice = (
        f"Read it with `covers scrape page {shlex.quote(file.name)}`, naming what it implies with "
        "--original-artist, --artist, --song or --column."
    )
    try:
        found = pages.find_covers(
            file.name, page, pages.Implied(needs_performer=not is_named), advice
        )
    except NoTableError:
        if not is_named or not (others := _ordinary_tables(page)):
            raise
        return _as_they_stand(file.name, page, others)
    return _covers_tables(file.name, page, found)


def _covers_tables(name: str, page: Page, found: pages.PageCovers) -> list[Table]:
    """Covers without a performer are a table of their own, to which --artist then applies."""
    notes = [f"{name}: {line}" for line in found.read]
    if found.unread:
        notes.append(f"{name}: no covers were found in {plural(len(found.unread), 'other table')}.")
    notes += page.notes
    skipped = [Fault(line, _REASONS[why], excerpt(text)) for line, why, text in found.left_out]
    tables: list[Table] = []
    for has_performer in (True, False):
        if rows := [row for row in found.covers if bool(row[1].artist) == has_performer]:
            header = [key for key in pages.Cover._fields if any(getattr(c, key) for _, c in rows)]
            cells = ((line, [getattr(cover, key) for key in header]) for line, cover in rows)
            title = f"{name}, covers without a performer" if tables else name
            tables.append(grid_table(title, cells, header, skipped=skipped, notes=notes))
            skipped, notes = [], []
    if not tables:
        raise NoTableError(f"{name} has a table of covers, but no whole row. Fill in its cells.")
    return tables


def _is_exported(grid: PageTable) -> bool:
    """Whether a program wrote it from a table of data, so that its cells need no tidying."""
    labels = [cell.text for row in grid.rows[:1] for cell in row if cell.lines]
    are_identifiers = all(label.isidentifier() and label.islower() for label in labels)
    roles = _roles(grid) - {None}
    names_artists = len(roles) > 1 and bool(roles & {"artist", "original_artist", "target"})
    return names_artists and (are_identifiers or bool(roles & _NOT_ON_PAGES))


def _ordinary_tables(page: Page) -> list[PageTable]:
    """Playlists, collaborations and the like. Covers of an unnamed original are not among them."""
    return [
        grid
        for grid in page.tables
        if len(page.tables) == 1 or _roles(grid) >= {"song", "artist"}
        if not (pages.is_about_covers(page, grid) and "artist" in _roles(grid))
    ]


def _roles(grid: PageTable) -> set[str | None]:
    return {role_of(cell.text) for row in grid.rows[:1] for cell in row}


def _as_they_stand(name: str, page: Page, grids: list[PageTable]) -> list[Table]:
    tables: list[Table] = []
    for grid in grids:
        rows = [row for row in grid.rows if any(cell.lines for cell in row)]
        header = None  # A title or a group of columns spans cells, and is not the header.
        if rows and all(cell.is_heading for cell in rows[0]) and len(set(rows[0])) == len(rows[0]):
            header = [cell.text for cell in rows.pop(0)]
        cells = ((max(cell.line for cell in row), [cell.text for cell in row]) for row in rows)
        title = name if len(grids) == 1 else f"{name}, table {grid.number}"
        tables.append(grid_table(title, cells, header, notes=() if tables else page.notes))
    return tables
