"""Reading a graph file of any format, which is told from its first lines."""

import logging
import os
import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Literal, overload

from covers.engine.errors import InputError
from covers.engine.graph import Graph
from covers.engine.question import FORMATS
from covers.engine.readers import plain
from covers.engine.readers.collector import Collector, FirstEdge, is_integer
from covers.engine.readers.delimited import delimiter_of, read_delimited
from covers.engine.readers.matrices import read_matlab, read_matrix_market
from covers.engine.readers.networks import read_network
from covers.engine.readers.text import Text, is_header, opened, shown
from covers.engine.streamed import StreamedGraph
from covers.errors import in_python_terms
from covers.tables.decoding import check_encoding
from covers.tables.edges import edge_columns, graph_format
from covers.text import plural

_TEXT_READERS: dict[str, Callable[[Collector], None]] = {
    "edges": plain.read_edge_list,
    "csv": read_delimited,
    "pairs": plain.read_pairs,
    "adjacency": plain.read_adjacency,
    "mtx": read_matrix_market,
    "ne": plain.read_nodes_and_edges,
    **{name: partial(read_network, format=name) for name in ("json", "graphml", "gexf", "pajek")},
}
_MATLAB = re.compile(rb"MATLAB.{120}(IM|MI)", re.DOTALL)
_COMMENTS = re.compile(r"(?:\s|[#%].*)*+")
# As SNAP and KONECT say it. Any other mention may be a denial, or about another file.
_SAYS_UNDIRECTED = re.compile(r"^[#%] *(undirected( graph| network| *$)|sym\b)", re.I | re.M)
_ARGUMENTS = {
    "--input-format": "`format`",
    "--header": "header=True",
    "--no-header": "header=False",
    "--undirected": ".undirected()",
}
_SAMPLE_ROWS = 2_000
_JSON = re.compile(r'\s*(\{\s*"|\[\s*[\[{])')
_OTHER_FORMATS = re.compile(
    r"\s*(<\?xml|<!doctype|<html|graph\s*\[|(strict )?(di)?graph( \S+)?\s*\{|creator \")", re.I
)


@dataclass(frozen=True)
class GraphFile:
    """A graph, with what its reader would tell a person."""

    graph: Graph | StreamedGraph
    format: str
    edge_count: int
    first: FirstEdge | None
    is_undirected: bool = False
    names: Mapping[Hashable, str] = field(default_factory=dict)

    def reading(self) -> str:
        """How the file was read, told by its first edge."""
        if self.first is None:
            return f"read as {FORMATS[self.format]}"
        source, target, weight, mutual = self.first
        link = "and {} link to each other" if mutual or self.is_undirected else "links to {}"
        more = f", and {plural(self.edge_count - 1, 'more edge')}" if self.edge_count > 1 else ""
        weighs = "" if weight == 1 else f" with weight {weight:.15g}"
        return f"{shown(source)} {link.format(shown(target))}{weighs}{more}"


