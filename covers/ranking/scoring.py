"""The methods: what each makes of a graph.

The robust score is PageRank with two changes. A song's n covers together weigh a root of n. An
artist who made k covers passes on weight / (k + smoothing) along each, and the rest jumps.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from covers import engine
from covers.engine.arrays import Matrix
from covers.engine.errors import ConvergenceError
from covers.engine.methods.hubs import quiet_hits
from covers.engine.ties import levelled
from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import Numbers
from covers.ranking.options import Method, RankOptions
from covers.text import plural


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


@dataclass(frozen=True)
class Votes:
    """What a method scores. Both arrays are by link."""

    weight: Numbers
    cast: Numbers | None = None
    """For the robust score: what the link adds to the number of covers that its source made."""


def votes_of(graph: ArtistGraph, options: RankOptions) -> Votes:
    weight = graph.links.count if options.method == Method.COUNT else graph.links.weight
    if graph.unweighted:
        weight = weight / np.bincount(graph.link_edges, weight)[graph.link_edges]
    if options.method != Method.ROBUST:
        return Votes(weight)
    # Rows are counted, not weights: a row of a pair list is no song, and keeps its whole weight.
    song = graph.columns.song
    covers = np.maximum(np.bincount(song[graph.rows]), 1)
    return Votes(weight * (covers ** (1 / options.song_root - 1))[song[graph.links.row]], weight)


def matrix_to_score(graph: ArtistGraph, options: RankOptions, votes: Votes) -> Matrix:
    if votes.cast is not None:
        made = np.bincount(graph.links.source, votes.cast, len(graph))
        return with_sink(graph.matrix_of(votes.weight), made + options.smoothing)
    is_plain = graph.unweighted or votes.weight is graph.links.weight
    return graph.matrix if is_plain else graph.matrix_of(votes.weight)


def with_sink(matrix: Matrix, totals: Numbers) -> Matrix:
    """One more node, which has no edges, takes what each row lacks of its total."""
    size = matrix.shape[0]
    lacking = np.maximum(totals - matrix.sum(axis=1), 0)
    first, ends = np.zeros(size, dtype=np.int32), np.arange(size + 1, dtype=np.int32)
    wider = sparse.hstack([matrix, sparse.csr_array((lacking, first, ends), (size, 1))], "csr")
    starts = np.append(wider.indptr, wider.indptr[-1])
    return sparse.csr_array((wider.data, wider.indices, starts), (size + 1, size + 1))


def beside_sink(teleport: Numbers | None, size: int) -> Numbers:
    """The teleport of a graph `with_sink`: nothing jumps to the sink."""
    return np.append(np.full(size, 1 / size) if teleport is None else teleport, 0.0)


def score_graph(
    graph: ArtistGraph, options: RankOptions, votes: Votes, teleport: Numbers | None
) -> Scores:
    """Scores that differ by rounding alone come out equal."""
    scores = score(matrix_to_score(graph, options, votes), options, teleport)
    values = levelled(scores.values)
    bound = scores.error_bound and scores.error_bound + float(np.abs(values - scores.values).sum())
    return replace(scores, values=values, error_bound=bound)


def score(matrix: Matrix, options: RankOptions, teleport: Numbers | None) -> Scores:
    if options.method == Method.COUNT:
        # Rounded, as three thirds of a cover must make one.
        return Scores(np.round(matrix.sum(axis=0), 9))
    if options.method == Method.SALSA:
        return Scores(engine.salsa(matrix).authorities)
    if options.method == Method.HITS:
        found = quiet_hits(matrix, tol=options.tol)
        warning = found.warning and (
            f"HITS gives zero to {plural(found.zeroed_nodes, 'artist')} with votes, as only the "
            "strongest connected group scores. The other methods score them all."
        )
        return Scores(found.authorities, found.iterations, passed_on=found.hubs, warning=warning)
    if options.method == Method.ROBUST:
        return _robust(matrix, options, teleport)
    result = engine.pagerank(matrix, options.alpha, options.tol, teleport)
    passed_on, teleported = _last_step(matrix, result.scores, options.alpha, teleport)
    values = passed_on @ matrix + teleported
    return Scores(values, result.iterations, result.error_bound, passed_on, teleported)


def _robust(matrix: Matrix, options: RankOptions, teleport: Numbers | None) -> Scores:
    """PageRank of a graph `with_sink`, without the sink and scaled to sum to 1 again."""
    jumps = beside_sink(teleport, matrix.shape[0] - 1)
    # The scaling multiplies an error by 2 / kept at most, and the sink never holds over half.
    try:
        result = engine.pagerank(matrix, options.alpha, options.tol / 4, jumps)
    except ConvergenceError as error:
        message = f"The robust score needs a quarter of --tol. {error}"
        raise ConvergenceError(message, error.scores, error.residual) from None
    passed_on, teleported = _last_step(matrix, result.scores, options.alpha, jumps)
    values = (passed_on @ matrix + teleported)[:-1]
    kept = float(values.sum())
    bound = result.error_bound and 2 * result.error_bound / kept
    parts = passed_on[:-1] / kept, teleported[:-1] / kept
    return Scores(values / kept, result.iterations, bound, *parts)


def _last_step(
    matrix: Matrix, scores: Numbers, alpha: float, teleport: Numbers | None
) -> tuple[Numbers, Numbers]:
    """What each node passes on and is teleported in one more step. That only brings the scores
    closer, and makes each the exact sum of its parts."""
    out_weight: Numbers = matrix.sum(axis=1)
    size = len(scores)
    passed_on = alpha * scores / np.where(out_weight > 0, out_weight, np.inf)
    loose = max(1.0 - float((passed_on * out_weight).sum()), 0.0)
    return passed_on, np.full(size, loose / size) if teleport is None else loose * teleport
