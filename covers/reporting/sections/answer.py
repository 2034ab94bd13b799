"""The first screen: a headline that the robust score bears out, and the rankings side by side."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from covers.ranking.notes import share_text
from covers.ranking.options import Method, describe_years
from covers.ranking.ranked import RankedGraph
from covers.reporting import wording
from covers.reporting.places import (
    is_borne_out,
    is_within,
    leaders,
    names_of,
    places,
    shown_places,
    voted_top,
)
from covers.reporting.subject import MOST_CHART_ROWS, THIN, Subject
from covers.reporting.wording import MOST_NAMED, capital, counted, listed, ordinal
from covers.text import plural

_ROWS = 10
# A lead gets the first word for which a redraw can cost it that many places.
_VERDICTS = ((10, "fragile"), (3, "uncertain"), (1, "fairly firm"), (0, "firm"))
_GISTS = {
    Method.PAGERANK: "a star’s vote counts more",
    Method.ROBUST: "one hit or one vote is not enough",
    Method.HITS: "favours the densest cluster",
    Method.SALSA: "a count within each cluster",
}


class Place(NamedTuple):
    node: int
    name: str
    score: str
    robust_place: str
    """Given only where the robust score puts the artist outside these rows."""
    inferred: str
    """The share of a robust score from inferred originals, where that is most of it."""


class Column(NamedTuple):
    heading: str
    gist: str
    places: list[Place]
    is_robust: bool


class _Lead(NamedTuple):
    """The robust leader's place in the whole graph, and its range when songs are redrawn."""

    place: int
    best: int
    worst: int

    @property
    def verdict(self) -> str:
        return next(word for least, word in _VERDICTS if self.worst - self.place >= least)


@dataclass(frozen=True)
class Answer:
    headline: str
    columns: list[Column]
    sentences: list[str]
    warnings: list[str]
    notices: list[str]
    counts: list[tuple[str, str]]


def answer(subject: Subject) -> Answer:
    account, lead = subject.account, _lead(subject)
    warnings = account.warnings_for(subject.kind.needs_originals)
    return Answer(
        _headline(subject)
        + (", with a warning about the data" if warnings else _caveat(subject, lead)),
        [_column(subject, ranking) for ranking in subject.rankings.values()],
        [*_who_leads(subject), *_how_sure(subject, lead), *_how_far_apart(subject)],
        warnings,
        list(_notices(subject)),
        list(_counts(subject)),
    )


def _headline(subject: Subject) -> str:
    own, robust = subject.ranking, subject.ranking.robust
    if not robust:
        return "The robust score does not settle, so no leader is named"
    if own is robust or is_borne_out(own):
        return wording.headline(own)
    return wording.headline(robust, "by the robust score, ")


def _column(subject: Subject, ranking: RankedGraph) -> Column:
    options, robust = ranking.options, subject.ranking.robust or ranking
    rows = min(subject.chart_rows, _ROWS)
    nodes = voted_top(ranking, rows)
    scores, is_supported = ranking.scores.values[nodes], is_within(robust, nodes, rows)
    robust_places = shown_places(robust, nodes)[0].tolist()
    listing = [
        Place(
            node,
            subject.graph.names[node],
            wording.score_text(scores[i], options, scores[0]),
            "" if is_supported[i] or not robust.reached[node] else ordinal(robust_places[i]),
            _mostly_inferred(ranking, node) if options.method == Method.ROBUST else "",
        )
        for i, node in enumerate(nodes.tolist())
    ]
    gist = _GISTS.get(options.method) or wording.score_label(options)
    heading = wording.method_heading(options.method)
    return Column(heading, gist, listing, options.method == Method.ROBUST)


def _mostly_inferred(ranking: RankedGraph, node: int) -> str:
    share = ranking.explain(node, 1).inferred_share
    return share_text(share) if share > 0.5 else ""


