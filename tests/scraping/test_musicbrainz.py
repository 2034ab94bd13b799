"""The web service, against a constructed world."""

import pytest

from tests.scraping.loopback import Answer
from tests.scraping.world import (
    ANCHOR,
    BY_ALDER,
    DRIFT,
    EVERYTHING,
    SHOWN,
    Take,
    WebService,
    mbid,
)


@pytest.mark.parametrize("page_size", [100, 2])
def test_an_artist_gives_every_recording_of_their_works(serve, scrape, written, page_size):
    run = scrape("musicbrainz", serve(WebService(page_size=page_size)), "--artist", "alder")
    assert (run.code, run.out) == (0, "")
    assert written(*SHOWN) == BY_ALDER
    assert "Left out 1: karaoke" in run.err
    assert "Left out 1: placeholder" in run.err
    assert "Credit: MusicBrainz\nLicence: CC0 1.0" in run.err


def test_a_row_keeps_ids_credit_and_source(serve, scrape, written):
    scrape("musicbrainz", serve(WebService()), "--song", "Beacon")
    assert written(path="data/musicbrainz-song-beacon.csv")[1] == {
        "song_id": mbid("Beacon"),
        "song": "Beacon",
        "artist": '["Birch","Cedar"]',
        "artist_id": f"{mbid('Birch')}+{mbid('Cedar')}",
        "guest": "",
        "guest_id": "",
        "is_original": "",
        "date": "1972-11",
        "credit": "BIRCH & CEDAR",
        "writer": "Holly",
        "writer_id": mbid("Holly"),
        "marks": "",
        "source_url": f"https://musicbrainz.org/recording/{mbid('b1')}",
        "source_credit": "MusicBrainz",
        "source_license": "CC0 1.0",
        "source_status": "complete",
    }


def test_writers_are_on_the_rows_and_facts_in_a_file_beside_them(serve, scrape, written):
    scrape("musicbrainz", serve(WebService()), "--artist", "Alder", "-o", "out.csv")
    assert set(written("song", "writer", "writer_id", path="out.csv")) == {
        ("Anchor", '["Alder","Holly"]', f"{mbid('Alder')}+{mbid('Holly')}"),
        ("Beacon", "Holly", mbid("Holly")),
        ("Candle", "", ""),
    }
    assert written("artist_id", "artist", "type", "country", path="out.artists.csv") == [
        (mbid("Alder"), "Alder", "Person", "GB"),
        (mbid("Birch"), "Birch", "Group", ""),
        (mbid("Holly"), "Holly", "Person", "US"),
    ]


def test_a_table_of_artists_that_the_user_has_changed_is_kept(serve, scrape, tmp_path):
    command = ("musicbrainz", serve(WebService()), "--song", "Anchor", "-o", "out.csv")
    assert all("Wrote facts about 3 artists" in scrape(*command).err for _ in range(2))
    beside = tmp_path / "out.artists.csv"
    beside.write_text(own := beside.read_text().replace("\n", ",mine\n"))
    assert ("Kept out.artists.csv" in scrape(*command).err, beside.read_text()) == (True, own)


def test_namesake_works_are_listed_with_their_writers(serve, scrape):
    writers = {"Anchor": [("Holly", "composer")], "ANCHOR": [("Ivy", "writer")]}
    takes = [Take(title, ("Alder",), "", [(title,)]) for title in writers]
    server = serve(WebService(takes, writers=writers))
    server.faults[1] = {"works": [{"id": mbid(title), "title": title} for title in writers]}
    for flags in ([], ["--artist", "Alder"]):
        said = scrape("musicbrainz", server, "--song", "Anchor", *flags).err
        assert f"{mbid('Anchor')}  Anchor (by Holly)" in said
        assert f"{mbid('ANCHOR')}  ANCHOR (by Ivy)" in said


@pytest.mark.parametrize(("depth", "expected"), [(1, BY_ALDER + DRIFT), (9, EVERYTHING)])
def test_depth_follows_the_artists_found(serve, scrape, written, depth, expected):
    server = serve(WebService())
    scrape("musicbrainz", server, "--artist", "Alder", "--depth", depth, "--max-age", 0)
    assert sorted(written(*SHOWN)) == sorted(expected)
    assert len(set(server.targets)) == len(server.targets)
    assert mbid("Singalong") not in "".join(server.targets)


