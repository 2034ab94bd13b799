"""Groups of artists in the report. Counts keep the expected figures plain."""

import json

import pytest

from tests.reporting.samples import HEADER
from tests.support import as_csv, write

COVERS = [
    HEADER[:3],
    *((f"Riff {n}", "Rocker", "Bluesman") for n in range(3)),
    ("Slow One", "Rocker", "Guitarist"),
    ("Anthem", "Punk", "Rocker"),
    ("Anthem", "Stranger", "Rocker"),
]
FACTS = [
    ("artist", "genre", "born", "page", "styles"),
    ("Rocker", "Rock", 1950, "https://example.org/1", "Rock|Blues"),
    ("Punk", "Rock", 1950, "https://example.org/2", "Rock"),
    ("Bluesman", "Blues", 1910, "https://example.org/3", "Blues"),
    ("Guitarist", "Blues", 1910, "https://example.org/4", "Blues"),
]


@pytest.fixture
def grouped(report, tmp_path):
    table = write(tmp_path / "facts.csv", as_csv(FACTS)).name
    return lambda *flags: report(COVERS, "--artist-table", table, "--method", "count", *flags)


def test_groups_come_without_a_flag_from_the_fields_that_make_groups(grouped):
    page = grouped()
    assert [text for text in page.texts("nav a") if text.startswith("By ")] == ["By genre"]
    assert page.rows("#groups-1-scores") == [
        ["Blues", "2 artists", "4"],
        ["Rock", "2 artists", "2"],
        ["(unknown)", "1 artist", "0"],
    ]
    assert page.texts("#groups-1-flows thead th") == ["Covers by", "Blues", "Rock", "(unknown)"]
    assert page.rows("#groups-1-flows")[1:] == [
        ["Rock", "4", "1", "0"],
        ["(unknown)", "0", "1", "0"],
    ]
    assert "20% of covers stay within one" in page.text("#groups-1-flows h3")
    assert page.texts("#groups-1 .podium li") == ["Bluesman", "Guitarist", "Rocker"]
    assert "facts.csv (consulted" in page.text(".source-list")


def test_the_reverse_graph_keeps_the_direction_of_the_covers(grouped):
    page = grouped("--graph", "reverse")
    heads, rock = page.texts("#groups-1-flows thead th"), page.rows("#groups-1-flows")[0]
    assert dict(zip(heads, rock, strict=True)) == {
        "Covers by": "Rock",
        "Rock": "1",
        "Blues": "4",
        "(unknown)": "0",
    }


def test_by_puts_its_field_first_and_counts_an_artist_in_each_group(grouped):
    page = grouped("--by", "styles")
    assert page.texts("nav a")[0] == "By styles"
    assert page.rows("#groups-1-scores")[0] == ["Blues", "3 artists", "6"]
    # The one cover by the unknown group is wholly of Blues and wholly of Rock.
    cells = json.loads(page.text("#groups-1-flows script"))["data"][0]
    assert [text for row, text in zip(cells["y"], cells["text"], strict=True) if row == 2] == [
        "100"
    ] * 2
    assert "counts wholly in each" in page.text("#groups-1 .intro")


def test_where_lists_only_such_artists_with_their_ranks_in_the_whole_graph(grouped):
    page = grouped("--where", "genre=rock")
    assert page.text("h1").startswith("Where genre is Rock, no one is covered more than Rocker")
    assert [row[:2] for row in page.rows("#artist-table")] == [["2", "Rocker"], ["4", "Punk"]]
    assert "Bluesman" not in page.text("#answer, #ranking tbody")
    assert page.rows("#songs") == [["Anthem", "Rocker", "2"]]


def test_where_without_any_score_is_an_error(grouped, cli):
    grouped()
    flags = "--artist-table facts.csv --method count --where genre=unknown"
    run = cli("report", "input.csv", *flags.split())
    assert run.code == 1 and "gets any score" in run.err
    page = grouped("--where", "genre=unknown", "--method", "pagerank")
    assert page.text("h1") == "No artist whose genre is (unknown) gets a vote"
