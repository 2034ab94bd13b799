"""Which rows cannot be used, and why."""

from collections.abc import Sequence

import numpy as np

from covers.arrays import take
from covers.building.rows import Rows
from covers.codes import Numbers
from covers.errors import CoversError
from covers.reading.records import FIXES, Problem, Reason
from covers.tables.table import excerpt
from covers.text import plural, printable


def screen(rows: Rows) -> tuple[Numbers, list[Problem]]:
    """The usable rows, and for each other the first reason that applies."""
    lineups, lineup, sources = rows.lineups, rows.lineup, rows.sources
    is_entry = sources.is_list[rows.source]
    # Without an original a row can still be a collaboration, credit a writer, or be given one.
    has_original = (lineups.leads != 0)[rows.original]
    is_solo = (lineups.size < 2)[lineup]
    gives_nothing = sources.names_originals[rows.source] & ~has_original & is_solo
    gives_nothing &= ~rows.has_writer
    unnamed = np.flatnonzero(gives_nothing & (rows.original == 0) & ~rows.can_tell)
    song_id, is_lost = rows.song_id.codes[unnamed], np.zeros(len(lineup), dtype=bool)
    if len(unnamed):
        is_stated = (song_id > 0) & np.isin(song_id, rows.song_id.codes[has_original])
        is_listed = np.isin(rows.song_key(unnamed), rows.song_key(is_entry))
        is_lost[unnamed] = ~is_stated & ~is_listed
    faults = {
        Reason.TOO_MANY_ARTISTS: rows.is_crowded,
        Reason.MISSING_ARTIST: (lineups.credit == 0)[lineup],
        Reason.PLACEHOLDER_ARTIST: (lineups.leads == 0)[lineup],
        Reason.MISSING_SONG: sources.has_songs[rows.source] & (rows.title == 0),
        Reason.BAD_WEIGHT: np.isnan(rows.weight),
        Reason.MISSING_ORIGINAL: is_lost,
        Reason.PLACEHOLDER_ORIGINAL: gives_nothing & (rows.original > 0),
    }
    usable = ~is_entry
    skipped = []
    for reason, applies in faults.items():
        skipped += problems(rows, np.flatnonzero(usable & applies), reason)
        usable &= ~applies
    return np.flatnonzero(usable).astype(np.int32), skipped


def problems(rows: Rows, chosen: Numbers, reason: Reason = Reason.DUPLICATE) -> list[Problem]:
    """These rows, each described by its artist and its title."""
    files = rows.file.values.to_pylist()
    return [
        Problem(files[file], line, reason, excerpt(" - ".join(filter(None, texts))))
        for file, line, *texts in zip(
            rows.file.codes[chosen].tolist(),
            rows.line[chosen].tolist(),
            take(rows.artists.credits, rows.lineups.credit[rows.lineup[chosen]]).to_pylist(),
            take(rows.titles, rows.title[chosen]).to_pylist(),
            strict=True,
        )
    ]


def stop_at_first_fault(found: Sequence[Problem]) -> None:
    if faults := [problem for problem in found if problem.reason in FIXES]:
        more = f" {plural(len(faults) - 1, 'more row')} would also stop --strict."
        raise CoversError(_located(min(faults)) + more * (len(faults) > 1))


def no_rows_error(inputs: str, skipped: Sequence[Problem]) -> CoversError:
    if not skipped:
        return CoversError(f"{inputs} has a header but no rows. Add a row a cover.")
    return CoversError(
        f"None of the {plural(len(skipped), 'row')} can be used. {_located(min(skipped))}"
    )


def _located(problem: Problem) -> str:
    text = f" ({printable(problem.text)})" if problem.text else ""
    place = f"{problem.file}, line {problem.line}"
    return f"{place}: {problem.reason}{text}. {FIXES.get(problem.reason, '')}".strip()
