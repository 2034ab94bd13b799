"""The ranking beside the plain count: who leads, how surely, and through which songs."""

import numpy as np

from covers.ranking.options import GraphKind
from covers.ranking.stability import RESAMPLES
from covers.reporting import figures, palette, wording
from covers.reporting.blocks import Chart, LeftOut, Section, Swatch, Table
from covers.reporting.charts import score_chart
from covers.reporting.places import leaders, names_of, places, scoring_top
from covers.reporting.subject import THIN, Subject
from covers.reporting.wording import capital, headline, ordinal, spelled

_DIFFER = "Where the two differ"
_SURE = "How sure each rank is"
_MOST_COVERED = "The most covered songs"
_ONE_SONG = "The weight of one song"
_NO_TITLES = "the data names no songs."
_CLEAR_LEAD = 1.15
_NOTABLE_SHARE = 0.25


def ranking_section(subject: Subject) -> Section:
    kind, counts, rows = subject.kind, subject.counts, subject.chart_rows
    parts = [
        score_chart(counts, rows, "count", kind.count_topic, headline(counts), kind.count_note),
        *([] if counts is subject.ranking else [_scores(subject)]),
        _intervals(subject),
        _differences(subject),
        _most_covered_songs(subject),
        _top_song_shares(subject),
    ]
    intro = wording.how_it_ranks(subject.options)
    return Section("ranking", "The ranking", _overlap(subject), intro, parts)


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
    return score_chart(ranking, subject.chart_rows, "score", subject.kind.topic, finding, note)


def _intervals(subject: Subject) -> Chart | LeftOut:
    if not subject.intervals:
        return LeftOut(_SURE, f"when the {subject.redrawn}s are redrawn, the scores do not settle.")
    nodes = subject.top.tolist()
    ranks, ranges = subject.ranking.ranks[nodes].tolist(), [subject.intervals[n] for n in nodes]
    causes = [subject.rests_on(node) for node in nodes]
    columns = {
        "Artist": names_of(subject.ranking, nodes),
        "Rests on": causes,
        "Rank": [str(rank) for rank in ranks],
        "90% range": [wording.span(*ends) for ends in ranges],
    }
    table, size = Table.of(columns, text_columns=2), len(subject.elite)
    safe = sum(high <= size for _, high in ranges[:size])
    finding = f"{subject.of_elite(safe, 'stay')} there reliably when {subject.redrawn}s are redrawn"
    if subject.song_count < THIN:
        finding = f"With so few {subject.redrawn}s, even these ranges are rough"
    return Chart(
        "intervals",
        _SURE,
        capital(finding),
        f"Rank, and its range in 90% of {RESAMPLES} random redraws of the {subject.redrawn}s. "
        "Log scale.",
        figures.intervals(table, ranks, ranges, [bool(cause) for cause in causes]),
        table,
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
    names = names_of(subject.ranking, nodes[moved])
    old, new = before[moved].tolist(), after[moved].tolist()
    was, now = ([f"{rank:,}" for rank in ranks] for ranks in (old, new))
    table = Table.of({"Artist": names, "Rank by count": was, "Rank by score": now})
    verb = "lifts" if new[0] < old[0] else "drops"
    return Chart(
        "differences",
        _DIFFER,
        f"The score {verb} {names[0]} from {ordinal(old[0])} to {ordinal(new[0])}",
        f"{_why(subject, int(nodes[moved[0]]))}Largest moves near the top; log scale.",
        figures.shifts(table, old, new),
        table,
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


def _most_covered_songs(subject: Subject) -> Chart | LeftOut:
    columns, graph = subject.columns, subject.ranking.graph_of(GraphKind.COVERS)
    if not len(graph):
        return LeftOut(_MOST_COVERED, wording.why_empty(graph))
    covers = graph.rows[np.asarray(columns.array("song").is_valid())[graph.rows]]
    if not covers.size:
        return LeftOut(_MOST_COVERED, _NO_TITLES)
    totals = np.bincount(columns.song[covers], columns.weight[covers])
    songs = np.argsort(-totals, kind="stable")[: min(subject.chart_rows, np.count_nonzero(totals))]
    originals = [columns.array("original_artist")[i].as_py() for i in columns.song_start[songs]]
    titles, counts = [columns.title(song) or "" for song in songs], totals[songs].tolist()
    facts = {"Song": titles, "Original artist": originals, "Covers": map(wording.number, counts)}
    table = Table.of(facts, text_columns=2)
    tied, most = int((totals == counts[0]).sum()), wording.counted(counts[0], "cover")
    finding = f"“{titles[0]}” leads with {most}"
    if tied > 1:
        finding = capital(f"{spelled(tied)} songs tie for the lead, with {most} each")
    unseen = wording.more_tied(int((totals >= counts[-1]).sum()) - len(songs))
    note = f"Covers of each song, named with its original artist. {unseen}".strip()
    figure = figures.bars(table, counts, palette.GREY)
    return Chart("songs", _MOST_COVERED, finding, note, figure, table)


def _top_song_shares(subject: Subject) -> Chart | LeftOut:
    if not subject.has_titles:
        return LeftOut(_ONE_SONG, _NO_TITLES)
    whys = {subject.graph.names[node]: subject.explain(node) for node in subject.top.tolist()}
    tops = {name: why.songs[0] for name, why in whys.items() if why.earned and why.songs[0].name}
    if not tops:
        return LeftOut(_ONE_SONG, "no artist at the top earns any score from a named song.")
    facts = [(name, song.name or "", f"{song.share:.0%}") for name, song in tops.items()]
    table = Table(["Artist", "Top song", "Share"], facts, text_columns=2)
    rests = ["song" in whys[name].rests_on for name in tops]
    colours = [palette.ORANGE if is_narrow else palette.BLUE for is_narrow in rests]
    figure = figures.bars(table, [song.share for song in tops.values()], colours, longest=1)
    finding = f"{wording.of_the_top(sum(rests), len(whys), 'depend')} mostly on a single song"
    note = "The top song’s share of each artist’s earned score; orange is over half."
    return Chart("one-song", _ONE_SONG, capital(finding), note, figure, table)
