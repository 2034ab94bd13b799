"""The top of the page: the answer in a few sentences, and the headline counts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from covers.ranking.options import GraphKind, describe_years
from covers.report.standings import headline, leaders, unseeded_order
from covers.report.study import MOST_CHART_ROWS, Study
from covers.report.wording import (
    METHOD_NAMES,
    MOST_NAMED,
    capital,
    counted,
    listed,
    number,
    ordinal,
)
from covers.text import plural

# A lead is fragile when resampling can move it this many places down.
_FRAGILE_DROP = 10


@dataclass(frozen=True)
class Answer:
    kicker: str
    headline: str
    sentences: list[str]
    counts: list[tuple[str, str]]
    notices: list[str]


def answer(study: Study, account: dict[str, Any]) -> Answer:
    best = leaders(study.ranking)
    is_fragile = len(best) == 1 and _is_fragile(study, best[0])
    return Answer(
        "Who works with whom" if study.options.graph == GraphKind.COLLAB else "Who covers whom",
        headline(study.ranking) + ", on thin evidence" * is_fragile,
        [*_who_leads(study, best), *_by_count(study, best), *_how_sure(study, best)],
        list(_counts(study)),
        list(_notices(study, account)),
    )


def _is_fragile(study: Study, node: int) -> bool:
    drop = study.intervals[node][1] - int(study.ranking.ranks[node])
    return drop >= min(_FRAGILE_DROP, len(study.graph.artists) / 2)


def _who_leads(study: Study, best: list[int]) -> Iterator[str]:
    names, options = study.graph.names, study.options
    field = f"{plural(len(names), 'artist')}, ranked by {METHOD_NAMES[options.method]}"
    aside = " after the seeds" if options.seeds else ""
    if not best:
        yield f"Of {field}, none but the seeds gets any score."
    elif len(best) == len(names):
        yield f"All {field}, get the same score."
    elif len(best) > 1:
        yield f"Of {field}, {listed([names[node] for node in best])} share the lead{aside}."
    else:
        following = [names[node] for node in unseeded_order(study.ranking)[1:MOST_NAMED]]
        ahead = f", ahead of {listed(following)}" if following else ""
        yield f"Of {field}, {study.words.superlative}{aside} proved to be {names[best[0]]}{ahead}."


def _by_count(study: Study, best: list[int]) -> Iterator[str]:
    most = leaders(study.counts)
    if len(most) > MOST_NAMED:
        return
    total = counted(study.counts.scores.values[most[0]], study.words.link)
    total += " each" * (len(most) > 1)
    if study.counts is study.ranking:
        yield f"That lead rests on {total}."
    elif most == best:
        yield f"A plain count agrees, with {total}."
    else:
        names = listed([study.graph.names[node] for node in most])
        yield f"By plain count, {study.words.count_headline.format(names)}, with {total}."


def _how_sure(study: Study, best: list[int]) -> Iterator[str]:
    if len(best) == 1:
        low, high = study.intervals[best[0]]
        verdict = "The lead is fragile" if _is_fragile(study, best[0]) else "The top is settled"
        if low < high and not _is_fragile(study, best[0]):
            verdict = "The lead is fairly firm"
        outcome = (
            f"stays {ordinal(low)}"
            if low == high
            else f"falls between {ordinal(low)} and {ordinal(high)}"
        )
        yield (
            f"{verdict}: draw the {study.redrawn} again at random, and nine times in ten "
            f"that rank {outcome}."
        )
    narrow = sum(bool(study.profile(node)["rests_on"]) for node in study.top.tolist())
    if narrow and len(study.top) > 1:
        cause = f"{'one song or ' * study.has_titles}one {study.words.giver}"
        verb = "owes" if narrow == 1 else "owe"
        yield f"Of the top {len(study.top)}, {narrow} {verb} most of what they earn to {cause}."


def _counts(study: Study) -> Iterator[tuple[str, str]]:
    """Of what was ranked, so that they follow --graph and --years."""
    columns, (rows, weight) = study.columns, study.links_in(study.graph)
    totals = {study.words.link: weight, "artist": len(study.graph.artists)}
    if study.has_titles:
        totals["song"] = len(np.unique(columns.song[rows]))
    totals["link"] = study.graph.edge_count
    for noun, total in totals.items():
        value, _, label = counted(total, noun).partition(" ")
        yield value, label + " between artists" * (noun == "link")
    years = columns.year[rows]
    if years.any():
        first, last = years[years > 0].min(), years.max()
        dated = "" if years.all() else f"{number(np.count_nonzero(years))} dated "
        yield (
            f"{first}–{last}" if first < last else str(first),
            f"span of the {dated}{study.words.link}s",
        )


def _notices(study: Study, account: dict[str, Any]) -> Iterator[str]:
    options = study.options
    if account["starter"]:
        yield (
            "This page uses the starter data: a model-compiled sample of well-known covers, not "
            "a census. It describes that sample, not the history of music."
        )
    if any(source["partial"] for source in account["sources"]):
        yield "Some of the data is a partial download, so the ranking is incomplete."
    if study.fell_back:
        yield "This data holds no covers, so the page ranks its collaborations."
    if options.years:
        undated = plural(study.graph.undated, f"undated {study.words.link}")
        left_out = f"; that leaves out {undated}" if study.graph.undated else ""
        yield f"Only {study.words.link}s dated {describe_years(options.years)} count{left_out}."
    if options.seeds:
        yield capital(
            f"all score starts from the seeds, {listed(list(options.seeds))}, "
            "so the ranking shows the view from there."
        )
    if study.is_capped:
        yield (
            f"The charts stop at {MOST_CHART_ROWS} rows; the table lists "
            f"{plural(len(study.listed), 'artist')}."
        )
