"""Charts of one artist or one song. An artist is a position in the dataset's names."""

from collections.abc import Sequence

import numpy as np

from covers.dataset.columns import Columns
from covers.ranking.explanation import Part
from covers.ranking.graphs import ArtistGraph
from covers.ranking.kinds import Numbers
from covers.ranking.notes import share_text
from covers.ranking.ranked import RankedGraph
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, LeftOut, Pick, Swatch, Table
from covers.reporting.charts import ScorePart, as_performed, score_parts
from covers.reporting.figures import Series
from covers.reporting.wording import capital, number, score_label
from covers.text import plural

_PARTS = 10
_NEIGHBOURS_A_SIDE = 8
_MOST_PERIODS = 18
_MOST_VERSION_ROWS = 30


def score_by_giver(ranking: RankedGraph, artist: int) -> Chart | LeftOut:
    node, noun = ranking.graph.node_of(artist), ranking.kind.giver
    if node is None or not (why := ranking.explain(node, _PARTS)).earned:
        return LeftOut(f"The score by {noun}", "no score comes from votes.")
    picks: list[Pick] = [{"artist": part.name or ""} for part in why.contributors]
    parts = score_parts(ranking, why, why.contributors, why.contributor_count, noun)
    return _split(ranking, "by-giver", noun, why.contributors[0], picks, parts)


def score_by_song(ranking: RankedGraph, artist: int) -> Chart | LeftOut:
    node = ranking.graph.node_of(artist)
    if node is None or not (why := ranking.explain(node, _PARTS)).earned:
        return LeftOut("The score by song", "no score comes from votes.")
    if not any(part.name for part in why.songs):
        return LeftOut("The score by song", "the data names no songs.")
    picks: list[Pick] = [{"song": part.key} for part in why.songs]
    parts = score_parts(ranking, why, why.songs, why.song_count, "song")
    return _split(ranking, "by-song", "song", why.songs[0], picks, parts)


def _split(
    ranking: RankedGraph,
    id: str,
    noun: str,
    largest: Part,
    picks: list[Pick],
    parts: Sequence[ScorePart],
) -> Chart:
    source = f"“{parts[0].label}”" if noun == "song" else parts[0].label
    others = len(parts) - len(picks)
    table = Table(
        [capital(noun), "Count", "Part of the score"],
        [(part.label, part.detail or "–", part.text) for part in parts],
        picks=[*picks, *[None] * others],
    )
    colours = [palette.BLUE] * len(picks) + [palette.GREY] * others
    return Chart(
        id,
        f"The score by {noun}",
        capital(f"{share_text(largest.share)} of the earned score comes from {source}"),
        f"{capital(score_label(ranking.options))}. The bars add up to the artist’s score.",
        figures.bars(table, [part.value for part in parts], colours),
        table,
    )


