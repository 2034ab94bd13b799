"""Fetching pages and articles. Every reply here is constructed."""

from urllib.parse import quote

import pytest

from scrapers.web import limits
from tests.scraping.loopback import Answer, routes

TABLE = "<table><tr><th>Song<th>Artist<th>Original artist<tr><td>Anchor<td>Кино<td>Alder</table>"
RULES = "User-agent: *\nDisallow: /\n\nUser-agent: covers\nDisallow: /private*\n"


@pytest.fixture
def page(cli):
    return lambda url, *flags: cli("scrape", "page", url, "--rate", 1000, *flags)


def test_a_page_keeps_its_charset_its_final_address_and_its_terms(serve, page, written):
    served = Answer(TABLE.encode("koi8-r"), headers={"Content-Type": "text/html; charset=KOI8-R"})
    server = serve(routes({"/old": Answer(b"", 301, {"Location": "/new"}), "/new": served}))
    for _ in range(2):
        page(server.url.replace("//", "//user:secret@") + "/old#top", "--license", "CC BY 4.0")
        assert written("artist", "source_url", "source_credit", "source_license") == [
            ("Кино", f"{server.url}/new", f"{server.url}/new", "CC BY 4.0")
        ]
    assert server.targets == ["/robots.txt", "/old", "/new"]


@pytest.mark.parametrize(
    ("robots", "path", "asked"),
    [
        (RULES, "/open", ["/open"]),
        (RULES, "/private/list", []),
        (RULES, "/moved", ["/moved"]),
        ("\ufeffUser-agent: *\nDisallow: /", "/open", []),
        (Answer(b"", 403), "/open", ["/open"]),
        (Answer(b"", 500), "/open", []),
    ],
)
def test_robots_txt_is_obeyed_on_every_hop(serve, page, robots, path, asked):
    moved = Answer(b"", 302, {"Location": "/private/list"})
    pages = {"/robots.txt": robots, "/moved": moved, "/open": TABLE, "/private/list": TABLE}
    server = serve(routes(pages))
    run = page(server.url + path)
    assert [target for target in server.targets if target != "/robots.txt"] == asked
    assert (run.code, "robots.txt" in run.err) == ((0, False) if "/open" in asked else (1, True))


def test_crawl_delay_outranks_the_rate(serve, page):
    server = serve(routes({"/robots.txt": "User-agent: *\nCrawl-delay: 0.5", "/a": TABLE}))
    page(f"{server.url}/a")
    assert server.requests[1].at - server.requests[0].at >= 0.4


def test_the_secondhandsongs_website_is_never_fetched(serve, page, monkeypatch):
    server = serve(TABLE)
    assert limits.service_of("https://www.secondhandsongs.com/work/1") == "secondhandsongs.com"
    monkeypatch.setattr("scrapers.pages.service_of", lambda url: "secondhandsongs.com")
    run = page(f"{server.url}/work/1")
    assert (run.code, "scrape secondhandsongs" in run.err, server.requests) == (1, True, [])


@pytest.mark.parametrize("text", [TABLE, {"*": TABLE}])
@pytest.mark.parametrize("path", ["", "/w/api.php"])
def test_an_article_is_credited_by_the_title_it_redirects_to(serve, scrape, written, text, path):
    server = serve(routes({"/w/api.php": {"parse": {"title": "AC/DC & co?", "text": text}}}))
    scrape("wikipedia", server, "A&B=C", "--base-url", server.url + path)
    link = f"{server.url}/wiki/AC/DC_%26_co%3F"
    assert written("artist", "source_url", "source_credit", "source_license") == [
        ("Кино", link, f"Wikipedia, {link}", "CC BY-SA 4.0")
    ]
    assert (server.requests[0].query["page"], server.requests[0].query["redirects"]) == (
        "A&B=C",
        "1",
    )


@pytest.mark.parametrize(
    ("path", "api"),
    [
        ("/wiki/Caf%C3%A9_%26_co%3F?useskin=vector#Covers", "/w/api.php"),
        ("/w/index.php?title=Caf%C3%A9+%26_co%3F&action=view", "/w/api.php"),
        ("/wiki/index.php?title=Caf%C3%A9_%26_co%3F", "/wiki/api.php"),
        ("/index.php/Caf%C3%A9_%26_co%3F", "/api.php"),
    ],
)
@pytest.mark.parametrize("encode", [str, lambda url: quote(url, safe="")], ids=["plain", "encoded"])
def test_an_address_names_the_site_and_the_title(serve, cli, path, api, encode):
    server = serve({"parse": {"title": "Café & co?", "text": TABLE}})
    assert cli("scrape", "wikipedia", encode(server.url + path)).code == 0
    assert (server.requests[0].path, server.requests[0].query["page"]) == (api, "Café & co?")


@pytest.mark.parametrize("typed", ["Caf%C3%A9_100%", "en.wikipedia.org/wiki/Caf%C3%A9_100%25"])
def test_a_title_may_be_cut_from_an_address(serve, scrape, typed):
    server = serve({"parse": {"text": TABLE}})
    scrape("wikipedia", server, typed)
    assert server.requests[0].query["page"] == "Café 100%"


def test_a_permanent_link_gives_that_revision(serve, cli, written):
    server = serve({"parse": {"title": "List", "text": TABLE}})
    cli("scrape", "wikipedia", f"{server.url}/w/index.php?title=List&oldid=12")
    assert (server.requests[0].query["oldid"], "page" in server.requests[0].query) == ("12", False)
    assert written("source_url") == [(f"{server.url}/wiki/List?oldid=12",)]


def test_a_missing_article_inside_a_200_brings_suggestions(serve, scrape):
    server = serve({"query": {"search": [{"title": "List of Alder covers"}]}})
    server.faults[1] = {"error": {"code": "missingtitle", "info": "No such page."}}
    run = scrape("wikipedia", server, "Alder covers")
    assert run.code == 1
    assert 'no article "Alder covers". Its search suggests:\n  List of Alder covers' in run.err


def test_a_holding_page_is_not_cached(serve, page):
    server = serve(routes({"/list": TABLE}))
    server.faults[2] = "<p>Back soon</p>"
    assert [page(f"{server.url}/list").code for _ in range(2)] == [1, 0]
