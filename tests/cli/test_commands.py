import csv
import io
import json

import pytest
from rich.cells import cell_len

import covers
from tests.support import CLEAN, artists_in, as_csv, write

HOSTILE = ["</script><img src=x onerror=alert(1)>", "<b>Bold</b>", "[red]x[/red]", "a|b"]


@pytest.fixture
def data(tmp_path):
    return write(tmp_path / "a.csv", CLEAN)


def covered(names):
    return as_csv(
        [("song", "artist", "original_artist"), *((i, "Fan", n) for i, n in enumerate(names))]
    )


def test_data_comes_from_a_path_else_the_dataset_else_the_data_folder_else_the_starter(
    cli, tmp_path
):
    def best(*arguments):
        run = cli("rank", "--format", "json", *arguments)
        return run.json["rows"][0]["artist"], run.err.count("Using the starter")

    assert best()[1] == 1
    write(tmp_path / "data/starter/a.csv", covered(["Sample"]))
    write(tmp_path / "data/README.md", "Hello")
    assert best() == ("Sample", 1)
    write(tmp_path / "data/mine.csv", covered(["Mine"]))
    assert best() == ("Mine", 0)
    assert not (tmp_path / "covers.parquet").exists()
    cli("build", write(tmp_path / "stored.csv", covered(["Stored"])))
    assert best() == best("covers.parquet") == ("Stored", 0)
    assert best(write(tmp_path / "named.csv", covered(["Named"]))) == ("Named", 0)


def test_the_starter_is_as_large_as_promised_and_loses_no_row(cli):
    account = cli("build", "--strict", "--format", "json").json
    assert account["covers"] >= 800
    assert (account["skipped"], account["songs"]) == ({}, account["songs_with_original"])
    assert "starter" in cli("rank").err


@pytest.mark.parametrize("flags", [(), ("--compare", "--stability")])
def test_a_table_fits_80_columns_and_cuts_no_name(cli, tmp_path, flags):
    path = write(tmp_path / "a.csv", covered(["坂本九" * 30, "Word " * 30 + "End"]))
    out = cli("rank", path, *flags).out
    assert max(map(cell_len, out.splitlines())) <= 80
    assert (out.count("九"), out.count("Word"), out.count("End")) == (30, 30, 1)


def test_a_table_of_collaborators_counts_partners(cli, tmp_path):
    path = write(
        tmp_path / "a.csv", "song,artist\nS,Ann feat. Bo\nT,Ann feat. Cy\nU,Ann feat. Bo\n"
    )
    lines = cli("rank", path, "--graph", "collab", "--method", "count").out.splitlines()
    assert lines[2].split()[:4] == ["Rank", "Artist", "Score", "Partners"]
    assert lines[4].split()[:4] == ["1", "Ann", "3", "2"]


def test_a_picked_reading_runs_the_command_again_with_its_flags(cli, tmp_path, monkeypatch):
    path = write(tmp_path / "a.csv", "x,y,z\nHurt,Johnny Cash,Nine Inch Nails\n")
    flags = ["--column", "song=x", "--column", "artist=y", "--column", "original_artist=z"]
    monkeypatch.setattr("covers.cli.main.flags_picked", lambda error: flags)
    assert (
        cli("rank", "--format", "json", "--", path).json["rows"][0]["artist"] == "Nine Inch Nails"
    )


def test_the_four_formats_agree(cli, data):
    rows = cli("rank", data, "--top", "0", "--format", "json").json["rows"]
    read = list(csv.DictReader(io.StringIO(cli("rank", data, "--top", "0", "--format", "csv").out)))
    assert read == [{k: "" if v is None else str(v) for k, v in row.items()} for row in rows]
    assert (
        f"| 1 | Chuck Berry | {rows[0]['score']:.6f} | 2 | 0 |"
        in cli("rank", data, "--format", "markdown").out
    )
    assert ["1", "Chuck", "Berry", f"{rows[0]['score']:.6f}", "2", "0", "1", "C"] in map(
        str.split, cli("rank", data).out.splitlines()
    )


