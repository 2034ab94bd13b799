"""The one rule that chooses a song's original. docs/originals.md states it in words."""

from dataclasses import dataclass

import numpy as np

from covers.building.rows import Rows
from covers.building.takes import UNDATED, Takes, latest
from covers.building.writers import is_by_writer, writers_of
from covers.codes import Numbers, any_by_group, least, paired
from covers.dataset.basis import Basis
from covers.reading.records import Claim, Mark

RULES = ("stated", "first release", "first recording", "first performance", "inferred")
"""By `Claim`."""

# By `Claim`. The two marks rank alike, and an unmarked row comes after a source's own inference.
_TIERS = np.array([0, 1, 1, 2, 3, 4], dtype=np.int8)
_CLAIMED = np.array([Basis.FLAGGED, *[Basis.MARKED] * 3, Basis.INFERRED_BY_SOURCE], dtype=np.int8)


@dataclass(frozen=True)
class Originals:
    take: Numbers
    """By group; -1 where it has none."""
    basis: Numbers
    """By group."""
    tied: Numbers
    """The takes whose equal claims decided nothing."""


def choose_originals(rows: Rows, takes: Takes) -> Originals:
    group, claim, date = takes.group, takes.claim, takes.date
    basis = np.full(int(group.max()) + 1, Basis.CREDITS_ONLY, dtype=np.int8)
    left = _candidates(rows, takes, basis)

    def keep_least(values: Numbers) -> Numbers:
        kept: Numbers = left[values == least(group[left], values)]
        return kept

    left = keep_least(_TIERS[claim[left]])
    # Rival flags on a bare title are namesake songs, which no date can settle.
    is_bare = (claim[left] == Claim.STATED) & (rows.song_id.codes[takes.row[left]] == 0)
    namesakes = left[is_bare][_has_rivals(rows, takes, left[is_bare])]
    left = left[~np.isin(group[left], group[namesakes])]

    # 1970 is not before 1970-11: a date wins outright only if it ends before the other begins.
    starts = np.where(date[left] > 0, date[left], UNDATED)
    left = left[starts <= least(group[left], latest(date[left]))]
    left = keep_least(claim[left])
    basis[group[left]] = np.where(date[left] > 0, Basis.EARLIEST_DATE, Basis.NO_COVER_MARK)
    for reason, handicap in _TIE_BREAKS.items():
        contested = left[_has_rivals(rows, takes, left)]
        basis[group[contested]] = reason
        behind = handicap(rows, takes, contested)
        left = np.setdiff1d(left, contested[behind != least(group[contested], behind)], True)

    is_tied = _has_rivals(rows, takes, left)
    tied, left = np.concatenate([namesakes, left[is_tied]]), left[~is_tied]
    basis[group[tied]] = Basis.TIE
    left = keep_least(latest(date[left]))
    left = keep_least(rows.song_key(takes.row[left]))
    left = keep_least(rows.lineups.everyone[takes.lineup[left]])
    claimed = left[claim[left] != Claim.NONE]
    basis[group[claimed]] = np.where(takes.is_own[claimed], _CLAIMED[claim[claimed]], Basis.NAMED)
    chosen = np.full(len(basis), -1, dtype=np.int32)
    chosen[group[left][::-1]] = left[::-1]
    return Originals(chosen, basis, tied)


def _candidates(rows: Rows, takes: Takes, basis: Numbers) -> Numbers:
    """The takes that claim to be the original, or that may be inferred to be.

    Sets `basis` to why each group would lack an original.
    """
    group, source = takes.group, rows.source[takes.row]
    np.minimum.at(basis, group, rows.sources.lacks[source])
    is_claimed = takes.claim != Claim.NONE
    if not rows.sources.may_infer.any():
        return np.flatnonzero(is_claimed)
    may_infer = np.ones(len(basis), dtype=bool)
    may_infer[group[~rows.sources.may_infer[source]]] = False
    could_be = may_infer[group] & (takes.date > 0)
    if rows.marks.any():
        marks = rows.marks[takes.row] * takes.is_own
        covers = np.flatnonzero(marks & Mark.COVER)
        has_cover = any_by_group(group, marks & Mark.COVER)
        basis[may_infer & has_cover] = basis[group[could_be]] = Basis.ONLY_COVERS
        first_cover = np.full(len(basis), UNDATED, dtype=np.int32)
        np.minimum.at(first_cover, group[covers], latest(takes.date[covers]))
        act = paired(group, rows.lineups.leads[takes.lineup])
        is_barred = np.isin(act, act[covers]) | (marks & (Mark.MEDLEY | Mark.PARTIAL) > 0)
        # Beside marked covers even an undated take can be the original, if no dated one is left.
        has_dated = any_by_group(group, could_be & ~is_barred)
        could_be |= (may_infer & has_cover & ~has_dated)[group]
        could_be &= ~is_barred & (takes.date <= first_cover[group])
    return np.flatnonzero(is_claimed | could_be)


def _has_rivals(rows: Rows, takes: Takes, chosen: Numbers) -> Numbers:
    """For each of these takes: whether others among them, of its group, have other leads."""
    group, leads = takes.group[chosen], rows.lineups.leads[takes.lineup[chosen]]
    return np.isin(group, group[leads != least(group, leads)])


def _is_by_others(rows: Rows, takes: Takes, chosen: Numbers) -> Numbers:
    group = takes.group[chosen]
    told = np.isin(takes.group, group) if rows.writers else chosen
    writers = writers_of(rows, takes.row[told], takes.group[told])
    return ~is_by_writer(rows, takes.lineup[chosen], group, writers)


def _is_live(rows: Rows, takes: Takes, chosen: Numbers) -> Numbers:
    is_live: Numbers = (rows.marks[takes.row[chosen]] & Mark.LIVE > 0) & takes.is_own[chosen]
    return is_live


def _last_day(rows: Rows, takes: Takes, chosen: Numbers) -> Numbers:
    return latest(takes.date[chosen])


_TIE_BREAKS = {
    Basis.BY_THE_WRITER: _is_by_others,
    Basis.STUDIO_TAKE: _is_live,
    Basis.EXACT_DATE: _last_day,
}
"""In order. Among takes whose dates overlap, those with the least value stay."""
