"""The plotly figures.

Names stay raw here. Only the browser knows the width, so assets/charts.js wraps and escapes them,
and gives each row its height. A row is therefore a number on the y axis, never a category, which
also keeps plotly from reading an artist called 311 or 1910 as a number or a date.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from covers.reporting import palette
from covers.reporting.blocks import Plot, Swatch

# The worst rank of each band, its colour, and the colour of a number on it.
_BANDS = (
    (1, palette.BLUE, palette.PAPER),
    (3, palette.MID_BLUE, palette.INK),
    (10, palette.PALE_BLUE, palette.INK),
    (math.inf, palette.WASH, palette.MUTED),
)
GRID_KEY = [
    Swatch("square", colour, label)
    for (_, colour, _), label in zip(_BANDS, ("1st", "Top 3", "Top 10", "Lower"), strict=True)
]


@dataclass(frozen=True)
class Row:
    label: str
    hover: Sequence[str]
    caption: str = ""
    """Smaller, under the label."""


def bars(
    rows: Sequence[Row],
    values: Sequence[float],
    texts: Sequence[str],
    colour: str | Sequence[str],
    longest: float | None = None,
) -> Plot:
    trace = go.Bar(
        x=values,
        y=list(range(len(rows))),
        orientation="h",
        marker_color=colour,
        text=texts,
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
    )
    # plotly hides the text of a bar that passes the end of the axis, if only by rounding.
    end = (longest or max(values)) * 1.001
    return _by_row(rows, [trace], {"visible": False, "range": [0, end]})


def intervals(
    rows: Sequence[Row],
    ranks: Sequence[int],
    ranges: Sequence[tuple[int, int]],
    texts: Sequence[str],
    is_fragile: Sequence[bool],
) -> Plot:
    highs = [high for _, high in ranges]
    dots = _dots(
        ranks,
        color=[palette.ORANGE if fragile else palette.BLUE for fragile in is_fragile],
        symbol=["diamond" if fragile else "circle" for fragile in is_fragile],
    )
    traces = [_spans(ranges, palette.PALE_BLUE, 9), dots, _at_right(highs, texts)]
    return _by_row(rows, traces, _rank_axis(max(highs)))


def shifts(rows: Sequence[Row], before: Sequence[int], after: Sequence[int]) -> Plot:
    pairs = list(zip(before, after, strict=True))
    traces = [
        _spans(pairs, palette.RULE, 3),
        _dots(before, color=palette.PAPER, line={"color": palette.MUTED, "width": 1.5}),
        _dots(after, color=palette.BLUE),
        _at_right([max(pair) for pair in pairs], [f"{old:,} → {new:,}" for old, new in pairs]),
    ]
    return _by_row(rows, traces, _rank_axis(max(*before, *after)))


def rank_grid(
    rows: Sequence[Row], columns: Sequence[str], ranks: Sequence[Sequence[int | None]]
) -> Plot:
    """A cell for each rank. Cells are bars, since plotly paints a heatmap as a bitmap."""
    cells = [(x, y, rank) for y, row in enumerate(ranks) for x, rank in enumerate(row) if rank]
    bands = [next(band for band in _BANDS if rank <= band[0]) for _, _, rank in cells]
    trace = go.Bar(
        base=[x - 0.47 for x, _, _ in cells],
        x=[0.94] * len(cells),
        y=[y for _, y, _ in cells],
        orientation="h",
        marker_color=[band[1] for band in bands],
        text=[str(rank) if rank < 1000 else f"{rank // 1000}k" for _, _, rank in cells],
        textfont={"color": [band[2] for band in bands], "size": 11},
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        constraintext="none",
        customdata=[f"{columns[x]}: rank {rank:,}" for x, _, rank in cells],
    )
    axis = _top_axis(range(len(columns)), columns)
    axis |= {"range": [-0.5, len(columns) - 0.5], "showgrid": False}
    return _by_row(rows, [trace], axis, grid=True)


def convergence(residuals: Sequence[float]) -> Plot:
    trace = go.Scatter(
        x=list(range(1, len(residuals) + 1)),
        y=residuals,
        mode="lines" if len(residuals) > 20 else "lines+markers",
        line={"color": palette.BLUE, "width": 2.5},
        hovertemplate="Step %{x}: %{y:.1e}<extra></extra>",
    )
    steps = {
        "title": {"text": "Step", "standoff": 6, "font": {"size": 12, "color": palette.MUTED}},
        "showgrid": False,
        "ticks": "outside",
    }
    return _figure(
        [trace],
        height=330,
        margin={"l": 52, "r": 14, "t": 10, "b": 44},
        xaxis=_axis(**steps, tickcolor=palette.RULE, dtick=1 if len(residuals) < 8 else None),
        yaxis=_axis(type="log", exponentformat="power", nticks=7, ticklabelstandoff=6),
        hovermode="x",
    )


def _dots(ranks: Sequence[int], **marker: Any) -> go.Scatter:
    rows = list(range(len(ranks)))
    return go.Scatter(
        x=ranks, y=rows, mode="markers", marker={"size": 11, **marker}, cliponaxis=False
    )


def _spans(ends: Sequence[tuple[int, int]], colour: str, width: int) -> go.Scatter:
    return go.Scatter(
        x=[x for pair in ends for x in (*pair, None)],
        y=[y for row in range(len(ends)) for y in (row, row, None)],
        mode="lines",
        line={"color": colour, "width": width},
    )


def _at_right(ranks: Sequence[int], texts: Sequence[str]) -> go.Scatter:
    """The unseen marker keeps the text clear of a dot in the same place."""
    return _dots(ranks, opacity=0, size=14).update(
        mode="markers+text",
        text=texts,
        textposition="middle right",
        textfont={"color": palette.MUTED, "size": 12},
    )


def _rank_axis(worst: int) -> dict[str, Any]:
    ticks = [10**power for power in range(8)] if worst >= 100 else [1, 2, 5, 10, 20, 50]
    labels = [f"{tick // 1000}k" if tick >= 1000 else str(tick) for tick in ticks]
    end = math.log10(max(worst, 2))
    return _top_axis(ticks, labels) | {"type": "log", "range": [-0.04 * end, end * 1.001]}


def _top_axis(ticks: Sequence[int], labels: Sequence[str]) -> dict[str, Any]:
    return {"side": "top", "tickvals": list(ticks), "ticktext": list(labels), "tickangle": 0}


def _axis(**settings: Any) -> dict[str, Any]:
    quiet = {"gridcolor": palette.RULE, "tickfont": {"color": palette.MUTED, "size": 12}}
    return quiet | {"fixedrange": True, "zeroline": False} | settings


def _by_row(
    rows: Sequence[Row], traces: Sequence[Any], xaxis: dict[str, Any], grid: bool = False
) -> Plot:
    return _figure(
        traces,
        xaxis=_axis(**xaxis),
        yaxis=_axis(type="linear", showgrid=grid, tickfont={"color": palette.INK, "size": 13}),
        hovermode="closest",
        meta={"rows": [vars(row) for row in rows], "grid": grid},
    )


def _figure(traces: Sequence[Any], **layout: Any) -> Plot:
    figure = go.Figure(list(traces), layout).update_layout(
        font={"family": palette.FONT, "size": 13, "color": palette.INK},
        hoverlabel={
            "bgcolor": palette.INK,
            "bordercolor": palette.INK,
            "align": "left",
            "font": {"family": palette.FONT, "size": 13, "color": palette.PAPER},
        },
        showlegend=False,
        dragmode=False,
    )
    plot: Plot = figure.to_plotly_json()
    del plot["layout"]["template"]  # Even the empty one would be repeated in every chart.
    return plot
