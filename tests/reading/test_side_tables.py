"""Writers, marks, lists of originals and tables of artists, as reading hands them over."""

import pandas as pd
import pytest

import covers
from covers.errors import CoversError
from covers.reading.options import ReadOptions, Source
from covers.reading.records import Mark
from covers.reading.sources import read_sources
from covers.steps import silently
from tests.support import CLEAN, write


@pytest.fixture
def read(tmp_path):
    def from_texts(text=CLEAN, **side_tables):
        paths = {key: [write(tmp_path / f"{key}.csv", t)] for key, t in side_tables.items()}
        source = write(tmp_path / "a.csv", text)
        return read_sources([source], ReadOptions(), False, silently, **paths)

    return from_texts


def texts(column):
    return [column.text(row) for row in range(len(column.codes))]


@pytest.mark.parametrize(
    "header",
    ["Composer,Lyricist", "Music by,Words by", "writer 1,writer 2", "Written by,work_artist"],
)
def test_columns_of_writers_add_up(read, header):
    [records] = read(f"song,artist,{header}\nBlue Moon,Elvis,Rodgers,Hart\n").records
    assert [texts(column.names) for column in records.writers] == [["Rodgers"], ["Hart"]]


def test_each_column_of_writers_gets_its_own_ids(read):
    [records] = read("song,artist,lyricist_id,composer,lyricist\nA,Elvis,7,Rodgers,Hart\n").records
    assert [texts(column.ids) for column in records.writers] == [[""], ["7"]]


def test_marks_say_more_than_a_claim_and_do_not_stop_inference(read):
    text = "song,artist,is_original,marks\nA,X,,cover; live\nA,Y,,\nA,Z,,Medley\n"
    [records] = read(text).records
    assert records.marks.tolist() == [Mark.COVER | Mark.LIVE, 0, Mark.MEDLEY]
    assert not records.is_marked
    [records] = read("song,artist,is_original,is_cover\nA,X,no,\nA,Y,,yes\n").records
    assert records.marks.tolist() == [0, Mark.COVER]
    [records] = read("song,artist\nA (Live at Leeds),X\nLive Forever,Y\nA - Medley,Z\n").records
    assert records.marks.tolist() == [Mark.LIVE, 0, Mark.MEDLEY]


@pytest.mark.parametrize(
    "text",
    [
        "title,artist,year\nKiss,Prince,1986\n",
        "title,originally by,year\nKiss,Prince,1986\n",
        "song,artist,year,original_artist,original_year\nKiss,Tom Jones,1988,Prince,1986\n",
        "song,artist,year,is_original\nKiss,Prince,1986,yes\nKiss,Tom Jones,1988,no\n",
    ],
)
def test_a_list_of_originals_may_have_any_usual_shape(read, text):
    [listed] = read(originals=text).originals
    rows = zip(texts(listed.title), texts(listed.original.names), listed.original_date, strict=True)
    assert [row for row in rows if row[1]] == [("Kiss", "Prince", 19860000)]


def test_a_side_table_without_its_columns_is_refused(read):
    with pytest.raises(CoversError, match="is no list of originals: it needs a song"):
        read(originals="artist,genre\nPrince,Funk\n")
    with pytest.raises(CoversError, match="is no table of artists"):
        read(artist_tables="genre,year\nFunk,1958\n")


def test_a_table_of_artists_keeps_every_column_and_parts_its_values(read):
    text = (
        "id,common_name,genres,styles,born,country\n"
        '1,Prince,"Funk, Pop/Rock",A|B,1958.0,"Korea, Republic of"\n'
        '2,Björk,Pop/Rock,"[""C""]",,Iceland\n'
    )
    [table] = read(artist_tables=text).artist_tables
    assert (table.names.to_pylist(), table.ids.to_pylist()) == (["Prince", "Björk"], ["", ""])
    assert {field: values.to_pylist() for field, values in table.facts.items()} == {
        "genres": [["Funk", "Pop/Rock"], ["Pop/Rock"]],
        "styles": [["A", "B"], ["C"]],
        "born": [["1958"], []],
        "country": [["Korea, Republic of"], ["Iceland"]],
    }


def test_a_recipe_can_name_the_columns_of_a_table_of_artists(tmp_path):
    path = write(tmp_path / "facts.csv", "key,land,who\n7,US,Prince\n")
    table = Source(path, ReadOptions((("artist", "who"), ("artist_id", "key"))))
    source = write(tmp_path / "a.csv", CLEAN)
    [found] = read_sources([source], ReadOptions(), False, silently, [], [], [table]).artist_tables
    assert (found.names.to_pylist(), found.ids.to_pylist()) == (["Prince"], ["7"])
    assert list(found.facts) == ["land"]


@pytest.mark.parametrize("paths", [["d"], ["d/mb.csv"], ["d/mb.artists.csv", "d/mb.csv"]])
def test_a_scrapers_facts_are_picked_up_once_and_are_no_source(tmp_path, paths):
    write(tmp_path / "d/mb.csv", CLEAN)
    facts = "artist_id,artist,genre,source_license\nu1,Björk,pop|art pop,CC BY-NC-SA\n"
    write(tmp_path / "d/mb.artists.csv", facts)
    reading = read_sources([tmp_path / path for path in paths], ReadOptions(), False, silently)
    [table] = reading.artist_tables
    assert len(reading.records) == 1
    assert (list(table.facts), table.licenses) == (["genre"], ("CC BY-NC-SA",))


def test_one_sheet_of_artists_in_a_workbook_is_enough(tmp_path):
    with pd.ExcelWriter(tmp_path / "facts.xlsx") as book:
        pd.DataFrame({"total": [1], "year": [2020]}).to_excel(book, sheet_name="Sums", index=False)
        pd.DataFrame({"name": ["Björk"], "land": ["IS"]}).to_excel(
            book, sheet_name="All", index=False
        )
    dataset = covers.build(write(tmp_path / "a.csv", CLEAN), artist_table=tmp_path / "facts.xlsx")
    assert dataset.account["artists_with_facts"] == 1
