"""Consulting lists of originals: which of their entries is surely the same song as which group."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from covers.arrays import matches, take, to_numpy
from covers.building.rows import Rows
from covers.building.takes import Takes, latest
from covers.building.writers import is_by_writer, surnames, writers_of
from covers.codes import Numbers, any_by_group, combine, first_rows, least, paired
from covers.reading.records import Claim

_NUMBER = r"^\d+$"


@dataclass(frozen=True)
class Matches:
    """Arrays by match."""

    group: Numbers
    row: Numbers
    """The row of the data that stands for the group."""
    entry: Numbers
    """The list's row."""
    is_by_id: Numbers
    before: Numbers
    """The lineup that the group had as its original without the list, or 0."""


@dataclass(frozen=True)
class _Songs:
    """What the data alone say of each group."""

    row: Numbers
    """Its earliest, of those with an id if any has one."""
    title: Numbers
    first_date: Numbers
    original: Numbers
    """A lineup, or 0."""
    is_stated: Numbers
    is_work: Numbers
    """Whether an id or a writer shows it to be one song, and not just one title."""
    writers: tuple[Numbers, Numbers]


def entries_of(rows: Rows) -> Numbers:
    """The rows of the lists that give both a song and an artist."""
    is_whole = (rows.song_title > 0) & (rows.lineups.leads[rows.original] != 0)
    return np.flatnonzero(rows.sources.is_list[rows.source] & is_whole)


def consult(rows: Rows, takes: Takes, original: Numbers) -> tuple[Matches, Matches]:
    """The groups that take their original from a list, and those that state another than it does.

    `original` is each group's original take, or -1.
    """
    leads, entries = rows.lineups.leads, entries_of(rows)
    entries = entries[np.argsort(latest(rows.original_date[entries]), kind="stable")]
    songs = _songs(rows, takes, original)
    by_id, has_other_id = _by_id(rows, songs.row, entries)

    def unless_refuted(entry: Numbers) -> Numbers:
        is_other = has_other_id & (rows.song_id.codes[entry] > 0)
        is_other |= _is_id(rows, songs.row) | _has_other_writers(rows, songs, entry)
        return np.where(is_other, -1, entry)

    titled = entries[~_is_id(rows, entries)]
    by_title = unless_refuted(_sole(rows, titled, rows.song_key(titled), songs.title))
    agrees = (by_title >= 0) & (leads[rows.original[by_title]] == leads[songs.original])
    is_doubtful = _has_namesake(rows, takes, songs) | _is_writers_own(rows, songs, by_title)
    is_doubtful |= np.isin(songs.title, songs.title[songs.is_stated & ~agrees])
    by_performer = unless_refuted(_by_performer(rows, takes, songs.title, titled))
    sure = np.select([(by_title >= 0) & ~is_doubtful, songs.is_work], [by_title, by_performer], -1)
    sure[rows.original_date[sure] > songs.first_date] = -1

    def found(entry: Numbers, chosen: Numbers) -> Matches:
        group = np.flatnonzero(chosen & (entry >= 0))
        return Matches(
            group, songs.row[group], entry[group], by_id[group] >= 0, songs.original[group]
        )

    # Where the list bears out one song of a title, the others are its namesakes.
    by_title[np.isin(songs.title, songs.title[songs.is_stated & agrees])] = -1
    sure, claimed = (np.where(by_id >= 0, by_id, entry) for entry in (sure, by_title))
    differs = (songs.original > 0) & (leads[rows.original[claimed]] != leads[songs.original])
    return found(sure, ~songs.is_stated), found(claimed, songs.is_stated & differs)


def _songs(rows: Rows, takes: Takes, original: Numbers) -> _Songs:
    ends, has_id = latest(takes.date), rows.song_id.codes[takes.row] > 0
    order = np.lexsort((rows.song_key(takes.row), ends, ~has_id, takes.group))
    first = order[first_rows(takes.group[order])]
    return _Songs(
        row=takes.row[first],
        title=rows.song_key(takes.row[first]),
        first_date=least(takes.group, ends)[first],
        original=takes.lineup[original] * (original >= 0),
        is_stated=any_by_group(takes.group, takes.claim < Claim.INFERRED),
        is_work=any_by_group(takes.group, has_id | rows.has_writer[takes.row]),
        writers=writers_of(rows, takes.row, takes.group),
    )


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


def _has_namesake(rows: Rows, takes: Takes, songs: _Songs) -> Numbers:
    """By group: whether the data have two songs of its title.

    Groups that stand for a whole song are two if one source has both, if they have different ids
    that are more than numbers, or if no writer is common to all that have writers.
    """
    title, told = songs.title, takes[first_rows(combine(takes.group, rows.source[takes.row]))]
    twins, is_song = (
        combine(title[told.group], rows.source[told.row]),
        songs.is_work | songs.is_stated,
    )
    in_source = any_by_group(told.group, np.bincount(twins, is_song[told.group])[twins] > 1)

    song_id = rows.song_id.codes[songs.row]
    song_id = song_id * ~(matches(rows.song_id.values, _NUMBER)[song_id] | _is_id(rows, songs.row))
    with_id = np.flatnonzero(song_id)
    by_ids = title[with_id][song_id[with_id] != least(title[with_id], song_id[with_id])]

    group, writer = songs.writers
    pair, written = combine(title[group], writer), title[np.unique(group)]
    is_common = np.bincount(pair)[pair] == np.bincount(written)[title[group]]
    by_writers = np.setdiff1d(written, title[group[is_common]])
    has_namesake: Numbers = in_source | np.isin(title, np.append(by_ids, by_writers))
    return has_namesake


def _has_other_writers(rows: Rows, songs: _Songs, entry: Numbers) -> Numbers:
    """By group: both it and its entry have writers, and no surname is on both sides."""
    matched = np.flatnonzero(entry >= 0)
    (own, own_writer), (listed, writer) = songs.writers, writers_of(rows, entry[matched], matched)
    if not len(listed):
        return np.zeros(len(entry), dtype=bool)
    name, own_name = np.split(surnames(rows, np.append(writer, own_writer)), [len(writer)])
    agreeing = listed[np.isin(paired(listed, name), paired(own, own_name))]
    return np.isin(np.arange(len(entry)), np.setdiff1d(np.intersect1d(own, listed), agreeing))


def _is_writers_own(rows: Rows, songs: _Songs, entry: Numbers) -> Numbers:
    """By group: a writer performs it first, and the entry's act is none, so has an older song."""
    group = np.arange(len(entry))
    own, listed = (
        is_by_writer(rows, act, group, songs.writers)
        for act in (songs.original, rows.original[entry])
    )
    return own & ~listed


def _by_performer(rows: Rows, takes: Takes, title: Numbers, entries: Numbers) -> Numbers:
    """By group: the one entry of its title whose act is among its performers, or -1."""
    leads = rows.lineups.leads
    listed = paired(rows.song_key(entries), leads[rows.original[entries]])
    entry = _first(entries, listed, paired(title[takes.group], leads[takes.lineup]))
    return _sole(rows, entry[entry >= 0], takes.group[entry >= 0], np.arange(len(title)))
