"""Places that respect ties, and `where`. A ranking orders tied artists by name: no finding."""

from collections.abc import Iterable

import numpy as np

from covers.engine.ties import SAME_PLACE, shared_places
from covers.ranking.kinds import Numbers
from covers.ranking.ranked import RankedGraph


def names_of(ranking: RankedGraph, nodes: Iterable[int]) -> list[str]:
    return [ranking.graph.names[node] for node in nodes]


def places(ranking: RankedGraph, nodes: Numbers) -> tuple[Numbers, Numbers]:
    """The first and the last place that each node shares, in the whole graph."""
    return shared_places(ranking.scores.values, nodes)


def shown_places(ranking: RankedGraph, nodes: Numbers) -> tuple[Numbers, Numbers]:
    """The same, among the artists that `where` allows."""
    return shared_places(ranking.scores.values * ranking.wanted, nodes)


def is_within(ranking: RankedGraph, nodes: Numbers, top: int) -> Numbers:
    """Whether each node has a claim to the top places. A tie is one; a score of 0 is none."""
    within: Numbers = (shown_places(ranking, nodes)[0] <= top) & (ranking.scores.values[nodes] > 0)
    return within


def scoring_top(ranking: RankedGraph, count: int) -> Numbers:
    """The best nodes, without those that score nothing."""
    nodes = ranking.shown(count)
    scoring: Numbers = nodes[ranking.scores.values[nodes] > 0]
    return scoring


def has_votes(ranking: RankedGraph, nodes: Numbers) -> Numbers:
    received = ranking.graph.degrees[0][ranking.graph.artists[nodes]]
    voted: Numbers = (received > 0) & (ranking.scores.values[nodes] > 0)
    return voted


def voted_top(ranking: RankedGraph, count: int) -> Numbers:
    """The best nodes, without those that the teleport and the alphabet alone put there."""
    nodes = scoring_top(ranking, count)
    is_seed = False if ranking.teleport is None else ranking.teleport[nodes] > 0
    voted: Numbers = nodes[has_votes(ranking, nodes) | is_seed]
    return voted


def unseeded_top(ranking: RankedGraph, count: int) -> Numbers:
    """A seed scores because it was chosen, so the news is who comes next."""
    nodes = scoring_top(ranking, count + len(ranking.options.seeds))
    return (nodes if ranking.teleport is None else nodes[ranking.teleport[nodes] == 0])[:count]


def leaders(ranking: RankedGraph) -> list[int]:
    """All who tie for the best score, seeds aside. No one leads by the teleport alone."""
    scores = ranking.scores.values * ranking.wanted
    if ranking.teleport is not None:
        scores = scores * (ranking.teleport == 0)
    best = np.flatnonzero(scores >= scores.max() * (1 - SAME_PLACE))
    return best.tolist() if scores.any() and has_votes(ranking, best).any() else []


def is_borne_out(ranking: RankedGraph) -> bool:
    """Whether the robust score also puts each of its leaders first."""
    robust, best = ranking.robust, leaders(ranking)
    return bool(robust and best and set(best) <= set(leaders(robust)))
