"""The random walk that defines PageRank, as products with row vectors. G is never formed.

H = A with each row divided by its sum      a marks the rows that sum to 0
S = H + a u                                 G = αS + (1 − α) 1 v
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy import sparse

from covers.engine.arrays import EPSILON, Matrix, Vector, l1, reciprocal
from covers.engine.graph import Graph, NodeValues, distribution
from covers.engine.streamed import StreamedGraph

# What rounding may hide from a computed residual, for each unit of score.
ROUND_OFF = 2 * EPSILON
_SAFE_WEIGHT = 1e100
# Below this, handing work to a thread costs more than it saves.
_THREADED_EDGES = 500_000


class Walk:
    """`teleport` is v, `landing` is u, and `share` is 1 over each node's out-weight."""

    def __init__(
        self,
        graph: Graph | StreamedGraph,
        alpha: float,
        personalization: NodeValues | None = None,
        dangling: NodeValues | None = None,
    ) -> None:
        self.alpha = float(alpha)
        self.labels = graph.labels
        self.size = len(graph)
        self.uniform = personalization is None
        # One number seen as a vector: it takes no memory and no bandwidth.
        self.teleport: Vector = np.broadcast_to(1 / max(self.size, 1), self.size)
        if personalization is not None:
            self.teleport = distribution(self.labels, personalization, "personalization")
        self.landing = self.teleport
        if dangling is not None:
            self.landing = distribution(self.labels, dangling, "dangling")
        self._take(graph)
        self.dangling = np.flatnonzero(self.share == 0)

    @property
    def matrix(self) -> Matrix:
        """A, up to a factor a row."""
        assert isinstance(self._graph, Graph), "a streamed graph has no matrix"
        return self._graph.matrix

    def transitions(self) -> Matrix:
        """H, as a new matrix."""
        transitions = sparse.csr_array(sparse.diags_array(self.share) @ self.matrix)
        transitions.eliminate_zeros()
        return transitions

    def follow(self, scores: Vector) -> Vector:
        """xS"""
        followed = self.products.spread(scores * self.share)
        followed += scores[self.dangling].sum() * self.landing
        return followed

    def damped(self, scores: Vector) -> Vector:
        """αxS"""
        followed = self.follow(scores)
        followed *= self.alpha
        return followed

    def step(self, scores: Vector) -> Vector:
        """xG"""
        after = self.damped(scores)
        after += (1 - self.alpha) * self.teleport
        return after

    def certify(self, scores: Vector) -> tuple[float, float | None]:
        """The residual ‖xG − x‖₁ of any vector, and the bound on its error that follows."""
        moved = self.step(scores)
        # An exact step conserves rank, so what leaks measures the rounding in long sums.
        leaked = abs(moved.sum() - self.alpha * scores.sum() - (1 - self.alpha))
        moved -= scores
        residual = l1(moved)
        if self.alpha == 1:
            return residual, None
        return residual, float(residual + leaked + ROUND_OFF) / (1 - self.alpha)

    def _take(self, graph: Graph | StreamedGraph, rescaled: bool = False) -> None:
        self._graph = graph
        self.products = Products(graph.matrix) if isinstance(graph, Graph) else graph
        out_weight = self.products.out_weight()
        with np.errstate(over="ignore"):
            self.share = reciprocal(out_weight)
        extreme = max(out_weight.max(initial=0), self.share.max(initial=0))
        if extreme > _SAFE_WEIGHT and not rescaled:
            self._take(_rows_rescaled(graph), rescaled=True)


def _rows_rescaled(graph: Graph | StreamedGraph) -> Graph | StreamedGraph:
    """The same walk, with weights whose sums and reciprocals cannot overflow."""
    if isinstance(graph, StreamedGraph):
        return graph.rows_rescaled()
    matrix = graph.matrix.copy()
    matrix.eliminate_zeros()
    matrix.data /= matrix.max(axis=1).toarray().repeat(np.diff(matrix.indptr))
    return Graph(matrix, graph.labels)


class Products:
    """Products with a sparse matrix, the step where nearly all the time goes.

    A large one is split into two blocks of rows, which scipy multiplies without the GIL.
    The split depends on the matrix alone, so the rounding is the same on any number of cores.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        rows = matrix.shape[0]
        self._rows = [slice(0, rows)]
        if matrix.nnz >= _THREADED_EDGES:
            middle = int(matrix.indptr.searchsorted(matrix.indptr[-1] // 2))
            self._rows = [slice(0, middle), slice(middle, rows)]
            self._helper = ThreadPoolExecutor(1)  # Its thread ends when this object goes.
        self._transposed = [self._view(rows, transposed=True) for rows in self._rows]

    def expect_many(self) -> None:
        """A flat list of edges costs one product to make, and then saves up to a third of each:
        the processor no longer has to guess where each short row ends."""
        self._transposed = self._each(lambda k: self._transposed[k].tocoo(copy=False))

    def spread(self, amounts: Vector) -> Vector:
        """amounts·A"""
        first, *others = self._each(lambda k: self._transposed[k] @ amounts[self._rows[k]])
        total: Vector = np.atleast_1d(first)  # scipy gives a lone number for a matrix of one row.
        for part in others:
            total += part
        return total

    def out_weight(self) -> Vector:
        ones = np.ones(self._matrix.shape[1])
        return np.concatenate(self._each(lambda k: self._view(self._rows[k]) @ ones))

    def _each(self, work: Callable[[int], Any]) -> list[Any]:
        if len(self._rows) == 1:
            return [work(0)]
        second = self._helper.submit(work, 1)
        return [work(0), second.result()]

    def _view(self, rows: slice, transposed: bool = False) -> Any:
        """Slicing would copy the edges, and so would a constructor given a small part of them."""
        whole = self._matrix
        starts = whole.indptr[rows.start : rows.stop + 1]
        shape = (len(starts) - 1, whole.shape[1])
        block: Any = sparse.csc_array(shape[::-1]) if transposed else sparse.csr_array(shape)
        edges = slice(starts[0], starts[-1])
        block.data, block.indices = whole.data[edges], whole.indices[edges]
        block.indptr = starts - starts[0]
        return block
