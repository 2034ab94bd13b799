"""Deciding which mentions with ids are the same artist.

An id means something only within its source, unless it is a UUID. So across sources two ids are
one artist when they are equal and share a spelling, or when nobody else has their name.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

_UUID = re.compile(r"[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}")
_EVERY_SOURCE = -1


class Sighting(NamedTuple):
    id: str
    source: int
    key: str
    """Empty where the credit does not name this id."""
    uses: int


@dataclass
class _Holder:
    """One artist who holds an id."""

    id: str
    sources: set[int]
    keys: Counter[str] = field(default_factory=Counter)
    label: str = ""


class Identities:
    """Labels that are equal exactly when the artist is. An artist with no namesake has the key."""

    def __init__(self, sightings: Iterable[Sighting]) -> None:
        self._holders = _holders(sightings)
        distinct = {id(holder): holder for holder in self._holders.values()}.values()
        by_key = defaultdict(list)
        for holder in distinct:
            usual = min(holder.keys, key=lambda key: (-holder.keys[key], key), default="")
            by_key[usual].append(holder)
        for key, namesakes in by_key.items():
            sources = [source for holder in namesakes for source in holder.sources]
            distinguish = not key or len(sources) > len(set(sources))
            for holder in namesakes:
                holder.label = f"{key}\0{holder.id}" if distinguish else key
        bearers = defaultdict(set)
        for holder in distinct:
            for key in holder.keys.keys() - by_key.keys():
                bearers[key].add(holder.label)
        self.label_of_key = {
            key: min(labels) for key, labels in bearers.items() if len(labels) == 1
        }
        """Where a mention without an id uses some artist's lesser spelling."""

    def label(self, artist_id: str, source: int) -> str:
        return self._holders[artist_id, _scope(artist_id, source)].label


def _scope(artist_id: str, source: int) -> int:
    return _EVERY_SOURCE if len(artist_id) == 36 and _UUID.fullmatch(artist_id) else source


def _holders(sightings: Iterable[Sighting]) -> dict[tuple[str, int], _Holder]:
    holders: dict[tuple[str, int], _Holder] = {}
    for artist_id, source, key, uses in sightings:
        scope = _scope(artist_id, source)
        if (artist_id, scope) not in holders:
            holders[artist_id, scope] = _Holder(artist_id, {scope})
        if key:
            holders[artist_id, scope].keys[key] += uses
    by_id: dict[str, list[_Holder]] = defaultdict(list)
    for holder in list(holders.values()):
        rivals = by_id[holder.id]
        for same in [other for other in rivals if other.keys.keys() & holder.keys.keys()]:
            rivals.remove(same)
            holder.keys += same.keys
            holder.sources |= same.sources
        rivals.append(holder)
        holders.update({(holder.id, scope): holder for scope in holder.sources})
    return holders
