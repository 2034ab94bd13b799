"""The charts of one artist and of one song."""

import plotly.graph_objects as go
import pytest

import covers
from covers.dataset.model import columns_of
from covers.ranking.options import RankOptions
from covers.ranking.ranked import rank_artists
from covers.reporting import artist_charts as charts
from covers.reporting.blocks import LeftOut
from covers.reporting.render import single_file
from tests.reporting.samples import AWKWARD, AWKWARD_NAMES, HEADER, LAYOUT_FAULTS, STAR_AND_ROOT
from tests.support import as_csv, write

OF_AN_ARTIST = (
    charts.score_by_giver,
    charts.score_by_song,
    charts.covers_over_time,
    charts.neighbours,
)


@pytest.fixture
def built(tmp_path):
    return lambda rows: covers.build(write(tmp_path / "in.csv", as_csv(rows)), exact_names=True)


def charts_of(dataset, name, **options):
    columns = columns_of(dataset)
    ranking, artist = rank_artists(columns, RankOptions(**options)), columns.artists.index(name)
    return [chart(ranking, artist) for chart in OF_AN_ARTIST]


def test_the_bars_add_up_to_the_worked_score(built):
    by_giver, by_song, *_ = charts_of(built(STAR_AND_ROOT), "Star")
    for chart in (by_giver, by_song):
        assert sum(go.Figure(chart.figure).data[0].x) == pytest.approx(26.5 / 92.165)
    assert [row[0] for row in by_giver.table.rows[-2:]] == [
        "20 more coverers",
        "Teleport, not earned",
    ]
    assert by_song.finding == "7% of the earned score comes from “Hit 0”"


@pytest.mark.parametrize("graph", ["covers", "reverse"])
def test_time_and_neighbours_keep_the_direction_of_the_covers(built, graph):
    *_, over_time, neighbours = charts_of(built(STAR_AND_ROOT), "Star", graph=graph)
    assert over_time.table.headers == ["Years", "Covered by others", "Covered others"]
    assert [over_time.table.rows[i] for i in (0, -1)] == [["1964", "0", "1"], ["1975", "30", "0"]]
    assert neighbours.finding == "Linked to 31 artists"
    assert neighbours.table.rows[-1] == ("Root", "Covered others", "1")
    assert go.Figure(over_time.figure).data and go.Figure(neighbours.figure).data


def test_an_artist_outside_the_graph_gets_reasons(built):
    dataset = built(STAR_AND_ROOT)
    assert all(isinstance(c, LeftOut) for c in charts_of(dataset, "Root", years=(1970, 1979)))


@pytest.mark.parametrize("count", [3, 50])
def test_a_time_line_marks_the_original_and_counts_the_undated(built, count):
    rows = [("song", "artist", "date", "is_original"), ("S", "First", "1950", "yes")]
    rows += [("S", f"Act {n}", 1960 + n % 7, "no") for n in range(count)] + [
        ("S", "Late", "", "no")
    ]
    chart = charts.song_timeline(columns_of(built(rows)), 0)
    assert chart.finding.startswith(f"{count + 1} dated versions from 1950 to 196")
    assert "no date: 1 version." in chart.note
    assert chart.table.rows[0] == ("First", "Original", "1950")
    assert go.Figure(chart.figure).data


def test_a_song_without_dates_has_no_time_line(built):
    dataset = built([HEADER, ("S", "A", "B", "")])
    assert isinstance(charts.song_timeline(columns_of(dataset), 0), LeftOut)


def test_names_stay_text_and_a_click_gives_the_name(built, visit, tmp_path):
    dataset = built(AWKWARD)
    parts = [*charts_of(dataset, "1910"), charts.song_timeline(columns_of(dataset), 0)]
    html = single_file("engine.html", title="Charts", notes=[], charts=parts)
    page = visit(write(tmp_path / "charts.html", html))
    page.evaluate("addEventListener('pick', ({ detail }) => { window.picked = detail })")

    def picked(chart, point):
        for act in ("hover", "click"):
            getattr(page.locator(f"{chart} .point").nth(point), act)(force=True)
            page.locator(f"{chart} .hovertext").wait_for()
        return page.evaluate("picked")

    assert "<b>Bold</b>" in page.locator("#neighbours .textpoint").all_text_contents()
    assert picked("#neighbours", -2)["artist"] in AWKWARD_NAMES[:4]
    assert columns_of(dataset).title(picked("#by-song", 0)["song"]) == "<i>Song</i> 4"
    assert page.locator("img, b").count() == 0
    page.mouse.move(0, 0)
    page.set_viewport_size({"width": 390, "height": 844})
    page.locator("#versions .main-svg[width='358']").first.wait_for()
    assert page.evaluate(LAYOUT_FAULTS) == []
