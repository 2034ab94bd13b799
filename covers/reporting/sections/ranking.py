"""The ranking beside the plain count: who leads, how surely, and where the two differ."""

import numpy as np

from covers.ranking.stability import RESAMPLES
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, LeftOut, Section, Swatch, Table
from covers.reporting.charts import score_chart
from covers.reporting.places import leaders, places, scoring_top
from covers.reporting.sections.songs import most_covered_songs, top_song_shares
from covers.reporting.subject import THIN, Subject
from covers.reporting.wording import (
    capital,
    headline,
    how_it_ranks,
    of_the_top,
    ordinal,
    span,
    spelled,
)

_DIFFER = "Where the two differ"
_SURE = "How sure each rank is"
_CLEAR_LEAD = 1.15
_NOTABLE_SHARE = 0.25


def ranking_section(subject: Subject) -> Section:
    kind, counts = subject.kind, subject.counts
    by_count = score_chart(
        counts,
        subject.chart_rows,
        id="count",
        topic=kind.count_topic,
        finding=headline(counts),
        note=kind.count_note,
    )
    return Section(
        "ranking",
        "The ranking",
        _overlap(subject),
        how_it_ranks(subject.options),
        [
            by_count,
            *([] if counts is subject.ranking else [_scores(subject)]),
            _intervals(subject),
            _differences(subject),
            most_covered_songs(subject),
            top_song_shares(subject),
        ],
    )


def _overlap(subject: Subject) -> str:
    size = len(subject.elite)
    if subject.counts is subject.ranking:
        return f"A plain count of {subject.kind.link}s sets the order"
    if len(leaders(subject.ranking)) == len(subject.graph):
        return "The score sets no one apart"
    shared = subject.staying([subject.counts])
    if size == 1:
        return f"A plain count {'would allow the same' if shared else 'picks another'} winner"
    if shared == size:
        return f"A plain count would allow the same top {spelled(size)}"
    return f"A plain count would miss {spelled(size - shared)} of the top {spelled(size)}"


def _scores(subject: Subject) -> Chart:
    ranking, best = subject.ranking, leaders(subject.ranking)
    finding = headline(ranking)
    if len(best) == 1 and not subject.options.seeds:
        first, second = ranking.scores.values[ranking.top(2)]
        name = ranking.graph.names[best[0]]
        if second * _CLEAR_LEAD < first < second * 100:
            finding = f"{name} scored {first / second:.1f} times as much as the runner-up"
        else:
            margin = "wide" if first > second * _CLEAR_LEAD else "narrow"
            finding = f"{name} came first by a {margin} margin"
    note = "A seed scores because it was chosen." if subject.options.seeds else ""
    return score_chart(
        ranking,
        subject.chart_rows,
        id="score",
        topic=subject.kind.topic,
        finding=finding,
        note=note,
    )


def _intervals(subject: Subject) -> Chart | LeftOut:
    if not subject.intervals:
        return LeftOut(_SURE, f"when the {subject.redrawn}s are redrawn, the scores do not settle.")
    nodes = subject.top.tolist()
    names = [subject.graph.names[node] for node in nodes]
    ranks, ranges = (
        subject.ranking.ranks[nodes].tolist(),
        [subject.intervals[node] for node in nodes],
    )
    texts, causes = [span(*ends) for ends in ranges], [subject.rests_on(node) for node in nodes]
    facts = list(zip(names, causes, map(str, ranks), texts, strict=True))
    rows = [
        figures.Row(
            name, [f"Rank {rank}; 90% range {text}", *([f"Rests on {cause}"] * bool(cause))]
        )
        for name, cause, rank, text in facts
    ]
    size = len(subject.elite)
    safe = sum(high <= size for _, high in ranges[:size])
    finding = f"{of_the_top(safe, size, 'stay')} there reliably when {subject.redrawn}s are redrawn"
    if subject.song_count < THIN:
        finding = f"With so few {subject.redrawn}s, even these ranges are rough"
    return Chart(
        "intervals",
        _SURE,
        capital(finding),
        f"Rank, and its range in 90% of {RESAMPLES} random redraws of the {subject.redrawn}s. "
        "Log scale.",
        figures.intervals(rows, ranks, ranges, texts, [bool(cause) for cause in causes]),
        Table(["Artist", "Rests on", "Rank", "90% range"], facts, text_columns=2),
        [
            Swatch("dot", palette.BLUE, "Rank"),
            Swatch("diamond", palette.ORANGE, f"Rests on {subject.one_cause}"),
            Swatch("band", palette.PALE_BLUE, "90% range"),
        ],
    )


def _differences(subject: Subject) -> Chart | LeftOut:
    if subject.counts is subject.ranking:
        return LeftOut(_DIFFER, "this report ranks by the count itself.")
    nodes = np.union1d(subject.top, scoring_top(subject.counts, subject.chart_rows))
    (before, before_last), (after, after_last) = (
        places(ranking, nodes) for ranking in (subject.counts, subject.ranking)
    )
    # A move within a tie is no move.
    moved = np.flatnonzero((after_last < before) | (before_last < after))
    if not moved.size:
        return LeftOut(_DIFFER, "near the top they differ only within ties, if at all.")
    gain = np.log(before / after)
    moved = moved[np.argsort(-np.abs(gain[moved]), kind="stable")][: subject.chart_rows]
    moved = moved[np.argsort(-gain[moved], kind="stable")]
    names = [subject.graph.names[node] for node in nodes[moved]]
    old, new = before[moved].tolist(), after[moved].tolist()
    moves = list(zip(names, old, new, strict=True))
    rows = [
        figures.Row(name, [f"{ordinal(was)} by count, {ordinal(now)} by score"])
        for name, was, now in moves
    ]
    verb = "lifts" if new[0] < old[0] else "drops"
    return Chart(
        "differences",
        _DIFFER,
        f"The score {verb} {names[0]} from {ordinal(old[0])} to {ordinal(new[0])}",
        f"{_why(subject, int(nodes[moved[0]]))}Largest moves near the top; log scale.",
        figures.shifts(rows, old, new),
        Table(
            ["Artist", "Rank by count", "Rank by score"],
            [(name, f"{was:,}", f"{now:,}") for name, was, now in moves],
        ),
        [
            Swatch("ring", palette.MUTED, f"Rank by {subject.kind.count_label}"),
            Swatch("dot", palette.BLUE, "Rank by score"),
        ],
    )


def _why(subject: Subject, node: int) -> str:
    why = subject.explain(node)
    if why.earned <= why.teleport or (giver := why.contributors[0]).share < _NOTABLE_SHARE:
        return ""
    return f"Of that artist’s earned score, {giver.share:.0%} comes from {giver.name}. "
