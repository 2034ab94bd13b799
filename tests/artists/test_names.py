import pytest

import covers
from covers.artists.aliases import alias_line, parse_aliases
from tests.support import artists_in, as_csv, covers_in, write


def performers(names, header="artist"):
    return as_csv(
        [("song", header, "original_artist"), *((i, n, "Abba") for i, n in enumerate(names))]
    )


@pytest.mark.parametrize(
    "spellings",
    [
        ["The Kinks", "Kinks, The", "KINKS", "the  kinks", "Kinks (The)"],
        ["Björk", "Bjork", "Bjo\u0308rk", "Bj\u200bork", "ＢＪＯＲＫ"],
        ["Guns N’ Roses", "Guns N' Roses", "Guns N´ Roses"],
        ["Simon & Garfunkel", "Simon and Garfunkel"],
        ["Jay-Z", "Jay–Z"],
        ["MØ", "Mo"],
    ],
)
def test_spellings_merge_under_the_commonest(build, spellings):
    assert artists_in(build(performers([*spellings[::-1], spellings[0]]))) == {spellings[0], "Abba"}


def test_distinct_names_stay_distinct(build):
    names = [
        "The The",
        "Them",
        "The",
        "Кино",
        "Киной",
        "Кинои",
        "坂本九",
        "ガ",
        "カ",
        "!!!",
        "???",
        "Tim Smith",
        "Tim Smith [2]",
        "[spunge]",
        "Elvis Presle",
        "Elvis Presley",
    ]
    assert artists_in(build(performers(names))) == {*names, "Abba"}


def test_placeholders_are_no_artists(build):
    dataset = build(
        performers(["A", "[traditional]", "Various Artists", "unknown", "-", "–", "Artisti vari"])
    )
    assert dataset.account["skipped"] == {"placeholder artist": 6}


def test_exact_names_count_as_typed(build):
    names = ["The Kinks", "KINKS", "A feat. B"]
    assert artists_in(build(performers([f" {name} " for name in names]), exact_names=True)) == {
        *names,
        "Abba",
    }


def test_ids_outrank_names(build):
    rows = ["1,Nirvana", "2,Nirvana", *["3,Prince"] * 3, "3,The Artist", ",The Artist"]
    text = "artist_id,artist,song,original_artist\n" + "".join(
        f"{row},{i},Abba\n" for i, row in enumerate(rows)
    )
    assert artists_in(build(text)) == {"Nirvana (id 1)", "Nirvana (id 2)", "Prince", "Abba"}


def test_ids_mean_nothing_across_sources(build):
    header = "artist_id,artist,song,original_artist\n"
    dataset = build(
        {"a.csv": header + "1,Ann,S,Abba\n2,Bob,S,Abba", "b.csv": header + "1,Bob,T,Abba"}
    )
    assert [artist for artist, _, _ in covers_in(dataset)] == ["Ann", "Bob", "Bob"]


def test_aliases_merge_and_protect(build, tmp_path):
    aliases = write(
        tmp_path / "aliases.txt", "# Mine\nNIN => Nails\nnails => Nine Inch Nails\nSam & Dave\n"
    )
    dataset = build(
        performers(["NIN", "NIN", "Nine Inch Nails", "Sam", "Dave", "Sam & Dave"]), aliases=aliases
    )
    assert artists_in(dataset) == {"Nine Inch Nails", "Sam", "Dave", "Sam & Dave", "Abba"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A => B\nB => A", "circle"),
        ("A => B\nA => C", "line 2: A is already merged"),
        ("\nA =>", "line 2: write"),
    ],
)
def test_bad_aliases_name_the_line(text, message):
    with pytest.raises(covers.CoversError, match=message):
        parse_aliases("aliases.txt", text, str)


@pytest.mark.parametrize(
    "name", ["Plain", "A => B", "# 1", '"Weird Al" Yankovic', '"Quoted"', "a = b"]
)
def test_a_suggested_line_reads_back(name):
    assert (
        parse_aliases("aliases.txt", alias_line(name, f"{name}!"), str).merges[name] == f"{name}!"
    )


def test_a_near_miss_is_suggested_and_the_suggestion_can_be_pasted(cli, tmp_path):
    path = write(
        tmp_path / "a.csv",
        performers(["Elvis Presley", "Elvis Presley", "Elvis Presle", "Maroon 5", "Maroon 6"]),
    )
    pasted = [line for line in cli("check", path).out.splitlines() if "=>" in line]
    assert pasted == ["  Elvis Presle => Elvis Presley"]
    dataset = covers.build(path, aliases=write(tmp_path / "aliases.txt", pasted[0]))
    assert artists_in(dataset) == {"Elvis Presley", "Maroon 5", "Maroon 6", "Abba"}
