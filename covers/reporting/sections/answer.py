"""The top of the page: the answer in a few sentences, and the headline counts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from covers.ranking.options import METHOD_NAMES, GraphKind, Method, describe_years
from covers.reporting.standings import headline, leaders, unseeded_order
from covers.reporting.study import MOST_CHART_ROWS, THIN, Study
from covers.reporting.wording import (
    MOST_NAMED,
    capital,
    counted,
    listed,
    of_the_top,
    ordinal,
)
from covers.text import plural

# A lead is fragile when resampling can move it this many places down.
_FRAGILE_DROP = 10
_VERDICTS = ((_FRAGILE_DROP, "fragile"), (3, "uncertain"), (1, "fairly firm"), (0, "firm"))


@dataclass(frozen=True)
class Answer:
    kicker: str
    headline: str
    sentences: list[str]
    counts: list[tuple[str, str]]
    notices: list[str]


def answer(study: Study, account: dict[str, Any]) -> Answer:
    best = leaders(study.ranking)
    is_fragile = len(best) == 1 and (
        study.song_count < THIN or _drop(study, best[0]) >= _FRAGILE_DROP
    )
    return Answer(
        "Who works with whom" if study.options.graph == GraphKind.COLLAB else "Who covers whom",
        headline(study.ranking) + ", on thin evidence" * is_fragile,
        [
            *_who_leads(study, best),
            *_how_sure(study, best),
            *_by_count(study, best),
            *_how_narrow(study),
        ],
        list(_counts(study)),
        list(_notices(study, account)),
    )


def _drop(study: Study, node: int) -> int:
    """How many places a redraw may cost."""
    rank = int(study.ranking.ranks[node])
    return study.intervals.get(node, (rank, rank))[1] - rank


def _who_leads(study: Study, best: list[int]) -> Iterator[str]:
    names, options = study.graph.names, study.options
    field, method = plural(len(names), "artist"), METHOD_NAMES[options.method]
    by = f"Seeds aside, and ranked by {method}," if options.seeds else f"Ranked by {method},"
    if not best:
        yield f"Of {field}, none but the seeds gets any score."
    elif len(best) == len(names):
        yield f"{by} all {field} get the same score."
    elif len(best) > 1:
        yield f"{by} {listed([names[node] for node in best])} share the lead among {field}."
    else:
        following = [names[node] for node in unseeded_order(study.ranking)[1:MOST_NAMED]]
        ahead = f", ahead of {listed(following)}" if following else ""
        place = "first" if options.method == Method.COUNT else f"out as {study.words.superlative}"
        yield f"{by} {names[best[0]]} came {place} of {field}{ahead}."


def _by_count(study: Study, best: list[int]) -> Iterator[str]:
    most = leaders(study.counts)
    if len(most) > MOST_NAMED:
        return
    total = counted(study.counts.scores.values[most[0]], study.words.link)
    total += " each" * (len(most) > 1)
    if study.counts is study.ranking:
        yield f"The top count is {total}."
    elif most == best:
        yield f"A plain count picks the same winner{'s' * (len(most) > 1)}, with {total}."
    else:
        names = listed([study.graph.names[node] for node in most])
        yield f"By plain count, {study.words.count_headline.format(names)}, with {total}."


def _how_sure(study: Study, best: list[int]) -> Iterator[str]:
    if study.song_count < THIN:
        few = plural(study.song_count, study.redrawn)
        yield f"That rests on {few}, too few to be sure of much."
    elif len(best) == 1 and study.intervals:
        low, high = map(ordinal, study.intervals[best[0]])
        verdict = next(word for least, word in _VERDICTS if _drop(study, best[0]) >= least)
        yield (
            f"The lead is {verdict}: draw the {study.redrawn}s again at random, and nine times in "
            f"ten that rank {f'stays {low}' if low == high else f'falls between {low} and {high}'}."
        )


def _how_narrow(study: Study) -> Iterator[str]:
    narrow = sum(bool(study.profile(node)["rests_on"]) for node in study.top.tolist())
    if narrow and len(study.top) > 1:
        cause = f"{'one song or ' * study.has_titles}one {study.words.giver}"
        some = of_the_top(narrow, len(study.top), "owe")
        yield capital(f"{some} most of their earned score to {cause}.")


def _counts(study: Study) -> Iterator[tuple[str, str]]:
    """Of what was ranked, so that they follow --graph and --years."""
    columns, (rows, weight) = study.columns, study.links_in(study.graph)
    totals = {study.words.link: weight, "artist": len(study.graph.artists)}
    if study.has_titles:
        totals["song"] = study.song_count
    totals["link"] = study.graph.edge_count
    for noun, total in totals.items():
        value, _, label = counted(total, noun).partition(" ")
        yield value, label + " between artists" * (noun == "link")
    years = columns.year[rows]
    if years.any():
        first, last = years[years > 0].min(), years.max()
        label = f"first to last {'' if years.all() else 'dated '}{study.words.link}"
        yield f"{first}–{last}" if first < last else str(first), label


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
        yield (
            f"All score starts from the seeds ({listed(list(options.seeds))}), "
            "so the ranking is the view from there."
        )
    if study.is_capped:
        yield (
            f"The charts stop at {MOST_CHART_ROWS} rows; the table lists "
            f"{plural(len(study.listed), 'artist')}."
        )
