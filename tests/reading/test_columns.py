import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import covers
from covers.arrays import from_texts, matches
from covers.reading import values
from covers.reading.coded import encode
from covers.reading.headers import role_of
from tests.support import CLEAN, EXPECTED, ROWS, artists_in, as_csv, covers_in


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
        "Song,Artist,Cover of,Year",
        "Titel,Künstlername,Original (Band),Jahr",
        "song,singer on the night,original artist if any,broadcast date",
        "曲名,歌手,原唱,year",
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


def columns_of(dataset):
    return dataset.account["sources"][0]["columns"]


def collaborations(dataset):
    table = covers.rank(dataset, top=0, graph="collab", method="count")
    return dict(zip(table["artist"], table["score"], strict=True))


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        (["/art/a.jpg", "b.PNG", "https://example.org/c"], "addresses"),
        (["3", "120", "1,400"], "numbers"),
        (["2021-03-04T10:00:00Z", "2022-01-01 08:00", "5 March 2020"], "dates"),
        (["True", "False", "True"], "yes and no"),
    ],
)
def test_what_is_no_name_is_no_artist(build, cells, kind):
    rows = [(song, cell, "Prince") for song, cell in zip("ABC", cells, strict=True)]
    with pytest.raises(covers.CoversError, match=f"'performers' holds {kind}"):
        build(as_csv([("song", "performers", "original_artist"), *rows]))


def test_a_vague_header_takes_its_role_from_its_values(build):
    text = "song,artist,original,cover\nHurt,Nine Inch Nails,yes,a.jpg\nHurt,Johnny Cash,no,b.jpg\n"
    assert covers_in(build(text)) == [("Johnny Cash", "Nine Inch Nails", "Hurt")]
    text = "song,artist,original artist,original,cover\nHurt,Johnny Cash,NIN,1994,2002\n"
    assert build(text).to_frame()["year"].tolist() == [1994, 2002]
    text = "Original,Original Artist,Cover,Cover Artist\nMy Way,Frank Sinatra,A mi manera,Raphael\n"
    assert covers_in(build(text)) == [("Raphael", "Frank Sinatra", "My Way")]


@pytest.mark.parametrize(
    "title",
    ["Kiss (Prince cover)", "Kiss [Prince cover - first time]", "Kiss - Originally by Prince"],
)
def test_a_title_can_name_its_original(build, title):
    dataset = build(
        f"date,song\n2020,Own\n2020,{title}\n2020,Hurt (Acoustic Cover)\n", artist="Ann"
    )
    assert [cover[:2] for cover in covers_in(dataset)] == [("Ann", "Prince")]


def test_a_vaguer_header_counts_only_where_no_plainer_one_does(build):
    text = (
        "title,album artist,{},first release\nKiss,Various,Prince,1986\nKiss,Various,Tom Jones,1988"
    )
    for header in ("artist", "release artist", "credit"):
        assert covers_in(build(text.format(header))) == [("Tom Jones", "Prince", "Kiss")]


def test_beside_covered_by_the_artist_is_the_original(build):
    dataset = build("Song,Artist,Covered by\nHurt,Nine Inch Nails,Johnny Cash\n")
    assert covers_in(dataset) == [("Johnny Cash", "Nine Inch Nails", "Hurt")]


@pytest.mark.parametrize("band", ["311", "Yes"])
def test_one_band_may_be_called_like_a_number_or_a_flag(build, band):
    dataset = build(f"song,artist,original_artist\nA,{band},The Cure\nB,{band},The Beatles\n")
    assert band in artists_in(dataset)
    assert not dataset.account["doubts"]


def test_a_label_stands_in_for_an_address(build):
    text = "song,artist,artistLabel,original\nHurt,http://example.org/Q1,Johnny Cash,NIN\n"
    assert covers_in(build(text)) == [("Johnny Cash", "NIN", "Hurt")]


def test_the_whole_column_decides_whatever_the_order_of_its_rows(build):
    rows = [(f"Song {n}", f"Band {n}", "Prince", f"Singer {n}") for n in range(400)]
    rows += [(f"Tune {n}", f"Act {n}", "Prince", f"/img/{n}.png") for n in range(500)]
    results = []
    for order in (rows, rows[::-1], random.Random(1).sample(rows, len(rows))):
        dataset = build(as_csv([("song", "artist", "original_artist", "cover"), *order]))
        results.append((columns_of(dataset), covers_in(dataset)))
    assert results[0] == results[1] == results[2]
    assert len(results[0][1]) == 900


