"""The ranking of every artist, its controls, and its downloads."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue

from covers.dataset.columns import Columns
from covers.dataset.model import account_of
from covers.errors import CoversError
from covers.explorer.addresses import (
    OPTION_FLAGS,
    PATIENCE,
    Page,
    asked_options,
    asked_ranking,
    plain_address,
)
from covers.explorer.jobs import Job
from covers.explorer.responses import download, page
from covers.explorer.workspace import current_data, workspace
from covers.ranking.documents import rank_document, rank_rows
from covers.ranking.facts import UNKNOWN
from covers.ranking.graphs import name_index
from covers.ranking.kinds import Numbers, kind_of
from covers.ranking.notes import rank_notes
from covers.ranking.options import (
    DEFAULTS,
    METHOD_NAMES,
    Credit,
    GraphKind,
    Method,
    RankOptions,
    options_from_text,
)
from covers.ranking.ranked import RankedGraph
from covers.reporting.page import report_html
from covers.steps import Advance
from covers.text import plural, write_csv

ranking_page = Blueprint("ranking", __name__)

_ROWS = 50
_MOST_FOUND = 200
_MOST_VALUES = 300


@dataclass(frozen=True)
class Filter:
    """A column of the artist table, with its commonest values."""

    field: str
    values: list[str]
    chosen: list[str]


@ranking_page.get("/")
def ranking() -> ResponseReturnValue:
    columns = current_data().columns
    if not request.args and (other := _what_there_is(columns)):
        return redirect(plain_address("/", **other.as_text()))
    try:
        ranked = asked_ranking()
    except CoversError as error:  # The controls stay, as they are the way out.
        return page("ranking.html", status=400, problem=str(error), **_controls(columns, None))
    options, document = ranked.options, rank_document(ranked, 0 if ranked.options.by else 1)
    if options.by:
        typed = request.args.get("q", "").strip().casefold()
        groups = [row for row in document["rows"] if typed in row["group"].casefold()]
        shown = Page("page", len(groups), _ROWS)
        rows = shown.of(groups)
    else:
        nodes = _found(ranked, request.args.get("q", "").strip())
        shown = Page("page", len(nodes), _ROWS)
        rows = rank_rows(ranked, shown.of(nodes))
    size, *notes = rank_notes(ranked, document)
    return page(
        "ranking.html",
        problem="",
        title=ranked.title,
        kind=ranked.kind,
        options=options,
        rows=rows,
        shown=shown,
        best=document["rows"][0]["score"],
        size=size,
        searched=len(document["rows"]) if options.by else int(ranked.wanted.sum()),
        warnings=[*_doubts(ranked), *notes],
        command=current_data().origin.command("rank", flags=[*options.flags(), "--top", "0"]),
        **_controls(columns, options),
    )


def _doubts(ranked: RankedGraph) -> Iterator[str]:
    """What the commands say on stderr."""
    account = account_of(current_data().dataset)
    if account.starter:
        yield "This is the starter data, a model-compiled sample. Bring your own on the Data page."
    yield from account.warnings_for(ranked.kind.needs_originals)
    if ranked.graph.undated:
        yield f"The years leave out {plural(ranked.graph.undated, f'undated {ranked.kind.link}')}."
    if ranked.scores.warning:
        yield ranked.scores.warning


def _what_there_is(columns: Columns) -> RankOptions | None:
    """Options for data that has no covers, and something else to rank."""
    others = RankOptions(credit=Credit.WRITER), RankOptions(graph=GraphKind.COLLAB)
    if columns.is_cover.any():
        return None
    return next((other for other in others if len(kind_of(other).rows(columns))), None)


def _found(ranked: RankedGraph, typed: str) -> Numbers:
    """The nodes that match what was typed, the likeliest first."""
    if not typed:
        return ranked.shown(0)
    artists = name_index(ranked.graph.columns).search(typed, _MOST_FOUND)
    nodes = np.array([n for n in map(ranked.graph.node_of, artists) if n is not None], dtype=int)
    found: Numbers = nodes[ranked.wanted[nodes]]
    return found


def _controls(columns: Columns, options: RankOptions | None) -> dict[str, Any]:
    """The controls show the address as it is where that gives no ranking."""
    given = options.as_text() if options else request.args.to_dict(flat=False)
    conditions = [text.partition("=") for text in given.get("where", ())]
    filters = []
    for field, fact in columns.facts.items():
        commonest = np.argsort(-np.bincount(fact.value), kind="stable")[:_MOST_VALUES]
        values = [fact.values[value] for value in np.sort(commonest)]
        chosen = [value for name, _, value in conditions if name == field]
        is_an_id = _MOST_VALUES < len(fact.values) > 0.9 * len(fact.artist)
        if chosen or not is_an_id:
            filters.append(Filter(field, list(dict.fromkeys([*values, UNKNOWN, *chosen])), chosen))
    first, separator, last = given.get("years", [""])[-1].partition(":")
    return {
        "given": given,
        "defaults": DEFAULTS,
        "years": (first, last if separator else first),
        "methods": METHOD_NAMES,
        "graphs": {kind: kind_of(RankOptions(graph=kind)).topic for kind in GraphKind},
        "credits": {Credit.PERFORMER: "The original artist", Credit.WRITER: "The writers"},
        "has_writers": bool(len(columns.writers.song)),
        "filters": filters,
    }


@ranking_page.get("/apply")
def apply() -> ResponseReturnValue:
    """From the form's fields to the shortest address of that ranking."""
    given = request.args.to_dict(flat=False)
    first, last = (request.args.get(end, "").strip() for end in ("first-year", "last-year"))
    given["years"] = [f"{first}:{last}"] if first or last else []
    if request.args.get("method") in [method for method in Method if not method.is_walk]:
        given["seed"] = []
    try:
        asked = options_from_text(given).as_text()
    except CoversError:  # The ranking's page says what is wrong.
        asked = {flag: given.get(flag, []) for flag in OPTION_FLAGS}
    return redirect(plain_address("/", **asked, q=request.args.get("q", "").strip()))


@ranking_page.get("/ranking.csv")
def ranking_csv() -> ResponseReturnValue:
    rows, text = rank_document(asked_ranking(None), 0)["rows"], io.StringIO()
    write_csv(text, list(rows[0]), rows)
    return download("ranking.csv", text.getvalue().encode())


@ranking_page.get("/report")
def report() -> ResponseReturnValue:
    size = len(_report().result(PATIENCE))
    return page("report_ready.html", size=size, command=_report_command())


@ranking_page.get("/report.html")
def report_file() -> ResponseReturnValue:
    return download("covers.html", _report().result(None))


def _report_command() -> str:
    return current_data().origin.command("report", flags=asked_options().flags())


def _report() -> Job[bytes]:
    data, options, command = current_data(), asked_options(), _report_command()

    def write(advance: Advance) -> bytes:
        return report_html(data.dataset, options, command=command, advance=advance).encode()

    return workspace().downloads.get((data, command), write)
