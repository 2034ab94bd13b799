"""The results that ../shared states for its small cases and its real files.

A file that earlier releases read rightly is read with the same flags, and is never asked about.
"""

import pytest

from tests.reading.suggestions import suggestions_in

COLLAB = ("--graph", "collab")


@pytest.fixture
def cases(shared):
    return shared / "cases" / "covers"


@pytest.fixture
def data(shared):
    return shared / "data" / "covers"


@pytest.fixture
def counts(cli):
    """Times covered, or collaborations, of each artist who has any."""

    def count(path, *flags):
        rows = cli("rank", path, *flags, "--method", "count", "--top", 0, "--format", "json").json
        return {row["artist"]: row["score"] for row in rows["rows"] if row["score"]}

    return count


def flags_asked_for(run):
    return [flag.replace("NAME", "Some Act") for flag in suggestions_in(run.err)[0][1]]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cover-of.csv", {"Depeche Mode": 2, "Nine Inch Nails": 1}),
        ("set-number.csv", {"The Beatles": 3, "The Rolling Stones": 2}),
        ("two-dates.csv", {"Nine Inch Nails": 1}),
        ("setlists.json", {"The Who": 2, "Neil Young": 1}),
        ("keyed.json", {"The Beatles": 3, "Dolly Parton": 1}),
        ("grouped-versions.json", {"Gwen McCrae": 3}),
        ("nodes-and-edges", {"Bob Dylan": 3, "The Byrds": 1}),
        ("node-link.json", {"Bob Dylan": 3}),
        ("covers.db", {"Bob Dylan": 3, "Dolly Parton": 1}),
        ("list.md", {"Bob Dylan": 2, "Dolly Parton": 1}),
        ("title-versions.csv", {"Dolly Parton": 3}),
        ("distinct-titles.csv", {"U2": 1}),
        ("three-originals.csv", {"Nine Inch Nails": 1}),
        ("error-cells.csv", {"Nine Inch Nails": 1}),
        ("escapes.csv", {"Simon & Garfunkel": 2, "Guns N' Roses": 1, "The Beatles": 1}),
        ("namesakes.csv", {"LISA": 1, "LiSA": 1}),
    ],
)
def test_cases_that_need_no_flags(cases, counts, name, expected):
    assert counts(cases / name) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("repertoire.csv", {"The Beatles": 3}),
        ("repertoire-dated.csv", {"The Beatles": 3}),
        ("no-header.csv", {"The Beatles": 2, "Dolly Parton": 1}),
        ("cover-is-artwork.json", {"Neil Young": 2}),
    ],
)
def test_cases_that_ask(cases, cli, counts, name, expected):
    asked = cli("rank", cases / name)
    assert len(suggestions_in(asked.err)) == 1
    assert counts(cases / name, *flags_asked_for(asked)).items() >= expected.items()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("german-playlist.csv", {"David Bowie": 2}),
        ("numbered-artists.csv", {"Drake": 20}),
        ("ampersand-pairs.csv", {"Drake": 4, "Rihanna": 2}),
    ],
)
def test_cases_of_collaborations(cases, cli, counts, name, expected):
    assert counts(cases / name, *COLLAB).items() >= expected.items()
    assert cli("build", cases / name, "--format", "json").json["covers"] == 0


def test_cases_that_warn(cases, cli, counts):
    warned = cli("rank", cases / "playlist.csv").err
    assert "Every cover rests on a shared title and a date" in warned
    assert "--graph collab" in warned
    tie = cases / "date-tie.csv"
    assert counts(tie).get("The Beatles") == 3 or "3 covers" in cli("rank", tie).err
    refused = cli("rank", cases / "covered-by-is-a-count.csv")
    assert "no column names the performer; 'Covered by' holds numbers" in refused.err
    assert not suggestions_in(refused.err)


def test_cases_about_names_and_numbers(cases, cli, counts):
    def rows(name):
        found = cli("rank", cases / name, "--top", 0, "--format", "json").json["rows"]
        return {row["artist"]: row for row in found}

    weighted = rows("weight-named-value.csv")
    assert [round(weighted[node]["score"], 4) for node in "bc"] == [0.4584, 0.2818]
    assert "Earth, Wind & Fire" in rows("escapes.csv")
    marks = rows("marks-inside-names.csv")
    assert [marks[name]["covers_made"] for name in ("10 Ft. Ganja Plant", "周杰伦", "费玉清")] == [
        1,
        2,
        2,
    ]
    notes = counts(cases / "notes-in-names.csv")
    assert (notes["Aretha Franklin"], notes["Prince"]) == (2, 1)
    assert notes["Nine Inch Nails"] >= 2
    account = cli("build", cases / "error-cells.csv", "--format", "json").json
    assert sum(account["skipped"].values()) == 4


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("covers1000", ""),
        ("shs100k2_test.csv", ""),
        ("wxpn_885.json", ""),
        ("american_idol.csv", "--column artist=contestant --column original_artist=artist"),
        ("sanremo.csv", ""),
        ("galaxy_songs.csv", ""),
        ("phish.csv", "--artist Phish"),
        ("czech.txt", "--column song=1 --column artist=2 --column original_artist=6"),
        ("rap_pairs.csv", ""),
        ("hiphop_tracks.csv", ""),
        ("shs_originals.csv", ""),
        ("galaxy_versions.json.gz", ""),
    ],
)
def test_what_was_read_before_is_read_without_a_question(data, cli, name, flags):
    built = cli("build", data / name, *flags.split(), "--format", "json")
    assert built.json["doubts"] == []
    assert built.json["covers"] + built.json["collaborations"] > 50


@pytest.mark.parametrize(
    ("name", "flags", "expected", "margin"),
    [
        ("american_idol.csv", (), {"Stevie Wonder": 55}, 2),
        ("czech.txt", (), {"Bob Dylan": 58}, 5),
        ("phish.csv", (), {"The Beatles": 35}, 0),
        ("shs100k_part.csv.gz", ("--exact-names",), {"The Beatles": 458}, 0),
    ],
)
def test_real_files_that_ask(data, cli, counts, name, flags, expected, margin):
    found = counts(data / name, *flags_asked_for(cli("rank", data / name)), *flags)
    assert {artist: found[artist] for artist in expected} == pytest.approx(expected, abs=margin)


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("setlistfm_dead.json.gz", (), {"Bob Dylan": 14, "Jerry Garcia": 9, "Bob Weir": 8}),
        # Of Leonard Cohen's 70, one is by four singers, who each count.
        ("galaxy_versions.json.gz", (), {"The Beatles": 78, "Leonard Cohen": 73}),
        ("spotify_2023.csv", COLLAB, {"Metro Boomin": 28, "Bad Bunny": 24}),
        ("collab_pairs.csv", COLLAB, {"Lil Wayne": 529, "Snoop Dogg": 514, "Dr. Dre": 398}),
    ],
)
def test_real_files_of_new_shapes(data, counts, name, flags, expected):
    found = counts(data / name, *flags)
    assert {artist: found[artist] for artist in expected} == expected


def test_real_files_without_covers(data, cli):
    for name in ("spotify_2023.csv", "collab_pairs.csv", "discogs_vi_clique.json.gz"):
        account = cli("build", data / name, "--format", "json").json
        assert account["covers"] == 0
    assert (account["songs"], account["songs_with_writers"]) == (1, 1)
