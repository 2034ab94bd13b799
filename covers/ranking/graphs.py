"""The cover, reverse and collaboration graphs of a dataset."""

import logging
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from covers.dataset.columns import Columns, runs
from covers.errors import CoversError
from covers.ranking.options import GraphKind, RankOptions, describe_years
from covers.text import plural

Numbers = NDArray[Any]


class NoEdgesError(CoversError):
    """The graph that was asked for is empty. The message says why."""


@dataclass(frozen=True)
class Links:
    """An edge for each cover or shared performance, before those of one pair are added up."""

    source: Numbers
    target: Numbers
    weight: Numbers
    row: Numbers
    """The dataset row of the cover or the performance, which has its song and year."""


@dataclass(frozen=True)
class ArtistGraph:
    """The nodes are the artists with an edge. Every array but `artists` is in terms of nodes."""

    columns: Columns
    kind: GraphKind
    artists: Numbers
    """By node: its position in `columns.artists`."""
    links: Links
    unweighted: bool
    times_covered: Numbers
    covers_made: Numbers
    undated: int
    """The covers or collaborations that `years` left out for having no date."""

    @cached_property
    def names(self) -> list[str]:
        names = self.columns.artists
        return [names[artist] for artist in self.artists.tolist()]

    @cached_property
    def matrix(self) -> sparse.csr_array:
        size, links = len(self.artists), self.links
        matrix = sparse.csr_array((links.weight, (links.source, links.target)), shape=(size, size))
        if self.unweighted:
            matrix.data[:] = 1.0
        return matrix

    @property
    def edge_count(self) -> int:
        return self.matrix.nnz // (2 if self.kind == GraphKind.COLLAB else 1)

    def link_edges(self) -> Numbers:
        """By link: the position of its edge in `matrix.data`."""
        pairs = self.links.source.astype(np.int64) * len(self.artists) + self.links.target
        return np.unique(pairs, return_inverse=True)[1]

    def node_of(self, artist: int) -> int | None:
        node = int(np.searchsorted(self.artists, artist))
        return node if node < len(self.artists) and self.artists[node] == artist else None


def build_graph(columns: Columns, options: RankOptions) -> ArtistGraph:
    """Uses `graph`, `years` and `unweighted`. The graph may be empty."""
    is_collab = options.graph == GraphKind.COLLAB
    covers, undated = _within_years(columns, np.flatnonzero(columns.is_cover), options)
    links = _cover_links(columns, covers)
    size = len(columns.artists)
    times_covered = np.bincount(links.target, columns.weight[links.row], size)
    covers_made = np.bincount(columns.artist[covers], columns.weight[covers], size)
    if is_collab:
        links, undated = _collaboration_links(columns, options)
    elif options.graph == GraphKind.REVERSE:
        links = replace(links, source=links.target, target=links.source)
    has_edge = np.zeros(size, dtype=bool)
    has_edge[links.source] = has_edge[links.target] = True
    node = np.cumsum(has_edge, dtype=np.int32) - np.int32(1)
    return ArtistGraph(
        columns,
        options.graph,
        np.flatnonzero(has_edge),
        replace(links, source=node[links.source], target=node[links.target]),
        options.unweighted,
        times_covered[has_edge],
        covers_made[has_edge],
        undated,
    )


def graph_with_edges(columns: Columns, options: RankOptions) -> ArtistGraph:
    """The graph that a user asked for. Says what `years` left out, or why nothing is left."""
    graph = build_graph(columns, options)
    if not len(graph.artists):
        raise NoEdgesError(_why_empty(graph, options))
    if graph.undated:
        noun = "undated collaboration" if graph.kind == GraphKind.COLLAB else "undated cover"
        logging.getLogger("covers").warning("--years left out %s.", plural(graph.undated, noun))
    return graph


def _why_empty(graph: ArtistGraph, options: RankOptions) -> str:
    columns, is_collab = graph.columns, graph.kind == GraphKind.COLLAB
    noun = "collaboration" if is_collab else "cover"
    if options.years and (columns.has_collaborations if is_collab else columns.is_cover.any()):
        undated = f" (undated: {graph.undated:,})" if graph.undated else ""
        return (
            f"No {noun} is dated {describe_years(options.years)}{undated}. Widen or drop --years."
        )
    if is_collab:
        return "There are no collaborations: no credit names two artists."
    fix = (
        "Rank its collaborations with --graph collab."
        if columns.has_collaborations
        else "See covers check."
    )
    return f"There are no covers: no song has both an original and another performer. {fix}"


def _within_years(columns: Columns, rows: Numbers, options: RankOptions) -> tuple[Numbers, int]:
    if options.years is None:
        return rows, 0
    first, last = options.years
    year = columns.year[rows].astype(np.int64)
    inside = (year >= max(first or 1, 1)) & (year <= (9999 if last is None else last))
    return rows[inside], int((year == 0).sum())


def _cover_links(columns: Columns, covers: Numbers) -> Links:
    """Each cover's weight, shared equally among the leads of the song's original."""
    leads = np.flatnonzero(columns.is_original & ~columns.is_guest)
    counts = np.bincount(columns.song[leads], minlength=int(columns.song[-1]) + 1)
    song = columns.song[covers]
    count = counts[song]
    row = np.repeat(covers, count)
    target = columns.artist[leads][runs((np.cumsum(counts) - counts)[song], count)]
    return Links(columns.artist[row], target, np.repeat(columns.weight[covers] / count, count), row)


def _collaboration_links(columns: Columns, options: RankOptions) -> tuple[Links, int]:
    """Both directions between every two artists on a performance."""
    starts = np.flatnonzero(np.diff(columns.performance, prepend=-1))
    sizes = np.diff(starts, append=len(columns.performance))
    shared, undated = _within_years(columns, starts[sizes > 1], options)
    size = sizes[columns.performance[shared]]
    members, company = runs(shared, size), np.repeat(size, size)
    row, other = np.repeat(members, company), runs(np.repeat(shared, size), company)
    row, other = row[row != other], other[row != other]
    return Links(columns.artist[row], columns.artist[other], columns.weight[row], row), undated
