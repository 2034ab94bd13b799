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
        ("<th>Artist<th>Song<th>Version covered<tr><td>Birch<td>Anchor<td>Alder (1961)", []),
        ("<th>Artist<th>Title<th>Cover of<tr><td>Birch<td>Anchor<td>Alder", []),
        (
            "<th>Cover<th>Track<th>Title<th>Original title<th>Artist<th>Version covered"
            "<th>Original artist<tr><td><img><td>1<td>L'ancre<td>Anchor<td>Birch<td>Elm<td>Alder",
            [],
        ),
        (f"<td><table>{HEAD}<tr><td>Anchor<td>Birch<td>Alder</table><td>Menu", []),
        (f"{HEAD}<tr><td>{'<font>' * 400}Anchor<td>Birch<td>Alder", []),
    ],
    ids=[
        *("one song", "named columns", "no header", "plain header", "version covered"),
        *("cover of", "rivals", "layout table", "unclosed"),
    ],
)
def test_other_layouts(read, written, rows, flags):
    run = read(f"<table><tr>{rows}</table>", *flags)
    assert run.code == 0, run.err
    assert written(*TRIPLE) == [("Anchor", "Birch", "Alder")]


def test_a_title_may_name_its_original(read, written):
    run = read(
        """<table><tr><th>Artist<th>Song
        <tr><td>Birch<td>"Anchor" <small>(<a>Alder</a> cover)</small>
        <tr><td>Birch<td>"Buoy" (live)<br>(originally by Elm (band))
        <tr><td>Birch<td>Candle (In Two) (Fir, Gorse & Holly cover)
        <tr><td>Birch<td>"Drift" (Elm cover) / "Ember" (Fir cover)
        <tr><td>Birch<td>"Flame" (acoustic cover)<tr><td>Birch<td>"Undercover" (Remix)</table>"""
    )
    assert written("song", "original_artist") == [
        ("Anchor", "Alder"),
        ("Buoy", "Elm (band)"),
        ("Candle (In Two)", "Fir, Gorse & Holly"),
        ("Drift", "Elm"),
        ("Ember", "Fir"),
    ]
    assert "Left out 2: no original artist" in run.err


def test_a_header_may_put_the_original_in_brackets(read, written):
    run = read(
        """<table><tr><th>Contestant<th>Song(s) (original artist when applicable)
        <tr><td>Birch<td>"(Oh) Anchor (Part 2)" (Alder)<tr><td>Birch<td>(Oh) Buoy (Elm)
        <tr><td>Birch<td>"Candle" (with Cedar)<br>(Fir)<tr><td>Birch<td>"Own Song"</table>"""
    )
    assert written("song", "original_artist", "guest") == [
        ("(Oh) Anchor (Part 2)", "Alder", ""),
        ("(Oh) Buoy", "Elm", ""),
        ("Candle", "Fir", "Cedar"),
    ]
    assert "Left out 1: no original artist" in run.err


def test_bullets_are_read_under_a_heading_about_covers_only(read, written):
    run = read(
        """<h1>Covers of Alder</h1><nav><ul><li>Home</ul></nav><h2>By artist</h2>
        <ul><li>Birch<ul><li>"Anchor" (1965)<li>"Buoy"</ul>
        <li>Cedar – "Anchor"<li>Many others did.</ul>
        <h2>See also</h2><ul><li>Elm – "Drift"</ul>
        <h1>Cover art</h1><ul><li>Fir – "Ember"</ul>""",
        "--original-artist=Alder",
    )
    assert written(*TRIPLE, "date") == [
        ("Anchor", "Birch", "Alder", "1965"),
        ("Buoy", "Birch", "Alder", ""),
        ("Anchor", "Cedar", "Alder", ""),
    ]
    assert ("List 1 (By artist): read" in run.err, "Left out 1: no song" in run.err) == (True, True)


def test_an_album_in_italics_is_no_part_of_a_name(read, written):
    items = "<li>Birch, <i><a>Bark</a></i> (1965)<li>Cedar on <i>Cones: Live</i><li><i>Elm</i>"
    read(f"<h2>Cover versions</h2><ul>{items}</ul>", "--song=Anchor", "--original-artist=Alder")
    assert written("artist", "date") == [("Birch", "1965"), ("Cedar", ""), ("Elm", "")]


def test_the_artists_in_a_performers_bullets_are_those_covered(read, written):
    read('<h2>Covers</h2><ol><li>"Anchor" by Alder<li>"Buoy" (Elm cover)</ol>', "--artist=Birch")
    assert written(*TRIPLE) == [("Anchor", "Birch", "Alder"), ("Buoy", "Birch", "Elm")]


