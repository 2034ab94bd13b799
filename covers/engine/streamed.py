"""A graph whose edges stay on disk, so that memory grows with the nodes alone."""

import tempfile
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from covers.engine.arrays import Vector
from covers.engine.errors import EngineError
from covers.engine.graph import Edges, Graph, Labels, degree_weights

_BATCH_EDGES = 1 << 18


class Spool:
    """Batches of edges in a nameless temporary file: 8 bytes an edge, 16 with a weight."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._batches: list[tuple[int, int, bool]] = []
        self._reading = threading.Lock()

    def append(self, edges: Edges) -> None:
        weighted = bool((edges.weights != 1).any())
        self._batches.append((self._file.tell(), len(edges.sources), weighted))
        try:
            self._file.write(np.array(edges[:2], dtype=np.int32).tobytes())
            self._file.write(edges.weights.tobytes() if weighted else b"")
            self._file.flush()
        except OSError as error:
            raise EngineError(
                f"Cannot keep the edges in {tempfile.gettempdir()}: {error.strerror}. "
                "Make room, or set TMPDIR to another folder."
            ) from error

    def __iter__(self) -> Iterator[Edges]:
        for offset, count, weighted in self._batches:
            with self._reading:
                self._file.seek(offset)
                stored = self._file.read(count * (16 if weighted else 8))
            ends = np.frombuffer(stored, np.int32, 2 * count)
            weights = np.frombuffer(stored, offset=8 * count) if weighted else np.ones(count)
            yield Edges(ends[:count], ends[count:], weights)


class StreamedGraph:
    """What `read_graph(path, stream=True)` returns. Each product is one pass over the disk."""

    def __init__(self, edge_batches: Callable[[], Iterable[Edges]], labels: Labels) -> None:
        self.edge_batches = edge_batches
        self.labels = labels

    @classmethod
    def spooled(cls, graph: Graph) -> "StreamedGraph":
        spool, entries = Spool(), graph.matrix.tocoo()
        for first in range(0, entries.nnz, _BATCH_EDGES):
            part = slice(first, first + _BATCH_EDGES)
            spool.append(Edges(entries.row[part], entries.col[part], entries.data[part]))
        return cls(spool.__iter__, graph.labels)

    def __len__(self) -> int:
        return len(self.labels)

    def reversed(self) -> "StreamedGraph":
        return self._changed(lambda edges: [Edges(edges.targets, edges.sources, edges.weights)])

    def undirected(self) -> "StreamedGraph":
        def both_ways(edges: Edges) -> list[Edges]:
            apart = edges.sources != edges.targets  # A self-loop stays one edge.
            return [edges, Edges(edges.targets[apart], edges.sources[apart], edges.weights[apart])]

        return self._changed(both_ways)

    def degree_weighted(self, degree: str = "total") -> "StreamedGraph":
        weighed = degree_weights(self.edge_batches, len(self), degree)
        return self._changed(lambda edges: [edges._replace(weights=weighed(edges))])

    def expect_many(self) -> None:
        """The edges are a flat list already."""

    def spread(self, amounts: Vector) -> Vector:
        """amounts·A"""
        total = np.zeros(len(self))
        for sources, targets, weights in self.edge_batches():
            np.add.at(total, targets, amounts.take(sources) * weights)
        return total

    def out_weight(self) -> Vector:
        total = np.zeros(len(self))
        for sources, _, weights in self.edge_batches():
            with np.errstate(over="ignore"):  # The walk looks for sums that overflowed.
                np.add.at(total, sources, weights)
        return total

    def rows_rescaled(self) -> "StreamedGraph":
        """Each node's heaviest edge gets weight 1."""
        heaviest = np.full(len(self), np.finfo(np.float64).smallest_subnormal)
        for sources, _, weights in self.edge_batches():
            np.maximum.at(heaviest, sources, weights)
        return self._changed(lambda e: [e._replace(weights=e.weights / heaviest[e.sources])])

    def _changed(self, change: Callable[[Edges], list[Edges]]) -> "StreamedGraph":
        return StreamedGraph(
            lambda: (new for edges in self.edge_batches() for new in change(edges)), self.labels
        )
