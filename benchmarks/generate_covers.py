"""Seeded cover data of any size, with heavy tails, joint credits and spelling variants."""

from pathlib import Path

import numpy as np
import pandas as pd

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


def write_song_folders(folder, files):
    """The four-line layout; each song's first file is its original."""
    for number, (song, rows) in enumerate(generate(files).groupby("song")):
        song_folder = Path(folder, str(number))
        song_folder.mkdir(parents=True)
        for version, row in enumerate(rows.itertuples()):
            artist, mark = (row.artist, "") if version else (row.original_artist, "First release")
            text = f"{song}\n{artist}\n{row.year}\n{mark}"
            (song_folder / f"{version}.txt").write_text(text, encoding="utf-8")
