"""`covers pagerank --compare`: the same question put to networkx, run until it converges."""

from typing import Any

from covers import engine
from covers.cli.pagerank_flags import Method, MethodFlags
from covers.cli.pagerank_nodes import NodeNames
from covers.cli.pagerank_run import walk_settings
from covers.engine.arrays import Vector
from covers.engine.graph import Labels
from covers.engine.nodes import distribution, positions
from covers.errors import CoversError
from covers.ranking.reference import Reference


def networkx_scores(graph: engine.Graph, labels: Labels, flags: MethodFlags) -> Vector:
    """In the order of `labels`, which are fewer than the graph's after --root."""
    kept = positions(graph.labels, labels, "the result")
    matrix = graph.matrix[kept][:, kept]
    if not matrix.count_nonzero():
        raise CoversError("The graph has no edges, so there is nothing for --compare to check.")
    reference = Reference(matrix, hits=flags.method is Method.HITS, hubs=flags.hubs)
    return reference.converged(**({} if flags.method is Method.HITS else _settings(labels, flags)))


def _settings(labels: Labels, flags: MethodFlags) -> dict[str, Any]:
    nodes = NodeNames(labels)
    settings = walk_settings(flags, nodes)
    settings["nstart"] = nodes.weights("--start", flags.start) or settings["personalization"]
    for name in ("personalization", "dangling", "nstart"):
        if settings[name] is not None:
            settings[name] = dict(enumerate(distribution(labels, settings[name], name).tolist()))
    return settings
