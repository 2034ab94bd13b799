"""The ranking beside the plain count: who leads, how surely, and through which songs."""

import numpy as np

from covers.arrays import to_numpy
from covers.ranking.facts import members
from covers.ranking.notes import share_text
from covers.ranking.options import GraphKind, Method
from covers.ranking.ranked import RankedGraph
from covers.ranking.stability import RESAMPLES
from covers.reporting import figures, palette, wording
from covers.reporting.blocks import Chart, LeftOut, Section, Swatch, Table
from covers.reporting.charts import score_chart
from covers.reporting.places import leaders, names_of, places, voted_top
from covers.reporting.subject import THIN, Subject
from covers.reporting.wording import capital, headline, method_name, ordinal, spelled

_SURE = "How sure each rank is"
_MOST_COVERED = "The most covered songs"
_ONE_SONG = "The weight of one song"
_NO_TITLES = "the data names no songs."
_CLEAR_LEAD = 1.15
_NOTABLE_SHARE = 0.25


def ranking_section(subject: Subject) -> Section:
    counts, robust = subject.counts, subject.ranking.robust
    own = subject.ranking if subject.ranking is not counts else robust
    plain = subject.rankings.get(Method.PAGERANK)
    parts = [
        *(_scores(subject, ranking) for ranking in subject.rankings.values()),
        _intervals(subject),
        *([_moves(subject, "differences", counts, own)] if own else []),
        *([_moves(subject, "robust-differences", plain, robust)] if plain and robust else []),
        _most_covered_songs(subject),
        _top_song_shares(subject),
        *([_inferred_shares(subject)] if subject.ranking.inferred_share else []),
    ]
    intro = wording.how_it_ranks(subject.options, subject.has_titles)
    return Section("ranking", "The ranking", _overlap(subject), intro, parts)


def _overlap(subject: Subject) -> str:
    size = len(subject.elite)
    if subject.counts is subject.ranking:
        return f"A plain count of {subject.kind.link}s sets the order"
    if len(leaders(subject.ranking)) == subject.shown_count > 1:
        return "The score sets no one apart"
    shared = subject.staying([subject.counts])
    if size == 1:
        return f"A plain count {'would allow the same' if shared else 'picks another'} winner"
    if shared == size:
        return f"A plain count would allow the same top {spelled(size)}"
    missed = wording.of_the_top(size - shared, size)
    return f"A plain count would miss {missed} by {subject.method}"


def _scores(subject: Subject, ranking: RankedGraph) -> Chart | LeftOut:
    kind, options, best = subject.kind, ranking.options, leaders(ranking)
    id = "score" if ranking is subject.ranking and ranking is not subject.counts else options.method
    finding, rows = headline(ranking), subject.chart_rows
    if ranking is subject.counts:
        return score_chart(ranking, rows, id, kind.count_topic, finding, kind.count_note)
    if len(best) == 1 and not options.seeds and subject.shown_count > 1:
        first, second = ranking.scores.values[ranking.shown(2)]
        name = ranking.graph.names[best[0]]
        if second * _CLEAR_LEAD < first < second * 100:
            finding = f"{name} scored {first / second:.1f} times as much as the runner-up"
        else:
            margin = "wide" if first > second * _CLEAR_LEAD else "narrow"
            finding = f"{name} came first by a {margin} margin"
    note = "A seed scores because it was chosen." if options.seeds else ""
    topic = f"{kind.topic}, by {method_name(options.method)}"
    return score_chart(ranking, rows, id, topic, finding, note)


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
    if subject.options.where:
        finding = "These are their ranks in the whole graph"
    if subject.song_count < THIN:
        finding = f"With so few {subject.redrawn}s, even these ranges are rough"
    note = (
        f"Rank by {subject.method}, and its range in 90% of {subject.resamples} random redraws of "
        f"the {subject.redrawn}s. Log scale."
    )
    if subject.is_large:
        note += f" That is few, to save time; “covers rank --stability” makes {RESAMPLES} redraws."
    return Chart(
        "intervals",
        _SURE,
        capital(finding),
        note,
        figures.intervals(table, ranks, ranges, [bool(cause) for cause in causes]),
        table,
        [
            Swatch("dot", palette.BLUE, "Rank"),
            Swatch("diamond", palette.ORANGE, f"Rests on {subject.one_cause}"),
            Swatch("band", palette.PALE_BLUE, "90% range"),
        ],
    )


def _moves(subject: Subject, id: str, first: RankedGraph, second: RankedGraph) -> Chart | LeftOut:
    was, now = (method_name(ranking.options.method) for ranking in (first, second))
    topic = capital(f"from {was} to {now}")
    nodes = np.union1d(*(voted_top(ranking, subject.chart_rows) for ranking in (first, second)))
    nodes = nodes[second.reached[nodes]]
    (before, before_last), (after, after_last) = places(first, nodes), places(second, nodes)
    # A move within a tie is no move.
    moved = np.flatnonzero((after_last < before) | (before_last < after))
    if not moved.size:
        return LeftOut(topic, "near the top they differ only within ties, if at all.")
    gain = np.log(before / after)
    moved = moved[np.argsort(-np.abs(gain[moved]), kind="stable")][: subject.chart_rows]
    is_rise = gain[moved[0]] > 0
    moved = moved[np.argsort(gain[moved] * (-1 if is_rise else 1), kind="stable")]
    names = names_of(subject.ranking, nodes[moved])
    old, new = before[moved].tolist(), after[moved].tolist()
    headers = ["Artist", f"Rank by {was}", f"Rank by {now}"]
    rows = [(name, f"{a:,}", f"{b:,}") for name, a, b in zip(names, old, new, strict=True)]
    table = Table(headers, rows)
    verb, favouring = ("lifts", second) if is_rise else ("drops", first)
    return Chart(
        id,
        topic,
        capital(f"{now} {verb} {names[0]} from {ordinal(old[0])} to {ordinal(new[0])}"),
        f"{_why(favouring, int(nodes[moved[0]]))}Largest moves near the top; log scale.",
        figures.shifts(table, old, new),
        table,
        [Swatch("ring", palette.MUTED, headers[1]), Swatch("dot", palette.BLUE, headers[2])],
    )


