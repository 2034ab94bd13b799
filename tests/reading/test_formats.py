import gzip
import io
import json

import openpyxl
import pandas as pd
import pytest

import covers
from tests.reading.saving import database, workbook, zipped
from tests.support import CLEAN, EXPECTED, HEADER, ROWS, as_csv, covers_in

FRAME = pd.DataFrame(ROWS, columns=HEADER)
RECORDS = FRAME.to_dict("records")


def saved(method, **options):
    buffer = io.BytesIO()
    getattr(FRAME, method)(buffer, index=False, **options)
    return buffer.getvalue()


FILES = {
    "a.csv": CLEAN,
    "a.tsv": as_csv([HEADER, *ROWS], "\t"),
    "semicolons.txt": as_csv([HEADER, *ROWS], ";"),
    "bars.csv": as_csv([HEADER, *ROWS], "|"),
    "a.xlsx": saved("to_excel"),
    "a.ods": saved("to_excel", engine="odf"),
    "sheets.xlsx": workbook(
        {"About": [["My", "list"], ["of", "songs"]], "Data": [["Title"], [], HEADER, *ROWS]}
    ),
    "a.parquet": saved("to_parquet"),
    "a.json": json.dumps(RECORDS),
    "wrapped.json": json.dumps({"title": "Mine", "date": "2020", "covers": RECORDS}),
    "by_column.json": FRAME.to_json(),
    "pasted.json": f"```json\n// My list\n{json.dumps(RECORDS)[:-1]},\n]\n```\n",
    "script.json": f"module.exports =\n{json.dumps(RECORDS)};\n",
    "grid.json": json.dumps([HEADER, *ROWS]),
    "objects.json": json.dumps([r | {"artist": {"name": r["artist"]}} for r in RECORDS]),
    "parents.json": json.dumps(
        [{"title": s, "artist": o, "covers": [{"artist": a}]} for s, a, o, _ in ROWS]
    ),
    "a.jsonl": "\n".join(map(json.dumps, RECORDS)),
    "a.csv.gz": gzip.compress(CLEAN.encode()),
    "a.zip": zipped(
        {
            "x/a.json.gz": gzip.compress(json.dumps(RECORDS).encode()),
            "README.txt": "Hello",
            "__MACOSX/._a.csv": "\0\5",
        }
    ),
    "a.db": database({"covers": [HEADER, *ROWS]}),
    "db.zip": zipped({"a.sqlite": database({"covers": [HEADER, *ROWS]})}),
    "table.md": "".join(f"|{'|'.join(row)}|\n" for row in [HEADER, ["---"] * 4, *ROWS]),
    "list.md": "".join(f"## “{s}” – {o}\n- {a} ({year})\n" for s, a, o, year in ROWS),
    "related.json": json.dumps(
        {
            "songs": [{"id": n, "title": r[0], "artist": r[2]} for n, r in enumerate(ROWS)],
            "covers": [{"song_id": n, "artist": row[1]} for n, row in enumerate(ROWS)],
        }
    ),
    "videos.txt": "".join(f"{a} - {s} ({o} cover)\n" for s, a, o, _ in ROWS),
    "typed.txt": "".join(f"0{i} “{s}” – {a} ({o})\n" for i, (s, a, o, _) in enumerate(ROWS)),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_covers(build, name):
    assert covers_in(build({name: FILES[name]})) == EXPECTED


def test_a_folder_of_every_format_counts_each_cover_once(build):
    dataset = build({f"all/{name}": content for name, content in FILES.items()})
    assert covers_in(dataset) == EXPECTED
    assert dataset.account["skipped"] == {"duplicate": len(ROWS) * (len(FILES) - 1)}


def test_stdin(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FILES["a.csv.gz"])))
    assert covers_in(covers.build("-")) == EXPECTED


def test_works_nested_over_performances_use_dates_and_not_the_writer(build):
    def performance(artist, year):
        return {
            "work_title": "Hurt",
            "work_artist": "Trent Reznor",
            "perf_artist": artist,
            "release_year": year,
        }

    nested = {"W_1": {"P_1": performance("Johnny Cash", "2002"), "P_2": performance("NIN", "1994")}}
    assert covers_in(build({"a.json": json.dumps(nested)})) == [("Johnny Cash", "NIN", "Hurt")]


def test_json_rows_keep_their_lines(build):
    text = json.dumps([RECORDS[0], RECORDS[1] | {"artist": None}], indent=1)
    [skipped] = covers.check(build({"a.json": text}))["skipped"]
    assert (skipped["line"], skipped["reason"]) == (8, "missing artist")


