"""What the user is told: the sentence, the doubts, and suggestions that work."""

import os
import pty
import random
import shlex
import subprocess
import sys
from contextlib import suppress

import pytest

import covers
from covers.reading.options import ReadOptions, Source
from covers.reading.preview import preview
from tests.reading.suggestions import suggestions_in
from tests.support import CLEAN, EXPECTED, ROWS, as_csv, covers_in, write


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (CLEAN, 'Johnny Cash covered "Hurt" by Nine Inch Nails, and 6 more'),
        (
            "song,artist,original\nOwn,Phish,Phish\nAnon,Phish,[traditional]\nKiss,Phish,Prince\n",
            'Phish covered "Kiss" by Prince, and 1 more',
        ),
        (
            "song,artist,is_original\nKiss,Tom Jones,no\nKiss,Prince,yes\n",
            'Tom Jones covered "Kiss" by Prince, among 2 performances',
        ),
        (
            "song,artist,year\nA,X,1970\nA,Y,1970-11\n"
            "Kiss (Live),Tom Jones,1988\nKiss,Prince,1986\n",
            'Tom Jones covered "Kiss" by Prince, going by the dates, among 4 performances',
        ),
        ("source,target,weight\nTom Jones,Prince,3\n", "Tom Jones covered Prince 3 times"),
        ("artist1,artist2\nAnn,Bo\nAnn,Cy\n", "Ann worked with Bo, and 1 more"),
        ('"Kiss" - Tom Jones (Prince)\n', 'Tom Jones covered "Kiss" by Prince'),
    ],
)
def test_each_source_is_told_as_a_sentence(cli, tmp_path, text, sentence):
    write(tmp_path / "a.txt", text)
    built = cli("build", "a.txt", "--format", "json")
    assert built.json["sources"][0]["reading"] == sentence
    assert f"a.txt: {sentence}\n" in built.err
    assert f"a.txt: {sentence}\n" in cli("check", "a.txt").err
    assert sentence not in cli("check").err


def test_song_folders_get_a_sentence(build):
    dataset = build({"s/Kiss/Prince.txt": "First release", "s/Kiss/Tom Jones.txt": ""})
    reading = dataset.account["sources"][0]["reading"]
    assert reading == 'Tom Jones covered "Kiss" by Prince, among 2 performances'


def test_of_many_files_each_layout_speaks_once(cli, tmp_path):
    for number in range(20):
        write(tmp_path / f"d/{number:02}.csv", f"song,artist,original\nS{number},Ann,Bo\n")
    write(tmp_path / "d/pairs.csv", "source,target\nCy,Di\n")
    assert cli("build", "d").err.splitlines()[:3] == [
        'd/00.csv: Ann covered "S0" by Bo',
        "d/pairs.csv: Cy covered Di",
        "And 19 more sources, with 19 rows. covers build --format json gives the reading of each.",
    ]


def test_a_sentence_cannot_move_the_cursor(cli, tmp_path):
    write(tmp_path / "a.csv", "song,artist,original\nKiss,Tom\x1b[2J,Prince\n")
    assert "\x1b" not in cli("rank", "a.csv").err


def reordered(*positions):
    return as_csv([[row[at] for at in positions] for row in ROWS])


@pytest.mark.parametrize(
    "text",
    [
        "song,contestant,artist,week\n" + as_csv(ROWS),
        "laulu,kuka,kenen,milloin\n" + as_csv(ROWS),
        "Song,Who,Whose\n" + reordered(0, 1, 2),
        "artist,song,cover artist\n" + reordered(2, 0, 1),
        as_csv(ROWS),
        reordered(1, 0, 2),
        as_csv([(n, f"https://example.org/{n}", *row, n % 2 == 0) for n, row in enumerate(ROWS)]),
        "Title,Artist,Year,Title.1,Artist.1,Year.1\n"
        + as_csv([(song, by, 1950, song, artist, year) for song, artist, by, year in ROWS]),
    ],
)
def test_unclear_columns_get_one_suggestion_and_it_gives_its_sentence(cli, tmp_path, text):
    refused = cli("build", write(tmp_path / "a.csv", text))
    assert refused.code == 1
    assert "Johnny Cash | Björk" in refused.err
    [(sentence, flags)] = suggestions_in(refused.err)
    assert flags == shlex.split(refused.err.splitlines()[-1])
    assert (
        cli("build", "a.csv", *flags, "--format", "json").json["sources"][0]["reading"] == sentence
    )
    assert covers_in(covers.load()) == EXPECTED


