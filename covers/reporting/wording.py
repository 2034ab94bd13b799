"""Words that depend on the options, and numbers as text.

A name is never the subject of a verb in the present tense: "The Beatles" is plural, "Cher" is not.
"""

import math
from collections.abc import Sequence

from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import kind_of
from covers.ranking.options import METHOD_NAMES, Method, RankOptions, describe_years
from covers.ranking.ranked import RankedGraph
from covers.reporting.places import is_borne_out, leaders, names_of

MOST_NAMED = 3
_NEGLIGIBLE = 1e-7
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALL_NUMBERS = "none one two three four five six seven eight nine ten"


_ROOTS = {2.0: "the square root", 3.0: "the cube root"}
_WEIGHING = {
    Method.PAGERANK: "PageRank gives a vote more weight when the voter ranks high "
    "and spreads their votes over few artists.",
    Method.ROBUST: "The robust score is a cautious PageRank: a vote weighs more when the voter "
    "ranks high.",
    Method.HITS: "HITS gives a vote more weight when the voter also votes for other high scorers.",
    Method.SALSA: "SALSA counts the votes within each connected group of artists, "
    "and weighs the groups by their size.",
    Method.COUNT: "The votes are simply counted.",
}


def method_name(method: Method) -> str:
    """As it follows "by"."""
    return "the robust score" if method == Method.ROBUST else METHOD_NAMES[method]


def method_heading(method: Method) -> str:
    return "Robust" if method == Method.ROBUST else capital(METHOD_NAMES[method])


def field_name(field: str) -> str:
    return field.replace("_", " ")


def conditions(options: RankOptions, joint: str = " and whose ") -> str:
    """As they follow "whose"."""
    where = options.where.items()
    return joint.join(f"{field_name(f)} is {' or '.join(values)}" for f, values in where)


def headline(ranking: RankedGraph, basis: str = "") -> str:
    options, names = ranking.options, names_of(ranking, leaders(ranking))
    if not names and options.where:
        others = "other " * bool(options.seeds)
        return f"No {others}artist whose {conditions(options)} gets a vote"
    if not names:
        return f"All of the score stays with {listed(list(options.seeds))}"
    if len(names) > MOST_NAMED:
        claim = f"{len(names):,} artists tie for the lead"
    elif options.method == Method.COUNT and not options.unweighted:
        claim = ranking.kind.count_headline.format(listed(names))
    else:
        claim = ranking.kind.headline.format(listed(names))
    if options.seeds:
        basis += f"seen from {listed(list(options.seeds))}, "
    if options.where:
        basis = f"where {conditions(options, ' and ')}, {basis}"
    return capital(basis + claim)


def dissent(ranking: RankedGraph) -> str:
    """Whom the robust score puts first, where that is someone else."""
    robust = ranking.robust
    if not robust or not leaders(robust) or is_borne_out(ranking):
        return ""
    return f"The robust score puts {listed(names_of(robust, leaders(robust)))} first."


def how_it_ranks(options: RankOptions, has_titles: bool = True) -> str:
    kind, method = kind_of(options), options.method
    sentences = [kind.vote, _WEIGHING[method]]
    if method == Method.ROBUST and options.song_root > 1 and has_titles:
        root = _ROOTS.get(options.song_root, "a root")
        sentences.append(
            f"A song’s {kind.link}s together weigh only {root} of their number, "
            "so a catalogue counts for more than one hit."
        )
    if method == Method.ROBUST and options.smoothing:
        sentences.append(
            f"Everyone is taken to have cast {counted(options.smoothing, 'more vote')} than the "
            "data knows of, so a star’s only vote cannot hand over the star’s whole score."
        )
    if method.is_walk and not options.alpha:
        sentences[1:] = ["With α at 0, though, PageRank gives the votes no weight at all."]
    if method.is_walk and 0 < options.alpha < 1:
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
        name = "robust" if options.method == Method.ROBUST else METHOD_NAMES[options.method]
        return f"share of the total {name} score"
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


def tiny(value: float) -> str:
    if not value:
        return "0"
    digits, _, exponent = f"{value:.1e}".partition("e")
    power = str(int(exponent)).translate(_SUPERSCRIPTS)
    return f"{value:.2g}" if value >= 0.01 else f"{digits}\u00a0×\u00a010{power}"


def spelled(count: int) -> str:
    return _SMALL_NUMBERS.split()[count] if count <= 10 else f"{count:,}"


def of_the_top(count: int, size: int, verb: str = "") -> str:
    """Such as "three of the top ten stay", for a regular verb."""
    if size == 1:
        return f"the leader {f'{verb}s' if count else f'does not {verb}'}"
    ends = {0: "neither", 2: "both"} if size == 2 else {size: "all"}
    some = f"{ends.get(count, spelled(count))} of the top {spelled(size)}"
    return f"{some} {verb}{'s' * (count < 2)}" if verb else some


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
    return joined(names)


def joined(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
