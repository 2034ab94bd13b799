"""A cast is the set of artists on a performance: its leads and its guests."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from covers.artists.roster import Roster
from covers.codes import Numbers, combine, fingerprint, first_rows, sums


@dataclass(frozen=True)
class Casts:
    """Arrays by cast, but for `artist` and `is_guest`, which run from `start` for `size` places."""

    start: Numbers
    size: Numbers
    artist: Numbers
    is_guest: Numbers
    leads: Numbers
    """A number that is equal for equal sets of leads, and 0 for none."""
    everyone: Numbers
    """Likewise for leads and guests together."""


def form_casts(roster: Roster, credit: Numbers, guest_credit: Numbers) -> tuple[Casts, Numbers]:
    """The distinct casts, and the cast of each pair of credits."""
    cast = combine(credit, guest_credit)
    first = first_rows(cast)
    numbers = np.arange(len(first), dtype=np.int32)
    own = pd.DataFrame({"cast": numbers, "credit": credit[first]}).merge(roster.members)
    invited = pd.DataFrame({"cast": numbers, "credit": guest_credit[first]})
    invited = invited[invited["credit"] > 0].merge(roster.members).assign(is_guest=True)
    members = pd.concat([own, invited])
    of_cast, artist, is_guest = (members[n].to_numpy() for n in ("cast", "artist", "is_guest"))
    # An artist who is named twice counts once, as a lead if either is.
    order = np.argsort((of_cast.astype(np.int64) << 32 | artist) << 1 | is_guest, kind="stable")
    is_new = np.diff(of_cast[order], prepend=-1) | np.diff(artist[order], prepend=-1)
    of_cast, artist, is_guest = (part[order[is_new != 0]] for part in (of_cast, artist, is_guest))
    size = np.bincount(of_cast, minlength=len(first))
    marks = fingerprint(artist, is_guest)
    leads, everyone = (_numbered(sums(of_cast, m, len(first))) for m in (marks * ~is_guest, marks))
    return Casts(np.cumsum(size) - size, size, artist, is_guest, leads, everyone), cast


def _numbered(fingerprints: Numbers) -> Numbers:
    """Small numbers for the sets, whatever order they came in. The empty set stays 0."""
    return np.unique(np.append(fingerprints.view(np.uint64), np.uint64(0)), return_inverse=True)[1][
        :-1
    ].astype(np.int32)
