"""Scrape, build and rank. The sources are constructed; the edges were worked out from them."""

import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from tests.scraping import shs_world
from tests.scraping.dump_files import DERIVED_COLUMNS, Dump, write_archive
from tests.scraping.loopback import routes
from tests.scraping.world import Take, WebService

# Of the five songs, Beacon has a marked cover before its unmarked takes, Candle only a medley
# besides its cover, and Drift a tie: they have no original.
MUSICBRAINZ_EDGES = [("Birch", "Alder", 1), ("Cedar", "Alder", 1), ("Gorse", "Fir", 1)]
TABLE = """<h2>Covers</h2><table><tr><th>Artist<th>Song<th>Year
<tr><td rowspan=2>+Birch<td>"Anchor"<td>1965<tr><td>"Buoy"<td>1966
<tr><td>Cedar<td>"Anchor"<td>1970</table><table><tr><th>Song<th>Artist<th>Original artist
<tr><td>"Candle"<td>+Birch<td>Cedar</table>"""
TABLE_EDGES = [("+Birch", "Alder", 2), ("Cedar", "Alder", 1), ("+Birch", "Cedar", 1)]


@pytest.fixture
def ranks_as(cli):
    def check(edges):
        assert set(cli("build", "--format", "json").json["skipped"]) <= {"duplicate"}  # Remakes.
        graph = nx.DiGraph()
        graph.add_weighted_edges_from(edges)
        rows = cli("rank", "--top", 0, "--format", "json").json["rows"]
        expected = nx.pagerank(graph, tol=1e-13, max_iter=1000)
        assert {row["artist"]: row["score"] for row in rows} == pytest.approx(expected)

    return check


def test_musicbrainz(serve, scrape, ranks_as):
    scrape("musicbrainz", serve(WebService()), "--artist", "Alder", "--depth", 2)
    ranks_as(MUSICBRAINZ_EDGES)


@pytest.mark.parametrize("flags", [[], ["-o", "data/dump.csv"]])
def test_the_dump(cli, ranks_as, flags):
    pytest.importorskip("duckdb", reason="needs the extra `dump`")
    cli("scrape", "musicbrainz-dump", write_archive(Path("d.tar.bz2"), Dump().members()), *flags)
    ranks_as(MUSICBRAINZ_EDGES)


def test_secondhandsongs(serve, scrape, ranks_as):
    scrape("secondhandsongs", serve(routes(shs_world.ROUTES)), "--artist", "Alder")
    covered = [("Birch", "Alder"), ("Cedar", "Alder"), ("Alder", "Birch"), ("Alder", "Cedar")]
    ranks_as([(*pair, 1) for pair in covered])


def test_wikipedia(serve, scrape, ranks_as):
    server = serve({"parse": {"title": "Alder", "text": TABLE}})
    scrape("wikipedia", server, "Alder", "--original-artist", "Alder")
    ranks_as(TABLE_EDGES)


def test_page(serve, cli, ranks_as):
    url = serve(routes({"/list": TABLE})).url + "/list"
    cli("scrape", "page", url, "--original-artist", "Alder", "--rate", 1000)
    ranks_as(TABLE_EDGES)


def take(artist, date, *marks):
    return Take(f"{artist} {date}", (artist,), date, [("Anchor", *marks)])


@pytest.fixture(params=["service", "dump"])
def musicbrainz(request, serve, scrape, cli):
    """Bring a world into data/, by either way."""

    def fetch(takes):
        if request.param == "service":
            return scrape(
                "musicbrainz", serve(WebService(takes)), "--artist", "Birch", "--depth", 2
            )
        pytest.importorskip("duckdb", reason="needs the extra `dump`")
        return cli(
            "scrape", "musicbrainz-dump", write_archive(Path("d.tar"), Dump(takes).members())
        )

    return fetch


def times_covered(cli, *flags, key="artist"):
    rows = cli("rank", "--method", "count", "--top", 0, "--format", "json", *flags).json["rows"]
    return {row[key]: row["times_covered"] for row in rows if row["times_covered"]}


@pytest.mark.parametrize(
    ("takes", "covered"),
    [
        ([take("Birch", "1959", "cover"), take("Elm", "2015", "live")], {}),
        ([take("Birch", "1965", "cover"), take("Cedar", "1970", "cover")], {}),
        (
            [take("Birch", "1960"), take("Birch", "1970", "cover"), take("Alder", "1962")],
            {"Alder": 1},
        ),
        ([take("Birch", "1964-12-31"), take("Alder", "1964")], {"Alder": 1}),
        ([take("Birch", "1960", "medley"), take("Elm", "1962")], {"Elm": 1}),
    ],
    ids=["late live take", "only covers", "a coverer's other take", "the writer's year", "medley"],
)
def test_the_original_never_contradicts_the_marks_and_the_writers(musicbrainz, cli, takes, covered):
    # Alder wrote Anchor. The other song keeps the graph from being empty.
    other = [Take("x", ("Birch",), "1980", [("Drift",)]), Take("y", ("Fir",), "1990", [("Drift",)])]
    musicbrainz(takes + other)
    for flags in ([], ["--infer-originals"]):
        assert cli("build", *flags).code == 0
        assert times_covered(cli) == {"Birch": 1} | covered


def test_writers_and_countries_need_no_flag(musicbrainz, cli):
    musicbrainz(
        [take("Elm", "1960"), take("Birch", "1965", "cover"), take("Alder", "1970", "cover")]
    )
    assert cli("build").code == 0
    assert times_covered(cli, "--credit", "writer").keys() == {"Alder", "Holly"}
    assert times_covered(cli, "--credit", "writer", "--where", "country=US").keys() == {"Holly"}
    groups = times_covered(cli, "--credit", "writer", "--by", "country", key="group")
    assert groups.keys() == {"GB", "US"}


def test_secondhandsongs_writers_need_no_flag(serve, scrape, cli):
    scrape("secondhandsongs", serve(routes(shs_world.ROUTES)), "--artist", "Alder")
    assert times_covered(cli, "--credit", "writer").keys() == {"Alder", "Holly"}


def test_genres_bring_their_licence_to_the_report(cli):
    pytest.importorskip("duckdb", reason="needs the extra `dump`")
    dump = Dump()
    dump.tag("Alder", "folk", 1)
    write_archive(Path("mbdump-derived.tar.bz2"), dump.members(wanted=DERIVED_COLUMNS))
    cli("scrape", "musicbrainz-dump", write_archive(Path("mbdump.tar.bz2"), dump.members()))
    assert cli("build", "data/musicbrainz-dump.parquet").code == 0
    assert times_covered(cli, "--where", "genres=folk") == {"Alder": 2}
    assert cli("report", "-o", "report.html").code == 0
    assert "genres CC BY-NC-SA 3.0" in Path("report.html").read_text(encoding="utf-8")


def test_credit_licence_and_partiality_reach_the_report(serve, scrape, cli):
    server = serve(routes(shs_world.ROUTES))
    scrape("secondhandsongs", server, "--artist", "Alder", "--max-requests", 3)
    assert "partial" in cli("build").err
    assert cli("report", "-o", "report.html").code == 0
    report = Path("report.html").read_text(encoding="utf-8")
    assert ("SecondHandSongs.com" in report, "CC BY-NC 3.0" in report) == (True, True)


def test_the_commands_load_no_heavy_library():
    heavy = {"requests", "lxml", "scrapers", "numpy", "pandas", "pyarrow", "duckdb"}
    code = "import sys, covers.cli.scrape; print(*sys.modules)"
    assert not heavy & set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
