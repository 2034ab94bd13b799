"""Who wrote each song."""

import numpy as np
import pyarrow.compute as pc

from covers.arrays import take, to_numpy
from covers.artists.keys import name_keys
from covers.building.rows import Rows
from covers.codes import Numbers, any_by_group, combine, first_rows, join_groups, least, paired


def writers_of(rows: Rows, row: Numbers, song: Numbers) -> tuple[Numbers, Numbers]:
    """Distinct, sorted pairs of song and writer. `song` is that of each of the rows."""
    pairs = [np.zeros(0, np.int64)]
    for column in rows.writers:
        credit = column[row]
        first = first_rows(combine(song, credit))
        position, member = rows.lineups.members(credit[first])
        pairs.append(paired(song[first][position], rows.lineups.artist[member]))
    pair = np.sort(np.concatenate(pairs))
    pair = pair[np.diff(pair, prepend=-1) != 0]
    return (pair >> 32).astype(np.int32), pair.astype(np.int32)


def is_by_writer(
    rows: Rows, lineup: Numbers, song: Numbers, writers: tuple[Numbers, Numbers]
) -> Numbers:
    """Whether a lead of each lineup is a writer of the song beside it."""
    position, member = rows.lineups.members(lineup)
    wrote = np.isin(paired(song[position], rows.lineups.artist[member]), paired(*writers))
    return any_by_group(position, wrote & ~rows.lineups.is_guest[member], len(lineup))


def surnames(rows: Rows, writer: Numbers) -> Numbers:
    """Codes to compare writers by, as one row says `Lennon` where the next says `John Lennon`."""
    last_words = pc.replace_substring_regex(name_keys(take(rows.artists.names, writer)), "^.* ", "")
    return to_numpy(last_words.dictionary_encode().indices)


def works(rows: Rows, row: Numbers, group: Numbers) -> Numbers:
    """Tell apart the songs in groups that share only a title: those with no writer in common.

    A row with no writer goes with the others of its group, unless they are of several songs.
    """
    credited = combine(group, *(column[row] for column in rows.writers))
    first = first_rows(credited)
    credit, writer = writers_of(rows, row[first], np.arange(len(first)))
    bond = combine(group[first][credit], surnames(rows, writer))
    work = join_groups(np.arange(len(first)), credit, bond)[credited]

    has_writer, none = rows.has_writer[row], len(first)
    lowest = least(group, np.where(has_writer, work, none))
    highest = -least(group, np.where(has_writer, -work, 1))
    return np.where(has_writer, work, np.where(lowest == highest, lowest, none))
