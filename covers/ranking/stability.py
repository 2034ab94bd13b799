"""How sure a rank is: the ranks an artist gets when the songs are drawn again at random."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from covers.engine import ConvergenceError
from covers.engine.ties import shared_places
from covers.ranking.kinds import Numbers
from covers.ranking.options import Method
from covers.ranking.ranked import RankedGraph
from covers.ranking.scoring import score
from covers.steps import Advance

RESAMPLES = 200
_COVERAGE = 0.9
_LOOSEST_TOL = 1e-7


def rank_intervals(
    ranked: RankedGraph,
    nodes: Numbers,
    random_seed: int,
    advance: Advance,
    resamples: int = RESAMPLES,
) -> tuple[Numbers, Numbers]:
    """The best and the worst rank of a 90% interval for each node. It holds the node's own rank."""
    graph, links = ranked.graph, ranked.graph.links
    options = replace(ranked.options, tol=max(ranked.options.tol, _LOOSEST_TOL))
    songs, song = np.unique(graph.columns.song[links.row], return_inverse=True)
    edge = graph.link_edges
    weight = links.count if options.method == Method.COUNT else links.weight
    by_song = sparse.csr_array((weight, (edge, song)))
    pattern = graph.matrix
    random = np.random.default_rng(random_seed)
    best, worst = np.empty((2, resamples, len(nodes)), dtype=np.int32)
    for draw in range(resamples):
        advance("Resampling songs", draw, resamples)
        times_drawn = np.bincount(
            random.integers(len(songs), size=len(songs)), minlength=len(songs)
        )
        weights = by_song @ times_drawn.astype(float)
        weights = np.sign(weights) if graph.unweighted else weights
        matrix = sparse.csr_array((weights, pattern.indices, pattern.indptr), pattern.shape)
        try:
            scores = score(matrix, options, ranked.teleport).values
        except ConvergenceError as error:
            message = f"Redraw {draw + 1} of the songs failed. {error}"
            raise ConvergenceError(message, error.scores, error.residual) from None
        # A tie could fall either way, so it widens the interval at both ends.
        best[draw], worst[draw] = shared_places(scores, nodes)
    tail = (1 - _COVERAGE) / 2
    low = np.quantile(best, tail, axis=0, method="lower")
    high = np.quantile(worst, 1 - tail, axis=0, method="higher")
    return np.minimum(low, ranked.ranks[nodes]), np.maximum(high, ranked.ranks[nodes])
