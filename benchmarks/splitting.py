"""How well credits are split from their names alone, against two catalogues' own counts.

python benchmarks/splitting.py [the shared data folder]
"""

import json
import sys
import tempfile
import zlib
from pathlib import Path

import pandas as pd

import covers

DATA = Path(__file__).resolve().parents[2] / "shared/data"
YARDSTICKS = ("shs_originals.csv", "billboard_credits.csv")
SMALL_FILE = 100


def read_credits(data, name):
    """The distinct credits, and how many artists the catalogue gives each."""
    rows = pd.read_csv(next(data.glob(f"*/{name}")), keep_default_na=False)
    rows = rows.rename(columns={"org_art_name": "credit", "org_art_num": "artists"})
    if name == "billboard_credits.csv":
        rows["artists"] = rows["artists"].map(json.loads).map(len)
    return rows.drop_duplicates("credit", ignore_index=True)[["credit", "artists"]]


def count_artists(credits):
    """The number of artists that a build of these credits alone finds in each."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "credits.csv")
        credits.rename("artist").to_csv(path, index_label="song_id")
        frame = covers.build(path, columns={"artist": "artist", "song_id": "song_id"}).to_frame()
    return frame["song_id"].astype(int).value_counts().reindex(credits.index, fill_value=0)


def report(label, credits, found):
    single, joint = found[credits["artists"] == 1], found[credits["artists"] > 1]
    print(
        f"{label}: {(single == 1).mean():.1%} of {single.size:,} single acts whole, "
        f"{(joint > 1).mean():.1%} of {joint.size:,} joint credits split"
    )


if __name__ == "__main__":
    for name in YARDSTICKS:
        credits = read_credits(Path(sys.argv[1]) if sys.argv[1:] else DATA, name)
        found = count_artists(credits["credit"])
        report(name, credits, found)
        # The present rules were tuned on the errors of the other half.
        is_held_out = credits["credit"].map(lambda text: zlib.crc32(text.encode()) % 2 == 1)
        report("  the held-out half", credits[is_held_out], found[is_held_out])
        shuffled = credits["credit"].sample(frac=1, random_state=0)
        files = (shuffled.iloc[i : i + SMALL_FILE] for i in range(0, len(shuffled), SMALL_FILE))
        found = pd.concat(map(count_artists, files)).sort_index()
        report(f"  in files of {SMALL_FILE}", credits, found)
