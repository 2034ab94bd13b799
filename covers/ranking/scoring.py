"""The methods: what each makes of a graph."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from covers import engine
from covers.engine.methods.hubs import quiet_hits
from covers.engine.ties import levelled
from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import Numbers
from covers.ranking.options import Method, RankOptions


@dataclass(frozen=True)
class Scores:
    values: Numbers
    iterations: int = 0
    error_bound: float | None = None
    passed_on: Numbers | None = None
    """By node: in proportion, what a unit of weight on its edges hands to the other end."""
    teleported: Numbers | None = None
    """By node: the part of its score that came along no edge."""
    warning: str | None = None


def link_weights(graph: ArtistGraph, method: Method) -> Numbers:
    """By link: its part of its edge's weight."""
    weight = graph.links.count if method == Method.COUNT else graph.links.weight
    if graph.unweighted:
        return np.divide(weight, np.bincount(graph.link_edges, weight)[graph.link_edges])
    return weight


def score_graph(graph: ArtistGraph, options: RankOptions, teleport: Numbers | None) -> Scores:
    """Scores that differ by rounding alone come out equal."""
    is_plain = graph.unweighted or options.method != Method.COUNT
    scores = score(
        graph.matrix if is_plain else graph.matrix_of(graph.links.count), options, teleport
    )
    values = levelled(scores.values)
    bound = scores.error_bound and scores.error_bound + float(np.abs(values - scores.values).sum())
    return replace(scores, values=values, error_bound=bound)


def score(matrix: sparse.csr_array, options: RankOptions, teleport: Numbers | None) -> Scores:
    if options.method == Method.COUNT:
        # Rounded, as three thirds of a cover must make one.
        return Scores(np.round(matrix.sum(axis=0), 9))
    if options.method == Method.SALSA:
        return Scores(engine.salsa(matrix).authorities)
    if options.method == Method.HITS:
        found = quiet_hits(matrix, tol=options.tol)
        return Scores(
            found.authorities, found.iterations, passed_on=found.hubs, warning=found.warning
        )
    result = engine.pagerank(matrix, options.alpha, options.tol, teleport)
    # One last step, which only brings it closer, makes each score the exact sum of its parts.
    out_weight = matrix.sum(axis=1)
    passed_on = options.alpha * result.scores / np.where(out_weight > 0, out_weight, np.inf)
    loose = max(1.0 - float((passed_on * out_weight).sum()), 0.0)
    size = len(passed_on)
    teleported = np.full(size, loose / size) if teleport is None else loose * teleport
    values = passed_on @ matrix + teleported
    return Scores(values, result.iterations, result.error_bound, passed_on, teleported)
