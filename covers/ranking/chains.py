"""A shortest chain of covers from one artist to another."""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import csgraph

from covers.dataset.columns import Columns
from covers.ranking.graphs import ArtistGraph, graph_with_edges
from covers.ranking.lookup import find_artist
from covers.ranking.options import RankOptions, Years


def find_chain(columns: Columns, start: str, end: str, years: Years | None) -> dict[str, Any]:
    """`start` covered someone, who covered someone, ... who covered `end`."""
    graph, names = graph_with_edges(columns, RankOptions(years=years)), columns.artists
    first, last = find_artist(names, start), find_artist(names, end)
    nodes = _nodes_between(graph, first, last)
    return {
        "from": names[first],
        "to": names[last],
        "found": nodes is not None,
        "found_in_reverse": _nodes_between(graph, last, first) is not None,
        "steps": [_step(graph, *pair) for pair in pairwise(nodes or ())],
    }


def _nodes_between(graph: ArtistGraph, first: int, last: int) -> list[int] | None:
    if first == last:
        return []
    start, end = graph.node_of(first), graph.node_of(last)
    if start is None or end is None:
        return None
    previous = csgraph.breadth_first_order(graph.matrix, start)[1]
    nodes = [end]
    while nodes[-1] != start:
        if previous[nodes[-1]] < 0:
            return None
        nodes.append(int(previous[nodes[-1]]))
    return nodes[::-1]


def _step(graph: ArtistGraph, source: int, target: int) -> dict[str, Any]:
    """The earliest cover of one artist by another."""
    columns, links = graph.columns, graph.links
    rows = links.row[(links.source == source) & (links.target == target)]
    row = rows[np.argmin(np.where(columns.year[rows] > 0, columns.year[rows], 9999))]
    song = int(columns.song[row])
    return {
        "artist": graph.names[source],
        "covered": graph.names[target],
        "song": columns.title(song),
        "year": int(columns.year[row]) or None,
        "original_year": int(columns.year[columns.song_start[song]]) or None,
    }
