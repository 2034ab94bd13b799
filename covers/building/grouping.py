"""Which rows are of the same song: first within a source, then across sources."""

import numpy as np
import pandas as pd

from covers.codes import (
    Numbers,
    combine,
    fingerprint,
    first_rows,
    join_groups,
    least,
    least_by_group,
    sums,
)
from covers.reading.values import Claim

UNTITLED = 0


def group_rows(rows: pd.DataFrame) -> Numbers:
    """A group for each row, before originals are chosen.

    `rows` has source, title_key, id, id_is_title, leads, everyone, original_leads, claim, weight,
    date and can_have_original.
    """
    source, title, song_id, named = (
        rows[name].to_numpy() for name in ("source", "title_key", "id", "original_leads")
    )
    # In a file of credits alone, two acts' songs of one title have nothing to do with each other.
    team = np.where((named != 0) | (song_id > 0) | rows["can_have_original"], named, rows["leads"])
    untitled = title == UNTITLED
    if untitled.any():
        team = team.astype(np.int64)
        team[untitled] = _row_identities(rows[untitled])
    is_local = (song_id > 0) | (team == 0)
    group = combine(np.where(song_id > 0, -song_id, title), np.where(is_local, source, -1), team)
    return _join_by_id(rows, group) if song_id.any() else group


def _row_identities(rows: pd.DataFrame) -> Numbers:
    """Rows with no song each count, but a source that is given twice counts once."""
    weight_bits = rows["weight"].to_numpy().view(np.int64)
    columns = (rows[name].to_numpy() for name in ("everyone", "original_leads", "date"))
    content = fingerprint(*columns, weight_bits)
    source = rows["source"].to_numpy()
    repeat = rows.groupby([source, content]).cumcount().to_numpy()
    return fingerprint(content, repeat, sums(source, content, source.max() + 1)[source])


def _join_by_id(rows: pd.DataFrame, group: Numbers) -> Numbers:
    """Join groups that share an id and a source or title, unless they state different originals."""
    claim = rows["claim"].to_numpy()
    is_best = (claim < Claim.INFERRED) & (claim == least(group, claim))
    flagged = -least(group, -rows["leads"].to_numpy() * is_best)
    stated = np.where(rows["original_leads"] != 0, rows["original_leads"], flagged)
    seen = rows.assign(group=group, stated=stated)[rows["id"] > 0]
    joined = np.arange(group.max() + 1)
    for table, shared in ((seen, "source"), (seen[~seen["id_is_title"]], "title_key")):
        pairs = table[["id", shared, "group", "stated"]].drop_duplicates()
        bond = combine(pairs["id"].to_numpy(), pairs[shared].to_numpy())
        teams = pairs["stated"].where(pairs["stated"] > 0).groupby(bond).transform("nunique")
        agree = teams.to_numpy() <= 1
        joined = join_groups(joined, joined[pairs["group"].to_numpy()[agree]], bond[agree])
    return joined[group]


def merge_groups(performances: pd.DataFrame, original: Numbers) -> Numbers:
    """The song of each group: one for each title key and set of original leads.

    `original` is each group's original performance, or -1. Songs are numbered by title key, so the
    order of the input does not show.
    """
    group, title = (performances[name].to_numpy() for name in ("group", "title_key"))
    first = first_rows(group)
    has_original = original >= 0
    team = performances["leads"].to_numpy()[original]
    # Without an original, only the very same performers make the same song.
    lacking = performances[~has_original[group]].drop_duplicates(["group", "everyone"])
    performers = sums(
        lacking["group"].to_numpy(), fingerprint(lacking["everyone"].to_numpy()), len(first)
    )
    groups = pd.DataFrame(
        {
            "title": np.where(has_original, title[original], least_by_group(group, title)),
            "team": np.where(has_original, team, performers),
            "source": least_by_group(group, performances["source"].to_numpy()),
            "content": sums(group, performances["everyone"].to_numpy(), len(first)),
        }
    )
    # Two ids in one source are two songs, and so are two untitled rows.
    song_id, named = (performances[name].to_numpy()[first] for name in ("id", "original_leads"))
    by_id = (song_id > 0) & (named == 0)
    apart = groups[by_id].sort_values("content").groupby(["source", "title", "team"]).cumcount()
    untitled = groups[groups["title"] == UNTITLED].sort_values("content")
    apart = pd.concat([apart, untitled.groupby("team").cumcount()])
    place = apart.reindex(groups.index, fill_value=0).to_numpy()
    keys = (groups["title"].to_numpy(), groups["team"].to_numpy(), place)
    order = np.lexsort(keys[::-1])
    song = np.empty(len(first), dtype=np.int32)
    is_new = np.any([key[order][1:] != key[order][:-1] for key in keys], axis=0)
    song[order] = np.append(0, np.cumsum(is_new))
    return song
