"""The rule for originals where marks and writers matter, lists of originals, and the warnings."""

import pytest

import covers
from covers.dataset.model import columns_of
from covers.reading.options import UnclearColumnsError
from tests.support import covers_in, write

TAKES = "song_id,song,artist,date,marks,writer\n"


def originals(dataset):
    """(song, artist, basis) of each song, with no artist where it has no original."""
    heads = dataset.to_frame().drop_duplicates("song_number").astype(object)
    heads = heads.where(heads.notna(), None)
    return sorted(zip(heads["song"], heads["original_artist"], heads["original_basis"]), key=str)  # noqa: B905


@pytest.mark.parametrize(
    ("takes", "artist", "basis"),
    [
        (["Al Poe,1950,cover", "Bea Kim,1950,", "Cy Orr,1970,"], "Bea Kim", "earliest date"),
        (["Al Poe,2015,live", "Bea Kim,1959,cover", "Cy Orr,1959,cover"], None, "only covers"),
        (["Al Poe,1960,", "Al Poe,1975,cover", "Bea Kim,1965,"], "Bea Kim", "earliest date"),
        (
            ["Al Poe,1960,medley", "Cy Orr,1961,partial", "Bea Kim,1965,"],
            "Bea Kim",
            "earliest date",
        ),
        (["Al Poe,1964-12-31,", "Wes Ray,1964,"], "Wes Ray", "by the writer"),
        (["Al Poe,1963,", "Wes Ray,1964,"], "Al Poe", "earliest date"),
        (["Al Poe,1964-03,live", "Bea Kim,1964,"], "Bea Kim", "studio take"),
        (["Al Poe,1960,live", "Bea Kim,1964,"], "Al Poe", "earliest date"),
        (["Al Poe,1964-08-06,", "Bea Kim,1964,"], "Al Poe", "exact date"),
        (["Al Poe,,", "Bea Kim,1964,cover"], "Al Poe", "no cover mark"),
        (["Al Poe,1964,", "Bea Kim,1964,"], None, "tie"),
    ],
)
def test_marks_dates_and_writers_decide_together(build, takes, artist, basis):
    dataset = build(TAKES + "".join(f"w1,Rain,{take},Wes Ray\n" for take in takes))
    assert originals(dataset) == [("Rain", artist, basis)]
    sentence = columns_of(dataset).why_original(0)
    assert sentence.startswith("Inferred" if artist else "It has no original")


def test_a_known_cover_is_not_inferred_even_when_asked(build):
    text = "song,artist,date,is_cover\nRain,Al Poe,1960,yes\nRain,Bea Kim,1970,yes\n"
    assert build(text, infer_originals=True).account["covers"] == 0


def test_rival_flags_on_a_title_are_namesakes_but_on_an_id_the_earliest_wins(build):
    rows = [
        "Rain,Al Poe,1961,yes",
        "Rain,Bea Kim,1990,yes",
        "Dust,Cy Orr,1994,yes",
        "Dust,Di Fox,2002,no",
    ]
    by_title = build("song,artist,year,is_original\n" + "\n".join(rows))
    assert covers_in(by_title) == [("Di Fox", "Cy Orr", "Dust")]
    by_id = build(
        "song_id,song,artist,year,is_original\n" + "\n".join(f"{r[0]}1,{r}" for r in rows)
    )
    assert ("Bea Kim", "Al Poe", "Rain") in covers_in(by_id)


def test_writers_tell_songs_of_one_title_apart(build):
    dataset = build(
        "song,artist,year,writer\nRain,Al Poe,1960,Wes Ray\nRain,Bea Kim,1970,Ray\n"
        "Rain,Cy Orr,1980,Una Bell\nRain,Di Fox,1990,Una Bell\n"
    )
    assert [cover[:2] for cover in covers_in(dataset)] == [
        ("Bea Kim", "Al Poe"),
        ("Di Fox", "Cy Orr"),
    ]
    assert not dataset.account["warnings"]


@pytest.mark.parametrize("gap", range(3))
def test_a_gap_in_the_ids_means_the_same_in_any_row(build, gap):
    rows = [
        f"{'' if n == gap else 'w1'},Rain,{take}\n"
        for n, take in enumerate(["Al Poe,1960", "Bea Kim,1970", "Cy Orr,1980"])
    ]
    dataset = build("song_id,song,artist,year\n" + "".join(rows))
    assert covers_in(dataset) == [("Bea Kim", "Al Poe", "Rain"), ("Cy Orr", "Al Poe", "Rain")]


