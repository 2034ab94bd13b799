"""`covers pagerank --plot`: one HTML file with a result's scores and convergence."""

from collections.abc import Sequence

import numpy as np

from covers.engine import Result
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, LeftOut, Table
from covers.reporting.charts import convergence_chart, curve
from covers.reporting.render import single_file

_MOST_POINTS = 2_000


def engine_page(
    title: str, notes: Sequence[str], result: Result, best: Sequence[tuple[str, float]]
) -> str:
    parts = [_leaders(best), convergence_chart(result.residuals), _all_scores(result)]
    return single_file("engine.html", title=title, notes=notes, charts=parts)


def _leaders(best: Sequence[tuple[str, float]]) -> Chart | LeftOut:
    topic = "The leading nodes"
    if not best:
        return LeftOut(topic, "the graph is empty.")
    rows = [(label, f"{score:.8g}", f"{score:.3g}") for label, score in best]
    table = Table(["Node", "Score", "Rounded"], rows)
    figure = figures.bars(table, [score for _, score in best], palette.BLUE)
    return Chart("leaders", topic, f"The top {len(best)}", "", figure, table)


def _all_scores(result: Result) -> Chart | LeftOut:
    sizes = np.sort(np.abs(result.scores[result.scores != 0]))[::-1]
    if not len(sizes):
        return LeftOut("All scores", "no node has a score.")
    ranks = np.unique(np.geomspace(1, len(sizes), _MOST_POINTS).round().astype(int))
    figure, table = curve("Rank", "Score", ranks, sizes[ranks - 1], log_x=True)
    note = "Log scales. Zeros are left out."
    return Chart("scores", "All scores", "The size of each score, by rank", note, figure, table)
