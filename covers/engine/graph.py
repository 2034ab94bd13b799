"""The engine's graph type, and the ways into it."""

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from covers.engine.arrays import Matrix, Vector
from covers.engine.errors import InputError

Labels: TypeAlias = Sequence[Hashable]
# A Graph, a scipy sparse matrix, a dense array or a networkx graph.
GraphLike: TypeAlias = Any

WEIGHT_RULE = "Weights must be finite numbers, zero or more."


class Graph:
    """A weighted directed graph: `matrix[i, j]` is the edge from `labels[i]` to `labels[j]`.

    The matrix may share memory with the one given. The engine never writes to either.
    """

    def __init__(self, matrix: Any, labels: Labels | None = None) -> None:
        self.matrix = _square_matrix(matrix)
        size = self.matrix.shape[0]
        if labels is None:
            labels = range(size)
        self.labels: Labels = labels if isinstance(labels, Sequence) else list(labels)
        if len(self.labels) != size:
            raise InputError(f"There are {len(self.labels):,} labels for {size:,} nodes.")
        self._check_weights()

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Any]], nodes: Iterable[Hashable] = ()) -> "Graph":
        """From (source, target) or (source, target, weight). `nodes` come first, edges or not."""
        position = {label: place for place, label in enumerate(dict.fromkeys(nodes))}
        sources, targets, weights = [], [], []
        for edge in edges:
            if len(edge) not in (2, 3):
                raise InputError(f"{edge!r} is not (source, target) or (source, target, weight).")
            sources.append(position.setdefault(edge[0], len(position)))
            targets.append(position.setdefault(edge[1], len(position)))
            weights.append(_weight_of(edge))
        ends = np.array([sources, targets], dtype=np.int32)
        shape = (len(position), len(position))
        return cls(sparse.coo_array((weights, (ends[0], ends[1])), shape=shape), list(position))

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        return f"<Graph of {len(self):,} nodes and {self.matrix.nnz:,} edges>"

    def reversed(self) -> "Graph":
        """Every edge turned round."""
        return Graph(self.matrix.T, self.labels)

    def undirected(self) -> "Graph":
        """Every edge run both ways. Opposite edges add up; a self-loop stays one edge."""
        backwards = sparse.triu(self.matrix, 1).T + sparse.tril(self.matrix, -1).T
        return Graph(self.matrix + backwards, self.labels)

    def unweighted(self) -> "Graph":
        """Every pair of nodes with an edge of positive weight gets weight 1."""
        return Graph(self.matrix.copy() > 0, self.labels)

    def degree_weighted(self, degree: str = "total") -> "Graph":
        """Each edge multiplied by its target's weighted "in", "out" or "total" degree."""
        degrees = chosen_degree(degree, self.matrix.sum(axis=0), self.matrix.sum(axis=1))
        weighted = self.matrix.copy()
        weighted.data *= degrees[weighted.indices]
        return Graph(weighted, self.labels)

    def _check_weights(self) -> None:
        weights = self.matrix.data
        if weights.size == 0 or (weights.min() >= 0 and weights.max() < np.inf):
            return
        bad = np.flatnonzero(~((weights >= 0) & (weights < np.inf)))[0]
        source = int(np.searchsorted(self.matrix.indptr, bad, side="right")) - 1
        raise _bad_weight(self.labels[source], self.labels[self.matrix.indices[bad]], weights[bad])


def as_graph(graph: GraphLike) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if hasattr(graph, "edge_batches"):
        raise InputError("Only pagerank takes a streamed graph. Read the file without stream=True.")
    networkx = sys.modules.get("networkx")  # Whoever holds one of its graphs has imported it.
    if networkx and isinstance(graph, networkx.Graph):
        converted = Graph.from_edges(graph.edges(data="weight", default=1), graph.nodes)
        return converted if graph.is_directed() else converted.undirected()
    return Graph(graph)


def chosen_degree(degree: str, inward: Vector, outward: Vector) -> Vector:
    if degree not in ("in", "out", "total"):
        raise InputError(f"Unknown degree {degree!r}. Choose from: in, out, total.")
    return inward + outward if degree == "total" else inward if degree == "in" else outward


def _square_matrix(given: Any) -> Matrix:
    try:
        matrix: Any = given if sparse.issparse(given) else np.asarray(given)
    except ValueError as error:
        raise InputError("The matrix must be square, but its rows differ in length.") from error
    if matrix.dtype.kind not in "biuf":
        raise InputError(
            "A graph is a Graph, a networkx graph, or a sparse or dense matrix of real numbers; "
            f"got {type(given).__name__} of {matrix.dtype}. For a file, call read_graph."
        )
    if matrix.shape == (0,):
        return sparse.csr_array((0, 0))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"The matrix must be square, but its shape is {matrix.shape}.")
    if getattr(matrix, "format", "") == "csr":
        parts = (matrix.data.astype(np.float64, copy=False), matrix.indices, matrix.indptr)
        return sparse.csr_array(parts, shape=matrix.shape)
    # Widened first: repeated entries of a narrow type would overflow as they add up.
    return sparse.csr_array(matrix.astype(np.float64))


def _weight_of(edge: Sequence[Any]) -> float:
    try:
        weight = float(edge[2]) if len(edge) == 3 else 1.0
    except (TypeError, ValueError):
        raise _bad_weight(edge[0], edge[1], repr(edge[2])) from None
    if not 0 <= weight < np.inf:
        raise _bad_weight(edge[0], edge[1], weight)
    return weight


def _bad_weight(source: Hashable, target: Hashable, weight: object) -> InputError:
    negative = "negative " if isinstance(weight, float) and weight < 0 else ""
    return InputError(
        f"The edge {source!r} -> {target!r} has the {negative}weight {weight}. {WEIGHT_RULE}"
    )
