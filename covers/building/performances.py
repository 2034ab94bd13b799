"""From takes to distinct performances of songs, each song with at most one original."""

from dataclasses import dataclass, replace

import numpy as np

from covers.building.originals import choose_originals
from covers.building.rows import Rows
from covers.building.songs import group_rows, merge_groups
from covers.building.takes import Takes, latest, takes_of
from covers.codes import Numbers, least


@dataclass(frozen=True)
class Performances:
    takes: Takes
    """One for each song and lineup, at its earliest date, by song. Its group is the song."""
    head: Numbers
    """By song: its first take, which is the original if it has one."""
    has_original: Numbers
    rows_used: int
    duplicate_rows: Numbers
    tied: Takes


def find_performances(rows: Rows, usable: Numbers) -> Performances:
    takes = takes_of(rows, usable, group_rows(rows, usable))
    chosen, tied = choose_originals(rows, takes)
    takes = replace(takes, group=merge_groups(rows, takes, chosen)[takes.group])
    song, everyone = takes.group, rows.lineups.everyone[takes.lineup]

    # Groups that agree on the leads may still bring several originals: the best claim stays.
    chosen = chosen[chosen >= 0]
    chosen = chosen[np.lexsort((everyone[chosen], latest(takes.date[chosen]), takes.claim[chosen]))]
    original = np.full(song.max() + 1, -1)
    original[song[chosen][::-1]] = chosen[::-1]
    has_original = original >= 0

    key = song.astype(np.int64) << 32
    key |= everyone * (everyone != (everyone[original] * has_original)[song])
    order = np.argsort(key).astype(np.int32)
    key.sort()
    is_new = np.append(True, key[1:] != key[:-1])
    kept = order[is_new]
    date, is_told = takes.date[kept], takes.is_own[kept]

    # Only the performances that are told more than once need a closer look.
    is_repeated = ~(is_new & np.append(is_new[1:], True))
    told, performance = order[is_repeated], np.cumsum(is_new, dtype=np.int32)[is_repeated] - 1
    earliest = least(performance, latest(takes.date[told]).astype(np.int64) << 32 | told)
    kept[performance] = earliest & 0xFFFFFFFF
    date[performance] = takes.date[kept[performance]]
    own, performance = told[takes.is_own[told]], performance[takes.is_own[told]]
    is_told[performance] = True

    head = np.flatnonzero(np.diff(song[kept], prepend=-1))
    kept[head[has_original]] = original[has_original]
    return Performances(
        takes=replace(takes[kept], date=date),
        head=head,
        has_original=has_original,
        rows_used=int(is_told.sum()),
        duplicate_rows=takes.row[own[own != least(performance, own)]],
        tied=takes[tied],
    )
