import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import splitting as yardsticks
from covers.arrays import from_texts, take
from covers.artists import splitting
from covers.artists.aliases import Aliases
from covers.artists.credits import Credits, Form
from covers.artists.identity import identify
from tests.support import artists_in, as_csv


def parts(texts, forms=Form.CREDIT, uses=1, ids=None, **table):
    """The artists of each credit as it spells them, a guest's with a plus."""
    count = len(texts)
    forms, uses = (np.broadcast_to(column, count) for column in (forms, uses))
    credits = Credits(from_texts(texts), from_texts(ids or [""] * count), 0 * uses, forms, uses)
    found = identify(credits, Aliases(), **{k: from_texts(v) for k, v in table.items()})
    names = [
        "+" * int(g) + n
        for g, n in zip(
            found.is_guest, take(found.spellings, found.spelling).to_pylist(), strict=True
        )
    ]
    return [
        names[start : start + size] for start, size in zip(found.start, found.size, strict=True)
    ]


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
        *("Simon & Garfunkel", "Earth, Wind & Fire", "AC/DC", "Little Feat", "Was (Not Was)"),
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
            for j in (" & ", " and ", ", ", "/", " x ", "×")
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


def test_a_band_with_a_comma_ends_where_the_next_item_starts():
    found = parts(["Earth, Wind & Fire, The Emotions"], Form.LIST)
    assert found == [["Earth, Wind & Fire", "The Emotions"]]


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


@pytest.mark.parametrize(
    "name",
    [
        *("Earth, Wind & Fire", "Nick Cave and the Bad Seeds", "Black Country, New Road"),
        *("Florence + the Machine", "King Gizzard & The Lizard Wizard", "Mumford & Sons"),
        *("Dave Dee, Dozy, Beaky, Mick & Tich", "Ike & Tina Turner", "Dead & Company"),
        *("Blood, Sweat & Tears", "Peter, Bjorn and John", "Angus & Julia Stone", "Iron & Wine"),
        *("Alison Krauss & Union Station", "Does It Offend You, Yeah?", "Boy Meets Girl"),
        *(
            "Big Brother & The Holding Company",
            "Huey Lewis & the News",
            "Between the Buried and Me",
        ),
        *("Van Zandt, Townes", "Lewis, Jerry Lee", "Panic! at the Disco", "Death by Stereo"),
        *("His Name Is Alive", "Nirvana (2)", "Nirvana [UK]", "Kaleidoscope (UK, US)", "Cast"),
        *("Nirvana (original UK band)", "10,000 Maniacs", "Me First and the Gimme Gimmes"),
        *("The Jesus and Mary Chain", "Off with Their Heads", "Nothing|Nowhere"),
    ],
)
def test_a_small_file_tears_no_band_apart(name):
    assert parts([name, "Nick Cave", "Alison Krauss", "Tina Turner", "Nirvana", "Jesus"])[0] == [
        name
    ]


@pytest.mark.parametrize(
    ("credit", "expected"),
    [
        ("Bing Crosby, Grace Kelly", "Bing Crosby|Grace Kelly"),
        ("Nick Cave & Kylie Minogue", "Nick Cave|Kylie Minogue"),
        ("Jane Birkin et Serge Gainsbourg", "Jane Birkin|Serge Gainsbourg"),
        ("Perry Como, The Fontane Sisters", "Perry Como|The Fontane Sisters"),
        (
            "Stevie Nicks & Tom Petty & The Heartbreakers",
            "Stevie Nicks|Tom Petty & The Heartbreakers",
        ),
        ("Bob Dylan, Joan Baez, Earth, Wind & Fire", "Bob Dylan|Joan Baez|Earth, Wind & Fire"),
        ("Ann Lee & Bob Ray \u200e", "Ann Lee|Bob Ray"),
        ("Sasha vs. John Digweed", "Sasha|John Digweed"),
        ("Low;; Suede;", "Low|Suede"),
        ("周杰伦、费玉清", "周杰伦|费玉清"),
        ("Ethel Merman, Ray Middleton, Company", "Ethel Merman|Ray Middleton"),
        ("Judy Garland & Cast", "Judy Garland"),
        ("Chorus, Judy Garland", "Judy Garland"),
        ("Doris Day with Orchestra & Vocal Quartet", "Doris Day"),
        ("Orchestra", ""),
        ("Orchestra conducted by Percy Faith", "Percy Faith"),
        ("Peggy Lee with Orchestra Arranged and Conducted by Billy May", "Peggy Lee|+Billy May"),
        (
            "Artie Shaw and His Orchestra - Vocal Chorus by Helen Forrest",
            "Artie Shaw|+Helen Forrest",
        ),
        ("Louis Jordan and His Tympany Five & Ella Fitzgerald", "Louis Jordan|Ella Fitzgerald"),
        ("Suede (live version)", "Suede"),
        ("Suede - acoustic version", "Suede"),
        ("Suede (first recording)", "Suede"),
        ("Suede [1993]", "Suede"),
        ("Soft Cell (originally by Gloria Jones & Friends)", "Soft Cell"),
        ("Toto (featuring Miles Davis on trumpet)", "Toto|+Miles Davis"),
        ("Low (with Dirty Three)", "Low|+Dirty Three"),
    ],
)
def test_credits_that_need_no_evidence(credit, expected):
    assert "|".join(parts([credit])[0]) == expected


