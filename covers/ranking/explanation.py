"""Why an artist ranks where they do: the score split by artist and by song."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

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
    inferred_share: float = 0.0
    """Of the earned score: what came by songs whose original is inferred."""

    @property
    def rests_on(self) -> list[str]:
        """Whether one song, and whether one coverer, brings most of the earned score."""
        tops = self.songs, self.contributors
        return rests_on(*(top[0].share if top and top[0].name else 0.0 for top in tops))


@dataclass(frozen=True)
class Shares:
    """For each of some nodes, shares of the earned score."""

    song: Numbers
    """Of the song that brings most. A row of a pair list is no song."""
    coverer: Numbers
    inferred: Numbers

    def rests_on(self) -> list[list[str]]:
        return list(map(rests_on, self.song.tolist(), self.coverer.tolist()))


def rests_on(song: float, coverer: float) -> list[str]:
    return [on for on, share in (("song", song), ("coverer", coverer)) if share > _MAJORITY]


@dataclass(frozen=True)
class Explainer:
    graph: ArtistGraph
    scores: Scores
    weight: Numbers
    """By link, as the method weighs it."""

    def explain(self, node: int, most: int = 0) -> Explanation:
        """The parts of a score, largest first, cut to `most` of each kind unless that is 0."""
        graph, scores, columns = self.graph, self.scores, self.graph.columns
        incoming = graph.incoming.of(node)
        parts, rows = self._parts(incoming), graph.links.row[incoming]
        if scores.teleported is None and parts.any():  # These methods scale their scores last.
            parts = parts * (scores.values[node] / parts.sum())
        earned = float(parts.sum())

        def split(
            by: Numbers, covers: Numbers, name_of: Callable[[int], str | None]
        ) -> tuple[int, list[Part]]:
            keys, group = np.unique(by, return_inverse=True)
            sums, counts = np.bincount(group, parts), np.bincount(group, covers).round(9)
            best = np.argsort(-sums, kind="stable")[: most or None]
            found = zip(
                keys[best].tolist(), sums[best].tolist(), counts[best].tolist(), strict=True
            )
            return len(keys), [
                Part(key, name_of(key), part, earned and part / earned, whole_if_possible(count))
                for key, part, count in found
            ]

        artist_count, artists = split(
            graph.links.source[incoming], columns.weight[rows], graph.names.__getitem__
        )
        song_count, songs = split(columns.song[rows], graph.links.times[incoming], columns.title)
        teleport = 0.0 if scores.teleported is None else float(scores.teleported[node])
        inferred = earned and float(parts[self._is_inferred(incoming)].sum()) / earned
        return Explanation(teleport, earned, artist_count, song_count, artists, songs, inferred)

    def shares(self, nodes: Numbers) -> Shares:
        """What many explanations come to, far quicker than making each."""
        graph, size = self.graph, len(nodes)
        incoming, place = graph.incoming.of_all(nodes)
        parts = self._parts(incoming)
        earned = np.bincount(place, parts, size)
        earned = np.where((earned > 0) & (self.scores.values[nodes] > 0), earned, np.inf)

        def largest(by: Numbers, parts: Numbers) -> Numbers:
            sums = sparse.csr_array((parts, (place, by)), shape=(size, by.max(initial=0) + 1))
            shares: Numbers = sums.max(axis=1).toarray() / earned
            return shares

        songs = graph.columns.song[graph.links.row[incoming]]
        song = largest(songs, parts * graph.columns.has_title[songs])
        coverer = largest(graph.links.source[incoming], parts)
        inferred = np.bincount(place, parts * self._is_inferred(incoming), size) / earned
        return Shares(song, coverer, inferred)

    def _is_inferred(self, links: Numbers) -> Numbers:
        columns = self.graph.columns
        inferred: Numbers = columns.is_inferred[columns.song[self.graph.links.row[links]]]
        return inferred & self.graph.kind.needs_originals

    def _parts(self, links: Numbers) -> Numbers:
        passed_on = self.scores.passed_on
        factor = 1.0 if passed_on is None else passed_on[self.graph.links.source[links]]
        parts: Numbers = self.weight[links] * factor
        return parts
