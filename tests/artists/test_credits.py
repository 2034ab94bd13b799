import pytest

from tests.support import artists_in, as_csv


def cast(dataset, song="It"):
    frame = dataset.to_frame()
    rows = frame[(frame["song"] == song) & ~frame["is_original"]]
    return set(rows.loc[~rows["is_guest"], "artist"]), set(rows.loc[rows["is_guest"], "artist"])


def table(credit, others, header="artist"):
    rows = [("It", credit, "Abba"), *((i, name, "Abba") for i, name in enumerate(others))]
    return as_csv([("song", header, "original_artist"), *rows])


KNOWN = [
    "Earth",
    "Fire",
    "Sirens",
    "Tyler",
    "Little",
    "Queen",
    "David Bowie",
    "Sammy Davis",
    "Tom Petty",
    "Son House",
    "Simon & Garfunkel",
]


@pytest.mark.parametrize(
    "name",
    [
        *("Simon & Garfunkel", "Earth, Wind & Fire", "AC/DC", "Little Feat", "Little Feat (Live)"),
        *("Sleeping with Sirens", "Sammy Davis, Jr.", "Tyler, The Creator", "Lil Nas X", "+/-"),
        *("Tom Petty and the Heartbreakers", "Crosby, Stills, Nash & Young", "She & Him"),
    ],
)
def test_single_acts_stay_whole(build, name):
    assert cast(build(table(name, KNOWN))) == ({name}, set())


@pytest.mark.parametrize(
    ("credit", "leads", "guests"),
    [
        ("Hall & Oates feat. David Ruffin", ["Hall & Oates"], ["David Ruffin"]),
        ("A (ft. Queen & David Bowie)", ["A"], ["Queen", "David Bowie"]),
        ("Little Feat featuring Tyler, The Creator", ["Little Feat"], ["Tyler, The Creator"]),
        ("Muddy Waters and His Guitar", ["Muddy Waters"], []),
        ("Duke Ellington & His Orchestra", ["Duke Ellington"], []),
        ("David Bowie with The Spiders", ["David Bowie"], ["The Spiders"]),
        ("Queen & Son House", ["Queen", "Son House"], []),
        ("Simon & Garfunkel & Queen", ["Simon & Garfunkel", "Queen"], []),
        ("Queen / Traditional", ["Queen"], []),
        ('["X & Y", "Z"]', ["X & Y", "Z"], []),
        *(
            (f"Queen{j}David Bowie", ["Queen", "David Bowie"], [])
            for j in (" & ", " and ", ", ", "/", " x ")
        ),
    ],
)
def test_credits_split_on_evidence(build, credit, leads, guests):
    assert cast(build(table(credit, KNOWN))) == (set(leads), set(guests))


def test_a_list_column_splits_on_commas_but_not_inside_names(build):
    credit = "Tyler, The Creator, Kali Uchis, Sammy Davis, Jr., The Game, Earth, Wind & Fire"
    leads, _ = cast(build(table(credit, [], header="track_artists")))
    assert leads == {
        "Tyler, The Creator",
        "Kali Uchis",
        "Sammy Davis, Jr.",
        "The Game",
        "Earth, Wind & Fire",
    }


def test_ids_split_a_credit_whatever_their_order_and_one_id_keeps_it_whole(build):
    dataset = build(
        "song,artist,artist_id,original_artist\n"
        "It,Tina Turner with David Bowie,194+1238,Abba\n"
        "1,David Bowie,194,Abba\n2,Sam,5,Abba\n3,Dave,6,Abba\n4,Sam & Dave,7,Abba\n"
    )
    assert cast(dataset) == ({"Tina Turner"}, {"David Bowie"})
    assert cast(dataset, "4") == ({"Sam & Dave"}, set())
    frame = dataset.to_frame()
    assert set(frame.loc[frame["artist"] == "Tina Turner", "artist_id"]) == {"1238"}


def test_two_ids_for_three_names_part_at_the_guest(build):
    text = (
        "song,artist,artist_id,original_artist\nIt,Damon & Naomi feat. Michio Kurihara,1+2,Abba\n"
    )
    assert cast(build(text)) == ({"Damon & Naomi"}, {"Michio Kurihara"})


def test_a_slash_between_dated_versions_is_no_duet(build):
    dataset = build(
        "song,artist,original_artist,original_date\nS,A,B / C,2002 / 1994\nT,B,C,1990\n"
    )
    assert "B / C" in artists_in(dataset)
    assert "kept whole" in dataset.account["notes"][0]
