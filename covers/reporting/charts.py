"""Charts that several pages or sections share: a figure with its words and its table."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from covers.ranking.explanation import Explanation, Part
from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import Numbers
from covers.ranking.options import GraphKind, Method
from covers.ranking.ranked import RankedGraph
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, Figure, LeftOut, Podium, Table
from covers.reporting.places import has_votes, names_of, places, shown_places, voted_top
from covers.reporting.wording import (
    MOST_NAMED,
    capital,
    counted,
    more_tied,
    score_label,
    score_text,
    short,
    tiny,
)
from covers.text import plural

CONVERGENCE = "Convergence"
_MOST_POINTS = 1_000
_POINTS_TABLED = 12


class ScorePart(NamedTuple):
    label: str
    detail: str
    """Empty for the rest and the teleport."""
    text: str
    value: float


def score_parts(
    ranking: RankedGraph, why: Explanation, named: Sequence[Part], total: int, noun: str
) -> list[ScorePart]:
    """The largest parts, the rest and the teleport, which together make the score."""
    link = ranking.kind.link
    parts = [(p.name or "(untitled)", counted(p.count, link), p.contribution) for p in named]
    if more := total - len(parts):
        rest = why.earned - sum(value for *_, value in parts)
        parts.append((plural(more, f"more {noun}"), "", max(rest, 0)))
    if ranking.options.method.is_walk:
        parts.append(("Teleport, not earned", "", why.teleport))
    largest = max((value for *_, value in parts), default=0)
    return [
        ScorePart(label, detail, score_text(value, ranking.options, largest), value)
        for label, detail, value in parts
    ]


def as_performed(ranking: RankedGraph) -> ArtistGraph:
    """The ranking's links, from the artist who made a cover, whichever way they are scored."""
    return ranking.graph_of(GraphKind.COVERS) if ranking.kind.is_directed else ranking.graph


def score_chart(
    ranking: RankedGraph, rows: int, id: str, topic: str, finding: str, note: str = ""
) -> Chart | LeftOut:
    """Grey for a plain count and blue for a computed score, throughout the page."""
    nodes, label = voted_top(ranking, rows), capital(score_label(ranking.options))
    if not len(nodes):
        return LeftOut(topic, "none of these artists gets a vote.")
    scores = ranking.scores.values[nodes].tolist()
    texts = [score_text(score, ranking.options, scores[0]) for score in scores]
    table = Table.of({"Artist": names_of(ranking, nodes), label: texts})
    colour = palette.GREY if ranking.options.method == Method.COUNT else palette.BLUE
    unseen = int(shown_places(ranking, nodes[-1:])[1][0]) - len(nodes)
    note = " ".join(filter(None, [f"{label}.", note, more_tied(unseen)]))
    return Chart(id, topic, finding, note, figures.bars(table, scores, colour), table)


def ranks_in(ranking: RankedGraph, artists: Sequence[int]) -> list[int | None]:
    """By position in the dataset's names. None for an artist with no vote or no score there."""
    nodes = [ranking.graph.node_of(artist) for artist in artists]
    found = np.array([node or 0 for node in nodes], dtype=int)
    facts = zip(nodes, places(ranking, found)[0].tolist(), has_votes(ranking, found), strict=True)
    return [first if node is not None and is_voted else None for node, first, is_voted in facts]


def podium(ranking: RankedGraph, title: str, size: str, best: Sequence[int]) -> Podium:
    """Of the best nodes, those that get votes."""
    nodes = list(best[:MOST_NAMED])
    ranks = ranks_in(ranking, ranking.graph.artists[nodes].tolist())
    places = [
        (rank, ranking.graph.names[node], bool(ranking.explain(node, 1).rests_on))
        for node, rank in zip(nodes, ranks, strict=True)
        if rank
    ]
    return Podium(title, size, places)


def grid_chart(
    rankings: Mapping[str, RankedGraph],
    artists: Sequence[int],
    id: str,
    topic: str,
    finding: str,
    note: str,
) -> Chart:
    names = next(iter(rankings.values())).graph.columns.artists
    ranks = list(zip(*(ranks_in(ranking, artists) for ranking in rankings.values()), strict=True))
    texts = [[f"{rank:,}" if rank else "–" for rank in row] for row in ranks]
    table = Table(
        ["Artist", *rankings], [[names[a], *row] for a, row in zip(artists, texts, strict=True)]
    )
    cells = [
        figures.Cell(y, x, short(rank), f"{label}: rank {rank:,}", bisect_left((1, 3, 10), rank))
        for y, row in enumerate(ranks)
        for x, (label, rank) in enumerate(zip(rankings, row, strict=True))
        if rank
    ]
    key = figures.grid_key("1st", "Top 3", "Top 10", "Lower")
    return Chart(id, topic, finding, note, figures.grid(table, cells), table, key)


def convergence_chart(residuals: Numbers, finding: str = "", note: str = "") -> Chart | LeftOut:
    steps = np.flatnonzero(residuals > 0)  # A log scale has no place for 0.
    if len(steps) < 2:
        return LeftOut(CONVERGENCE, "the run left no series of steps to plot.")
    steps = steps[_spread(len(steps), _MOST_POINTS)]
    figure, table = curve("Step", "Change", steps + 1, residuals[steps])
    finding = finding or f"The run took {plural(len(residuals), 'step')}"
    note = note or "How far the scores were from a fixed point at each step; log scale."
    return Chart("convergence", CONVERGENCE, finding, note, figure, table)


def curve(
    across: str, up: str, x: Numbers, y: Numbers, log_x: bool = False
) -> tuple[Figure, Table]:
    rows = [(f"{x[i]:,}", tiny(y[i])) for i in _spread(len(x), _POINTS_TABLED)]
    rounded = [float(f"{value:.3e}") for value in y]
    return figures.decline(x.tolist(), rounded, across, log_x), Table([across, up], rows)


def _spread(count: int, most: int) -> Numbers:
    return np.unique(np.linspace(0, count - 1, most, dtype=int))
