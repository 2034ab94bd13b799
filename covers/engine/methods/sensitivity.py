"""Derivatives of PageRank. Each is some vector times (I − αS)⁻¹, returned as `scores`."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from covers.engine.arrays import Vector, l1
from covers.engine.checks import check_damped
from covers.engine.errors import InputError
from covers.engine.graph import Graph, GraphLike, as_graph
from covers.engine.methods.linear import solve_linear
from covers.engine.methods.pagerank import pagerank
from covers.engine.nodes import NodeValues, node_vector, positions
from covers.engine.results import Result
from covers.engine.walk import Walk


class Sensitivity:
    """How the PageRank with these settings, kept as `result`, answers to small changes."""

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
        solved = solve_linear(walk, walk.damped, push, self._tol)
        inherited = amplification * (self.result.error_bound or 0) / (1 - walk.alpha)
        return replace(solved, error_bound=(solved.error_bound or 0) + inherited)
