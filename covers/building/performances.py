"""From takes to distinct performances of songs, each song with at most one original."""

from dataclasses import dataclass, replace

import numpy as np

from covers.building.lists import Matches, consult
from covers.building.originals import choose_originals
from covers.building.rows import Rows
from covers.building.songs import group_rows, merge_groups
from covers.building.takes import Takes, latest, named_takes, takes_of
from covers.building.writers import writers_of
from covers.codes import Numbers, any_by_group, first_rows, least, paired, sort_pairs
from covers.dataset.basis import Basis


@dataclass(frozen=True)
class Performances:
    takes: Takes
    """One for each song and lineup, at its earliest date, by song. Its group is the song."""
    head: Numbers
    """By song: its first take, which is the original if it has one."""
    basis: Numbers
    """By song."""
    entry: Numbers
    """By song: the row of the list that gave its original, or -1."""
    row_count: Numbers
    """By song: its rows, duplicates included."""
    has_id: Numbers
    """By song."""
    writers: tuple[Numbers, Numbers]
    """Pairs of song and artist."""
    rows_used: int
    duplicate_rows: Numbers
    tied: Takes
    listed: Matches
    listed_songs: int
    disputed: Matches

    @property
    def has_original(self) -> Numbers:
        return self.basis < Basis.TIE


def find_performances(rows: Rows, usable: Numbers) -> Performances:
    takes = takes_of(rows, usable, group_rows(rows, usable))
    found = choose_originals(rows, takes)
    chosen, basis, entry = found.take, found.basis, np.full_like(found.take, -1)
    listed = disputed = Matches(*np.zeros((5, 0), dtype=int))
    if rows.sources.is_list.any():
        listed, disputed = consult(rows, takes, chosen)
        chosen[listed.group] = len(takes.row) + np.arange(len(listed.group))
        basis[listed.group] = np.where(listed.is_by_id, Basis.LISTED_BY_ID, Basis.LISTED_BY_TITLE)
        entry[listed.group] = listed.entry
        takes += named_takes(rows, listed.row, listed.group, listed.entry)
    tied = found.tied[basis[takes.group[found.tied]] == Basis.TIE]

    # Groups that agree on the leads may still bring several originals: the firmest stays.
    song_of = merge_groups(rows, takes, chosen)
    takes = replace(takes, group=song_of[takes.group])
    everyone = rows.lineups.everyone[takes.lineup[chosen]]
    order = np.lexsort((everyone, latest(takes.date[chosen]), takes.claim[chosen], basis))
    firmest = order[first_rows(song_of[order])]
    distinct, head, rows_used, duplicate_rows = _distinct(rows, takes, chosen[firmest])

    own = slice(len(usable))
    told, songs = (
        np.append(usable, listed.entry),
        np.append(takes.group[own], song_of[listed.group]),
    )
    return Performances(
        takes=distinct,
        head=head,
        basis=basis[firmest],
        entry=entry[firmest],
        row_count=np.bincount(takes.group[own]),
        has_id=any_by_group(takes.group, rows.song_id.codes[takes.row] > 0),
        writers=writers_of(rows, told, songs),
        rows_used=rows_used,
        duplicate_rows=duplicate_rows,
        tied=takes[tied],
        listed=listed,
        listed_songs=len(np.unique(song_of[listed.group])),
        disputed=disputed,
    )


def _distinct(rows: Rows, takes: Takes, original: Numbers) -> tuple[Takes, Numbers, int, Numbers]:
    """One take for each song and lineup, and each song's first; the rows used, and the repeats."""
    song, everyone, has_original = takes.group, rows.lineups.everyone[takes.lineup], original >= 0
    is_original = everyone == (everyone[original] * has_original)[song]
    order, is_new = sort_pairs(song, everyone * ~is_original)
    kept = order[is_new]
    date, is_told = takes.date[kept], takes.is_own[kept]

    # Only the performances that are told more than once need a closer look.
    is_repeated = ~(is_new & np.append(is_new[1:], True))
    told, performance = order[is_repeated], np.cumsum(is_new, dtype=np.int32)[is_repeated] - 1
    earliest = least(performance, paired(latest(takes.date[told]), told))
    kept[performance] = earliest & 0xFFFFFFFF
    date[performance] = takes.date[kept[performance]]
    own, performance = told[takes.is_own[told]], performance[takes.is_own[told]]
    is_told[performance] = True

    sizes = np.bincount(song[kept])
    head = np.cumsum(sizes) - sizes
    kept[head[has_original]] = original[has_original]
    repeats = takes.row[own[own != least(performance, own)]]
    return replace(takes[kept], date=date), head, int(is_told.sum()), repeats