def covers_over_time(ranking: RankedGraph, artist: int) -> Chart | LeftOut:
    graph, topic = as_performed(ranking), capital(f"{ranking.kind.link}s over time")
    columns, link = graph.columns, graph.kind.link
    # A cover of a duet has two links, and is still one cover.
    sides = [np.unique(graph.links.row[links]) for links, _ in _sides(graph, artist)]
    if not graph.kind.is_directed:
        sides = sides[1:]
    years = columns.year[np.concatenate(sides)].astype(int)
    if not years.any():
        return LeftOut(topic, f"none of this artist’s {link}s has a date.")
    first, last = years[years > 0].min(), years.max()
    step = next((n for n in (1, 2, 5, 10, 20, 50) if last // n - first // n < _MOST_PERIODS), 200)
    starts = range(first // step * step, last + 1, step)
    labels = [str(start) if step == 1 else f"{start}–{start + step - 1}" for start in starts]
    series = []
    for rows, (label, colour) in zip(sides, _side_looks(graph), strict=False):
        dated = rows[columns.year[rows] > 0]
        period = (columns.year[dated] - starts[0]) // step
        if len(dated):
            totals = np.bincount(period, columns.weight[dated], len(starts))
            series.append(Series(label, colour, totals.tolist()))
    totals = np.sum([each.values for each in series], axis=0)
    busiest = np.flatnonzero(totals == totals.max())
    undated = int((years == 0).sum())
    return Chart(
        "over-time",
        topic,
        f"The busiest {'year' if step == 1 else 'period'} was {labels[busiest[0]]}"
        if len(busiest) == 1
        else f"The dated {link}s run from {first} to {last}",
        capital(f"{link}s {'each year' if step == 1 else f'in periods of {step} years'}.")
        + f" That leaves out {plural(undated, f'undated {link}')}." * bool(undated),
        figures.periods(labels, series),
        Table(
            ["Years", *(each.label for each in series)],
            [[when, *(number(s.values[i]) for s in series)] for i, when in enumerate(labels)],
        ),
        [Swatch("square", each.colour, each.label) for each in series],
    )


def neighbours(ranking: RankedGraph, artist: int) -> Chart | LeftOut:
    graph, topic = as_performed(ranking), "Neighbours"
    kind, names = graph.kind, graph.columns.artists
    found, everyone = [], []
    for links, ends in _sides(graph, artist):
        nodes, group = np.unique(ends, return_inverse=True)
        counts = np.bincount(group, graph.columns.weight[graph.links.row[links]])
        # Among equally frequent neighbours, the better known say more.
        best = np.lexsort((-graph.degrees[0][graph.artists[nodes]], -counts))
        best = best[: _NEIGHBOURS_A_SIDE * (1 if kind.is_directed else 2)]
        found.append([(names[graph.artists[nodes[i]]], float(counts[i])) for i in best])
        everyone.append(nodes)
    if not any(found):
        return LeftOut(topic, f"this artist has no {kind.link}s.")
    looks = _side_looks(graph)
    if not kind.is_directed:
        found, looks = [found[0][::2], found[0][1::2]], [looks[0], looks[0]]
    counts_head = capital(f"{kind.link}s")
    sides = [
        (
            Table(["Artist", counts_head], [(name, number(count)) for name, count in side]),
            Series(*look, [count for _, count in side]),
        )
        for side, look in zip(found, looks, strict=True)
    ]
    total = len(np.union1d(*everyone))
    drawn = len({name for side in found for name, _ in side})
    return Chart(
        "neighbours",
        topic,
        f"Linked to {plural(total, 'artist')}",
        f"The thicker the line, the more {kind.link}s."
        + f" The {drawn} most frequent are drawn." * (drawn < total),
        figures.neighbourhood(names[artist], sides),
        Table(
            ["Artist", "Link", counts_head],
            [
                (name, label, number(count))
                for side, (label, _) in zip(found, looks, strict=True)
                for name, count in side
            ],
            text_columns=2,
        ),
        [
            Swatch("dot", s.colour, s.label)
            for s in {s.label: s for _, s in sides if s.values}.values()
        ],
    )


def _sides(graph: ArtistGraph, artist: int) -> list[tuple[Numbers, Numbers]]:
    """The links into an artist and out of them, with the nodes at their other ends."""
    node, nothing = graph.node_of(artist), np.array([], dtype=int)
    incoming = nothing if node is None else graph.incoming.of(node)
    outgoing = nothing if node is None else graph.outgoing.of(node)
    return [(incoming, graph.links.source[incoming]), (outgoing, graph.links.target[outgoing])]


def _side_looks(graph: ArtistGraph) -> list[tuple[str, str]]:
    return [
        (f"{graph.kind.inward} others", palette.BLUE),
        (f"{graph.kind.outward} others", palette.ORANGE),
    ]


def song_timeline(columns: Columns, song: int) -> Chart | LeftOut:
    topic = "The versions"
    rows = np.arange(*np.searchsorted(columns.song, np.array([song, song + 1], columns.song.dtype)))
    rows = rows[~columns.is_guest[rows]]
    dated = rows[columns.year[rows] > 0]
    if not len(dated):
        return LeftOut(topic, "no version of this song has a date.")
    dated = dated[np.argsort(columns.year[dated], kind="stable")]
    years, is_original = columns.year[dated].tolist(), columns.is_original[dated].tolist()
    facts = [
        (columns.artists[artist], "Original" if original else "", str(year))
        for artist, year, original in zip(columns.artist[dated], years, is_original, strict=True)
    ]
    table = Table(["Artist", "Role", "Year"], facts, text_columns=2)
    is_few = len(dated) <= _MOST_VERSION_ROWS
    shown, versions = (len(np.unique(columns.performance[some])) for some in (dated, rows))
    note = "A dot for each lead artist" + ("." if is_few else ", stacked by year.")
    if shown < versions:
        has_original = columns.is_original[rows].any()
        among = ", the original among them" * bool(has_original and not any(is_original))
        note += f" Left out for having no date: {plural(versions - shown, 'version')}{among}."
    when = f"in {years[0]}" if years[0] == years[-1] else f"from {years[0]} to {years[-1]}"
    return Chart(
        "versions",
        topic,
        f"{plural(shown, 'dated version' if shown < versions else 'version')} {when}",
        note,
        (figures.dated_rows if is_few else figures.dated_stacks)(table, years, is_original),
        table,
        [Swatch("diamond", palette.ORANGE, "The original")] * any(is_original),
    )
