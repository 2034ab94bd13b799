"""The Google matrix itself, and its powers by repeated squaring, for small graphs."""

import numpy as np

from covers.engine.arrays import Vector, l1, shares
from covers.engine.checks import check_size
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk

_MOST_NODES = 3_000
_MOST_SQUARINGS = 64


def google_power(walk: Walk, exponent: int = 1) -> Vector:
    check_size(walk.size, _MOST_NODES, "The dense Google matrix")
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