def _lead(subject: Subject) -> _Lead | None:
    robust = subject.ranking.robust
    if not robust or len(best := np.array(leaders(robust))) != 1 or subject.song_count < THIN:
        return None
    ranges = subject.intervals if robust is subject.ranking else subject.redraw(robust, best)
    found = ranges.get(int(best[0]))
    return _Lead(int(places(robust, best)[0][0]), *found) if found else None


def _caveat(subject: Subject, lead: _Lead | None) -> str:
    robust = subject.ranking.robust
    if not robust or not 0 < len(best := leaders(robust)) <= MOST_NAMED:
        return ""
    rests_on = robust.explain(best[0], 1).rests_on
    # The range is one of places in the whole graph, which says little of a lead within `where`.
    is_fragile = rests_on if subject.options.where else lead and lead.verdict == "fragile"
    if is_fragile or subject.song_count < THIN:
        return ", on thin evidence"
    return ", on inferred originals" if _mostly_inferred(robust, best[0]) else ""


def _who_leads(subject: Subject) -> Iterator[str]:
    """A sentence for each different answer, the robust one first."""
    agreeing: dict[tuple[int, ...], list[RankedGraph]] = {}
    for ranking in subject.rankings.values():
        agreeing.setdefault(tuple(leaders(ranking)), []).append(ranking)
    robust = subject.ranking.robust
    first, *others = sorted(agreeing.items(), key=lambda found: robust not in found[1])
    aside = ", seeds aside" * bool(subject.options.seeds)
    yield f"Of {plural(subject.shown_count, 'artist')}{aside}, {_claim(subject, *first)}."
    for best, rankings in others:
        claim = _claim(subject, best, rankings)
        if len(best) == 1:
            claim += _objection(subject, rankings[-1], best[0])
        yield f"{claim if 0 < len(best) <= MOST_NAMED else capital(claim)}."


def _claim(subject: Subject, best: tuple[int, ...], rankings: list[RankedGraph]) -> str:
    by = wording.joined([f"by {_measure(ranking, best)}" for ranking in rankings])
    if not best:
        return f"no one earned anything {by}"
    if len(best) == subject.shown_count > 1:
        return f"all scored the same {by}"
    if len(best) > MOST_NAMED:
        return f"{wording.spelled(len(best))} artists tied for first {by}"
    names = listed(names_of(subject.ranking, best))
    return f"{names} {'came' if len(best) == 1 else 'tied for'} first {by}"


def _measure(ranking: RankedGraph, best: tuple[int, ...]) -> str:
    name = wording.method_name(ranking.options.method)
    if ranking.options.method != Method.COUNT or not best:
        return name
    noun = ranking.kind.giver if ranking.options.unweighted else ranking.kind.link
    return f"{name} ({counted(ranking.scores.values[best[0]], noun)}{' each' * (len(best) > 1)})"


def _objection(subject: Subject, ranking: RankedGraph, node: int) -> str:
    robust = subject.ranking.robust
    if subject.options.seeds and ranking.teleport is None:
        return ", which takes no seeds"
    if not robust or (place := int(shown_places(robust, np.array([node]))[0][0])) == 1:
        return ""
    through = _narrowness(ranking, node)
    return f"{through and f', {through}'}, but {ordinal(place)} by the robust score"


def _narrowness(ranking: RankedGraph, node: int) -> str:
    why = ranking.explain(node, 1)
    if not why.rests_on:
        return ""
    if why.rests_on[0] == "song":
        top, source = why.songs[0], f"one song, “{why.songs[0].name}”"
    else:
        top, source = why.contributors[0], f"one {ranking.kind.giver}, {why.contributors[0].name}"
    return f"{'wholly' if top.share > 1 - 1e-9 else 'mostly'} through {source}"


