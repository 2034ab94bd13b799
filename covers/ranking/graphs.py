"""The graph of a dataset's artists, and what can be read off it without a score."""

import logging
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np
from scipy import sparse

from covers.dataset.columns import Columns, runs, whole_if_possible
from covers.errors import CoversError
from covers.ranking.kinds import Kind, Links, Numbers, kind_of
from covers.ranking.options import RankOptions, Years, describe_years
from covers.text import plural

if TYPE_CHECKING:
    from covers.artists.lookup import NameIndex


@dataclass(frozen=True)
class Neighbour:
    artist: str
    count: float
    songs: list[str]


class _Edges(NamedTuple):
    of_link: Numbers
    targets: Numbers
    starts: Numbers
    """By node: where its edges start among `targets`."""


class Grouped:
    """The positions in an array, found by their value."""

    def __init__(self, values: Numbers, size: int) -> None:
        # A sparse matrix sorts by counting, several times faster than argsort.
        ones, ends = np.ones(len(values), dtype=bool), np.arange(len(values) + 1, dtype=np.int32)
        by_value = sparse.csr_array((ones, values, ends), shape=(len(values), size)).tocsc()
        self.positions, self.starts = by_value.indices, by_value.indptr

    def of(self, value: int) -> Numbers:
        return self.positions[self.starts[value] : self.starts[value + 1]]

    def of_all(self, values: Numbers) -> tuple[Numbers, Numbers]:
        """The positions of each value in turn, and for each its place in `values`."""
        starts, lengths = self.starts[values], self.starts[values + 1] - self.starts[values]
        return self.positions[runs(starts, lengths)], np.repeat(np.arange(len(values)), lengths)


@dataclass(frozen=True, eq=False)
class ArtistGraph:
    """The nodes are the artists with an edge. Every array but `artists` is in terms of nodes."""

    columns: Columns
    kind: Kind
    years: Years | None
    unweighted: bool
    artists: Numbers
    """By node: its position in `columns.artists`."""
    links: Links
    rows: Numbers
    """A dataset row for each cover or shared performance behind the links."""
    undated: int
    """The covers or collaborations that `years` left out for having no date."""

    def __len__(self) -> int:
        return len(self.artists)

    @cached_property
    def names(self) -> list[str]:
        names = self.columns.artists
        return [names[artist] for artist in self.artists.tolist()]

    @cached_property
    def by_name(self) -> Numbers:
        """The nodes in alphabetical order."""
        if self.columns not in _alphabets:
            _alphabets[self.columns] = alphabetical(self.columns.artists)
        node = np.full(len(self.columns.artists), -1)
        node[self.artists] = np.arange(len(self))
        nodes: Numbers = node[_alphabets[self.columns]]
        return nodes[nodes >= 0]

    @cached_property
    def matrix(self) -> sparse.csr_array:
        matrix = self.matrix_of(self.links.weight)
        if self.unweighted:
            matrix.data[:] = 1.0
        return matrix

    def matrix_of(self, weight: Numbers) -> sparse.csr_array:
        """The matrix in which each link has this weight."""
        edges = self._edges
        weights = np.bincount(edges.of_link, weight, len(edges.targets)).astype(float, copy=False)
        return sparse.csr_array((weights, edges.targets, edges.starts), (len(self), len(self)))

    @property
    def edge_count(self) -> int:
        return len(self._edges.targets) // (1 if self.kind.is_directed else 2)

    @property
    def edge_counts(self) -> Numbers:
        """By node: how many others it has an edge to."""
        return np.diff(self._edges.starts)

    @property
    def link_edges(self) -> Numbers:
        """By link: the position of its edge in the data of `matrix`."""
        return self._edges.of_link

    @cached_property
    def _edges(self) -> _Edges:
        """Found once, as each method makes a matrix of its own weights."""
        by_target = self.incoming.positions
        by_source = Grouped(self.links.source[by_target], len(self))
        order = by_target[by_source.positions]
        targets = self.links.target[order]
        is_new = np.append(np.diff(targets, prepend=np.int32(-1)) != 0, True)
        is_new[by_source.starts] = True
        numbers = np.cumsum(is_new, dtype=np.int32) - np.int32(1)
        of_link = np.empty(len(order), dtype=np.int32)
        of_link[order] = numbers[:-1]
        return _Edges(of_link, targets[is_new[:-1]], numbers[by_source.starts])

    @cached_property
    def incoming(self) -> Grouped:
        return Grouped(self.links.target, len(self))

    @cached_property
    def outgoing(self) -> Grouped:
        return Grouped(self.links.source, len(self))

    @cached_property
    def degrees(self) -> tuple[Numbers, Numbers]:
        """By artist of the dataset: the times they were covered, and the covers they made."""
        columns, size = self.columns, len(self.columns.artists)
        received = np.zeros(size)
        received[self.artists] = np.bincount(self.links.target, self.links.times, len(self)).round(
            9
        )
        return received, np.bincount(columns.artist[self.rows], columns.weight[self.rows], size)

    @cached_property
    def inferred_share(self) -> float:
        """The share of its covers whose original is inferred."""
        if not self.kind.needs_originals or not self.columns.is_inferred.any():
            return 0.0
        inferred = self.columns.is_inferred[self.columns.song[self.rows]]
        return float(np.average(inferred, weights=self.columns.weight[self.rows]))

    def node_of(self, artist: int) -> int | None:
        node = int(np.searchsorted(self.artists, artist))
        return node if node < len(self) and self.artists[node] == artist else None

    def neighbours(self, artist: int, most: int = 0) -> tuple[int, list[Neighbour]]:
        """How many artists this one has edges to, and the most frequent of them with the songs."""
        columns, node = self.columns, self.node_of(artist)
        if node is None:
            return 0, []
        outgoing = self.outgoing.of(node)
        rows = self.links.row[outgoing]
        targets, group = np.unique(self.links.target[outgoing], return_inverse=True)
        counts = np.bincount(group, columns.weight[rows])
        songs: list[dict[int, None]] = [{} for _ in targets]
        for target, song in zip(group.tolist(), columns.song[rows].tolist(), strict=True):
            songs[target][song] = None
        return len(targets), [
            Neighbour(
                columns.artists[self.artists[targets[i]]],
                whole_if_possible(counts[i]),
                list(filter(None, map(columns.title, list(songs[i])[: most or None]))),
            )
            for i in np.argsort(-counts, kind="stable")[: most or None]
        ]

    def chain(self, first: int, last: int) -> list[int] | None:
        """The links of a shortest way between two artists, the earliest of each pair's."""
        from scipy.sparse import csgraph

        start, end = self.node_of(first), self.node_of(last)
        if start is None or end is None:
            return [] if first == last else None
        previous = csgraph.breadth_first_order(self.matrix, start)[1]
        nodes = [end]
        while nodes[-1] != start:
            if previous[nodes[-1]] < 0:
                return None
            nodes.append(int(previous[nodes[-1]]))
        return [self._earliest(*pair) for pair in pairwise(reversed(nodes))]

    def _earliest(self, source: int, target: int) -> int:
        links = self.outgoing.of(source)
        links = links[self.links.target[links] == target]
        year = self.columns.year[self.links.row[links]]
        return int(links[np.argmin(np.where(year > 0, year, 9999))])


