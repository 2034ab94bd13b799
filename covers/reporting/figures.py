"""The plotly figures, as the JSON that plotly.js takes.

A figure with rows takes their labels and hover texts from its table, and names stay raw here.
Only the browser knows the width, so assets/charts.js wraps and escapes them, and gives each row its
height. A row is therefore a number on the y axis, never a category, which also keeps plotly from
reading an artist called 311 or 1910 as a number or a date.

plotly's Python classes would take longer to check a figure than a page takes to make, so the
tests pass the figures through them instead.
"""

import math
from collections.abc import Sequence
from typing import Any

from covers.reporting import palette
from covers.reporting.blocks import Figure, Swatch, Table

_Settings = dict[str, Any]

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
_QUIET = {"color": palette.MUTED, "size": 12}
_LOGARITHMIC = {"type": "log", "exponentformat": "power", "nticks": 7}


def bars(
    table: Table, values: Sequence[float], colour: str | Sequence[str], longest: float = 0
) -> Figure:
    """Each bar is labelled with the last cell of its row."""
    trace = _bars(values, range(len(values)), colour, [row[-1] for row in table.rows])
    trace |= {"textposition": "outside", "cliponaxis": False}
    # plotly hides the text of a bar that passes the end of the axis, if only by rounding.
    ends = [min(0, *values), max(longest, *values) * 1.001]
    return _by_row(table, [trace], {"visible": False, "range": ends})


def intervals(
    table: Table,
    ranks: Sequence[int],
    ranges: Sequence[tuple[int, int]],
    is_fragile: Sequence[bool],
) -> Figure:
    highs, texts = [high for _, high in ranges], [row[-1] for row in table.rows]
    dots = _dots(
        ranks,
        color=[palette.ORANGE if fragile else palette.BLUE for fragile in is_fragile],
        symbol=["diamond" if fragile else "circle" for fragile in is_fragile],
    )
    traces = [_spans(ranges, palette.PALE_BLUE, 9), dots, _at_right(highs, texts)]
    return _by_row(table, traces, _rank_axis(max(highs)))


def shifts(table: Table, before: Sequence[int], after: Sequence[int]) -> Figure:
    pairs = list(zip(before, after, strict=True))
    traces = [
        _spans(pairs, palette.RULE, 3),
        _dots(before, color=palette.PAPER, line={"color": palette.MUTED, "width": 1.5}),
        _dots(after, color=palette.BLUE),
        _at_right([max(pair) for pair in pairs], [f"{old:,} → {new:,}" for old, new in pairs]),
    ]
    return _by_row(table, traces, _rank_axis(max(*before, *after)))


def rank_grid(table: Table, ranks: Sequence[Sequence[int | None]]) -> Figure:
    """A cell for each rank. Cells are bars, since plotly paints a heatmap as a bitmap."""
    columns = table.headers[1:]
    cells = [(x, y, rank) for y, row in enumerate(ranks) for x, rank in enumerate(row) if rank]
    bands = [next(band for band in _BANDS if rank <= band[0]) for _, _, rank in cells]
    trace = _bars(
        [0.94] * len(cells),
        [y for _, y, _ in cells],
        [band[1] for band in bands],
        [_short(rank) for _, _, rank in cells],
    ) | {
        "base": [x - 0.47 for x, _, _ in cells],
        "textfont": {"color": [band[2] for band in bands], "size": 11},
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "customdata": [f"{columns[x]}: rank {rank:,}" for x, _, rank in cells],
    }
    axis = _top_axis(range(len(columns)), columns)
    axis |= {"range": [-0.5, len(columns) - 0.5], "showgrid": False}
    return _by_row(table, [trace], axis, grid=True)


