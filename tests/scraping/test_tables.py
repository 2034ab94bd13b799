"""Reading tables. Every page here is constructed."""

from pathlib import Path

import pytest

from covers.reading import page_cells

HEAD = "<tr><th>Song<th>Artist<th>Original artist"
TRIPLE = ("song", "artist", "original_artist")


@pytest.fixture
def read(cli):
    def run(html, *flags):
        Path("saved.html").write_bytes(html if isinstance(html, bytes) else html.encode())
        return cli("scrape", "page", "saved.html", *flags)

    return run


def test_spans_fill_the_grid(read, written):
    run = read(
        """<table><tr><th colspan=4>All the covers
        <tr><th rowspan=2>Artist<th rowspan=2>Song(s)<th colspan=2>Original
        <tr><th>Year<th>Artist
        <tr><th colspan=4>B
        <tr><th scope=row rowspan="2;">Birch<td>"Anchor"<td>1961<td rowspan=0>Alder
        <tr><td>"Buoy"<td>1962
        <tr><td>Cedar<td>"Anchor"</table>"""
    )
    assert written(*TRIPLE, "original_date") == [
        ("Anchor", "Birch", "Alder", "1961"),
        ("Buoy", "Birch", "Alder", "1962"),
        ("Anchor", "Cedar", "Alder", ""),
    ]
    assert "Left out 1: row that spans the table" in run.err


def test_only_what_a_reader_sees_is_kept(read, written):
    read(
        f"""<table>{HEAD}<sup class=reference>[a]</sup><tr style="display:none">
        <td><span class=sortkey>A !</span>"<a title="Anchor (song)">An&shy;chor</a>"<sup>[2]</sup>
        <td><span style="display: none">Smith, Tim</span>Tim&nbsp;Smith [2]<!-- note -->
        <td><style>b {{}}</style>M<sup>2</sup><span hidden>x</span><a href="#n">[3]</a></table>"""
    )
    assert written(*TRIPLE) == [("Anchor", "Tim Smith [2]", "M2")]


def test_several_values_in_a_cell(read, written):
    run = read(
        f"""<table>{HEAD}
        <tr><td><ul><li>"A"<li>"B" (live)</ul><td>Birch<td>Alder
        <tr><td>"C" / "D"<td>Birch<td>Elm / Fir
        <tr><td>E<td>Birch<br>Cedar<br>feat. Gorse<td>AC/DC
        <tr><td>F<br>G<br>H<td>Birch<td>Elm<br>Fir</table>"""
    )
    assert written(*TRIPLE) == [
        ("A", "Birch", "Alder"),
        ("B", "Birch", "Alder"),
        ("C", "Birch", "Elm"),
        ("D", "Birch", "Fir"),
        ("E", "Birch", "AC/DC"),
        ("E", "Cedar feat. Gorse", "AC/DC"),
    ]
    assert "Left out 1: several songs or originals" in run.err


def test_unusable_rows_are_counted_by_reason(read, written):
    rows = "<tr><td>A<td>—<td>Alder<tr><td><td>Birch<td>Alder<tr><td>A<td>Birch<tr><td>=A<td>B<td>C"
    run = read(f"<table>{HEAD}{rows}{HEAD}</table>")
    assert written(*TRIPLE) == [("'=A", "B", "C")]
    for reason in ("no performer", "no song", "no original artist", "repeated header"):
        assert f"Left out 1: {reason}" in run.err


def test_headings_decide_which_tables_a_flag_applies_to(read, written):
    table = "<table><tr><th>Title<th>Artist<tr><td>{}<td>Birch</table>"
    html = f"""<section><div class=mw-heading><h2>Cover versions</h2></div>
        <section><h3>1970s</h3><div>{table.format("Anchor")}</div></section></section>
        <h2>Charts</h2>{table.format("Other")}<div class=navbox>{table.format("Menu")}</div>"""
    run = read(html, "--original-artist", "Alder")
    assert written(*TRIPLE) == [("Anchor", "Birch", "Alder")]
    assert "Table 2 (Charts)" in run.err
    read(html, "--original-artist", "Alder", "--table", 2)
    assert written("song") == [("Other",)]
    read(html, "--artist", "Cedar")
    assert written(*TRIPLE) == [("Anchor", "Cedar", "Birch")]


@pytest.mark.parametrize(
    ("rows", "flags"),
    [
        ("<th>Band<th>Year<tr><td>Birch<td>1965", ["--song=Anchor", "--original-artist=Alder"]),
        (
            "<th>Lied<th>Künstler<tr><td>Anchor<td>Birch",
            ["--column=song=lied", "--column=artist=2", "--original-artist=Alder"],
        ),
        (
            "<td>Anchor<td>Birch<td>Alder",
            ["--column=song=1", "--column=artist=2", "--column=original_artist=3"],
        ),
        ("<td>TRACK:<td>Covered by<td>Artist<tr><td>Anchor<td>Birch<td>Alder", []),
        (f"<td><table>{HEAD}<tr><td>Anchor<td>Birch<td>Alder</table><td>Menu", []),
        (f"{HEAD}<tr><td>{'<font>' * 400}Anchor<td>Birch<td>Alder", []),
    ],
    ids=["one song", "named columns", "no header", "plain header", "layout table", "unclosed"],
)
def test_other_layouts(read, written, rows, flags):
    run = read(f"<table><tr>{rows}</table>", *flags)
    assert run.code == 0, run.err
    assert written(*TRIPLE) == [("Anchor", "Birch", "Alder")]


