"""The network of the top artists, cast once for wide screens and once for narrow ones."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import quadratic_assignment

from covers.ranking.kinds import Numbers
from covers.reporting.blocks import Section
from covers.reporting.places import scoring_top
from covers.reporting.subject import Subject
from covers.reporting.wording import MOST_NAMED, capital, listed, of_the_top, score_text, spelled

_EDGES_PER_ARTIST = 2.2
_SUPPORTERS_EACH = 3
_SMALLEST_DOT = 7
_CELLS_PER_ARTIST = 1.2
_EDGE_PULL = 40
_CENTRE_PULL = 12
_STARTS = 8


class _Format(NamedTuple):
    name: str
    columns: int
    stars: int
    artists: int
    largest_dot: int


_FORMATS = (_Format("wide", 8, 20, 37, 60), _Format("narrow", 4, 10, 17, 46))


class Dot(NamedTuple):
    node: int
    name: str
    summary: str
    is_star: bool
    diameter: int
    row: int
    column: int


class Network(NamedTuple):
    format: str
    columns: int
    dots: list[Dot]
    edges: list[tuple[int, int, float]]
    """Source and target as positions in `dots`, and the line's width."""
    links: int
    """How many there are among these artists, drawn or not."""


def network_section(subject: Subject) -> Section:
    scale = "The larger the dot, the higher the score"
    if not subject.options.unweighted:
        scale += f"; the thicker the line, the more {subject.kind.link}s"
    networks = [_network(subject, format) for format in _FORMATS]
    intro, nodes = f"{subject.kind.arrow} {scale}.", [d.node for n in networks for d in n.dots]
    return Section("network", "The network", _finding(subject), intro, [], networks, nodes)


def _finding(subject: Subject) -> str:
    stars = scoring_top(subject.ranking, _FORMATS[0].stars)
    if len(stars) == 1:
        return f"All of the score gathers at {subject.graph.names[stars[0]]}"
    linked = subject.graph.matrix[stars][:, stars].toarray() > 0
    degree = (linked | linked.T).sum(axis=0)
    if not degree.any():
        return "The top artists have no direct link to one another"
    hubs = [subject.graph.names[node] for node in stars[degree == degree.max()]]
    connected = int(np.count_nonzero(degree))
    density = degree.mean() / (len(stars) - 1)
    if density > 0.5 and len(hubs) >= min(MOST_NAMED, len(stars)):
        return f"Within the top {spelled(len(stars))}, {density:.0%} of all pairs are linked"
    if connected <= len(stars) / 2 or len(hubs) >= min(MOST_NAMED, len(stars)):
        return capital(f"{of_the_top(connected, len(stars), 'link')} directly to another of them")
    return f"Within the top {spelled(len(stars))}, the most links meet at {listed(hubs)}"


def _network(subject: Subject, format: _Format) -> Network:
    stars = scoring_top(subject.ranking, format.stars)
    votes = _best_votes(subject, stars)
    cast = list(dict.fromkeys([*stars.tolist(), *(giver for giver, _ in votes)]))[: format.artists]
    nodes = np.array(cast)
    is_key_vote = np.zeros((len(cast), len(cast)), dtype=bool)
    for giver, star in votes:
        if giver in cast[len(stars) :]:
            is_key_vote[cast.index(giver), cast.index(star)] = True
    weights = subject.graph.matrix[nodes][:, nodes].toarray()
    if not subject.kind.is_directed:
        weights = np.tril(weights)
    linked = _strongest(weights, is_key_vote, round(_EDGES_PER_ARTIST * len(nodes)))
    scores = subject.ranking.scores.values[nodes]
    sizes = np.sqrt(scores / scores.max())
    columns = min(format.columns, math.ceil(math.sqrt(2 * len(nodes))))
    cells = _honeycomb(linked, sizes, columns)
    dots = [
        Dot(
            node,
            subject.graph.names[node],
            f"rank {subject.ranking.ranks[node]:,}, score {score_text(scores[i], subject.options)}",
            i < len(stars),
            max(round(format.largest_dot * sizes[i]), _SMALLEST_DOT),
            *cells[i],
        )
        for i, node in enumerate(nodes.tolist())
    ]
    widths = np.round(0.6 + 3.4 * weights / max(weights.max(), 4), 1)
    lines = [(s, t, float(widths[s, t])) for s, t in np.argwhere(linked).tolist()]
    return Network(format.name, columns, dots, lines, int(np.count_nonzero(weights)))


def _best_votes(subject: Subject, stars: Numbers) -> list[tuple[int, int]]:
    """(contributor, star) for each star's best contributor, then for the second best, and so on.

    In sparse data the top artists never meet, and alone they would be a picture of loose dots.
    """
    weights = subject.graph.matrix[stars][:, stars].toarray()
    loose_first = stars[np.argsort((weights + weights.T).any(axis=0), kind="stable")]
    givers = {star: subject.explain(star).contributors for star in loose_first.tolist()}
    return [
        (best[place].key, star)
        for place in range(_SUPPORTERS_EACH)
        for star, best in givers.items()
        if place < len(best)
    ]


def _strongest(weights: Numbers, is_key_vote: Numbers, most: int) -> Numbers:
    """First the votes that put a supporter here, then each artist's heaviest edge, and so on."""
    both_ways = np.maximum(weights, weights.T)
    place = np.argsort(np.argsort(-both_ways, axis=1, kind="stable"), axis=1)
    sources, targets = np.nonzero(weights)
    best_place = np.minimum(place[sources, targets], place[targets, sources])
    order = np.lexsort((-weights[sources, targets], best_place, ~is_key_vote[sources, targets]))
    is_kept = np.zeros_like(is_key_vote)
    is_kept[sources[order[:most]], targets[order[:most]]] = True
    return is_kept


def _honeycomb(linked: Numbers, importance: Numbers, columns: int) -> list[tuple[int, int]]:
    """A cell for each artist, so that linked ones are near and no labels collide.

    A cell is a row, and a column counted in half cells; odd rows are set in by half a cell.
    `linked` is a square matrix of flags. `importance`, at most 1, draws an artist to the centre.
    """
    count = len(linked)
    rows = math.ceil(count * _CELLS_PER_ARTIST / (columns - 0.5))
    cells = np.array([(r, c) for r in range(rows) for c in range(r % 2, 2 * columns - 1, 2)])
    # One more artist, pinned to one more cell, stands for the centre.
    centre = len(cells)
    points = np.vstack([cells, cells.mean(axis=0)]) * [0.8, 0.5]
    distance = np.rint(100 * ((points[:, None] - points) ** 2).sum(axis=2) ** 0.75)
    pull = np.zeros_like(distance)
    pull[:count, :count] = _EDGE_PULL * np.maximum(linked, linked.T)
    pull[centre, :count] = pull[:count, centre] = np.rint(_CENTRE_PULL * importance)

    options: Any = {
        "partial_match": np.array([[centre, centre]]),
        "P0": "randomized",
        "rng": np.random.default_rng(0),
    }
    tries = [quadratic_assignment(pull, distance, "faq", options) for _ in range(_STARTS)]
    chosen = cells[min(tries, key=lambda found: found.fun).col_ind[:count]]
    top_row = chosen[:, 0].min()
    return [(int(row - top_row), int(column)) for row, column in chosen]
