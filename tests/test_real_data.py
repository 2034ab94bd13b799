"""The figures that come with the real files in ../shared."""

import json
import re
import zipfile

import pandas as pd
import pytest

import covers
from tests.support import artists_in


@pytest.fixture
def real(shared):
    return lambda name, **options: covers.build(shared / "data" / "covers" / name, **options)


def most_covered(dataset, count):
    table = covers.rank(dataset, top=count, method="count")
    return dict(zip(table["artist"], table["times_covered"], strict=True))


def test_covers1000(real):
    dataset = real("covers1000")
    account, frame = dataset.account, dataset.to_frame()
    assert (account["rows_read"], account["songs"], account["songs_with_original"]) == (
        1000,
        395,
        341,
    )
    assert account["originals"]["first performance"] == 2
    leads = frame[frame["is_original"] & ~frame["is_guest"]].set_index("song_id")["artist"]
    assert leads[["22", "31", "120", "239"]].tolist() == [
        "Elvis Presley",
        "Meat Loaf",
        "Vicki Young",
        "Bill Haley",
    ]


def test_shs100k(real):
    dataset = real("shs100k2_test.csv", exact_names=True)
    for account in (dataset.account, real("shs100k2_test.csv").account):
        assert (account["rows_read"], account["songs"], account["songs_with_original"]) == (
            10_547,
            1692,
            1592,
        )
    assert most_covered(dataset, 1) == {"Rina Ketty": 118}
    best = covers.rank(dataset).iloc[0]
    assert (best["artist"], round(best["score"], 4)) == ("Creedence Clearwater Revival", 0.0078)


@pytest.mark.parametrize("name", ["covers1000", "shs100k2_test.csv"])
@pytest.mark.parametrize("graph", ["covers", "reverse", "collab"])
def test_networkx_agrees(real, name, graph):
    assert covers.rank(real(name), graph=graph, compare=True).attrs["comparison"]["l1"] < 1e-9


def test_da_tacos(real):
    account = real("da-tacos_metadata.zip").account
    assert account["rows_read"] == 25_000
    assert account["inferred_originals"] == account["songs_with_original"] > 0


def test_da_tacos_takes_originals_from_a_list(real, shared):
    """The files share ids of performances. The build reads neither, so they can judge it."""
    folder = shared / "data" / "covers"
    dataset = real("da-tacos_metadata.zip", originals=folder / "shs_originals.csv")
    listed = pd.read_csv(folder / "shs_originals.csv")
    line_of = {f"P_{perf_id}": row + 2 for row, perf_id in enumerate(listed["perf_id"])}
    with zipfile.ZipFile(folder / "da-tacos_metadata.zip") as archive:
        parts = [json.loads(archive.read(n)) for n in archive.namelist() if n.endswith(".json")]
    true = {(w, line_of[p]) for part in parts for w in part for p in part[w] if p in line_of}

    songs = dataset.to_frame().drop_duplicates("song_number")
    songs = songs[songs["original_basis"] == "listed by title"]
    assert len(songs) == dataset.account["listed_originals"] >= 2000
    checked = songs[songs["song_id"].isin({work for work, _ in true})]
    right = true & set(zip(checked["song_id"], checked["source_line"], strict=True))
    assert len(right) >= 0.98 * len(checked) > 2000


def test_galaxy_versions(real):
    dataset = real("galaxy_versions.json.gz")
    # The published figure includes the covers of the tied song, which we leave out and warn of.
    [warning] = dataset.account["warnings"]
    lost = int(re.match(r"Ties cost up to (\d+) covers", warning)[1])
    assert dataset.account["covers"] + lost == pytest.approx(1136, rel=0.03)
    assert most_covered(dataset, 2) == pytest.approx(
        {"The Beatles": 78, "Leonard Cohen": 70}, abs=3
    )
    ties = covers.check(dataset)["ties"]
    assert any("Unchained Melody" in tie["claims"][0]["text"] for tie in ties)


@pytest.mark.parametrize(
    ("name", "covered"),
    [
        ("three-originals.csv", {"Nine Inch Nails": 1}),
        ("date-tie.csv", {"The Beatles": 3, "Dolly Parton": 1}),
        ("title-versions.csv", {"Dolly Parton": 3}),
        ("distinct-titles.csv", {"U2": 1}),
        ("grouped-versions.json", {"Gwen McCrae": 3}),
        ("set-number.csv", {"The Beatles": 3, "The Rolling Stones": 2}),
    ],
)
def test_the_cases_about_songs(shared, name, covered):
    counts = most_covered(covers.build(shared / "cases" / "covers" / name), 0)
    assert {artist: count for artist, count in counts.items() if count} == covered


def test_a_playlist_is_suspect(shared):
    warnings = covers.build(shared / "cases" / "covers" / "playlist.csv").account["warnings"]
    assert any("shared title and a date" in w and "--graph collab" in w for w in warnings)


def test_wxpn(real):
    assert most_covered(real("wxpn_885.json", exact_names=True), 3) == {
        "Bob Dylan": 38,
        "The Beatles": 30,
        "Neil Young": 16,
    }


def test_american_idol(real):
    with pytest.raises(covers.CoversError, match="'artist': 'contestant'"):
        real("american_idol.csv")
    dataset = real(
        "american_idol.csv", columns={"artist": "contestant", "original_artist": "artist"}
    )
    assert most_covered(dataset, 1) == {"Stevie Wonder": pytest.approx(55, abs=2)}
    assert "NA" not in artists_in(dataset)


def test_sanremo(real):
    dataset = real("sanremo.csv")
    assert sum(dataset.account["repaired"].values()) == 22
    assert not [name for name in artists_in(dataset) if name.startswith(("-", "Artisti vari"))]


def test_galaxy(real):
    found = covers.check(real("galaxy_songs.csv"))
    assert "When the Levee Breaks" in [row["song"] for row in found["dated_before_original"]]


def test_phish(real):
    assert most_covered(real("phish.csv", artist="Phish"), 2) == {
        "Trey Anastasio": 55,  # 54 alone, and one with Don Hart.
        "The Beatles": 35,
    }


def test_czech(real):
    dataset = real(
        "czech.txt",
        columns={"song": 1, "artist": 2, "date": 4, "original_artist": 6, "original_date": 7},
    )
    assert most_covered(dataset, 1) == {"Bob Dylan": pytest.approx(58, abs=5)}
    frame = dataset.to_frame()
    assert {871, 872, 873} <= set(frame["source_line"])
    assert set(frame.loc[frame["source_line"] == 872, "original_artist"]) <= {
        "Ramones",
        "The Ramones",
    }


@pytest.mark.parametrize("name", ["rap_pairs.csv", "hiphop_tracks.csv", "shs_originals.csv"])
def test_files_of_collaborations(real, name):
    dataset = real(name)
    assert dataset.account["covers"] == 0
    assert len(covers.rank(dataset, graph="collab")) == 10
    assert "The Creator" not in artists_in(dataset)
