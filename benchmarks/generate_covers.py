"""Seeded cover data of any size, with heavy tails, joint credits and spelling variants."""

import json
import uuid
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

ARTISTS_PER_COVER = 0.11
SONGS_PER_COVER = 0.12
SYLLABLES = [first + second for first in "bcdfghjklmnprstvz" for second in "aeiou"]


def made_up_names(count, random):
    """Distinct two-word names."""
    numbers = random.choice(len(SYLLABLES) ** 5, size=count, replace=False)
    digits = [numbers // len(SYLLABLES) ** place % len(SYLLABLES) for place in range(5)]
    a, b, c, d, e = (np.array(SYLLABLES, dtype=object)[digit] for digit in digits)
    return np.array([name.title() for name in a + b + " " + c + d + e], dtype=object)


def heavy_tailed(choices, size, exponent, random):
    """Draws with Zipf-like frequencies, in which every choice appears at least once."""
    weights = (np.arange(choices) + 10.0) ** -exponent
    drawn = random.choice(choices, size=size - choices, p=weights / weights.sum())
    return random.permutation(np.concatenate([np.arange(choices), drawn]))


def as_credited(names, artists, random):
    """About 2% get a guest, 2% a second lead and 5% another spelling."""
    credits = names[artists]
    luck = random.random(len(artists))
    for low, joiner in ((0.0, " feat. "), (0.02, " & ")):
        joint = (low <= luck) & (luck < low + 0.02)
        credits[joint] += joiner + names[random.choice(artists, size=joint.sum())]
    spellings = (str.upper, str.lower, "The {}".format, "{} ".format, lambda n: n.replace("e", "é"))
    for step, respell in enumerate(spellings):
        chosen = (0.04 + step * 0.01 <= luck) & (luck < 0.05 + step * 0.01)
        credits[chosen] = [respell(name) for name in credits[chosen]]
    return credits


def generate(covers, seed=0):
    random = np.random.default_rng(seed)
    artist_count, song_count = int(covers * ARTISTS_PER_COVER), int(covers * SONGS_PER_COVER)
    names = made_up_names(artist_count, random)
    originals = as_credited(names, heavy_tailed(artist_count // 4, song_count, 0.9, random), random)
    first_years = random.integers(1930, 2015, size=song_count)
    songs = heavy_tailed(song_count, covers, 0.7, random)
    return pd.DataFrame(
        {
            "song": made_up_names(song_count, random)[songs],
            "artist": as_credited(names, heavy_tailed(artist_count, covers, 0.7, random), random),
            "original_artist": originals[songs],
            "year": np.minimum(first_years[songs] + random.geometric(0.06, size=covers), 2025),
        }
    )


def write_csv(path, covers):
    generate(covers).to_csv(path, index=False)


def made_up_ids(count, random):
    return np.array([str(uuid.UUID(bytes=random.bytes(16))) for _ in range(count)], dtype=object)


def as_teams(names, ids, members):
    """The cells that the scrapers write for each row of artists; -1 is no one."""
    teams = [[artist for artist in dict.fromkeys(row) if artist >= 0] for row in members.tolist()]
    texts = (json.dumps([names[a] for a in team]) if team[1:] else names[team[0]] for team in teams)
    return pa.array(texts, pa.string()), pa.array("+".join(ids[team]) for team in teams)


def write_recordings(path, rows, seed=0):
    """What a scrape of MusicBrainz writes: ids, dates, marks and writers, and no original.

    There is a work for 5 rows and an artist for 12. Of the rows, 30% repeat an act's take of a
    work, 8% have two leads and 4% a guest; 80% of the works have one to three writers.
    """
    random = np.random.default_rng(seed)
    artists, works, distinct = rows // 12, rows // 5, rows * 7 // 10
    names, ids = made_up_names(artists, random), made_up_ids(artists, random)
    names[: artists // 100] = names[-(artists // 100) :]  # Namesakes.

    def teams(count, among, *chances):
        first = heavy_tailed(among, count, 0.7, random)
        others = (
            np.where(random.random(count) < c, random.permutation(first), -1) for c in chances
        )
        distinct, team = np.unique(np.column_stack([first, *others]), axis=0, return_inverse=True)
        return [cells.take(team) for cells in as_teams(names, ids, distinct)]

    work = heavy_tailed(works, distinct, 0.6, random)
    artist, artist_id = teams(distinct, artists, 0.08)
    writer, writer_id = teams(works, artists // 3, 0.5, 0.2)
    has_writer, has_guest = random.random(works) < 0.8, random.random(distinct) < 0.04
    guest = random.integers(artists, size=distinct)
    titles = pa.array(made_up_names(works * 7 // 10, random))
    title = heavy_tailed(len(titles), works, 0.5, random)
    work_id, first_day = pa.array(made_up_ids(works, random)), random.integers(-14000, 16000, works)
    names, ids = pa.array(names), pa.array(ids)

    takes = np.append(np.arange(distinct), random.integers(distinct, size=rows - distinct))
    takes = takes[np.argsort(work[takes], kind="stable")]
    with Path(path).open("wb") as file:
        for number, take in enumerate(np.array_split(takes, rows // 250_000 + 1)):
            song, size = work[take], len(take)
            day = np.minimum(first_day[song] + random.geometric(1 / 4000, size), 20000)
            date = day.astype("datetime64[D]").astype(str).astype(object)
            length = random.choice([0, 4, 7, 10], size, p=[0.1, 0.4, 0.1, 0.4])
            marks = ["", "cover", "live", "cover; live", "medley"]
            columns = {
                "song_id": work_id.take(song),
                "song": titles.take(title[song]),
                "artist": artist.take(take),
                "artist_id": artist_id.take(take),
                "guest": pc.if_else(has_guest[take], names.take(guest[take]), ""),
                "guest_id": pc.if_else(has_guest[take], ids.take(guest[take]), ""),
                "is_original": [""] * size,
                "date": [text[:end] for text, end in zip(date, length, strict=True)],
                "credit": artist.take(take),
                "writer": pc.if_else(has_writer[song], writer.take(song), ""),
                "writer_id": pc.if_else(has_writer[song], writer_id.take(song), ""),
                "marks": random.choice(marks, size, p=[0.72, 0.12, 0.12, 0.03, 0.01]),
                "source_url": "https://musicbrainz.org/recording/" + made_up_ids(size, random),
                "source_credit": ["MusicBrainz"] * size,
                "source_license": ["CC0 1.0"] * size,
            }
            options = pyarrow.csv.WriteOptions(include_header=not number)
            pyarrow.csv.write_csv(pa.table(columns), file, options)


def write_song_folders(folder, files):
    """The four-line layout; each song's first file is its original."""
    for number, (song, rows) in enumerate(generate(files).groupby("song")):
        song_folder = Path(folder, str(number))
        song_folder.mkdir(parents=True)
        for version, row in enumerate(rows.itertuples()):
            artist, mark = (row.artist, "") if version else (row.original_artist, "First release")
            text = f"{song}\n{artist}\n{row.year}\n{mark}"
            (song_folder / f"{version}.txt").write_text(text, encoding="utf-8")
