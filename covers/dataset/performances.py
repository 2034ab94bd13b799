"""From usable rows to distinct performances of songs, each song with at most one original."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from covers.artists.keys import title_key
from covers.codes import Numbers, combine, first_rows, least
from covers.dataset.casts import Casts
from covers.dataset.coded import Coded
from covers.dataset.grouping import group_rows, merge_groups
from covers.dataset.originals import UNDATED, choose_originals, latest
from covers.dataset.rows import Rows
from covers.load.values import Claim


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
    is_told = np.where(rows.names_originals, infer, rows.is_marked | rows.has_dates)
    columns = {
        "source": rows.source,
        "id": rows.song_id.codes,
        "id_is_title": key_of_title[id_title] == key_of_title[song_title],
        "title": own_title,
        "song_title": song_title,
        "title_key": key_of_title[song_title],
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
    chosen = usable if len(usable) < len(cast) else slice(None)
    given = pd.DataFrame({name: column[chosen] for name, column in columns.items()}, copy=False)
    given = given.assign(row=usable.astype(np.int32), group=group_rows(given), is_given=True)
    both = [given, _named_originals(given, rows, casts)]
    only_for_grouping = [
        "id_is_title",
        "song_title",
        "original_cast",
        "weight",
        "can_have_original",
    ]
    every = pd.concat([part.drop(columns=only_for_grouping) for part in both], ignore_index=True)
    del given, both, columns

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
    key_numbers = pd.Series(keys, dtype="string[pyarrow]").factorize(sort=True)[0].astype(np.int32)
    song_title = np.where(original > 0, original, np.where(own > 0, own, by_id))
    return titles, key_numbers, np.where(own > 0, own, song_title), song_title


def _distinct(every: pd.DataFrame, chosen: Numbers) -> tuple[pd.DataFrame, Numbers]:
    """One row for each song and cast, with its earliest date; and the rows that repeat one."""
    song, everyone, date = (every[name].to_numpy() for name in ("song", "everyone", "date"))
    performance = combine(song, everyone)
    given = np.flatnonzero(every["is_given"])
    repeats = given[given != least(performance[given], given)]

    # Sources that agree on the leads may still bring several originals: the best claim stays.
    ends = latest(date)
    chosen = chosen[np.lexsort((everyone[chosen], ends[chosen], every["claim"].to_numpy()[chosen]))]
    chosen = chosen[np.unique(song[chosen], return_index=True)[1]]
    is_original = np.zeros(len(every), dtype=bool)
    is_original[chosen] = True

    earliest = least(performance, ends)
    merit = np.where(is_original, 0, np.where(ends == earliest, 1, 2))
    preference = merit << 32 | np.arange(len(every))
    kept = np.flatnonzero(preference == least(performance, preference))
    place = np.where(is_original[kept], 0, everyone[kept])
    kept = kept[np.argsort(song[kept].astype(np.int64) << 32 | place)]

    end = earliest[kept]
    start = end - np.where(end % 10_000 == 9999, 9999, np.where(end % 100 == 99, 99, 0))
    table = every[["song", "row", "cast", "credit", "title", "claim"]].iloc[kept]
    table = table.assign(date=np.where(end == UNDATED, 0, start), is_original=is_original[kept])
    return table, every["row"].to_numpy()[repeats]
