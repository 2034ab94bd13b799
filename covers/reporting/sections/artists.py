"""The table of artists."""

from dataclasses import dataclass

from covers.ranking.options import GraphKind
from covers.reporting.blocks import Section
from covers.reporting.subject import Subject
from covers.reporting.wording import number, score_text, span
from covers.text import plural


@dataclass(frozen=True)
class Entry:
    rank: tuple[str, int]
    name: str
    rests_on: str
    numbers: list[tuple[str, float]]
    """Each as it is shown and as it sorts."""
    top_song: str


@dataclass(frozen=True)
class Listing:
    headers: list[str]
    entries: list[Entry]
    has_titles: bool
    one_cause: str


def artists_section(subject: Subject) -> Section:
    size, shown = len(subject.graph), len(subject.listed)
    counts = (
        ["Times covered", "Covers made"]
        if subject.kind.is_directed
        else ["Credits shared", "Partners"]
    )
    nodes = subject.listed.tolist()
    entries = [_entry(subject, node) for node in nodes]
    return Section(
        "artists",
        "Every artist" if shown == size else "The artists",
        f"Look up any of the {plural(size, 'artist') if shown == size else f'top {shown:,}'}",
        "Choose a name to see where the score comes from. Equal scores are ordered by name."
        + f" The other {size - shown:,} are listed by “covers rank --top 0”." * (shown < size),
        content=Listing(
            ["Score", "90% range", *counts], entries, subject.has_titles, subject.one_cause
        ),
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
