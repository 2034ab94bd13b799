"""The real build against the oracle, on seeded random tables."""

import json
import random
from collections import Counter

import pytest

import covers
from tests.building import oracle
from tests.building.oracle import NOBODY, Row, Source
from tests.support import as_csv, write

ARTISTS = [f"{a} {b}" for a in ("Ann", "Bo", "Cy", "Di", "Ed") for b in ("Lee", "Moss", "Nunn")]
TITLES = [f"{a} {b}" for a in ("Blue", "Cold", "Last", "Old") for b in ("Day", "Moon", "Road")]
DATES = ["", "1960", "1960-05", "1960-05-17", "1960-11", "1961", "1965-02-03", "1970", "1984"]
MARKS = ["first release", "first recording", "first performance"]
TAKES = ["cover", "live", "medley", "partial"]
HEADERS = [
    ("song", "artist", "original_artist", "date", "original_date"),
    ("song", "artist", "guest", "original_artist"),
    ("song_id", "song", "artist", "original_artist", "date"),
    ("song", "artist", "is_original", "date"),
    ("song_id", "song", "artist", "artist_id", "is_original", "date"),
    ("song_id", "song", "artist", "guest", "mark", "date"),
    ("song_id", "song", "artist", "date"),
    ("song_id", "artist", "is_original"),
    ("song", "artist", "guest", "date"),
    ("song", "artist", "guest"),
    ("song_id", "song", "artist", "writer", "marks", "date"),
    ("song", "artist", "writer", "marks", "date"),
    ("song", "artist", "writer"),
    ("song", "artist", "original_artist", "writer"),
    ("source", "target", "weight"),
]


def random_row(header, chance, artists, titles):
    def team(most=2):
        return frozenset(chance.sample(artists, most if chance.random() < 0.15 else 1))

    def cell(value, *columns, gaps=0.0):
        is_there = any(column in header for column in columns) and chance.random() >= gaps
        return value if is_there else type(value)()

    most, title = 1 if "source" in header else 2, chance.choice(titles)
    # An id mostly goes with one title; a title has up to two ids.
    song_id = f"w{titles.index(title)}{chance.choice('aaab')}"
    return Row(
        title=cell(title if chance.random() < 0.97 else chance.choice(titles), "song", gaps=0.03),
        song_id=cell(song_id, "song_id", gaps=0.1),
        leads=cell(team(most), "artist", "source", gaps=0.03),
        guests=cell(team(), "guest", gaps=0.8),
        original=cell(
            frozenset([artists[titles.index(title) % 3]]) if chance.random() < 0.9 else team(most),
            "original_artist",
            "target",
            gaps=0.1,
        ),
        writers=cell(
            frozenset([artists[titles.index(title) % 4]]) if chance.random() < 0.9 else team(),
            "writer",
            gaps=0.2,
        ),
        marks=cell(frozenset(m for m in TAKES if chance.random() < 0.12), "marks"),
        date=cell(chance.choice(DATES), "date"),
        original_date=cell(chance.choice(DATES[:4]), "original_date"),
        claim=cell("stated", "is_original", gaps=0.85)
        or cell(chance.choice(MARKS), "mark", gaps=0.8),
        weight=cell(chance.choice([1.0, 2.0, 0.5]), "weight") or 1.0,
    )


def random_sources(chance):
    artists = chance.sample(ARTISTS, chance.choice([4, 8, 15]))
    titles = chance.sample(TITLES, chance.choice([3, 12]))
    sources = []
    for header in chance.choices(HEADERS, k=chance.randint(1, 4)):
        count = chance.choice([12, 12, 40, 40, 300])
        rows = [random_row(header, chance, artists, titles) for _ in range(count)]
        sources.append(Source(header, [row for row in rows if row.leads or row.name]))
    if chance.random() < 0.2:
        again = sources[0]
        sources.append(Source(again.header, chance.sample(again.rows, len(again.rows))))
    header = ("song_id", "song", "original_artist", "original_date", "writer")[
        chance.randint(0, 1) :
    ]
    entries = [
        Row(
            title,
            f"w{titles.index(title)}{chance.choice('abc')}" * ("song_id" in header),
            original=frozenset([chance.choice(artists)]),
            original_date=chance.choice(DATES),
            writers=frozenset(chance.sample(artists[:4], chance.randint(0, 1))),
        )
        for title in chance.choices(titles, k=len(titles))
    ]
    return sources, Source(header, entries if chance.random() < 0.4 else [])


def as_text(source, chance):
    def respelt(text):
        return chance.choice([text, text, text, text.upper(), f" {text.lower()}"])

    def credit(names):
        listed = [respelt(name).strip() for name in sorted(names)]
        return json.dumps(listed) if len(listed) > 1 else "".join(listed)

    def cells(row):
        ids = "+".join(str(ARTISTS.index(name) + 1) for name in sorted(row.leads))
        return {
            **dict.fromkeys(("artist", "source"), credit(row.leads)),
            **dict.fromkeys(("original_artist", "target"), credit(row.original)),
            "song": respelt(row.title),
            "song_id": row.song_id,
            "artist_id": ids if chance.random() < 0.9 else "",
            "guest": credit(row.guests),
            "writer": credit(row.writers),
            "marks": "; ".join(sorted(row.marks)),
            "date": row.date,
            "original_date": row.original_date,
            "is_original": "true" if row.claim else "false",
            "mark": row.claim.capitalize(),
            "weight": row.weight,
        }

    rows = ([told[column] for column in source.header] for told in map(cells, source.rows))
    return as_csv([source.header, *rows])


def songs_in(dataset):
    """The dataset's songs, as the oracle describes them."""
    frame = dataset.to_frame().astype(object)
    rows = list(frame.where(frame.notna(), "").itertuples())

    def names(rows, is_guest=False):
        return frozenset(row.artist.title() for row in rows if row.is_guest == is_guest)

    return Counter(
        (
            names([row for row in song if row.is_original]) or NOBODY,
            song[0].original_rule or None,
            frozenset(
                (names(take), names(take, is_guest=True), take[0].date)
                for take in oracle.by(lambda row: row.performance_number, song).values()
            ),
            frozenset((row.artist.title(), row.date, row.weight) for row in song if row.is_cover),
            frozenset(song[0].writers.title().split("; ")) - {""},
        )
        for song in oracle.by(lambda row: row.song_number, rows).values()
    )


def built(sources, listed, infer, chance, folder):
    """The ids' column is named, as random ids may not look like any."""
    paths = [write(folder / f"{n}.csv", as_text(s, chance)) for n, s in enumerate(sources)]
    lists = [write(folder / "list.csv", as_text(listed, chance))] if listed.rows else None
    ids = {"song_id": "song_id"} if any(source.has("song_id") for source in sources) else {}
    return covers.build(paths, columns=ids, infer_originals=infer, originals=lists)


@pytest.mark.parametrize("seed", range(150))
def test_the_build_agrees_with_the_oracle(tmp_path, seed):
    chance = random.Random(seed)
    (sources, listed), infer = random_sources(chance), chance.random() < 0.3
    dataset = built(sources, listed, infer, chance, tmp_path)
    songs, skipped = oracle.build(sources, infer, listed)
    found, account = songs_in(dataset), dataset.account
    assert (found - songs, songs - found) == ({}, {})
    assert account["skipped"] == skipped
    assert account["rows_read"] == sum(len(source.rows) for source in sources)
    assert account["rows_used"] == account["rows_read"] - sum(skipped.values())
    assert account["covers"] == sum(cover[-1] for song in songs.elements() for cover in song[3])