def _why(ranking: RankedGraph, node: int) -> str:
    why, method = ranking.explain(node, 1), ranking.options.method
    if why.earned <= why.teleport:
        return ""
    part, source = why.contributors[0], why.contributors[0].name
    if (song := why.songs[0]).name and song.share > part.share + _NOTABLE_SHARE:
        part, source = song, f"“{song.name}”"
    if part.share < _NOTABLE_SHARE:
        return ""
    share = share_text(part.share)
    return f"By {method_name(method)}, {share} of what that artist earned comes from {source}. "


def _most_covered_songs(subject: Subject) -> Chart | LeftOut:
    columns, graph = subject.columns, subject.ranking.graph_of(GraphKind.COVERS)
    if not len(graph):
        return LeftOut(_MOST_COVERED, wording.why_empty(graph))
    is_wanted = members(columns, subject.options.where)[graph.artists]
    is_counted = np.bincount(graph.links.row[is_wanted[graph.links.target]]) > 0
    if not len(covers := np.flatnonzero(is_counted)):
        return LeftOut(_MOST_COVERED, "no song of these artists is covered.")
    covers = covers[to_numpy(columns.array("song").is_valid())[covers]]
    if not covers.size:
        return LeftOut(_MOST_COVERED, _NO_TITLES)
    totals = np.bincount(columns.song[covers], columns.weight[covers])
    if totals.max() <= 1:
        return LeftOut(_MOST_COVERED, "no song has more than one cover.")
    songs = np.argsort(-totals, kind="stable")[: min(subject.chart_rows, np.count_nonzero(totals))]
    linked = columns.song[graph.links.row]
    owners = [np.unique(graph.links.target[linked == song]).tolist() for song in songs]
    role = "original artist" if graph.kind.needs_originals else "writers"
    credits = [wording.listed([graph.names[node] for node in nodes]) for nodes in owners]
    titles, counts = [columns.title(song) or "" for song in songs], totals[songs].tolist()
    facts = {"Song": titles, capital(role): credits, "Covers": map(wording.number, counts)}
    table = Table.of(facts, text_columns=2)
    tied, most = int((totals == counts[0]).sum()), wording.counted(counts[0], "cover")
    finding = f"“{titles[0]}” leads with {most}"
    if tied > 1:
        finding = capital(f"{spelled(tied)} songs tie for the lead, with {most} each")
    unseen = wording.more_tied(int((totals >= counts[-1]).sum()) - len(songs))
    note = f"Covers of each song, named with its {role}. {unseen}".strip()
    figure = figures.bars(table, counts, palette.GREY)
    return Chart("songs", _MOST_COVERED, finding, note, figure, table)


def _top_song_shares(subject: Subject) -> Chart | LeftOut:
    if not subject.has_titles:
        return LeftOut(_ONE_SONG, _NO_TITLES)
    whys = {subject.graph.names[node]: subject.explain(node) for node in subject.top.tolist()}
    tops = {name: why.songs[0] for name, why in whys.items() if why.earned and why.songs[0].name}
    if not tops:
        return LeftOut(_ONE_SONG, "no artist at the top earns any score from a named song.")
    facts = [(name, song.name or "", share_text(song.share)) for name, song in tops.items()]
    table = Table(["Artist", "Top song", "Share"], facts, text_columns=2)
    rests = ["song" in whys[name].rests_on for name in tops]
    colours = [palette.ORANGE if is_narrow else palette.BLUE for is_narrow in rests]
    figure = figures.bars(table, [song.share for song in tops.values()], colours, longest=1)
    finding = f"{wording.of_the_top(sum(rests), len(whys), 'depend')} mostly on a single song"
    note = (
        f"The top song’s share of what each artist earned by {subject.method}; orange is over half."
    )
    return Chart("one-song", _ONE_SONG, capital(finding), note, figure, table)


def _inferred_shares(subject: Subject) -> Chart:
    shares = [subject.explain(node).inferred_share for node in subject.top.tolist()]
    names = names_of(subject.ranking, subject.top)
    table = Table.of({"Artist": names, "From inferred originals": map(share_text, shares)})
    colours = [palette.ORANGE if share > 0.5 else palette.BLUE for share in shares]
    some = wording.of_the_top(colours.count(palette.ORANGE), len(shares), "rest")
    return Chart(
        "inferred",
        "Inferred originals",
        capital(f"{some} mostly on inferred originals"),
        "The share of each artist’s earned score from songs whose original no source states. "
        "The earliest recording in the data may itself be a cover.",
        figures.bars(table, shares, colours, longest=1),
        table,
    )
