import pytest

import covers
from tests.support import covers_in


def original(dataset):
    frame = dataset.to_frame()
    return [
        tuple(row)
        for row in frame.loc[frame["is_original"], ["artist", "original_rule"]].to_numpy()
    ]


@pytest.mark.parametrize(
    ("header", "first", "second", "expected"),
    [
        ("is_original,date", "no,1960", "yes,1970", ("B", "stated")),
        ("is_cover,date", "true,1960", "false,1970", ("B", "stated")),
        ("type,date", "cover,1960", "Original,1970", ("B", "stated")),
        ("version,date", "1,1960", "0,1970", ("B", "stated")),
        ("is_original,date", "false,1960", "inferred,1970", ("B", "inferred")),
        (
            "mark,date",
            "First release,1959-09",
            "First recording,1959-06-23",
            ("B", "first recording"),
        ),
        ("mark,date", "First recording,1959", "First release,1959-06", ("B", "first release")),
        ("mark,date", "First performance,1930", "First release,1970", ("B", "first release")),
        ("mark,date", ",1930", "First performance,1970", ("B", "first performance")),
        ("date,note", "1970,", "1969-12-31,", ("B", "inferred")),
        ("date,note", ",", "1969,", ("B", "inferred")),
        ("date,note", "1970,", "1970,", None),
        ("date,note", "1970,", "1970-11,", ("B", "inferred")),
        ("is_original,date", "yes,", "yes,", None),
    ],
)
def test_the_first_rule_that_applies_chooses_the_original(build, header, first, second, expected):
    dataset = build(f"song,artist,{header}\nS,A,{first}\nS,B,{second}\n")
    assert original(dataset) == ([expected] if expected else [])
    assert dataset.account["songs_without_original"] == ({} if expected else {"tie": 1})


def test_a_marked_source_infers_only_when_asked(build):
    text = "song,artist,mark,date\nS,A,First release,1960\nS,B,,1970\nT,C,,1980\nT,D,,1990\n"
    assert build(text).account["songs_without_original"] == {"no mark": 1}
    inferring = build(text, infer_originals=True)
    assert covers_in(inferring) == [("B", "A", "S"), ("D", "C", "T")]
    assert inferring.account["inferred_originals"] == 1


def test_a_cover_counts_once_across_shapes_and_keeps_its_earliest_date(build):
    dataset = build(
        {
            "a.csv": 'song,artist,original_artist,year\n"Come On, Let\'s Go",B,The A,1987\n',
            "b.csv": "set_id,title,artist,ver,year\n7,Come on Lets Go,A,0,\n7,Vamos,b,1,1980\n",
            "s/Come On Let’s Go/A.txt": "First release",
            "s/Come On Let’s Go/B.txt": "",
        }
    )
    account = dataset.account
    assert (account["songs"], account["covers"], account["artists"]) == (1, 1, 2)
    assert dataset.to_frame().query("is_cover")["year"].tolist() == [1980]


def test_a_title_alone_never_joins_songs(build):
    dataset = build(
        {
            "a.csv": "song,artist,original_artist\nCrazy,X,Patsy Cline\nCrazy,X,Seal\n",
            "b.csv": "song,artist,is_original\nCrazy,Gnarls Barkley,1\nCrazy,Y,0\n",
            "c.csv": "song,artist,is_original\nCrazy,Z,0\n",
        }
    )
    assert [pair[:2] for pair in covers_in(dataset)] == [
        ("X", "Patsy Cline"),
        ("X", "Seal"),
        ("Y", "Gnarls Barkley"),
    ]
    [disagreement] = covers.check(dataset)["disagreements"]
    assert len(disagreement["originals"]) == 3


def test_song_ids_join_across_files_only_with_the_title(build):
    header = "song_id,song,artist,is_original\n"
    dataset = build(
        {"a.csv": header + "1,S,A,1\n2,T,B,1\n", "b.csv": header + "1,S,C,0\n2,Other,D,0\n"}
    )
    assert covers_in(dataset) == [("C", "A", "S")]


def test_two_ids_in_a_source_are_two_songs(build):
    text = "song_id,song,artist,version\n1,Intro,A,0\n1,Intro,B,1\n2,Intro,A,0\n2,Intro,B,1\n"
    assert build(text).account["covers"] == 2


def test_original_leads_and_guests_do_not_cover(build):
    text = "song,artist,original_artist\nS,A,A feat. G\nS,A & B,A\nS,C feat. D,A\nS,G,A\nT,B,C\n"
    assert [artist for artist, _, song in covers_in(build(text)) if song == "S"] == ["B", "C", "G"]


def test_a_song_without_an_original_still_gives_collaborations(build):
    account = build("song,artist,original_artist\nS,A feat. B,\n").account
    assert (account["covers"], account["collaborations"]) == (0, 1)
    assert account["songs_without_original"] == {"not named": 1}


def test_pair_rows_add_up_and_bad_weights_are_counted(build):
    text = "source,target,weight\nA,B,2\nA,B,2\nA,B,0.5\nA,C,-1\nA,C,0\nA,C,many\n"
    account = build({"a.csv": text, "copy.csv": text}).account
    assert (account["covers"], account["songs"]) == (4.5, 0)
    assert account["skipped"] == {"bad weight": 6, "duplicate": 3}


def test_check_reports_merges_splits_and_early_covers(build):
    header = "song,artist,original_artist,date,original_date\n"
    rows = "S,A feat. B,The C,1960,1970\nT,D,The C,1970,1970-05\nU,D,C,,\n"
    found = covers.check(build(header + rows))
    assert found["merges"] == [{"artist": "The C", "spellings": ["C"]}]
    assert found["splits"] == [{"credit": "A feat. B", "leads": ["A"], "guests": ["B"]}]
    assert [(row["artist"], row["line"]) for row in found["dated_before_original"]] == [("A", 2)]


def test_a_scrapes_credit_reaches_the_account(build):
    header = "song,artist,original_artist,source_credit,source_license,source_status\n"
    account = build(header + "S,A,B,MusicBrainz,CC0 1.0,partial\n").account
    [source] = account["sources"]
    assert (source["credits"], source["licenses"]) == (["MusicBrainz"], ["CC0 1.0"])
    assert "partial" in account["notes"][0]


def test_every_duplicate_keeps_its_line_when_there_are_too_many_to_describe(build, monkeypatch):
    monkeypatch.setattr("covers.building.decisions._MOST_DESCRIBED", 1)
    skipped = covers.check(build("song,artist,original_artist\n" + "S,A,B\n" * 4))["skipped"]
    assert [(row["line"], row["text"]) for row in skipped] == [(3, "A - S"), (4, ""), (5, "")]


def test_only_the_commonest_splits_are_kept_when_there_are_too_many(build, monkeypatch):
    monkeypatch.setattr("covers.building.decisions._MOST_DESCRIBED", 1)
    text = "song,artist,original_artist\nS,A feat. B,C\nT,D feat. E,C\nU,D feat. E,C\n"
    assert [split["credit"] for split in covers.check(build(text))["splits"]] == ["D feat. E"]


def test_the_starter_cites_no_folder_of_the_installation(cli):
    files = set(covers.build().to_frame()["source_file"])
    assert "starter/covers.csv" in files
    assert all(file.startswith("starter/") for file in files)
