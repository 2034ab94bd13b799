"""The songs: which are covered most, and how much the top artists owe to one of them."""

import numpy as np

from covers.ranking.options import GraphKind
from covers.reporting import figures, palette
from covers.reporting.blocks import Chart, LeftOut, Table
from covers.reporting.subject import Subject
from covers.reporting.wording import (
    capital,
    counted,
    more_tied,
    number,
    of_the_top,
    spelled,
    why_empty,
)

_MOST_COVERED = "The most covered songs"
_ONE_SONG = "The weight of one song"
_NO_TITLES = "the data names no songs."


def most_covered_songs(subject: Subject) -> Chart | LeftOut:
    columns, graph = subject.columns, subject.ranking.graph_of(GraphKind.COVERS)
    if not len(graph):
        return LeftOut(_MOST_COVERED, why_empty(graph))
    covers = graph.rows[np.asarray(columns.array("song").is_valid())[graph.rows]]
    if not covers.size:
        return LeftOut(_MOST_COVERED, _NO_TITLES)
    totals = np.bincount(columns.song[covers], columns.weight[covers])
    songs = [
        s for s in np.argsort(-totals, kind="stable")[: subject.chart_rows].tolist() if totals[s]
    ]
    originals = columns.array("original_artist")
    facts = [
        (columns.title(s) or "", originals[int(columns.song_start[s])].as_py(), number(totals[s]))
        for s in songs
    ]
    rows = [
        figures.Row(title, [f"Covers: {total}"], original, False)
        for title, original, total in facts
    ]
    tied, most = int((totals == totals.max()).sum()), counted(totals.max(), "cover")
    unseen = int((totals >= totals[songs[-1]]).sum()) - len(songs)
    finding = (
        f"“{facts[0][0]}” leads with {most}"
        if tied == 1
        else capital(f"{spelled(tied)} songs tie for the lead, with {most} each")
    )
    return Chart(
        "songs",
        _MOST_COVERED,
        finding,
        f"Covers of each song, named with its original artist. {more_tied(unseen)}".strip(),
        figures.bars(rows, totals[songs].tolist(), [total for *_, total in facts], palette.GREY),
        Table(["Song", "Original artist", "Covers"], facts, text_columns=2),
    )


def top_song_shares(subject: Subject) -> Chart | LeftOut:
    if not subject.has_titles:
        return LeftOut(_ONE_SONG, _NO_TITLES)
    explained = {subject.graph.names[node]: subject.explain(node) for node in subject.top.tolist()}
    tops = {
        name: why.songs[0] for name, why in explained.items() if why.earned and why.songs[0].name
    }
    if not tops:
        return LeftOut(_ONE_SONG, "no artist at the top earns any score from a named song.")
    facts = [(name, song.name or "", f"{song.share:.0%}") for name, song in tops.items()]
    rows = [
        figures.Row(name, [f"{share} of the earned score"], song) for name, song, share in facts
    ]
    rests = ["song" in explained[name].rests_on for name in tops]
    return Chart(
        "one-song",
        _ONE_SONG,
        capital(f"{of_the_top(sum(rests), len(subject.top), 'depend')} mostly on a single song"),
        "The top song’s share of each artist’s earned score; orange is over half.",
        figures.bars(
            rows,
            [song.share for song in tops.values()],
            [share for *_, share in facts],
            [palette.ORANGE if is_narrow else palette.BLUE for is_narrow in rests],
            longest=1,
        ),
        Table(["Artist", "Top song", "Share"], facts, text_columns=2),
    )
