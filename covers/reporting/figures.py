"""The plotly figures, as the JSON that plotly.js takes.

A figure with rows takes their labels and hover texts from its table, and names stay raw here.
Only the browser knows the width, so assets/charts.js wraps and escapes them, and gives each row its
height. A row is therefore a number on the y axis, never a category, which also keeps plotly from
reading an artist called 311 or 1910 as a number or a date.

plotly's Python classes would take longer to check a figure than a page takes to make, so the
tests pass the figures through them instead.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, NamedTuple

from covers.reporting import palette
from covers.reporting.blocks import Figure, Swatch, Table
from covers.reporting.wording import number, short

_Settings = dict[str, Any]

# The colour of each shade of a cell, and that of the text on it.
_SHADES = (
    (palette.BLUE, palette.PAPER),
    (palette.MID_BLUE, palette.INK),
    (palette.PALE_BLUE, palette.INK),
    (palette.WASH, palette.MUTED),
)
_NEIGHBOUR_HEIGHT = 46
_QUIET = {"color": palette.MUTED, "size": 12}
_LOGARITHMIC = {"type": "log", "exponentformat": "power", "nticks": 7}


class Cell(NamedTuple):
    row: int
    column: int
    text: str
    hover: str
    shade: int
    """From 0, the darkest, to 3."""


class Series(NamedTuple):
    label: str
    colour: str
    values: Sequence[float]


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
    dots = _dots(ranks, **_marks(is_fragile))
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


def grid(table: Table, cells: Sequence[Cell]) -> Figure:
    """Cells are bars, since plotly paints a heatmap as a bitmap."""
    fills, inks = ([_SHADES[cell.shade][part] for cell in cells] for part in (0, 1))
    trace = _bars([0.94] * len(cells), [c.row for c in cells], fills, [c.text for c in cells]) | {
        "base": [cell.column - 0.47 for cell in cells],
        "textfont": {"color": inks, "size": 11},
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "customdata": [cell.hover for cell in cells],
    }
    columns = table.headers[1:]
    axis = _top_axis(range(len(columns)), columns)
    axis |= {"range": [-0.5, len(columns) - 0.5], "showgrid": False}
    return _by_row(table, [trace], axis, grid=True)


def grid_key(*labels: str) -> list[Swatch]:
    return [Swatch("square", fill, text) for (fill, _), text in zip(_SHADES, labels, strict=True)]


def periods(labels: Sequence[str], series: Sequence[Series]) -> Figure:
    """Upright bars, side by side in each period."""
    traces = [
        {
            "type": "bar",
            "x": list(range(len(labels))),
            "y": list(values),
            "marker": {"color": colour},
            "hovertext": [
                f"{when}<br>{label}: {number(n)}" for when, n in zip(labels, values, strict=True)
            ],
            "hoverinfo": "text",
        }
        for label, colour, values in series
    ]
    ticks = range(0, len(labels), math.ceil(len(labels) / 6))
    tallest = max(max(values) for *_, values in series)
    return _figure(
        traces,
        height=260,
        margin={"l": 44, "r": 20, "t": 10, "b": 28},
        xaxis=_axis(
            tickvals=list(ticks),
            ticktext=[labels[i].partition("–")[0] for i in ticks],
            tickangle=0,
            range=[-0.5, max(len(labels), 6) - 0.5],
            showgrid=False,
        ),
        yaxis=_axis(ticklabelstandoff=6, nticks=6, dtick=1 if 1 <= tallest < 5 else None),
    )


def dated_rows(table: Table, years: Sequence[int], is_original: Sequence[bool]) -> Figure:
    first = min(years)
    traces = [
        _spans([(first, year) for year in years], palette.RULE, 2),
        _dots(years, **_marks(is_original)),
        _at_right(years, [str(year) for year in years]),
    ]
    return _by_row(table, traces, _year_axis(years) | {"side": "top"})


def dated_stacks(table: Table, years: Sequence[int], is_original: Sequence[bool]) -> Figure:
    """A dot for each row, stacked on those of its year. `years` are in order."""
    heights = [place - bisect_left(years, year) for place, year in enumerate(years)]
    trace = _dots(years, **_marks(is_original), size=[11 if o else 7 for o in is_original])
    return _figure(
        [_naming(table, trace | {"y": heights})],
        height=min(110 + 9 * max(heights), 340),
        margin={"l": 20, "r": 20, "t": 10, "b": 28},
        xaxis=_axis(**_year_axis(years)),
        yaxis=_axis(visible=False, range=[-1, max(max(heights), 7) + 1]),
    )


def neighbourhood(centre: str, sides: Sequence[tuple[Table, Series]]) -> Figure:
    """An artist between two columns of neighbours, each joined by a line as thick as its value."""
    depth = max(len(table.rows) for table, _ in sides)
    heaviest = max(4, *(value for _, series in sides for value in series.values))
    lines, dots = [], []
    for (table, (_, colour, values)), x, side in zip(
        sides, (-1, 1), ("left", "right"), strict=True
    ):
        heights = [(len(values) - 1) / 2 - place for place in range(len(values))]
        lines += [
            {
                "type": "scatter",
                "x": [x, 0],
                "y": [y, 0],
                "mode": "lines",
                "line": {"color": colour, "width": 1 + 5 * value / heaviest},
                "opacity": 0.4,
                "hoverinfo": "skip",
            }
            for y, value in zip(heights, values, strict=True)
        ]
        labelled: _Settings = {
            "y": heights,
            "mode": "markers+text",
            "textposition": f"middle {side}",
        }
        dots.append(_naming(table, _dots([x] * len(values), color=colour) | labelled))
    labelled = {"mode": "markers+text", "textposition": "top center", "textfont": {"weight": 700}}
    dots.append(_naming(Table([""], [[centre]]), _dots([0], color=palette.INK, size=20) | labelled))
    reach = max(depth, 3) / 2
    return _figure(
        [*lines, *dots],
        height=round(2 * reach * _NEIGHBOUR_HEIGHT),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis=_axis(visible=False, range=[-2.9, 2.9]),
        yaxis=_axis(visible=False, range=[-reach, reach]),
        hoverdistance=90,  # So that a click on a name counts as one on its dot.
    )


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


def _naming(table: Table, trace: _Settings) -> _Settings:
    """The script labels each point of such a trace with its row, and takes clicks on it."""
    return trace | {"customdata": [row[0] for row in table.rows], "meta": {"table": vars(table)}}


def _marks(stands_out: Sequence[bool]) -> _Settings:
    return {
        "color": [palette.ORANGE if marked else palette.BLUE for marked in stands_out],
        "symbol": ["diamond" if marked else "circle" for marked in stands_out],
    }


def _year_axis(years: Sequence[int]) -> _Settings:
    span = max(max(years) - min(years), 4)
    step = next((step for step in (1, 2, 5, 10, 20, 50, 100) if span <= 4 * step), 500)
    ends = [min(years) - 0.06 * span, min(years) + 1.02 * span]
    return {"range": ends, "tick0": 0, "dtick": step, "tickformat": "d", "tickangle": 0}


def _rank_axis(worst: int) -> _Settings:
    ticks = [10**power for power in range(8)] if worst >= 100 else [1, 2, 5, 10, 20, 50]
    end = math.log10(max(worst, 2))
    scale = {"type": "log", "range": [-0.04 * end, end * 1.001]}
    return _top_axis(ticks, [short(tick) for tick in ticks]) | scale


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
