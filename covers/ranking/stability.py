"""How sure a rank is: the ranks an artist gets when the songs are drawn again at random.

A song that is drawn twice is there as two songs, each with the covers of the one.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from scipy import sparse

from covers.engine.arrays import Matrix
from covers.engine.errors import ConvergenceError
from covers.engine.solvers.krylov import FixedPoint
from covers.engine.solvers.task import step_cap
from covers.engine.ties import shared_places
from covers.ranking.kinds import Numbers
from covers.ranking.ranked import RankedGraph
from covers.ranking.scoring import score, with_sink
from covers.steps import Advance

RESAMPLES = 200
_COVERAGE = 0.9
_LOOSEST_TOL = 1e-7
_THREADS, _AT_ONCE = 2, 16
# Solving redraws together pays from this many links, and this many for each song and target.
_MANY_LINKS, _LINKS_A_PAIR = 50_000, 3
_RESIDUAL = 1e-5
"""Within reach of single precision. Redraws differ by thousands of times as much."""

Rescorer = Callable[[Numbers], Numbers]
"""From the times that each song was drawn to the nodes' scores, with a row for each redraw."""


def rank_intervals(
    ranked: RankedGraph,
    nodes: Numbers,
    random_seed: int,
    advance: Advance,
    resamples: int = RESAMPLES,
) -> tuple[Numbers, Numbers]:
    """The best and the worst rank of a 90% interval for each node. It holds the node's own rank."""
    song = ranked.graph.columns.song[ranked.graph.links.row]
    is_used = np.bincount(song) > 0
    song, songs = (np.cumsum(is_used, dtype=np.int32) - 1)[song], int(is_used.sum())
    rescore = (together if _pays_together(ranked, song) else one_by_one)(ranked, song)

    random = np.random.default_rng(random_seed)

    def draw(count: int) -> Numbers:
        drawn = (random.integers(songs, size=songs) for _ in range(count))
        return np.array([np.bincount(each, minlength=songs) for each in drawn], dtype=float)

    def places_in(draws: Numbers) -> list[tuple[Numbers, Numbers]]:
        try:
            return [shared_places(scores, nodes) for scores in rescore(draws)]
        except ConvergenceError as error:
            message = f"A redraw of the songs failed. {error}"
            raise ConvergenceError(message, error.scores, error.residual) from None

    places: list[tuple[Numbers, Numbers]] = []
    threads = _THREADS if len(song) >= _MANY_LINKS else 1
    with ThreadPoolExecutor(threads) as pool:
        while left := resamples - len(places):
            advance("Resampling songs", len(places), resamples)
            draws = draw(min(left, threads * _AT_ONCE))
            for found in pool.map(places_in, np.array_split(draws, min(threads, left))):
                places += found
    # A tie could fall either way, so it widens the interval at both ends.
    tail = (1 - _COVERAGE) / 2
    low = np.quantile([best for best, _ in places], tail, axis=0, method="lower")
    high = np.quantile([worst for _, worst in places], 1 - tail, axis=0, method="higher")
    own = ranked.ranks[nodes]
    return np.minimum(low, own), np.maximum(high, own)


def _pays_together(ranked: RankedGraph, song: Numbers) -> bool:
    graph, options = ranked.graph, ranked.options
    if len(song) < _MANY_LINKS or not options.method.is_walk or options.alpha == 1:
        return False
    pairs = sparse.csr_array((graph.links.weight, (song, graph.links.target))).nnz
    return not graph.unweighted and len(song) >= _LINKS_A_PAIR * pairs


