"""`covers pagerank --plot`: one HTML file with a result's scores and convergence."""

from collections.abc import Sequence

import numpy as np

from covers.engine import Result
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, LeftOut, Section, Table
from covers.reporting.charts import convergence_chart, curve_table
from covers.reporting.render import single_file

_MOST_POINTS = 2_000


def engine_page(
    title: str, notes: Sequence[str], result: Result, best: Sequence[tuple[str, float]]
) -> str:
    parts = [_leaders(best), convergence_chart(result.residuals), _all_scores(result)]
    section = Section("result", "", title, " ".join(notes), parts)
    return single_file("engine.html", title=title, section=section)


def _leaders(best: Sequence[tuple[str, float]]) -> Chart | LeftOut:
    topic = "The leading nodes"
    if not best:
        return LeftOut(topic, "the graph is empty.")
    exact = [(label, f"{score:.8g}") for label, score in best]
    rows = [figures.Row(label, [text], is_artist=False) for label, text in exact]
    scores = [score for _, score in best]
    figure = figures.bars(rows, scores, [f"{score:.3g}" for score in scores], palette.BLUE)
    return Chart(
        "leaders", topic, f"The top {len(best)}", "", figure, Table(["Node", "Score"], exact)
    )


def _all_scores(result: Result) -> Chart | LeftOut:
    sizes = np.sort(np.abs(result.scores[result.scores != 0]))[::-1]
    if not len(sizes):
        return LeftOut("All scores", "no node has a score.")
    ranks = np.unique(np.geomspace(1, len(sizes), _MOST_POINTS).round().astype(int))
    points = ranks.tolist(), sizes[ranks - 1].tolist()
    return Chart(
        "scores",
        "All scores",
        "The size of each score, by rank",
        "Log scales. Zeros are left out.",
        figures.decline(*points, "Rank", log_x=True),
        curve_table(["Rank", "Score"], *points),
    )
