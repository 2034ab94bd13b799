"""PageRank by the power method."""

import numpy as np

from covers.engine.arrays import l1, reciprocal
from covers.engine.errors import ConvergenceError, InputError
from covers.engine.graph import GraphLike, as_graph
from covers.engine.nodes import NodeValues, distribution
from covers.engine.results import Result


def pagerank(
    graph: GraphLike,
    alpha: float = 0.85,
    tol: float = 1e-10,
    personalization: NodeValues | None = None,
    dangling: NodeValues | None = None,
    solver: str = "auto",
    *,
    start: NodeValues | None = None,
) -> Result:
    graph = as_graph(graph)
    labels = graph.labels
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha must be between 0 and 1, not {alpha}.")
    if not labels:
        return Result(np.empty(0), labels, 0, np.empty(0), 0.0, "power")
    teleport = np.full(len(labels), 1 / len(labels))
    if personalization is not None:
        teleport = distribution(labels, personalization, "personalization")
    landing = teleport if dangling is None else distribution(labels, dangling, "dangling")
    scores = teleport if start is None else distribution(labels, start, "start")
    share = reciprocal(graph.matrix.sum(axis=1))
    residuals = []
    for _ in range(100_000):
        followed = (scores * share) @ graph.matrix + scores[share == 0].sum() * landing
        after = alpha * followed + (1 - alpha) * teleport
        residuals.append(l1(after - scores))
        bound = residuals[-1] / (1 - alpha) if alpha < 1 else None
        if (residuals[-1] if bound is None else bound) <= tol:
            return Result(scores, labels, len(residuals), np.array(residuals), bound, "power")
        scores = after
    raise ConvergenceError("PageRank did not converge.", scores, residuals[-1])