def decline(x: Sequence[int], y: Sequence[float], x_title: str, log_x: bool = False) -> Figure:
    """A quantity that falls by powers of ten, such as a residual by step."""
    trace = {
        "type": "scatter",
        "x": list(x),
        "y": list(y),
        "mode": "lines" if len(x) > 40 else "lines+markers",
        "line": {"color": palette.BLUE, "width": 2.5},
        "hovertemplate": x_title + " %{x:,}: %{y:.2e}<extra></extra>",
    }
    across = _axis(
        title={"text": x_title, "standoff": 6, "font": _QUIET},
        showgrid=False,
        ticks="outside",
        tickcolor=palette.RULE,
    )
    if log_x:
        across |= _LOGARITHMIC | {"exponentformat": "none"}
    elif len(x) < 8:
        across["dtick"] = 1
    return _figure(
        [trace],
        height=330,
        margin={"l": 56, "r": 20, "t": 10, "b": 44},
        xaxis=across,
        yaxis=_axis(**_LOGARITHMIC, ticklabelstandoff=6),
        hovermode="x",
    )


def _bars(
    lengths: Sequence[float], rows: Sequence[int], colour: str | Sequence[str], texts: Sequence[str]
) -> _Settings:
    return {
        "type": "bar",
        "x": list(lengths),
        "y": list(rows),
        "orientation": "h",
        "marker": {"color": colour},
        "text": list(texts),
        "constraintext": "none",
    }


def _dots(ranks: Sequence[int], **marker: Any) -> _Settings:
    return {
        "type": "scatter",
        "x": list(ranks),
        "y": list(range(len(ranks))),
        "mode": "markers",
        "marker": {"size": 11, **marker},
        "cliponaxis": False,
    }


def _spans(ends: Sequence[tuple[int, int]], colour: str, width: int) -> _Settings:
    return {
        "type": "scatter",
        "x": [x for pair in ends for x in (*pair, None)],
        "y": [y for row in range(len(ends)) for y in (row, row, None)],
        "mode": "lines",
        "line": {"color": colour, "width": width},
    }


def _at_right(ranks: Sequence[int], texts: Sequence[str]) -> _Settings:
    """The unseen marker keeps the text clear of a dot in the same place."""
    return _dots(ranks, opacity=0, size=14) | {
        "mode": "markers+text",
        "text": list(texts),
        "textposition": "middle right",
        "textfont": _QUIET,
    }


def _short(number: int) -> str:
    return str(number) if number < 1000 else f"{number // 1000}k"


def _rank_axis(worst: int) -> _Settings:
    ticks = [10**power for power in range(8)] if worst >= 100 else [1, 2, 5, 10, 20, 50]
    end = math.log10(max(worst, 2))
    scale = {"type": "log", "range": [-0.04 * end, end * 1.001]}
    return _top_axis(ticks, [_short(tick) for tick in ticks]) | scale


def _top_axis(ticks: Sequence[int], labels: Sequence[str]) -> _Settings:
    return {"side": "top", "tickvals": list(ticks), "ticktext": list(labels), "tickangle": 0}


def _axis(**settings: Any) -> _Settings:
    quiet = {"gridcolor": palette.RULE, "tickfont": _QUIET, "fixedrange": True, "zeroline": False}
    return quiet | settings


def _by_row(table: Table, traces: list[_Settings], xaxis: _Settings, grid: bool = False) -> Figure:
    yaxis = _axis(type="linear", showgrid=grid, tickfont={"color": palette.INK, "size": 13})
    return _figure(
        traces, xaxis=_axis(**xaxis), yaxis=yaxis, meta={"table": vars(table), "grid": grid}
    )


def _figure(traces: list[_Settings], **layout: Any) -> Figure:
    font = {"family": palette.SANS, "size": 13, "color": palette.INK}
    look = {
        "font": font,
        "hoverlabel": {
            "bgcolor": palette.INK,
            "bordercolor": palette.INK,
            "align": "left",
            "font": font | {"color": palette.PAPER},
        },
        "hovermode": "closest",
        "showlegend": False,
        "dragmode": False,
    }
    return {"data": traces, "layout": look | layout}
