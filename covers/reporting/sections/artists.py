"""The table of artists, and the panel that a click on one opens through assets/explain.js."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from covers.ranking.explanation import Part
from covers.ranking.graphs import Neighbour
from covers.ranking.options import GraphKind
from covers.reporting.blocks import Section
from covers.reporting.charts import score_parts
from covers.reporting.subject import PARTS_NAMED, Subject
from covers.reporting.wording import counted, number, ordinal, score_text, span
from covers.text import plural

_TITLES_NAMED = 2


@dataclass(frozen=True)
class Entry:
    rank: tuple[str, int]
    name: str
    rests_on: str
    numbers: list[tuple[str, float]]
    """Each as it is shown and as it sorts."""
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
    size, nodes = len(subject.graph), subject.listed.tolist()
    others = size - len(nodes)
    return Section(
        "artists",
        "The artists" if others else "Every artist",
        f"Look up any of the {f'top {len(nodes):,}' if others else plural(size, 'artist')}",
        "Choose a name to see where the score comes from. Equal scores are ordered by name."
        + f" The other {others:,} are listed by “covers rank --top 0”." * bool(others),
        content=[_entry(subject, node) for node in nodes],
        explained=nodes,
    )


def _entry(subject: Subject, node: int) -> Entry:
    ranking, why = subject.ranking, subject.explain(node)
    rank, scores = int(ranking.ranks[node]), ranking.scores.values
    interval = subject.intervals.get(node) if ranking.reached[node] else None
    if subject.kind.is_directed:
        degrees = ranking.graph_of(GraphKind.COVERS).degrees
        counts = [by_artist[subject.graph.artists[node]] for by_artist in degrees]
    else:
        counts = [subject.counts.scores.values[node], why.contributor_count]
    return Entry(
        (f"{rank:,}" if ranking.reached[node] else "–", rank),
        subject.graph.names[node],
        subject.rests_on(node),
        [
            (score_text(scores[node], subject.options, scores[subject.top[0]]), -rank),
            (span(*interval), interval[1]) if interval else ("–", len(scores)),
            *((number(count), float(count)) for count in counts),
        ],
        (why.songs[0].name or "") if why.earned else "",
    )


def panel(subject: Subject, node: int) -> Panel:
    ranking, why = subject.ranking, subject.explain(node)
    rank, has_songs = ranking.rank_of(node), why.earned and any(song.name for song in why.songs)
    return Panel(
        subject.graph.names[node],
        f"Rank {rank:,} of {len(subject.graph):,}" if rank else "Not reached from the seeds",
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
    if not why.earned:
        yield "No score comes from votes."
    if "song" in why.rests_on:
        song = why.songs[0]
        yield f"One song, “{song.name}”, brings {song.share:.0%} of the earned score."
    if "coverer" in why.rests_on:
        noun, giver = subject.kind.giver, why.contributors[0]
        yield f"One {noun}, {giver.name}, brings {giver.share:.0%} of the earned score."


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
