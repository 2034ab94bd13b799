"""The lines of delimited text: which are well formed, and where each row ends."""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from covers.errors import CoversError
from covers.reading.tables import Layout
from covers.tables import limits
from covers.tables.fields import cut

_BLOCK = 250_000


class Lines:
    def __init__(self, name: str, data: bytes, separator: str) -> None:
        self.data = data if data.endswith(b"\n") else data + b"\n"
        self.separator = separator
        octets = np.frombuffer(self.data, np.uint8)
        starts = range(0, len(octets), _BLOCK)
        ends = (np.flatnonzero(octets[s : s + _BLOCK] == ord("\n")) + (s + 1) for s in starts)
        self.offsets = np.concatenate([[0], *ends])
        self.count = len(self.offsets) - 1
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
                column_types=dict.fromkeys(needed, pa.string()),
                check_utf8=False,
            ),
        )
        return {index: table[names[index]].chunks for index in layout.needed}
