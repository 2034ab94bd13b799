"""The ranking that the page is about, and what several sections need to know of it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from covers.dataset.columns import Columns
from covers.dataset.model import Dataset, account_of, columns_of
from covers.engine import ConvergenceError
from covers.errors import CoversError
from covers.ranking.explanation import Explanation
from covers.ranking.kinds import Numbers, kind_of
from covers.ranking.options import GraphKind, Method, RankOptions
from covers.ranking.ranked import RankedGraph, rank_artists
from covers.ranking.stability import RESAMPLES, rank_intervals
from covers.reporting.places import is_within, scoring_top, voted_top
from covers.reporting.wording import method_name, of_the_top
from covers.steps import Advance

MOST_CHART_ROWS = 30
LEAST_TABLE_ROWS = 1_000
MOST_TABLE_ROWS = 2_500
PARTS_NAMED = 6
LARGE = 250_000
"""With more links than this, redraws and networkx would take most of the report's time."""
_RESAMPLES_IF_LARGE = 50
THIN = 20
"""With fewer songs or covers than this, an order means little."""


class Subject:
    def __init__(
        self, dataset: Dataset, options: RankOptions, top: int, random_seed: int, advance: Advance
    ) -> None:
        advance("Ranking")
        self.account = account_of(dataset)
        self.columns = columns = columns_of(dataset)
        self.has_titles: bool = columns.array("song").null_count < len(columns.song)
        self.redrawn = "song" if self.has_titles else "pair"
        self.fell_back = _has_only_collaborations(columns, options)
        if self.fell_back:
            options = replace(options, graph=GraphKind.COLLAB)
        self.ranking = ranking = rank_artists(columns, options)
        self.options, self.graph, self.kind = ranking.options, ranking.graph, ranking.kind
        self.method = method_name(options.method)
        self.one_cause = f"{'one song or ' * self.has_titles}one {self.kind.giver}"
        self.rankings = self._by_each_measure()
        self.counts = self.rankings[Method.COUNT]
        self.shown_count = int(ranking.wanted.sum())
        self.song_count = int(np.count_nonzero(np.bincount(columns.song[self.graph.rows])))
        """In a pair list each row counts as a song."""

        asked = top or self.shown_count
        self.chart_rows = min(asked, MOST_CHART_ROWS)
        self.is_capped = min(asked, self.shown_count) > MOST_CHART_ROWS
        self.top = voted_top(ranking, self.chart_rows)
        if not len(self.top):  # At alpha 0, say, votes bring no one to the top.
            self.top = scoring_top(ranking, self.chart_rows)
        if not len(self.top):
            raise CoversError(
                f"No artist who meets --where gets any score by {self.method}. Widen or drop it."
            )
        self.elite = self.top[: max(self.shown_count // 2, 1)]
        """The top of which the page claims things. To stay in a top that holds all is no feat."""
        fits = self.shown_count <= MOST_TABLE_ROWS
        self.listed = ranking.shown(
            0 if fits else min(max(asked, LEAST_TABLE_ROWS), MOST_TABLE_ROWS)
        )
        self.is_large = self.graph.edge_count > LARGE
        self.resamples = _RESAMPLES_IF_LARGE if self.is_large else RESAMPLES
        self.random_seed, self._advance = random_seed, advance
        self.intervals = self.redraw(ranking, self.listed)
        self._explained: dict[int, Explanation] = {}

    def _by_each_measure(self) -> dict[Method, RankedGraph]:
        """The same question by count, PageRank, the robust score and the page's own method."""
        solved = {Method.ROBUST: self.ranking.robust, self.options.method: self.ranking}
        methods = (Method.COUNT, Method.PAGERANK, Method.ROBUST, self.options.method)
        found = {m: solved[m] if m in solved else self.varied(method=m) for m in methods}
        return {method: ranking for method, ranking in found.items() if ranking}

    def varied(self, **changes: Any) -> RankedGraph | None:
        """None where the graph is empty, or its scores do not settle."""
        try:
            return self.ranking.varied(**changes)
        except ConvergenceError:
            return None

    def explain(self, node: int) -> Explanation:
        if node not in self._explained:
            self._explained[node] = self.ranking.explain(node, PARTS_NAMED)
        return self._explained[node]

    def rests_on(self, node: int) -> str:
        """Such as "one song and one coverer"; empty where the score has a broad base."""
        nouns = {"song": "song", "coverer": self.kind.giver}
        return " and ".join(f"one {nouns[cause]}" for cause in self.explain(node).rests_on)

    def staying(self, rankings: Iterable[RankedGraph]) -> int:
        """How many of the elite all these rankings of the graph would allow in theirs."""
        stays = [is_within(ranking, self.elite, len(self.elite)) for ranking in rankings]
        return int(np.all(stays, axis=0).sum())

    def of_elite(self, count: int, verb: str) -> str:
        return of_the_top(count, len(self.elite), verb)

    def redraw(self, ranking: RankedGraph, nodes: Numbers) -> dict[int, tuple[int, int]]:
        """Rank ranges by node. Empty where some redraw has no ranking, as at alpha 1."""
        try:
            lows, highs = rank_intervals(
                ranking, nodes, self.random_seed, self._advance, self.resamples
            )
        except ConvergenceError:
            return {}
        return {node: (low, high) for node, low, high in np.c_[nodes, lows, highs].tolist()}


def _has_only_collaborations(columns: Columns, options: RankOptions) -> bool:
    """And no graph or credit was asked for."""
    kind = kind_of(options)
    return (
        kind is kind_of(RankOptions())
        and columns.has_collaborations
        and not len(kind.rows(columns))
    )
