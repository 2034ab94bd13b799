"""The chart of how some artists rank under several rankings."""

from collections.abc import Mapping, Sequence

import numpy as np

from covers.ranking.scoring import Ranking
from covers.reporting import plots
from covers.reporting.blocks import Chart, Table
from covers.reporting.standings import places


def ranks_in(ranking: Ranking, artists: Sequence[int]) -> list[int | None]:
    """By position in the dataset's names. None for an artist with no vote or no score there."""
    graph = ranking.graph
    counts = (np.bincount(graph.links.target, minlength=len(graph.artists)) > 0) & (
        ranking.scores.values > 0
    )
    nodes = [graph.node_of(artist) for artist in artists]
    firsts, _ = places(ranking, np.array([node or 0 for node in nodes]))
    return [
        first if node is not None and counts[node] else None
        for node, first in zip(nodes, firsts.tolist(), strict=True)
    ]


def grid_chart(
    rankings: Mapping[str, Ranking],
    artists: Sequence[int],
    *,
    id: str,
    topic: str,
    finding: str,
    note: str,
) -> Chart:
    all_names = next(iter(rankings.values())).graph.columns.artists
    names = [all_names[artist] for artist in artists]
    ranks = list(zip(*(ranks_in(ranking, artists) for ranking in rankings.values()), strict=True))
    rows = [
        [name, *(f"{rank:,}" if rank else "–" for rank in row)]
        for name, row in zip(names, ranks, strict=True)
    ]
    plot = plots.rank_grid([plots.Row(name, []) for name in names], list(rankings), ranks)
    return Chart(id, topic, finding, note, plot, Table(["Artist", *rankings], rows), plots.GRID_KEY)