@overload
def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    stream: Literal[False] = False,
    header: bool | None = None,
    encoding: str | None = None,
) -> Graph: ...
@overload
def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    stream: Literal[True],
    header: bool | None = None,
    encoding: str | None = None,
) -> StreamedGraph: ...
def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    stream: bool = False,
    header: bool | None = None,
    encoding: str | None = None,
) -> Graph | StreamedGraph:
    """Read a graph, compressed or not. `format` and `header` are detected unless given.

    Labels are integers if every one is written as an integer, and text otherwise. With `stream`
    the edges go to a temporary file instead of memory. A doubtful guess is logged as a warning.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must name a file; got {type(path).__name__}.")
    name = os.fspath(path)
    with in_python_terms():
        try:
            return read_file(name, format, stream, header, encoding, _with_arguments).graph
        except InputError as error:
            error.args = (_with_arguments(str(error)),)
            raise


def _with_arguments(message: str) -> str:
    message = re.sub(r"--input-format (edges|adjacency)", r"format='\1'", message)
    return re.sub("|".join(_ARGUMENTS), lambda flag: _ARGUMENTS[flag[0]], message)


def read_file(
    name: str,
    format: str | None,
    stream: bool,
    header: bool | None,
    encoding: str | None,
    worded: Callable[[str], str] = str,
) -> GraphFile:
    if format is not None and format not in FORMATS:
        raise InputError(f"Unknown format {format!r}. Choose from: {', '.join(FORMATS)}.")
    check_encoding(encoding or "utf-8")
    with opened(name) as content:
        if format == "mat" or (format is None and _MATLAB.match(content.peek(128))):
            whole = read_matlab(name, content)
            stored = StreamedGraph.spooled(whole) if stream else whole
            entries = whole.matrix.tocoo()
            edges = zip(entries.row + 1, entries.col + 1, entries.data, strict=True)
            first = next((FirstEdge(str(a), str(b), weight) for a, b, weight in edges), None)
            return GraphFile(stored, "mat", entries.nnz, first)
        text = Text(name, content, encoding)
        format = format or _detect_format(text)
        collector = Collector(text, stream, header)
        _TEXT_READERS[format](collector)
    if format in ("edges", "csv", "pairs", "adjacency"):
        _heed_comments(collector)
    graph = collector.graph().undirected() if collector.both_ways else collector.graph()
    notes = [*text.decoder.notes, *collector.notes, *filter(None, [collector.nodes.doubt()])]
    notes += [] if collector.edge_count else [f"{name} holds no edges."]
    for note in notes:
        logging.getLogger("covers").warning(worded(note))
    return GraphFile(
        graph, format, collector.edge_count, collector.first, collector.both_ways, collector.names
    )


def _heed_comments(into: Collector) -> None:
    comments = "".join(_COMMENTS.findall(into.text.head.text[:10_000])[:1]).lower()
    if _SAYS_UNDIRECTED.search(comments):
        into.both_ways = True
        into.notes.append(
            "A comment says that the graph is undirected, so it is read as with --undirected."
        )
    elif "undirected" in comments:
        into.notes.append(
            "A comment mentions an undirected graph. If this is one, add --undirected."
        )
    elif re.match(r"% *bip\b", comments):
        into.notes.append(
            "A comment says that the graph is bipartite, but a label on both sides is one node."
        )


def _detect_format(text: Text) -> str:
    if re.match(r"\s*[^#\n]*%matrixmarket", text.head.text[:1000].lower()):
        return "mtx"
    if stated := graph_format(text.head.text) or (_JSON.match(text.head.text) and "json"):
        return stated
    if _OTHER_FORMATS.match(text.head.text):
        problem = "HTML, GML, DOT and other XML are not read. Save GraphML, an edge list or CSV."
        raise text.error(1, problem)
    return _plain_format(text)


def _plain_format(text: Text) -> str:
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
    marked = [row for row in rows if row[0] in ("n", "N") or (row[0] in ("e", "E") and row[2:])]
    if not rows or rows[0] not in marked[:1] or 2 * len(marked) <= len(rows):
        return False
    return len(rows[0]) > 1 and any(is_integer(row[1]) for row in marked if len(row) > 1)


def _is_delimited(text: Text, rows: list[list[str]]) -> bool:
    delimiter = delimiter_of(text.head)
    if delimiter != "\t":
        return delimiter is not None
    # Tabs are plain white space, unless a header, a quote, a gap or a space shows cells.
    lines = (line for _, line in islice(text.head.lines(), _SAMPLE_ROWS))
    table = [[*map(str.strip, x.split("\t"))] for x in lines if x.strip()[:1] not in "#%"]
    if any(edge_columns(row) for row in rows[:10]):
        return True
    if len({len(row) for row in table}) == 1 and len({all(row) for row in table}) == 2:
        return True
    cells = (cell for row in table for cell in row)
    return any(x[:1] == '"' or (len(x.split()) > 1 and re.search(r"[^\d .]", x)) for x in cells)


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
