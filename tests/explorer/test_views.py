import csv
import io
import shlex
from urllib.parse import urlencode

import pytest

import covers
from covers.explorer.origin import Origin
from covers.explorer.workspace import Data
from tests.support import write

ASKED = [
    "",
    "method=robust",
    "graph=reverse&years=1960:1979&alpha=0.5",
    "graph=collab&method=count&unweighted=true",
    "seed=Nirvana&seed=U2%3D2",
]
WRITTEN = """song,artist,original_artist,writer,year
Hurt,Johnny Cash,Nine Inch Nails,Trent Reznor,2002
Hurt,Leona Lewis,Nine Inch Nails,Trent Reznor,2011
Respect,Aretha Franklin,Otis Redding,Otis Redding,1967
Satisfaction,Otis Redding,The Rolling Stones,Mick Jagger / Keith Richards,1966
"""
GENRES = "artist,genre\nOtis Redding,Soul\nAretha Franklin,Soul\nNine Inch Nails,Rock\n"


def flags_of(query):
    words = (pair.replace("%3D", "=").split("=", 1) for pair in query.split("&") if pair)
    return [w for flag, value in words for w in (f"--{flag}", value) if w != "true"]


@pytest.mark.parametrize("query", ASKED)
def test_the_json_equals_the_commands(app, cli, query):
    flags = [*flags_of(query), "--format", "json"]
    assert app.get(f"/api/rank?top=30&{query}").json == cli("rank", "--top", 30, *flags).json
    found = app.get(f"/api/artist?name=beatles&{query}").json
    assert found == cli("artist", "beatles", *flags).json


def test_the_json_of_a_chain_and_of_checks_equals_the_commands(app, cli):
    chain = app.get("/api/path?from=Nirvana&to=Chuck+Berry&years=1950:").json
    assert chain == cli("path", "Nirvana", "Chuck Berry", "--years", "1950:", "--format=json").json
    flags = ("--compare", "--stability", "--random-seed", 3, "--format", "json")
    assert app.get("/api/rank?compare&stability=1&random-seed=3").json == cli("rank", *flags).json


@pytest.mark.parametrize("query", ASKED)
def test_the_command_on_the_page_gives_its_table_and_its_download(app, cli, query):
    page = app.get(f"/?page=2&{query}")
    printed = cli(*shlex.split(page.texts("pre")[0])[1:], "--format", "csv").out
    assert app.get(f"/ranking.csv?{query}").text == printed
    names = [row["artist"] for row in csv.DictReader(io.StringIO(printed))]
    assert page.texts("tbody th a") == (names[50:100] or names)


def test_search_keeps_the_rank_and_says_when_nobody_matches(app):
    ranks = dict(covers.rank(covers.build(), 0)[["artist", "rank"]].to_numpy())
    found = app.get("/?q=springstein")
    assert found.texts("tbody th a")[0] == "Bruce Springsteen"
    assert found.texts("tbody td")[0] == str(ranks["Bruce Springsteen"])
    assert "No artist in this ranking matches" in app.get("/?q=qqqqqq").text


def test_a_notice_s_flag_is_a_link(app, shared):
    app.bring({"star.csv": (shared / "cases/covers/one-star-one-cover.csv").read_bytes()})
    [link] = app.get("/").soup.select(".notices a")
    assert app.get(link["href"]).texts("tbody th a")[0] == "The Beatles"


def test_the_form_leads_to_a_short_address(app):
    form = "method=robust&graph=covers&alpha=0.85&first-year=1960&last-year=&seed=&where=&by="
    assert app.get(f"/apply?{form}").query == "method=robust&years=1960:"
    assert app.get("/apply?method=count&seed=U2").query == "method=count"


def test_an_artist_has_each_method_s_rank_and_each_cover_s_place(app):
    app.bring({"mine.csv": WRITTEN})
    page = app.get("/artist?name=nine+inch+nails")
    assert page.texts("#received tbody tr") == [
        "Johnny Cash Hurt 2002 mine.csv, line 2",
        "Leona Lewis Hurt 2011 mine.csv, line 3",
    ]
    assert "1st by count" in app.get("/artist/methods?name=nine+inch+nails").texts("li")
    [seeded] = page.soup.find_all("a", string="Whose influence reaches them")
    assert app.get(seeded["href"]).texts("h1")[0].endswith("as seen from Nine Inch Nails")


