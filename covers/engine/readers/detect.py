"""Telling a file's format from its first lines."""

import re
from itertools import islice

from covers.engine.readers.collector import is_integer
from covers.engine.readers.delimited import delimiter_of
from covers.engine.readers.text import Text, is_header
from covers.tables.edges import edge_columns

_SAMPLE_ROWS = 2_000
_OTHER_FORMATS = re.compile(
    r'\s*(<\?xml|<graphml|<gexf|<!doctype|<html|\{\s*"|\[\s*[\[{]|graph\s*\[|\*vertices)', re.I
)


def detect_format(text: Text) -> str:
    if re.match(r"\s*[^#\n]*%matrixmarket", text.head.text[:1000].lower()):
        return "mtx"
    if _OTHER_FORMATS.match(text.head.text):
        problem = "XML, HTML, JSON, GML and Pajek files are not read. Save an edge list or CSV."
        raise text.error(1, problem)
    numbered = list(islice(text.head.rows(), _SAMPLE_ROWS))
    rows = [fields for _, fields in numbered]
    if _is_nodes_and_edges(rows):
        return "ne"
    if _is_delimited(text, rows):
        return "csv"
    if (
        not rows
        or rows[0][-1].endswith("}")
        or is_header(rows[0], rows[1:] if len(rows[0]) > 1 else [])
    ):
        return "edges"
    if _lists_nodes(rows):
        problem = "this is a list of nodes or of their scores. Name the file that holds the edges."
        raise text.error(numbered[0][0], problem)
    adjacency = _is_adjacency(rows)
    if len(rows[0]) == 1 and rows[0][0].isdigit():
        return "adjacency" if adjacency and not _is_pairs(rows) else "pairs"
    if not adjacency and _may_be_adjacency(rows):
        line = next(line for line, fields in numbered if len(fields) == 3)
        raise text.error(
            line,
            "the third field could be a weight or a second neighbour. "
            "Say which with --input-format edges or --input-format adjacency.",
        )
    return "adjacency" if adjacency else "edges"


def _is_nodes_and_edges(rows: list[list[str]]) -> bool:
    """Most lines, not all, so that a bad one is reported as a bad line of this format."""
    marked = [row for row in rows if row[0] == "n" or (row[0] == "e" and len(row) > 2)]
    if not rows or rows[0] not in marked[:1] or 2 * len(marked) <= len(rows):
        return False
    return len(rows[0]) > 1 and any(is_integer(row[1]) for row in marked if len(row) > 1)


def _is_delimited(text: Text, rows: list[list[str]]) -> bool:
    delimiter = delimiter_of(text.head)
    if delimiter != "\t":
        return delimiter is not None
    # Tabs are plain white space, unless there is a header, a quote or a label with a space in it.
    lines = [line.strip() for _, line in islice(text.head.lines(), _SAMPLE_ROWS)]
    fields = [x.strip() for line in lines if line[:1] not in "#%" for x in line.split("\t")]
    if any(edge_columns(row) for row in rows[:10]):
        return True
    return any(x[:1] == '"' or (" " in x and re.search(r"[^\d\s.]", x)) for x in fields)


def _lists_nodes(rows: list[list[str]]) -> bool:
    """The files that lie beside a graph: one label a line, or a label and a fraction."""
    scored = all(re.fullmatch(r"\d+ \d\.\d{4,}(e-\d+)?", " ".join(row)) for row in rows)
    return len(rows) > 2 and (scored or all(len(row) == 1 for row in rows))


def _is_pairs(rows: list[list[str]]) -> bool:
    count = rows[0][0].zfill(20)
    return all(len(row) % 2 == 0 and max(x.zfill(20) for x in row) < count for row in rows[1:])


def _is_adjacency(rows: list[list[str]]) -> bool:
    """It takes clear signs, or an edge list with one bad line would pass for an adjacency list."""
    if all(row[0].endswith(":") or row[1:2] == [":"] for row in rows):
        return True
    widths = [len(row) for row in rows]
    heads = {row[0] for row in rows}
    targets = {target for row in rows for target in row[1:]}
    numeric = {label.isdigit() for label in heads | targets}
    if len(heads) < len(rows) or len(numeric) > 1 or max(widths) < 3:
        return False
    if set(widths) <= {2, 3}:
        return numeric == {False} and targets <= heads
    return targets <= heads or (
        len(set(widths)) > 1 and sum(width not in (2, 3) for width in widths) > 1
    )


def _may_be_adjacency(rows: list[list[str]]) -> bool:
    heads = {row[0] for row in rows}
    if len(heads) < len(rows) or {len(row) for row in rows} != {2, 3}:
        return False
    return all(row[2].isdigit() and row[1].isdigit() for row in rows if len(row) == 3)