@pytest.mark.parametrize("format", ["table", "csv", "json", "markdown"])
@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (["build"], "7"),
        (["check"], "finding|Nothing|merges"),
        (["artist", "beatles"], "Helter Skelter"),
        (["path", "motley crue", "chuck berry"], "Helter Skelter"),
        (["path", "chuck berry", "bjork"], 'no chain|"found": false'),
    ],
)
def test_every_command_prints_every_format(cli, data, command, expected, format):
    run = cli(*command, data, "--format", format)
    assert run.code == 0
    assert any(text in run.out + run.err for text in expected.split("|"))


def test_names_stay_text_in_the_terminal_and_in_markdown(cli, tmp_path):
    path = write(tmp_path / "a.csv", covered([*HOSTILE, "\x1b[31mRed\x9b"]))
    for command in (["rank"], ["artist", "Fan"]):
        out = cli(*command, path, "--exact-names").out
        assert all(word in out for name in HOSTILE for word in name.split())
        assert r"\x1b[31mRed" in out
    assert r"| \<b\>Bold\</b\> |" in cli("rank", path, "--format", "markdown").out
    for format in ("table", "csv", "json", "markdown"):
        assert not {"\x1b", "\x9b"} & set(cli("rank", path, "--format", format).out)
    assert cli("export", path, "-o", "g.graphml").code == 0
    assert b"\x1b" not in (tmp_path / "g.graphml").read_bytes()


def test_formulas_stay_text_in_csv_and_read_back_unchanged(cli, tmp_path):
    names = ["=1+1", "+44", "-M-", "@home", "'=quoted", "'Til Tuesday"]
    path = write(
        tmp_path / "a.json",
        json.dumps([{"artist": "Fan", "original": n} for n in names]).replace("'=", "''="),
    )
    cli("export", path, "-o", "g.csv")
    for text in ((tmp_path / "g.csv").read_text(), cli("rank", path, "--format", "csv").out):
        assert not [
            c for row in csv.reader(io.StringIO(text)) for c in row if c.startswith(tuple("=+-@"))
        ]
    assert artists_in(covers.build(tmp_path / "g.csv")) == {*names, "Fan"}


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("build nowhere", 1, "nowhere does not exist"),
        ("build empty", 1, "holds no cover data"),
        ("build noise.csv", 1, "noise.csv is not text"),
        ("rank -d noise.csv", 1, "give it as PATH"),
        ("rank -d nowhere", 1, "does not exist"),
        ("build a.csv -d a.csv", 1, "will not be overwritten"),
        ("rank a.csv --seed Beetles", 1, "Did you mean: The Beatles"),
        ("rank a.csv --graph collab", 1, "no collaborations"),
        ("rank a.csv --aliases nowhere", 1, "Cannot read nowhere"),
        ("report a.csv -o empty", 1, "is a folder"),
        ("rank a.csv --seed 311=-1", 2, "negative"),
        ("rank a.csv --seed 311 --method hits", 2, "--seed works with"),
        ("rank a.csv --compare --method salsa", 2, "networkx has no salsa"),
        ("rank a.csv --alpha nan", 2, "between 0 and 1"),
        ("rank a.csv --tol 0", 2, "above 0"),
        ("rank a.csv --years 1990:1980", 2, "backwards"),
        ("rank a.csv --years sixties", 2, "as in --years 1960:1979"),
        ("rank a.csv --column singer=1", 2, "no role"),
        ("rank a.csv --encoding klingon", 2, "unknown"),
        ("rank -d x --exact-names", 2, "need a PATH"),
        ("export a.csv -o g.png", 2, ".graphml"),
        ("export a.csv -o a.csv", 2, "is an input"),
    ],
)
def test_an_error_is_one_line_and_an_exit_code(cli, data, tmp_path, arguments, code, message):
    (tmp_path / "empty").mkdir()
    write(tmp_path / "noise.csv", bytes(range(256)))
    run = cli(*arguments.split())
    *before, last = run.err.splitlines()
    assert (run.code, run.out) == (code, "")
    assert all(line.startswith("a.csv: ") and " covered " in line for line in before)
    assert last.startswith("error: ")
    assert message in last
    assert data.read_text(encoding="utf-8") == CLEAN


def test_debug_lets_the_traceback_through(cli):
    with pytest.raises(covers.CoversError):
        cli("build", "nowhere", "--debug")
