"""A graph with its scores: the typed value beneath `Ranking`, the commands and the report."""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from covers.dataset.columns import Columns
from covers.engine.errors import ConvergenceError
from covers.engine.ties import shared_places
from covers.errors import CoversError
from covers.ranking.explanation import Explainer, Explanation
from covers.ranking.facts import members, with_known_facts
from covers.ranking.graphs import ArtistGraph, graph_of, graph_with_edges, name_index
from covers.ranking.kinds import Kind, Numbers
from covers.ranking.options import (
    DEFAULTS,
    METHOD_NAMES,
    GraphKind,
    Method,
    RankOptions,
    describe_years,
)
from covers.ranking.scoring import Scores, Votes, score_graph, votes_of

_TOP_TEN = 10


@dataclass(frozen=True, eq=False)
class RankedGraph:
    """Threads may share it. What it works out late depends on its fields alone, so a race between
    two of them repeats some work and nothing worse."""

    graph: ArtistGraph
    options: RankOptions
    """With the seeds, fields and values under the dataset's own spelling."""
    teleport: Numbers | None
    """None where it is uniform."""
    votes: Votes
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
            *(f"where {field} is {' or '.join(values)}" for field, values in options.where.items()),
            options.by and f"grouped by {options.by}",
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
        return in_order(np.where(self.reached, self.scores.values, -1), self.graph.by_name)

    @cached_property
    def ranks(self) -> Numbers:
        ranks = np.empty_like(self.order)
        ranks[self.order] = np.arange(1, len(ranks) + 1)
        return ranks

    def rank_of(self, node: int) -> int | None:
        """None for an artist whom the seeds do not reach."""
        return int(self.ranks[node]) if self.reached[node] else None

    def top(self, count: int) -> Numbers:
        """The best nodes; 0 gives all."""
        return self.order[: count or None]

    def shown(self, count: int) -> Numbers:
        """The best nodes of those that `where` asks for."""
        if not self.options.where:
            return self.top(count)
        shown: Numbers = self.order[self.wanted[self.order]][: count or None]
        return shown

    @cached_property
    def wanted(self) -> Numbers:
        """By node: whether it meets the conditions of `where`."""
        wanted: Numbers = members(self.graph.columns, self.options.where)[self.graph.artists]
        return wanted

    def explain(self, node: int, most: int = 0) -> Explanation:
        return self.explainer.explain(node, most)

    @property
    def explainer(self) -> Explainer:
        return Explainer(self.graph, self.scores, self.votes.weight)

    @property
    def inferred_share(self) -> float:
        return self.graph.inferred_share

    @property
    def robust(self) -> "RankedGraph | None":
        """The same question under the robust score. None if that does not converge."""
        return self if self.options.method == Method.ROBUST else self._robust

    @cached_property
    def _robust(self) -> "RankedGraph | None":
        return _robust_twin(self.graph, self.options, self.teleport)

    @cached_property
    def unsupported(self) -> Numbers:
        """Of the ten best that are shown, those outside the robust ten. A tie for tenth is in."""
        top = self.shown(_TOP_TEN)
        top = top[self.reached[top]]
        robust = (self.robust or self).scores.values * self.wanted
        outside: Numbers = top[shared_places(robust, top)[0] > _TOP_TEN]
        return outside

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
        return _scored(graph, *_seeded(graph, replace(options, seeds=kept)))


_rankings: WeakValueDictionary[object, RankedGraph] = WeakValueDictionary()


def rank_artists(columns: Columns, options: RankOptions) -> RankedGraph:
    """The ranking that a user asked for, with its notices and its robust ranks."""
    options = with_known_facts(columns, options)
    graph = graph_with_edges(columns, options)
    options, teleport = _seeded(graph, options)
    if options.method == Method.ROBUST:
        ranked = _scored(graph, options, teleport)
    else:
        _ = graph.link_edges  # Both solves need it, and neither should repeat the other's work.
        with ThreadPoolExecutor(1) as pool:
            twin = pool.submit(_robust_twin, graph, options, teleport)
            ranked = _scored(graph, options, teleport)
        _ = twin.result() and ranked.robust  # Which finds the twin, and keeps it.
    if not ranked.wanted.any():
        raise CoversError(
            f"No artist of the {options.graph} graph meets --where. Widen or drop it."
        )
    if ranked.scores.warning:
        logging.getLogger("covers").warning("%s", ranked.scores.warning)
    return ranked


def _seeded(graph: ArtistGraph, options: RankOptions) -> tuple[RankOptions, Numbers | None]:
    """The options with the seeds as the dataset spells them, and the teleport."""
    names, largest = graph.columns.artists, max(options.seeds.values(), default=1)
    weights, seeds = np.zeros(len(graph)), dict[str, float]()
    for typed, weight in options.seeds.items():
        artist = name_index(graph.columns).find(typed)
        node = graph.node_of(artist)
        if node is None:
            raise CoversError(
                f"{names[artist]} has no edge in the {graph.kind.name} graph, and so "
                "cannot be a seed. Name another artist or another --graph."
            )
        if weight:
            weights[node] += weight / largest
            seeds[names[artist]] = seeds.get(names[artist], 0) + weight
    teleport = weights / weights.sum() if seeds else None
    return replace(options, seeds=seeds), teleport


def _robust_twin(
    graph: ArtistGraph, options: RankOptions, teleport: Numbers | None
) -> RankedGraph | None:
    try:
        return _scored(graph, replace(options, method=Method.ROBUST, tol=DEFAULTS["tol"]), teleport)
    except ConvergenceError:
        return None


def _scored(graph: ArtistGraph, options: RankOptions, teleport: Numbers | None) -> RankedGraph:
    """Shares the solution of any living ranking that asks the same of the same graph."""
    key = id(graph), *replace(options, where={}, by=None).flags()
    if known := _rankings.get(key):
        return known if known.options == options else replace(known, options=options)
    votes = votes_of(graph, options)
    scores = score_graph(graph, options, votes, teleport)
    ranked = _rankings[key] = RankedGraph(graph, options, teleport, votes, scores)
    return ranked


def in_order(scores: Numbers, by_name: Numbers) -> Numbers:
    """Best first, and ties as in `by_name`."""
    order: Numbers = by_name[np.argsort(-scores[by_name], kind="stable")]
    return order
