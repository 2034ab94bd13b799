"""The kinds of graph: how each makes its links, and the words that describe it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from covers.dataset.columns import Columns, runs
from covers.ranking.options import Credit, GraphKind, RankOptions

Numbers = NDArray[Any]


@dataclass(frozen=True)
class Links:
    """An edge for each cover or shared performance, before those of one pair are added up."""

    source: Numbers
    target: Numbers
    weight: Numbers
    count: Numbers
    """What it adds to the plain count, in which a cover of a duet is whole for both artists."""
    times: Numbers
    """What it adds to the times that a song, and each of its artists, was covered."""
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
    needs_originals: bool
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
    leads = np.flatnonzero(columns.is_original & ~columns.is_guest)
    weight = columns.weight[covers]
    links = _shared_among(columns, covers, weight, columns.song[leads], columns.artist[leads])
    return replace(links, count=links.times)


def _shared_among(
    columns: Columns, rows: Numbers, weight: Numbers, songs: Numbers, artists: Numbers
) -> Links:
    """Each row's weight, in equal shares to the `artists` of its song. `songs` are sorted."""
    counts = np.bincount(songs, minlength=int(columns.song[-1]) + 1)
    song = columns.song[rows]
    count = counts[song]
    row = np.repeat(rows, count)
    target = artists[runs((np.cumsum(counts) - counts)[song], count)]
    shares, times = np.repeat(weight / count, count), np.repeat(weight, count)
    return Links(columns.artist[row], target, shares, shares, times, row)


def _why_no_covers(columns: Columns) -> str:
    fix = (
        "Rank its collaborations with --graph collab."
        if columns.has_collaborations
        else "See covers check."
    )
    if len(columns.writers.song):
        fix = "Rank its writers with --credit writer."
    return f"There are no covers: no song has both an original and another performer. {fix}"


def _performer_rows(columns: Columns) -> Numbers:
    """The leads of performances that no writer of the song leads, once for each song and artist."""
    writers, size = columns.writers, len(columns.artists)
    has_writers = np.bincount(writers.song, minlength=int(columns.song[-1]) + 1) > 0
    rows = np.flatnonzero(has_writers[columns.song] & ~columns.is_guest)
    pairs = columns.song[rows].astype(np.int64) * size + columns.artist[rows]
    is_writer = np.isin(pairs, writers.song.astype(np.int64) * size + writers.artist)
    performance = columns.performance[rows]
    by_others = np.bincount(performance, is_writer)[performance] == 0
    return np.sort(rows[by_others][np.unique(pairs[by_others], return_index=True)[1]])


def _writer_links(columns: Columns, rows: Numbers) -> Links:
    """A performance is one vote, however many sing it."""
    performance = columns.performance[rows]
    weight = columns.weight[rows] / np.bincount(performance)[performance]
    return _shared_among(columns, rows, weight, columns.writers.song, columns.writers.artist)


def _why_no_writers(columns: Columns) -> str:
    if len(columns.writers.song):
        return "No song is performed by anyone but its writers. Drop --credit writer."
    return (
        "No song has a writer. Read the writers' column with --column writer=NAME, "
        "or drop --credit writer."
    )


def _turned(
    links_of: Callable[[Columns, Numbers], Links], columns: Columns, rows: Numbers
) -> Links:
    """A cover's shares add up to 1 for the artist who made it, so they are its count too."""
    links = links_of(columns, rows)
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
    return Links(columns.artist[row], columns.artist[other], weight, weight, weight, row)


_COVERS = Kind(
    GraphKind.COVERS,
    rows=_cover_rows,
    links=_cover_links,
    why_none=_why_no_covers,
    is_directed=True,
    needs_originals=True,
    link="cover",
    giver="coverer",
    givers="Covered by",
    inward="Covered by",
    outward="Covered",
    leaders="influences",
    kicker="Who covers whom",
    title="The most influential artists",
    topic="The most influential",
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
    links=partial(_turned, _cover_links),
    giver="covered artist",
    givers="Covers of",
    inward="Covered",
    outward="Covered by",
    leaders="interpreters",
    title="The great interpreters",
    topic="The great interpreters",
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
    needs_originals=False,
    link="collaboration",
    giver="partner",
    givers="Worked with",
    inward="Worked with",
    outward="",
    leaders="collaborators",
    kicker="Who works with whom",
    title="The best connected artists",
    topic="The best connected",
    headline="the web of collaborations centres on {}",
    count_title="The artists who collaborate most",
    count_topic="The most collaborations",
    count_headline="no one collaborates more than {}",
    count_label="collaborations",
    count_note="A performance counts once for each partner on it.",
    vote="Artists who share a performance vote for each other.",
    arrow="A line joins two artists who share a performance.",
)
_WRITERS = replace(
    _COVERS,
    rows=_performer_rows,
    links=_writer_links,
    why_none=_why_no_writers,
    needs_originals=False,
    kicker="Who performs whose songs",
    title="The most influential writers",
    topic="The most influential writers",
    headline="the trail of covers leads to the songs of {}",
    count_title="The most covered writers",
    count_topic="The most covered writers",
    count_headline="no one’s songs are covered more than those of {}",
    count_note="A cover is shared equally among the song’s writers.",
    vote="Each performance by someone else is a vote for the song’s writers, in equal shares.",
    arrow="An arrow points from an artist to a writer whose song they performed.",
)
_WRITERS_REVERSE = replace(
    _REVERSE,
    rows=_performer_rows,
    links=partial(_turned, _writer_links),
    why_none=_why_no_writers,
    needs_originals=False,
    giver="writer",
    givers="Songs by",
    kicker=_WRITERS.kicker,
    title="The great interpreters of writers",
    vote="Each performance is a vote by the song’s writers for the one who took it up.",
    arrow="An arrow points from a writer to an artist who performed their song.",
)
_KINDS = {
    Credit.PERFORMER: {kind.name: kind for kind in (_COVERS, _REVERSE, _COLLAB)},
    Credit.WRITER: {kind.name: kind for kind in (_WRITERS, _WRITERS_REVERSE, _COLLAB)},
}


def kind_of(options: RankOptions) -> Kind:
    return _KINDS[options.credit][options.graph]
