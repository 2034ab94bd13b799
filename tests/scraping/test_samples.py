"""Real saved replies and pages. The expected values were read off the files themselves.

Where no real reply to a request is known, real records are served in a constructed envelope.
"""

import gzip
import json

import pytest

from scrapers import pages as wikipedia
from scrapers import secondhandsongs
from scrapers.musicbrainz import service as musicbrainz
from tests.scraping.loopback import NOT_FOUND, Answer, routes


@pytest.fixture
def saved(samples):
    return lambda name: json.loads((samples / f"{name}.json").read_bytes())


def names(artists):
    return [artist.name for artist in artists]


def test_musicbrainz_search_picks_the_exact_name_or_alias(saved, serve, scrape):
    hits = saved("musicbrainz/search_artist_bob_dylan")
    server = serve(routes({"/artist": hits, "/work": {"work-count": 0, "works": []}}))
    for name, chosen in [
        ("bob dylan", "72c5"),
        ("Robert Zimmerman", "72c5"),
        ("Bob Marley", "ed2a"),
    ]:
        assert f"Artist: {chosen}" in scrape("musicbrainz", server, "--artist", name).err


def test_musicbrainz_artists_and_works(saved):
    assert (
        musicbrainz.read_artist(saved("musicbrainz/artist_with_works_and_rels")).name == "Bob Dylan"
    )
    work = musicbrainz.read_work(saved("musicbrainz/work_with_writers"))
    assert (work.id[:8], work.name, "Elizabeth Fraser" in work.about) == (
        "0e23ed77",
        "Teardrop",
        True,
    )
    works = [
        musicbrainz.read_work(each) for each in saved("musicbrainz/browse_works_by_artist")["works"]
    ]
    assert (len(works), names(works[:2])) == (25, ["A-Chick-a-Boom", "2:19"])


def test_musicbrainz_writers_bring_their_type_and_country(saved):
    work = musicbrainz.read_work(saved("musicbrainz/work_with_writers"))
    writers = {(each.name, each.type, each.country) for each in work.writers}
    assert {("Elizabeth Fraser", "Person", "GB"), ("Robert Del Naja", "Person", "GB")} <= writers


@pytest.mark.parametrize(
    "name", ["browse_recordings_by_work", "browse_double_link.constructed_rows"]
)
def test_musicbrainz_lists_of_a_works_recordings(saved, serve, scrape, written, name):
    listed = saved(f"musicbrainz/{name}")
    listed["recording-count"] = len(listed["recordings"])  # One file is the first page of five.
    work = next(to["work"] for each in listed["recordings"] for to in each.get("relations", ()))
    server = serve(routes({f"/work/{work['id']}": work, "/recording": listed}))
    assert scrape("musicbrainz", server, "--song", work["id"]).code == 0
    keys = sorted(url.rpartition("/")[2] for (url,) in written("source_url"))
    assert (keys, len(server.requests)) == (
        sorted({each["id"] for each in listed["recordings"]}),
        2,
    )


def test_the_sample_dump_gives_its_50_performances_with_writers(samples, cli, written):
    pytest.importorskip("duckdb", reason="needs the extra `dump`")
    cli("scrape", "musicbrainz-dump", samples / "musicbrainz-dump", "-o", "data/out.csv")
    writers = [writer for (writer,) in written("writer")]
    # The dump has two links from an artist to a work, and each work has one recording.
    assert (len(writers), sorted(filter(None, writers))) == (50, ["Blind Melon", "Distance"])
    assert ("Blind Melon", "Group") in written("artist", "type", path="data/out.artists.csv")


def test_musicbrainz_credits_and_dates(saved):
    def listed(name):
        return [
            musicbrainz.read_recording(each) for each in saved(f"musicbrainz/{name}")["recordings"]
        ]

    credit = musicbrainz.read_recording(saved("musicbrainz/recording_three_artist_credit")).credit
    assert names(credit.leads) == ["Ed Sheeran"]
    assert names(credit.guests) == ["Meek Mill", "A Boogie Wit da Hoodie"]
    found = listed("search_recording")[3]
    assert (found.date, found.credit.printed) == ("2003", "Calexico feat. Nicolai Dunger")
    by_artist = {(each.credit.printed, each.date) for each in listed("browse_recordings_by_artist")}
    assert by_artist == {("Tom Waits", "")}
    assert {each.date for each in listed("browse_recordings_by_release")} == {"2012-06-11"}


