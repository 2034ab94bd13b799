"""From usable rows to distinct performances of songs, each song with at most one original."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from covers.artists.keys import title_key
from covers.building.casts import Casts
from covers.building.coded import Coded
from covers.building.grouping import group_rows, merge_groups
from covers.building.originals import as_given, choose_originals, latest
from covers.building.rows import Rows
from covers.codes import Numbers, combine, first_rows, least
from covers.reading.values import Claim


@dataclass(frozen=True)
class Performances:
    table: pd.DataFrame
    """song, row, cast, credit, title, date, claim and is_original; by song, original first."""
    titles: list[str]
    duplicate_rows: Numbers
    tied_rows: pd.DataFrame
    """song and row of the claims that tied."""


def find_performances(
    rows: Rows, usable: Numbers, casts: Casts, cast: Numbers, original_cast: Numbers, infer: bool
) -> Performances:
    titles, key_of_title, own_title, song_title = _titles(rows)
    id_title = len(titles) - len(rows.song_id.values) + rows.song_id.codes
    song_key = key_of_title[song_title]
    is_told = np.where(rows.names_originals, infer, rows.is_marked | rows.has_dates)
    columns = {
        "source": rows.source,
        "id": rows.song_id.codes,
        "id_is_title": key_of_title[id_title] == song_key,
        "title": own_title,
        "song_title": song_title,
        "title_key": song_key,
        "cast": cast,
        "original_cast": original_cast,
        "credit": rows.artist,
        "leads": casts.leads[cast],
        "everyone": casts.everyone[cast],
        "original_leads": casts.leads[original_cast],
        "date": rows.date,
        "claim": np.where(rows.names_originals, np.int8(Claim.NONE), rows.claim),
        "weight": rows.weight,
        "can_have_original": rows.has_songs & is_told,
        "may_infer": rows.has_songs & (infer | ~(rows.is_marked | rows.names_originals)),
    }
    if len(usable) < len(cast):
        is_usable = np.zeros(len(cast), dtype=bool)
        is_usable[usable] = True
        for name, column in columns.items():
            columns[name] = column[is_usable]  # Over long runs a mask is quicker than positions.
    given = pd.DataFrame(columns, copy=False)
    given = given.assign(row=usable.astype(np.int32), group=group_rows(given), is_given=True)
    both = [given, _named_originals(given, rows, casts)]
    only_for_grouping = [
        "id_is_title",
        "song_title",
        "original_cast",
        "weight",
        "can_have_original",
    ]
    del given, columns
    # Column by column, so that the memory of one is free for the next.
    kept = [name for name in both[0].columns if name not in only_for_grouping]
    joined = {name: np.concatenate([part.pop(name) for part in both]) for name in kept}
    every = pd.DataFrame(joined, copy=False)
    del both

    originals = choose_originals(every)
    every["song"] = merge_groups(every, originals.performance)[every["group"].to_numpy()]
    table, duplicate_rows = _distinct(every, originals.performance[originals.performance >= 0])
    return Performances(table, titles, duplicate_rows, every[["song", "row"]].iloc[originals.tied])


def _named_originals(given: pd.DataFrame, rows: Rows, casts: Casts) -> pd.DataFrame:
    """A row that names the original artist tells of a second performance."""
    naming = np.flatnonzero(given["original_leads"])
    group, cast, title, row = (
        given[name].to_numpy()[naming] for name in ("group", "original_cast", "song_title", "row")
    )
    first = first_rows(combine(group, cast, title, rows.original_date[row]))
    cast, row = cast[first], row[first]
    return given.iloc[naming[first]].assign(
        title=title[first],
        cast=cast,
        credit=rows.original[row],
        leads=casts.leads[cast],
        everyone=casts.everyone[cast],
        date=rows.original_date[row],
        claim=np.int8(Claim.STATED),
        is_given=False,
    )


def _titles(rows: Rows) -> tuple[list[str], Numbers, Numbers, Numbers]:
    """All titles, their keys' numbers, and each row's own and original title. An id stands in."""
    parts: tuple[Coded, ...] = (rows.title, rows.original_title, rows.song_id)
    titles = [title for part in parts for title in part.values]
    starts = np.cumsum([0, *(len(part.values) for part in parts)], dtype=np.int32)
    own, original, by_id = (
        np.where(part.codes > 0, part.codes + start, 0)
        for part, start in zip(parts, starts, strict=False)
    )
    keys = [title_key(title) for title in titles]
    key_numbers = np.asarray(pc.rank(pa.array(keys), tiebreaker="dense")).astype(np.int32) - 1
    song_title = np.where(original > 0, original, np.where(own > 0, own, by_id))
    return titles, key_numbers, np.where(own > 0, own, song_title), song_title


def _distinct(every: pd.DataFrame, chosen: Numbers) -> tuple[pd.DataFrame, Numbers]:
    """One row for each song and cast, with its earliest date; and the rows that repeat one."""
    song, everyone, claim = (every[name].to_numpy() for name in ("song", "everyone", "claim"))
    ends = latest(every["date"].to_numpy())
    # Sources that agree on the leads may still bring several originals: the best claim stays.
    chosen = chosen[np.lexsort((everyone[chosen], ends[chosen], claim[chosen]))]
    chosen = chosen[np.unique(song[chosen], return_index=True)[1]]
    is_original = np.zeros(len(every), dtype=bool)
    is_original[chosen] = True
    original_cast = np.zeros(song.max() + 1, dtype=everyone.dtype)
    original_cast[song[chosen]] = everyone[chosen]

    key = song.astype(np.int64) << 32
    key |= everyone * (everyone != original_cast[song])
    order = np.argsort(key)
    key.sort()
    is_new = np.append(True, key[1:] != key[:-1])
    kept = order[is_new]
    earliest = ends[kept]

    # Few performances are told more than once; only those need a closer look.
    is_repeated = ~(is_new & np.append(is_new[1:], True))
    told, performance = order[is_repeated], np.cumsum(is_new, dtype=np.int32)[is_repeated] - 1
    earliest[performance] = least(performance, ends[told])
    merit = np.where(is_original[told], 0, np.where(ends[told] == earliest[performance], 1, 2))
    kept[performance] = least(performance, merit << 32 | told) & 0xFFFFFFFF
    is_given = every["is_given"].to_numpy()[told]
    given = told[is_given]
    repeats = given[given != least(performance[is_given], given)]

    columns = ("song", "row", "cast", "credit", "title", "claim")
    table = {name: every[name].to_numpy()[kept] for name in columns}
    table |= {"date": as_given(earliest), "is_original": is_original[kept]}
    return pd.DataFrame(table, copy=False), every["row"].to_numpy()[repeats]