def one_by_one(ranked: RankedGraph, song: Numbers) -> Rescorer:
    """Makes each redraw's graph and scores it. `song` is by link, and numbered without gaps."""
    graph, votes = ranked.graph, ranked.votes
    options = replace(ranked.options, tol=max(ranked.options.tol, _LOOSEST_TOL))
    edges, size = graph.matrix, len(graph)
    by_song = sparse.csr_array((votes.weight, (graph.link_edges, song)))
    cast_by_song = sparse.csr_array((_cast(ranked), (graph.link_edges, song)))
    sources = np.repeat(np.arange(size), graph.edge_counts)

    def redrawn(by_song: sparse.csr_array, times: Numbers) -> Numbers:
        weights: Numbers = by_song @ times
        # Unweighted, an edge is there in full if any of its songs is.
        return np.sign(weights) * by_song.sum(axis=1) if graph.unweighted else weights

    def rescore(times: Numbers) -> Numbers:
        matrix: Matrix = sparse.csr_array(
            (redrawn(by_song, times), edges.indices, edges.indptr), edges.shape
        )
        if votes.cast is not None:
            made = np.bincount(sources, redrawn(cast_by_song, times), size)
            matrix = with_sink(matrix, made + options.smoothing)
        return score(matrix, options, ranked.teleport).values

    return lambda draws: np.array([rescore(times) for times in draws])


def together(ranked: RankedGraph, song: Numbers) -> Rescorer:
    """The same for a walk, with one pass over the links for all the redraws.

    Score gathers at each pair of a song and its artist, is multiplied there by the times that the
    song was drawn, and goes on to the artist. Only that factor, and what each coverer passes on,
    differ between redraws. The scores are y + (1 − Σy)v, where y is earned: y = (y + (1 − Σy)v)P.
    """
    links, options, size = ranked.graph.links, ranked.options, len(ranked.graph)
    pairs, pair = np.unique(song.astype(np.int64) * size + links.target, return_inverse=True)
    covered, artist = np.unique(pairs % size, return_inverse=True)
    gather = _single(ranked.votes.weight, pair, links.source, (len(pairs), size))
    gather_covered = gather[:, covered]  # No one else gains anything to pass on.
    hand_on = _single(
        np.ones(len(pairs)), artist, np.arange(len(pairs)), (len(covered), len(pairs))
    )
    made = _single(_cast(ranked), links.source, song, (size, int(song.max()) + 1))
    smoothing = 0 if ranked.votes.cast is None else options.smoothing
    teleport = np.full(size, 1 / size) if ranked.teleport is None else ranked.teleport
    cap = step_cap(options.alpha, _RESIDUAL)

    def rescore(draws: Numbers) -> Numbers:
        times = np.ascontiguousarray(draws.T, np.float32)
        totals = made @ times + smoothing
        passed_on = options.alpha / np.where(totals > 0, totals, np.inf)
        pair_times, covered_pass_on = times[pairs // size], passed_on[covered]

        def follow(gathered: Numbers) -> Numbers:
            gathered *= pair_times
            received: Numbers = hand_on @ gathered
            return received

        from_teleport = follow(gather @ (teleport[:, None].astype(np.float32) * passed_on))

        def step(flat: Numbers) -> Numbers:
            earned = flat.reshape(from_teleport.shape)
            received = follow(gather_covered @ (earned * covered_pass_on))
            return np.ravel(received - earned.sum(axis=0) * from_teleport)

        system = FixedPoint(step, from_teleport.ravel(), options.alpha, _RESIDUAL * len(draws), cap)
        earned = np.maximum(system.solve(system.constant), 0).reshape(from_teleport.shape).T
        scores = np.outer(1 - earned.sum(axis=1), teleport)
        scores[:, covered] += earned
        return scores

    return rescore


def _single(
    weights: Numbers, rows: Numbers, columns: Numbers, shape: tuple[int, int]
) -> sparse.csr_array:
    """In single precision, as the time goes into moving numbers through memory."""
    ends = rows.astype(np.int32), columns.astype(np.int32)
    return sparse.csr_array((weights.astype(np.float32), ends), shape)


def _cast(ranked: RankedGraph) -> Numbers:
    return ranked.votes.weight if ranked.votes.cast is None else ranked.votes.cast
