"""`covers pagerank --compare`: the same question put to networkx, run until it converges."""

from typing import Any

import networkx as nx
import numpy as np

from covers import engine
from covers.cli.pagerank_flags import Method, MethodFlags
from covers.cli.pagerank_nodes import NodeNames
from covers.cli.pagerank_run import walk_settings
from covers.engine.arrays import Vector
from covers.engine.graph import Labels
from covers.engine.nodes import distribution, positions
from covers.errors import CoversError

_CONVERGED = 1e-13
_MOST_STEPS = 100_000


def networkx_scores(graph: engine.Graph, labels: Labels, flags: MethodFlags) -> Vector:
    """In the order of `labels`, which are fewer than the graph's after --root."""
    kept = positions(graph.labels, labels, "the result")
    matrix = graph.matrix[kept][:, kept]
    if not matrix.count_nonzero():
        raise CoversError("The graph has no edges, so there is nothing for --compare to check.")
    theirs = nx.from_scipy_sparse_array(matrix, create_using=nx.DiGraph)
    try:
        if flags.method is Method.HITS:
            scores = _hits(theirs)[0 if flags.hubs else 1]
        else:
            scores = _pagerank(theirs, labels, flags)
    except nx.PowerIterationFailedConvergence as error:
        raise CoversError(
            f"networkx did not converge in {_MOST_STEPS:,} steps. Leave out --compare."
        ) from error
    ordered = np.array([scores[node] for node in range(len(labels))])
    if not np.isfinite(ordered).all():
        raise CoversError("networkx gives scores that are no numbers here. Leave out --compare.")
    return ordered


def _hits(graph: Any) -> Any:
    if len(graph) < 2:
        raise CoversError("networkx's HITS needs two nodes or more. Leave out --compare.")
    # Its solver starts at random unless it is told where.
    return nx.hits(graph, _MOST_STEPS, _CONVERGED, nstart=dict(graph.in_degree(weight="weight")))


def _pagerank(graph: Any, labels: Labels, flags: MethodFlags) -> Any:
    nodes = NodeNames(labels)
    settings = walk_settings(flags, nodes)
    settings["nstart"] = nodes.weights("--start", flags.start) or settings["personalization"]
    for name in ("personalization", "dangling", "nstart"):
        if settings[name] is not None:
            settings[name] = dict(enumerate(distribution(labels, settings[name], name).tolist()))
    # networkx multiplies its tolerance by the number of nodes.
    return nx.pagerank(graph, tol=_CONVERGED / len(graph), max_iter=_MOST_STEPS, **settings)