@pytest.mark.parametrize("gap", [0, 299])
def test_a_gap_in_an_mbid_column_means_the_same_in_any_row(build, gap):
    rows = [(f"S{n}", f"Band {n}", "" if n == gap else "one-id", "Prince") for n in range(300)]
    dataset = build(as_csv([("song", "artist", "artist_mbid", "original_artist"), *rows]))
    assert len(artists_in(dataset)) == 301


def test_an_id_that_spans_unrelated_titles_is_no_id(build):
    titles = ["Help!", "Kiss", "Jolene", "Hurt", "Respect"]
    rows = [(1, title, f"Band {n}", 1960 + n) for n, title in enumerate(titles)]
    dataset = build(as_csv([("song_id", "song", "artist", "year"), *rows, (1, "Kiss", "Z", 1999)]))
    assert covers_in(dataset) == [("Z", "Band 1", "Kiss")]
    assert "'song_id' is not taken as an id" in dataset.account["notes"][0]


def test_an_id_may_span_a_few_translations(build):
    text = "song_id,song,artist,year\n1,Toujours,A,1967\n1,My Way,B,1969\n1,A mi manera,C,1970"
    assert [cover[:2] for cover in covers_in(build(text))] == [("B", "A"), ("C", "A")]


def test_an_id_of_any_name_is_the_songs_if_it_goes_with_the_titles(build):
    rows = ["1,Crazy,Seal,1990", "1,Crazy,Alanis,2005", "2,Hurt,NIN,1994", "2,Hurt,Cash,2002"]
    rows += ["2,Herida,Trío,2010"]
    dataset = build("\n".join(["family_id,title,artist,year", *rows]))
    assert ("Trío", "NIN", "Hurt") in covers_in(dataset)


def test_rival_dates_are_a_doubt_unless_they_agree(build):
    text = "song,artist,release_year,recording_date\nHurt,A,1994,{}\nHurt,B,2002,{}\n"
    assert not build(text.format("1994-03-08", "2002-11-05")).account["doubts"]
    [doubt] = build(text.format("2004-03-08", "2001-11-05")).account["doubts"]
    assert 'A covered "Hurt" by B' in doubt
    assert "--column date=recording_date" in doubt


def test_a_date_of_something_else_makes_no_original(build):
    with pytest.raises(covers.CoversError, match="nothing tells the original"):
        build("song,artist,birth year,date added\nHurt,A,1932,2020-01-01\nHurt,B,1965,2021-01-01\n")


def test_the_few_titles_that_recur_in_a_chart_are_different_songs(build):
    rows = [(f"Song {n}", f"Act {n} feat. Guest", 2000) for n in range(200)]
    chart = as_csv([("title", "artist", "year"), *rows, ("Song 1", "Adele", 2015)])
    assert covers_in(build(chart)) == []
    assert covers_in(build(chart, infer_originals=True)) == [("Adele", "Act 1", "Song 1")]


@pytest.mark.parametrize(
    "text",
    [
        "artist1,artist2\nAnn,Bo & Co\nAnn,Cy\nAnn,Cy\nDi,Cy\n",
        "Artist A,Artist B,num_songs\nAnn,Bo & Co,1\nAnn,Cy,2\nDi,Cy,1\n",
        "artist_id_1,artist_id_2,weight\nAnn,Bo & Co,1\nAnn,Cy,2\nDi,Cy,1\n",
        "source,target,collaborations\nAnn,Bo & Co,1\nAnn,Cy,2\nDi,Cy,1\n",
        "song,artist 1,artist 2,year\n"
        "X,Ann,Bo & Co,1990\nX,Ann,Cy,1991\nY,Ann,Cy,1992\nZ,Di,Cy,1993",
        "track_id,name,artist\n"
        "1,X,Ann\n1,X,Bo & Co\n2,Y,Ann\n3,Z,Ann\n2,Y,Cy\n3,Z,Cy\n4,W,Di\n4,W,Cy",
        "Duo\nAnn / Bo & Co\nAnn / Cy\nAnn / Cy\nDi / Cy\n",
        "Pairs,,\nartist1,artist2,songs\nAnn,Bo & Co,1.0\nAnn,Cy,2E+00\nDi,Cy,1\n",
        "Ann x Bo & Co\nAnn x Cy\nAnn x Cy\nDi x Cy\n",
        """pair,count\n"('Ann', 'Bo & Co')",1\n"('Ann', 'Cy')",2\n"('Di', 'Cy')",1\n""",
    ],
)
def test_lists_of_collaborations_give_no_covers(build, text):
    dataset = build(text)
    assert collaborations(dataset) == {"Ann": 3, "Cy": 3, "Bo & Co": 1, "Di": 1}
    assert dataset.account["covers"] == 0


