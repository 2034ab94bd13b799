"""The table of artists, and the panel that a click on one opens through assets/explain.js."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from covers.ranking.explanation import Part
from covers.ranking.graphs import Neighbour
from covers.ranking.notes import share_text
from covers.ranking.options import GraphKind, Method
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Section
from covers.reporting.charts import as_performed, score_parts
from covers.reporting.subject import PARTS_NAMED, Subject
from covers.reporting.wording import (
    counted,
    method_heading,
    number,
    ordinal,
    score_text,
    span,
)
from covers.text import plural

_TITLES_NAMED = 2


class Column(NamedTuple):
    header: str
    cells: list[tuple[str, float]]
    """Each as it is shown and as it sorts."""
    best_first: str = "descending"
    is_optional: bool = True
    """Whether it gives way on a narrow screen."""


class Entry(NamedTuple):
    name: str
    rank: tuple[str, float]
    rests_on: str
    top_song: str


class Line(NamedTuple):
    """Only an artist or a song has a detail, and only a part of the score has a value."""

    label: str
    detail: str
    value: str = ""
    bar_length: float = 0


@dataclass(frozen=True)
class Panel:
    name: str
    rank: str
    score: str
    summary: str
    contributors: list[Line]
    songs: list[Line]
    covered: list[Line]
    collaborators: list[Line]


def artists_section(subject: Subject) -> Section:
    size, nodes = subject.shown_count, subject.listed.tolist()
    others = size - len(nodes)
    return Section(
        "artists",
        "The artists" if others else "Every artist",
        f"Look up any of the {f'top {len(nodes):,}' if others else plural(size, 'artist')}",
        f"Ranked by {subject.method}. Choose a name to see where the score comes from."
        + f" The other {others:,} are listed by “covers rank --top 0”." * bool(others),
        content=([_entry(subject, node) for node in nodes], list(_columns(subject))),
        explained=nodes,
    )


def _entry(subject: Subject, node: int) -> Entry:
    why = subject.explain(node)
    top_song = (why.songs[0].name or "") if why.earned else ""
    return Entry(
        subject.graph.names[node], _rank(subject.ranking, node), subject.rests_on(node), top_song
    )


def _rank(ranking: RankedGraph, node: int) -> tuple[str, float]:
    rank = int(ranking.ranks[node])
    return f"{rank:,}" if ranking.reached[node] else "–", rank


def _columns(subject: Subject) -> Iterator[Column]:
    ranking, nodes = subject.ranking, subject.listed.tolist()
    scores, artists = ranking.scores.values, subject.graph.artists[nodes]
    best = scores[subject.top[0]]
    cells = [
        (score_text(scores[n], subject.options, best), -float(ranking.ranks[n])) for n in nodes
    ]
    yield Column("Score", cells, is_optional=False)
    ranges = [subject.intervals.get(node) if ranking.reached[node] else None for node in nodes]
    cells = [(span(*ends), ends[1]) if ends else ("–", len(scores)) for ends in ranges]
    yield Column("90% range", cells, "ascending")
    method = Method.PAGERANK if ranking is ranking.robust else Method.ROBUST
    if other := subject.rankings.get(method):
        cells = [_rank(other, node) for node in nodes]
        yield Column(f"{method_heading(method)} rank", cells, "ascending", is_optional=False)
    if subject.kind.is_directed:
        covered, made = (counts[artists] for counts in as_performed(ranking).degrees)
        counts = {"Times covered": covered, "Covers made": made}
    else:
        partners = np.diff(subject.graph.matrix.indptr)[nodes]
        counts = {"Credits shared": subject.graph.degrees[0][artists], "Partners": partners}
    for place, (header, values) in enumerate(counts.items()):
        yield Column(header, [(number(n), n) for n in values.tolist()], is_optional=place > 0)
    if ranking.inferred_share:
        shares = [subject.explain(node).inferred_share for node in nodes]
        yield Column("From inferred originals", [(share_text(s), round(s, 4)) for s in shares])


def panel(subject: Subject, node: int) -> Panel:
    ranking, why = subject.ranking, subject.explain(node)
    rank, has_songs = ranking.rank_of(node), why.earned and any(song.name for song in why.songs)
    return Panel(
        subject.graph.names[node],
        f"Rank {rank:,} of {len(subject.graph):,} by {subject.method}"
        if rank
        else "Not reached from the seeds",
        score_text(ranking.scores.values[node], subject.options),
        " ".join(_summary(subject, node)),
        _parts(subject, node, why.contributors, why.contributor_count, "artist"),
        _parts(subject, node, why.songs, why.song_count, "song") if has_songs else [],
        _neighbours(subject, node, GraphKind.COVERS),
        _neighbours(subject, node, GraphKind.COLLAB),
    )


def _summary(subject: Subject, node: int) -> Iterator[str]:
    why, covers = subject.explain(node), subject.ranking.graph_of(GraphKind.COVERS)
    if len(covers):
        received, made = (counts[subject.graph.artists[node]] for counts in covers.degrees)
        yield f"Covered {counted(received, 'time')}; made {counted(made, 'cover')}."
    if node in subject.intervals and subject.ranking.reached[node]:
        low, high = map(ordinal, subject.intervals[node])
        where = low if low == high else f"between {low} and {high}"
        yield f"In 90% of redraws the rank is {where}."
    robust = subject.ranking.robust
    if robust and robust is not subject.ranking and (rank := robust.rank_of(node)):
        yield f"By the robust score the rank is {ordinal(rank)}."
    if not why.earned:
        yield "No score comes from votes."
    if "song" in why.rests_on:
        song = why.songs[0]
        yield f"One song, “{song.name}”, brings {share_text(song.share)} of the earned score."
    if "coverer" in why.rests_on:
        noun, giver = subject.kind.giver, why.contributors[0]
        yield f"One {noun}, {giver.name}, brings {share_text(giver.share)} of the earned score."
    if why.inferred_share:
        yield f"Of the earned score, {share_text(why.inferred_share)} rests on inferred originals."


def _parts(subject: Subject, node: int, named: Sequence[Part], total: int, noun: str) -> list[Line]:
    parts = score_parts(subject.ranking, subject.explain(node), named, total, noun)
    largest = max((part.value for part in parts), default=0) or 1
    return [Line(p.label, p.detail, p.text, round(p.value / largest, 2)) for p in parts]


def _neighbours(subject: Subject, node: int, name: GraphKind) -> list[Line]:
    graph = subject.ranking.graph_of(name)
    if (graph.kind.outward or graph.kind.inward) == subject.kind.inward:
        return []  # They are the parts of the score already.
    total, found = graph.neighbours(int(subject.graph.artists[node]), PARTS_NAMED)
    lines = [Line(neighbour.artist, _some_titles(neighbour)) for neighbour in found]
    more = total - len(lines)
    return [*lines, Line(plural(more, "more artist"), "")] if more else lines


def _some_titles(neighbour: Neighbour) -> str:
    titles = neighbour.songs[:_TITLES_NAMED]
    if not titles:
        return counted(neighbour.count, "time")
    more = neighbour.count - len(titles)
    return "; ".join(titles) + (f"; {number(more)} more" if more >= 1 else "")
