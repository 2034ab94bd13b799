"""The API, against a constructed world."""

import gzip

import pytest

from tests.scraping import shs_world as world
from tests.scraping.loopback import Answer, routes
from tests.scraping.shs_world import artist, page

KEY = "constructed/key-0123"
SHOWN = ("song", "artist", "artist_id", "is_original", "date")
BY_ALDER = [
    ("Anchor", "Alder", "1", "true", "1961-05"),
    ("Anchor", "Alder", "1", "false", ""),
    ("Anchor", "Birch", "2", "false", ""),
    ("Anchor", "Cedar & Birch", "2+3", "false", ""),
    ("Anchor", "Alder", "1", "false", ""),
    ("Beacon", "Cedar", "3", "true", ""),
    ("Beacon", "Alder", "1", "false", "1975"),
    ("Candle", "Birch", "2", "true", ""),
    ("Candle", "Alder", "1", "false", ""),
]


@pytest.fixture
def server(serve):
    return serve(routes(world.ROUTES))


def test_an_artist_costs_two_requests_a_song_with_originals_first_and_writers_last(
    scrape, server, written
):
    run = scrape("secondhandsongs", server, "--artist", "Alder")
    assert written(*SHOWN) == BY_ALDER
    assert server.targets == [
        "/search/artist?commonName=Alder&pageSize=100&page=0",
        "/artist/1/performances",
        "/performance/10",
        "/performance/21",
        "/performance/14",
        *(f"/work/{number}" for number in (1, 2, 3)),
    ]
    assert set(written("song", "writer", "writer_id")) == {
        ("Anchor", '["Alder","Holly"]', "1+5"),
        ("Beacon", "Holly", "5"),
        ("Candle", "", ""),
    }
    assert [row for row in written("song", "marks") if row[1]] == [
        ("Anchor", "medley"),
        ("Candle", "medley"),
    ]
    assert "Estimate: 6 more requests, under a minute" in run.err
    assert {request.headers["Accept"] for request in server.requests} == {"application/json"}
    assert "Credit: SecondHandSongs.com\nLicence: CC BY-NC 3.0 (non-commercial" in run.err


@pytest.mark.parametrize(
    ("song", "requests"), [("Anchor", 2), ("1", 1), ("https://secondhandsongs.com/work/1/all", 1)]
)
def test_a_song_costs_a_search_and_one_request(scrape, server, written, song, requests):
    scrape("secondhandsongs", server, "--song", song)
    assert (len(written()), len(server.requests)) == (5, requests)
    assert set(written("date")) == {("",)}


def test_writers_can_be_done_without(scrape, server, written):
    scrape("secondhandsongs", server, "--artist", "Alder", "--no-writers")
    assert (len(server.requests), set(written("writer"))) == (5, {("",)})


def test_namesake_works_are_told_apart_by_their_writers(scrape, serve, written):
    other = world.work(7, "Anchor")
    table = world.ROUTES | {
        "/work/7": other | {"credits": [artist(8, "Ivy")]},
        "/search/performance": page(),
        "/search/work": lambda request: (
            page(world.ANCHOR) if request.query.get("credits") else page(world.ANCHOR, other)
        ),
    }
    server = serve(lambda r: table[r.path](r) if r.path == "/search/work" else table[r.path])
    said = scrape("secondhandsongs", server, "--song", "Anchor").err
    assert "  1  Anchor (by Alder, Holly)\n  7  Anchor (by Ivy)" in said
    scrape("secondhandsongs", server, "--song", "Anchor", "--artist", "Holly")
    assert (server.requests[-1].query["credits"], set(written("song_id"))) == ("Holly", {("1",)})


def test_dates_are_fetched_on_request(scrape, server, written):
    scrape("secondhandsongs", server, "--song", "1", "--dates")
    assert written("artist", "date")[:3] == [("Alder", "1961-05"), ("Alder", ""), ("Birch", "1965")]


def test_a_number_can_be_a_title(scrape, server):
    scrape("secondhandsongs", server, "--song", "name:1999")
    assert server.requests[0].query["title"] == "1999"


def test_paging_starts_at_0_and_stops_at_an_empty_page(scrape, server):
    pages = [[artist(9, "Alder Grove")], [artist(1, "Alder")], []]
    for number, hits in enumerate(pages, 1):
        server.faults[number] = page(*hits) | {"totalResults": 900}
    assert scrape("secondhandsongs", server, "--artist", "Alder").code == 0
    assert [request.query.get("page") for request in server.requests[:4]] == ["0", "1", "2", None]


def test_a_suffix_tells_namesakes_apart(scrape, serve):
    hits = page(artist(7, "Alder"), artist(1, "Alder [GB]"))
    server = serve(routes(world.ROUTES | {"/search/artist": hits}))
    run = scrape("secondhandsongs", server, "--artist", "Alder")
    assert (run.code, "7  Alder" in run.err, "Alder [GB]" in run.err) == (1, True, True)
    assert scrape("secondhandsongs", server, "--artist", "Alder [GB]").code == 0


@pytest.mark.parametrize("status", [200, 403, 429])
def test_a_spent_quota_leaves_a_partial_file_and_resumes(scrape, server, written, status, clock):
    spent = Answer({"error": {"code": 10007, "message": "Come back later"}}, status)
    server.faults = dict.fromkeys(range(4, 19), spent)
    run = scrape("secondhandsongs", server, "--artist", "Alder", "--rate", 1)
    assert (run.code, "quota" in run.err) == (1, True)
    assert written("song", "source_status") == [("Anchor", "partial")] * 5
    server.faults = dict.fromkeys(range(19, 60), spent)
    assert "46 sent" in scrape("secondhandsongs", server, "--artist", "Alder", "--wait").err
    assert written(*SHOWN) == BY_ALDER


def test_a_deleted_performance_is_counted_and_asked_for_once(scrape, server):
    server.faults[4] = Answer(b"", 404)
    for _ in range(2):
        run = scrape("secondhandsongs", server, "--artist", "Alder")
        assert (run.code, "Left out 1: performance that" in run.err) == (0, True)
    assert server.targets.count("/performance/21") == 1


def test_the_key_goes_to_the_api_and_nowhere_else(scrape, serve, server, tmp_path, monkeypatch):
    monkeypatch.setenv("SECONDHANDSONGS_API_KEY", KEY)
    elsewhere = serve(routes(world.ROUTES))
    server.faults[1] = Answer({"error": {"code": 1, "message": f"Bad key {KEY}"}}, 401)
    server.faults[2] = world.ROUTES["/search/artist"] | {"echo": KEY}
    server.faults[3] = Answer(b"", 302, {"Location": f"{elsewhere.url}/artist/1/performances"})
    runs = [scrape("secondhandsongs", server, "--artist", "Alder") for _ in range(2)]
    assert [run.code for run in runs] == [1, 0]
    assert {request.headers["X-API-Key"] for request in server.requests} == {KEY}
    assert "X-API-Key" not in elsewhere.requests[0].headers
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    kept = [(gzip.decompress if f.suffix == ".gz" else bytes)(f.read_bytes()) for f in files]
    assert any(b"echo" in content for content in kept)
    assert not any(b"key-0123" in content for content in kept)
    assert "key-0123" not in runs[0].err + runs[1].err


def test_a_key_that_cannot_be_sent_is_not_shown(scrape, server, monkeypatch):
    monkeypatch.setenv("SECONDHANDSONGS_API_KEY", f"{KEY}\nmore")
    run = scrape("secondhandsongs", server, "--artist", "Alder")
    assert (run.code, "key-0123" in run.err, server.requests) == (1, False, [])
