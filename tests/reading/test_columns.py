import shlex

import pytest

import covers
from covers.reading.headers import role_of
from tests.support import CLEAN, EXPECTED, ROWS, as_csv, covers_in, write


@pytest.mark.parametrize(
    "header",
    [
        "Song Title,Cover Artist,Original Artist,Release Year",
        "trackName,performerName,originalArtistName,releaseDate",
        "TITLE,COVERED BY,ORIGINALLY BY,YEAR",
        "Titre,Interprète,Artiste original,Année",
        "Titel,Künstler,Originalinterpret,Jahr",
        "Canción,Intérprete,Artista original,Año",
        "brano,cantante,artista_originale,anno",
        "Música,Cantor,Artista original,Ano",
        "nummer,artiest,originele artiest,jaar",
        "Tytuł,Wykonawca,Oryginalny wykonawca,Rok",
        "name,artist,original,date",
    ],
)
def test_headers_are_recognised(build, header):
    dataset = build(f"{header}\n{as_csv(ROWS)}")
    assert covers_in(dataset) == EXPECTED
    assert dataset.to_frame()["year"].max() == 2004


@pytest.mark.parametrize(
    "header", ["song_theme", "album_name", "id", "track_id", "track_number", "set"]
)
def test_look_alike_headers_have_no_role(header):
    assert role_of(header) is None


def test_a_track_number_is_not_the_title(build):
    dataset = build("track,title,artist,original_artist\n1,Hurt,A,B\n")
    assert covers_in(dataset) == [("A", "B", "Hurt")]


def test_a_repeated_year_belongs_to_the_name_before_it(build):
    frame = build("title,original,year,cover band,year\nHurt,NIN,1994,Cash,2002\n").to_frame()
    assert dict(zip(frame["artist"], frame["year"], strict=True)) == {"NIN": 1994, "Cash": 2002}


@pytest.mark.parametrize(
    "header", ["song,contestant,artist,week\n", "", "laulu,kuka,kenen,milloin\n"]
)
def test_unclear_columns_are_listed_with_flags_that_work(cli, tmp_path, header):
    path = write(tmp_path / "a.csv", header + as_csv(ROWS))
    refused = cli("build", path)
    assert refused.code == 1
    assert "Johnny Cash | Björk" in refused.err
    assert cli("build", path, *shlex.split(refused.err.splitlines()[-1])).code == 0
    assert covers_in(covers.load()) == EXPECTED


def test_flags_override_recognised_headers(build):
    dataset = build(CLEAN, columns={"artist": "Original Artist", "original_artist": 2})
    assert covers_in(dataset) == sorted((b, a, song) for a, b, song in EXPECTED)


def test_a_flag_for_a_missing_column_is_refused(build):
    with pytest.raises(covers.CoversError, match="no column 'who'"):
        build(CLEAN, columns={"artist": "who"})
    with pytest.raises(covers.CoversError, match="'who'} fits none"):
        build({"a.csv": CLEAN, "b.csv": CLEAN}, columns={"artist": "who"})


def test_among_several_files_flags_go_only_where_they_are_needed(build):
    files = {
        "clear.csv": CLEAN,
        "show.csv": "contestant,song,artist\nA,S,B\n",
        "band.csv": "song,original_artist\nT,C\n",
    }
    dataset = build(
        files, columns={"artist": "contestant", "original_artist": "artist"}, artist="Phish"
    )
    assert covers_in(dataset) == sorted([*EXPECTED, ("A", "B", "S"), ("Phish", "C", "T")])


def test_a_bands_song_list_needs_its_name(build):
    text = "song,original_artist\nOwn,Phish\nLoving Cup,The Rolling Stones\n"
    with pytest.raises(covers.CoversError, match="artist='NAME'"):
        build(text)
    assert covers_in(build(text, artist="Phish")) == [("Phish", "The Rolling Stones", "Loving Cup")]


def test_a_file_that_can_give_no_edge_says_why(build):
    with pytest.raises(covers.CoversError, match="nothing tells the original"):
        build("song,artist\nHurt,A\nHurt,B\n")


def test_a_header_of_unknown_words_is_not_data_and_the_choice_is_stated(build):
    dataset = build(
        "x,y,z\nHurt,Cash,NIN\n", columns={"song": 1, "artist": 2, "original_artist": 3}
    )
    assert covers_in(dataset) == [("Cash", "NIN", "Hurt")]
    assert "taken as the header" in dataset.account["notes"][0]


def test_a_column_of_credits_gives_collaborations(build):
    assert build("credit\nA feat. B\nC ft. D\n").account["collaborations"] == 2