def test_marked_versions_can_share_a_file_with_named_originals(build):
    dataset = build(
        "song,artist,original_artist,is_original\nDust,Di Fox,Cy Orr,\n"
        "Rain,Al Poe,,first release\nRain,Bea Kim,,\nSnow,Bea Kim,,\n"
    )
    assert covers_in(dataset) == [("Bea Kim", "Al Poe", "Rain"), ("Di Fox", "Cy Orr", "Dust")]
    assert dataset.account["skipped"] == {"missing original artist": 1}


@pytest.fixture
def consulting(build, tmp_path_factory):
    def with_list(data, listed, header="song,original_artist,original_date"):
        path = write(tmp_path_factory.mktemp("list") / "list.csv", f"{header}\n{listed}")
        return build(data, originals=path)

    return with_list


DATED = "song_id,song,artist,year\nw1,Rain,Al Poe,1970\nw1,Rain,Bea Kim,1980\n"
LATER = TAKES + "{0},Rain,Ed Hu,1990,,{1}\n{0},Rain,Flo Ng,1991,,{1}\n"


def test_a_list_replaces_an_inferred_original_and_adds_no_covers(consulting):
    dataset = consulting(DATED, "Snow,Di Fox,1950\nRAIN,Cy Orr,1960\n")
    assert covers_in(dataset) == [("Al Poe", "Cy Orr", "Rain"), ("Bea Kim", "Cy Orr", "Rain")]
    account, original = dataset.account, dataset.to_frame().iloc[0]
    assert [account[key] for key in ("rows_read", "rows_used", "songs", "artists")] == [2, 2, 1, 3]
    assert (account["listed_originals"], account["inferred_originals"]) == (1, 0)
    assert (original["song_id"], original["year"], original["source_line"]) == ("w1", 1960, 3)
    assert original["source_file"].endswith("list.csv")
    [listed] = covers.check(dataset)["listed_originals"]
    assert (listed["own_artist"], listed["listed_artist"], listed["line"]) == (
        "Al Poe",
        "Cy Orr",
        3,
    )


@pytest.mark.parametrize(
    ("data", "listed"),
    [
        (DATED, "Rain,Cy Orr,1975\n"),
        (DATED, "Rain,Cy Orr,1960\nRain,Di Fox,1950\n"),
        (DATED + "w2,Rain,Ed Hu,1990\nw2,Rain,Flo Ng,1991\n", "Rain,Cy Orr,1960\n"),
        (
            TAKES + "w1,Rain,Al Poe,1970,,Al Poe\nw1,Rain,Bea Kim,1980,,Al Poe\n",
            "Rain,Cy Orr,1960\n",
        ),
        ({"a.csv": DATED, "b.csv": LATER.format("w2", "")}, "Rain,Cy Orr,1960\n"),
        (
            {
                "a.csv": TAKES + "1,Rain,Al Poe,1970,,Wes Ray\n1,Rain,Bea Kim,1980,,Wes Ray\n",
                "b.csv": LATER.format("2", "Una Bell"),
            },
            "Rain,Cy Orr,1960\n",
        ),
    ],
    ids=["date", "two listed", "two in a file", "writer's own", "two ids", "two writers"],
)
def test_a_list_never_merges_namesakes(consulting, data, listed):
    dataset = consulting(data, listed)
    assert dataset.account["listed_originals"] == 0
    assert ("Bea Kim", "Al Poe", "Rain") in covers_in(dataset)


@pytest.mark.parametrize(("writer", "count"), [("Ray", 1), ("Una Bell", 0)])
def test_a_title_needs_a_writer_in_common_if_both_sides_name_some(consulting, writer, count):
    header = "song,original_artist,original_date,writer"
    dataset = consulting(LATER.format("w1", "Wes Ray"), f"Rain,Cy Orr,1960,{writer}\n", header)
    assert dataset.account["listed_originals"] == count


def test_a_performer_settles_which_namesake_is_meant(consulting):
    dataset = consulting(DATED, "Rain,Cy Orr,1950\nRain,Bea Kim,1965\n")
    assert covers_in(dataset) == [("Al Poe", "Bea Kim", "Rain")]


