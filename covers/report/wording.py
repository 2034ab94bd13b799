"""Words that depend on the graph and the method, and numbers as text.

A name is never the subject of a verb in the present tense: "The Beatles" is plural, "Cher" is not.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from covers.ranking.options import GraphKind, Method, RankOptions

METHOD_NAMES = {
    Method.PAGERANK: "PageRank",
    Method.HITS: "HITS",
    Method.SALSA: "SALSA",
    Method.COUNT: "count",
}
MOST_NAMED = 3


@dataclass(frozen=True)
class Words:
    topic: str
    superlative: str
    headline: str
    count_topic: str
    count_headline: str
    count_label: str
    link: str
    giver: str
    givers: str
    vote: str


WORDS = {
    GraphKind.COVERS: Words(
        topic="The most influential",
        superlative="the most influential",
        headline="the trail of covers leads to {}",
        count_topic="The most covered",
        count_headline="no one is covered more than {}",
        count_label="times covered",
        link="cover",
        giver="coverer",
        givers="Covered by",
        vote="Each cover is a vote for the song’s original artist.",
    ),
    GraphKind.REVERSE: Words(
        topic="The great interpreters",
        superlative="the greatest interpreter",
        headline="among interpreters, the top place goes to {}",
        count_topic="The most covers made",
        count_headline="no one makes more covers than {}",
        count_label="covers made",
        link="cover",
        giver="covered artist",
        givers="Covers of",
        vote="Each cover is a vote by the original artist for the one who took up the song.",
    ),
    GraphKind.COLLAB: Words(
        topic="The best connected",
        superlative="the best connected",
        headline="the web of collaborations centres on {}",
        count_topic="The most collaborations",
        count_headline="no one collaborates more than {}",
        count_label="collaborations",
        link="collaboration",
        giver="partner",
        givers="Worked with",
        vote="Artists who share a performance vote for each other.",
    ),
}

_WEIGHING = {
    Method.PAGERANK: "PageRank gives a vote more weight when the voter ranks high "
    "and spreads their votes over few artists.",
    Method.HITS: "HITS gives a vote more weight when the voter also votes for other high scorers.",
    Method.SALSA: "SALSA counts the votes within each connected group of artists, "
    "and weighs the groups by their size.",
    Method.COUNT: "The votes are simply counted.",
}


def how_it_ranks(options: RankOptions) -> str:
    sentences = [WORDS[options.graph].vote, _WEIGHING[options.method]]
    if options.method == Method.PAGERANK and not options.alpha:
        sentences[1] = "With α at 0, though, PageRank gives the votes no weight at all."
    if options.unweighted:
        sentences.append("Repeated votes of one artist for another count once.")
    return " ".join(sentences)


def score_label(options: RankOptions) -> str:
    if options.method != Method.COUNT:
        return f"share of all {METHOD_NAMES[options.method]}{' score' * (options.method != Method.PAGERANK)}"
    words = WORDS[options.graph]
    return f"distinct {words.giver}s" if options.unweighted else words.count_label


def score_text(score: float, options: RankOptions) -> str:
    return number(score) if options.method == Method.COUNT else percent(score)


def number(value: float) -> str:
    """Counts are whole unless a pair list gave fractional weights."""
    return f"{value:,.2f}".rstrip("0").rstrip(".") if value >= 1 else f"{value:.2g}"


def counted(value: float, noun: str) -> str:
    return f"{number(value)} {noun}{'' if value == 1 else 's'}"


def percent(share: float) -> str:
    """Three significant digits, down to where no reader cares."""
    if share < 1e-7:
        return "≈0%" if share > 0 else "0%"
    return f"{100 * share:.{max(0, 2 - math.floor(math.log10(100 * share) + 1e-9))}f}%"


def ordinal(rank: int) -> str:
    ending = "th" if 10 < rank % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    return f"{rank:,}{ending}"


def span(low: int, high: int) -> str:
    return f"{low:,}" if low == high else f"{low:,}–{high:,}"


def listed(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], f"{len(names) - MOST_NAMED + 1:,} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
