import pickle

import pytest

import covers
from covers.dataset.model import columns_of
from tests.support import artists_in, write

SONGS = """song,artist,original_artist,composer,lyricist
Rain,Al Poe,Bea Kim,BEA KIM,Wes Ray
Rain,Cy Orr,Bea Kim,,
Dust,Al Poe,,Una Bell/Wes Ray,
Snow,Cy Orr,Al Poe,[Traditional],
"""
FACTS = "name,genres,country\nal poe,Jazz|Blues,Mali\nWes Ray,Jazz,\nNo One,Polka,Peru\n"


def writers(dataset):
    columns = columns_of(dataset)
    return [(columns.title(s), columns.artists[a]) for s, a in zip(*columns.writers, strict=True)]


@pytest.fixture(params=["built", "stored", "pickled"])
def kept(request, tmp_path):
    def as_kept(dataset):
        if request.param == "stored":
            dataset.save(tmp_path / "kept.parquet")
            return covers.load(tmp_path / "kept.parquet")
        return pickle.loads(pickle.dumps(dataset)) if request.param == "pickled" else dataset

    return as_kept


def test_writers_are_artists_but_get_no_rows(build, kept):
    dataset = kept(build(SONGS))
    assert writers(dataset) == [
        ("Dust", "Una Bell"),
        ("Dust", "Wes Ray"),
        ("Rain", "Bea Kim"),
        ("Rain", "Wes Ray"),
    ]
    frame, columns, account = dataset.to_frame(), columns_of(dataset), dataset.account
    assert (
        artists_in(dataset)
        == set(frame["artist"].cat.categories)
        == {"Al Poe", "Bea Kim", "Cy Orr"}
    )
    assert [columns.artists[artist] for artist in columns.artist] == frame["artist"].tolist()
    assert set(frame.loc[frame["song"] == "Rain", "writers"]) == {"Bea Kim; Wes Ray"}
    assert [account[key] for key in ("artists", "writers", "songs_with_writers")] == [3, 3, 2]
    assert account["skipped"] == {}
    assert columns.merges["Bea Kim"] == ["BEA KIM"]


def test_a_writer_and_a_performer_of_one_id_are_one_artist(build):
    text = "song,artist,artist_id,writer,writer_id\n"
    text += "Rain,Al Poe,7,Alan Poe,7\nDust,Al Poe,7,Wes Ray,8\n"
    assert writers(build(text)) == [("Dust", "Wes Ray"), ("Rain", "Al Poe")]


def test_a_name_that_holds_the_separator_stays_one_writer(build, kept):
    dataset = kept(build("song,artist,writer\nRain,Al Poe,Ray; Bell\n", exact_names=True))
    assert writers(dataset) == [("Rain", "Ray; Bell")]


def test_an_artist_table_gives_facts_and_says_how_many_it_matched(build, kept, tmp_path_factory):
    table = write(tmp_path_factory.mktemp("facts") / "people.csv", FACTS)
    dataset = kept(build(SONGS, artist_table=table))
    columns = columns_of(dataset)
    facts = {
        field: {name: values for n, name in enumerate(columns.artists) if (values := fact.of(n))}
        for field, fact in columns.facts.items()
    }
    assert facts == {
        "genres": {"Al Poe": ["Blues", "Jazz"], "Wes Ray": ["Jazz"]},
        "country": {"Al Poe": ["Mali"]},
    }
    assert dataset.account["artists_with_facts"] == 2
    assert f"{table} matched 2 of the 5 artists and writers." in dataset.account["notes"]


def test_an_artist_table_is_evidence_for_splitting(build, tmp_path_factory):
    text = "song,artist,original_artist\nRain,Moxie & Vell,Bea Kim\n"
    table = write(
        tmp_path_factory.mktemp("facts") / "people.csv", "name,genre\nMoxie,Pop\nVell,Pop\n"
    )
    assert "Moxie & Vell" in artists_in(build(text))
    assert {"Moxie", "Vell"} < artists_in(build(text, artist_table=table))


@pytest.mark.parametrize(
    ("table", "genres", "is_doubtful"),
    [
        ("name,genre\nAL POE,Rap\nAl Poe,Jazz\nAl Poe,Polka\nCy Orr,Pop\n", ["Jazz"], True),
        ("artist_id,name,genre\n7,Al Poe,Jazz\n7,Al Poe,Polka\n", ["Jazz", "Polka"], False),
        (
            "name,genre\n"
            + "".join(f"{n},Jazz\n{n},Polka\n" for n in ("Al Poe", "Cy Orr", "Di Fox")),
            ["Jazz", "Polka"],
            False,
        ),
    ],
    ids=["namesakes", "one id", "a row a value"],
)
def test_rows_of_one_name_add_up_only_if_they_are_one_artist(
    build, tmp_path_factory, table, genres, is_doubtful
):
    dataset = build(SONGS, artist_table=write(tmp_path_factory.mktemp("facts") / "t.csv", table))
    columns = columns_of(dataset)
    assert columns.facts["genre"].of(columns.artists.index("Al Poe")) == genres
    assert any("1 name, such as Al Poe" in n for n in dataset.account["notes"]) == is_doubtful
