"""The one rule that chooses a song's original. docs/originals.md states it in words."""

import numpy as np

from covers.building.rows import Rows
from covers.building.takes import UNDATED, Takes, latest
from covers.codes import Numbers, least
from covers.reading.records import Claim

RULES = ("stated", "first release", "first recording", "first performance", "inferred")
"""By `Claim`."""

# By `Claim`. The two marks rank alike, and an unmarked row comes after a source's own inference.
_TIERS = np.array([0, 1, 1, 2, 3, 4], dtype=np.int8)


def choose_originals(rows: Rows, takes: Takes) -> tuple[Numbers, Numbers]:
    """Each group's original take or -1, and the takes whose equal claims decided nothing."""
    group, claim, date, lineups = takes.group, takes.claim, takes.date, rows.lineups
    chosen = np.full(int(group.max()) + 1, -1)
    may_infer = np.ones(len(chosen), dtype=bool)
    may_infer[group[~rows.sources.may_infer[rows.source[takes.row]]]] = False
    left = np.flatnonzero((claim != Claim.NONE) | (may_infer[group] & (date > 0)))

    def keep_least(values: Numbers) -> Numbers:
        kept: Numbers = left[values == least(group[left], values)]
        return kept

    left = keep_least(_TIERS[claim[left]])
    # 1970 is not before 1970-11: a date wins only if it ends before the other begins.
    starts = np.where(date[left] > 0, date[left], UNDATED)
    left = left[starts <= least(group[left], latest(date[left]))]
    left = keep_least(claim[left])

    leads = lineups.leads[takes.lineup[left]]
    is_tied = np.isin(group[left], group[left][leads != least(group[left], leads)])
    tied, left = left[is_tied], left[~is_tied]
    left = keep_least(latest(date[left]))
    left = keep_least(rows.song_key(takes.row[left]))
    left = keep_least(lineups.everyone[takes.lineup[left]])
    chosen[group[left][::-1]] = left[::-1]
    return chosen, tied
