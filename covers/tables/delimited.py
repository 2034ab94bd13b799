"""CSV and its relatives, read a block at a time.

Well-formed lines go to Arrow's parser in bulk. The few others are read one by one, so that each
keeps its line number and a stray quote never swallows its neighbours.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from covers.arrays import arrow_buffer, matches, take
from covers.errors import CoversError
from covers.tables import limits
from covers.tables.files import File
from covers.tables.table import (
    HEAD_ROWS,
    Body,
    Column,
    Fault,
    GrowingColumn,
    Row,
    Table,
    excerpt,
    text_array,
)

_SEPARATORS = ",;\t|"
_SNIFFED_LINES = 40
_SAMPLE_BYTES = 1 << 16
_HEAD_BYTES = 1 << 20
_STARTS_A_CELL = np.array([bytes([octet]).isalnum() for octet in range(256)])
_AT_AN_END = re.compile(r'^\s*"|(?<!\d)"\s*$')  # After a digit it means inches.


class Dialect(NamedTuple):
    separator: str
    known_headers: int
    regularity: float
    """The share of lines that have the usual number of cells."""
    width: int


class Line(NamedTuple):
    """One row, which a quoted cell may spread over several lines."""

    number: int
    last: int
    cells: list[str]
    repair: str | None


def sniff(start: str, known_headers: Callable[[Row], int] = lambda row: 0) -> Dialect:
    """The likeliest separator. `known_headers` counts the headers it recognises in a row."""
    lines = list(islice(filter(str.strip, start.split("\n")), _SNIFFED_LINES))

    def evidence(separator: str) -> Dialect:
        rows = [cut(line, separator)[0] for line in lines] or [[]]
        width, count = max(Counter(map(len, rows)).items(), key=lambda item: item[::-1])
        known = max((known_headers(row) for row in rows if len(row) > 1), default=0)
        return Dialect(separator, known * (known > 1), count / len(rows) * (width > 1), width)

    stated = re.match(r"sep=([,;\t|:^~])\n", start)  # Excel's hint.
    return max(map(evidence, stated[1] if stated else _SEPARATORS), key=lambda found: found[1:])


def read_rows(
    name: str, blocks: Iterable[bytes], separator: str, width: int | None = None, first: int = 1
) -> Iterator[Line]:
    """The rows that are not empty, one by one, fitted to `width` cells if that is given.

    `blocks` are whole lines of UTF-8, of which the first is line number `first`.
    """
    for block in _overlapping(name, blocks, separator, first):
        if b'"' not in block.data and width is None:
            yield from block.plain_rows()
        while block.done < block.safe:
            if line := block.row(block.done, width):
                yield line


def read_delimited(file: File, separator: str) -> Table:
    rows = list(islice(read_rows(file.name, file.blocks(_HEAD_BYTES), separator), HEAD_ROWS))

    def body(start: int, width: int) -> Body:
        after = rows[start - 1].last if start else 0

        def parts(repaired: list[Fault]) -> Iterator[tuple[pa.Table, NDArray[np.int64]]]:
            for block in _overlapping(file.name, _read_ahead(file.blocks()), separator):
                yield block.parse(after, width, repaired)

        repaired: list[Fault] = []
        growing, lines = [GrowingColumn() for _ in range(width)], []
        for part, numbers in parts(repaired):
            lines.append(numbers.astype(np.int32))
            for column, cells in zip(growing, part.columns, strict=True):
                column.extend(cells)
        kept = [column.finish() for column in growing]

        def stored(index: int) -> Column:
            if kept[index] is None:
                chunks = [chunk for part, _ in parts([]) for chunk in part[index].chunks]
                kept[index] = pa.chunked_array(chunks, pa.string())
            return kept[index]

        return Body(np.concatenate(lines), stored, repaired=repaired, notes=list(file.notes))

    return Table(file.name, None, [row.cells for row in rows], body)


def _read_ahead(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Each block is read and decoded while the one before is parsed."""
    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(next, blocks, b"")
        while block := coming.result():
            coming = thread.submit(next, blocks, b"")
            yield block


def _overlapping(
    name: str, blocks: Iterable[bytes], separator: str, first: int = 1
) -> Iterator["_Block"]:
    """Each block begins with the lines that the caller left undone in the one before."""
    rest = b""
    ahead = iter(blocks)
    data = next(ahead, b"")
    for following in chain(ahead, [None]):
        block = _Block(name, rest + data, separator, first, is_last=following is None)
        yield block
        rest, data = block.data[block.offsets[block.done] :], following or b""
        first += block.done


