"""Why an artist ranks where they do: the score split by artist and by song."""

from functools import cached_property
from typing import Any

import numpy as np

from covers.dataset.columns import whole_if_possible
from covers.ranking.graphs import Numbers
from covers.ranking.options import Method
from covers.ranking.scoring import Ranking, count_weights, teleported

_MAJORITY = 0.5 + 1e-9


class Explainer:
    """Splits every score of a ranking once; each artist is then quick to look up."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking
        self._graph = graph = ranking.graph
        links, scores, size = graph.links, ranking.scores, len(graph.artists)
        weight = count_weights(graph) if ranking.options.method == Method.COUNT else links.weight
        if graph.unweighted:
            edge = graph.link_edges()
            weight = weight / np.bincount(edge, weight)[edge]
        self._parts = (
            weight if scores.passed_on is None else weight * scores.passed_on[links.source]
        )
        self._teleport = np.zeros(size)
        if ranking.options.method == Method.PAGERANK and scores.passed_on is not None:
            self._teleport = teleported(
                scores.passed_on, graph.matrix.sum(axis=1), ranking.teleport
            )
        else:  # The other methods scale their scores at the end.
            totals = np.bincount(links.target, self._parts, size)
            self._parts = (
                self._parts * (scores.values / np.where(totals > 0, totals, 1))[links.target]
            )

    def explain(self, node: int, most: int = 0) -> dict[str, Any]:
        """The parts of a score, largest first, cut to `most` of each kind unless that is 0.

        A share is of the earned score: the part that came along edges.
        """
        graph, links = self._graph, self._graph.links
        order, starts = self._incoming
        incoming = order[starts[node] : starts[node + 1]]
        parts, rows = self._parts[incoming], links.row[incoming]
        earned, covers = float(parts.sum()), graph.columns.weight[rows]

        def split(by: Numbers) -> tuple[int, list[tuple[int, dict[str, Any]]]]:
            keys, group = np.unique(by, return_inverse=True)
            sums, counts = np.bincount(group, parts), np.bincount(group, covers)
            return len(keys), [
                (
                    int(keys[i]),
                    {
                        "contribution": float(sums[i]),
                        "share": float(sums[i]) / earned if earned else 0.0,
                        "count": whole_if_possible(counts[i]),
                    },
                )
                for i in np.argsort(-sums, kind="stable")[: most or None]
            ]

        artist_count, by_artist = split(links.source[incoming])
        song_count, by_song = split(graph.columns.song[rows])
        contributors = [{"artist": graph.names[source], **part} for source, part in by_artist]
        songs = [{"song": graph.columns.title(song), **part} for song, part in by_song]
        tops = {"song": songs, "coverer": contributors}
        return self._ranking.row(node) | {
            "teleport": float(self._teleport[node]),
            "earned": earned,
            "contributor_count": artist_count,
            "song_count": song_count,
            "top_song_share": songs[0]["share"] if songs else None,
            "rests_on": [
                kind
                for kind, top in tops.items()
                if top and top[0]["share"] > _MAJORITY and top[0].get("song", True)
            ],
            "contributors": contributors,
            "songs": songs,
        }

    @cached_property
    def _incoming(self) -> tuple[Numbers, Numbers]:
        return grouped(self._graph.links.target, len(self._graph.artists))


def grouped(nodes: Numbers, size: int) -> tuple[Numbers, Numbers]:
    """Positions sorted by node, and where each node's run of them starts."""
    starts = np.concatenate([[0], np.cumsum(np.bincount(nodes, minlength=size))])
    return np.argsort(nodes, kind="stable"), starts
