"""The kinds of graph: how each makes its links, and the words that describe it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from covers.dataset.columns import Columns, runs
from covers.ranking.options import GraphKind, RankOptions

Numbers = NDArray[Any]


@dataclass(frozen=True)
class Links:
    """An edge for each cover or shared performance, before those of one pair are added up."""

    source: Numbers
    target: Numbers
    weight: Numbers
    count: Numbers
    """What it adds to the plain count, in which a cover of a duet is whole for both artists."""
    row: Numbers
    """The dataset row of the cover or the performance, which has its song and year."""


@dataclass(frozen=True, eq=False)
class Kind:
    name: GraphKind
    rows: Callable[[Columns], Numbers]
    """A dataset row for each cover or shared performance."""
    links: Callable[[Columns, Numbers], Links]
    """The links of some of those rows, between positions in `columns.artists`."""
    why_none: Callable[[Columns], str]
    is_directed: bool
    link: str
    """The noun for what a link stands for."""
    giver: str
    """The noun for an artist whom score comes from."""
    givers: str
    inward: str
    outward: str
    leaders: str
    kicker: str
    title: str
    topic: str
    superlative: str
    headline: str
    count_title: str
    count_topic: str
    count_headline: str
    count_label: str
    count_note: str
    vote: str
    arrow: str


def _cover_rows(columns: Columns) -> Numbers:
    return np.flatnonzero(columns.is_cover)


def _cover_links(columns: Columns, covers: Numbers) -> Links:
    """Each cover's weight, shared equally among the leads of the song's original."""
    leads = np.flatnonzero(columns.is_original & ~columns.is_guest)
    counts = np.bincount(columns.song[leads], minlength=int(columns.song[-1]) + 1)
    song = columns.song[covers]
    count = counts[song]
    row = np.repeat(covers, count)
    target = columns.artist[leads][runs((np.cumsum(counts) - counts)[song], count)]
    shares = np.repeat(columns.weight[covers] / count, count)
    return Links(columns.artist[row], target, shares, columns.weight[row], row)


def _why_no_covers(columns: Columns) -> str:
    fix = (
        "Rank its collaborations with --graph collab."
        if columns.has_collaborations
        else "See covers check."
    )
    return f"There are no covers: no song has both an original and another performer. {fix}"


def _reverse_links(columns: Columns, covers: Numbers) -> Links:
    """A cover's shares add up to 1 for the artist who made it, so they are its count too."""
    links = _cover_links(columns, covers)
    return replace(links, source=links.target, target=links.source, count=links.weight)


def _shared_rows(columns: Columns) -> Numbers:
    starts = np.flatnonzero(np.diff(columns.performance, prepend=-1))
    return starts[np.diff(starts, append=len(columns.performance)) > 1]


def _collaboration_links(columns: Columns, shared: Numbers) -> Links:
    """Both directions between every two artists on a performance."""
    size = np.bincount(columns.performance)[columns.performance[shared]]
    members, company = runs(shared, size), np.repeat(size, size)
    row, other = np.repeat(members, company), runs(np.repeat(shared, size), company)
    row, other = row[row != other], other[row != other]
    weight = columns.weight[row]
    return Links(columns.artist[row], columns.artist[other], weight, weight, row)


_COVERS = Kind(
    GraphKind.COVERS,
    rows=_cover_rows,
    links=_cover_links,
    why_none=_why_no_covers,
    is_directed=True,
    link="cover",
    giver="coverer",
    givers="Covered by",
    inward="Covered by",
    outward="Covered",
    leaders="influences",
    kicker="Who covers whom",
    title="The most influential artists",
    topic="The most influential",
    superlative="the most influential",
    headline="the trail of covers leads to {}",
    count_title="The most covered artists",
    count_topic="The most covered",
    count_headline="no one is covered more than {}",
    count_label="times covered",
    count_note="A cover of a duet counts for both artists.",
    vote="Each cover is a vote for the song’s original artist.",
    arrow="An arrow points from an artist to one they covered.",
)
_REVERSE = replace(
    _COVERS,
    name=GraphKind.REVERSE,
    links=_reverse_links,
    giver="covered artist",
    givers="Covers of",
    inward="Covered",
    outward="Covered by",
    leaders="interpreters",
    title="The great interpreters",
    topic="The great interpreters",
    superlative="the leading interpreter",
    headline="among interpreters, the top place goes to {}",
    count_title="The artists who cover most",
    count_topic="The most covers made",
    count_headline="no one makes more covers than {}",
    count_label="covers made",
    count_note="Each song counts once.",
    vote="Each cover is a vote by the original artist for the one who took up the song.",
    arrow="An arrow points from an artist to one who covered them.",
)
_COLLAB = Kind(
    GraphKind.COLLAB,
    rows=_shared_rows,
    links=_collaboration_links,
    why_none=lambda _: "There are no collaborations: no credit names two artists.",
    is_directed=False,
    link="collaboration",
    giver="partner",
    givers="Worked with",
    inward="Worked with",
    outward="",
    leaders="collaborators",
    kicker="Who works with whom",
    title="The best connected artists",
    topic="The best connected",
    superlative="the best connected",
    headline="the web of collaborations centres on {}",
    count_title="The artists who collaborate most",
    count_topic="The most collaborations",
    count_headline="no one collaborates more than {}",
    count_label="collaborations",
    count_note="A performance counts once for each partner on it.",
    vote="Artists who share a performance vote for each other.",
    arrow="A line joins two artists who share a performance.",
)
_KINDS = {kind.name: kind for kind in (_COVERS, _REVERSE, _COLLAB)}


def kind_of(options: RankOptions) -> Kind:
    return _KINDS[options.graph]
