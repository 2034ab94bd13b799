"""The top of the page: the answer in a few sentences, and the headline counts."""

from collections.abc import Iterator
from dataclasses import dataclass

from covers.ranking.options import Method, describe_years
from covers.reporting.places import leaders, unseeded_order
from covers.reporting.subject import MOST_CHART_ROWS, THIN, Subject
from covers.reporting.wording import MOST_NAMED, counted, headline, listed, of_the_top, ordinal
from covers.text import plural

# A lead is fragile when resampling can move it this many places down.
_FRAGILE_DROP = 10
_VERDICTS = ((_FRAGILE_DROP, "fragile"), (3, "uncertain"), (1, "fairly firm"), (0, "firm"))


@dataclass(frozen=True)
class Answer:
    headline: str
    sentences: list[str]
    counts: list[tuple[str, str]]
    notices: list[str]


def answer(subject: Subject) -> Answer:
    best = leaders(subject.ranking)
    is_fragile = len(best) == 1 and (
        subject.song_count < THIN or _drop(subject, best[0]) >= _FRAGILE_DROP
    )
    lead = [*_who_leads(subject, best), *_how_sure(subject, best), *_by_count(subject, best)]
    return Answer(
        headline(subject.ranking) + ", on thin evidence" * is_fragile,
        [*lead, *_how_narrow(subject)],
        list(_counts(subject)),
        list(_notices(subject)),
    )


def _drop(subject: Subject, node: int) -> int:
    """How many places a redraw may cost."""
    rank = int(subject.ranking.ranks[node])
    return subject.intervals.get(node, (rank, rank))[1] - rank


def _who_leads(subject: Subject, best: list[int]) -> Iterator[str]:
    names, options = subject.graph.names, subject.options
    field, method = plural(len(names), "artist"), subject.method
    by = f"Seeds aside, and ranked by {method}," if options.seeds else f"Ranked by {method},"
    if not best:
        yield f"Of {field}, none but the seeds gets any score."
    elif len(best) == len(names):
        yield f"{by} all {field} get the same score."
    elif len(best) > 1:
        yield f"{by} {listed([names[node] for node in best])} share the lead among {field}."
    else:
        following = [names[node] for node in unseeded_order(subject.ranking)[1:MOST_NAMED]]
        ahead = f", ahead of {listed(following)}" if following else ""
        place = "first" if options.method == Method.COUNT else f"out as {subject.kind.superlative}"
        yield f"{by} {names[best[0]]} came {place} of {field}{ahead}."


def _by_count(subject: Subject, best: list[int]) -> Iterator[str]:
    most = leaders(subject.counts)
    if len(most) > MOST_NAMED:
        return
    total = counted(subject.counts.scores.values[most[0]], subject.kind.link)
    total += " each" * (len(most) > 1)
    if subject.counts is subject.ranking:
        yield f"The top count is {total}."
    elif most == best:
        yield f"A plain count picks the same winner{'s' * (len(most) > 1)}, with {total}."
    else:
        names = listed([subject.graph.names[node] for node in most])
        yield f"By plain count, {subject.kind.count_headline.format(names)}, with {total}."


def _how_sure(subject: Subject, best: list[int]) -> Iterator[str]:
    if subject.song_count < THIN:
        few = plural(subject.song_count, subject.redrawn)
        yield f"That rests on {few}, too few to be sure of much."
    elif len(best) == 1 and subject.intervals:
        low, high = map(ordinal, subject.intervals[best[0]])
        verdict = next(word for least, word in _VERDICTS if _drop(subject, best[0]) >= least)
        where = f"stays {low}" if low == high else f"falls between {low} and {high}"
        yield (
            f"The lead is {verdict}: draw the {subject.redrawn}s again at random, and nine times "
            f"in ten that rank {where}."
        )


def _how_narrow(subject: Subject) -> Iterator[str]:
    narrow = sum(bool(subject.rests_on(node)) for node in subject.top.tolist())
    if narrow and len(subject.top) > 1:
        some = of_the_top(narrow, len(subject.top), "owe")
        yield f"{some.capitalize()} most of their earned score to {subject.one_cause}."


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
    if any(source.partial for source in subject.account.sources):
        yield "Some of the data is a partial download, so the ranking is incomplete."
    if subject.fell_back:
        yield "This data holds no covers, so the page ranks its collaborations."
    if options.years:
        undated = plural(subject.graph.undated, f"undated {subject.kind.link}")
        left_out = f"; that leaves out {undated}" if subject.graph.undated else ""
        yield f"Only {subject.kind.link}s dated {describe_years(options.years)} count{left_out}."
    if options.seeds:
        yield (
            f"All score starts from the seeds ({listed(list(options.seeds))}), "
            "so the ranking is the view from there."
        )
    if subject.is_capped:
        yield (
            f"The charts stop at {MOST_CHART_ROWS} rows; the table lists "
            f"{plural(len(subject.listed), 'artist')}."
        )