@pytest.mark.parametrize(
    ("title", "body"),
    [
        ("List of cover versions of Alder songs", '<ul><li>Birch – "Anchor"</ul>'),
        ("List of artists who have covered Alder - Wikipedia", '<ul><li>Birch: "Anchor"</ul>'),
        ("List of songs recorded by Birch", "<table><tr><th>Song<tr><td>Anchor (Alder cover)"),
        (
            "Anchor (Alder song)",
            "<table><tr><th>Title<th>Artist<tr><td>B-side<td>Elm</table>"
            "<h2>Cover versions</h2><ul><li>In 1965, Birch recorded it for an album.</ul>",
        ),
    ],
)
def test_what_a_pages_title_says_needs_no_flag(read, written, title, body):
    assert "From the page's title: " in read(f"<title>{title}</title>{body}").err
    assert written(*TRIPLE) == [("Anchor", "Birch", "Alder")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('Birch – "Anchor", "Buoy" (1965)', (["Anchor", "Buoy"], "Birch", "", "1965")),
        ('"1999" by Earth, Wind & Fire', (["1999"], "Earth, Wind & Fire", "", "")),
        ('"Anchor" – k.d. birch – live', (["Anchor"], "k.d. birch", "", "")),
        ('"Anchor" – Birch (Alder) (1965)', (["Anchor"], "Birch", "Alder", "1965")),
        ('"Anchor" – Birch (1965)', (["Anchor"], "Birch", "", "1965")),
        ('"Anchor" – Birch (from the album Bark)', (["Anchor"], "Birch", "", "")),
        ('"Anchor" (Birch)', (["Anchor"], "Birch", "", "")),
        ('"Anchor" (Alder cover)', (["Anchor"], "", "Alder", "")),
        ('"Anchor" – originally by Alder', (["Anchor"], "", "Alder", "")),
        ("Anchor (Alder cover)", (["Anchor"], "", "Alder", "")),
        ("Birch - Anchor (Alder cover)", (["Anchor"], "Birch", "Alder", "")),
        ("1965: Birch and the Twigs, on the album Bark", ([], "Birch and the Twigs", "", "1965")),
        ('Birch covered "Anchor" in May 1965.', (["Anchor"], "Birch", "", "1965-05")),
        (
            'Welsh rock band The Birches recorded it as the B-side of "Buoy".',
            ([], "The Birches", "", ""),
        ),
        ("The song was covered by folk singer Birch in 1965.", ([], "Birch", "", "1965")),
        ("Birch's version reached number one.", ([], "Birch", "", "")),
        ("Birch (1965)", ([], "Birch", "", "1965")),
        ("It was used in a film by Elm.", ([], "", "", "")),
        ("A version by The Birches was included on Bark.", ([], "The Birches", "", "")),
        ("In 1965 the Welsh band Birch sang it (Alder cover).", ([], "Birch", "Alder", "1965")),
        ('"Anchor" (Bonus Track) – 3:38', (["Anchor"], "", "", "")),
        ('"Anchor" – 3:38', (["Anchor"], "", "", "")),
        ("They performed it often.", ([], "", "", "")),
        ("A parody appears in Driftwood.", ([], "", "", "")),
    ],
)
def test_bullets(text, expected):
    assert page_cells.read_bullet(text) == expected


def test_a_list_of_versions_keeps_its_marks_under_one_title(read, written):
    head = "<table><tr><th><th>Title<th>Performer<th>Release date<th>Info<tr><td><td>"
    read(
        f"""<link rel=canonical href="https://secondhandsongs.com/work/1/versions">
        {head}The Anchor<td>Birch<td>March 1962<td>First release
        <tr><td><td>Anchor<td>Alder<td>May 2, 1961<td>First recording</table>
        {head}Anchor<td>Cedar<td>1970<td></table>{head}L'ancre<td>Orme<td>1966<td>First release
        <tr><td><td>L'ancre<td>Sapin<td>1967<td></table>"""
    )
    assert written(*TRIPLE, "date", "is_original") == [
        ("Anchor", "Birch", "", "1962-03", "first release"),
        ("Anchor", "Alder", "", "1961-05-02", "first recording"),
        ("Anchor", "Cedar", "", "1970", ""),
        ("L'ancre", "Orme", "", "1966", "first release"),
        ("L'ancre", "Sapin", "", "1967", ""),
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
        pytest.param(f"<table>{HEAD}<tr><td>{'<b>' * 3000}", [], 1, "line 1", id="deep"),
        pytest.param(
            f"<table><tr><td rowspan=0 colspan=99>{'x' * 99_000}{'<tr>' * 30}",
            [],
            1,
            "cells",
            id="vast",
        ),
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
        ("Anchor (with The Birches)", ["Anchor"]),
        ("Anchor (With Me)", ["Anchor (With Me)"]),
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