def test_writers_facts_and_groups(app):
    app.bring({"mine.csv": WRITTEN, "genres.csv": GENRES}, "1-use=artists")
    assert app.get("/?credit=writer&method=count").texts("tbody th a")[0] == "Trent Reznor"
    assert app.get("/?where=genre%3DSoul").texts("tbody th a") == [
        "Otis Redding",
        "Aretha Franklin",
    ]
    assert {"Soul", "Rock", "(unknown)"} == set(app.get("/?by=genre").texts("tbody th a"))
    assert app.get("/artist?name=Trent+Reznor&credit=writer").texts("#received tbody th") == [
        "Johnny Cash",
        "Leona Lewis",
        "Nine Inch Nails",
    ]


def test_a_song_says_why_and_its_bookmark_outlives_its_number(app):
    dated = "song_id,song,artist,year\n1,Hurt,Nine Inch Nails,1994\n1,Hurt,Johnny Cash,2002\n"
    app.bring({"dated.csv": dated})
    page = app.get("/song?number=700&title=Hurt")
    assert page.query == "number=0&title=Hurt"
    assert "probably by Nine Inch Nails" in page.texts(".lede")[0]
    assert "earliest" in page.texts(".notices")[0]
    assert page.texts(".listing tbody td:first-of-type") == ["Original", "Cover"]


def test_a_chain_and_its_absence(app):
    app.bring({"mine.csv": WRITTEN})
    page = app.get("/chain?from=aretha+franklin&to=rolling+stones")
    assert page.texts(".chain strong") == ["Aretha Franklin", "Otis Redding", "The Rolling Stones"]
    assert page.texts(".chain p a") == ["Respect", "Satisfaction"]
    assert "One leads the other way" in app.get("/chain?from=rolling+stones&to=otis+redding").text


@pytest.mark.parametrize(
    ("address", "status", "advice"),
    [
        ("/?alpha=2", 400, "between 0 and 1"),
        ("/?years=1500:1600", 400, "Widen"),
        ("/?seed=Nobody+At+All", 400, "No artist is called"),
        ("/?credit=writer", 400, "No song has a writer"),
        ("/?page=x", 400, "whole number"),
        ("/artist", 400, "Give an artist"),
        ("/artist?name=elvis", 404, "Elvis Presley"),
        ("/chain?from=U2&to=qqqqqq", 404, "Try a part of the name"),
        ("/song?number=999999999", 404, "no such song"),
        ("/data/columns?input=../..", 404, "Bring them again"),
        ("/data/covers.toml", 404, "no recipe"),
        ("/assets/..%2Fapp.py", 404, "no such page"),
        ("/api/rank?top=-1", 400, "whole number"),
        ("/api/artist?name=elvis", 404, "Did you mean: Elvis Presley"),
    ],
)
def test_a_wrong_address_says_what_to_do(app, address, status, advice):
    reply = app.get(address)
    assert (reply.status_code, advice in reply.text) == (status, True), reply.text


def test_data_without_covers_opens_on_what_it_has(app):
    app.bring({"duets.csv": "song,artist\nOne,Ann Lee feat. Bo Ray\nTwo,Ann Lee feat. Cy Fox\n"})
    assert app.get("/").query == "graph=collab"


def test_the_report_is_the_command_s(app, cli, tmp_path):
    app.bring({"mine.csv": WRITTEN})
    command = shlex.split(app.get("/report?method=robust").texts("pre")[0])
    write(tmp_path / "mine.csv", WRITTEN)
    assert cli(*command[1:]).code == 0
    made = (tmp_path / "reports/covers.html").read_bytes()
    assert app.get("/report.html?method=robust").data == made


def test_names_stay_text(app, build):
    names = ["<img src=x onerror=alert(1)>", "</script><b>x", "{{ 7*7 }}", "=1+1", "-M-", "a?b=c#d"]
    rows = "".join(f"{names[i - 1]},{name},{names[i - 2]}\n" for i, name in enumerate(names))
    dataset = build(f"song,artist,original_artist\n{rows}", exact_names=True)
    app.space.show(Data(dataset, Origin(typed=())))
    links = app.get("/").soup.select("tbody th a")
    assert sorted(link.text for link in links) == sorted(names)
    for link in links:
        page = app.get(link["href"])
        assert page.texts("h1") == [link.text]
        assert not page.soup.select("img, b")
    assert "'=1+1" in app.get("/ranking.csv").text
    assert not app.get(f"/?{urlencode({'q': names[0], 'seed': names[1]})}").soup.select("img, b")