def test_a_list_of_versions_takes_its_original_from_the_marks(read, written):
    head = "<table><tr><th><th>Title<th>Performer<th>Release date<th>Info<tr><td><td>"
    read(
        f"""<link rel=canonical href="https://secondhandsongs.com/work/1/versions">
        {head}The Anchor<td>Birch<td>March 1962<td>First release
        <tr><td><td>Anchor<td>Alder<td>May 2, 1961<td>First recording</table>
        {head}Anchor<td>Cedar<td>1970<td></table>{head}L'ancre<td>Orme<td>1966<td>First release
        <tr><td><td>L'ancre<td>Sapin<td>1967<td></table>"""
    )
    assert written(*TRIPLE, "date") == [
        ("Anchor", "Birch", "Alder", "1962-03"),
        ("Anchor", "Alder", "Alder", "1961-05-02"),
        ("Anchor", "Cedar", "Alder", "1970"),
        ("L'ancre", "Orme", "Orme", "1966"),
        ("L'ancre", "Sapin", "Orme", "1967"),
    ]
    assert set(written("source_license")) == {("CC BY-NC 3.0",)}


@pytest.mark.parametrize(
    ("before", "encoding", "name", "flags"),
    [
        ("", "utf-8-sig", "Björk", []),
        ("", "utf-16", "Björk", []),
        ("", "utf-16-be", "Björk", []),
        ("<meta charset=windows-1251>", "cp1251", "Кино", []),
        ("<meta charset=iso-8859-1>", "cp1252", "O’Connor", []),
        ("<meta charset=iso-8859-1>", "utf-8", "Björk", []),
        ("<meta charset=utf-8>", "cp1252", "Björk", []),
        ("", "cp1250", "Žbirka Čech", ["--encoding", "cp1250"]),
    ],
)
def test_encodings(read, written, before, encoding, name, flags):
    read(f"{before}<table>{HEAD}<tr><td>A<td>{name}<td>C".encode(encoding), *flags)
    assert written("artist") == [(name,)]


def test_a_single_file_web_archive(cli, written):
    Path("saved.mhtml").write_text(
        'Content-Type: multipart/related; boundary="b"\n\n--b\nContent-Type: text/html\n'
        "Content-Transfer-Encoding: quoted-printable\nContent-Location: https://example.org/a\n\n"
        f"<table>{HEAD}<tr><td>A<td>Bj=C3=\n=B6rk<td>C</table>\n--b--\n"
    )
    cli("scrape", "page", "saved.mhtml")
    assert written("artist", "source_url") == [("Björk", "https://example.org/a")]


@pytest.mark.parametrize(
    ("html", "flags", "code", "said"),
    [
        ("<ul><li>Birch: Anchor</ul>", [], 1, "saved.html has no table"),
        (b"", [], 1, "saved.html is empty"),
        (bytes(range(256)), [], 1, "is not text"),
        ("<table><tr><th>Song<th>Artist<tr><td>A<td>B", [], 1, "--original-artist"),
        (f"<table>{HEAD}", [], 1, "no usable row"),
        (f"<table>{HEAD}", ["--table", 2], 1, "no table 2"),
        (f"<table>{HEAD}", ["--column", "song=Lied"], 1, 'no column "Lied"'),
        (f"<table>{HEAD}", ["--column", "title=Song"], 2, "The roles are"),
        (f"<table>{HEAD}", ["--encoding", "rot13"], 2, "is unknown"),
        (b"\n\n\xe9", ["--encoding", "utf-8"], 1, "saved.html, line 3"),
    ],
)
def test_what_cannot_be_read_says_why(read, html, flags, code, said):
    run = read(html, *flags)
    assert (run.code, said in run.err) == (code, True), run.err
    assert not Path("data").exists()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ('"Ne me quitte pas" ("If You Go Away")', ["Ne me quitte pas"]),
        ('""Heroes""', ['"Heroes"']),
        ('"The "In" Crowd"†', ['The "In" Crowd']),
        ('"Anchor" live at home', ["Anchor"]),
        ("“A”, “B” and “C”", ["A", "B", "C"]),
        ('Medley: "A" / "B"', ["A", "B"]),
        ("(I Can't Get No) Satisfaction", ["(I Can't Get No) Satisfaction"]),
        ('"?"', ["?"]),
        ("N/A", []),
    ],
)
def test_titles(line, expected):
    assert page_cells.titles([line]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3rd Sept. 1999", "1999-09-03"),
        ("July 4, 1976", "1976-07-04"),
        ("1976-07-04", "1976-07-04"),
        ("1976-07", "1976-07"),
        ("1976–77", "1976"),
        ("01/02/2024", "2024"),
        ("31 February 1980", "1980"),
        ("1970s", ""),
        ("cat. 119650", ""),
    ],
)
def test_dates(text, expected):
    assert page_cells.date_in(text) == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("B-side. Mr. Big cover.", "Mr. Big"),
        ("Originally by R.E.M.", "R.E.M."),
        ("Cover of the Alder song", "Alder"),
        ('A cover of "Anchor" by Alder; live', "Alder"),
        ("Acoustic cover", ""),
        ("Not listed on the album cover", ""),
        ("Uses the cover art of the single", ""),
    ],
)
def test_notes(note, expected):
    assert page_cells.original_in_note([note]) == expected
