"""The checked linear solve behind Dirichlet PageRank and the derivatives."""

from collections.abc import Callable

import numpy as np

from covers.engine.arrays import Vector, l1
from covers.engine.methods.pagerank import short_of_tolerance
from covers.engine.results import Result
from covers.engine.solvers.bicgstab import FixedPoint
from covers.engine.solvers.task import residual_goal, step_cap
from covers.engine.walk import ROUNDING, Walk


def solve_linear(
    walk: Walk, times_m: Callable[[Vector], Vector], constant: Vector, tol: float
) -> Result:
    """x = constant + xM, for M = αS or a part of it.

    These answers can be huge, and rounding grows with them. It may keep the bound above `tol`,
    but never above `tol` times the most that the answer can sum to.
    """
    scale = max(l1(constant) / (1 - walk.alpha), 1.0)
    goal = residual_goal(walk.alpha, tol / 2 / scale)
    # Solved at unit size, where no product can overflow.
    system = FixedPoint(times_m, constant / scale, walk.alpha, goal, step_cap(walk.alpha, goal))
    answer = system.solve(system.constant) * scale
    residual = l1(constant + times_m(answer) - answer)
    bound = (residual + ROUNDING * l1(answer)) / (1 - walk.alpha)
    steps = len(system.residuals)
    if bound > tol * scale:
        raise short_of_tolerance(answer, residual, bound, tol, steps)
    return Result(answer, walk.labels, steps, np.array(system.residuals) * scale, bound, "krylov")
