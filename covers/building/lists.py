"""Consulting lists of originals: which of their entries is surely the same song as which group."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from covers.arrays import matches, take, to_numpy
from covers.building.rows import Rows
from covers.building.takes import Takes, latest
from covers.building.writers import is_by_writer, writers_of
from covers.codes import Numbers, combine, first_rows, least
from covers.reading.records import Claim

_NUMBER = r"^\d+$"


@dataclass(frozen=True)
class Matches:
    """Arrays by match."""

    group: Numbers
    row: Numbers
    """The row that stands for the group: its earliest, of those with an id if any has one."""
    entry: Numbers
    """The list's row."""
    is_by_id: Numbers
    before: Numbers
    """The lineup that the group had as its original without the list, or 0."""


def entries_of(rows: Rows) -> Numbers:
    """The rows of the lists that give both a song and an artist."""
    is_whole = (rows.song_title > 0) & (rows.lineups.leads[rows.original] != 0)
    return np.flatnonzero(rows.sources.is_list[rows.source] & is_whole)


def consult(rows: Rows, takes: Takes, original: Numbers) -> tuple[Matches, Matches]:
    """The groups that take their original from a list, and those that state another than it does.

    `original` is each group's original take, or -1.
    """
    leads, group = rows.lineups.leads, np.arange(len(original))
    entries = entries_of(rows)
    entries = entries[np.argsort(latest(rows.original_date[entries]), kind="stable")]
    ends, has_id = latest(takes.date), rows.song_id.codes[takes.row] > 0
    order = np.lexsort((rows.song_key(takes.row), ends, ~has_id, takes.group))
    first = order[first_rows(takes.group[order])]
    row, before = takes.row[first], takes.lineup[original] * (original >= 0)
    is_stated = _any(takes.group, takes.claim < Claim.INFERRED)

    by_id, is_other_song = _by_id(rows, row, entries)
    title, titled = rows.song_key(row), entries[~_is_id(rows, entries)]
    by_title = _sole(rows, titled, rows.song_key(titled), title)
    by_title[_is_id(rows, row) | (is_other_song & (rows.song_id.codes[by_title] > 0))] = -1
    agrees = leads[rows.original[by_title]] == leads[before]

    writers = writers_of(rows, takes.row, takes.group)
    is_work = _any(takes.group, has_id | rows.has_writer[takes.row])
    is_ambiguous = _has_namesake(rows, takes, row, is_work | is_stated, writers)
    is_ambiguous |= np.isin(title, title[is_stated & ~agrees])
    # If the writer performs it first and the listed act is no writer, that is an older song.
    is_ambiguous |= is_by_writer(rows, before, group, writers) & ~is_by_writer(
        rows, rows.original[by_title], group, writers
    )
    sure = np.where(is_ambiguous, -1, by_title)
    sure = np.where((sure < 0) & is_work, _by_performer(rows, takes, title, titled), sure)
    sure[rows.original_date[sure] > least(takes.group, ends)[first]] = -1
    sure[is_other_song & (rows.song_id.codes[sure] > 0)] = -1

    def found(entry: Numbers, chosen: Numbers) -> Matches:
        entry = np.where(by_id >= 0, by_id, entry)
        chosen = chosen & (entry >= 0)
        return Matches(*(column[chosen] for column in (group, row, entry, by_id >= 0, before)))

    # Where the list bears out one song of a title, the others are its namesakes.
    claimed = np.where(np.isin(title, title[is_stated & agrees]), -1, by_title)
    differs = leads[rows.original[np.where(by_id >= 0, by_id, claimed)]] != leads[before]
    return found(sure, ~is_stated), found(claimed, is_stated & (before > 0) & differs)


def _any(group: Numbers, flags: Numbers) -> Numbers:
    return np.bincount(group, flags) > 0