def test_without_a_sign_of_the_original_both_ways_are_offered(cli, tmp_path):
    write(tmp_path / "a.csv", "song,singer,performer\nA,Ann,Bo\nB,Cy,Di\n")
    offered = [sentence for sentence, _ in suggestions_in(cli("build", "a.csv").err)]
    assert offered == ['Ann covered "A" by Bo, and 1 more', 'Bo covered "A" by Ann, and 1 more']


def test_numbered_versions_are_found_without_a_header(cli, tmp_path):
    rows = [(7, 0, "Kiss", "Prince"), (7, 1, "Kiss", "Tom Jones"), (7, 2, "Kiss", "Age of Chance")]
    rows += [(9, 1, "Hurt", "Johnny Cash"), (9, 0, "Hurt", "Nine Inch Nails")]
    write(tmp_path / "a.csv", as_csv([(100 + n, *row) for n, row in enumerate(rows)]))
    [(_, flags)] = suggestions_in(cli("build", "a.csv").err)
    assert flags[1::2] == ["song_id=2", "version=3", "song=4", "artist=5"]


@pytest.mark.parametrize(
    "text",
    [
        "song,original_artist,album\nKiss,Prince,Live 1\nHurt,Nine Inch Nails,Live 2\n",
        "song,artist\nKiss,Prince\nHurt,Nine Inch Nails\n",
        'song,original start,original_artist\n"""Kiss""",12s,Prince\nHurt,174s,Nine Inch Nails\n',
        "título,autor\nKiss,Prince\nHurt,Nine Inch Nails\n",
        "song,artist,kind\nKiss,Prince,cover\nHurt,Nine Inch Nails,cover\n",
        "played,artist,title\n2020-01-01,Prince,Kiss\n2020-02-01,Nine Inch Nails,Hurt\n",
    ],
)
def test_one_acts_list_is_offered_the_artist_flag(cli, tmp_path, text):
    [(sentence, flags)] = suggestions_in(cli("build", write(tmp_path / "a.csv", text)).err)
    assert sentence == 'NAME covered "Kiss" by Prince, and 1 more'
    assert cli("build", "a.csv", *[flag.replace("NAME", "Phish") for flag in flags]).code == 0
    assert [cover[:2] for cover in covers_in(covers.load())] == [
        ("Phish", "Nine Inch Nails"),
        ("Phish", "Prince"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "city,country,mayor,population\nOslo,Norway,Ann Lee,700000\nLyon,France,Bo Ray,500000\n",
        "title,originally by,covers\nKiss,Prince,14\nHurt,Nine Inch Nails,30\n",
        "title,year,covered by\nKiss,1986,14\nHurt,1994,30\n",
        "1,https://example.org/a,True\n2,https://example.org/b,False\n",
    ],
)
def test_where_nothing_works_nothing_is_suggested(cli, tmp_path, text):
    refused = cli("build", write(tmp_path / "a.csv", text))
    assert refused.code == 1
    assert "A table needs a performer" in refused.err
    assert not suggestions_in(refused.err)


def test_numbered_headers_of_any_word_are_offered_as_collaborations(cli, tmp_path):
    write(tmp_path / "a.csv", "rapper1,rapper2,songs_together\nAnn,Bo,3\nAnn,Cy,2\n")
    [(sentence, _)] = suggestions_in(cli("build", "a.csv").err)
    assert sentence == "Ann worked with Bo 3 times, and 1 more"


def test_a_misspelt_header_is_put_right(cli, tmp_path):
    write(tmp_path / "a.csv", "song,vocals,original\nKiss,Tom Jones,Prince\n")
    refused = cli("build", "a.csv", "--column", "artist=vocal")
    assert [flags for _, flags in suggestions_in(refused.err)] == [["--column", "artist=vocals"]]


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("song,artist,year,in the style of\nA,Ann,1990,Bo\nA,Cy,1991,Bo\n", "in the style of"),
        ("artista1,artista2,veces\nAnn,Bo,3\nAnn,Cy,14\n", "weight=veces"),
        ("source,target,plays\nAnn,Bo,3\nAnn,Cy,14\n", "weight=plays"),
        ("song,artist,year,original or not\nA,Ann,1990,no\nA,Cy,1991,yes\n", "is_original="),
    ],
)
def test_an_unused_column_that_looks_important_is_a_warning(cli, tmp_path, text, flag):
    ranked = cli("build", write(tmp_path / "a.csv", text))
    assert ranked.code == 0
    assert "was not used" in ranked.err
    assert flag in " ".join(suggestions_in(ranked.err)[0][1])
    assert "othing looks wrong" not in cli("check", "a.csv").out


