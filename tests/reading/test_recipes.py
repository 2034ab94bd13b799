import pytest

import covers
from tests.support import CLEAN, EXPECTED, as_csv, covers_in, write

STUDY = """
aliases = "aliases.txt"

[[source]]
path = "in/first.csv"
columns = { song = 1, artist = 2, original_artist = 3 }
encoding = "cp1250"

[[source]]
path = "in/second.csv"
columns = { song = 1, original_artist = 2 }
artist = "Phish"
no_header = true
"""


@pytest.fixture
def study(tmp_path):
    write(tmp_path / "study/in/first.csv", "Kiss,Těžkej Pokondr,Prince\n".encode("cp1250"))
    write(tmp_path / "study/in/second.csv", "Song,The Artist\n")
    write(tmp_path / "study/aliases.txt", "The Artist => Prince\n")
    return write(tmp_path / "study/study.toml", STUDY)


def test_each_source_has_its_own_options_and_paths_start_at_the_recipe(cli, study):
    expected = [("Phish", "Prince", "Song"), ("Těžkej Pokondr", "Prince", "Kiss")]
    assert cli("build", "study/study.toml").code == 0
    assert covers_in(covers.load()) == covers_in(covers.build(study)) == expected


def test_a_saved_recipe_repeats_the_build_from_anywhere(cli, tmp_path, monkeypatch):
    write(tmp_path / "clear.csv", CLEAN)
    write(tmp_path / 'the "show".csv', "contestant,song,artist\nAnn,Kiss,Prince\n")
    write(tmp_path / "band.csv", "song,original_artist\nHurt,Nine Inch Nails\n")
    write(tmp_path / "genres.csv", "artist,genre\nPrince,Funk\n")
    flags = ["--column", "artist=contestant", "--column", "original_artist=artist", "--strict"]
    flags += ["--artist", "Phish", "--artist-table", "genres.csv"]
    paths = ["clear.csv", 'the "show".csv', "band.csv"]
    assert cli("build", *paths, *flags, "--save-recipe", "out/study.toml").code == 0
    first = covers.load()
    assert len(covers_in(first)) == len(EXPECTED) + 2
    text = (tmp_path / "out/study.toml").read_text()
    assert '[[source]]\npath = "../clear.csv"\n\n' in text
    assert '[[source]]\npath = "../band.csv"\nartist = "Phish"\n' in text
    assert "strict = true" in text
    monkeypatch.chdir(tmp_path / "out")
    again = covers.build("study.toml")
    assert covers_in(again) == covers_in(first)
    assert again.account["artists_with_facts"] == 1


def test_no_output_replaces_a_recipe_or_what_it_names(cli, study):
    for output in (study, study.parent / "in/first.csv"):
        before = output.read_bytes()
        assert cli("report", study, "-o", output).code == 2
        assert output.read_bytes() == before
    assert cli("build", study, "--save-recipe", study).code == 2


def test_a_recipe_can_name_one_member_of_a_folder(tmp_path):
    write(tmp_path / "d/a.csv", CLEAN)
    write(tmp_path / "d/b.csv", as_csv([("Kiss", "Ann", "Prince")]))
    recipe = write(tmp_path / "r.toml", '[[source]]\npath = "d"\ntable = "a.csv"\n')
    assert covers_in(covers.build(recipe)) == EXPECTED
    write(recipe, '[[source]]\npath = "d"\ntable = "c.csv"\n')
    with pytest.raises(covers.CoversError, match=r"has no table 'c\.csv'"):
        covers.build(recipe)


def test_flags_reach_the_sources_that_have_no_options(cli, study, tmp_path):
    write(tmp_path / "band.csv", "song,original_artist\nKiss,Prince\n")
    write(tmp_path / "plain.toml", 'source = ["band.csv"]')
    assert 'Phish covered "Kiss"' in cli("rank", "plain.toml", "--artist", "Phish").err
    refused = cli("rank", study, "--artist", "Phish")
    assert refused.code == 2
    assert "Write them into the recipe" in refused.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[source]\n", "not valid TOML.*line 1"),
        ("", "lists no source"),
        ('[[sources]]\npath = "a.csv"', "'sources' is no key here. Use source"),
        ('[[source]]\nartist = "A"', 'source 1: give path = "FILE"'),
        ('[[source]]\npath = "r.toml"', "a file or folder of data"),
        ("source = [3]", "path must be text in quotes"),
        ('strict = "yes"', "strict must be true or false"),
        ('[[source]]\npath = "a.csv"\ncolumns = { singer = 1 }', "'singer' is no role"),
        ('[[source]]\npath = "a.csv"\nencoding = "klingon"', "source 1: encoding"),
        ('source = "-"', "does not exist"),
    ],
)
def test_a_bad_recipe_says_where_and_what(cli, tmp_path, text, message):
    with pytest.raises(covers.CoversError, match=message):
        covers.build(write(tmp_path / "r.toml", text))


def test_a_recipe_cannot_name_standard_input(cli):
    refused = cli("build", "-", "--save-recipe", "r.toml")
    assert refused.code == 2
    assert "only files and folders" in refused.err