@pytest.mark.parametrize(
    ("texts", "uses", "count"),
    [
        (["Tom Petty & The Heartbreakers", "Tom Petty", "The Heartbreakers"], [9, 9, 2], 1),
        (["Ariana Grande & The Weeknd", "Ariana Grande", "The Weeknd"], [2, 9, 9], 2),
        (["Sam & Dave", "Sam", "Dave"], [5, 1, 2], 1),
        (["Drake & Future", "Drake", "Future"], [5, 9, 2], 2),
        (["Kygo & Ellie Goulding", "Ellie Goulding"], [1, 1], 2),
        (["Daryl Hall & John Oates"], [3], 1),
        (["Ella Fitzgerald & Louis Armstrong", "Louis Armstrong"], [9, 1], 2),
    ],
)
def test_how_often_the_parts_stand_alone_decides(texts, uses, count):
    assert len(parts(texts, uses=uses)[0]) == count


def test_a_table_of_artists_is_evidence_both_ways_and_adds_no_one():
    texts = ["Skrillex & Diplo", "Daryl Hall & John Oates"]
    assert list(map(len, parts(texts))) == [1, 2]
    known = ["Diplo", "Skrillex", "Daryl Hall and John Oates", "Abba"]
    assert parts(texts, known=known) == [["Skrillex", "Diplo"], [texts[1]]]


def test_a_table_that_lists_a_band_does_not_part_it_from_its_leader():
    credit = "Nick Cave & The Bad Seeds"
    assert parts([credit], known=["Nick Cave", "The Bad Seeds"]) == [[credit]]


def test_a_table_of_artists_names_joint_ids():
    table = {"known": ["Yazoo", "Moby"], "known_ids": ["1", "2"]}
    assert parts(["Moby & Yazoo"], ids=["1+2"], **table) == [["Yazoo", "Moby"]]


def test_an_id_that_is_never_alone_takes_the_name_that_its_credits_share():
    found = parts(["Ann with Zed", "Bob with Zed", "Cy with Zed"], ids=["1+2", "1+3", "1+4"])
    assert found == [["+Zed", name] for name in ("Ann", "Bob", "Cy")]


def test_a_generic_part_is_no_artist_even_with_an_id():
    assert parts(["Ann Lee, Cast"], ids=["1+2"]) == [["Ann Lee"]]


def test_one_id_is_one_artist_shown_without_guests(build):
    rows = ["50 Ft. Wave,1", "Yes; No!,2", "Moby feat. Ann,3", "Moby feat. Ann,3", "Moby,3"]
    text = "artist,artist_id,song,original_artist\n"
    text += "".join(f"{row},Song {number},Abba\n" for number, row in enumerate(rows))
    assert artists_in(build(text)) == {"50 Ft. Wave", "Yes; No!", "Moby", "Abba"}


