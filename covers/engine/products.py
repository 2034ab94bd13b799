"""Products with a sparse matrix, the step where nearly all the time goes."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy import sparse

from covers.engine.arrays import Matrix, Vector

# Below this, handing work to a thread costs more than it saves.
_THREADED_EDGES = 500_000


class Products:
    """Splits a large matrix into two blocks of rows, which scipy multiplies without the GIL.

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
