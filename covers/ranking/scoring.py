"""Scoring a graph with the engine, and putting its artists in order."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from covers import engine
from covers.dataset.columns import Columns, whole_if_possible
from covers.errors import CoversError
from covers.ranking.graphs import ArtistGraph, Numbers, graph_with_edges
from covers.ranking.lookup import find_artist
from covers.ranking.options import GraphKind, Method, RankOptions
from covers.ranking.ties import levelled


@dataclass(frozen=True)
class Scores:
    values: Numbers
    iterations: int = 0
    error_bound: float | None = None
    passed_on: Numbers | None = None
    """By node: what each unit of weight on its edges hands to the node at the other end."""


@dataclass(frozen=True)
class Ranking:
    graph: ArtistGraph
    options: RankOptions
    teleport: Numbers | None
    """None where it is uniform."""
    scores: Scores

    @cached_property
    def order(self) -> Numbers:
        """The nodes from best to worst."""
        return in_order(self.scores.values, self.graph.names)

    @cached_property
    def ranks(self) -> Numbers:
        return ranks_of(self.order)

    def top(self, count: int) -> Numbers:
        """The best nodes; 0 gives all."""
        return self.order[: count or None]

    def row(self, node: int) -> dict[str, Any]:
        score = float(self.scores.values[node])
        return {
            "rank": int(self.ranks[node]),
            "artist": self.graph.names[node],
            "score": whole_if_possible(score) if self.options.method == Method.COUNT else score,
            "times_covered": whole_if_possible(self.graph.times_covered[node]),
            "covers_made": whole_if_possible(self.graph.covers_made[node]),
        }


def rank_artists(columns: Columns, options: RankOptions) -> Ranking:
    return rank_graph(graph_with_edges(columns, options), options)


def rank_graph(graph: ArtistGraph, options: RankOptions) -> Ranking:
    teleport = _teleport(graph, options)
    matrix = counted(graph) if options.method == Method.COUNT else graph.matrix
    scores = score(matrix, options, teleport)
    values = levelled(scores.values)
    bound = scores.error_bound and scores.error_bound + float(np.abs(values - scores.values).sum())
    return Ranking(graph, options, teleport, replace(scores, values=values, error_bound=bound))


def counted(graph: ArtistGraph) -> sparse.csr_array:
    """The matrix in which a cover counts whole for each of a song's original leads."""
    if graph.unweighted:
        return graph.matrix
    links = graph.links
    return sparse.csr_array(
        (count_weights(graph), (links.source, links.target)), graph.matrix.shape
    )


def count_weights(graph: ArtistGraph) -> Numbers:
    """On the reverse graph a cover's shares add up to 1 for the artist who made it."""
    is_shared = graph.kind == GraphKind.COVERS
    return graph.columns.weight[graph.links.row] if is_shared else graph.links.weight


def score(matrix: sparse.csr_array, options: RankOptions, teleport: Numbers | None) -> Scores:
    if options.method == Method.COUNT:
        # Rounded, as three thirds of a cover must make one.
        return Scores(np.round(matrix.sum(axis=0), 9))
    if options.method == Method.SALSA:
        return Scores(engine.salsa(matrix).authorities)
    if options.method == Method.HITS:
        found = engine.hits(matrix, tol=options.tol)
        return Scores(found.authorities, found.iterations, passed_on=found.hubs)
    result = engine.pagerank(matrix, options.alpha, options.tol, teleport)
    # One last step, which only brings it closer, makes each score the exact sum of its parts.
    out_weight = matrix.sum(axis=1)
    passed_on = options.alpha * result.scores / np.where(out_weight > 0, out_weight, np.inf)
    values = passed_on @ matrix + teleported(passed_on, out_weight, teleport)
    return Scores(values, result.iterations, result.error_bound, passed_on)


def teleported(passed_on: Numbers, out_weight: Numbers, teleport: Numbers | None) -> Numbers:
    """By node: its part of all the score that does not travel along an edge."""
    loose = max(1.0 - float((passed_on * out_weight).sum()), 0.0)
    return np.full(len(passed_on), loose / len(passed_on)) if teleport is None else loose * teleport


def in_order(scores: Numbers, names: list[str]) -> Numbers:
    """Best first, ties by name."""
    folded = [name.casefold() for name in names]
    by_name = np.array(sorted(range(len(names)), key=folded.__getitem__))
    order: Numbers = by_name[np.argsort(-scores[by_name], kind="stable")]
    return order


def ranks_of(order: Numbers) -> Numbers:
    ranks = np.empty(len(order), dtype=np.int64)
    ranks[order] = np.arange(1, len(order) + 1)
    return ranks


def _teleport(graph: ArtistGraph, options: RankOptions) -> Numbers | None:
    if not options.seeds:
        return None
    teleport = np.zeros(len(graph.artists))
    for name, weight in options.seeds.items():
        artist = find_artist(graph.columns.artists, name)
        node = graph.node_of(artist)
        if node is None:
            raise CoversError(
                f"{graph.columns.artists[artist]} has no edge in the {graph.kind} graph, and so "
                "cannot be a --seed. Name another artist or another --graph."
            )
        teleport[node] += weight / max(options.seeds.values())
    shares: Numbers = teleport / teleport.sum()
    return shares