@pytest.mark.parametrize(
    ("name", "links", "works", "covers", "date"),
    [
        ("recording_cover_instrumental", 1, 1, 1, ""),
        ("recording_medley", 31, 30, 0, "2007-12-26"),
        ("recording_with_work_rel", 1, 1, 0, ""),
    ],
)
def test_musicbrainz_links(saved, name, links, works, covers, date):
    found = musicbrainz.read_recording(saved(f"musicbrainz/{name}"))
    assert (len(found.links), len({link.work_id for link in found.links})) == (links, works)
    assert (sum("cover" in link.attributes for link in found.links), found.date) == (covers, date)


def test_musicbrainz_recordings_nested_in_a_work(saved):
    relations = saved("musicbrainz/recording_with_work_and_covers")["relations"]
    (work,) = (relation["work"] for relation in relations if "work" in relation)
    nested = musicbrainz.read_recordings_of_work(work)
    unmarked = [each.credit.printed for each in nested if "cover" not in each.links[0].attributes]
    assert (len(nested), unmarked) == (9, ["Liddy Clark", "Ed Sheeran"])


@pytest.mark.parametrize(
    ("status", "tries", "said"),
    [(400, 1, "not a valid inc parameter"), (404, 1, "Not Found"), (503, 15, "allowable rate")],
)
def test_musicbrainz_errors(saved, serve, scrape, status, tries, said, clock):
    server = serve(Answer(saved(f"musicbrainz/error_{status}"), status))
    run = scrape("musicbrainz", server, "--artist", "Anyone", "--rate", 1)
    assert (run.code, len(server.requests), said in run.err) == (1, tries, True)


@pytest.fixture
def api(samples, serve):
    """Each saved reply at its own address, and a constructed list for one artist."""
    folder = samples / "secondhandsongs"
    files = {"/" + path.stem.replace("_", "/"): path.read_bytes() for path in folder.iterdir()}
    files["/artist/194/performances"] = files["/artist/194/performances.first10"]
    files["/artist/644/performances"] = json.loads(files["/search/performance/siren"])["resultPage"]

    def app(request):
        if request.path == "/search/performance":
            word = request.query["title"].split()[-1].lower()
            return files.get(f"/search/performance/{word}", files["/search/performance/empty"])
        return files.get(request.path, NOT_FOUND)

    return serve(app)


@pytest.mark.parametrize(
    "flags", [["--artist", "644"], ["--song", "Song to the Siren", "--artist", "Tim Buckley"]]
)
def test_secondhandsongs_keeps_one_of_two_originals(api, scrape, written, flags):
    scrape("secondhandsongs", api, *flags)
    rows = written("artist", "artist_id", "is_original", "source_url")
    assert len(rows) == 77
    assert [row for row in rows if row[2] != "false"] == [
        ("Tim Buckley", "644", "true", "https://secondhandsongs.com/performance/182128")
    ]
    assert {("Alfie Boe feat. Robert Plant", "2531+43254"), ("Pat Boone", "8108")} <= {
        row[:2] for row in rows
    }
    assert set(written("song_id", "song")) == {("6412", "Song to the Siren")}


def test_secondhandsongs_song_of_a_performer(api, scrape, written):
    scrape("secondhandsongs", api, "--song", "Reckoner", "--artist", "Radiohead")
    rows = written("artist", "is_original", "date")
    assert (len(rows), rows[0]) == (12, ("Radiohead", "true", "2007-12-31"))
    assert set(written("writer_id")) == {("4303+4301+4304+4302+4300",)}
    assert json.loads(written()[0]["writer"])[2] == "Ed O'Brien"
    run = scrape("secondhandsongs", api, "--song", "No Such Song", "--artist", "Nobody")
    assert (run.code, "Found no" in run.err) == (1, True)


def test_secondhandsongs_list_of_an_artist(api, scrape, written):
    run = scrape("secondhandsongs", api, "--artist", "194")
    assert written("song_id", "artist", "artist_id", "is_original", "date") == [
        ("2947", "Martha & The Vandellas", "744", "true", ""),
        ("2947", "David Bowie & Mick Jagger", "194+3207", "false", "1985-09"),
    ]
    assert "Left out 9: performance that" in run.err  # Only one of the ten was saved.


