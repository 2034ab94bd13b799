"""The dataset's table: a row for each artist on each performance."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import from_numpy, from_texts, take, text_scalar, to_numpy
from covers.artists.keys import without_versions
from covers.building.originals import RULES
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.building.takes import Takes, latest
from covers.codes import Numbers, combine, first_rows, least, paired, sort_pairs
from covers.dataset.basis import Basis
from covers.dataset.columns import WRITERS_APART, Makers
from covers.reading.records import Claim
from covers.tables.dates import iso


def table_columns(rows: Rows, found: Performances) -> Makers:
    takes, head, has_original = found.takes, found.head, found.has_original
    artists, lineups = rows.artists, rows.lineups
    performance, member = lineups.members(takes.lineup)
    artist, is_guest = lineups.artist[member], lineups.is_guest[member]
    song, row, date = takes.group[performance], takes.row[performance], takes.date[performance]
    is_original = performance == np.where(has_original, head, -1)[song]
    is_cover = has_original[song] & _first_leads(song, artist, date, is_guest, is_original)
    rule = np.where(has_original, np.minimum(takes.claim[head], Claim.INFERRED), -1)

    def title(told: Takes) -> Numbers:
        return np.where(told.is_own, rows.title[told.row], rows.song_title[told.row])

    def cited() -> Numbers:
        return np.where(is_original & (found.entry >= 0)[song], found.entry[song], row)

    def writers() -> pa.Array:
        names = pc.replace_substring(artists.names, *WRITERS_APART)
        return _text(song, _joined(*found.writers, len(head), names, WRITERS_APART[0]))

    return {
        "song_number": lambda: from_numpy(song),
        "song": lambda: _text(title(takes[head])[song], without_versions(rows.titles)),
        "song_id": lambda: _text(rows.song_id.codes[row], rows.song_id.values),
        "performance_number": lambda: from_numpy(performance),
        "title": lambda: _text(title(takes)[performance], rows.titles),
        "artist": lambda: _text(artist, artists.names),
        "artist_id": lambda: _text(artist, artists.ids),
        "credit": lambda: _text(lineups.credit[takes.lineup][performance], artists.credits),
        "is_guest": lambda: from_numpy(is_guest),
        "is_original": lambda: from_numpy(is_original),
        "is_cover": lambda: from_numpy(is_cover),
        "original_artist": lambda: _text(song, lead_names(rows, takes.lineup[head] * has_original)),
        "original_rule": lambda: _text(rule[song], from_texts(RULES)),
        "date": lambda: _iso_dates(date),
        "year": lambda: from_numpy((date // 10_000).astype(np.int16), nulls=date == 0),
        "weight": lambda: from_numpy(rows.weight[row]),
        "source_file": lambda: _text(rows.file.codes[cited()], rows.file.values),
        "source_line": lambda: from_numpy(rows.line[cited()]),
        "original_basis": lambda: _text(found.basis[song], from_texts(b.label for b in Basis)),
        "writers": writers,
    }


def _iso_dates(dates: Numbers) -> pa.DictionaryArray:
    codes = combine(dates)
    return _text(codes, from_texts(map(iso, dates[first_rows(codes)].tolist())))


def _first_leads(
    song: Numbers, artist: Numbers, date: Numbers, is_guest: Numbers, is_original: Numbers
) -> Numbers:
    """Each artist's earliest lead performance of each song that they did not originate."""
    firsts: Numbers = ~is_guest & ~is_original
    by_pair, is_new = sort_pairs(song, artist)
    repeated = by_pair[~(is_new & np.append(is_new[1:], True))]
    repeated = repeated[~is_guest[repeated]]
    order = paired(latest(date[repeated]), repeated)
    order[is_original[repeated]] = -1
    firsts[repeated] &= order == least(combine(song[repeated], artist[repeated]), order)
    return firsts


def lead_names(rows: Rows, lineups: Numbers) -> pa.Array:
    position, member = rows.lineups.members(lineups)
    is_lead = ~rows.lineups.is_guest[member]
    leads = rows.lineups.artist[member[is_lead]]
    return _joined(position[is_lead], leads, len(lineups), rows.artists.names, " & ")


def _joined(owner: Numbers, artist: Numbers, count: int, names: pa.Array, between: str) -> pa.Array:
    """By owner: the names of its artists. The pairs are in order of owner."""
    starts = np.searchsorted(owner, np.arange(count + 1)).astype(np.int32)
    lists = pa.ListArray.from_arrays(from_numpy(starts), take(names, artist))
    return pc.binary_join(lists, text_scalar(between))


def _text(codes: Numbers, values: pa.Array) -> pa.DictionaryArray:
    """A dictionary column of the values in use. Code -1 and the empty string are null."""
    in_use = np.zeros(len(values) + 1, dtype=bool)
    in_use[codes] = True
    used = np.flatnonzero(in_use[:-1] & (to_numpy(pc.binary_length(values)) > 0))
    distinct = take(values, used).dictionary_encode()
    recode = np.full(len(values) + 1, -1, dtype=np.int32)
    recode[used] = to_numpy(distinct.indices)
    indices = recode[codes]
    return pa.DictionaryArray.from_arrays(
        from_numpy(indices, nulls=indices < 0), distinct.dictionary, safe=False
    )
