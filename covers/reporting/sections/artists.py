"""The table of artists."""

from dataclasses import dataclass

from covers.ranking.options import GraphKind
from covers.reporting.blocks import Section
from covers.reporting.sections.ranking import rests_on
from covers.reporting.study import Study
from covers.reporting.wording import number, score_text, span
from covers.text import plural


@dataclass(frozen=True)
class Entry:
    rank: int
    name: str
    rests_on: str
    numbers: list[tuple[str, float]]
    """Each as it is shown and as it sorts."""
    top_song: str


def artists_section(study: Study) -> Section:
    size, shown = len(study.graph.artists), len(study.listed)
    is_collab = study.options.graph == GraphKind.COLLAB
    counts = ["Credits shared", "Partners"] if is_collab else ["Times covered", "Covers made"]
    return Section(
        "artists",
        "Every artist" if shown == size else "The artists",
        f"Look up any of the {plural(size, 'artist') if shown == size else f'top {shown:,}'}",
        "Choose a name to see where the score comes from. Equal scores are ordered by name."
        + f" The other {size - shown:,} are listed by “covers rank --top 0”." * (shown < size),
        content={
            "headers": ["Score", "90% range", *counts],
            "entries": [_entry(study, node) for node in study.listed.tolist()],
            "has_titles": study.has_titles,
            "giver": study.words.giver,
        },
    )


def _entry(study: Study, node: int) -> Entry:
    profile, interval = study.profile(node), study.intervals.get(node)
    best = study.ranking.scores.values[study.top[0]]
    counts = (
        (study.counts.scores.values[node], profile["collaborator_count"])
        if study.options.graph == GraphKind.COLLAB
        else (profile["times_covered"], profile["covers_made"])
    )
    return Entry(
        profile["rank"],
        profile["artist"],
        rests_on(study, node),
        [
            (score_text(profile["score"], study.options, best), -profile["rank"]),
            (span(*interval), interval[1]) if interval else ("–", 0),
            *((number(count), float(count)) for count in counts),
        ],
        (profile["songs"][0]["song"] or "") if profile["earned"] else "",
    )
