import pickle
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

import covers
from covers.dataset.model import columns_of
from tests.support import CLEAN, EXPECTED, covers_in, write

VERSION_1 = Path(__file__).parent.parent / "fixtures" / "version-1.parquet"


def test_a_saved_dataset_comes_back_whole_and_opens_in_pandas(build, tmp_path):
    dataset = build(CLEAN + "Song,,B,\n")
    dataset.save(tmp_path / "d.parquet")
    loaded = covers.load(tmp_path / "d.parquet")
    pd.testing.assert_frame_equal(loaded.to_frame(), dataset.to_frame())
    assert covers.check(loaded) == covers.check(dataset)
    row = pd.read_parquet(tmp_path / "d.parquet").query("artist == 'Björk'").iloc[0]
    assert (row["original_artist"], Path(row["source_file"]).name, row["source_line"]) == (
        "Betty Hutton",
        "covers.csv",
        3,
    )


def test_pairs_have_no_title_whether_built_or_stored(build, tmp_path):
    dataset = build(
        {"a.csv": "song,artist,original_artist\nS,A,B\n", "b.csv": "source,target\nC,D\n"}
    )
    dataset.save(tmp_path / "d.parquet")
    for kept in (dataset, covers.load(tmp_path / "d.parquet")):
        assert columns_of(kept).has_title.tolist() == [False, True]


@pytest.mark.parametrize("path", [None, "", 3])
def test_saving_needs_a_path(build, path):
    with pytest.raises(covers.UsageError, match="path must be a path"):
        build(CLEAN).save(path)


def test_an_open_dataset_outlives_its_file(build, tmp_path):
    build(CLEAN).save(path := tmp_path / "d.parquet")
    loaded = covers.load(path)
    path.write_bytes(b"")
    assert covers_in(loaded) == EXPECTED


def test_the_version_1_fixture_opens_whole():
    """The fixture must never be rewritten: it stands for every dataset that users have stored."""
    dataset = covers.load(VERSION_1)
    assert covers_in(dataset) == sorted([*EXPECTED, ("Santana", "Tito Puente", "Oye Como Va")])
    found = covers.check(dataset)
    assert [(row["line"], row["reason"]) for row in found["skipped"]] == [(10, "missing artist")]
    assert found["splits"][0]["guests"] == ["A Guest"]
    assert covers.rank(dataset, top=1)["artist"].tolist() == ["Chuck Berry"]
    assert len(covers.rank(dataset, graph="collab")) == 2


def test_a_newer_format_is_refused_by_name_and_not_overwritten(build, tmp_path):
    table = pq.read_table(VERSION_1).replace_schema_metadata({"covers.format_version": "99"})
    pq.write_table(table, path := tmp_path / "new.parquet")
    for attempt in (covers.load, build(CLEAN).save):
        with pytest.raises(covers.CoversError, match="format version 99"):
            attempt(path)


@pytest.mark.parametrize("content", [b"my thesis", pd.DataFrame({"a": [1]}).to_parquet()])
def test_another_file_is_never_overwritten(build, tmp_path, content):
    path = write(tmp_path / "mine.parquet", content)
    with pytest.raises(covers.CoversError, match="will not be overwritten"):
        build(CLEAN).save(path)
    assert path.read_bytes() == content


@pytest.mark.parametrize("is_sealed", [False, True])
def test_damage_anywhere_is_refused_or_harmless(tmp_path, is_sealed):
    path = tmp_path / "sealed.parquet" if is_sealed else VERSION_1
    if is_sealed:
        covers.load(VERSION_1).save(path)
    whole, expected = path.read_bytes(), covers.load(path).to_frame()
    refused = 0
    for position in range(0, len(whole), 23):
        flipped = whole[:position] + bytes([whole[position] ^ 0x11]) + whole[position + 1 :]
        with pytest.raises(covers.CoversError):
            covers.load(write(tmp_path / "cut.parquet", whole[:position]))
        try:
            loaded = covers.load(write(tmp_path / "flipped.parquet", flipped))
        except covers.CoversError:
            refused += 1
        else:
            pd.testing.assert_frame_equal(loaded.to_frame(), expected)
    assert refused > 50


def test_a_dataset_survives_pickling(build):
    for dataset in (build(CLEAN + "Song,,B,\n"), covers.load(VERSION_1)):
        copy = pickle.loads(pickle.dumps(dataset))
        pd.testing.assert_frame_equal(copy.to_frame(), dataset.to_frame())
        assert covers.check(copy) == covers.check(dataset)


def test_version_1_keeps_its_columns_and_can_be_saved_as_version_2(tmp_path):
    covers.load(VERSION_1).save(tmp_path / "again.parquet")
    for path in (VERSION_1, tmp_path / "again.parquet"):
        dataset = covers.load(path)
        frame, columns = dataset.to_frame(), columns_of(dataset)
        assert frame.pop("writers").isna().all()
        assert frame.pop("original_basis").isna().all()
        pd.testing.assert_frame_equal(frame, pd.read_parquet(VERSION_1))
        assert (len(columns.writers.song), columns.facts, columns.is_inferred.any()) == (
            0,
            {},
            False,
        )
        assert "stated" in columns.why_original(0)


def test_the_version_2_fixture_opens_whole():
    """Like that of version 1, it must never be rewritten."""
    dataset = covers.load(VERSION_1.with_name("version-2.parquet"))
    assert covers_in(dataset) == [
        ("Milo Fenn", "Ada Quill", "Harbour Lights Out"),
        ("Milo Fenn", "Ida Marsh", "Paper Kite"),
        ("The Lanterns", "Ada Quill", "Harbour Lights Out"),
        ("The Lanterns", "Ida Marsh", "Paper Kite"),
    ]
    songs, columns = dataset.to_frame().drop_duplicates("song_number"), columns_of(dataset)
    assert songs["original_basis"].tolist() == ["by the writer", "listed by title", "tie"]
    assert columns.is_inferred.tolist() == [True, False, False]
    assert [columns.artists[n] for n in columns.writers.artist] == ["Ada Quill"] * 2 + ["Orla Venn"]
    assert columns.facts["genres"].of(columns.artists.index("Ada Quill")) == ["Blues", "Folk"]
    assert columns.merges == {"The Lanterns": ["LANTERNS"]}
    found = covers.check(dataset)
    assert found["warnings"][0].startswith("Ties cost")
    assert found["listed_originals"][0]["own_artist"] == "Milo Fenn"
    assert [(row["line"], row["reason"]) for row in found["skipped"]] == [
        (10, "missing artist"),
        (7, "duplicate"),
    ]


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (CLEAN, "give it as PATH"),
        (pd.DataFrame({"a": [1]}).to_parquet(), "give it as PATH"),
        (VERSION_1.read_bytes()[:900], "If it was a dataset"),
        (b"PAR1" + bytes(200) + VERSION_1.read_bytes()[204:], "build again to replace it"),
    ],
    ids=["csv", "other parquet", "truncated", "damaged"],
)
def test_nobody_is_told_to_throw_a_file_away(cli, tmp_path, content, advice):
    run = cli("rank", "-d", write(tmp_path / "mine", content))
    assert run.code == 1
    assert advice in run.err
    assert "delete" not in run.err.lower()
