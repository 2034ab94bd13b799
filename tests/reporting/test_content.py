"""What the page says, read without a browser."""

import json
import os
import subprocess
import sys
from hashlib import sha256

import networkx as nx
import plotly.graph_objects as go
import pytest

import covers
from covers.errors import CoversError, UsageError
from tests.reporting.samples import HEADER, STAR_AND_ROOT, THREE_ROWS
from tests.support import as_csv, write


def test_the_counts_are_those_of_the_graph(report):
    page = report(STAR_AND_ROOT, "--top", 3)
    assert page.texts(".counts li") == [
        "36 covers",
        "37 artists",
        "30 songs",
        "36 links between artists",
        "1964–1985 first to last dated cover",
    ]
    assert "starter" not in page.text("body")


def test_the_charts_hold_the_worked_numbers(report):
    page = report(STAR_AND_ROOT, "--top", 3)
    assert page.rows("#count") == [["Star", "30"], ["Middle", "4"], ["Root", "2"]]
    assert page.rows("#score") == [["Root", "29.6%"], ["Star", "28.8%"], ["Middle", "4.8%"]]
    assert page.text("#differences h3") == "PageRank lifts Root from 3rd to 1st"
    assert "86% of what that artist earned comes from Star" in page.text("#differences .note")
    assert page.rows("#one-song")[0] == ["Root", "Old Song", "100%"]
    assert page.rows("#intervals")[0][:3] == ["Root", "one song and one coverer", "1"]
    assert page.text("#songs h3") == "Six songs tie for the lead, with 2 covers each"
    assert "Three more tie with the last." in page.text("#songs .note")
    # Root has 1 + a * (2 + 34 a) to Star's 1 + 30 a, and so leads once a passes 28 / 34.
    assert page.rows("#alphas")[0] == ["Root", "2", "2", "2", "2", "1", "1"]


def test_each_decade_is_ranked_on_its_own(report):
    page = report(STAR_AND_ROOT)
    assert page.texts(".podium") == [
        "1960s 1 cover Root",
        "1970s 30 covers Star",
        "1980s 4 covers Middle",
    ]
    assert page.text("#decades h2") == "Only the 1970s have a clear leader: Star"
    assert "Undated covers play no part." in page.text("#decades .intro")


def test_the_method_table_agrees_with_networkx(report):
    graph = nx.DiGraph((artist, original) for _, artist, original, _ in STAR_AND_ROOT[1:])
    expected = nx.pagerank(graph, tol=1e-15, max_iter=1000)
    page = report(STAR_AND_ROOT)
    assert page.texts("#methods thead th")[2:5] == ["networkx rank", "Robust rank", "HITS rank"]
    rows = page.rows("#methods")
    assert len(rows) == 3
    for name, *_, ours, theirs in rows:
        assert [float(ours), float(theirs)] == pytest.approx([expected[name]] * 2, abs=1e-9)
    # HITS gives everything to the largest cluster, and the others no rank rather than a tie.
    assert [row[:3] + row[4:5] for row in rows[:2]] == [
        ["Root", "1", "1", "–"],
        ["Star", "2", "2", "1"],
    ]
    assert page.text("#trust h2").startswith("The arithmetic checks out")


def test_the_intervals_are_those_of_the_rank_command(report, cli):
    page = report(STAR_AND_ROOT, "--random-seed", 7)
    rows = cli("rank", "input.csv", "--stability", "--random-seed", 7, "--format", "json").json
    ranges = [sorted({row["rank_low"], row["rank_high"]}) for row in rows["rows"]]
    assert [row[3] for row in page.rows("#intervals")] == [
        "–".join(map(str, r)) for r in ranges[:3]
    ]


def test_the_data_section_accounts_for_the_build(report):
    rows = [
        ("song", "artist", "date"),
        ("Hurt", "Nine Inch Nails", "1994"),
        ("Hurt", "Johnny Cash", "2002"),
        ("Hurt", "Johnny Cash", "2002"),
        ("Hurt", "unknown", "2005"),
    ]
    page = report(rows, "--title", "My <covers>")
    assert page.text("#sources h2") == "The page rests on 2 of 4 rows from 1 source"
    assert "For 1 song the original is inferred" in page.text("#sources .intro")
    assert ["Skipped: duplicate", "1"] in page.rows(".tallies")
    assert ["Skipped: placeholder artist", "1"] in page.rows(".tallies")
    assert page.text("pre") == "covers report input.csv --title 'My <covers>'"
    assert page.text("h1") == page.text("title") == "My <covers>"


def test_the_starter_is_named_as_a_sample(report):
    page = report(None)
    assert "model-compiled sample" in page.text(".notices")
    assert "Licence: MIT" in page.text(".source-list")
    assert len(page.texts("main > section")) == 7
    assert page.texts(".left-out:not(noscript *)") == []