def _how_sure(subject: Subject, lead: _Lead | None) -> Iterator[str]:
    if subject.song_count < THIN:
        few = plural(subject.song_count, subject.redrawn)
        yield f"That rests on {few}, too few to be sure of much."
    elif lead:
        low, high = ordinal(lead.best), ordinal(lead.worst)
        where = f"stays {low}" if low == high else f"falls between {low} and {high}"
        redrawn = f"draw the {subject.redrawn}s again at random, and nine times in ten that rank"
        if subject.options.seeds:
            redrawn += ", counting the seeds,"
        if subject.options.where:
            place = ordinal(lead.place)
            yield f"The robust leader is {place} in the whole graph; {redrawn} {where}."
        else:
            yield f"The lead by the robust score is {lead.verdict}: {redrawn} {where}."


def _how_far_apart(subject: Subject) -> Iterator[str]:
    robust, plain = subject.ranking.robust, subject.ranking
    if plain is robust:
        plain = subject.rankings.get(Method.PAGERANK, subject.counts)
    size = min(len(subject.elite), _ROWS)
    nodes = voted_top(plain, size)
    if not robust or len(nodes) < 2 or subject.song_count < THIN:
        return
    fallen, by = nodes[~is_within(robust, nodes, size)], wording.method_name(plain.options.method)
    kept = wording.of_the_top(len(nodes) - len(fallen), len(nodes))
    yield f"The robust score bears out {kept} by {by}."
    fallen = np.setdiff1d(fallen, leaders(plain), assume_unique=True)  # They are spoken of already.
    if len(fallen):
        old, new = (shown_places(ranking, fallen)[0] for ranking in (plain, robust))
        worst = int(np.argmax(new / old))
        node = int(fallen[worst])
        through = _narrowness(plain, node)
        yield (
            f"It drops {subject.graph.names[node]} from {ordinal(old[worst])} to "
            f"{ordinal(new[worst])}{through and f'; the higher place came {through}'}."
        )


def _counts(subject: Subject) -> Iterator[tuple[str, str]]:
    """Of what was ranked, so that they follow --graph and --years."""
    columns, rows = subject.columns, subject.graph.rows
    totals = {subject.kind.link: columns.weight[rows].sum(), "artist": len(subject.graph)}
    if subject.has_titles:
        totals["song"] = subject.song_count
    totals["link"] = subject.graph.edge_count
    for noun, total in totals.items():
        value, _, label = counted(total, noun).partition(" ")
        yield value, label + " between artists" * (noun == "link")
    years = columns.year[rows]
    if years.any():
        first, last = years[years > 0].min(), years.max()
        label = f"first to last {'' if years.all() else 'dated '}{subject.kind.link}"
        yield f"{first}–{last}" if first < last else str(first), label


def _notices(subject: Subject) -> Iterator[str]:
    options = subject.options
    if subject.account.starter:
        yield (
            "This page uses the starter data: a model-compiled sample of well-known covers, not "
            "a census. It describes that sample, not the history of music."
        )
    if share := subject.ranking.inferred_share:
        yield (
            f"For {share_text(share)} of the covers the original is inferred, not stated, "
            "and may be the wrong artist."
        )
    if any(source.partial for source in subject.account.sources):
        yield "Some of the data is a partial download, so the ranking is incomplete."
    if warning := subject.ranking.scores.warning:
        yield warning
    if subject.fell_back:
        yield "This data holds no covers, so the page ranks its collaborations."
    if options.where:
        yield (
            f"Only artists whose {wording.conditions(options)} are listed: "
            f"{subject.shown_count:,} of {len(subject.graph):,}. Scores, and the ranks further "
            "down the page, are those of the whole graph."
        )
    if options.years:
        undated = plural(subject.graph.undated, f"undated {subject.kind.link}")
        left_out = f"; that leaves out {undated}" if subject.graph.undated else ""
        yield f"Only {subject.kind.link}s dated {describe_years(options.years)} count{left_out}."
    if options.seeds:
        yield (
            f"All score starts from the seeds ({listed(list(options.seeds))}), "
            "so the ranking is the view from there. A count takes no seeds."
        )
    if subject.is_capped:
        yield (
            f"The charts stop at {MOST_CHART_ROWS} rows; the table lists "
            f"{plural(len(subject.listed), 'artist')}."
        )
