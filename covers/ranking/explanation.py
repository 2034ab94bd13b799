"""Why an artist ranks where they do: the score split by artist and by song."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from covers.dataset.columns import whole_if_possible
from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import Numbers
from covers.ranking.scoring import Scores

_MAJORITY = 0.5 + 1e-9


@dataclass(frozen=True)
class Part:
    key: int
    """The node of the artist, or the number of the song."""
    name: str | None
    """None for the song of a row in a pair list."""
    contribution: float
    share: float
    """Of the earned score."""
    count: float


@dataclass(frozen=True)
class Explanation:
    """`teleport` and `earned`, the part that came along edges, add up to the score."""

    teleport: float = 0.0
    earned: float = 0.0
    contributor_count: int = 0
    song_count: int = 0
    contributors: list[Part] = field(default_factory=list)
    songs: list[Part] = field(default_factory=list)

    @property
    def rests_on(self) -> list[str]:
        """Whether one song, and whether one coverer, brings most of the earned score."""
        tops = {"song": self.songs, "coverer": self.contributors}
        return [on for on, top in tops.items() if top and top[0].name and top[0].share > _MAJORITY]


def explain(
    graph: ArtistGraph, scores: Scores, weight: Numbers, node: int, most: int
) -> Explanation:
    """`weight` is by link, as the method weighs it."""
    incoming, columns = graph.incoming.of(node), graph.columns
    parts, rows = weight[incoming], graph.links.row[incoming]
    if scores.passed_on is not None:
        parts = parts * scores.passed_on[graph.links.source[incoming]]
    if scores.teleported is None and parts.any():  # These methods scale their scores last.
        parts = parts * (scores.values[node] / parts.sum())
    earned, covers = float(parts.sum()), columns.weight[rows]

    def split(by: Numbers, name_of: Callable[[int], str | None]) -> tuple[int, list[Part]]:
        keys, group = np.unique(by, return_inverse=True)
        sums, counts = np.bincount(group, parts), np.bincount(group, covers)
        best = np.argsort(-sums, kind="stable")[: most or None]
        found = zip(keys[best].tolist(), sums[best].tolist(), counts[best].tolist(), strict=True)
        return len(keys), [
            Part(key, name_of(key), part, earned and part / earned, whole_if_possible(count))
            for key, part, count in found
        ]

    artist_count, artists = split(graph.links.source[incoming], graph.names.__getitem__)
    song_count, songs = split(columns.song[rows], columns.title)
    teleport = 0.0 if scores.teleported is None else float(scores.teleported[node])
    return Explanation(teleport, earned, artist_count, song_count, artists, songs)
