"""A lineup is the set of artists on a performance: its leads and its guests."""

from dataclasses import dataclass

import numpy as np

from covers.artists.identity import Artists
from covers.codes import Numbers, combine, fingerprint, first_rows, sums
from covers.dataset.columns import runs


@dataclass(frozen=True)
class Lineups:
    """Arrays by lineup, but for `artist` and `is_guest`, which run from `start` for `size` places.

    A credit's number is also that of its lineup. Lineups with guests from a second credit follow.
    """

    credit: Numbers
    start: Numbers
    size: Numbers
    artist: Numbers
    is_guest: Numbers
    leads: Numbers
    """A number that is equal for equal sets of leads, and 0 for none."""
    everyone: Numbers
    """Likewise for leads and guests together."""

    def members(self, lineups: Numbers) -> tuple[Numbers, Numbers]:
        """For each member of these lineups: a position in `lineups`, and one in `artist`."""
        size = self.size[lineups]
        return np.repeat(np.arange(len(size), dtype=np.int32), size), runs(
            self.start[lineups], size
        )


def form_lineups(artists: Artists, credit: Numbers, guest: Numbers) -> tuple[Lineups, Numbers]:
    """The lineups, and that of each pair of credits."""
    inviting = np.flatnonzero(guest)
    pair = combine(credit[inviting], guest[inviting])
    first, plain = inviting[first_rows(pair)], len(artists.size)
    own = np.concatenate([np.arange(plain, dtype=np.int32), credit[first]])
    parts = np.concatenate([own, guest[first]])
    part = np.repeat(np.arange(len(parts)), artists.size[parts])
    member = runs(artists.start[parts], artists.size[parts])
    is_invited = part >= len(own)
    # An artist who is named twice counts once, as a lead if either is.
    keys = (part - is_invited * len(first)) << 32 | artists.artist[member]
    keys = np.sort(keys << 1 | (artists.is_guest[member] | is_invited))
    keys = keys[np.diff(keys >> 1, prepend=-1) != 0]
    lineup, artist, is_guest = keys >> 33, (keys >> 1).astype(np.int32), keys & 1 == 1

    size = np.bincount(lineup, minlength=len(own)).astype(np.int32)
    marks = fingerprint(artist, is_guest)
    leads, everyone = (_numbered(sums(lineup, m, len(own))) for m in (marks * ~is_guest, marks))
    start = np.cumsum(size, dtype=np.int32) - size
    if len(inviting):
        credit = credit.copy()
        credit[inviting] = plain + pair
    return Lineups(own, start, size, artist, is_guest, leads, everyone), credit


def _numbered(fingerprints: Numbers) -> Numbers:
    """Small numbers for the sets, whatever order they came in. The first, being empty, gets 0."""
    return np.unique(fingerprints.view(np.uint64), return_inverse=True)[1].astype(np.int32)
