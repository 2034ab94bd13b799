"""What a build decided that its table does not show, put into words for `covers check`."""

from itertools import chain

import numpy as np

from covers.arrays import take
from covers.building.account import Intake
from covers.building.lists import Matches
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.building.screening import problems
from covers.building.table import lead_names
from covers.codes import Numbers
from covers.dataset.account import Decisions, Listed
from covers.dataset.columns import Columns
from covers.reading.records import Problem

_MOST_DESCRIBED = 100_000
"""A dump has millions of duplicates and joint credits. Past this many, duplicates keep only their
places, and the splits of the rarest credits are not kept."""


def decisions(
    intake: Intake, unusable: list[Problem], rows: Rows, found: Performances, columns: Columns
) -> Decisions:
    described, others = np.split(np.sort(found.duplicate_rows), [_MOST_DESCRIBED])
    file = rows.file.codes[others]
    tied = zip(found.tied.group.tolist(), problems(rows, found.tied.row), strict=True)
    return Decisions(
        merges=columns.merges,
        splits=rows.artists.splits(_credits_in_use(rows, found)),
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


def _credits_in_use(rows: Rows, found: Performances) -> Numbers:
    """Most of a list's credits are of no song in the data, and are left out."""
    is_data, size = ~rows.sources.is_list[rows.source], rows.artists.size
    uses = np.zeros(len(size), dtype=np.int64)
    told = (column[is_data] for column in (rows.lineup, rows.guest, rows.original, *rows.writers))
    for lineups in chain(told, [found.takes.lineup]):
        uses += np.bincount(rows.lineups.credit[lineups], minlength=len(size))
    joint = np.flatnonzero(size > 1)
    uses[joint[np.argsort(-uses[joint], kind="stable")[_MOST_DESCRIBED:]]] = 0
    return np.flatnonzero(uses)


def _listed(rows: Rows, matches: Matches) -> list[Listed]:
    columns = (
        take(rows.titles, rows.song_title[matches.row]).to_pylist(),
        lead_names(rows, rows.original[matches.entry]).to_pylist(),
        [name or None for name in lead_names(rows, matches.before).to_pylist()],
        np.where(matches.is_by_id, "id", "title").tolist(),
        take(rows.file.values, rows.file.codes[matches.entry]).to_pylist(),
        rows.line[matches.entry].tolist(),
    )
    return list(dict.fromkeys(map(Listed, *columns)))  # Several groups can be one song.