# Rankings of one dataset share a graph for as long as any of them holds it.
_graphs: WeakValueDictionary[object, ArtistGraph] = WeakValueDictionary()
_alphabets: WeakKeyDictionary[Columns, Numbers] = WeakKeyDictionary()
_name_indexes: WeakKeyDictionary[Columns, "NameIndex"] = WeakKeyDictionary()


def graph_of(columns: Columns, options: RankOptions) -> ArtistGraph:
    """Uses `graph`, `credit`, `years` and `unweighted`. The graph may be empty."""
    kind = kind_of(options)
    key = id(columns), kind, options.years, options.unweighted
    graph = _graphs.get(key)
    if graph is None:
        graph = _graphs[key] = _build(columns, kind, options)
    return graph


def _build(columns: Columns, kind: Kind, options: RankOptions) -> ArtistGraph:
    rows, undated = kind.rows(columns), 0
    if options.years:
        (first, last), year = options.years, columns.year[rows]
        undated = int((year == 0).sum())
        rows = rows[(year >= (first or 1)) & (year <= (9999 if last is None else last))]
    links = kind.links(columns, rows)
    has_edge = np.zeros(len(columns.artists), dtype=bool)
    has_edge[links.source] = has_edge[links.target] = True
    node = np.cumsum(has_edge, dtype=np.int32) - np.int32(1)
    links = replace(links, source=node[links.source], target=node[links.target])
    artists = np.flatnonzero(has_edge)
    return ArtistGraph(
        columns, kind, options.years, options.unweighted, artists, links, rows, undated
    )


def graph_with_edges(columns: Columns, options: RankOptions) -> ArtistGraph:
    """The graph that a user asked for. Says what `years` left out, or why nothing is left."""
    graph = graph_of(columns, options)
    refuse_empty(graph)
    if graph.undated:
        left_out = plural(graph.undated, f"undated {graph.kind.link}")
        logging.getLogger("covers").warning("--years left out %s.", left_out)
    return graph


def refuse_empty(graph: ArtistGraph) -> None:
    if len(graph):
        return
    if not graph.years or not len(graph.kind.rows(graph.columns)):
        raise CoversError(graph.kind.why_none(graph.columns))
    undated = f" (undated: {graph.undated:,})" if graph.undated else ""
    raise CoversError(
        f"No {graph.kind.link} is dated {describe_years(graph.years)}{undated}. "
        "Widen or drop --years."
    )


def alphabetical(names: list[str]) -> Numbers:
    folded = [name.casefold() for name in names]
    return np.array(sorted(range(len(names)), key=folded.__getitem__))


def name_index(columns: Columns) -> "NameIndex":
    """Finds the dataset's artists by what a user typed."""
    if columns not in _name_indexes:
        from covers.artists.lookup import NameIndex  # A plain ranking need not wait for it.

        names = columns.artists
        rows = np.bincount(np.append(columns.artist, columns.writers.artist), minlength=len(names))
        _name_indexes[columns] = NameIndex(names, columns.merges, prominence=rows)
    return _name_indexes[columns]
