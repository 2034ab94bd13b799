"""What every format is read into: first rows to look at, and whole columns on demand."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from covers.arrays import from_numpy, from_texts
from covers.errors import CoversError
from covers.tables import limits
from covers.text import storable

HEAD_ROWS = 200
_CODED_ROWS = 1_200_000

Row: TypeAlias = Sequence[str]
Cell: TypeAlias = str | list[str]
Column: TypeAlias = pa.Array | pa.ChunkedArray
"""Text, or lists of text where the format has lists. No nulls: an empty cell is "" or []."""


class Fault(NamedTuple):
    """A row that was repaired or skipped."""

    line: int
    reason: str
    """A key of the build's account."""
    text: str = ""


@dataclass(frozen=True)
class Body:
    """The rows under a table's header."""

    lines: NDArray[np.int32]
    """The line that each row starts on."""
    stored: Callable[[int], Column]
    """A column as the format keeps it, perhaps dictionary-encoded."""
    skipped: Sequence[Fault] = ()
    """Rows that are not among `lines`."""
    repaired: Sequence[Fault] = ()
    notes: Sequence[str] = ()
    files: Sequence[str] | None = None
    """Each row's own file, where the table is gathered from many."""

    def coded(self, index: int) -> Column:
        return coded(self.stored(index))


@dataclass(frozen=True)
class Table:
    name: str
    """How messages name it."""
    header: Row | None
    """The names of the columns if the format states them. If not, they may be a row of `head`."""
    head: Sequence[Row]
    """The first rows that are not empty. A list shows as its items joined by semicolons."""
    body: Callable[[int, int], Body]
    """Given the row of `head` where the data starts and the number of columns, reads the rest."""
    title: str = ""
    """Its own name in a file of several: a sheet's, or a database table's."""
    known: bool = field(default=False, kw_only=True)
    """Whether the reader wrote the header itself, from a layout whose meaning is fixed."""
    hints: Mapping[int, str] = field(default_factory=dict, kw_only=True)
    """What a column's place in a nested file says it is, as a plain header; "" for nothing."""
    references: Mapping[int, str] = field(default_factory=dict, kw_only=True)
    """The title of the table that a column is declared to refer to."""


class GrowingColumn:
    """Text that arrives in parts. Once there is much, each distinct value is held only once.

    A long column in which hardly a value recurs, such as an address for each row, is not held at
    all. It is seldom needed, and would take more memory than all the others.
    """

    def __init__(self) -> None:
        self._values = text_array([])
        self._codes: list[pa.Array] = []
        self._waiting: list[pa.Array] = []
        self._waiting_rows = 0
        self._is_held = True

    def extend(self, cells: pa.ChunkedArray) -> None:
        if not self._is_held:
            return
        self._waiting += cells.chunks
        self._waiting_rows += len(cells)
        if self._waiting_rows > max(_CODED_ROWS, len(self._values)):
            self._code()
            if len(self._values) > 0.99 * sum(map(len, self._codes)):
                self._is_held, self._values, self._codes = False, text_array([]), []

    def finish(self) -> Column | None:
        if not self._is_held:
            return None
        if not self._codes:
            return pa.chunked_array(self._waiting, pa.string())
        self._code()
        return pa.DictionaryArray.from_arrays(
            pa.concat_arrays(self._codes), self._values, safe=False
        )

    def _code(self) -> None:
        # The values so far go first, so that they keep their codes.
        coded = pc.dictionary_encode(pa.chunked_array([self._values, *self._waiting]))
        if coded.num_chunks:
            codes = pa.concat_arrays([chunk.indices for chunk in coded.chunks])
            self._codes.append(pa.concat_arrays([codes[len(self._values) :]]))
            self._values = coded.chunks[-1].dictionary
        self._waiting, self._waiting_rows = [], 0


def grid_table(
    name: str,
    rows: Iterable[tuple[int, Sequence[object]]],
    header: Row | None = None,
    *,
    title: str = "",
    known: bool = False,
    skipped: Sequence[Fault] = (),
    notes: Sequence[str] = (),
    files: Sequence[str] | None = None,
) -> Table:
    """A table of (line, cells) rows that are already in memory. Cells may be of any type."""
    grid = [(line, [c if type(c) is str else as_cell(c) for c in row]) for line, row in rows]
    if header is None:
        grid = [(line, row) for line, row in grid if any(shown(cell).strip() for cell in row)]

    def body(start: int, _: int) -> Body:
        kept = grid[start:]

        @cache
        def column(index: int) -> Column:
            return as_column([row[index] if index < len(row) else "" for _, row in kept])

        lines = np.array([line for line, _ in kept], dtype=np.int32)
        return Body(lines, column, skipped, notes=notes, files=files)

    head = [[*map(shown, row)] for _, row in grid[:HEAD_ROWS]]
    return Table(name, header, head, body, title, known=known)


def column_table(
    name: str,
    header: Row,
    columns: Sequence[Sequence[Cell]],
    lines: Sequence[int],
    *,
    title: str = "",
    hints: Mapping[int, str] | None = None,
    skipped: Sequence[Fault] = (),
    notes: Sequence[str] = (),
) -> Table:
    """A table of whole columns that are already in memory."""
    head = list(zip(*([*map(shown, cells[:HEAD_ROWS])] for cells in columns), strict=True))
    stored = [*map(as_column, columns)]
    body = Body(np.array(lines, dtype=np.int32), stored.__getitem__, skipped, notes=notes)
    return Table(name, header, head, lambda start, width: body, title, hints=hints or {})


def check_count(name: str, tables: int) -> None:
    if tables > limits.TABLES:
        raise CoversError(f"{name} has over {limits.TABLES:,} tables. Keep the ones that matter.")


def coded(cells: Column) -> Column:
    """Text as its distinct values and a code for each row. Lists stay as they are."""
    if pa.types.is_list(cells.type):
        return cells
    cells = pc.dictionary_encode(cells)
    return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells


def as_cell(value: object) -> Cell:
    """A typed value as the text that a CSV would hold. An object stands for its name."""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | set):
        return [text for item in value if (text := shown(as_cell(item)))]
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, dict):
        return as_cell(value.get("name", value.get("title")))
    return str(value)


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else "; ".join(cell)


def as_column(cells: Sequence[Cell]) -> pa.Array:
    """Text, or lists of text if any cell is a list."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    if len(texts) == len(cells):
        return text_array(texts)
    lists = [([cell] if cell else []) if isinstance(cell, str) else cell for cell in cells]
    offsets = np.cumsum([0, *map(len, lists)], dtype=np.int32)
    return pa.ListArray.from_arrays(
        from_numpy(offsets), text_array(text for cell in lists for text in cell)
    )


def text_array(values: Iterable[str]) -> pa.Array:
    cells = list(values)
    try:
        return from_texts(cells)
    except UnicodeEncodeError:
        return from_texts(map(storable, cells))


def excerpt(text: str, length: int = 60) -> str:
    return text if len(text) <= length else f"{text[: length - 3]}..."
