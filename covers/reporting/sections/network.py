"""The network of the top artists, cast once for wide screens and once for narrow ones."""

import math
from dataclasses import dataclass

import numpy as np

from covers.ranking.kinds import Numbers
from covers.reporting.blocks import Section
from covers.reporting.network_layout import honeycomb
from covers.reporting.places import scoring_top
from covers.reporting.subject import Subject
from covers.reporting.wording import MOST_NAMED, capital, listed, of_the_top, score_text, spelled

_EDGES_PER_ARTIST = 2.2
_SUPPORTERS_EACH = 3
_SMALLEST_DOT = 7


@dataclass(frozen=True)
class _Format:
    name: str
    columns: int
    stars: int
    artists: int
    largest_dot: int


_FORMATS = (_Format("wide", 8, 20, 37, 60), _Format("narrow", 4, 10, 17, 46))


@dataclass(frozen=True)
class Dot:
    node: int
    name: str
    summary: str
    is_star: bool
    diameter: int
    row: int
    column: int


@dataclass(frozen=True)
class Network:
    format: str
    columns: int
    dots: list[Dot]
    edges: list[tuple[int, int, float]]
    """Source and target as positions in `dots`, and the line's width."""
    note: str


def network_section(subject: Subject) -> Section:
    scale = f"; the thicker the line, the more {subject.kind.link}s" * (
        not subject.options.unweighted
    )
    networks = [_network(subject, format) for format in _FORMATS]
    return Section(
        "network",
        "The network",
        _finding(subject),
        f"{subject.kind.arrow} The larger the dot, the higher the score{scale}.",
        content=networks,
        explained=[dot.node for network in networks for dot in network.dots],
    )


def _finding(subject: Subject) -> str:
    stars = scoring_top(subject.ranking, _FORMATS[0].stars)
    if len(stars) == 1:
        return f"All of the score gathers at {subject.graph.names[stars[0]]}"
    linked = _weights(subject, stars) > 0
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
    weights = _weights(subject, nodes)
    if not subject.kind.is_directed:
        weights = np.tril(weights)
    edges = _strongest(weights, is_key_vote, round(_EDGES_PER_ARTIST * len(nodes)))
    linked = np.zeros_like(weights)
    for source, target in edges:
        linked[source, target] = 1
    scores = subject.ranking.scores.values[nodes]
    sizes = np.sqrt(scores / scores.max())
    columns = min(format.columns, math.ceil(math.sqrt(2 * len(nodes))))
    cells = honeycomb(linked, sizes, columns)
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
    heaviest = max(weights.max(), 4)
    lines = [(s, t, round(0.6 + 3.4 * float(weights[s, t] / heaviest), 1)) for s, t in edges]
    return Network(format.name, columns, dots, lines, _note(len(stars), weights, len(edges)))


def _note(stars: int, weights: Numbers, drawn: int) -> str:
    links = np.count_nonzero(weights)
    note = f"Blue: the top {spelled(stars)}."
    if len(weights) > stars:
        note += " Grey: those whose votes bring them most."
    if drawn < links:
        note += f" Of {links:,} links, {drawn} are drawn: each artist’s strongest."
    return note


def _best_votes(subject: Subject, stars: Numbers) -> list[tuple[int, int]]:
    """(contributor, star) for each star's best contributor, then for the second best, and so on.

    In sparse data the top artists never meet, and alone they would be a picture of loose dots.
    """
    weights = _weights(subject, stars)
    loose_first = stars[np.argsort((weights + weights.T).any(axis=0), kind="stable")]
    givers = {star: subject.explain(star).contributors for star in loose_first.tolist()}
    return [
        (best[place].key, star)
        for place in range(_SUPPORTERS_EACH)
        for star, best in givers.items()
        if place < len(best)
    ]


def _weights(subject: Subject, nodes: Numbers) -> Numbers:
    weights: Numbers = subject.graph.matrix[nodes][:, nodes].toarray()
    return weights


def _strongest(weights: Numbers, is_key_vote: Numbers, most: int) -> list[tuple[int, int]]:
    """First the votes that put a supporter here, then each artist's heaviest edge, and so on."""
    both_ways = np.maximum(weights, weights.T)
    place = np.argsort(np.argsort(-both_ways, axis=1, kind="stable"), axis=1)
    sources, targets = np.nonzero(weights)
    best_place = np.minimum(place[sources, targets], place[targets, sources])
    kept = np.lexsort((-weights[sources, targets], best_place, ~is_key_vote[sources, targets]))[
        :most
    ]
    return list(zip(sources[kept].tolist(), targets[kept].tolist(), strict=True))
