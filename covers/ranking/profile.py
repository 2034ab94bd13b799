"""One artist in full: the explained score, whom they covered, and whom they worked with."""

from dataclasses import replace
from typing import Any

import numpy as np

from covers.dataset.columns import Columns, whole_if_possible
from covers.ranking.explanation import Explainer, grouped
from covers.ranking.graphs import ArtistGraph, Numbers, build_graph
from covers.ranking.lookup import find_artist
from covers.ranking.options import GraphKind, RankOptions
from covers.ranking.scoring import Ranking, rank_artists
from covers.ranking.table import describe


def artist_document(columns: Columns, name: str, options: RankOptions) -> dict[str, Any]:
    artist = find_artist(columns.artists, name)
    ranking = rank_artists(columns, options)
    return describe(ranking) | Profiles(ranking).profile(artist)


class Profiles:
    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking
        self._columns: Columns = ranking.graph.columns
        self._explainer = Explainer(ranking)
        self._covers, self._collaborations = (
            _Neighbours(
                ranking.graph
                if ranking.graph.kind == kind
                else build_graph(self._columns, replace(ranking.options, graph=kind))
            )
            for kind in (GraphKind.COVERS, GraphKind.COLLAB)
        )

    def profile(self, artist: int, most: int = 0) -> dict[str, Any]:
        """`artist` is a position in the dataset's names. Lists are cut to `most`, unless 0."""
        node = self._ranking.graph.node_of(artist)
        explained = self._unranked(artist) if node is None else self._explainer.explain(node, most)
        covered_count, covered = self._covers.of(artist, most)
        collaborator_count, collaborators = self._collaborations.of(artist, most)
        return explained | {
            "covered_count": covered_count,
            "covered": covered,
            "collaborator_count": collaborator_count,
            "collaborators": collaborators,
        }

    def _unranked(self, artist: int) -> dict[str, Any]:
        """An artist with no edge in this graph, such as one who is only ever a guest."""
        graph = self._covers.graph
        node = graph.node_of(artist)
        return {
            "rank": None,
            "artist": self._columns.artists[artist],
            "score": 0.0,
            "times_covered": 0 if node is None else whole_if_possible(graph.times_covered[node]),
            "covers_made": 0 if node is None else whole_if_possible(graph.covers_made[node]),
            "teleport": 0.0,
            "earned": 0.0,
            "contributor_count": 0,
            "song_count": 0,
            "top_song_share": None,
            "rests_on": [],
            "contributors": [],
            "songs": [],
        }


class _Neighbours:
    def __init__(self, graph: ArtistGraph) -> None:
        self.graph = graph
        self._order, self._starts = grouped(graph.links.source, len(graph.artists))

    def of(self, artist: int, most: int) -> tuple[int, list[dict[str, Any]]]:
        """How many artists this one has edges to, and the most frequent of them with the songs."""
        graph, node = self.graph, self.graph.node_of(artist)
        if node is None:
            return 0, []
        outgoing = self._order[self._starts[node] : self._starts[node + 1]]
        rows = graph.links.row[outgoing]
        targets, group = np.unique(graph.links.target[outgoing], return_inverse=True)
        counts = np.bincount(group, graph.columns.weight[rows])
        return len(targets), [
            {
                "artist": graph.names[targets[i]],
                "count": whole_if_possible(counts[i]),
                "songs": self._titles(rows[group == i], most),
            }
            for i in np.argsort(-counts, kind="stable")[: most or None]
        ]

    def _titles(self, rows: Numbers, most: int) -> list[str]:
        columns = self.graph.columns
        titles = map(columns.title, np.unique(columns.song[rows])[: most or None].tolist())
        return [title for title in titles if title]