class _Block:
    def __init__(self, name: str, data: bytes, separator: str, first: int, is_last: bool) -> None:
        self.data = data if data.endswith(b"\n") else data + b"\n"
        self.separator = separator
        self.first = first
        self.octets = np.frombuffer(self.data, np.uint8)
        ends = np.flatnonzero(self.octets == ord("\n")) + 1
        self.offsets = np.concatenate([[0], ends])
        self.count = len(ends)
        # A row that starts after this line may run on into the next block.
        self.safe = self.count if is_last else max(0, self.count - limits.LINES_IN_A_CELL)
        self.done = 0
        too_long = np.flatnonzero(np.diff(self.offsets) > limits.LINE_CHARACTERS)
        if too_long.size:
            raise CoversError(
                f"{name}, line {first + too_long[0]}: too long; the limit for a line is "
                f"{limits.LINE_CHARACTERS:,} bytes. Shorten or remove it."
            )

    def row(self, start: int, width: int | None) -> Line | None:
        """The row that begins at `start`, unless it is empty."""
        record, self.done = self._record(start, width)
        if width is None:
            cells, has_stray = cut(record, self.separator)
            repair = "stray quote" if has_stray else None
        else:
            cells, repair = fit(record, self.separator, width)
        if not any(cell.strip() for cell in cells):
            return None
        return Line(self.first + start, self.first + self.done - 1, cells, repair)

    def plain_rows(self) -> Iterator[Line]:
        """The rows of a block without quotes, where a line is a row."""
        lines, self.done = self.data.decode().split("\n")[: self.safe], self.safe
        for number, line in enumerate(lines, self.first):
            if line.replace(self.separator, "").strip():
                yield Line(number, number, line.split(self.separator, limits.COLUMNS), None)

    def parse(
        self, after: int, width: int, repaired: list[Fault]
    ) -> tuple[pa.Table, NDArray[np.int64]]:
        """The rows that start below line `after`, and the number of each."""
        self.done = min(max(0, after + 1 - self.first), self.count)
        lines = pa.LargeStringArray.from_buffers(
            self.count, arrow_buffer(self.offsets), arrow_buffer(self.data)
        )
        regular = self._regular(lines, width)[: self.safe]
        regular[: self.done] = False
        odd = []
        for index in np.flatnonzero(~regular).tolist():
            if index >= self.done:
                row = self.row(index, width)
                regular[index : self.done] = False
                odd += [row] if row else []
                if row and row.repair:
                    text = excerpt(self._text(index, self.done))
                    repaired.append(Fault(row.number, row.repair, text))
        self.done = max(self.done, self.safe)
        table = self._bulk(lines[: self.safe], regular, width)
        numbers = np.flatnonzero(regular) + self.first
        if not odd:
            return table, numbers
        columns = map(text_array, zip(*(row.cells for row in odd), strict=True))
        table = pa.concat_tables([table, pa.Table.from_arrays(list(columns), schema=table.schema)])
        numbers = np.concatenate([numbers, [row.number for row in odd]])
        order = np.argsort(numbers, kind="stable")
        return take(table, order), numbers[order]

    def _text(self, start: int, end: int) -> str:
        return self.data[self.offsets[start] : self.offsets[end] - 1].decode()

    def _record(self, start: int, width: int | None) -> tuple[str, int]:
        """One line, unless a quoted cell plainly runs on."""
        line = self._text(start, start + 1)
        if line.count('"') % 2 == 0 or not cut(line, self.separator)[1]:
            return line, start + 1
        last = min(start + limits.LINES_IN_A_CELL, self.count)
        position = int(self.offsets[start + 1])
        quotes = 1
        for end in range(start + 2, last + 1):
            quotes += self.data.count(b'"', position, position := int(self.offsets[end]))
            if quotes % 2 == 0:
                record = self._text(start, end)
                cells, has_stray = cut(record, self.separator)
                widths = [len(cut(part, self.separator)[0]) for part in record.split("\n") if part]
                each_is_a_row = min(widths) >= max(2, width or len(cells))
                if not has_stray and not each_is_a_row:
                    return record, end
                break
        return line, start + 1

    def _regular(self, lines: pa.Array, width: int) -> NDArray[np.bool_]:
        """Which lines hold exactly `width` well-formed cells, not all of them empty."""
        is_plain = np.zeros(self.count, dtype=bool)
        if self.data.count(b'"', 0, _SAMPLE_BYTES) < self.data.count(b"\n", 0, _SAMPLE_BYTES):
            # Counting settles the lines that have no quote and start with a letter or a digit.
            is_plain = (self._count(self.separator) == width - 1) & (self._count('"') == 0)
            is_plain &= _STARTS_A_CELL[self.octets[self.offsets[:-1]]]
        if width > 500:  # More repeats than the regular expression engine takes.
            return is_plain
        between = re.escape(self.separator) if self.separator != "\t" else r"\t"
        cell = rf'(?:"(?:[^"]|"")*"|[^"{between}]*)'
        whole = rf"^{cell}(?:{between}{cell}){{{width - 1}}}\n$"
        empty = rf'^[\s\x{{a0}}"{between}]*$'
        others = take(lines, ~is_plain) if is_plain.any() else lines
        is_plain[~is_plain] = matches(others, whole) & ~matches(others, empty)
        return is_plain

    def _count(self, mark: str) -> NDArray[np.int64]:
        """How often it stands in each line."""
        return np.diff(np.searchsorted(np.flatnonzero(self.octets == ord(mark)), self.offsets))

    def _bulk(self, lines: pa.Array, chosen: NDArray[np.bool_], width: int) -> pa.Table:
        schema = pa.schema((str(index), pa.string()) for index in range(width))
        if not chosen.any():
            return pa.Table.from_arrays([text_array([])] * width, schema=schema)
        size = np.diff(self.offsets)[: len(chosen)][chosen].sum()
        data = take(lines, chosen).buffers()[2][: int(size)]
        return csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=schema.names, block_size=2 * limits.LINE_CHARACTERS),
            csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=schema, check_utf8=False),
        )