@pytest.mark.parametrize(
    ("song_id", "entry", "count"),
    [("w1", "w1,La Pluie", 1), ("1", "1,Rain", 1), ("1", "1,La Pluie", 0)],
)
def test_an_id_is_believed_unless_it_is_a_mere_number_on_another_title(
    consulting, song_id, entry, count
):
    data = DATED.replace("w1", song_id)
    dataset = consulting(
        data, f"{entry},Cy Orr,1999\n", "song_id,song,original_artist,original_date"
    )
    assert [song["matched_by"] for song in covers.check(dataset)["listed_originals"]] == [
        "id"
    ] * count


def test_another_id_of_the_same_kind_is_another_song(consulting):
    data = DATED + "w2,Dust,Al Poe,1970\n"
    dataset = consulting(data, "w9,Rain,Cy Orr\nw2,Dust,Di Fox\n", "song_id,song,original_artist")
    assert [song[:2] for song in originals(dataset)] == [("Dust", "Di Fox"), ("Rain", "Al Poe")]


def test_a_list_fills_a_missing_original_but_only_disputes_a_stated_one(consulting, cli):
    data = "song,artist,original_artist\nRain,Al Poe,\nDust,Al Poe,Bea Kim\nSnow,Al Poe,\n"
    dataset = consulting(data, "Rain,Cy Orr,1960\nDust,Di Fox,1950\n")
    assert covers_in(dataset) == [("Al Poe", "Bea Kim", "Dust"), ("Al Poe", "Cy Orr", "Rain")]
    assert dataset.account["skipped"] == {"missing original artist": 1}
    dataset.save()
    shown = cli("check").out
    assert "line 2: Rain: Cy Orr, in place of no original" in shown
    assert "line 3: Dust: Di Fox, but the data say Bea Kim" in shown


def test_a_list_says_what_it_gave_and_what_it_could_not_use(consulting):
    [note] = consulting(DATED, "Rain,Cy Orr,1960\n,Di Fox,1950\nSnow,Unknown,\n").account["notes"]
    assert "gave the original of 1 song;" in note
    assert "In 2 rows it lacks the song or the artist." in note


def test_a_list_gives_originals_to_bare_titles(consulting):
    dataset = consulting("song,artist\nRain,Al Poe\nRain,Bea Kim\n", "Rain,Cy Orr,\n")
    assert (dataset.account["songs"], dataset.account["covers"]) == (1, 2)
    assert (
        len(covers.check(dataset)["listed_originals"]) == dataset.account["listed_originals"] == 1
    )


LONE = "".join(f"w{n},Song {n},Singer {chr(65 + n)},1970\n" for n in range(2, 12))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (DATED + LONE, "Few rows gave a cover: 2 of 12"),
        ("song,artist,year\nRain,Al Poe,1970\nRain,Bea Kim,1980\n", "shared title and a date"),
        (
            DATED + "w2,Dust,Al Poe,1970\nw2,Dust,Cy Orr,1970\nw2,Dust,Di Fox,1999\n",
            "up to 2 covers",
        ),
    ],
)
def test_a_suspect_result_warns_also_once_stored(cli, tmp_path, text, warning):
    assert warning in cli("rank", write(tmp_path / "mine.csv", text)).err
    assert warning in cli("build", "mine.csv").err
    assert warning in cli("rank").err
    shown = cli("check").out
    assert warning in shown
    assert "nothing looks wrong" not in shown


def test_a_sound_result_does_not_warn(cli, tmp_path):
    assert "nothing looks wrong" in cli("check", write(tmp_path / "mine.csv", DATED)).out


def test_check_suggests_named_groups_by_what_is_at_stake(build):
    found = covers.check(
        build(
            "song,artist,original_artist\nRain,Al Poe,The Cy Orr Trio\nDust,Cy Orr,Di Fox Quartet\n"
            "Snow,Al Poe,Di Fox Quartet\nHail,Di Fox,Al Poe\n"
        )
    )
    assert [(g["alias"], g["times_covered"]) for g in found["named_groups"]] == [
        ("Di Fox Quartet => Di Fox", 2),
        ("The Cy Orr Trio => Cy Orr", 1),
    ]


def test_a_list_that_gives_no_edge_offers_its_other_readings(build):
    with pytest.raises(UnclearColumnsError, match="gives no edge") as stopped:
        build("song,artist\nRain,Al Poe\nDust,Al Poe\nSnow,Bea Kim\nHail,Cy Orr\n")
    assert ("original_artist", "artist") in stopped.value.suggestions[0].options.columns
