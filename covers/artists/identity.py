"""Deciding which mentions are the same artist, where some have ids.

An id means something only within its source, unless it is a UUID. So across sources two ids are
one artist when they are equal and share a spelling, or when nobody else has their name.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from covers.codes import Numbers, combine, join_groups, number_texts

_UUID = r"^[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"
_EVERY_SOURCE = -1
_UNNAMED = 0


def identify(keys: Sequence[str], ids: Sequence[str], sources: Numbers, uses: Numbers) -> Numbers:
    """For each mention, a number that is equal exactly when the artist is."""
    key, distinct_keys = number_texts(["", *keys])
    artist_id, distinct_ids = number_texts(["", *ids])
    key, artist_id = key[1:], artist_id[1:]
    has_id = artist_id > 0
    if not has_id.any():
        return key
    is_uuid = np.asarray(pc.match_substring_regex(pa.array(distinct_ids), _UUID))
    scope = np.where(is_uuid[artist_id], _EVERY_SOURCE, sources)
    seen = pd.DataFrame({"id": artist_id, "scope": scope, "key": key, "uses": uses})[has_id]
    holder = combine(artist_id[has_id], scope[has_id])
    named = key[has_id] != _UNNAMED
    spelling = combine(artist_id[has_id][named], key[has_id][named])
    seen["holder"] = holder = join_groups(holder, holder[named], spelling)

    usual = _usual_keys(seen, distinct_keys)[holder]
    holders = seen.assign(usual=usual).drop_duplicates(["holder", "scope"])
    contested = holders.loc[holders.duplicated(["usual", "scope"]), "usual"]
    has_namesake = np.isin(usual, contested) | (usual == _UNNAMED)
    own_number = len(distinct_keys) + combine(usual, artist_id[has_id])
    seen["artist"] = np.where(has_namesake, own_number, usual)

    # A mention without an id may use one artist's lesser spelling.
    lesser = seen.loc[named & ~np.isin(seen["key"], usual), ["key", "artist"]].drop_duplicates()
    lesser = lesser.drop_duplicates("key", keep=False)
    artist_of_key = np.arange(len(distinct_keys))
    artist_of_key[lesser["key"]] = lesser["artist"]
    artists: Numbers = artist_of_key[key]
    artists[has_id] = seen["artist"]
    return artists


def _usual_keys(seen: pd.DataFrame, keys: list[str]) -> Numbers:
    """By holder of an id: the commonest key, and of equals the first in the alphabet."""
    counted = (
        seen[seen["key"] != _UNNAMED].groupby(["holder", "key"], as_index=False)[["uses"]].sum()
    )
    counted["place"] = np.asarray(pc.rank(pa.array(keys)))[counted["key"]]
    best = counted.sort_values(["uses", "place"], ascending=[False, True]).drop_duplicates("holder")
    usual = np.full(seen["holder"].max() + 1, _UNNAMED)
    usual[best["holder"]] = best["key"]
    return usual
