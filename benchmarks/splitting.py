"""How well credits are split from their names alone, against SecondHandSongs' own counts.

python benchmarks/splitting.py [shs_originals.csv]
"""

import sys
import tempfile
from pathlib import Path

import pandas as pd

import covers

YARDSTICK = Path(__file__).resolve().parents[2] / "shared/data/covers/shs_originals.csv"


def measure(path):
    """The number of artists found in each single act's credit, and in each joint credit."""
    credits = pd.read_csv(path, keep_default_na=False).drop_duplicates("org_art_name")
    credits = credits.reset_index(drop=True)
    with tempfile.TemporaryDirectory() as folder:
        names_only = Path(folder, "credits.csv")
        credits["org_art_name"].rename("artist").to_csv(names_only, index_label="song_id")
        frame = covers.build(names_only).to_frame()
    found = frame["song_id"].astype(int).value_counts().reindex(credits.index, fill_value=0)
    return found[credits["org_art_num"] == 1], found[credits["org_art_num"] > 1]


if __name__ == "__main__":
    single, joint = measure(sys.argv[1] if sys.argv[1:] else YARDSTICK)
    for label, right in (
        ("Single acts kept whole", single == 1),
        ("Joint credits split", joint > 1),
    ):
        print(f"{label}: {right.sum():,} of {right.size:,} ({right.mean():.1%})")