@pytest.mark.parametrize(
    ("rows", "headline", "left_out"),
    [
        (THREE_ROWS, "leads to Nine Inch Nails, on thin evidence", ["holds no collaborations"]),
        ([row[:3] for row in THREE_ROWS], "Nine Inch Nails", ["no cover has a date"]),
        (
            [("source", "target", "weight"), ("A", "B", 2.5), ("C", "B", 1)],
            "leads to B",
            ["The most covered songs — left out: the data names no songs"],
        ),
        (
            [("song", "artist"), ("One", "A feat. B"), ("Two", "C feat. B")],
            "The web of collaborations centres on B",
            ["the great interpreters — left out: the data holds no covers"],
        ),
        (
            [HEADER, ("One", "A", "B", "1990"), ("Two", "B", "A", "1991")],
            "leads to A and B",
            ["every dated cover is from the 1990s", "everyone scores the same"],
        ),
    ],
)
def test_a_section_without_data_says_why(report, rows, headline, left_out):
    page = report(rows)
    assert headline in page.text("h1")
    for reason in left_out:
        assert reason in page.text(".left-out")
    assert "None" not in page.text("td, .lede, .counts")


@pytest.mark.parametrize(
    ("flags", "headline", "said"),
    [
        ("--method count", "No one is covered more than Star", "A plain count of covers sets"),
        ("--method hits", "The trail of covers leads to Star", "this report ranks by HITS"),
        ("--method salsa", "leads to Star", "networkx has no SALSA"),
        ("--graph reverse", "4 artists tie for the lead", "to one who covered them"),
        ("--alpha 0", "37 artists tie for the lead", "gives the votes no weight"),
        ("--alpha 1", "leads to Star", "there is no error bound"),
        ("--seed middle", "Seen from Middle, the trail of covers leads to Root", "seeds (Middle)"),
        ("--seed Root", "All of the score stays with Root", "no one earned anything"),
        ("--unweighted", "leads to Star", "count once"),
        ("--top 0", "leads to Star", "The charts stop at 30 rows; the table lists 37 artists."),
    ],
)
def test_the_words_follow_the_flags(report, flags, headline, said):
    page = report(STAR_AND_ROOT, *flags.split())
    assert headline in page.text("h1")
    assert said in page.text("body")


def test_years_are_named_and_undated_covers_counted_once(report):
    page = report(STAR_AND_ROOT, "--years", "1970:1989")
    assert page.text("h1").startswith("The trail of covers leads to Star")
    assert "dated 1970 to 1989 count; that leaves out 1 undated cover" in page.text(".notices")
    assert page.err.count("1 undated cover") == 1
    assert page.texts(".podium h3") == ["1970s 30 covers", "1980s 4 covers"]


def test_a_seed_may_be_absent_from_another_graph(report):
    rows = [*THREE_ROWS, ("Respect", "A feat. B", "Otis Redding", "1999")]
    page = report([*rows, ("Hurt", "C feat. B", "Nine Inch Nails", "")], "--seed", "Johnny Cash")
    assert "No seed is in this graph" in page.text("#graph-collab .note")
    assert page.text("#graph-collab h3") == "The web of collaborations centres on B"
    assert page.text("#graph-reverse h3").startswith("Seen from Johnny Cash")


def test_redraws_that_never_settle_cost_only_the_intervals(report):
    # Without the third song, A and B hand their unequal scores back and forth for ever.
    rows = [HEADER[:3], ("1", "A", "B"), ("2", "B", "A"), ("3", "A", "D"), ("4", "C", "A")]
    page = report(rows, "--alpha", 1)
    assert "How sure each rank is — left out" in page.text(".left-out")
    assert page.rows("#artist-table")[0][1:4:2] == ["A", "–"]


def test_control_characters_are_spelled_out(report):
    page = report([HEADER, ("Song", "A", "B\u202eC", "")], "--exact-names", "--title", "\x1b[31m")
    assert page.rows("#count") == [["B\\u202eC", "1"]]
    assert "\u202e" not in page.html[: page.html.index("<script>")]
    assert page.text("h1") == "\\x1b[31m"


def test_an_empty_graph_is_an_error_and_keeps_the_old_file(cli, tmp_path):
    write(tmp_path / "input.csv", as_csv(THREE_ROWS))
    old = write(tmp_path / "old.html", "old")
    run = cli("report", "input.csv", "--graph", "collab", "-o", old)
    assert (run.code, old.read_text()) == (1, "old")
    assert "no collaborations" in run.err
    with pytest.raises(UsageError, match="top must be a whole number"):
        covers.report(covers.build("input.csv"), old, top=-1)


def test_the_same_input_gives_the_same_bytes(report, tmp_path):
    first = report(None).html
    path = tmp_path / "reports" / "covers.html"
    path.unlink()
    # Another process orders its sets differently.
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    command = [sys.executable, "-m", "covers", "report"]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    assert sha256(path.read_bytes()).digest() == sha256(first.encode()).digest()
    assert first.count("* plotly.js v") == 1