@pytest.mark.parametrize(
    ("credit", "expected"),
    [
        *((f"Lennon{j}McCartney", "Lennon|McCartney") for j in ("/", "–", "-", " - ", ", ", "; ")),
        ("Goffin & King", "Goffin|King"),
        ("Holland-Dozier-Holland", "Holland|Dozier|Holland"),
        ("George & Ira Gershwin", "George Gershwin|Ira Gershwin"),
        ("Weill, Kurt / Brecht, B.", "Weill, Kurt|Brecht, B."),
        ("Music by Kern, lyrics by Fields", "Kern|Fields"),
        ("Kern (music), Fields (lyrics)", "Kern|Fields"),
        ("Trad. arr. Page", "Page"),
        ("[Traditional]", ""),
        *(
            (name, name)
            for name in (
                *("Saint-Saëns", "Jay-Z", "Jean-Michel Jarre", "AC/DC", "Oscar Brown, Jr."),
                *("Kool & The Gang", "Earth, Wind & Fire", "Mick Jones [GB1]"),
            )
        ),
    ],
)
def test_writers(credit, expected):
    texts = [credit, "John Lennon", "Paul McCartney", "Earth, Wind & Fire"]
    assert "|".join(parts(texts, [*[Form.WRITERS] * 3, Form.CREDIT])[0]) == expected


def test_writers_surnames_do_not_split_a_duo():
    found = parts(["Hall & Oates", "Hall", "Oates"], [Form.CREDIT, Form.WRITERS, Form.WRITERS])
    assert found[0] == ["Hall & Oates"]


NAMES = st.sampled_from(
    [
        *("Ann Lee", "ANN LEE", "Zed Zap", "Éa Óz", "Zap", "The Zaps", "His Zaps", "Les Paul"),
        *("Male Chorus", "Vocal Trio", "Lil Nas X", "X Zap", "Zap at the Piano", "Little Feat"),
        *(
            "Various Artists",
            "Ann Lee (live)",
            "Zap Zap Zap Zap Zap",
            "By Zap",
            "Zed Zap \u200e",
            "Zap with",
        ),
    ]
)
JOINED = st.builds("".join, st.tuples(NAMES, st.sampled_from([" & ", " feat. ", ", "]), NAMES))


@settings(max_examples=100)
@given(st.lists(NAMES, min_size=8, unique=True), st.lists(JOINED, min_size=8, unique=True))
def test_plain_pairs_are_split_in_bulk_as_they_are_one_by_one(alone, joined):
    texts = [*alone, *joined, f"{joined[0]} & {joined[1]}"]
    uses = np.arange(len(texts)) % 4 + 1
    in_bulk = parts(texts, uses=uses)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(splitting, "plain_pairs", lambda *_: (np.zeros(0, int), from_texts([])))
        assert parts(texts, uses=uses) == in_bulk


def test_an_unknown_band_among_the_guests_stays_whole():
    assert parts(["Ann Lee with Zed & The Zaps"]) == [["Ann Lee", "+Zed & The Zaps"]]


@pytest.mark.parametrize("form", [Form.CREDIT, Form.LIST, Form.WRITERS])
def test_any_credits_are_split_alike_in_any_order(form):
    words = ["Ann Lee", "Zed Zap", "Bob", "Zap", "The Zaps", "Cast", "his", "(live)", "(", "Jr."]
    words += ["&", "and", ",", ";", "/", "x", "-", "feat.", "conducted by"] + ["with", "&"] * 3
    choose = random.Random(0).choices
    texts = sorted({" ".join(choose(words, k=3 + n % 5)) for n in range(4000)})
    assert parts(texts, form) == parts(texts[::-1], form)[::-1]


def test_common_pairs_take_the_bulk_path():
    chosen, names = splitting.plain_pairs(from_texts(["Ann Lee", "Ann Lee & Zed Zap"]), "&")
    assert (chosen.tolist(), names.to_pylist()) == ([1], ["Ann Lee", "Zed Zap"])


@pytest.mark.parametrize(
    ("name", "joint", "whole", "split"),
    [("shs_originals.csv", 2_740, 0.985, 0.75), ("billboard_credits.csv", 643, 0.994, 0.95)],
)
def test_splitting_real_credits_from_their_names_alone(shared, name, joint, whole, split):
    credits = yardsticks.read_credits(shared / "data", name)
    found = yardsticks.count_artists(credits["credit"])
    is_joint = credits["artists"] > 1
    assert is_joint.sum() == joint
    assert (found[~is_joint] == 1).mean() >= whole
    assert (found[is_joint] > 1).mean() >= split