@cache
def _cell_pattern(separator: str, forgiving: bool) -> re.Pattern[str]:
    between = re.escape(separator)
    end = rf" *+(?={between}|\Z)"
    quoted = rf' *+"((?:[^"]++|"")*+)"{end}'
    stray = rf' *+"(.{{0,{limits.FIELD_CHARACTERS}}}?)"{end}' if forgiving else "(?!)()"
    return re.compile(rf"{quoted}|{stray}|([^{between}]*+)")


def cut(line: str, separator: str, forgiving: bool = True) -> tuple[list[str], bool]:
    """The cells, and whether a quote was out of place."""
    if '"' not in line:
        return line.split(separator, limits.COLUMNS), False
    pattern = _cell_pattern(separator, forgiving)
    cells: list[str] = []
    position, has_stray = 0, False
    while position <= len(line) and len(cells) <= limits.COLUMNS:
        found = pattern.match(line, position)
        assert found is not None  # The last alternative matches the empty string.
        quoted, stray, bare = found.groups()
        if quoted is not None:
            cells.append(quoted.replace('""', '"'))
        elif stray is not None:
            has_stray = True
            inner = stray.replace('\\"', '"').replace('""', '"')
            cells.append(inner.strip('"') if inner.count('"') == 1 else inner)
        else:
            unclosed = bare.count('"') == 1 and bool(_AT_AN_END.search(bare))
            has_stray |= unclosed
            cells.append(bare.replace('"', "") if unclosed else bare)
        position = found.end() + 1
    return cells, has_stray


def fit(line: str, separator: str, width: int) -> tuple[list[str], str | None]:
    """Exactly `width` cells, and what had to be repaired to get them."""
    cells, has_stray = cut(line, separator)
    if has_stray and len(cells) < width:
        cells = max(cells, cut(line, separator, forgiving=False)[0], key=len)
    repair = "stray quote" if has_stray else None
    if len(cells) > width:
        rejoined = _rejoin(cells, separator)
        if len(rejoined) == width:
            return rejoined, "unquoted separator"
        if any(cell.strip() for cell in cells[width:]):
            repair = "extra cells"
    return cells[:width] + [""] * (width - len(cells)), repair


def _rejoin(cells: list[str], separator: str) -> list[str]:
    """In `Earth, Wind & Fire` or `10,000 Maniacs` the comma is part of the text."""
    joined = cells[:1]
    for cell in cells[1:]:
        in_number = separator == "," and joined[-1].isdigit() and re.match(r"\d{3} \w", cell)
        if (cell.startswith(" ") and cell.strip()) or in_number:
            joined[-1] += separator + cell
        else:
            joined.append(cell)
    return joined
