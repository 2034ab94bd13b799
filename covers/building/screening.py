"""Which rows cannot be used, and why. Each gets the first reason that applies."""

import numpy as np

from covers.artists.roster import Roster
from covers.building.casts import Casts
from covers.building.rows import Rows
from covers.codes import Numbers
from covers.reading.records import Problem, Reason


def screen(
    rows: Rows, roster: Roster, casts: Casts, cast: Numbers, original_cast: Numbers, infer: bool
) -> tuple[Numbers, list[Problem]]:
    """The usable rows, and the problem with each of the others."""
    crowded = np.zeros(len(rows.credits.texts), dtype=bool)
    crowded[list(roster.crowded)] = True
    has_title = (rows.title.codes > 0) | (rows.original_title.codes > 0) | (rows.song_id.codes > 0)
    is_solo = (casts.size < 2)[cast]
    # Without an original a row can still be a collaboration, or belong to a song by its id.
    has_original = (casts.leads != 0)[original_cast]
    gives_nothing = rows.names_originals & ~has_original & is_solo
    is_lost = gives_nothing & (rows.original == 0) & (not infer)
    stated_ids = rows.song_id.codes[has_original]
    is_lost &= (rows.song_id.codes == 0) | ~np.isin(rows.song_id.codes, stated_ids)
    faults = {
        Reason.TOO_MANY_ARTISTS: crowded[rows.artist]
        | crowded[rows.guest]
        | crowded[rows.original],
        Reason.MISSING_ARTIST: rows.artist == 0,
        Reason.PLACEHOLDER_ARTIST: (casts.leads == 0)[cast],
        Reason.MISSING_SONG: rows.has_songs & ~has_title,
        Reason.BAD_WEIGHT: np.isnan(rows.weight),
        Reason.MISSING_ORIGINAL: is_lost,
        Reason.PLACEHOLDER_ORIGINAL: gives_nothing & (rows.original > 0),
    }
    usable = np.ones(len(cast), dtype=bool)
    problems = []
    for reason, applies in faults.items():
        problems += rows.problems(np.flatnonzero(usable & applies), reason)
        usable &= ~applies
    return np.flatnonzero(usable), problems