@pytest.mark.parametrize(
    "arguments",
    [
        ["--song", mbid("Anchor").upper()],
        ["--song", f"https://musicbrainz.org/work/{mbid('Anchor')}/aliases"],
        ["--song", "anchor", "--artist", "Birch"],
    ],
)
def test_other_ways_to_name_a_song(serve, scrape, written, arguments):
    scrape("musicbrainz", serve(WebService()), *arguments)
    assert written(*SHOWN) == ANCHOR


def test_a_merged_id_is_followed_to_the_survivor(serve, scrape, written):
    server = serve(WebService())
    server.faults[1] = Answer(b"", 301, {"Location": f"/artist/{mbid('Alder')}?fmt=json"})
    scrape("musicbrainz", server, "--artist", mbid("merged away"))
    assert written(*SHOWN) == BY_ALDER


def test_namesakes_are_listed_and_nothing_is_written(serve, scrape, tmp_path):
    hits = [
        {"id": mbid("one"), "name": "Alder", "disambiguation": "folk duo\x1b[2J", "country": "GB"},
        {"id": mbid("two"), "name": "The Alder"},
        {"id": mbid("three"), "name": "Alder Grove"},
    ]
    run = scrape("musicbrainz", serve({"artists": hits}), "--artist", "Alder")
    assert run.code == 1
    assert f"{mbid('one')}  Alder (folk duo\\x1b[2J, GB)" in run.err
    assert mbid("two") in run.err
    assert mbid("three") not in run.err
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(("name", "said"), [("Ald", mbid("Alder")), ("Zed", "No artist matches")])
def test_a_near_match_is_offered_not_taken(serve, scrape, name, said):
    run = scrape("musicbrainz", serve(WebService()), "--artist", name)
    assert (run.code, said in run.err) == (1, True)


def test_a_name_stays_text_in_the_query_the_path_and_the_sheet(serve, scrape, written, tmp_path):
    name = '=../a" OR b:\\'
    server = serve(WebService([Take("t", (name,), "", [("'-1",)])]))
    scrape("musicbrainz", server, "--artist", name)
    assert server.requests[0].query["query"] == r'artist:"=../a\" OR b:\\"'
    assert written("song", "artist") == [("''-1", f"'{name}")]
    assert len(list(tmp_path.glob("data/musicbrainz-a-or-b-*.csv"))) == 1


def test_a_row_lost_between_pages_is_recovered(serve, scrape, written):
    class Shifting(WebService):
        def browse(self, entity, query):
            items = super().browse(entity, query)
            return [items[3], *items[1:]]  # The original never shows; another row shows twice.

    scrape("musicbrainz", serve(Shifting(page_size=2)), "--song", "Anchor")
    assert written(*SHOWN) == ANCHOR


def test_works_that_are_counted_but_never_listed_are_reported(serve, scrape, written):
    server = serve(WebService())
    server.faults[2] = {"work-count": 3, "works": [{"id": mbid("Anchor"), "title": "Anchor"}] * 2}
    server.faults[3] = {"work-count": 3, "works": []}
    assert "Left out 2: work that" in scrape("musicbrainz", server, "--artist", "Alder").err
    assert written(*SHOWN) == ANCHOR


def test_one_failing_work_does_not_block_the_others(serve, scrape, written):
    service = WebService()
    server = serve(lambda r: Answer(b"", 500) if mbid("Beacon") in r.target else service(r))
    run = scrape("musicbrainz", server, "--artist", "Alder")
    assert (run.code, "1 record could not be fetched" in run.err) == (1, True)
    assert set(written("song", "source_status")) == {("Anchor", "partial"), ("Candle", "partial")}


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["--artist", " "],
        ["--artist", "Alder", "-o", "out.json"],
        ["--artist", "Alder", "--rate", "0"],
        ["--artist", "Alder", "--timeout", "nan"],
        ["--artist", "Alder", "--base-url", "127.0.0.1"],
    ],
)
def test_a_wrong_call_sends_nothing(serve, scrape, arguments):
    server = serve(WebService())
    assert (scrape("musicbrainz", server, *arguments).code, server.requests) == (2, [])
