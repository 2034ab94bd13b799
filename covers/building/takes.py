"""A take is a performance as one row tells of it. Several may turn out to be the same one."""

from dataclasses import dataclass, fields

import numpy as np

from covers.building.rows import Rows
from covers.codes import Numbers, combine, first_rows
from covers.reading.records import Claim

UNDATED = 99_999_999


@dataclass(frozen=True)
class Takes:
    """Arrays by take."""

    row: Numbers
    group: Numbers
    """The takes that are known to be of one song."""
    lineup: Numbers
    date: Numbers
    claim: Numbers
    is_own: Numbers
    """Whether it is the row's own performance, not the original that the row names."""

    def __getitem__(self, chosen: Numbers) -> "Takes":
        return Takes(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def __add__(self, other: "Takes") -> "Takes":
        pairs = ([getattr(takes, f.name) for takes in (self, other)] for f in fields(self))
        return Takes(*map(np.concatenate, pairs)) if len(other.row) else self


def takes_of(rows: Rows, usable: Numbers, group: Numbers) -> Takes:
    """One for each usable row, and one for each distinct original that rows name."""
    is_own = np.ones(len(usable), dtype=bool)
    own = Takes(usable, group, rows.lineup[usable], rows.date[usable], rows.claim[usable], is_own)
    naming = np.flatnonzero(rows.lineups.leads[rows.original[usable]])
    row, group = usable[naming], group[naming]
    told = (column[row] for column in (rows.original, rows.song_title, rows.original_date))
    first = first_rows(combine(group, *told))
    return own + named_takes(rows, row[first], group[first], row[first])


def named_takes(rows: Rows, row: Numbers, group: Numbers, naming: Numbers) -> Takes:
    """The originals that the rows `naming` name, for the songs of the rows `row`."""
    claim, is_own = np.full(len(row), Claim.STATED, np.int8), np.zeros(len(row), dtype=bool)
    return Takes(row, group, rows.original[naming], rows.original_date[naming], claim, is_own)


def latest(dates: Numbers) -> Numbers:
    """The end of the period that each date stands for: 1970 ends at 1970-99-99."""
    ends = dates.copy()
    ends[dates % 100 == 0] += 99
    ends[dates % 10_000 == 0] += 9900
    ends[dates == 0] = UNDATED
    return ends
