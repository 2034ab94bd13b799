"""The dataset's table: a row for each artist on each performance."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa

from covers.artists.roster import Roster
from covers.building.casts import Casts
from covers.building.originals import RULES, latest
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.codes import Numbers, combine, first_rows, least
from covers.dataset.columns import Makers, runs
from covers.reading.values import Claim
from covers.tables.dates import iso
from covers.tables.table import text_array


def tidy_columns(rows: Rows, roster: Roster, casts: Casts, performances: Performances) -> Makers:
    song, row, cast, credit, title, date, claim, is_original = (
        performances.table[name].to_numpy()
        for name in ("song", "row", "cast", "credit", "title", "date", "claim", "is_original")
    )
    head = first_rows(song)  # A song's original, if it has one.
    has_original = is_original[head]
    rule = np.where(has_original, np.minimum(claim[head], Claim.INFERRED), -1)

    size = casts.size[cast]
    performance = np.repeat(np.arange(len(cast), dtype=np.int32), size)
    member = runs(casts.start[cast], size)
    artist, is_guest = casts.artist[member], casts.is_guest[member]
    song_of, row_of, date_of = song[performance], row[performance], date[performance]
    is_original_lead = is_original[performance] & ~is_guest
    is_cover = has_original[song_of] & _first_leads(
        song_of, artist, date_of, is_guest, is_original_lead
    )

    team = np.where(has_original, casts.leads[cast[head]], 0)
    with_ids = np.full(len(roster.names), -1)
    with_ids[list(roster.ids)] = np.arange(len(roster.ids))
    titles, originals = performances.titles, cast[head][has_original]
    return {
        "song_number": lambda: pa.array(song_of),
        "song": lambda: _text(title[head][song_of], titles),
        "song_id": lambda: _text(rows.song_id.codes[row_of], rows.song_id.values),
        "performance_number": lambda: pa.array(performance),
        "title": lambda: _text(title[performance], titles),
        "artist": lambda: _text(artist, roster.names),
        "artist_id": lambda: _text(with_ids[artist], list(roster.ids.values())),
        "credit": lambda: _text(credit[performance], rows.credits.texts),
        "is_guest": lambda: pa.array(is_guest),
        "is_original": lambda: pa.array(is_original[performance]),
        "is_cover": lambda: pa.array(is_cover),
        "original_artist": lambda: _text(team[song_of], _team_names(roster, casts, originals)),
        "original_rule": lambda: _text(rule[song_of], RULES),
        "date": lambda: _iso_dates(date_of),
        "year": lambda: pa.array((date_of // 10_000).astype(np.int16), mask=date_of == 0),
        "weight": lambda: pa.array(rows.weight[row_of]),
        "source_file": lambda: _text(rows.file.codes[row_of], rows.file.values),
        "source_line": lambda: pa.array(rows.line[row_of]),
    }


def _iso_dates(dates: Numbers) -> pa.DictionaryArray:
    codes, distinct = pd.factorize(dates)
    return _text(codes, [iso(date) for date in distinct.tolist()])


def _first_leads(
    song: Numbers, artist: Numbers, date: Numbers, is_guest: Numbers, is_original_lead: Numbers
) -> Numbers:
    """Each artist's earliest lead performance of each song that they did not originate."""
    firsts: Numbers = ~is_guest & ~is_original_lead
    pairs = song.astype(np.int64) << 32 | artist
    by_pair = np.argsort(pairs, kind="stable")  # Quick, as the songs are in order already.
    is_new = np.diff(pairs[by_pair], prepend=-1, append=-1) != 0
    is_repeated = ~(is_new[:-1] & is_new[1:]) & ~is_guest[by_pair]
    repeated = by_pair[is_repeated]
    pair = combine(pairs[repeated])
    order = latest(date[repeated]).astype(np.int64) << 32 | repeated
    order[is_original_lead[repeated]] = -1
    firsts[repeated] &= order == least(pair, order)
    return firsts


def _team_names(roster: Roster, casts: Casts, originals: Numbers) -> list[str]:
    """By set of leads: their names joined, for the sets that are some song's original."""
    names = [""] * (int(casts.leads.max()) + 1)
    originals = originals[np.unique(casts.leads[originals], return_index=True)[1]]
    artists, guests = casts.artist.tolist(), casts.is_guest.tolist()
    for team, start, size in zip(
        *(c[originals].tolist() for c in (casts.leads, casts.start, casts.size)), strict=True
    ):
        members = range(start, start + size)
        names[team] = " & ".join(roster.names[artists[m]] for m in members if not guests[m])
    return names


def _text(codes: Numbers, values: Sequence[str]) -> pa.DictionaryArray:
    """A dictionary column of the values in use. Code -1 and the empty string are null."""
    in_use = np.zeros(len(values) + 1, dtype=bool)
    in_use[codes] = True
    used = [code for code in np.flatnonzero(in_use[:-1]).tolist() if values[code]]
    distinct = text_array([values[code] for code in used]).dictionary_encode()
    recode = np.full(len(values) + 1, -1, dtype=np.int32)
    recode[used] = np.asarray(distinct.indices)
    indices = recode[codes]
    return pa.DictionaryArray.from_arrays(
        pa.array(indices, mask=indices < 0), distinct.dictionary, safe=False
    )