def test_artists_that_are_numbers_are_a_warning_also_once_stored(cli, tmp_path):
    cli("build", write(tmp_path / "a.csv", "source,target\n11,12\n13,11\n"))
    assert "the artists in 'source' and 'target' are numbers" in cli("rank").err


def test_a_clear_file_gets_no_warning(cli, tmp_path):
    rows = [(*row, "Some Album", "Rock", "https://example.org") for row in ROWS]
    header = ("song", "artist", "original_artist", "date", "album", "artist_genre", "source")
    assert "warning" not in cli("rank", write(tmp_path / "a.csv", as_csv([header, *rows]))).err


def test_no_header_keeps_a_first_row_that_looks_like_one(cli, tmp_path):
    write(tmp_path / "a.csv", "Song 2,The Band,Blur\nKiss,Tom Jones,Prince\n")
    flags = ["--column", "song=1", "--column", "artist=2", "--column", "original_artist=3"]
    assert "--no-header" in cli("build", "a.csv", *flags).err
    assert cli("build", "a.csv", *flags, "--no-header", "--format", "json").json["covers"] == 2


def on_a_terminal(folder, typed):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "covers", "rank", "a.csv", "--format", "csv"]
    with subprocess.Popen(
        command, cwd=folder, stdin=theirs, stderr=theirs, stdout=subprocess.PIPE, text=True
    ) as process:
        os.write(ours, typed.encode())
        out = process.communicate(timeout=120)[0]
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # The end of a terminal's output is an error.
        while block := os.read(ours, 4096):
            shown += block
    os.close(ours)
    return process.returncode, out, shown.decode()


def test_on_a_terminal_a_reading_is_picked_by_number(tmp_path):
    write(tmp_path / "a.csv", "song,original_artist\nKiss,Prince\n")
    code, out, shown = on_a_terminal(tmp_path, "1\nTom Jones\n")
    assert code == 0
    assert "1,Prince" in out
    assert "Next time add: --artist 'Tom Jones'" in shown
    assert on_a_terminal(tmp_path, "\n")[:2] == (1, "")


def test_off_a_terminal_nothing_is_asked(tmp_path):
    write(tmp_path / "a.csv", "song,original_artist\nKiss,Prince\n")
    command = [sys.executable, "-m", "covers", "rank", "a.csv"]
    run = subprocess.run(command, cwd=tmp_path, input="1\nX\n", capture_output=True, text=True)
    assert run.returncode == 1
    assert "Type 1" not in run.stderr


def test_a_preview_shows_each_table_and_raises_nothing(tmp_path):
    write(tmp_path / "d/clear.csv", CLEAN)
    write(tmp_path / "d/unclear.csv", as_csv(ROWS))
    clear, unclear = preview([Source(tmp_path / "d")])
    assert clear.roles == ["song", "artist", "original_artist", "date"]
    assert (clear.rows[0], clear.obstacle) == (list(ROWS[0]), "")
    assert (unclear.sentence, unclear.obstacle) == ("", "it has no header")
    assert unclear.roles == clear.roles
    picked = Source(tmp_path / "d", unclear.suggestions[0].options, table=unclear.source.table)
    assert [table.sentence for table in preview([picked])] == [clear.sentence]
    assert preview([Source(tmp_path / "d", ReadOptions(), table="clear.csv")])[0].name == clear.name


HEADERS = str.split(
    "song title artist band artists original cover covered_by original_artist artist1 artist2 year "
    "song_id set_id track_id version source target weight collaborators composer is_cover name x"
)
CELLS = [["Ann", "Bo & Cy", "Di", ""], ["Kiss", "Hurt"], ["0", "1", "2"], ["1990", "2001-02-03"]]
CELLS += [["yes", "no"], ["https://example.org/a", "a.jpg"], ['["Ann", "Di"]', "-"], [""]]


@pytest.mark.parametrize("seed", range(6))
def test_on_random_tables_every_suggestion_gives_its_sentence(tmp_path, seed):
    chance, tried = random.Random(seed), 0
    for _ in range(40):
        width = chance.randint(1, 6)
        pools = chance.choices(CELLS, [5, 2, 1, 1, 1, 1, 1, 1], k=width)
        rows = [[chance.choice(pool) for pool in pools] for _ in range(chance.choice([0, 1, 3, 9]))]
        path = write(tmp_path / "a.csv", as_csv([chance.choices(HEADERS, k=width), *rows]))
        [table] = preview([Source(path)])
        assert bool(table.sentence) != bool(table.obstacle)
        for options, sentence in table.suggestions:
            assert preview([Source(path, options)])[0].sentence == sentence
            tried += 1
    assert tried
