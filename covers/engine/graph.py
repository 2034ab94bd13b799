"""The engine's graph type, the ways into it, and vectors over its nodes."""

import math
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from covers.engine.arrays import Indices, Matrix, Vector
from covers.engine.errors import InputError
from covers.tables.edges import edge_columns, is_undirected

Labels: TypeAlias = Sequence[Hashable]
# A Graph, a scipy sparse matrix, a dense array, a networkx graph, a frame, or edges as tuples.
GraphLike: TypeAlias = Any
# A value for every node in order, or for some nodes by label; the others count 0.
NodeValues: TypeAlias = Mapping[Any, float] | ArrayLike

WEIGHT_RULE = "Weights must be finite numbers, zero or more."
_LEAST_FLOAT = sys.float_info.min


class Edges(NamedTuple):
    """Some edges, by the positions of their ends."""

    sources: Indices
    targets: Indices
    weights: Vector


class Graph:
    """A weighted directed graph: `matrix[i, j]` is the edge from `labels[i]` to `labels[j]`.

    Without `labels`, a frame or a networkx graph brings its own, and tuples are edges.
    The matrix may share memory with the one given. The engine never writes to either.
    """

    def __init__(self, matrix: Any, labels: Labels | None = None) -> None:
        if labels is None and (labelled := _labelled(matrix)) is not None:
            matrix, labels = labelled.matrix, labelled.labels
        self.matrix: Matrix = _square_matrix(
            _aligned(matrix) if hasattr(matrix, "columns") else matrix
        )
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
        """Each edge multiplied by its target's weighted "in", "out" or "total" degree.

        Where a product would be too small or too large for a float, all are scaled alike.
        """
        entries = self.matrix.tocoo()
        edges = Edges(entries.row, entries.col, entries.data)
        weights = degree_weights(lambda: [edges], len(self), degree)(edges)
        return Graph(sparse.coo_array((weights, edges[:2]), entries.shape), self.labels)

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
    return Graph(graph)


def degree_weights(
    batches: Callable[[], Iterable[Edges]], size: int, degree: str
) -> Callable[[Edges], Vector]:
    """The function that gives some edges their weights times their targets' degrees."""
    if degree not in ("in", "out", "total"):
        raise InputError(f"Unknown degree {degree!r}. Choose from: in, out, total.")

    def weighed(edges: Edges) -> Vector:
        return np.ldexp(edges.weights, shift) * degrees[edges.targets]

    def is_held(edges: Edges) -> bool:
        products = weighed(edges)
        counting = (edges.weights > 0) & (degrees[edges.targets] > 0)
        return bool(np.isfinite(products).all() and (products[counting] >= _LEAST_FLOAT).all())

    lightest, heaviest = np.inf, 0.0
    for edges in batches():
        lightest = edges.weights.min(initial=lightest, where=edges.weights > 0)
        heaviest = edges.weights.max(initial=heaviest)
    # A power of two changes no digit. This one centres the weights on 1.
    for shift in (0, -(math.frexp(lightest)[1] + math.frexp(heaviest)[1]) // 2):
        degrees = np.zeros(size)
        with np.errstate(over="ignore", invalid="ignore"):
            for sources, targets, weights in batches():
                for ends in {"in": [targets], "out": [sources]}.get(degree, [sources, targets]):
                    np.add.at(degrees, ends, np.ldexp(weights, shift))
            if all(map(is_held, batches())):
                return weighed
    raise InputError(
        f"Weights from {lightest:g} to {heaviest:g} lie too far apart to be multiplied by "
        "degrees. Drop the lightest edges."
    )


def _labelled(given: Any) -> Graph | None:
    """The graph of something that names its own nodes; None for a plain matrix."""
    networkx = sys.modules.get("networkx")  # Whoever holds one of its graphs has imported it.
    if networkx and isinstance(given, networkx.Graph):
        graph = Graph.from_edges(given.edges(data="weight", default=1), given.nodes)
        return graph if given.is_directed() else graph.undirected()
    if hasattr(given, "columns"):
        return _of_frame(given)
    if isinstance(given, Iterable) and not (hasattr(given, "shape") or isinstance(given, dict)):
        rows = list(given)
        # Longer tuples cannot be edges, so they are the rows of a matrix.
        if rows and all(isinstance(row, tuple) and len(row) in (2, 3) for row in rows):
            return Graph.from_edges(rows)
    return None


def _of_frame(frame: Any) -> Graph:
    names = list(getattr(frame, "column_names", frame.columns))
    columns = edge_columns([str(name) for name in names])
    if not columns or set(names) == set(_row_labels(frame)):
        return Graph(frame, _row_labels(frame))
    cells = {role: np.asarray(frame[names[at]], object).tolist() for role, at in columns.items()}
    if not all(_is_present(end) for end in cells["source"] + cells["target"]):
        raise InputError("An edge of the frame lacks its source or its target. Drop that row.")
    weights = cells.get("weight", [1] * len(frame))
    edges = list(zip(cells["source"], cells["target"], weights, strict=True))
    mutual = (
        edges[at] for at, kind in enumerate(cells.get("type", ())) if is_undirected(f"{kind}")
    )
    return Graph.from_edges([*edges, *((b, a, weight) for a, b, weight in mutual if a != b)])


def _is_present(label: Any) -> bool:
    equal = label == label  # False for NaN, and no flag at all for pandas' NA.
    return label is not None and (equal is True or equal is np.True_)


def _row_labels(frame: Any) -> list[Hashable]:
    return list(getattr(frame, "index", ()))


def _aligned(frame: Any) -> Any:
    """A frame's matrix, with its columns in the order of its rows."""
    rows = _row_labels(frame)
    if not (len(rows) == len(set(rows)) == len(frame.columns) and set(rows) == set(frame.columns)):
        raise InputError(
            "A frame must have the same labels on its rows and its columns, each once, or columns "
            "named source and target. To read it by position, pass frame.to_numpy()."
        )
    return frame.loc[:, rows].to_numpy()


def _square_matrix(given: Any) -> Matrix:
    try:
        matrix: Any = given if sparse.issparse(given) else np.asarray(given)
    except ValueError as error:
        raise InputError("The matrix must be square, but its rows differ in length.") from error
    if matrix.dtype.kind not in "biuf":
        raise InputError(
            "A graph is a Graph, a networkx graph, a list of tuples, or a matrix of real numbers; "
            f"got {type(given).__name__} of {matrix.dtype}. For a file, call read_graph."
        )
    if matrix.shape == (0,):
        return sparse.csr_array((0, 0))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"The matrix must be square, but its shape is {matrix.shape}. "
            "If these are edges, call Graph.from_edges."
        )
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
    if not 0 <= weight < np.inf:  # Later, a repeat of the edge could hide a negative weight.
        raise _bad_weight(edge[0], edge[1], weight)
    return weight


