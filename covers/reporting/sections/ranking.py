"""The ranking beside the plain count: who leads, how surely, and where the two differ."""

import numpy as np

from covers.ranking.stability import RESAMPLES
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, LeftOut, Section, Swatch, Table
from covers.reporting.charts import score_chart
from covers.reporting.sections.songs import most_covered_songs, top_song_shares
from covers.reporting.standings import headline, leaders, places, scoring_top
from covers.reporting.study import THIN, Study
from covers.reporting.wording import (
    capital,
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


def ranking_section(study: Study) -> Section:
    words, counts = study.words, study.counts
    by_count = score_chart(
        counts,
        study.chart_rows,
        id="count",
        topic=words.count_topic,
        finding=headline(counts),
        note=words.count_note,
    )
    return Section(
        "ranking",
        "The ranking",
        _overlap(study),
        how_it_ranks(study.options),
        [
            by_count,
            *([] if counts is study.ranking else [_scores(study)]),
            _intervals(study),
            _differences(study),
            most_covered_songs(study),
            top_song_shares(study),
        ],
    )


def _overlap(study: Study) -> str:
    size = len(study.elite)
    if study.counts is study.ranking:
        return f"A plain count of {study.words.link}s sets the order"
    if len(leaders(study.ranking)) == len(study.graph.artists):
        return "The score sets no one apart"
    shared = study.staying([study.counts])
    if size == 1:
        return f"A plain count {'would allow the same' if shared else 'picks another'} winner"
    if shared == size:
        return f"A plain count would allow the same top {spelled(size)}"
    return f"A plain count would miss {spelled(size - shared)} of the top {spelled(size)}"


def _scores(study: Study) -> Chart:
    ranking, best = study.ranking, leaders(study.ranking)
    finding = headline(ranking)
    if len(best) == 1 and not study.options.seeds:
        first, second = ranking.scores.values[ranking.top(2)]
        name = ranking.graph.names[best[0]]
        if second * _CLEAR_LEAD < first < second * 100:
            finding = f"{name} scored {first / second:.1f} times as much as the runner-up"
        else:
            margin = "wide" if first > second * _CLEAR_LEAD else "narrow"
            finding = f"{name} came first by a {margin} margin"
    note = "A seed scores because it was chosen." if study.options.seeds else ""
    return score_chart(
        ranking, study.chart_rows, id="score", topic=study.words.topic, finding=finding, note=note
    )


def rests_on(study: Study, node: int) -> str:
    """Such as "one song and one coverer"; empty where the score has a broad base."""
    nouns = {"song": "song", "coverer": study.words.giver}
    return " and ".join(f"one {nouns[kind]}" for kind in study.profile(node)["rests_on"])


def _intervals(study: Study) -> Chart | LeftOut:
    if not study.intervals:
        return LeftOut(_SURE, f"when the {study.redrawn}s are redrawn, the scores do not settle.")
    nodes = study.top.tolist()
    names = [study.graph.names[node] for node in nodes]
    ranks, ranges = study.ranking.ranks[nodes].tolist(), [study.intervals[node] for node in nodes]
    texts, causes = [span(*ends) for ends in ranges], [rests_on(study, node) for node in nodes]
    facts = list(zip(names, causes, map(str, ranks), texts, strict=True))
    rows = [
        figures.Row(
            name, [f"Rank {rank}; 90% range {text}", *([f"Rests on {cause}"] * bool(cause))]
        )
        for name, cause, rank, text in facts
    ]
    size = len(study.elite)
    safe = sum(high <= size for _, high in ranges[:size])
    finding = f"{of_the_top(safe, size, 'stay')} there reliably when {study.redrawn}s are redrawn"
    if study.song_count < THIN:
        finding = f"With so few {study.redrawn}s, even these ranges are rough"
    narrow = f"Rests on {'one song or ' * study.has_titles}one {study.words.giver}"
    return Chart(
        "intervals",
        _SURE,
        capital(finding),
        f"Rank, and its range in 90% of {RESAMPLES} random redraws of the {study.redrawn}s. "
        "Log scale.",
        figures.intervals(rows, ranks, ranges, texts, [bool(cause) for cause in causes]),
        Table(["Artist", "Rests on", "Rank", "90% range"], facts, text_columns=2),
        [
            Swatch("dot", palette.BLUE, "Rank"),
            Swatch("diamond", palette.ORANGE, narrow),
            Swatch("band", palette.PALE_BLUE, "90% range"),
        ],
    )


def _differences(study: Study) -> Chart | LeftOut:
    if study.counts is study.ranking:
        return LeftOut(_DIFFER, "this report ranks by the count itself.")
    nodes = np.union1d(study.top, scoring_top(study.counts, study.chart_rows))
    (before, before_last), (after, after_last) = (
        places(ranking, nodes) for ranking in (study.counts, study.ranking)
    )
    # A move within a tie is no move.
    moved = np.flatnonzero((after_last < before) | (before_last < after))
    if not moved.size:
        return LeftOut(_DIFFER, "near the top they differ only within ties, if at all.")
    gain = np.log(before / after)
    moved = moved[np.argsort(-np.abs(gain[moved]), kind="stable")][: study.chart_rows]
    moved = moved[np.argsort(-gain[moved], kind="stable")]
    names = [study.graph.names[node] for node in nodes[moved]]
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
        f"{_why(study, int(nodes[moved[0]]))}Largest moves near the top; log scale.",
        figures.shifts(rows, old, new),
        Table(
            ["Artist", "Rank by count", "Rank by score"],
            [(name, f"{was:,}", f"{now:,}") for name, was, now in moves],
        ),
        [
            Swatch("ring", palette.MUTED, f"Rank by {study.words.count_label}"),
            Swatch("dot", palette.BLUE, "Rank by score"),
        ],
    )


def _why(study: Study, node: int) -> str:
    profile = study.profile(node)
    if profile["earned"] <= profile["teleport"]:
        return ""
    giver = profile["contributors"][0]
    if giver["share"] < _NOTABLE_SHARE:
        return ""
    return f"Of that artist’s earned score, {giver['share']:.0%} comes from {giver['artist']}. "
