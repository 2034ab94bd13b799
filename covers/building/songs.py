"""Which rows are of the same song: groups before originals are chosen, and songs after."""

import numpy as np
import pyarrow.compute as pc

from covers.arrays import take, to_numpy
from covers.artists.keys import title_keys
from covers.building.rows import Rows
from covers.building.takes import Takes
from covers.building.writers import works
from covers.codes import Numbers, combine, fingerprint, first_rows, join_groups, least, places, sums
from covers.reading.records import Claim

UNTITLED = 0


def group_rows(rows: Rows, usable: Numbers) -> Numbers:
    """A group for each usable row."""
    source, title, song_id = rows.source[usable], rows.song_key(usable), rows.song_id.codes[usable]
    named, leads = (rows.lineups.leads[lineup[usable]] for lineup in (rows.original, rows.lineup))
    if song_id.any() and not song_id.all():
        song_id = np.where(named == 0, _without_gaps(song_id, combine(title, source)), song_id)
    # In a file of credits alone, two acts' songs of one title have nothing to do with each other.
    team = np.where((named != 0) | (song_id > 0) | rows.can_tell[usable], named, leads)
    if (is_pair := title == UNTITLED).any():
        team = team.astype(np.int64)
        team[is_pair] = _pairs(rows, usable[is_pair])
    is_local = (song_id > 0) | (team == 0)
    group = combine(np.where(song_id > 0, -song_id, title), np.where(is_local, source, -1), team)
    if rows.writers and (is_bare := (song_id == 0) & (team == 0)).any():
        work = np.zeros_like(group)
        work[is_bare] = works(rows, usable[is_bare], group[is_bare])
        group = combine(group, work)
    told = np.flatnonzero(song_id)
    if (group[told] == least(song_id[told], group[told])).all():
        return group
    stated = _stated_originals(group, rows.claim[usable], leads, named)
    told = told[first_rows(combine(group[told], title[told]))]
    return _joined_by_id(rows, usable[told], song_id[told], group[told], stated)[group]


def _without_gaps(song_id: Numbers, title: Numbers) -> Numbers:
    """A row without an id takes that of the other rows of its title, if they have just one."""
    lowest = least(title, np.where(song_id > 0, song_id, song_id.max() + 1))
    return np.where(lowest == -least(title, -song_id), lowest, song_id)


def _pairs(rows: Rows, row: Numbers) -> Numbers:
    """Rows with no song each count, but a source that is given twice counts once."""
    everyone, named = (
        rows.lineups.everyone[rows.lineup[row]],
        rows.lineups.leads[rows.original[row]],
    )
    content = fingerprint(everyone, named, rows.date[row], rows.weight[row].view(np.int64))
    source = rows.source[row]
    whole_source = sums(source, content, source.max() + 1)[source]
    return fingerprint(content, places(combine(content, source)), whole_source)


def _stated_originals(group: Numbers, claim: Numbers, leads: Numbers, named: Numbers) -> Numbers:
    """By group: a number that is equal where the same originals are stated, and 0 for none."""
    best = np.flatnonzero((named != 0) | (claim < Claim.INFERRED))
    best = best[claim[best] == least(group[best], claim[best])]
    team = np.where(named[best] != 0, named[best], leads[best])
    first = first_rows(combine(group[best], team))
    return sums(group[best][first], fingerprint(team[first]), int(group.max()) + 1)


def _joined_by_id(
    rows: Rows, row: Numbers, song_id: Numbers, group: Numbers, stated: Numbers
) -> Numbers:
    """Join groups that share an id and a source or title, unless they state different originals."""
    source = rows.source[row]
    # An id that only repeats the title, as a folder's name does, says no more than the title.
    texts = (take(rows.song_id.values, song_id), take(rows.titles, rows.song_title[row]))
    is_title = to_numpy(pc.equal(*map(title_keys, texts)))
    bonds = [combine(song_id, source), combine(song_id, rows.song_key(row), (group + 1) * is_title)]
    joined = np.arange(len(stated), dtype=np.int32)
    for bond in bonds:
        stating = np.flatnonzero(stated[group])
        teams = bond[stating][first_rows(combine(bond[stating], stated[group[stating]]))]
        agree = np.bincount(teams, minlength=len(bond))[bond] <= 1
        joined = join_groups(joined, joined[group[agree]], bond[agree])
    return joined


def merge_groups(rows: Rows, takes: Takes, original: Numbers) -> Numbers:
    """The song of each group: one for each title key and set of original leads.

    `original` is each group's original take, or -1. Songs are numbered by title key, so the order
    of the input does not show.
    """
    title, team = rows.song_key(takes.row[original]), rows.lineups.leads[takes.lineup[original]]
    everyone = rows.lineups.everyone[takes.lineup]
    if (lacks := original < 0).any():  # Then only the very same performers make the same song.
        lacking = np.flatnonzero(lacks[takes.group])
        group = takes.group[lacking]
        first = first_rows(combine(group, everyone[lacking]))
        performers = sums(group[first], fingerprint(everyone[lacking[first]]), len(original))
        team = np.where(lacks, performers, team)
        title[group] = least(group, rows.song_key(takes.row[lacking]))
    is_apart = (title == UNTITLED) | _has_rival_id(rows, takes, combine(title, team))
    content = sums(takes.group, everyone, len(original)) * is_apart
    order = np.lexsort((content, team, title))
    is_new = (np.diff(title[order]) != 0) | (np.diff(team[order]) != 0) | is_apart[order][1:]
    song = np.empty(len(order), dtype=np.int32)
    song[order] = np.append(0, np.cumsum(is_new))
    return song


def _has_rival_id(rows: Rows, takes: Takes, song: Numbers) -> Numbers:
    """By group. Two ids in one source are two songs, so only the least may merge."""
    has_rival = np.zeros(len(song), dtype=bool)
    told = takes[(np.bincount(song)[song] > 1)[takes.group] & (len(rows.song_id.values) > 1)]
    is_named = np.isin(told.group, told.group[rows.lineups.leads[rows.original[told.row]] != 0])
    told = told[~is_named & (rows.song_id.codes[told.row] > 0)]
    ids = take(rows.song_id.values, rows.song_id.codes[told.row])
    place = to_numpy(pc.rank(ids, tiebreaker="dense"))
    rivals = combine(song[told.group], rows.source[told.row])
    has_rival[told.group[place != least(rivals, place)]] = True
    return has_rival
