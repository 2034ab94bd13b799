"""Groups of artists, such as genres: their scores, and the flows between them.

An artist with several values belongs wholly to each of those groups.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from covers.engine.arrays import Matrix
from covers.engine.ties import levelled
from covers.ranking.facts import memberships
from covers.ranking.graphs import ArtistGraph, alphabetical
from covers.ranking.options import GraphKind
from covers.ranking.ranked import RankedGraph, in_order

_LEADERS = 5


@dataclass(frozen=True)
class Group:
    """Its figures are sums over its artists."""

    name: str
    score: float
    earned: float
    """The score without the teleport, which only counts heads."""
    artists: int
    times_covered: float
    covers_made: float
    leaders: list[int]
    """Its best nodes."""


@dataclass(frozen=True)
class Flows:
    names: list[str]
    matrix: Matrix
    """At [i, j]: the weight of the edges from the artists of group i to those of group j."""


def group_ranking(ranked: RankedGraph, field: str) -> list[Group]:
    """The groups of the artists that `where` allows, best first."""
    names, belongs = _groups(ranked.graph, field)
    nodes = ranked.shown(0)
    by_group = belongs[nodes].T.tocsr()  # A row's artists come in the order of their rank.
    scores = levelled(np.round(by_group @ ranked.scores.values[nodes], 15))
    teleported = ranked.scores.teleported
    earned = scores if teleported is None else by_group @ (ranked.scores.values - teleported)[nodes]
    artists = ranked.graph.artists[nodes]
    covered, made = (by_group @ d[artists] for d in ranked.graph_of(GraphKind.COVERS).degrees)
    groups = []
    for i in in_order(scores, alphabetical(names)).tolist():
        places = by_group.indices[by_group.indptr[i] : by_group.indptr[i + 1]]
        if len(places):
            leaders = nodes[places[:_LEADERS]].tolist()
            score = float(scores[i]), max(float(earned[i]), 0.0)
            groups.append(Group(names[i], *score, len(places), covered[i], made[i], leaders))
    return groups


def flows(graph: ArtistGraph, field: str) -> Flows:
    names, belongs = _groups(graph, field)
    return Flows(names, sparse.csr_array(belongs.T @ graph.matrix @ belongs))


def _groups(graph: ArtistGraph, field: str) -> tuple[list[str], Matrix]:
    """The names, and a matrix with a 1 where a node belongs to a group."""
    artists, values, names = memberships(graph.columns, field)
    shape = len(graph.columns.artists), len(names)
    belongs = sparse.csr_array((np.ones(len(artists)), (artists, values)), shape=shape)
    return names, belongs[graph.artists]