def test_a_list_of_duos_is_no_list_of_pairs(build):
    with pytest.raises(covers.CoversError, match="no credit names two artists"):
        build("artist\nSam & Dave\nHall & Oates\nSimon & Garfunkel\n")


def test_an_artists_partners_did_not_work_with_each_other(build):
    text = (
        'artist,collaborators\nAnn,"Bo, Cy, Tyler, The Creator"\nBo,Ann\nDi,\n"Tyler, The Creator",'
    )
    dataset = build(text)
    assert collaborations(dataset) == {"Ann": 3, "Bo": 1, "Cy": 1, "Tyler, The Creator": 1}
    assert dataset.account["rows_read"] == dataset.account["rows_used"]


def test_the_ids_of_a_pair_list_keep_namesakes_apart(build):
    dataset = build("source,target,source_id,target_id\nAnn,Lisa,1,2\nBo,Lisa,3,4\n")
    assert artists_in(dataset) == {"Ann", "Bo", "Lisa (id 2)", "Lisa (id 4)"}


@pytest.mark.parametrize(
    "blank", ["#NAME?", "#REF!", "#WERT!", "#DIV/0!", "Err:502", "NULL", r"\N"]
)
def test_an_error_cell_is_a_missing_value(build, blank):
    dataset = build(f"song,artist,original_artist\nA,Bo,Prince\nB,Bo,{blank}\n")
    assert dataset.account["skipped"] == {"missing original artist": 1}


def test_none_is_no_one_where_it_recurs(build):
    rows = [(song, "Phish", "None") for song in "ABC"] + [("D", "Phish", "Prince")]
    dataset = build(as_csv([("song", "artist", "original_artist"), *rows]))
    assert artists_in(dataset) == {"Phish", "Prince"}
    assert "'None' recurs" in dataset.account["notes"][0]


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("Sam &amp; Dave", {"Sam & Dave"}),
        ("Sam &amp;amp; Dave", {"Sam & Dave"}),
        ("Guns N&#x27; Roses", {"Guns N' Roses"}),
        ("AT&T;Cher", {"AT&T", "Cher"}),
        (r"Beyonc\u00e9", {"Beyoncé"}),
        (r"AC\/DC", {"AC/DC"}),
        (r"Crosby\, Stills & Nash,Cher", {"Crosby, Stills & Nash", "Cher"}),
        ("""["Lil' Kim", ' Sam &amp; Dave']""", {"Lil' Kim", "Sam & Dave"}),
    ],
)
def test_entities_and_escapes_are_undone_before_splitting(build, cell, names):
    dataset = build(as_csv([("song", "artist", "original_artist"), ("Kiss", cell, "Prince")]))
    assert artists_in(dataset) == {*names, "Prince"}


@given(
    st.lists(
        st.sampled_from([*"aN/ '\"[](),;&#\\\t\xa0éÃ©¶šЖ周\u0301\u200b", "amp;", "NA", "['", "']"]),
        max_size=7,
    ).map("".join)
)
def test_tidying_in_bulk_agrees_with_tidying_each_cell(cell):
    def items(coded):
        return (coded.lists and coded.lists[int(coded.codes[0])].as_py()) or coded.text(0)

    cells = encode(from_texts([cell]))
    in_bulk = cells.with_lists().mapped(values.UNTIDY, values.tidy)
    assert matches(cells.values, values.UNTIDY).tolist() == cells.matching(values.UNTIDY).tolist()
    assert items(in_bulk) == items(cells.mapped("", values.tidy))


def test_a_column_can_be_ignored(build):
    text = "song,artist,band,original_artist\nKiss,Tom Jones,Art of Noise,Prince\n"
    dataset = build(text, columns={"ignore": "band"})
    assert covers_in(dataset) == [("Tom Jones", "Prince", "Kiss")]


def test_a_flag_that_turns_one_acts_list_round_spares_a_clear_file(build):
    files = {"clear.csv": CLEAN, "band.csv": "song,artist\nKiss,Prince\n"}
    dataset = build(files, columns={"original_artist": "artist"}, artist="Phish")
    assert covers_in(dataset) == sorted([*EXPECTED, ("Phish", "Prince", "Kiss")])