@pytest.mark.parametrize(
    ("number", "date", "originals"),
    [
        (1551, "1983-04", [("China Girl", "Iggy Pop")]),
        (6412, "1970-11", [("Song to the Siren", "Tim Buckley")]),
        (1760142, "2020-08-29", [("Love Me Do", "The Beatles"), ("The Jean Genie", "David Bowie")]),
    ],
)
def test_secondhandsongs_performances(saved, number, date, originals):
    full = secondhandsongs.read_performance(saved(f"secondhandsongs/performance_{number}"))
    assert full.date == date
    assert [(work.title, work.original.performer) for work in full.works] == originals


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("194", "194  David Bowie (person, GB)"),
        ("14076_older_shape", "14076  The Cramps (group, US)"),
    ],
)
def test_secondhandsongs_artists(saved, name, expected):
    assert str(secondhandsongs.read_artist_hit(saved(f"secondhandsongs/artist_{name}"))) == expected


@pytest.mark.parametrize(
    ("name", "count", "some"),
    [
        (
            "list_of_songs_recorded_by_plan_b",
            14,
            [
                ("Song 2", "Blur", "2013", ""),
                ("Forgot About Dre", "Dr. Dre", "2010", ""),
                ("Stand by Me", "Ben E. King", "2010", ""),
            ],
        ),
        (
            "leandro_lopes",
            19,
            [
                ("Vem Me Ajudar", "The Fevers", "", ""),
                ("Admirável Gado Novo", "Zé Ramalho", "", "Zé Ramalho"),
            ],
        ),
        (
            "babou_singer",
            10,
            [
                ("Numb", "Linkin Park", "2011-03-04", ""),
                ("Baby", "Justin Bieber", "2011-03-18", ""),
                ("The Flood", "Take That", "2011-03-25", ""),
            ],
        ),
    ],
)
def test_wikipedia_pages(samples, cli, serve, scrape, written, name, count, some):
    path = samples / "wikipedia" / f"{name}.html"
    cli("scrape", "page", path, "--artist", "The Singer", "-o", "saved.csv")
    server = serve({"parse": {"title": name, "text": path.read_text(encoding="utf-8")}})
    scrape("wikipedia", server, name, "--artist", "The Singer")
    for output in ("saved.csv", None):
        rows = written("song", "original_artist", "date", "guest", path=output)
        assert (len(rows), set(some) - set(rows)) == (count, set())


def test_wikipedia_titles_that_name_their_originals(samples, cli, written):
    packed = samples / "wikipedia" / "music_on_the_oc.html.gz"
    cli("scrape", "page", packed)
    rows = written("song", "original_artist")
    assert len(rows) == gzip.decompress(packed.read_bytes()).count(b" cover)</small>") == 32
    assert {("Orange Crush", "R.E.M."), ("Our House", "Crosby, Stills, Nash & Young")} <= set(rows)


def test_wikipedia_header_with_the_original_in_brackets(saved, serve, scrape, written):
    cells = saved("wikipedia/american_idol_5.cells")
    rows = "".join(f"<tr><td>{'<td>'.join(row)}" for row in cells["rows"])
    html = f"<table><tr><th>{'<th>'.join(cells['header'])}{rows}</table>"
    scrape("wikipedia", serve({"parse": {"text": html}}), cells["title"])
    found = written("artist", "song", "original_artist")
    assert (len(found), found[4]) == (8, ("Katharine McPhee", "Think", "Aretha Franklin"))


def test_wikipedia_replies_of_a_real_mediawiki(saved, serve, scrape, written):
    run = scrape("wikipedia", serve(saved("wikipedia/parse_missingtitle")), "Missing")
    assert (run.code, 'no article "Missing"' in run.err) == (1, True)
    run = scrape("wikipedia", serve(saved("wikipedia/parse_invalidtitle")), "A[B")
    assert (run.code, "Bad title" in run.err) == (1, True)
    reply = saved("wikipedia/parse_with_redirect")
    scrape("wikipedia", serve(reply), "Old title", "--artist", "The Singer")
    ((url,),) = set(written("source_url"))
    assert url.endswith(reply["parse"]["title"].replace(" ", "_"))


def test_wikipedia_search(saved):
    hits = wikipedia.search_hits(saved("wikipedia/api_search"))
    assert (len(hits), hits[1]) == (10, "History of Python")
