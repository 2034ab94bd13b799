import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import covers
from covers.arrays import from_texts
from covers.artists import keys
from covers.artists.aliases import alias_line, parse_aliases
from covers.artists.suggestions import named_groups, near_misses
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


def test_aliases_that_match_no_one_get_a_notice(build, tmp_path):
    lines = "NIN => Nails\nNails => Nine Inch Nails\nKinsk => The Kinks\nAbba\nSam & Dave\n"
    dataset = build(performers(["nin", "The Kinks"]), aliases=write(tmp_path / "a.txt", lines))
    [note] = dataset.account["notes"]
    assert "a.txt: no artist matches line 3 (Kinsk), line 5 (Sam & Dave). " in note


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", ['alias,name\r\n"Björk, G.",Björk\r\n', "a;b\nBjörk, G.;Björk\n"])
def test_aliases_may_be_a_spreadsheet(build, tmp_path, encoding, text):
    aliases = write(tmp_path / "aliases.csv", text.encode(encoding))
    assert artists_in(build(performers(["Björk, G."]), aliases=aliases)) == {"Björk", "Abba"}


def test_a_surname_put_first_is_a_near_miss():
    assert near_misses(["Elvis Presley", "Love, Zap", "Presley, Elvis", "Zap Love"]) == [(0, 2)]


def test_a_leaders_named_groups_are_suggested():
    groups = {
        "The Jimi Hendrix Experience": "Jimi Hendrix",
        "Nat King Cole Trio": "Nat King Cole",
        "Louis Armstrong's Hot Five": "Louis Armstrong",
        "Prince and the Revolution": "Prince",
        "Orchester James Last": "James Last",
    }
    others = ["Martha", "Martha & The Vandellas", "Nat King", "James Lastname", "Steve Miller Band"]
    names = [*groups, *groups.values(), *others, "Prince Buster", "Louis Armstrong Jr."]
    assert {names[group]: names[leader] for group, leader in named_groups(names)} == groups


@pytest.mark.parametrize(
    "version",
    [
        *("(Live)", "[Live at Leeds, 1970]", "- Live", "- Live - 1972", "– Remastered 2007"),
        *("- 2011 Remaster", "(feat. Ann Lee)", "ft. Ann Lee", "(with Ann Lee)", "- Radio Edit"),
        *("(Single Version) [Mono]", "(Acoustic) - Bonus Track", '- From "Some Film"', "(1973)"),
        *("(Zed's Remix)", "(Dolly Parton cover)", "- Ao Vivo", "- Album Version (Edited)"),
        *("(Take 2)", "(Live - Remastered)", "- Live/1972", "(Demo)", "(Solo)"),
        *("(Dolly Parton cover - first time played)", "(Official Music Video)"),
    ],
)
def test_versions_of_a_title_are_one_song(version):
    assert keys.without_version(f"Jolene {version}") == "Jolene"
    assert keys.title_key(f"Jolene (Please) {version}") == "jolene please"


def test_distinct_titles_stay_distinct():
    titles = [
        *("One", "The One", "Etude in C", "Etude in C#", "Etude in C♭", "Live", "(Live)!?x", "?"),
        *("Medley", "Medley - Live and Let Die", "Stay", "Stay (With You)", "Stay (Part 2)"),
        *("Stay (Part 3 Live Version)", "Stay (As Long as I Live)", "10", "10 Ft. Tall", "!"),
    ]
    assert len(set(map(keys.title_key, titles))) == len(titles)


@pytest.mark.parametrize(
    "titles",
    [
        ("The Sound of Silence", "Sound of Silence", "Sound of Silence, The"),
        ("The One", "One, The"),
        ("Etude in C#", "Étude in C♯"),
        ("#9 Dream", "9 Dream"),
        ("Come On, Let's Go!", "COME ON LETS GO"),
    ],
)
def test_spellings_of_a_title_match(titles):
    assert len(set(map(keys.title_key, titles))) == 1


PIECES = [*"aZ9  ,.'!#&-(`é\t", "the", "The ", " the", "(The)", " feat. ", " ft ", "(live)", " - "]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join) | st.text(max_size=6)


@settings(max_examples=100)
@given(st.lists(TEXTS, min_size=20))
def test_keys_in_bulk_are_the_keys_one_by_one(texts):
    for in_bulk, one in [
        (keys.name_keys, keys.name_key),
        (keys.title_keys, keys.title_key),
        (keys.without_versions, keys.without_version),
    ]:
        assert in_bulk(from_texts(texts)).to_pylist() == list(map(one, texts))


def test_keys_in_bulk_hold_for_every_character_that_decomposes():
    characters = map(chr, [*range(0xD800), *range(0xE000, 0x10000)])
    odd = [c for c in characters if c < "\u0400" or unicodedata.decomposition(c)]
    names = [text for c in odd for text in (c, f"A{c} b")]
    assert keys.name_keys(from_texts(names)).to_pylist() == list(map(keys.name_key, names))
