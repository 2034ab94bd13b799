"""Words that depend on the options, and numbers as text.

A name is never the subject of a verb in the present tense: "The Beatles" is plural, "Cher" is not.
"""

import math
from collections.abc import Sequence

from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import kind_of
from covers.ranking.options import METHOD_NAMES, Method, RankOptions, describe_years
from covers.ranking.ranked import RankedGraph
from covers.reporting.places import leaders, names_of

MOST_NAMED = 3
_NEGLIGIBLE = 1e-7
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALL_NUMBERS = "none one two three four five six seven eight nine ten"


_WEIGHING = {
    Method.PAGERANK: "PageRank gives a vote more weight when the voter ranks high "
    "and spreads their votes over few artists.",
    Method.HITS: "HITS gives a vote more weight when the voter also votes for other high scorers.",
    Method.SALSA: "SALSA counts the votes within each connected group of artists, "
    "and weighs the groups by their size.",
    Method.COUNT: "The votes are simply counted.",
}


def headline(ranking: RankedGraph) -> str:
    options, names = ranking.options, names_of(ranking, leaders(ranking))
    if not names:
        return f"All of the score stays with {listed(list(options.seeds))}"
    if len(names) > MOST_NAMED:
        claim = f"{len(names):,} artists tie for the lead"
    elif options.method == Method.COUNT and not options.unweighted:
        claim = ranking.kind.count_headline.format(listed(names))
    else:
        claim = ranking.kind.headline.format(listed(names))
    return f"Seen from {listed(list(options.seeds))}, {claim}" if options.seeds else capital(claim)


def how_it_ranks(options: RankOptions) -> str:
    sentences = [kind_of(options).vote, _WEIGHING[options.method]]
    if options.method == Method.PAGERANK and not options.alpha:
        sentences[1] = "With α at 0, though, PageRank gives the votes no weight at all."
    if options.method == Method.PAGERANK and 0 < options.alpha < 1:
        who = "the seeds get" if options.seeds else "everyone gets"
        sentences.append(
            f"A score has two parts: the teleport, which {who} for free, "
            "and what is earned from votes."
        )
    if options.unweighted:
        sentences.append("Repeated votes of one artist for another count once.")
    return " ".join(sentences)


def why_empty(graph: ArtistGraph) -> str:
    if graph.years and len(graph.kind.rows(graph.columns)):
        return f"no {graph.kind.link} is dated {describe_years(graph.years)}."
    return f"the data holds no {graph.kind.link}s."


def score_label(options: RankOptions) -> str:
    if options.method != Method.COUNT:
        return f"share of the total {METHOD_NAMES[options.method]} score"
    kind = kind_of(options)
    return f"distinct {kind.giver}s" if options.unweighted else kind.count_label


def score_text(score: float, options: RankOptions, beside: float = 0) -> str:
    """`beside` is the largest score of a list, whose decimals the others should share."""
    return number(score) if options.method == Method.COUNT else percent(score, beside)


def number(value: float) -> str:
    """Counts are whole unless a pair list gave fractional weights."""
    return f"{value:,.2f}".rstrip("0").rstrip(".") if value >= 1 else f"{value:.2g}"


def short(count: int) -> str:
    return str(count) if count < 1000 else f"{count // 1000}k"


def counted(value: float, noun: str) -> str:
    return f"{number(value)} {noun}{'' if value == 1 else 's'}"


def percent(share: float, beside: float = 0) -> str:
    """The decimals that give `beside` three digits, or more if `share` would have under two."""
    if share < _NEGLIGIBLE:
        return "≈0%" if share > 0 else "0%"
    own, largest = (math.floor(math.log10(100 * s) + 1e-9) for s in (share, max(share, beside)))
    return f"{100 * share:.{max(0, 2 - largest, 1 - own)}f}%"


def share_text(share: float) -> str:
    """A whole percentage, which says 0% and 100% only when they are so."""
    text = f"{share:.0%}"
    if text == "0%" and share > _NEGLIGIBLE:
        return "under 1%"
    return "over 99%" if text == "100%" and share < 1 - _NEGLIGIBLE else text


def tiny(value: float) -> str:
    if not value:
        return "0"
    digits, _, exponent = f"{value:.1e}".partition("e")
    power = str(int(exponent)).translate(_SUPERSCRIPTS)
    return f"{value:.2g}" if value >= 0.01 else f"{digits}\u00a0×\u00a010{power}"


def spelled(count: int) -> str:
    return _SMALL_NUMBERS.split()[count] if count <= 10 else f"{count:,}"


def of_the_top(count: int, size: int, verb: str) -> str:
    """Such as "three of the top ten stay", for a regular verb."""
    if size == 1:
        return f"the leader {f'{verb}s' if count else f'does not {verb}'}"
    ends = {0: "neither", 2: "both"} if size == 2 else {size: "all"}
    some = ends.get(count, spelled(count))
    return f"{some} of the top {spelled(size)} {verb}{'s' * (count < 2)}"


def more_tied(count: int) -> str:
    """A chart's last row may have equals that the alphabet alone kept out."""
    verb = "ties" if count == 1 else "tie"
    return capital(f"{spelled(count)} more {verb} with the last.") if count else ""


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
