"""The first screen: whom the headline names, and what stands beside the result."""

import json
import random
import re

import pytest

import covers
from covers.errors import CoversError
from tests.reporting.conftest import Page
from tests.reporting.samples import HEADER, STAR_AND_ROOT
from tests.support import as_csv, write


def test_the_headline_passes_over_a_leader_whom_the_robust_score_does_not_bear_out(report):
    page = report(STAR_AND_ROOT, "--top", 3)
    assert (
        page.text("h1")
        == page.text("title")
        == "By the robust score, the trail of covers leads to Star"
    )
    assert "Star came first by count (30 covers) and by the robust score." in page.text(".lede")
    assert "Root came first by PageRank, wholly through one song, “Old Song”, but 3rd" in page.text(
        ".lede"
    )
    assert page.texts(".side-by-side span")[1:4] == ["Star", "Root", "Star"]
    assert "--method robust" in page.text(".side-by-side .note")


def test_a_one_hit_leader_by_count_is_not_named_either(report):
    rows = [(f"Song {n}", f"Fan {n}", "Catalogue", "") for n in range(20)]
    rows += [("Standard", f"Singer {n}", "One Hit", "") for n in range(30)]
    page = report([HEADER, *rows], "--method", "count", "--top", 1)
    assert "Catalogue" in page.text("h1") and "One Hit" not in page.text("h1")
    assert page.rows(".side-by-side")[0][1] == "One Hit 30 robust 2nd"


def test_the_three_columns_hold_the_worked_scores(report, shared):
    source = shared / "cases" / "covers" / "one-star-one-cover.csv"
    page = report(source, "--song-root", 2, "--smoothing", 5)
    assert [row[3] for row in page.rows(".side-by-side")[:3]] == [
        "The Beatles 14.0%",
        "Bob Dylan 11.6%",
        "Arthur Alexander 11.0%",
    ]
    assert page.rows(".side-by-side")[0][2].startswith("Arthur Alexander")
    assert "The Beatles" in page.text("h1") and "Arthur" not in page.text("h1")


def test_the_shares_that_rest_on_inferred_originals(report):
    rows = [("song", "artist", "original_artist", "date")]
    rows += [("Stated", f"Fan {n}", "Star", "1990") for n in range(3)]
    rows += [("Guessed", "Star", "", "1960"), ("Guessed", "Fan 3", "", "1970")]
    page = report(rows, "--infer-originals")
    assert "For 25% of the covers the original is inferred" in page.text(".notices")
    assert page.rows("#inferred")[0] == ["Star", "25%"]
    assert "25%" in page.rows("#artist-table")[0]
    assert "25% rests on inferred" in json.loads(page.text("dialog script"))[0]["summary"]
    assert "inferred" not in page.text(".side-by-side")
    guessed = report([rows[0], *rows[4:]], "--infer-originals")
    assert guessed.rows(".side-by-side")[0][3].endswith("100% inferred")
    assert "inferred" not in report(rows[:4]).text("#answer, #ranking, #artists")


@pytest.mark.parametrize("stored", [False, True])
def test_a_suspect_result_carries_its_warnings_and_its_reading(report, cli, tmp_path, stored):
    rows = [("title", "artist", "year")]
    rows += [(f"Song {n // 2}", f"Act {n}", 1960 + n) for n in range(6)]
    rows += [(f"Other {n}", f"Band {n}", 1990) for n in range(60)]
    write(tmp_path / "input.csv", as_csv(rows))
    account = cli("build", "input.csv", "--format", "json").json
    page = report(None if stored else "input.csv")
    assert [found.text for found in page.soup.select(".warnings p")] == account["warnings"] != []
    assert page.text("h1").endswith("with a warning about the data")
    assert account["sources"][0]["reading"] in page.text(".reading") != ""


CHOICES = {
    "method": ["pagerank", "robust", "count", "hits", "salsa"],
    "graph": ["covers", "covers", "reverse", "collab"],
    "credit": ["performer", "performer", "writer"],
    "alpha": [0.85, 0.85, 0, 1],
    "years": [None, None, (1960, 1979)],
    "unweighted": [False, True],
    "where": [None, None, "genre=Folk"],
    "by": [None, "genre"],
}


@pytest.mark.parametrize("seed", range(20))
def test_any_small_data_and_options_give_a_headline_of_robust_leaders(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("covers.reporting.subject.RESAMPLES", 3)
    draw = random.Random(seed)
    acts = [f"Act {letter}x" for letter in "ABCDEFGHIJKL"[: draw.randint(3, 12)]]
    rows = [("song", "artist", "original_artist", "writer", "date")]
    rows += [("Opener", acts[0], acts[1], acts[1], 1965)]
    for song in range(draw.choice([1, 4, 25])):
        original, writer = draw.choices(acts, k=2)
        for _ in range(draw.randint(1, 4)):
            credit = " feat. ".join(draw.sample(acts, draw.choice([1, 1, 2])))
            rows.append(
                (f"Song {song}", credit, original, writer, draw.choice(["", 1965, 1975, 1985]))
            )
    facts = [
        ("artist", "genre"),
        *((act, draw.choice(["Folk", "Pop", "Folk|Pop", ""])) for act in acts),
    ]
    table = write(tmp_path / "facts.csv", as_csv(facts))
    dataset = covers.build(write(tmp_path / "covers.csv", as_csv(rows)), artist_table=table)
    options = {name: draw.choice(values) for name, values in CHOICES.items()}
    if options["method"] not in ("pagerank", "robust"):
        options["where"] = None  # It could leave no one with a score, which is an error.
    elif not options["where"] and draw.random() < 0.5:
        options["seeds"] = [acts[0]]
    try:
        covers.rank(dataset, **options)
    except CoversError:
        options = {}
    page = Page(
        covers.report(dataset, tmp_path / "page.html", top=draw.choice([0, 1, 10]), **options)
    )
    robust = covers.rank(dataset, 0, **options | {"method": "robust", "by": None})
    robust = robust[~robust["artist"].isin(options.get("seeds", []))]
    best = robust["artist"][robust["score"] > robust["score"].max() * (1 - 1e-6)]
    assert set(re.findall(r"Act .x", page.text("h1"))) <= {*best, *options.get("seeds", [])}
    assert not re.search(
        r"\b(nan|inf|np)\b|None\b(?! of|:)", page.text("header, section:not(#sources)")
    )
