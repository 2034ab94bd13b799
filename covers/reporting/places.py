"""Places that respect ties. A ranking orders tied artists by name, which is no finding."""

from collections.abc import Iterable

from covers.engine.ties import SAME_PLACE, shared_places
from covers.ranking.kinds import Numbers
from covers.ranking.ranked import RankedGraph


def names_of(ranking: RankedGraph, nodes: Iterable[int]) -> list[str]:
    return [ranking.graph.names[node] for node in nodes]


def places(ranking: RankedGraph, nodes: Numbers) -> tuple[Numbers, Numbers]:
    return shared_places(ranking.scores.values, nodes)


def is_within(ranking: RankedGraph, nodes: Numbers, top: int) -> Numbers:
    """Whether each node has a claim to the top places. A tie is one; a score of 0 is none."""
    within: Numbers = (places(ranking, nodes)[0] <= top) & (ranking.scores.values[nodes] > 0)
    return within


def scoring_top(ranking: RankedGraph, count: int) -> Numbers:
    """The best nodes, without those that score nothing."""
    nodes = ranking.top(count)
    scoring: Numbers = nodes[ranking.scores.values[nodes] > 0]
    return scoring


def unseeded_order(ranking: RankedGraph) -> Numbers:
    """A seed scores because it was chosen, so the news is who comes next."""
    nodes = scoring_top(ranking, 0)
    return nodes if ranking.teleport is None else nodes[ranking.teleport[nodes] == 0]


def leaders(ranking: RankedGraph) -> list[int]:
    """All who tie for the best score, seeds aside."""
    nodes = unseeded_order(ranking)
    scores = ranking.scores.values[nodes]
    tied: list[int] = nodes[scores >= scores.max(initial=0) * (1 - SAME_PLACE)].tolist()
    return tied
