"""Finding an artist by a name that the user typed."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from covers.artists.keys import loose_key, name_key
from covers.codes import Numbers
from covers.errors import CoversError

_MOST_SUGGESTIONS = 5
_LEAST_LIKENESS = 75


class NameIndex:
    """Keep one for a dataset: each part is built when it is first needed."""

    def __init__(self, names: Sequence[str], prominence: Numbers) -> None:
        self._names, self._prominence = names, prominence

    def find(self, typed: str) -> int:
        """The artist's number, ignoring what matching ignores, and then punctuation too."""
        if typed in self._by_name:
            return self._by_name[typed]
        found = self._by_key.get(name_key(typed)) or self._by_loose_key.get(loose_key(typed), [])
        if len(found) == 1:
            return found[0]
        if found:
            listed = "; ".join(self._names[i] for i in found[: 2 * _MOST_SUGGESTIONS])
            raise CoversError(f"Several artists are called {typed}. Name one of: {listed}")
        similar = "; ".join(self._names[i] for i in self.search(typed, _MOST_SUGGESTIONS))
        hint = f"Did you mean: {similar}?" if similar else "covers rank --top 0 lists them all."
        raise CoversError(f"No artist is called {typed}. {hint}")

    def search(self, typed: str, most: int = 10) -> list[int]:
        """The artists that the user may mean, the likeliest first."""
        from rapidfuzz import fuzz, process

        wanted, keys = name_key(typed), list(self._by_key)
        close = process.extract(
            wanted, keys, scorer=fuzz.ratio, limit=most, score_cutoff=_LEAST_LIKENESS
        )
        containing = [i for key in keys if f" {wanted}" in f" {key}" for i in self._by_key[key]]
        containing.sort(key=lambda artist: -self._prominence[artist])
        found = [i for key, _, _ in close for i in self._by_key[key]] + containing
        return list(dict.fromkeys(found))[:most]

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {name: artist for artist, name in enumerate(self._names)}

    @cached_property
    def _by_key(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for artist, name in enumerate(self._names):
            for spelling in {name, name.partition(" (id ")[0]}:
                found[name_key(spelling)].append(artist)
        return dict(found)

    @cached_property
    def _by_loose_key(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = defaultdict(list)
        for key, artists in self._by_key.items():
            found[loose_key(key)] += artists
        return dict(found)