def _bad_weight(source: Hashable, target: Hashable, weight: object) -> InputError:
    negative = "negative " if isinstance(weight, float) and weight < 0 else ""
    return InputError(
        f"The edge {source!r} -> {target!r} has the {negative}weight {weight}. {WEIGHT_RULE}"
    )


def positions(labels: Labels, wanted: Iterable[Hashable], role: str) -> Indices:
    """One pass over the labels, and no index of them all: there may be millions."""
    names = [wanted] if isinstance(wanted, str) else list(wanted)
    sought = set(names)
    matches = [(label, place) for place, label in enumerate(labels) if label in sought]
    found = dict(matches)
    if len(found) < len(matches):
        raise InputError(f"A label in {role} belongs to several nodes. Make the labels distinct.")
    for name in names:
        if name not in found:
            raise InputError(f"Unknown node in {role}: {name!r} is not in the graph.")
    return np.array([found[name] for name in names], dtype=np.intp)


def node_vector(labels: Labels, values: NodeValues, role: str) -> Vector:
    """A new array of finite numbers in the order of `labels`."""
    if hasattr(values, "items"):  # Also a pandas Series, whose order need not be the graph's.
        by_label = dict(values.items())
        vector = np.zeros(len(labels))
        vector[positions(labels, by_label, role)] = _numbers(list(by_label.values()), role)
    else:
        vector = _numbers(values, role)
    if vector.shape != (len(labels),):
        raise InputError(
            f"{role} has the shape {vector.shape}, but the graph has {len(labels):,} nodes. "
            "Give one value a node, or a mapping by label."
        )
    if not np.isfinite(vector).all():
        bad = int(np.argmin(np.isfinite(vector)))
        raise InputError(
            f"{role} gives {labels[bad]!r} the value {vector[bad]}; it must be finite."
        )
    return vector


def distribution(labels: Labels, values: NodeValues, role: str) -> Vector:
    vector = node_vector(labels, values, role)
    if vector.min(initial=0) < 0:
        bad = int(vector.argmin())
        raise InputError(f"{role} gives {labels[bad]!r} the negative weight {vector[bad]}.")
    if not vector.any():
        raise InputError(f"The weights of {role} sum to 0. Give some node a positive weight.")
    vector /= vector.max()  # Huge weights would overflow the sum.
    vector /= vector.sum()
    return vector


def _numbers(values: object, role: str) -> Vector:
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{role} must be numbers, in node order or mapped by label.") from None
