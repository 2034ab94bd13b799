"""Solvers for small graphs: sparse LU factors, and powers of the Google matrix itself."""

import numpy as np
from scipy import sparse

from covers.engine.arrays import Vector, l1, shares
from covers.engine.errors import InputError
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk

# The factors can fill in to a dense square.
_MOST_FACTORED_NODES = 10_000
_MOST_DENSE_NODES = 3_000
_MOST_SQUARINGS = 64


def direct(walk: Walk, task: Task) -> Answer:
    """With R = (I − αH)⁻¹ and m the rank on dangling nodes, π = (1 − α)vR + αm uR."""
    from scipy.sparse.linalg import splu

    _check_size(walk.size, _MOST_FACTORED_NODES, "The direct solver")
    system = sparse.csc_array(sparse.eye_array(walk.size) - walk.alpha * walk.transitions().T)
    factors = splu(system, permc_spec="MMD_AT_PLUS_A")
    from_teleport = (1 - walk.alpha) * factors.solve(np.array(walk.teleport))
    from_landing = walk.alpha * factors.solve(np.array(walk.landing))
    stranded = from_teleport[walk.dangling].sum() / (1 - from_landing[walk.dangling].sum())
    return Answer(shares(np.maximum(from_teleport + stranded * from_landing, 0)), 0, [])


def google_power(walk: Walk, exponent: int = 1) -> Vector:
    _check_size(walk.size, _MOST_DENSE_NODES, "The dense Google matrix")
    followed = walk.transitions().toarray()
    followed[walk.dangling] = walk.landing
    square: Vector = walk.alpha * followed + (1 - walk.alpha) * walk.teleport
    product = None
    for place, bit in enumerate(reversed(f"{exponent:b}")):
        square = _squared(square) if place else square
        if bit == "1":
            product = square if product is None else product @ square
    return np.eye(walk.size) if product is None else product


def dense(walk: Walk, task: Task) -> Answer:
    """x G, x G², x G⁴, … An iteration is one squaring."""
    start = walk.teleport if task.start is None else task.start
    if task.steps is not None:
        return Answer(start @ google_power(walk, task.steps), task.steps, [])
    matrix = google_power(walk)
    residuals: list[float] = []
    for _ in range(min(task.cap, _MOST_SQUARINGS)):
        matrix = _squared(matrix)
        scores = shares(start @ matrix)
        residuals.append(l1(walk.step(scores) - scores))
        if residuals[-1] <= task.goal:
            break
    return Answer(scores, len(residuals), residuals)


def _squared(matrix: Vector) -> Vector:
    """Rows are put back to sum 1, as each squaring doubles what rounding has added to them."""
    square: Vector = matrix @ matrix
    square /= square.sum(axis=1, keepdims=True)
    return square


def _check_size(nodes: int, most: int, subject: str) -> None:
    if nodes > most:
        raise InputError(
            f"{subject} is for graphs of up to {most:,} nodes, and this one has {nodes:,}. "
            "The auto solver takes any size."
        )
