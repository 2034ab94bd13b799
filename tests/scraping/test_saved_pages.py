"""A saved page as an input of `covers build`."""

import gzip

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import covers
from covers.errors import CoversError
from covers.reading.saved_pages import read_saved_page
from covers.tables.files import File
from tests.support import CLEAN, EXPECTED, HEADER, ROWS, covers_in, write

PAGE = """<!DOCTYPE html><title>Covers</title>
<table class=infobox><tr><th>Song<th>Artist<th>Original artist<tr><td>A<td>B<td>C</table>
<table><tr><th>Chart<th>Peak<tr><td>Albums<td>1</table>
<table><tr><th>Artist<th>Song<th>Year
<tr><td rowspan=2>Björk<sup class=reference>[1]</sup><td>"Anchor" (Alder cover)<td>1965
<tr><td>"Own Song"<td>1966
</table><h2>More covers</h2><ul><li>Cedar – "Anchor" (Alder cover)</ul>"""
IN_PAGE = [("Björk", "Alder", "Anchor"), ("Cedar", "Alder", "Anchor")]
REPERTOIRE = '<table><tr><th>Song<th>Original artist<tr><td>"Anchor"<td>Alder</table>'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.html", PAGE),
        ("LIST.HTM", PAGE.encode("utf-16")),
        ("list.html.gz", gzip.compress(PAGE.encode())),
        ("export.xls", f"<meta charset=macintosh>{PAGE}".encode("mac-roman")),
        ("folder/list.html", PAGE),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_page_is_read_however_it_was_saved(build, name, content):
    assert covers_in(build({name: content})) == IN_PAGE


def test_a_row_that_is_no_cover_is_counted_and_located(cli, tmp_path):
    write(tmp_path / "list.html", PAGE)
    account = cli("build", "list.html", "--format", "json").json
    assert (account["rows_read"], account["skipped"]) == (3, {"missing original artist": 1})
    assert "list.html, line 6" in cli("build", "list.html", "--strict").err


def test_one_acts_page_asks_for_the_artist(build):
    with pytest.raises(CoversError, match="artist"):
        build({"list.html": REPERTOIRE})
    assert covers_in(build({"list.html": REPERTOIRE}, artist="Birch")) == [
        ("Birch", "Alder", "Anchor")
    ]


def test_covers_of_an_unnamed_original_are_not_guessed(build):
    rows = "<tr><td>Anchor<td>Birch<td>1965<tr><td>Anchor<td>Cedar<td>1970"
    with pytest.raises(CoversError, match="covers scrape page"):
        build({"list.html": f"<h1>Covers</h1><table><tr><th>Song<th>Artist<th>Year{rows}</table>"})


def test_the_build_chooses_among_the_marks_of_a_list_of_versions(build):
    page = """<table><tr><th>Title<th>Performer<th>Release date<th>Info
        <tr><td>Anchor<td>Elm<td>1950<td>First performance
        <tr><td>The Anchor<td>Birch<td>March 1962<td>First release
        <tr><td>Anchor<td>Alder<td>May 2, 1961<td>First recording
        <tr><td>Anchor<td>Cedar<td>1970<td></table>"""
    assert {original for _, original, _ in covers_in(build({"list.html": page}))} == {"Alder"}


def test_a_table_that_a_program_wrote_is_read_like_a_csv(build):
    assert covers_in(build({"t.html": pd.DataFrame(ROWS, columns=HEADER).to_html()})) == EXPECTED


def test_unknown_headers_can_be_named(build):
    page = "<table><tr><th>Was<th>Wer<th>Wessen<tr><td>Anchor<td>Birch<td>Alder</table>"
    columns = {"song": "Was", "artist": "Wer", "original_artist": "Wessen"}
    assert covers_in(build({"t.html": page}, columns=columns)) == [("Birch", "Alder", "Anchor")]


def test_a_row_of_headings_is_the_header_in_any_language(build):
    page = "<table><tr><th>Was<th>Wer<th>Wessen<tr><td>Anchor<td>Birch<td>Alder</table>"
    columns = {"song": 1, "artist": 2, "original_artist": 3}
    assert covers_in(build({"t.html": page}, columns=columns)) == [("Birch", "Alder", "Anchor")]


def test_other_pages_in_a_folder_neither_count_nor_stop_a_build(build, tmp_path):
    covers.report(build({"data/covers.csv": CLEAN}), tmp_path / "data" / "report.html")
    strays = {"data/own.html": REPERTOIRE, "data/empty.html": "", "data/deep.htm": "<b>" * 3000}
    assert covers_in(build(strays)) == EXPECTED


def test_a_csv_with_markup_in_its_cells_stays_a_csv(build):
    assert covers_in(build("<i>,song,artist,original_artist\n<table>,A,B,C\n")) == [("B", "C", "A")]


def test_no_entity_is_fetched_from_outside(tmp_path):
    secret = write(tmp_path / "secret.txt", "Gorse")
    doctype = f'<?xml version="1.0"?><!DOCTYPE html [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    page = doctype + REPERTOIRE.replace("Alder", "Al&e;der")
    (table,) = read_saved_page(File.holding("t.xhtml", page.encode()))
    assert table.head == [["Anchor", "Al&e;der"]]


def test_a_build_of_a_real_page_has_the_covers_of_its_scrape(samples, cli):
    page = samples / "wikipedia" / "music_on_the_oc.html.gz"
    cli("scrape", "page", page, "-o", "scraped.csv")
    dataset = covers.build(page)
    assert dataset.account["rows_used"] == 32
    assert covers_in(dataset) == covers_in(covers.build("scraped.csv"))


PIECES = [
    *("<table>", "</table>", "<tr>", "<td>", "<th>", "<td rowspan=0>", "<th colspan=3>", "<br>"),
    *(
        "<ul>",
        "<li>",
        "</ul>",
        "<h2>Covers</h2>",
        "<sup>",
        "<!--",
        "<?x ?>",
        "&#0;",
        "\0",
        "\ud800",
    ),
    *("<th>Song", "<th>Artist", "<th>Original artist", "<th>Notes", "<th>Song (original artist)"),
    *('"A"', '"', "(", ")", " (B cover)", " – ", " / ", "by ", "C", "1970", "First release", "?"),
    *("<title>A (B song)</title>", "<meta charset=utf-16>", "<meta charset=rot13>", "<caption>"),
]


@settings(max_examples=400)
@given(
    st.sampled_from(["", PAGE[:-5], REPERTOIRE[:-8]]), st.lists(st.sampled_from(PIECES), min_size=8)
)
def test_any_markup_gives_tables_or_a_clear_error(start, pieces):
    data = (start + "".join(pieces)).encode(errors="surrogatepass")
    try:
        tables = read_saved_page(File.holding("page.html", data))
    except CoversError as error:
        assert "page.html" in str(error)
    else:
        assert tables
        for table in tables:
            assert len(table.body(0, 1).lines) >= len(table.head)