def test_shs100k_gives_the_published_figures(report, shared):
    page = report(shared / "data" / "covers" / "shs100k2_test.csv", "--exact-names")
    assert page.rows("#count")[0] == ["Rina Ketty", "118"]
    name, score = page.rows("#score")[0]
    assert name == "Creedence Clearwater Revival"
    assert float(score.rstrip("%")) == pytest.approx(0.78, abs=0.01)
    assert len(page.rows("#artist-table")) == 1000


def test_a_dense_network_keeps_the_votes_of_its_supporters(report):
    # Too many links to draw, of which the one cover that each fan made is the lightest.
    stars = [f"Star {n}" for n in range(20)]
    rows = [(f"{b} {n}", a, b) for a in stars for b in stars if a != b for n in range(2)]
    rows += [(f"{star} 0", f"Fan of {star}", star) for star in stars]
    rows += [(f"Reply {n}", a, f"Fan of {b}") for a in stars[:6] for b in stars for n in range(2)]
    page = report([HEADER[:3], *rows])
    assert page.text("#network h2") == "Within the top 20, 100% of all pairs are linked"
    names = page.texts(".wide .node")
    edges = json.loads(page.soup.select_one(".wide script").string)
    drawn = {(names[source], names[target]) for source, target, _ in edges}
    fans = page.texts(".wide .node:not(.star)")
    assert len(fans) == 17 and len(drawn) < 100
    assert {(fan, fan.removeprefix("Fan of ")) for fan in fans} <= drawn


def test_a_report_never_replaces_a_source(cli, tmp_path):
    source = write(tmp_path / "mine" / "input.csv", as_csv(THREE_ROWS))
    before = source.read_bytes()
    assert cli("build", "mine").code == 0
    for arguments in (["mine"], []):
        run = cli("report", *arguments, "-o", "mine/../mine/input.csv")
        assert run.code and "input.csv" in run.err
    with pytest.raises(CoversError, match=r"input\.csv"):
        covers.report(covers.load(), source)
    assert source.read_bytes() == before


def test_plotly_accepts_every_figure(report):
    figures = [json.loads(text) for text in report(STAR_AND_ROOT).texts("figure script")]
    assert len(figures) >= 9
    assert all(go.Figure(figure).data for figure in figures)


def test_an_artist_whom_the_seeds_do_not_reach_has_no_rank(report):
    page = report(THREE_ROWS, "--seed", "Johnny Cash")
    ranks = {name: rank for rank, name, *_ in page.rows("#artist-table")}
    assert (ranks["Nine Inch Nails"], ranks["Otis Redding"]) == ("2", "–")
    assert "Not reached from the seeds" in page.text("dialog script")


def test_large_data_gets_fewer_redraws_and_no_networkx_and_is_told_so(report, monkeypatch):
    monkeypatch.setattr("covers.reporting.subject.LARGE", 30)
    monkeypatch.setattr("covers.reporting.sections.trust.compare", None)
    page = report(STAR_AND_ROOT)
    assert "90% of 50 random redraws" in page.text("#intervals .note")
    assert "with 36 links it is slow" in page.text("#trust .left-out")
    assert "checks out" not in page.text("#trust") and "networkx" not in page.text("#methods")


def test_a_robust_report_is_whole_and_checked(report):
    page = report(STAR_AND_ROOT, "--method", "robust")
    assert page.texts("#trust .left-out") == []
    assert "computed the robust score on the same graph" in page.text("#trust .intro")
    assert page.text("#trust h2").startswith("The arithmetic checks out")
    assert all(page.rows(chart) for chart in ("#convergence", "#alphas", "#constants", "#pagerank"))
    assert "--method robust" not in page.text("#answer")
    assert "cube root" in page.text("#ranking .intro")
    intro = report(STAR_AND_ROOT, "--method", "robust", "--song-root", 1).text("#ranking .intro")
    assert "root" not in intro


def test_writers_are_credited_in_their_own_words(report):
    rows = [("song", "artist", "writer"), ("Solo", "B", "Ann Lee"), ("Solo", "Ann Lee", "Ann Lee")]
    rows += [("Joint", singer, "Ann Lee & Bo Diaz") for singer in "BCD"]
    page = report(rows, "--credit", "writer")
    assert "leads to the songs of Ann Lee" in page.text("h1")
    assert page.rows("#count") == [["Ann Lee", "2.5"], ["Bo Diaz", "1.5"]]
    assert page.rows("#songs")[0] == ["Joint", "Ann Lee and Bo Diaz", "3"]
    assert "original artist" not in page.text("#answer, #ranking")


def test_artists_without_a_vote_do_not_pad_the_charts(report):
    page = report([HEADER, *((f"Song {n}", "Band", f"Idol {n % 12}", "") for n in range(30))])
    assert [name for name, _ in page.rows("#graph-reverse")] == ["Band"]
    assert page.text("#other-graphs h2").startswith("None of the top six reappears")
    assert "no song has more than one cover" in page.text("#ranking .left-out")
