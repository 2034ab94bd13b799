"""The songs: which are covered most, and how much the top artists owe to one of them."""

import numpy as np

from covers.ranking.graphs import build_graph
from covers.ranking.options import GraphKind, RankOptions
from covers.report import palette, plots
from covers.report.blocks import Chart, LeftOut, Table
from covers.report.study import Study
from covers.report.wording import MOST_NAMED, counted, listed, number

_MOST_COVERED = "The most covered songs"
_ONE_SONG = "The weight of one song"
_NO_TITLES = "the data names no songs."


def most_covered_songs(study: Study) -> Chart | LeftOut:
    if not study.has_covers:
        return LeftOut(_MOST_COVERED, "the data holds no covers.")
    columns, graph = study.columns, study.graph
    if graph.kind == GraphKind.COLLAB:
        graph = build_graph(columns, RankOptions(years=study.options.years))
    covers = np.unique(graph.links.row)
    if not covers.size:
        return LeftOut(_MOST_COVERED, "no cover is dated within these years.")
    covers = covers[np.asarray(columns.table["song"].is_valid())[covers]]
    if not covers.size:
        return LeftOut(_MOST_COVERED, _NO_TITLES)
    totals = np.bincount(columns.song[covers], columns.weight[covers])
    songs = [
        s for s in np.argsort(-totals, kind="stable")[: study.chart_rows].tolist() if totals[s]
    ]
    originals = columns.table["original_artist"]
    facts = [
        (columns.title(s) or "", originals[int(columns.song_start[s])].as_py(), number(totals[s]))
        for s in songs
    ]
    rows = [plots.Row(title, [f"Covers: {total}"], original) for title, original, total in facts]
    tied, most = int((totals == totals.max()).sum()), counted(totals.max(), "cover")
    finding = (
        f"{tied:,} songs tie at {most} each"
        if tied > min(MOST_NAMED, len(songs))
        else f"No song has more than the {most} of {listed([f'“{f[0]}”' for f in facts[:tied]])}"
    )
    return Chart(
        "songs",
        _MOST_COVERED,
        finding,
        "Artists who covered the song. Under each title stands its original artist.",
        plots.bars(rows, totals[songs].tolist(), [total for *_, total in facts], palette.GREY),
        Table(["Song", "Original artist", "Covers"], facts, text_columns=2),
    )


def top_song_shares(study: Study) -> Chart | LeftOut:
    if not study.has_titles:
        return LeftOut(_ONE_SONG, _NO_TITLES)
    profiles = [
        profile
        for profile in map(study.profile, study.top.tolist())
        if profile["earned"] and profile["songs"][0]["song"]
    ]
    if not profiles:
        return LeftOut(_ONE_SONG, "no artist at the top earns any score from a named song.")
    facts = [(p["artist"], p["songs"][0]["song"], f"{p['top_song_share']:.0%}") for p in profiles]
    rows = [plots.Row(name, [f"{share} of the earned score"], song) for name, song, share in facts]
    rests = ["song" in profile["rests_on"] for profile in profiles]
    return Chart(
        "one-song",
        _ONE_SONG,
        f"For {sum(rests) or 'none'} of the top {len(study.top)}, one song brings over half "
        "the earned score",
        "The top song’s share of the score that an artist earns from votes.",
        plots.bars(
            rows,
            [profile["top_song_share"] for profile in profiles],
            [share for *_, share in facts],
            [palette.ORANGE if is_narrow else palette.BLUE for is_narrow in rests],
            longest=1,
        ),
        Table(["Artist", "Top song", "Share"], facts, text_columns=2),
    )