def _is_id(rows: Rows, row: Numbers) -> Numbers:
    """Whether each row's title is only its id, standing in."""
    ids = take(rows.song_id.values, rows.song_id.codes[row])
    return to_numpy(pc.equal(ids, take(rows.titles, rows.song_title[row])))


def _first(entries: Numbers, keys: Numbers, wanted: Numbers) -> Numbers:
    """For each wanted key, the first of the entries that has it, or -1."""
    distinct, first = np.unique(keys, return_index=True)
    place = np.searchsorted(distinct, wanted)
    is_there = np.append(distinct, -1)[place] == wanted
    return np.where(is_there, np.append(entries[first], -1)[place], -1)


def _sole(rows: Rows, entries: Numbers, keys: Numbers, wanted: Numbers) -> Numbers:
    """Like `_first`, but -1 for a key whose entries name different originals."""
    leads = rows.lineups.leads[rows.original[entries]]
    is_clear = ~np.isin(keys, keys[leads != least(keys, leads)])
    return _first(entries[is_clear], keys[is_clear], wanted)


def _by_id(rows: Rows, row: Numbers, entries: Numbers) -> tuple[Numbers, Numbers]:
    """Each row's entry by id or -1, and whether it has an id of the lists' kind that they lack.

    Two files can both count from 1, so a plain number is believed only with an equal title, or
    where most of the ids that the files share have equal titles.
    """
    song_id, source = rows.song_id.codes[row], rows.source[row]
    entries = entries[rows.song_id.codes[entries] > 0]
    entry = _sole(rows, entries, rows.song_id.codes[entries], song_id)
    has_titles = (entry >= 0) & ~_is_id(rows, row) & ~_is_id(rows, np.maximum(entry, 0))
    clashes = has_titles & (rows.song_key(row) != rows.song_key(entry))
    is_trusted = np.bincount(source, has_titles) > 3 * np.bincount(source, clashes)
    is_number = matches(take(rows.song_id.values, song_id), _NUMBER)
    entry[clashes & is_number & ~is_trusted[source]] = -1
    is_trusted |= np.bincount(source, (entry >= 0) & ~is_number) > 0
    return entry, (song_id > 0) & (entry < 0) & is_trusted[source]


def _has_namesake(
    rows: Rows, takes: Takes, row: Numbers, is_song: Numbers, writers: tuple[Numbers, Numbers]
) -> Numbers:
    """By group: whether the data have two songs of its title.

    Groups that stand for a whole song are two if one source has both, if they have different ids
    that are more than numbers, or if no writer is common to all that have writers.
    """
    title, told = (
        rows.song_key(row),
        takes[first_rows(combine(takes.group, rows.source[takes.row]))],
    )
    twins = combine(title[told.group], rows.source[told.row])
    in_source = _any(told.group, np.bincount(twins, is_song[told.group])[twins] > 1)

    song_id = rows.song_id.codes[row]
    song_id = song_id * ~(matches(rows.song_id.values, _NUMBER)[song_id] | _is_id(rows, row))
    with_id = np.flatnonzero(song_id)
    by_ids = title[with_id][song_id[with_id] != least(title[with_id], song_id[with_id])]

    group, writer = writers
    pair, written = combine(title[group], writer), title[np.unique(group)]
    is_common = np.bincount(pair)[pair] == np.bincount(written)[title[group]]
    by_writers = np.setdiff1d(written, title[group[is_common]])
    has_namesake: Numbers = in_source | np.isin(title, np.append(by_ids, by_writers))
    return has_namesake


def _by_performer(rows: Rows, takes: Takes, title: Numbers, entries: Numbers) -> Numbers:
    """By group: the one entry of its title whose act is among its performers, or -1."""
    leads = rows.lineups.leads
    listed = rows.song_key(entries).astype(np.int64) << 32 | leads[rows.original[entries]]
    entry = _first(entries, listed, title[takes.group].astype(np.int64) << 32 | leads[takes.lineup])
    return _sole(rows, entry[entry >= 0], takes.group[entry >= 0], np.arange(len(title)))
