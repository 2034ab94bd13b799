"""What a build decided that its table does not show, put into words for `covers check`."""

import numpy as np

from covers.arrays import take
from covers.building.account import Intake
from covers.building.lists import Matches
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.building.screening import problems
from covers.building.table import lead_names
from covers.dataset.account import Decisions, Listed
from covers.dataset.columns import Columns
from covers.reading.records import Problem

_DESCRIBED_DUPLICATES = 100_000
"""A dump repeats millions of performances. Past this many, only their places are kept."""


def decisions(
    intake: Intake, unusable: list[Problem], rows: Rows, found: Performances, columns: Columns
) -> Decisions:
    merges, splits = rows.artists.merges(), rows.artists.splits(np.arange(len(rows.artists.size)))
    if rows.sources.is_list.any():  # Most of a list's credits are of no song in the data.
        kept, is_data = set(columns.artists), ~rows.sources.is_list[rows.source]
        lineups = [column[is_data] for column in (rows.lineup, rows.original, *rows.writers)]
        credits = np.unique(rows.lineups.credit[np.concatenate([found.takes.lineup, *lineups])])
        used = set(take(rows.artists.credits, credits).to_pylist())
        merges = {name: spellings for name, spellings in merges.items() if name in kept}
        splits = {credit: parts for credit, parts in splits.items() if credit in used}
    described, others = np.split(np.sort(found.duplicate_rows), [_DESCRIBED_DUPLICATES])
    file = rows.file.codes[others]
    tied = zip(found.tied.group.tolist(), problems(rows, found.tied.row), strict=True)
    return Decisions(
        merges=merges,
        splits=splits,
        skipped=[*intake.skipped, *unusable, *problems(rows, described)],
        repaired=[*intake.repaired],
        ties=[(song, claim.file, claim.line, claim.text) for song, claim in tied],
        ignored_files=intake.ignored,
        more_duplicates={
            rows.file.values[code].as_py(): rows.line[others[file == code]].tolist()
            for code in np.unique(file).tolist()
        },
        listed_originals=_listed(rows, found.listed),
        disputed_originals=_listed(rows, found.disputed),
    )


def _listed(rows: Rows, matches: Matches) -> list[Listed]:
    columns = (
        take(rows.titles, rows.song_title[matches.row]).to_pylist(),
        lead_names(rows, rows.original[matches.entry]).to_pylist(),
        [name or None for name in lead_names(rows, matches.before).to_pylist()],
        np.where(matches.is_by_id, "id", "title").tolist(),
        take(rows.file.values, rows.file.codes[matches.entry]).to_pylist(),
        rows.line[matches.entry].tolist(),
    )
    return [Listed(*fields) for fields in zip(*columns, strict=True)]
