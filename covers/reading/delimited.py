"""CSV and its relatives.

Well-formed lines go to Arrow's parser in bulk. The few others are read one by one, so that each
keeps its line number and a stray quote never swallows its neighbours.
"""

from collections import Counter
from itertools import islice

import numpy as np
import pyarrow as pa

from covers.reading.lines import Lines
from covers.reading.options import ReadOptions
from covers.reading.records import Cells, Problem, Records, excerpt, text_array
from covers.reading.tables import HEAD_ROWS, find_layout, header_score
from covers.tables.fields import cut, fit

_SEPARATORS = ",;\t|"
_SNIFFED_LINES = 40


def sniff(start: str, options: ReadOptions) -> tuple[str, int, float, int]:
    """The likeliest separator, with its best header score, its regularity and its cell count."""
    lines = list(islice(filter(str.strip, start.split("\n")), _SNIFFED_LINES))

    def evidence(separator: str) -> tuple[int, float, int]:
        rows = [cut(line, separator)[0] for line in lines] or [[]]
        width, count = max(Counter(map(len, rows)).items(), key=lambda item: item[::-1])
        known = max((header_score(row, options) for row in rows if len(row) > 1), default=0)
        return known if known > 1 else 0, count / len(rows) if width > 1 else 0, width

    scored = {separator: evidence(separator) for separator in _SEPARATORS}
    best = max(scored, key=scored.__getitem__)
    return best, *scored[best]


def read_delimited(name: str, utf8: bytes, separator: str, options: ReadOptions) -> Records:
    lines = Lines(name, utf8, separator)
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
