"""Choosing each song's original, by the first rule that applies."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from covers.codes import Numbers, least
from covers.reading.values import Claim

RULES = ("stated", "first release", "first recording", "first performance", "inferred")
"""By `Claim`."""
UNDATED = 99_999_999

# By `Claim`. The two marks rank alike, and an unmarked row comes after a source's own inference.
_TIERS = np.array([0, 1, 1, 2, 3, 4], dtype=np.int8)


@dataclass(frozen=True)
class Originals:
    performance: Numbers
    """By group; -1 where it has none."""
    tied: Numbers
    """The performances whose equal claims decided nothing."""


def choose_originals(performances: pd.DataFrame) -> Originals:
    """`performances` has group, claim, date, leads, everyone and may_infer."""
    group, claim, date = (performances[name].to_numpy() for name in ("group", "claim", "date"))
    chosen = np.full(int(group.max()) + 1, -1)
    may_infer = least(group, performances["may_infer"].to_numpy().astype(np.int8)) > 0
    left = np.flatnonzero((claim != Claim.NONE) | (may_infer & (date > 0)))

    def keep_least(values: Numbers) -> Numbers:
        kept: Numbers = left[values == least(group[left], values)]
        return kept

    left = keep_least(_TIERS[claim[left]])
    # 1970 is not before 1970-11: a date wins only if it ends before the other begins.
    starts = np.where(date[left] > 0, date[left], UNDATED)
    left = left[starts <= least(group[left], latest(date[left]))]
    left = keep_least(claim[left])

    leads = performances["leads"].to_numpy()[left]
    is_tied = np.isin(group[left], group[left][leads != least(group[left], leads)])
    tied, left = left[is_tied], left[~is_tied]
    left = keep_least(latest(date[left]))
    left = keep_least(performances["everyone"].to_numpy()[left])
    chosen[group[left][::-1]] = left[::-1]
    return Originals(chosen, tied)


def latest(dates: Numbers) -> Numbers:
    """The end of the period that each date stands for: 1970 ends at 1970-99-99."""
    ends = dates.copy()
    ends[dates % 100 == 0] += 99
    ends[dates % 10_000 == 0] += 9900
    ends[dates == 0] = UNDATED
    return ends


def as_given(ends: Numbers) -> Numbers:
    """Undo `latest`."""
    dates = ends.copy()
    dates[ends % 100 == 99] -= 99
    dates[ends % 10_000 == 9999] -= 9900
    dates[ends == UNDATED] = 0
    return dates
