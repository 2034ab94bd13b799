"""What a user would write for an unpacked dump: python benchmarks/dump_peer.py FOLDER OUT.parquet

It is kinder to itself than the task is: it neither splits credits nor undoes escapes, and it
leaves out writers and countries.
"""

import csv
import sys
from pathlib import Path

import pandas as pd


def read(table: str, **columns: int) -> pd.DataFrame:
    return pd.read_csv(
        Path(sys.argv[1], "mbdump", table),
        sep="\t",
        header=None,
        usecols=list(columns.values()),
        quoting=csv.QUOTE_NONE,
        na_values=["\\N"],
        keep_default_na=False,
    ).set_axis(list(columns), axis=1)


attributes = read("link_attribute", link=0, kind=1)
links = read("l_recording_work", link=1, recording=2, work=3)
for mark, kind in {"cover": 0, "karaoke": 4}.items():
    links[mark] = links["link"].isin(attributes.loc[attributes["kind"] == kind, "link"])
rows = links.groupby(["recording", "work"], as_index=False)[["cover", "karaoke"]].max()

days = pd.concat(
    [
        read("release_country", release=0, y=2, m=3, d=4),
        read("release_unknown_country", release=0, y=1, m=2, d=3),
    ]
)
days["day"] = days["y"] * 10000 + days["m"].fillna(99) * 100 + days["d"].fillna(99)
releases = read("release", release=0, status=5).query("status != 6")
releases = releases.merge(days.groupby("release", as_index=False)["day"].min())
tracks = read("track", recording=2, medium=3).merge(read("medium", medium=0, release=1))
first = tracks.merge(releases).groupby("recording", as_index=False)["day"].min()

leads = read("artist_credit_name", credit=0, position=1, artist_row=2).query("position == 0")
rows = (
    rows[~rows["karaoke"]]
    .merge(read("recording", recording=0, recording_id=1, credit=3))
    .merge(read("work", work=0, song_id=1, song=2))
    .merge(leads.merge(read("artist", artist_row=0, artist_id=1, artist=2)))
    .merge(first, how="left")
    .sort_values(["work", "day"])
)
rows.to_parquet(sys.argv[2])
