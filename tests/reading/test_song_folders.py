import pytest

import covers
from tests.support import covers_in, write

HURT = [("Johnny Cash", "Nine Inch Nails", "Hurt")]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("names", [("17", "4"), ("first", "second")])
def test_four_line_layout(build, codec, names):
    texts = ("Jóga\r\nBjörk \r\nSeptember 15, 1997\r\nFirst release\r\n", "Joga\nCéline\n1999")
    files = {
        f"songs/9/{name}.txt": text.encode(codec) for name, text in zip(names, texts, strict=True)
    }
    assert covers_in(build(files)) == [("Céline", "Björk", "Jóga")]


@pytest.mark.parametrize(
    "text", ["First release", "Out in 1994.\nThe FIRST\nRECORDING, too.", "a fIrSt release"]
)
def test_plain_layout(build, text):
    files = {"songs/Hurt/Nine Inch Nails.txt": text, "songs/Hurt/Johnny Cash.txt": ""}
    assert covers_in(build(files)) == HURT


def test_a_band_named_by_a_number_in_the_plain_layout(build):
    files = {
        "s/Lovesong/The Cure.txt": "First release",
        "s/Lovesong/311.txt": "From a film.\nA hit.",
    }
    assert covers_in(build(files)) == [("311", "The Cure", "Lovesong")]


def test_a_title_is_not_a_mark(build):
    files = {
        "s/1/1.txt": "My First Release\nA\n1990",
        "s/1/2.txt": "Mine\nB\n1995\nFirst recording",
    }
    assert covers_in(build(files)) == [("A", "B", "Mine")]


def test_stray_files_are_ignored_and_links_do_not_loop(build, tmp_path):
    (tmp_path / "s/Hurt").mkdir(parents=True)
    (tmp_path / "s/Hurt/loop").symlink_to(tmp_path / "s")
    strays = [
        "Hurt/.DS_Store",
        "Hurt/._X.txt",
        "__MACOSX/Hurt/X.txt",
        "Hurt/cover.jpg",
        "Hurt/README.txt",
        "about.txt",
    ]
    files = {"s/Hurt/Nine Inch Nails.txt": "First release", "s/Hurt/Johnny Cash.txt": "2002"}
    dataset = build(files | {f"s/{name}": "First release" for name in strays})
    assert covers_in(dataset) == HURT
    assert dataset.account["ignored_files"] == 3


def test_one_song_folder_can_be_named_directly(tmp_path):
    write(tmp_path / "Hurt/Nine Inch Nails.txt", "First release")
    write(tmp_path / "Hurt/Johnny Cash.txt", "")
    assert covers_in(covers.build(tmp_path / "Hurt")) == HURT


def test_a_file_with_no_artist_is_counted(build):
    files = {
        "s/1/1.txt": "Hurt\nA\n1994\nFirst release",
        "s/1/2.txt": "Hurt\nB\n2002",
        "s/1/3.txt": "",
        "s/1/4.txt": "Hurt\n\n2003",
    }
    assert build(files).account["skipped"] == {"missing artist": 2}


def test_free_text_that_ends_in_a_year_is_not_the_four_line_layout(build):
    files = {
        "s/Hurt/Nine Inch Nails.txt": "Album track\nFirst release\n1994",
        "s/Hurt/Johnny Cash.txt": "A late hit\nWith a video\n2002",
    }
    assert covers_in(build(files)) == HURT


def test_a_lone_typed_line_in_a_folder_is_a_list(build):
    assert covers_in(build({"d/a.txt": "“Hurt” – Johnny Cash (Nine Inch Nails)"})) == HURT


def test_a_name_that_starts_with_a_dot_is_not_hidden(build):
    folder = "s/...Baby One More Time"
    files = {f"{folder}/Britney Spears.txt": "First release", f"{folder}/.38 Special.txt": ""}
    assert covers_in(build(files)) == [(".38 Special", "Britney Spears", folder[2:])]
