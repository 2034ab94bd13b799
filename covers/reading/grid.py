"""A table once its header is found: its columns, and what flags can call them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from covers.arrays import from_texts
from covers.errors import CoversError
from covers.reading import values
from covers.reading.columns import Column
from covers.reading.headers import is_about_something_else, meanings, role_of, squash
from covers.reading.options import ReadOptions
from covers.reading.values import Kind, kind_of
from covers.tables import limits
from covers.tables.table import Body, Row, Table, excerpt

_HEADER_SEARCH_ROWS = 30
_MANY_ROWS = 20_000


@dataclass(frozen=True)
class Grid:
    table: Table
    columns: list[Column]
    body: Body
    head: Sequence[Row]
    """The first rows under the header."""
    notes: list[str]

    @property
    def has_header(self) -> bool:
        return any(column.header for column in self.columns)

    def named(self, name: str) -> Column | None:
        """The column with this header, in any spelling. A dotted path may lack its start."""
        key, parts = squash(name), name.lower()
        tests: tuple[Callable[[str], object], ...] = (
            lambda header: header == name,
            lambda header: key and squash(header) == key,
            lambda header: header.lower().endswith(f".{parts}"),
            lambda header: f".{header.lower()}".endswith(f".{parts}.name"),
            lambda header: header and parts.endswith(f".{header.lower()}"),
        )
        for number, test in enumerate(tests):
            if found := [column for column in self.columns if test(column.header)]:
                return found[0 if number < 2 else -1]  # Of paths, the deepest.
        return None

    def find(self, name: str) -> Column | None:
        """By header, or else by position."""
        at_position = (column for column in self.columns if name == str(column.index + 1))
        return self.named(name) or next(at_position, None)

    def handle(self, column: Column) -> str:
        """What a flag can call the column."""
        is_usable = column.header.isprintable() and self.named(column.header) is column
        return column.header if column.header and is_usable else str(column.index + 1)

    def load(self, columns: Iterable[Column]) -> None:
        """Code several columns at once: Arrow hashes text without holding Python's lock."""
        if len(self.body.lines) > _MANY_ROWS:
            stored = set(columns)
            for column in stored:  # A format's lazy reading is not safe on several threads.
                self.body.stored(column.index)
            with ThreadPoolExecutor(2) as threads:
                list(threads.map(lambda column: column.cells, stored))


def open_grid(table: Table, options: ReadOptions) -> Grid:
    if not table.head and not table.header:
        return Grid(table, [], Body(np.zeros(0, np.int32), lambda _: from_texts([])), [], [])
    header, start, notes = table.header, 0, list[str]()
    if header is None:
        header, start, notes = find_header(table, options)
    if len(header) > limits.COLUMNS:
        raise CoversError(
            f"{table.name} has over {limits.COLUMNS:,} columns. Keep the ones that matter."
        )
    body = table.body(start, len(header))
    headers = [cell.strip() for cell in header]
    labels = [table.hints.get(index, top) for index, top in enumerate(headers)]
    described = enumerate(zip(headers, labels, meanings(labels), strict=True))
    columns = [Column(index, *description, body) for index, description in described]
    return Grid(table, columns, body, table.head[start:], [*notes, *body.notes])


def header_score(row: Row, options: ReadOptions) -> int:
    """How many different things the row names, if it is a header."""
    named = {squash(name) for _, name in options.columns if not name.isdecimal()}
    named.add("credit")  # It gets a role only as a last resort, but it is a header.
    found = {cell if squash(cell[:200]) in named else role_of(cell) for cell in set(row)}
    return len(found - {None})


def find_header(table: Table, options: ReadOptions) -> tuple[Row, int, list[str]]:
    """The header, the row of the head where the data starts, and what to tell the user."""
    name, head = table.name, table.head
    no_header = [""] * Counter(map(len, head)).most_common(1)[0][0]
    if options.no_header:
        return no_header, 0, []
    filled = [sum(bool(cell.strip()) for cell in row) for row in head]
    usual = Counter(filled).most_common(1)[0][0]
    start = next(i for i, count in enumerate(filled) if count > 1 or usual == 1)
    scores = [
        max(header_score(row, options), 2 * _is_numbered(row, head[at + 1 : at + 2]))
        for at, row in enumerate(head[:_HEADER_SEARCH_ROWS])
    ]
    if max(scores) > 1:
        # A later row must do clearly better, as data such as `Song B,Artist A` can look like one.
        best = scores.index(max(scores))
        start = next(
            i
            for i, score in enumerate(scores)
            if score > max(1, scores[best] / 2) and filled[i] >= filled[best]
        )
    notes = [f"{name}: the text above the table was passed over."] if start else []
    row, below = head[start], head[start + 1 : start + 21]
    if header_score(row, options) >= min(2, filled[start]) or _is_numbered(row, below):
        return row, start + 1, notes
    if _looks_like_a_header(row, below, options):
        first = excerpt(next(cell for cell in row if cell.strip()))
        taken = f"the row that starts {first!r} was taken as the header"
        return row, start + 1, [*notes, f"{name}: {taken}. If it is data, add --no-header."]
    notes.append(
        f"{name}: no header was found, so the first row is data. "
        "If it is a header, give its names to --column."
    )
    return no_header, start, notes


def _is_numbered(row: Row, below: Sequence[Row]) -> bool:
    """`artist1, artist2`, unless the data is of that sort too."""
    if not below or sum(bool(re.search(r"(?i)\d|[ _][ab]$", cell)) for cell in row) < 2:
        return False
    counts = [sum(meaning.is_numbered for meaning in meanings(r)) for r in (row, below[0])]
    return counts[0] > 1 and not counts[1]


def _looks_like_a_header(row: Row, below: Sequence[Row], options: ReadOptions) -> bool:
    """In any language: words on top of numbers or dates, or lower-case words on top of names."""
    columns = list(zip_longest(row[: limits.COLUMNS], *below, fillvalue="")) if below else []
    is_on_top = []
    for top, *cells in columns:
        kinds = {kind_of(values.trim(cell)) for cell in cells} - {Kind.EMPTY}
        if kinds and Kind.TEXT not in kinds and (kind := kind_of(values.trim(top))) != Kind.EMPTY:
            is_on_top.append(kind == Kind.TEXT)
    if is_on_top and len(below) > 1:
        return all(is_on_top) or (any(is_on_top) and header_score(row, options) > 0)
    capitalised = sum(not any(cell.islower() for cell in cells) for _, *cells in columns)
    is_plain = all(cell.islower() and cell.strip().isidentifier() for cell in row)
    return (
        any(is_on_top)
        or header_score(row, options) > 0
        or (is_plain and capitalised > 1)
        or (
            len(row) == 1 and " " not in row[0] and all(" " in cells[0] for cells in below or [row])
        )
        or sum(map(is_about_something_else, row)) > 1
    )