def test_a_broken_json_line_is_skipped_alone(build):
    dataset = build({"a.jsonl": "{broken\n" + FILES["a.jsonl"]})
    assert covers_in(dataset) == EXPECTED
    assert dataset.account["skipped"] == {"unreadable row": 1}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ('"Hurt" - Johnny Cash (NIN)', [("Johnny Cash", "NIN", "Hurt")]),
        ("5. Stand by Me by Ben E. King / Performed by A", [("A", "Ben E. King", "Stand by Me")]),
        ("“Hurt” by NIN, covered by Johnny Cash", [("Johnny Cash", "NIN", "Hurt")]),
        ("1. ‘Don’t Go’—A (B)", [("A", "B", "Don’t Go")]),
        (
            "«(I Can't Get No) Satisfaction» -- Devo (Stones)",
            [("Devo", "Stones", "(I Can't Get No) Satisfaction")],
        ),
        ("12 „One - Two“ – A (B (UK))", [("A", "B (UK)", "One - Two")]),
        ("99 Luftballons - Goldfinger (Nena) (2000)", [("Goldfinger", "Nena", "99 Luftballons")]),
        (
            "01 “X (Part 1)” – A (B)02 “(Y) Z” – C (D)",
            [("A", "B", "X (Part 1)"), ("C", "D", "(Y) Z")],
        ),
    ],
)
def test_typed_lists(build, line, expected):
    assert covers_in(build({"list.txt": f"My favourites\n\n{line}\n"})) == expected


def far_off_cell():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = "x"
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", lambda: "[" * 100_000, "line 1: nested too deep"),
        ("a.json", lambda: '[\n{"song": }]', "line 2: not valid JSON"),
        ("a.csv", lambda: CLEAN + "x" * 2_000_000, "line 9: too long"),
        ("a.csv.gz", lambda: gzip.compress(bytes(1 << 24)) * 20, "expands past the limit"),
        ("a.csv.gz", lambda: FILES["a.csv.gz"][:40], "cannot be unpacked"),
        (
            "a.zip",
            lambda: zipped(
                {"b.zip": zipped({"c.zip": zipped({"d.zip": zipped({"e.csv": CLEAN})})})}
            ),
            "levels deep",
        ),
        ("a.sql", lambda: "-- A dump\nINSERT INTO covers VALUES (1, 2);", "is SQL text"),
        ("a.xlsx", far_off_cell, "spans over"),
        ("a.parquet", lambda: FILES["a.parquet"][:200], "damaged Parquet"),
        ("a.csv", lambda: bytes(range(256)) * 4, "not text"),
        ("a.csv", lambda: "", "is empty"),
        ("a.csv", lambda: ",".join(HEADER), "no rows"),
    ],
)
def test_refusals_name_the_file(build, name, content, message):
    with pytest.raises(covers.CoversError, match=f"{name}.*{message}"):
        build({name: content()})


def test_outsize_rows_are_skipped_and_counted(build):
    crowd = "; ".join(f"Singer {number}" for number in range(300))
    dataset = build(CLEAN + f"{'x' * 20_000},A,B,\nSong,{crowd},B,\n")
    assert covers_in(dataset) == EXPECTED
    assert dataset.account["skipped"] == {"field too long": 1, "too many artists": 1}


def test_a_zip_of_song_folders(build):
    members = {
        "songs/Hurt/NIN.txt": "First release",
        "songs/Hurt/Johnny Cash.txt": "",
        "songs/.DS_Store": "\0",
    }
    assert covers_in(build({"a.zip": zipped(members)})) == [("Johnny Cash", "NIN", "Hurt")]


def test_a_flag_for_one_sheet_does_not_drop_another(build):
    odd = [("Lied", "Wer", "Von wem"), ("Jolene", "The White Stripes", "Dolly Parton")]
    dataset = build(
        {"a.xlsx": workbook({"Clear": [HEADER, *ROWS], "Odd": odd})},
        columns={"artist": "Wer", "original_artist": "Von wem"},
    )
    assert covers_in(dataset) == sorted([*EXPECTED, (*odd[1][1:], "Jolene")])


def test_no_file_of_a_folder_is_overwritten_but_a_report(build, tmp_path):
    page = '<meta name="generator" content="covers">'
    files = {"d/a.csv": CLEAN, "d/b.csv.gz": FILES["a.csv.gz"], "d/empty.csv": "", "d/r.html": page}
    dataset = build(files)
    with pytest.raises(covers.UsageError, match="is an input"):
        covers.export(dataset, tmp_path / "d/empty.csv")
    covers.report(dataset, tmp_path / "d/r.html")
    assert "Johnny Cash" in (tmp_path / "d/r.html").read_text()
