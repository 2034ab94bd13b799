"""A graph with its scores: the typed value beneath `Ranking`, the commands and the report."""

import logging
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from covers.dataset.columns import Columns
from covers.errors import CoversError
from covers.ranking.explanation import Explanation, explain
from covers.ranking.graphs import ArtistGraph, graph_of, graph_with_edges, name_index
from covers.ranking.kinds import Kind, Numbers
from covers.ranking.options import METHOD_NAMES, GraphKind, Method, RankOptions, describe_years
from covers.ranking.scoring import Scores, link_weights, score_graph


@dataclass(frozen=True, eq=False)
class RankedGraph:
    """Threads may share it. What it works out late depends on its fields alone, so a race between
    two of them repeats some work and nothing worse."""

    graph: ArtistGraph
    options: RankOptions
    """With the seeds under the dataset's own spelling."""
    teleport: Numbers | None
    """None where it is uniform."""
    scores: Scores
    _graphs: dict[GraphKind, ArtistGraph] = field(default_factory=dict, repr=False)

    @property
    def kind(self) -> Kind:
        return self.graph.kind

    @property
    def title(self) -> str:
        options, kind = self.options, self.kind
        scored = f"{kind.title}, by {METHOD_NAMES[options.method]}"
        parts = (
            kind.count_title if options.method == Method.COUNT else scored,
            options.years and describe_years(options.years),
            options.seeds and f"as seen from {', '.join(options.seeds)}",
            options.unweighted and "unweighted",
        )
        return ", ".join(str(part) for part in parts if part)

    @cached_property
    def reached(self) -> Numbers:
        """By node: whether any way leads to it from the seeds. Without seeds all are reached."""
        if self.teleport is None:
            return np.ones(len(self.graph), dtype=bool)
        from scipy.sparse import csgraph

        reached = np.zeros(len(self.graph), dtype=bool)
        for seed in np.flatnonzero(self.teleport).tolist():
            if not reached[seed]:
                reached[csgraph.breadth_first_order(self.graph.matrix, seed)[0]] = True
        return reached

    @cached_property
    def order(self) -> Numbers:
        """The nodes from best to worst, and then the unreached."""
        return in_order(np.where(self.reached, self.scores.values, -1), self.graph.names)

    @cached_property
    def ranks(self) -> Numbers:
        return np.argsort(self.order) + 1

    def rank_of(self, node: int) -> int | None:
        """None for an artist whom the seeds do not reach."""
        return int(self.ranks[node]) if self.reached[node] else None

    def top(self, count: int) -> Numbers:
        """The best nodes; 0 gives all."""
        return self.order[: count or None]

    def explain(self, node: int, most: int = 0) -> Explanation:
        """The parts of a score, largest first, cut to `most` of each kind unless that is 0."""
        return explain(self.graph, self.scores, self._link_weights, node, most)

    @cached_property
    def _link_weights(self) -> Numbers:
        return link_weights(self.graph, self.options.method)

    def graph_of(self, kind: GraphKind) -> ArtistGraph:
        """Another graph of the same years, kept for as long as this ranking is."""
        if kind not in self._graphs:
            self._graphs[kind] = graph_of(self.graph.columns, replace(self.options, graph=kind))
        return self._graphs[kind]

    def varied(self, **changes: Any) -> "RankedGraph | None":
        """The ranking with other options, and with the seeds that these allow. None if empty."""
        columns = self.graph.columns
        options = replace(self.options, **{**changes, "seeds": {}})
        graph = graph_of(columns, options)
        if not len(graph):
            return None
        seeds = changes.get("seeds", self.options.seeds) if options.method.is_walk else {}
        find = name_index(columns).find
        kept = {name: w for name, w in seeds.items() if graph.node_of(find(name)) is not None}
        return _solved(graph, replace(options, seeds=kept))


def rank_artists(columns: Columns, options: RankOptions) -> RankedGraph:
    """The ranking that a user asked for, with its notices."""
    ranked = _solved(graph_with_edges(columns, options), options)
    if ranked.scores.warning:
        logging.getLogger("covers").warning("%s", ranked.scores.warning)
    return ranked


def _solved(graph: ArtistGraph, options: RankOptions) -> RankedGraph:
    names, largest = graph.columns.artists, max(options.seeds.values(), default=1)
    weights, seeds = np.zeros(len(graph)), dict[str, float]()
    for typed, weight in options.seeds.items():
        artist = name_index(graph.columns).find(typed)
        node = graph.node_of(artist)
        if node is None:
            raise CoversError(
                f"{names[artist]} has no edge in the {graph.kind.name} graph, and so "
                "cannot be a --seed. Name another artist or another --graph."
            )
        if weight:
            weights[node] += weight / largest
            seeds[names[artist]] = seeds.get(names[artist], 0) + weight
    teleport = weights / weights.sum() if seeds else None
    options = replace(options, seeds=seeds)
    return RankedGraph(graph, options, teleport, score_graph(graph, options, teleport))


def in_order(scores: Numbers, names: list[str]) -> Numbers:
    """Best first, ties by name."""
    folded = [name.casefold() for name in names]
    by_name = np.array(sorted(range(len(names)), key=folded.__getitem__))
    order: Numbers = by_name[np.argsort(-scores[by_name], kind="stable")]
    return order
