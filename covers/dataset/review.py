"""What a build decided, and what looks wrong in its data."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from covers.artists.aliases import alias_line
from covers.artists.keys import title_key
from covers.artists.suggestions import named_groups, near_misses
from covers.dataset.account import Listed
from covers.dataset.columns import Columns, whole_if_possible
from covers.dataset.model import Dataset, account_of, columns_of, decisions_of
from covers.reading.records import Reason


def review(dataset: Dataset) -> dict[str, Any]:
    decisions, frame = decisions_of(dataset), dataset.to_frame()
    more = decisions.more_duplicates
    duplicates = ((file, line, Reason.DUPLICATE, "") for file in more for line in more[file])
    return {
        "account": dataset.account,
        "warnings": list(account_of(dataset).warnings),
        "merges": [
            {"artist": a, "spellings": list(s)} for a, s in sorted(decisions.merges.items())
        ],
        "splits": [
            {"credit": credit, "leads": list(leads), "guests": list(guests)}
            for credit, (leads, guests) in sorted(decisions.splits.items())
        ],
        "skipped": _problems([*decisions.skipped, *duplicates]),
        "repaired": _problems(decisions.repaired),
        "ignored_files": list(decisions.ignored_files),
        "ties": _ties(decisions.ties),
        "disagreements": _disagreements(frame),
        "listed_originals": _listed(decisions.listed_originals),
        "disputed_originals": _listed(decisions.disputed_originals),
        "dated_before_original": _dated_before_original(frame),
        "likely_duplicates": _likely_duplicates(frame),
        "named_groups": _named_groups(columns_of(dataset)),
    }


def _problems(problems: list[Any]) -> list[dict[str, Any]]:
    in_order = sorted(problems, key=lambda p: (p[2] == Reason.DUPLICATE, *p))
    return [{"file": f, "line": n, "reason": str(why), "text": t} for f, n, why, t in in_order]


def _ties(ties: list[Any]) -> list[dict[str, Any]]:
    by_song = defaultdict(list)
    for song, file, line, text in sorted(ties):
        by_song[song].append({"file": file, "line": line, "text": text})
    return [{"claims": claims} for claims in by_song.values()]


def _listed(songs: list[Listed]) -> list[dict[str, Any]]:
    """First those for which the list names another artist than the data."""
    found = [Listed(*song) for song in songs]
    found.sort(key=lambda s: (s.own_artist == s.listed_artist, s.file, s.line, s.own_artist or ""))
    return [song._asdict() for song in found]


def _disagreements(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Songs of one title with different originals, in different files or covered by one artist."""
    titled = frame[frame["song"].notna() & frame["original_artist"].notna()]
    songs = titled.drop_duplicates("song_number")
    songs = songs.assign(key=pd.factorize(pd.Series([title_key(t) for t in songs["song"]]))[0])
    songs = songs[songs.groupby("key")["original_artist"].transform("nunique") > 1]
    covers = titled.loc[titled["is_cover"], ["song_number", "artist"]].merge(
        songs[["song_number", "key"]]
    )
    shared = set(covers.loc[covers.duplicated(["key", "artist"]), "key"])
    by_title = defaultdict(list)
    for song in _records(songs, "key", "song", "original_artist"):
        by_title[song.pop("key")].append(song)
    found = [
        {"song": claims[0]["song"], "shares_a_cover": key in shared, "originals": claims}
        for key, claims in by_title.items()
        if key in shared or len({claim["file"] for claim in claims}) > 1
    ]
    return sorted(found, key=lambda item: not item["shares_a_cover"])


def _dated_before_original(frame: pd.DataFrame) -> list[dict[str, Any]]:
    dated = frame[frame["date"].notna()].astype({"date": str})
    originals = dated[dated["is_original"]].drop_duplicates("song_number")
    original_dates = originals[["song_number", "date"]].rename(columns={"date": "original_date"})
    covers = dated[dated["is_cover"]].merge(original_dates)
    # ISO dates sort as text; the tilde stretches 1970 past 1970-11.
    early = covers[covers["date"] + "~" < covers["original_date"]]
    return _records(early, "song", "artist", "date", "original_artist", "original_date")


def _likely_duplicates(frame: pd.DataFrame) -> list[dict[str, Any]]:
    by_artist = frame.groupby("artist", observed=True)
    rows, ids = by_artist.size(), by_artist["artist_id"].count().tolist()
    names, counts = [str(name) for name in rows.index], rows.tolist()
    found = []
    for pair in near_misses(names):
        if not (ids[pair[0]] and ids[pair[1]]):  # Two ids are two artists.
            variant, usual = sorted(pair, key=lambda i: (counts[i], len(names[i]), names[i]))
            found.append((-counts[usual], names[usual], names[variant]))
    # A variant can be merged only once: into its likeliest name.
    likeliest = {variant: usual for _, usual, variant in sorted(found, reverse=True)}
    return [
        {"variant": variant, "artist": usual, "alias": alias_line(variant, usual)}
        for _, usual, variant in sorted(found)
        if likeliest[variant] == usual
    ]


def _named_groups(columns: Columns) -> list[dict[str, Any]]:
    """Groups that bear their leader's name, by the covers that joining them would move."""
    names, covers = columns.artists, columns.weight * columns.is_cover
    leads = np.flatnonzero(columns.is_original & ~columns.is_guest)
    song, by_song = columns.song[leads], np.bincount(columns.song, covers)
    covered = np.bincount(
        columns.artist[leads], by_song[song] / np.bincount(song)[song], len(names)
    )
    made = np.bincount(columns.artist, covers, len(names))
    pairs = sorted(named_groups(names), key=lambda p: (-covered[p[0]], -made[p[0]], p))
    return [
        {
            "group": names[group],
            "artist": names[leader],
            "times_covered": whole_if_possible(round(covered[group], 6)),
            "covers_made": whole_if_possible(round(made[group], 6)),
            "alias": alias_line(names[group], names[leader]),
        }
        for group, leader in pairs
    ]


def _records(frame: pd.DataFrame, *columns: str) -> list[dict[str, Any]]:
    """These columns of each row, and where it was read."""
    keys, columns = (*columns, "file", "line"), (*columns, "source_file", "source_line")
    values = (
        frame[name].astype(object).where(frame[name].notna(), None).tolist() for name in columns
    )
    return [dict(zip(keys, row, strict=True)) for row in zip(*values, strict=True)]
