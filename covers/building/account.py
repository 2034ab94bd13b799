"""The account of a build: what was read, what was used, and what was left out and why."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from covers.building.originals import RULES
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.codes import first_rows
from covers.dataset.columns import Columns, whole_if_possible
from covers.reading.records import Problem, Records
from covers.text import storable


def totals(
    columns: Columns,
    rows: Rows,
    performances: Performances,
    skipped: Sequence[Problem],
    rows_read: int,
) -> dict[str, Any]:
    table_of_songs = performances.table.iloc[first_rows(performances.table["song"].to_numpy())]
    heads = table_of_songs[table_of_songs["title"] > 0]  # A pair list has no songs.
    rules = np.bincount(
        heads["claim"][heads["is_original"]].clip(upper=len(RULES) - 1), minlength=len(RULES)
    )
    lacking = heads[~heads["is_original"]]
    row = lacking["row"].to_numpy()
    why = np.select(
        [
            lacking["song"].isin(performances.tied_rows["song"]).to_numpy(),
            rows.names_originals[row],
            rows.is_marked[row],
            rows.has_dates[row] & rows.has_songs[row],
        ],
        ["tie", "not named", "no mark", "no date"],
        "credits only",
    )
    sizes = np.bincount(columns.performance)
    return {
        "rows_read": rows_read,
        "rows_used": rows_read - len(skipped),
        "skipped": count_reasons(skipped),
        "songs": len(heads),
        "songs_with_original": int(rules.sum()),
        "artists": len(columns.artists),
        "covers": whole_if_possible(columns.weight[columns.is_cover].sum()),
        "collaborations": int((sizes > 1).sum()),
        "inferred_originals": int(rules[RULES.index("inferred")]),
        "originals": {
            rule: count for rule, count in zip(RULES, rules.tolist(), strict=True) if count
        },
        "songs_without_original": dict(sorted(Counter(why.tolist()).items())),
    }


def count_reasons(problems: Sequence[Problem]) -> dict[str, int]:
    return {str(reason): n for reason, n in sorted(Counter(p.reason for p in problems).items())}


def describe_source(records: Records) -> dict[str, Any]:
    account = records.account
    return {
        "name": storable(records.source),
        "rows": account.rows_read,
        "columns": dict(account.columns),
        "credits": list(account.credits),
        "licenses": list(account.licenses),
        "partial": account.is_partial,
    }
