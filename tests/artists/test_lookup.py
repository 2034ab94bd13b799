import numpy as np
import pytest

import covers
from covers.arrays import from_texts
from covers.artists.aliases import Aliases
from covers.artists.credits import Credits
from covers.artists.identity import identify
from covers.artists.lookup import NameIndex

ROWS = {
    "Bruce Springsteen": 80,
    "Elvis Costello": 30,
    "Elvis Presley": 200,
    "Elvin": 1,
    "Joss Stone": 9,
    "Nirvana (id 1)": 5,
    "Nirvana (id 2)": 1,
    "Prince": 50,
    "Prince Buster": 90,
    "R.E.M.": 20,
    "Springfield": 2,
    "Stones Throw": 1,
    "The Rolling Stones": 150,
    "!!!": 1,
}
NAMES = list(ROWS)
SPELLINGS = {"Prince": ["The Artist", "TAFKAP"], "Elvin": ["joss stone"]}
INDEX = NameIndex(NAMES, SPELLINGS, np.array(list(ROWS.values())))


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("rolling stones", "The Rolling Stones"),
        ("rem", "R.E.M."),
        ("tafkap", "Prince"),
        ("JOSS STONE", "Joss Stone"),
        ("nirvana (id 2)", "Nirvana (id 2)"),
        ("!!!", "!!!"),
    ],
)
def test_an_artist_is_found_by_any_spelling(typed, name):
    assert NAMES[INDEX.find(typed)] == name


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Elvis", "Elvis Presley"),
        ("stones", "The Rolling Stones"),
        ("Springstein", "Bruce Springsteen"),
        ("elvis cost", "Elvis Costello"),
        ("Presley, Elvis", "Elvis Presley"),
        ("Roling Stones", "The Rolling Stones"),
        ("tafk", "Prince"),
    ],
)
def test_the_obvious_artist_is_suggested_first(typed, name):
    with pytest.raises(covers.CoversError, match=f"Did you mean: {name}[;?]"):
        INDEX.find(typed)


def test_a_search_puts_the_very_name_before_a_better_known_one():
    assert [NAMES[artist] for artist in INDEX.search("prince")] == ["Prince", "Prince Buster"]
    assert len(INDEX.search("e", most=2)) == 2


@pytest.mark.parametrize("typed", ["", " ", "(", "\\", "\ud800", "zzzz " * 1000])
def test_a_search_for_nonsense_finds_no_one(typed):
    assert INDEX.search(typed) == []


def test_namesakes_are_listed():
    with pytest.raises(covers.CoversError, match=r"one of: Nirvana \(id 1\); Nirvana \(id 2\)"):
        INDEX.find("Nirvana")


def matched(artists, rows):
    """The artist that each (name, id) of a table stands for."""
    zeros = np.zeros(len(artists), int)
    found = identify(
        Credits(*map(from_texts, zip(*artists, strict=True)), zeros, zeros, zeros + 1), Aliases()
    )
    names = [*found.names.to_pylist(), None]
    return [names[artist] for artist in found.match(*map(from_texts, zip(*rows, strict=True)))]


def test_a_table_without_ids_is_matched_by_any_spelling():
    artists = [("Prince", "1"), ("TAFKAP", "1"), ("Low", "2"), ("Low", "3"), ("The Who", "")]
    rows = [("prince", ""), ("Who", ""), ("Who", ""), ("Low", ""), ("Abba", ""), ("", "")]
    assert matched(artists, rows) == ["Prince", "The Who", "The Who", None, None, None]


def test_a_tables_ids_outrank_its_names():
    artists = [("Low", "1"), ("Low", "2"), ("Moby", "3"), ("Yes", "4"), ("Abba", "")]
    rows = [("Low", "2"), ("Richard Hall", "3"), ("Moby", "8"), ("Yes", "9"), ("Abba", "7")]
    assert matched(artists, rows) == ["Low (id 2)", "Moby", None, None, "Abba"]


def test_ids_of_another_catalogue_are_not_followed():
    assert matched([("Low", "1"), ("Moby", "2")], [("Moby", "1"), ("Yes", "2")]) == ["Moby", None]


def test_a_tables_namesakes_match_only_by_their_very_spelling():
    rows = [("LISA", "1"), ("LiSA", "2"), ("Low", "3"), ("Low", "4")]
    assert matched([("LiSA", ""), ("Low", "")], rows) == [None, "LiSA", None, None]
