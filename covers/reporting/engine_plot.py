"""One HTML file, needing no network, that plots an engine result's scores and convergence."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from jinja2 import Template
from plotly.offline import get_plotlyjs

from covers.engine import Result
from covers.reporting.palette import BLUE
from covers.text import printable

_MOST_POINTS = 2_000
_LONGEST_LABEL = 28
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<link rel="icon" href="data:,">
<title>{{ title }}</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1d2530; background: #fff;
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin: 2rem 0 0; }
p { color: #4b5664; margin: 0.2rem 0; }
</style>
<script>{{ library | safe }}</script>
</head>
<body>
<h1>{{ title }}</h1>
{% for note in notes %}<p>{{ note }}</p>{% endfor %}
{% for heading, caption, figure in sections %}
<h2>{{ heading }}</h2>
<p>{{ caption }}</p>
{{ figure | safe }}
{% endfor %}
</body>
</html>
"""


def engine_page(
    title: str, notes: Sequence[str], result: Result, best: Sequence[tuple[str, float]]
) -> str:
    if (result.residuals > 0).any():
        caption = "How far the scores were from a fixed point at each iteration."
        convergence = _embedded("convergence", _convergence(result))
    else:
        caption, convergence = "This run left no history of residuals to plot.", ""
    sections = [
        ("The leading nodes", "Point at a bar for its score.", _embedded("leaders", _bars(best))),
        ("Convergence", caption, convergence),
        (
            "All scores",
            "The size of each score by rank, on logarithmic axes. Zeros are left out.",
            _embedded("scores", _scores_by_rank(result)),
        ),
    ]
    template: Template = Template(_PAGE, autoescape=True)
    return template.render(
        title=printable(title), notes=notes, sections=sections, library=get_plotlyjs()
    )


def _bars(best: Sequence[tuple[str, float]]) -> Any:
    # Bars sit at numbers, not at labels, which plotly would merge or read as dates.
    places = list(range(len(best)))
    labels = [printable(label) for label, _ in best]
    short = [x if len(x) <= _LONGEST_LABEL else x[: _LONGEST_LABEL - 1] + "…" for x in labels]
    bars = go.Bar(
        x=[score for _, score in best],
        y=places,
        orientation="h",
        marker_color=BLUE,
        customdata=_as_text(labels),
        hovertemplate="%{customdata}: %{x:.8g}<extra></extra>",
    )
    axis = {
        "tickvals": places,
        "ticktext": _as_text(short),
        "autorange": "reversed",
        "ticklabelstandoff": 6,
    }
    return _figure(bars, {"title": "Score"}, axis, height=90 + 26 * len(best))


def _as_text(labels: Sequence[str]) -> list[str]:
    """plotly reads tags and links in any label."""
    return [html.escape(label, quote=False) for label in labels]


def _convergence(result: Result) -> Any:
    count = len(result.residuals)
    steps = np.unique(np.linspace(1, count, min(count, _MOST_POINTS)).astype(int))
    line = _line(steps.tolist(), result.residuals[steps - 1].tolist())
    return _figure(line, {"title": "Iteration"}, _logarithmic("Residual"))


def _scores_by_rank(result: Result) -> Any:
    sizes = np.sort(np.abs(result.scores[result.scores != 0]))[::-1]
    ranks = np.unique(np.geomspace(1, max(len(sizes), 1), _MOST_POINTS).round().astype(int))
    ranks = ranks[ranks <= len(sizes)]
    line = _line(ranks.tolist(), sizes[ranks - 1].tolist())
    score_axis = _logarithmic("Score")
    if len(sizes) and 20 < sizes[0] / sizes[-1] < 1e8:
        score_axis["dtick"] = 1  # Powers of ten alone; the ticks between them crowd.
    return _figure(line, _logarithmic("Rank") | {"exponentformat": "none"}, score_axis)


def _line(x: list[int], y: list[float]) -> Any:
    mode = "lines+markers" if len(x) <= 150 else "lines"
    hover = "%{x:,}: %{y:.3e}<extra></extra>"
    return go.Scatter(x=x, y=y, mode=mode, line_color=BLUE, hovertemplate=hover)


def _logarithmic(title: str) -> dict[str, Any]:
    return {"title": title, "type": "log", "exponentformat": "power"}


def _figure(trace: Any, x_axis: dict[str, Any], y_axis: dict[str, Any], height: int = 340) -> Any:
    margin = {"l": 10, "r": 10, "t": 20, "b": 50}
    layout = go.Layout(template="plotly_white", height=height, margin=margin)
    return go.Figure(trace, layout).update_layout(xaxis=x_axis, yaxis=y_axis)


def _embedded(name: str, figure: Any) -> str:
    config = {"displayModeBar": False, "responsive": True}
    return str(figure.to_html(config, full_html=False, include_plotlyjs=False, div_id=name))
