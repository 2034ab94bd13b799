"""A table once its header is found: whole columns, coded and tidied when they are first needed."""

from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import zip_longest

from covers.errors import CoversError
from covers.reading import values
from covers.reading.coded import Coded, encode
from covers.reading.headers import role_of, squash
from covers.reading.options import ReadOptions
from covers.tables import limits
from covers.tables.dates import is_only_a_date
from covers.tables.errors import NoTableError
from covers.tables.table import Body, Row, Table, excerpt

_HEADER_SEARCH_ROWS = 30


@dataclass(eq=False)
class Column:
    index: int
    header: str
    """Empty where the table has none."""
    label: str
    """What its role is told from: the header, or what its place in a nested file says."""
    samples: list[str]
    """The filled cells among the first rows."""
    _body: Body
    _cells: Coded | None = field(default=None, init=False)

    @property
    def cells(self) -> Coded:
        if self._cells is None:
            self._cells = self.read(as_typed=False)
        return self._cells

    def read(self, as_typed: bool) -> Coded:
        cells = encode(self._body.coded(self.index))
        return cells.mapped(values.UNTIDY, values.as_typed if as_typed else values.tidy)


@dataclass(frozen=True)
class Grid:
    table: Table
    columns: list[Column]
    body: Body
    notes: list[str]

    def named(self, name: str) -> Column | None:
        """The column with this header, in the same spelling if possible."""
        exact = (column for column in self.columns if column.header == name)
        alike = (c for c in self.columns if squash(name) and squash(c.header) == squash(name))
        return next(exact, None) or next(alike, None)

    def load(self, columns: Iterable[Column]) -> None:
        """Code several columns at once: Arrow hashes text without holding Python's lock."""
        stored = [column for column in set(columns) if self.body.stored(column.index) is not None]
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(lambda column: column.cells, stored))


def open_grid(table: Table, options: ReadOptions) -> Grid:
    header, start, notes = table.header, 0, list[str]()
    if header is None:
        header, start, notes = _find_header(table, options)
    if len(header) > limits.COLUMNS:
        raise CoversError(
            f"{table.name} has over {limits.COLUMNS:,} columns. Keep the ones that matter."
        )
    body = table.body(start, len(header))
    stacks = list(zip_longest(map(str.strip, header), *table.head[start:], fillvalue=""))
    columns = [
        Column(at, top, table.hints.get(at, top), [*filter(None, map(values.trim, cells))], body)
        for at, (top, *cells) in enumerate(stacks[: len(header)])
    ]
    return Grid(table, columns, body, [*notes, *body.notes])


def header_score(row: Row, options: ReadOptions) -> int:
    """How many different things the row names, if it is a header."""
    named = {squash(name) for _, name in options.columns if not name.isdecimal()}
    named.add("credit")  # It gets a role only as a last resort, but it is a header.
    meanings = {cell if squash(cell[:200]) in named else role_of(cell) for cell in set(row)}
    return len(meanings - {None})


def _find_header(table: Table, options: ReadOptions) -> tuple[Row, int, list[str]]:
    """The header, the row of the head where the data starts, and what to tell the user."""
    name, head = table.name, table.head
    if not head:
        raise NoTableError(f"{name} is empty. Give a file with a header and a row a cover.")
    filled = [sum(bool(cell.strip()) for cell in row) for row in head]
    usual = Counter(filled).most_common(1)[0][0]
    start = next(i for i, count in enumerate(filled) if count > 1 or usual == 1)
    scores = [header_score(row, options) for row in head[:_HEADER_SEARCH_ROWS]]
    if max(scores) > 1:
        # A later row must do clearly better, as data such as `Song B,Artist A` can look like one.
        best = scores.index(max(scores))
        start = next(
            i
            for i, score in enumerate(scores)
            if score > max(1, scores[best] / 2) and filled[i] >= filled[best]
        )
    notes = [f"{name}: the text above the table was passed over."] if start else []
    known = header_score(head[start], options)
    if known or _looks_like_a_header(head[start], head[start + 1 : start + 21]):
        if known < min(2, filled[start]):
            notes.append(
                f"{name}: the row that starts {excerpt(head[start][0])!r} was taken as the header."
            )
        return head[start], start + 1, notes
    notes.append(
        f"{name}: no header was found, so the first row is data. "
        "If it is a header, give its names to --column."
    )
    return [""] * Counter(map(len, head[start:])).most_common(1)[0][0], start, notes


def _looks_like_a_header(row: Row, body: Sequence[Row]) -> bool:
    """In any language: a word on top of dates, or lower-case words on top of capitalised names."""
    columns = list(zip_longest(row[: limits.COLUMNS], *body, fillvalue="")) if body else []
    heads_dates = any(
        top.strip().isalpha() and all(is_only_a_date(cell.strip()) for cell in cells)
        for top, *cells in columns
    )
    capitalised = sum(not any(cell.islower() for cell in cells) for _, *cells in columns)
    is_plain = all(cell.islower() and cell.strip().isidentifier() for cell in row)
    return heads_dates or (is_plain and capitalised > 1)
