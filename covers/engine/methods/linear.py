"""Dirichlet PageRank and the derivatives of PageRank: other linear systems on the same walk."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from covers.engine.arrays import Vector, l1
from covers.engine.errors import InputError, check_damped, check_tolerance
from covers.engine.graph import Graph, GraphLike, NodeValues, as_graph, node_vector, positions
from covers.engine.methods.pagerank import pagerank, short_of_tolerance
from covers.engine.results import Result
from covers.engine.solvers.krylov import FixedPoint
from covers.engine.solvers.task import residual_goal, step_cap
from covers.engine.walk import ROUND_OFF, Walk


def dirichlet_pagerank(
    graph: GraphLike,
    fixed: Mapping[Any, float],
    alpha: float = 0.85,
    tol: float = 1e-10,
    personalization: NodeValues | None = None,
    dangling: NodeValues | None = None,
) -> Result:
    """x equals `fixed` on its nodes, and x = αxS + (1 − α)v on the others. It is not rescaled."""
    check_damped(alpha, "Dirichlet PageRank")
    check_tolerance(tol)
    if not hasattr(fixed, "keys"):
        raise InputError("fixed must map each fixed node's label to its score.")
    walk = Walk(as_graph(graph), alpha, personalization, dangling)
    boundary = node_vector(walk.labels, fixed, "fixed")
    free = np.ones(walk.size)
    free[positions(walk.labels, fixed.keys(), "fixed")] = 0
    result = _solve(walk, lambda x: walk.damped(x) * free, walk.step(boundary) * free, tol)
    np.add(result.scores, boundary, out=result.scores)
    return result


class Sensitivity:
    """How the PageRank with these settings, kept as `result`, answers to small changes.

    Each derivative is some vector times (I − αS)⁻¹, returned as the `scores` of a `Result`.
    """

    def __init__(
        self,
        graph: GraphLike,
        alpha: float = 0.85,
        tol: float = 1e-10,
        personalization: NodeValues | None = None,
        dangling: NodeValues | None = None,
    ) -> None:
        check_damped(alpha, "Sensitivity")
        self._graph: Graph = as_graph(graph)
        self.result = pagerank(self._graph, alpha, tol, personalization, dangling)
        self._walk = Walk(self._graph, alpha, personalization, dangling)
        self._tol = tol

    def to_alpha(self) -> Result:
        """dπ/dα = (πS − v)(I − αS)⁻¹"""
        return self._derivative(self._walk.follow(self.result.scores) - self._walk.teleport, 1)

    def to_teleport(self, direction: NodeValues) -> Result:
        """The derivative as v, scaled to sum 1, moves along a `direction` that sums to 0."""
        walk = self._walk
        change = node_vector(walk.labels, direction, "direction")
        if abs(change.sum()) > 1e-9 * l1(change) + 1e-14:
            raise InputError(f"direction must sum to 0, but it sums to {change.sum():g}.")
        jumping = 1 - walk.alpha
        if walk.landing is walk.teleport:
            jumping += walk.alpha * self.result.scores[walk.dangling].sum()
        return self._derivative(jumping * change, l1(change))

    def to_edge(self, source: Hashable, target: Hashable) -> Result:
        """The derivative in one edge's weight w, which may be 0: απᵢ (eⱼ − Hᵢ)(I − αS)⁻¹ / Σwᵢ"""
        walk = self._walk
        tail, head = positions(walk.labels, [source, target], "the edge")
        row = self._graph.matrix[[tail]].toarray()[0]
        if not row.any():
            raise InputError(
                f"{source!r} has no out-edges, so its first edge makes the scores jump, and there "
                "is no derivative. Choose another source."
            )
        change = -row / row.sum()
        change[head] += 1
        change *= walk.alpha / row.sum()
        return self._derivative(self.result.scores[tail] * change, l1(change))

    def rewiring_bound(self, nodes: Iterable[Hashable]) -> float:
        """The most that π can move in L1, however the out-edges of `nodes` are changed."""
        alpha = self._walk.alpha
        rows = np.unique(positions(self._walk.labels, nodes, "nodes"))
        held = float(self.result.scores[rows].sum()) + (self.result.error_bound or 0)
        return 2 * alpha / (1 - alpha) * held

    def _derivative(self, push: Vector, amplification: float) -> Result:
        """An error in π enters `push` times `amplification`, and so enters the bound."""
        walk = self._walk
        solved = _solve(walk, walk.damped, push, self._tol)
        inherited = amplification * (self.result.error_bound or 0) / (1 - walk.alpha)
        return replace(solved, error_bound=(solved.error_bound or 0) + inherited)


def _solve(walk: Walk, times_m: Callable[[Vector], Vector], constant: Vector, tol: float) -> Result:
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
    bound = (residual + ROUND_OFF * l1(answer)) / (1 - walk.alpha)
    steps = len(system.residuals)
    if bound > tol * scale:
        raise short_of_tolerance(answer, residual, bound, tol, steps)
    return Result(answer, walk.labels, steps, np.array(system.residuals) * scale, bound, "krylov")
