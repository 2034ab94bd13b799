"""An artist, a song, and a chain between two artists."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue

from covers.arrays import to_numpy
from covers.dataset.columns import Columns
from covers.errors import CoversError
from covers.explorer.addresses import (
    Page,
    address,
    asked_artist,
    asked_number,
    asked_ranking,
)
from covers.explorer.api import chain_graph, chain_options
from covers.explorer.jobs import Job, StillWorkingError
from covers.explorer.responses import page
from covers.explorer.workspace import current_data, workspace
from covers.ranking.documents import artist_document
from covers.ranking.graphs import ArtistGraph, refuse_empty
from covers.ranking.kinds import Numbers
from covers.ranking.options import METHOD_NAMES, GraphKind, Method, describe_years
from covers.ranking.ranked import RankedGraph
from covers.reporting import artist_charts
from covers.steps import Advance

artist_pages = Blueprint("artists", __name__)

_ROWS = 20
_VERSION_ROWS = 100
_UNDATED_LAST = 10_000
_CHARTS = (
    artist_charts.score_by_giver,
    artist_charts.score_by_song,
    artist_charts.covers_over_time,
    artist_charts.neighbours,
)


@dataclass(frozen=True)
class Entry:
    """A row of the dataset, as a line of a table."""

    artist: str
    song: int
    song_title: str | None
    title: str | None
    date: str | None
    file: str
    line: int
    role: str = ""


@dataclass(frozen=True)
class Listing:
    id: str
    heading: str
    entries: list[Entry]
    shown: Page


@artist_pages.get("/artist")
def artist() -> ResponseReturnValue:
    data, number = current_data(), asked_artist("name")
    ranked, name = asked_ranking(), data.columns.artists[number]
    options = ranked.options
    flags = replace(options, where={}, by=None).flags()
    methods = None
    with suppress(StillWorkingError):  # The page then asks again, and is not held up.
        methods = _places(_method_ranks(ranked).result(0.02), ranked, number)
    seeded = {"seed": f"{name}=1" if "=" in name else name, "where": None, "by": None}
    return page(
        "artist.html",
        title=ranked.title,
        kind=ranked.kind,
        options=options,
        who=artist_document(ranked, name, most=1),
        methods=methods,
        charts=[chart(ranked, number) for chart in _CHARTS],
        listings=[listing for listing in _listings(ranked, number) if listing.entries],
        seeded=address("/", **seeded, method=options.method if options.method.is_walk else None),
        command=data.origin.command("artist", [name], flags),
    )


@artist_pages.get("/artist/methods")
def methods() -> ResponseReturnValue:
    number, ranked = asked_artist("name"), asked_ranking(None)
    return page("methods.html", methods=_places(_method_ranks(ranked).result(None), ranked, number))


def _method_ranks(ranked: RankedGraph) -> Job[dict[Method, Numbers | None]]:
    """By node, with 0 for no rank. Only these are kept, as they are small beside five rankings."""
    asked = replace(ranked.options, method=Method.PAGERANK, where={}, by=None)

    def solve(advance: Advance) -> dict[Method, Numbers | None]:
        found: dict[Method, Numbers | None] = dict.fromkeys(METHOD_NAMES)
        for method in (method for method in found if method.is_walk or not asked.seeds):
            advance(METHOD_NAMES[method])
            with suppress(CoversError):
                known = {Method.ROBUST: ranked.robust, ranked.options.method: ranked}
                if other := known.get(method) or ranked.varied(method=method):
                    found[method] = (other.ranks * (other.scores.values > 0)).astype(np.int32)
        return found

    return workspace().answers.get((current_data(), "methods", *asked.flags()), solve)


def _places(
    ranks: dict[Method, Numbers | None], ranked: RankedGraph, artist: int
) -> list[tuple[Method, str, int]]:
    node = ranked.graph.node_of(artist)
    return [
        (method, METHOD_NAMES[method], 0 if node is None else int(by_node[node]))
        for method, by_node in ranks.items()
        if by_node is not None
    ]


def _listings(ranked: RankedGraph, artist: int) -> list[Listing]:
    covers, shared = (ranked.graph_of(kind) for kind in (GraphKind.COVERS, GraphKind.COLLAB))
    return [
        _listing("received", covers.kind.inward, covers, artist, is_incoming=True),
        _listing("made", covers.kind.outward, covers, artist, is_incoming=False),
        _listing("shared", shared.kind.inward, shared, artist, is_incoming=True),
    ]


def _listing(id: str, heading: str, graph: ArtistGraph, artist: int, is_incoming: bool) -> Listing:
    node, links, columns = graph.node_of(artist), graph.links, graph.columns
    side, others = (graph.incoming, links.source) if is_incoming else (graph.outgoing, links.target)
    found = np.array([], dtype=int) if node is None else side.of(node)
    shown = Page(id, len(found), _ROWS)
    entries = [
        _entry(columns, int(links.row[link]), int(graph.artists[others[link]]))
        for link in shown.of(found[_by_year(columns, links.row[found])])
    ]
    return Listing(id, heading, entries, shown)


def _by_year(columns: Columns, rows: Numbers) -> Numbers:
    years = columns.year[rows]
    return np.argsort(np.where(years > 0, years, _UNDATED_LAST), kind="stable")


def _entry(columns: Columns, row: int, artist: int) -> Entry:
    cells = (columns.array(n)[row].as_py() for n in ("title", "date", "source_file", "source_line"))
    song = int(columns.song[row])
    return Entry(columns.artists[artist], song, columns.title(song), *cells)


@artist_pages.get("/song")
def song() -> ResponseReturnValue:
    columns, number = current_data().columns, asked_number("number", 0)
    title = columns.title(number) if number < len(columns.song_start) else None
    asked = request.args.get("title")
    if title and not asked:
        return redirect(address("/song", number=number, title=title))
    if asked != title or not title:  # Numbers change with the data, so a bookmark's may be stale.
        return redirect(address("/song", number=_song_called(columns, asked), title=asked))
    rows = np.arange(*np.searchsorted(columns.song, np.array([number, number + 1], np.int32)))
    original, others = rows[columns.is_original[rows]], rows[~columns.is_original[rows]]
    shown = Page("page", len(rows), _VERSION_ROWS)
    entries = [
        replace(_entry(columns, row, columns.artist[row]), role=_role(columns, row))
        for row in shown.of(np.concatenate([original, others[_by_year(columns, others)]])).tolist()
    ]
    writers = columns.writers.artist[columns.writers.song == number]
    return page(
        "song.html",
        title=title,
        originals=[
            columns.artists[a] for a in columns.artist[original[~columns.is_guest[original]]]
        ],
        writers=[columns.artists[artist] for artist in writers],
        covers=float(columns.weight[rows[columns.is_cover[rows]]].sum()),
        why=columns.why_original(number),
        is_inferred=bool(columns.is_inferred[number]),
        chart=artist_charts.song_timeline(columns, number),
        listing=Listing("versions", "Everyone who performs it", entries, shown),
    )


def _song_called(columns: Columns, title: str | None) -> int:
    """Of several, the one with the most versions."""
    titles = columns.array("song")
    known = titles.dictionary.to_pylist()
    if title not in known:
        abort(404, "This data has no such song. Find it on the page of one of its artists.")
    rows = to_numpy(titles.is_valid()) & (to_numpy(titles.indices) == known.index(title))
    return int(np.bincount(columns.song[rows]).argmax())


def _role(columns: Columns, row: int) -> str:
    if columns.is_guest[row]:
        return "Guest"
    return (
        "Original" if columns.is_original[row] else "Cover" if columns.is_cover[row] else "Version"
    )


@artist_pages.get("/chain")
def chain() -> ResponseReturnValue:
    data, options = current_data(), chain_options()
    asked: dict[str, Any] = {
        "options": options,
        "years": options.years and describe_years(options.years),
    }
    if not all(request.args.get(end, "").strip() for end in ("from", "to")):
        return page("chain.html", ends=None, **asked)
    first, last = asked_artist("from"), asked_artist("to")
    refuse_empty(graph := chain_graph())
    links, ends = graph.chain(first, last), [data.columns.artists[end] for end in (first, last)]
    steps = [
        _entry(data.columns, int(graph.links.row[link]), graph.artists[graph.links.target[link]])
        for link in links or ()
    ]
    return page(
        "chain.html",
        ends=ends,
        steps=None if links is None else steps,
        is_found_in_reverse=links is None and graph.chain(last, first) is not None,
        command=data.origin.command("path", ends, options.flags()),
        **asked,
    )
