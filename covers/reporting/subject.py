"""The ranking that the page is about, and what several sections need to know of it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from covers.dataset.model import Dataset, account_of, columns_of
from covers.engine import ConvergenceError
from covers.ranking.explanation import Explanation
from covers.ranking.kinds import kind_of
from covers.ranking.options import METHOD_NAMES, GraphKind, Method, RankOptions
from covers.ranking.ranked import RankedGraph, rank_artists
from covers.ranking.stability import rank_intervals
from covers.reporting.places import is_within, leaders, scoring_top
from covers.reporting.wording import of_the_top
from covers.steps import Advance

MOST_CHART_ROWS = 30
LEAST_TABLE_ROWS = 1_000
MOST_TABLE_ROWS = 2_500
PARTS_NAMED = 6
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
        self.fell_back = (
            options.graph == RankOptions.graph
            and columns.has_collaborations
            and not len(kind_of(options).rows(columns))
        )
        if self.fell_back:
            options = replace(options, graph=GraphKind.COLLAB)
        self.ranking = ranking = rank_artists(columns, options)
        self.options, self.graph, self.kind = ranking.options, ranking.graph, ranking.kind
        self.method = METHOD_NAMES[options.method]
        self.one_cause = f"{'one song or ' * self.has_titles}one {self.kind.giver}"
        self.counts = ranking
        """The plain count on the same graph: `ranking` itself, if that was asked for."""
        if options.method != Method.COUNT or options.unweighted:
            self.counts = self.varied(method=Method.COUNT, unweighted=False) or ranking
        self.song_count = int(np.count_nonzero(np.bincount(columns.song[self.graph.rows])))
        """In a pair list each row counts as a song."""

        wanted = top or len(self.graph)
        self.chart_rows = min(wanted, MOST_CHART_ROWS)
        self.is_capped = min(wanted, len(self.graph)) > MOST_CHART_ROWS
        self.top = scoring_top(ranking, self.chart_rows)
        self.elite = self.top[: max(len(self.graph) // 2, 1)]
        """The top of which the page claims things. To stay in a top that holds all is no feat."""
        fits = len(self.graph) <= MOST_TABLE_ROWS
        self.listed = ranking.top(
            0 if fits else min(max(wanted, LEAST_TABLE_ROWS), MOST_TABLE_ROWS)
        )
        self.intervals = self._intervals(random_seed, advance)
        """By node. Empty where some redraw has no ranking, as can happen at alpha 1."""
        self._explained: dict[int, Explanation] = {}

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

    def _intervals(self, random_seed: int, advance: Advance) -> dict[int, tuple[int, int]]:
        nodes = np.union1d(self.listed, np.array(leaders(self.ranking)[:1], dtype=int))
        try:
            lows, highs = rank_intervals(self.ranking, nodes, random_seed, advance)
        except ConvergenceError:
            return {}
        return {node: (low, high) for node, low, high in np.c_[nodes, lows, highs].tolist()}
