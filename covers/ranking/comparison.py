"""Our scores beside those of networkx, the independent reference."""

import math
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from covers.errors import CoversError, UsageError
from covers.ranking.graphs import Numbers
from covers.ranking.options import Method
from covers.ranking.scoring import Ranking, in_order, levelled, ranks_of

_CONVERGED = 1e-13
_ROUNDING = 1e-7
_MOST_STEPS = 100_000


@dataclass(frozen=True)
class Comparison:
    scores: Numbers
    ranks: Numbers
    summary: dict[str, Any]


def compare(ranking: Ranking, top: int) -> Comparison:
    if ranking.options.method not in (Method.PAGERANK, Method.HITS):
        raise UsageError(
            f"--compare needs pagerank or hits: networkx has no {ranking.options.method}."
        )
    graph = _to_networkx(ranking)
    # networkx multiplies its tolerance by the number of nodes.
    converged = _networkx_scores(graph, ranking, tol=_CONVERGED / len(graph), max_iter=_MOST_STEPS)
    if converged is None:
        raise CoversError(f"networkx did not converge in {_MOST_STEPS:,} steps. Lower --alpha.")
    if not converged.min() > -_ROUNDING:
        raise CoversError(
            "HITS has several answers on this graph, and networkx picked one with negative scores. "
            "Compare with --method pagerank instead."
        )
    at_defaults = _networkx_scores(graph, ranking)
    theirs, ours = levelled(converged), ranking.scores.values
    order = in_order(theirs, ranking.graph.names)
    shown = ranking.top(top)
    summary = {
        "l1": float(np.abs(ours - converged).sum()),
        "max_difference": float(np.abs(ours - converged).max()),
        "top": len(shown),
        "top_overlap": len(np.intersect1d(shown, order[: len(shown)])),
        "rank_correlation": _spearman(ours, theirs),
        "networkx_default_l1": None
        if at_defaults is None
        else float(np.abs(at_defaults - converged).sum()),
        "networkx_version": nx.__version__,
    }
    return Comparison(converged, ranks_of(order), summary)


def _to_networkx(ranking: Ranking) -> "nx.DiGraph[int]":
    edges = ranking.graph.matrix.tocoo()
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(edges.shape[0]))
    graph.add_weighted_edges_from(
        zip(edges.row.tolist(), edges.col.tolist(), edges.data.tolist(), strict=True)
    )
    return graph


def _networkx_scores(graph: "nx.DiGraph[int]", ranking: Ranking, **settings: Any) -> Numbers | None:
    """None where networkx gives up."""
    try:
        if ranking.options.method == Method.HITS:
            # Its solver starts at random unless it is told where.
            start = dict(graph.in_degree(weight="weight"))
            scores = nx.hits(graph, nstart=start, **settings)[1]
        else:
            seeds = None if ranking.teleport is None else dict(enumerate(ranking.teleport.tolist()))
            scores = nx.pagerank(graph, ranking.options.alpha, seeds, **settings)
    except nx.PowerIterationFailedConvergence:
        return None
    return np.array([scores[node] for node in range(len(graph))])


def _spearman(ours: Numbers, theirs: Numbers) -> float | None:
    """None where either side ties everyone."""
    if not np.ptp(ours) or not np.ptp(theirs):
        return None
    correlation = pd.DataFrame({"ours": ours, "theirs": theirs}).rank().corr().to_numpy()[0, 1]
    return None if math.isnan(correlation) else min(float(correlation), 1.0)
