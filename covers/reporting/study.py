"""The ranking that the page is about, and what several sections need to know of it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from covers.dataset.columns import Columns
from covers.engine import ConvergenceError
from covers.ranking.graphs import ArtistGraph, Numbers, build_graph, graph_with_edges
from covers.ranking.lookup import find_artist
from covers.ranking.options import GraphKind, Method, RankOptions
from covers.ranking.profile import Profiles
from covers.ranking.scoring import Ranking, rank_graph
from covers.ranking.stability import rank_intervals
from covers.reporting.standings import is_within, leaders, scoring_top
from covers.reporting.wording import WORDS
from covers.steps import Advance

MOST_CHART_ROWS = 30
LEAST_TABLE_ROWS = 1_000
MOST_TABLE_ROWS = 2_500
THIN = 20
"""With fewer songs or covers than this, an order means little."""
_PARTS_NAMED = 6


class Study:
    def __init__(
        self, columns: Columns, options: RankOptions, top: int, random_seed: int, advance: Advance
    ) -> None:
        advance("Ranking")
        self.columns = columns
        self.has_covers = bool(columns.is_cover.any())
        self.has_collaborations = columns.has_collaborations
        self.has_titles: bool = columns.array("song").null_count < len(columns.song)
        self.redrawn = "song" if self.has_titles else "pair"
        self.fell_back = (
            options.graph == GraphKind.COVERS and not self.has_covers and self.has_collaborations
        )
        self.options = replace(
            options,
            graph=GraphKind.COLLAB if self.fell_back else options.graph,
            seeds=_spelled_as_in(columns, options),
        )
        self.words = WORDS[self.options.graph]
        self.graph = graph_with_edges(columns, self.options)
        self.ranking = rank_graph(self.graph, self.options)

        wanted = top or len(columns.artists)
        self.chart_rows = min(wanted, MOST_CHART_ROWS)
        self.is_capped = min(wanted, len(self.graph.artists)) > MOST_CHART_ROWS
        self.top = scoring_top(self.ranking, self.chart_rows)
        self.elite = self.top[: max(len(self.graph.artists) // 2, 1)]
        """The top of which the page claims things. To stay in a top that holds all is no feat."""
        fits = len(self.graph.artists) <= MOST_TABLE_ROWS
        self.listed = self.ranking.top(
            0 if fits else min(max(wanted, LEAST_TABLE_ROWS), MOST_TABLE_ROWS)
        )

        self.intervals = _intervals(self.ranking, self.listed, random_seed, advance)
        """By node. Empty where some redraw has no ranking, as can happen at alpha 1."""
        self._profiles = Profiles(self.ranking)
        self._profiled: dict[int, dict[str, Any]] = {}

    @cached_property
    def song_count(self) -> int:
        """In a pair list each row counts as a song."""
        return len(np.unique(self.columns.song[self.graph.links.row]))

    @cached_property
    def counts(self) -> Ranking:
        """The plain count on the same graph: `ranking` itself, if that was asked for."""
        plain = replace(self.options, method=Method.COUNT, seeds={}, unweighted=False)
        if plain == self.options:
            return self.ranking
        graph = replace(self.graph, unweighted=False) if self.graph.unweighted else self.graph
        return rank_graph(graph, plain)

    def profile(self, node: int) -> dict[str, Any]:
        if node not in self._profiled:
            artist = int(self.graph.artists[node])
            self._profiled[node] = self._profiles.profile(artist, _PARTS_NAMED)
        return self._profiled[node]

    def staying(self, rankings: Iterable[Ranking]) -> int:
        """How many of the elite all these rankings of the graph would allow in theirs."""
        stays = [is_within(ranking, self.elite, len(self.elite)) for ranking in rankings]
        return int(np.all(stays, axis=0).sum())

    def links_in(self, graph: ArtistGraph) -> tuple[Numbers, float]:
        """A dataset row for each cover or collaboration of a graph, and their total weight."""
        rows = graph.links.row
        keys = self.columns.performance[rows] if graph.kind == GraphKind.COLLAB else rows
        rows = rows[np.unique(keys, return_index=True)[1]]
        return rows, float(self.columns.weight[rows].sum())

    def variant(self, **changes: Any) -> Ranking | None:
        """The ranking of another graph or period, with the seeds that are in it. None if empty."""
        options = replace(self.options, **changes)
        graph = build_graph(self.columns, options)
        if not len(graph.artists):
            return None
        return rank_graph(graph, replace(options, seeds=_seeds_within(graph, options)))


def _intervals(
    ranking: Ranking, listed: Numbers, random_seed: int, advance: Advance
) -> dict[int, tuple[int, int]]:
    nodes = np.union1d(listed, np.array(leaders(ranking)[:1], dtype=int))
    try:
        lows, highs = rank_intervals(ranking, nodes, random_seed, advance)
    except ConvergenceError:
        return {}
    return dict(zip(nodes.tolist(), zip(lows.tolist(), highs.tolist(), strict=True), strict=True))


def _spelled_as_in(columns: Columns, options: RankOptions) -> dict[str, float]:
    """The seeds under the dataset's own spelling. One of weight 0 is no seed."""
    seeds: dict[str, float] = {}
    for typed, weight in options.seeds.items():
        name = columns.artists[find_artist(columns.artists, typed)]
        seeds[name] = seeds.get(name, 0) + weight
    return {name: weight for name, weight in seeds.items() if weight}


def _seeds_within(graph: ArtistGraph, options: RankOptions) -> dict[str, float]:
    return {name: weight for name, weight in options.seeds.items() if name in graph.names}
