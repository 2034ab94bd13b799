"""Dirichlet PageRank: some nodes have their scores fixed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from covers.engine.checks import check_damped, check_tolerance
from covers.engine.errors import InputError
from covers.engine.graph import GraphLike, as_graph
from covers.engine.methods.linear import solve_linear
from covers.engine.nodes import NodeValues, node_vector, positions
from covers.engine.results import Result
from covers.engine.walk import Walk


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
    result = solve_linear(walk, lambda x: walk.damped(x) * free, walk.step(boundary) * free, tol)
    np.add(result.scores, boundary, out=result.scores)
    return result
