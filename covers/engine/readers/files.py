"""Reading a graph file of any format."""

import logging
import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, overload

from covers.engine.errors import InputError
from covers.engine.graph import Graph
from covers.engine.question import FORMATS
from covers.engine.readers.collector import Collector
from covers.engine.readers.delimited import read_delimited
from covers.engine.readers.detect import detect_format
from covers.engine.readers.matrices import read_matlab, read_matrix_market
from covers.engine.readers.plain import (
    read_adjacency,
    read_edge_list,
    read_nodes_and_edges,
    read_pairs,
)
from covers.engine.readers.text import Text, opened
from covers.engine.streamed import StreamedGraph
from covers.errors import in_python_terms
from covers.tables.decoding import check_encoding

_TEXT_READERS: dict[str, Callable[[Collector], None]] = {
    "edges": read_edge_list,
    "csv": read_delimited,
    "pairs": read_pairs,
    "adjacency": read_adjacency,
    "mtx": read_matrix_market,
    "ne": read_nodes_and_edges,
}


@dataclass(frozen=True)
class GraphFile:
    """A graph, with what its reader would tell a person: node names, and the guesses it made."""

    graph: Graph | StreamedGraph
    format: str
    edge_count: int
    names: Mapping[Hashable, str] = field(default_factory=dict)
    notes: Sequence[str] = ()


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
    with in_python_terms():
        file = read_file(os.fspath(path), format, stream, header, encoding)
        for note in file.notes:
            logging.getLogger("covers").warning(note)
    return file.graph


def read_file(
    name: str, format: str | None, stream: bool, header: bool | None, encoding: str | None
) -> GraphFile:
    if format is not None and format not in FORMATS:
        raise InputError(f"Unknown format {format!r}. Choose from: {', '.join(FORMATS)}.")
    with opened(name) as content:
        check_encoding(encoding or "utf-8")
        if format == "mat" or (format is None and _is_matlab(content.peek(128))):
            whole = read_matlab(name, content)
            stored = StreamedGraph.spooled(whole) if stream else whole
            return GraphFile(stored, "mat", whole.matrix.nnz)
        text = Text(name, content, encoding)
        format = format or detect_format(text)
        collector = Collector(text, stream, header)
        _TEXT_READERS[format](collector)
    graph = collector.graph().undirected() if collector.both_ways else collector.graph()
    notes = [*text.decoder.notes, *collector.notes, *filter(None, [collector.nodes.doubt()])]
    notes += [] if collector.edge_count else [f"{name} holds no edges."]
    return GraphFile(graph, format, collector.edge_count, collector.names, notes)


def _is_matlab(start: bytes) -> bool:
    return start.startswith(b"MATLAB") and start[126:128] in (b"IM", b"MI")
