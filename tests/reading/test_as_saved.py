import unicodedata

import pytest

import covers
from covers.tables.dates import UNREADABLE, find_date, parse_date, parse_dates
from tests.support import CLEAN, EXPECTED, HEADER, ROWS, artists_in, as_csv, covers_in

LINES = CLEAN.splitlines()
VARIANTS = {
    **{
        codec: CLEAN.encode(codec)
        for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman")
    },
    "one legacy byte": CLEAN.encode().replace("ü".encode(), b"\xfc"),
    "misread once": CLEAN.encode().decode("cp1252"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "title": f"Covers, by artist\n,,,\n{CLEAN}",
    "sep line": "sep=;\n" + as_csv([HEADER, *ROWS], ";"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "spaces": "\n".join(", ".join(f'" {cell}\xa0" ' for cell in row) for row in [HEADER, *ROWS]),
    "header again": "\n".join([*LINES[:3], LINES[0], *LINES[3:]]),
    "empty and repeated headers": as_csv(
        [(*HEADER, "", "note", "note"), *((*r, 1, 2, 3) for r in ROWS)]
    ),
    "short rows": as_csv([HEADER, *(row[:3] for row in ROWS)]),
    "long rows": as_csv([HEADER, *((*row, "note") for row in ROWS)]),
    "unquoted commas": CLEAN.replace('"', ""),
    "unclosed quote": CLEAN.replace("Hurt", '"Hurt'),
    "unclosed quotes": CLEAN.replace("Hurt", '"Hurt').replace("Björk", '"Björk'),
    "unopened quote": CLEAN.replace("Cash", 'Cash"'),
    "doubled closing quote": CLEAN.replace('Fire"', 'Fire""'),
    "cell of two lines": as_csv([(*HEADER, "note"), *((*r, "a\nb,c,d,e,f\ng") for r in ROWS)]),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_covers_of_the_clean_file(build, variant):
    assert covers_in(build(VARIANTS[variant])) == EXPECTED


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp1252", ["Beyoncé", "Sigur Rós", "Björk Guðmundsdóttir", "MØ"]),
        ("cp1250", ["Jiří Suchý", "Těžkej Pokondr"]),
        ("cp1250", ["Czesław Niemen", "Więź"]),
        ("cp1251", ["Кино", "Аквариум"]),
        ("cp1253", ["Μίκης Θεοδωράκης", "Νάνα Μούσχουρη"]),
        ("cp1254", ["Barış Manço", "Şebnem Ferah"]),
        ("cp850", ["Björk", "Céline Dion", "Mötley Crüe"]),
        ("cp932", ["坂本九", "宇多田ヒカル"]),
        ("cp949", ["방탄소년단", "아이유"]),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_stated(build, codec, names):
    dataset = build(as_csv([HEADER[:3], *(("Song", name, "Abba") for name in names)]).encode(codec))
    assert artists_in(dataset) == {*names, "Abba"}
    assert "--encoding" in dataset.account["notes"][0]


def test_a_named_encoding_is_obeyed_and_a_wrong_one_names_the_line(build):
    assert "BjЖrk" in artists_in(build(CLEAN.encode("cp1252"), encoding="koi8_r"))
    with pytest.raises(covers.CoversError, match="line 3: not valid utf-8"):
        build(CLEAN.encode("cp1252"), encoding="utf-8")


def test_odd_names_stay_and_missing_values_are_counted(build):
    names = ["None", "311", "+44", "!!!", "null", "NaN", "007", "True"]
    rows = [("Song", name, "Abba") for name in [*names, "", "NA", "N/A"]] + [("Song", "X", "NA")]
    dataset = build(as_csv([HEADER[:3], *rows]))
    assert artists_in(dataset) == {*names, "Abba"}
    assert dataset.account["skipped"] == {"missing artist": 3, "missing original artist": 1}


def test_a_bad_row_is_located_past_cells_of_several_lines_and_strict_stops_at_it(build):
    text = 'song,artist,original_artist\n"Two\nlines",A,B\n\nSong,,B\n'
    [skipped] = covers.check(build(text))["skipped"]
    assert (skipped["line"], skipped["reason"]) == (5, "missing artist")
    with pytest.raises(covers.CoversError, match=r"covers\.csv, line 5: missing artist.*Name the"):
        build(text, strict=True)


def test_strict_lets_duplicates_and_placeholders_pass(build):
    dataset = build(CLEAN + LINES[1] + "\nSong,A,Traditional,", strict=True)
    assert dataset.account["skipped"] == {"duplicate": 1, "placeholder original artist": 1}


@pytest.mark.parametrize(
    "text",
    [
        *(
            "1969-09-26",
            "1969/9/26",
            "19690926",
            "26.09.1969",
            "26/09/1969",
            "9/26/1969",
            "9/26/69",
        ),
        *("September 26, 1969", "26th Sept. 1969", "26-Sep-69", "26 de septiembre de 1969"),
        *(
            "Friday, 26 September 1969",
            "1969-09-26T10:00:00Z",
            "25472",
            "-8380800000",
            "1969年9月26日",
        ),
    ],
)
def test_spellings_of_one_day(text):
    assert parse_date(text) == 1969_09_26


@pytest.mark.parametrize(
    ("text", "date"),
    [
        *(
            (text, 1969_00_00)
            for text in ("1969", "1969.0", "c. 1969", "1971 / 1969", "1969-75", "'69")
        ),
        *((text, 1969_03_00) for text in ("1969-03", "03/1969", "März 1969", "mars 1969")),
        *((text, UNREADABLE) for text in ("soon", "1969-02-30", "12")),
    ],
)
def test_partial_and_unreadable_dates(text, date):
    assert parse_date(text) == date


def test_day_and_month_follow_the_column_or_are_dropped_with_a_note():
    assert parse_dates(["01/02/2001", "13/02/2001"]) == ([2001_02_01, 2001_02_13], [])
    assert parse_dates(["01/02/2001", "02/13/2001"]) == ([2001_01_02, 2001_02_13], [])
    dates, [note] = parse_dates(["01/02/2001"])
    assert dates == [2001_00_00]
    assert "01/02/2001" in note


def test_a_date_is_found_in_prose():
    assert find_date("Cut in Memphis on July 5, 1954, and out in 1955.") == "July 5, 1954"


@pytest.mark.parametrize("text", ["1899-12-30", "1899-12-30 00:00:00", "30.12.1899", "1/0/1900"])
def test_a_spreadsheets_empty_date_is_no_date(text):
    assert parse_dates([text]) == ([0], [])
