"""Array types, and the small vector operations that every method needs."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.integer[Any]]
Matrix: TypeAlias = "sparse.csr_array[np.float64, tuple[int, int]]"

EPSILON = float(np.finfo(np.float64).eps)


def l1(vector: Vector) -> float:
    return float(np.abs(vector).sum())


def dot(left: Vector, right: Vector) -> float:
    """Not BLAS, whose threads spin on a busy machine and make the sum depend on their number."""
    return float(np.einsum("i,i", left, right))


def shares(vector: Vector) -> Vector:
    """Scaled to sum 1; a vector of zeros becomes uniform."""
    total = vector.sum()
    return vector / total if total > 0 else np.full(len(vector), 1 / max(len(vector), 1))


def reciprocal(vector: Vector) -> Vector:
    """1/x, and 0 where x is 0."""
    result: Vector = (vector > 0) / (vector + (vector == 0))
    return result
