"""CSV and its kin: a row an edge, with or without a header."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter

from covers.engine.readers.collector import Collector
from covers.engine.readers.text import UNNAMED_INDEX, Block, Row, counts_rows, is_header, shown
from covers.tables.edges import edge_columns, edge_role, is_undirected
from covers.text import unguard_formula

_DELIMITERS = "\t,;|"
# Quotes, networkx's data, and an edge with spaces between its fields and a comma in its weight.
_NO_DELIMITER = re.compile(r'"[^"]*"|\s\{.*\}$|^[^\s,;|]+ +[^\s,;|]+ +[\d.]+,[\d,.]+$')
_SAMPLE_ROWS = 200
_TITLE_ROWS = 10
_SPREADSHEET_HINT = re.compile(r"sep=(.)\n")
_INDEX_HEADER = re.compile(r"unnamed: ?0|index|\.\.\.1", re.IGNORECASE)


def delimiter_of(head: Block) -> str | None:
    """The mark that splits most of the first lines. Unlike a table, a graph may have none."""
    if hint := _SPREADSHEET_HINT.match(head.text):
        return hint[1]
    lines = [
        _NO_DELIMITER.sub("_", line.strip(" "))
        for _, line in islice(head.lines(), 10 * _SAMPLE_ROWS)
        if line.strip() and not re.match(r"[#%](\s|$)", line)
    ]
    for line in lines[:_TITLE_ROWS]:
        for mark in _DELIMITERS:
            if edge_columns(line.split(mark)):
                return mark
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    best = max(counts, key=counts.__getitem__)  # Of equals the comma is last: names hold commas.
    return best if 2 * counts[best] >= len(lines) > 0 else None


def read_delimited(into: Collector) -> None:
    text = into.text
    delimiter = delimiter_of(text.head) or ","
    rows = _first_rows(into, delimiter)
    if not rows:
        return
    if into.header is not False and _is_matrix([fields for _, fields in rows]):
        _read_matrix(into, delimiter, *rows[0])
        return
    after, columns, width = _layout(into, rows)
    in_order = list(columns.items()) == [("source", 0), ("target", 1), ("weight", 2)][:width]
    blocks = text.blocks(after)
    for block in blocks:
        plain = in_order and delimiter in _DELIMITERS
        if not (plain and into.add_plain(block, (width,), re.escape(delimiter) + " *+")):
            # A quoted field may run on into the next block, so one reader takes all the rest.
            _add_rows(into, _rows(into, block, blocks, delimiter), columns, width)


def _first_rows(into: Collector, delimiter: str) -> list[Row]:
    rows = list(islice(_rows(into, into.text.head, (), delimiter), _SAMPLE_ROWS))
    while rows and re.match(r"[#%]\s|sep=", rows[0][1][0]) and not edge_columns(rows[0][1]):
        rows.pop(0)
    return rows


def _is_matrix(rows: list[list[str]]) -> bool:
    """The same labels along the top and down the side."""
    labels, firsts = set(rows[0][1:]), [row[0] for row in rows[1:]]
    is_square = len(labels & set(firsts)) == len(firsts) == min(len(labels), _SAMPLE_ROWS - 1)
    return is_square and len(labels) > 1 and (not rows[0][0] or len(labels) > 2)


def _read_matrix(into: Collector, delimiter: str, header: int, names: list[str]) -> None:
    blocks = into.text.blocks(header)
    for label in names[1:]:
        into.nodes.of_text(label)
    for line, fields in _rows(into, next(blocks), blocks, delimiter):
        if len(fields) > len(names):
            raise into.text.error(line, f"expected {len(names)} fields, found {len(fields)}.")
        for target, weight in zip(names[1:], fields[1:], strict=False):
            if weight.strip("0.,"):
                into.add(line, fields[0], target, weight)


def _layout(into: Collector, rows: list[Row]) -> tuple[int, dict[str, int], int]:
    """The last line before the data, the position of each role, and the number of columns."""
    for line, fields in rows[: 0 if into.header is False else _TITLE_ROWS]:
        if columns := edge_columns(fields):
            if "weight" not in columns:
                into.note_unused(
                    [x for at, x in enumerate(fields) if x and at not in columns.values()]
                )
            return line, columns, len(fields)
    line, first = rows[0]
    others = [fields for _, fields in rows[1:]]
    has_index = into.header is not False and _has_index(first, others)
    names = first[has_index:]
    has_header = has_index or (is_header(first, others) if into.header is None else into.header)
    if len(names) > 3:
        raise into.text.error(
            line, f"{len(names)} columns, and none named source and target. Add such a header."
        )
    if has_header and "weight" in map(edge_role, names[:2]):
        raise into.text.error(
            line, "a source or target column is missing. Name both in the header."
        )
    if has_index:
        into.notes.append("The first column was passed over as an index.")
    if has_header:
        into.note_header(line, names)
    elif into.header is None and not any(field.isdigit() for field in first):
        into.notes.append(f"Line {line} was read as an edge; --header makes it a header.")
    width = max(2, *(min(len(fields), 3 + has_index) for _, fields in rows))
    if has_header and width > len(first) and counts_rows(others):
        raise into.text.error(line, UNNAMED_INDEX)
    columns = dict(zip(("source", "target", "weight"), range(has_index, width), strict=False))
    return line if has_header else line - 1, columns, width


def _has_index(first: list[str], others: list[list[str]]) -> bool:
    """Numbered rows alone prove little: in `id,parent,length` the numbers are nodes."""
    is_spare = _INDEX_HEADER.fullmatch(first[0]) or (len(first) > 3 and not first[0].isdigit())
    return len(first) > 2 and (not first[0] or bool(is_spare and counts_rows(others)))


def _rows(into: Collector, head: Block, rest: Iterable[Block], delimiter: str) -> Iterator[Row]:
    """Each row with the number of its first line, without the empty fields at its end."""
    from covers.tables.delimited import read_rows  # It loads Arrow, which no other format needs.

    data = (block.text.encode() for block in chain([head], rest))
    for row in read_rows(into.text.name, data, delimiter, first=head.first):
        fields = [field.strip() for field in row.cells]
        while not fields[-1]:
            fields.pop()
        if len(fields) == 1 and fields[0][0] in "#%":
            continue
        if row.repair and not any("stray quote" in note for note in into.notes):
            into.notes.append(f"A stray quote was repaired; the first is on line {row.number}.")
        yield row.number, fields


def _add_rows(into: Collector, rows: Iterable[Row], columns: dict[str, int], width: int) -> None:
    # A missing weight or type is taken from two cells past the end of the row.
    places = (
        columns["source"],
        columns["target"],
        columns.get("weight", -2),
        columns.get("type", -1),
    )
    cells_of, padding = itemgetter(*places), [""] * width + ["1", ""]
    for line, fields in rows:
        if len(fields) > width:
            raise into.text.error(
                line,
                f"expected {width} fields, found {len(fields)}. Put quotes round a label that "
                "holds the separator.",
            )
        source, target, weight, kind = cells_of(fields + padding)
        if not (source and target):
            problem = f"an edge needs a source and a target, found {shown(', '.join(fields))}."
            raise into.text.error(line, f"{problem} Complete or remove the line.")
        if "\n" in source or "\n" in target:
            raise into.text.error(line, "a quoted label runs past the line's end. Close the quote.")
        if into.header is not False and source.lower() == "source" and target.lower() == "target":
            continue  # Joined files carry their headers along.
        mutual = kind != "" and is_undirected(kind)
        into.add(line, unguard_formula(source), unguard_formula(target), weight, mutual=mutual)
