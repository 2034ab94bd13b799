"""The ranking that the page is about, and what several sections need to know of it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from covers.dataset.columns import Columns
from covers.engine import ConvergenceError
from covers.ranking.documents import artist_document
from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import Numbers
from covers.ranking.options import GraphKind, Method, RankOptions
from covers.ranking.ranked import RankedGraph, rank_artists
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
        options = replace(options, graph=GraphKind.COLLAB) if self.fell_back else options
        self.ranking = rank_artists(columns, options)
        self.options, self.graph = self.ranking.options, self.ranking.graph
        self.words = WORDS[self.options.graph]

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
        self._profiled: dict[int, dict[str, Any]] = {}

    @cached_property
    def song_count(self) -> int:
        """In a pair list each row counts as a song."""
        return len(np.unique(self.columns.song[self.graph.links.row]))

    @cached_property
    def counts(self) -> RankedGraph:
        """The plain count on the same graph: `ranking` itself, if that was asked for."""
        plain = replace(self.options, method=Method.COUNT, seeds={}, unweighted=False)
        if plain == self.options:
            return self.ranking
        return self.ranking.varied(**vars(plain)) or self.ranking

    def profile(self, node: int) -> dict[str, Any]:
        if node not in self._profiled:
            name = self.graph.names[node]
            self._profiled[node] = artist_document(self.ranking, name, _PARTS_NAMED) | {
                "rank": int(self.ranking.ranks[node])
            }
        return self._profiled[node]

    def staying(self, rankings: Iterable[RankedGraph]) -> int:
        """How many of the elite all these rankings of the graph would allow in theirs."""
        stays = [is_within(ranking, self.elite, len(self.elite)) for ranking in rankings]
        return int(np.all(stays, axis=0).sum())

    def links_in(self, graph: ArtistGraph) -> tuple[Numbers, float]:
        """A dataset row for each cover or collaboration of a graph, and their total weight."""
        return graph.rows, float(self.columns.weight[graph.rows].sum())

    def variant(self, **changes: Any) -> RankedGraph | None:
        """The ranking of another graph or period, with the seeds that are in it. None if empty."""
        return self.ranking.varied(**changes)


def _intervals(
    ranking: RankedGraph, listed: Numbers, random_seed: int, advance: Advance
) -> dict[int, tuple[int, int]]:
    nodes = np.union1d(listed, np.array(leaders(ranking)[:1], dtype=int))
    try:
        lows, highs = rank_intervals(ranking, nodes, random_seed, advance)
    except ConvergenceError:
        return {}
    return dict(zip(nodes.tolist(), zip(lows.tolist(), highs.tolist(), strict=True), strict=True))
