"""CSV and its relatives.

Well-formed lines go to Arrow's parser in bulk. The few others are read one by one, so that each
keeps its line number and a stray quote never swallows its neighbours.
"""

import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from covers.errors import CoversError
from covers.load import limits
from covers.load.fields import cut, fit
from covers.load.options import ReadOptions
from covers.load.records import Cells, Problem, Records, excerpt, storable, text_array
from covers.load.tables import HEAD_ROWS, Layout, find_layout, header_score

_SEPARATORS = ",;\t|"
_SNIFFED_LINES = 40
_BLOCK = 250_000


def sniff(text: str, options: ReadOptions) -> tuple[str, int, float, int]:
    """The likeliest separator, with its best header score, its regularity and its cell count."""
    lines = list(islice(filter(str.strip, text[:200_000].split("\n")), _SNIFFED_LINES))

    def evidence(separator: str) -> tuple[int, float, int]:
        rows = [cut(line, separator)[0] for line in lines] or [[]]
        width, count = max(Counter(map(len, rows)).items(), key=lambda item: item[::-1])
        known = max((header_score(row, options) for row in rows if len(row) > 1), default=0)
        return known if known > 1 else 0, count / len(rows) if width > 1 else 0, width

    scored = {separator: evidence(separator) for separator in _SEPARATORS}
    best = max(scored, key=scored.__getitem__)
    return best, *scored[best]


def read_delimited(name: str, text: str, options: ReadOptions) -> Records:
    separator = sniff(text, options)[0]
    lines = _Lines(name, text, separator)
    head = list(islice(lines.rows(), HEAD_ROWS))
    layout = find_layout(name, [cells for _, _, cells in head], options)
    start = head[layout.first_row - 1][1] if layout.first_row else 0
    width = len(layout.headers)

    regular = lines.regular(width)
    regular[:start] = False
    odd_rows: dict[int, list[str]] = {}
    repaired = []
    end = start
    for index in np.flatnonzero(~regular).tolist():
        if index < end:
            continue
        record, end = lines.record(index, width)
        regular[index:end] = False
        cells, repair = fit(record, separator, width)
        if any(cell.strip() for cell in cells):
            odd_rows[index] = cells
            repaired += [Problem(name, index + 1, repair, excerpt(record))] if repair else []

    bulk = lines.parse(regular, layout)
    indexes = np.concatenate([np.flatnonzero(regular), np.array(list(odd_rows), dtype=np.int64)])
    order = np.argsort(indexes, kind="stable")

    def column(index: int) -> Cells:
        odd = text_array(cells[index] for cells in odd_rows.values())
        whole = pa.chunked_array([*bulk[index], odd])
        return whole.take(order) if odd_rows else whole

    records = layout.records(column, indexes[order] + 1)
    records.repaired += repaired
    return records


class _Lines:
    def __init__(self, name: str, text: str, separator: str) -> None:
        try:
            data = text.encode()
        except UnicodeEncodeError:
            data = storable(text).encode()
        self.data = data if data.endswith(b"\n") else data + b"\n"
        self.separator = separator
        ends = np.flatnonzero(np.frombuffer(self.data, np.uint8) == ord("\n")) + 1
        self.offsets = np.concatenate([[0], ends])
        self.count = len(ends)
        self.array = pa.LargeStringArray.from_buffers(
            self.count, pa.py_buffer(self.offsets), pa.py_buffer(self.data)
        )
        too_long = np.flatnonzero(np.diff(self.offsets) > limits.LINE_CHARACTERS)
        if too_long.size:
            raise CoversError(
                f"{name}, line {too_long[0] + 1}: too long; the limit for a line is "
                f"{limits.LINE_CHARACTERS:,} bytes. Shorten or remove it."
            )

    def text(self, start: int, end: int) -> str:
        return self.data[self.offsets[start] : self.offsets[end] - 1].decode()

    def rows(self) -> Iterator[tuple[int, int, list[str]]]:
        """(first line, line after the last, cells) of each row that is not empty."""
        start = 0
        while start < self.count:
            record, end = self.record(start, None)
            cells = cut(record, self.separator)[0]
            if any(cell.strip() for cell in cells):
                yield start, end, cells
            start = end

    def record(self, start: int, width: int | None) -> tuple[str, int]:
        """The row that begins at `start`: one line, unless a quoted cell plainly runs on."""
        line = self.text(start, start + 1)
        if line.count('"') % 2 == 0 or not cut(line, self.separator)[1]:
            return line, start + 1
        last = min(start + limits.LINES_IN_A_CELL, self.count)
        position = int(self.offsets[start + 1])
        quotes = 1
        for end in range(start + 2, last + 1):
            quotes += self.data.count(b'"', position, position := int(self.offsets[end]))
            if quotes % 2 == 0:
                record = self.text(start, end)
                cells, has_stray = cut(record, self.separator)
                widths = [len(cut(part, self.separator)[0]) for part in record.split("\n") if part]
                each_is_a_row = min(widths) >= max(2, width or len(cells))
                if not has_stray and not each_is_a_row:
                    return record, end
                break
        return line, start + 1

    def regular(self, width: int) -> NDArray[np.bool_]:
        """Which lines hold exactly `width` well-formed cells, not all of them empty."""
        between = re.escape(self.separator) if self.separator != "\t" else r"\t"
        cell = rf'(?:"(?:[^"]|"")*"|[^"{between}]*)'
        if width > 500:  # More repeats than the regular expression engine takes.
            return np.zeros(self.count, dtype=bool)
        whole = rf"^{cell}(?:{between}{cell}){{{width - 1}}}\n$"
        empty = rf'^[\s\x{{a0}}"{between}]*$'

        def matching(lines: pa.Array) -> NDArray[np.bool_]:
            matches = (pc.match_substring_regex(lines, pattern) for pattern in (whole, empty))
            return np.asarray(pc.and_not(*matches))

        blocks = [self.array.slice(start, _BLOCK) for start in range(0, self.count, _BLOCK)]
        with ThreadPoolExecutor() as threads:
            return np.concatenate(list(threads.map(matching, blocks)))

    def parse(self, chosen: NDArray[np.bool_], layout: Layout) -> dict[int, list[pa.Array]]:
        """The needed columns of the chosen lines, in chunks."""
        indexes = np.flatnonzero(chosen)
        if not indexes.size:
            return {index: [] for index in layout.needed}
        if indexes[-1] - indexes[0] + 1 == indexes.size:
            data = memoryview(self.data)[self.offsets[indexes[0]] : self.offsets[indexes[-1] + 1]]
        else:
            kept = self.array.filter(chosen)
            data = kept.buffers()[2][: int(np.diff(self.offsets)[chosen].sum())]
        names = [str(index) for index in range(len(layout.headers))]
        needed = [names[index] for index in layout.needed]
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=names, block_size=4 * limits.LINE_CHARACTERS),
            csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
            csv.ConvertOptions(
                include_columns=needed,
                column_types=dict.fromkeys(needed, pa.large_string()),
                check_utf8=False,
            ),
        )
        return {index: table[names[index]].chunks for index in layout.needed}
