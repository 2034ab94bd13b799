"""Finding an artist by a name that the user typed."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import from_texts, take, text_scalar, to_numpy
from covers.artists.keys import loose_keys, name_keys
from covers.codes import Numbers
from covers.errors import CoversError
from covers.text import storable

_MOST_SUGGESTIONS = 5
_MOST_WORDS = 8
# What a kind of match is worth. It is multiplied by the artist's prominence.
_WHOLE_NAME = 1e12
_WHOLE_WORD = 1.0
_START_OF_A_WORD = 0.4
_SLIP_IN_THE_NAME = 0.3
_SLIP_IN_A_WORD = 0.03


class NameIndex:
    """Keep one for a dataset: each part is built when it is first needed.

    `spellings` holds, by shown name, the others that were merged into it, and `prominence`, by
    artist, any count that is larger for the better known.
    """

    def __init__(
        self,
        names: Sequence[str],
        spellings: Mapping[str, Sequence[str]] | None = None,
        prominence: Numbers | None = None,
    ) -> None:
        self._names = names
        self._spellings = spellings or {}
        self._prominence = np.ones(len(names)) if prominence is None else prominence + 1.0

    def find(self, typed: str) -> int:
        """The artist's number, ignoring what matching ignores, and then punctuation too."""
        if typed in self._by_name:
            return self._by_name[typed]
        key = name_keys(from_texts([storable(typed)]))
        entries = _equal(self._keys, key)
        entries = entries if len(entries) else _equal(self._loose_keys, loose_keys(key))
        shown = entries[entries < self._entries[2]]
        found = np.unique(self._entries[1][shown if len(shown) else entries]).tolist()
        if len(found) == 1:
            return int(found[0])
        if found:
            listed = "; ".join(self._names[i] for i in found[: 2 * _MOST_SUGGESTIONS])
            raise CoversError(f"Several artists are called {typed}. Name one of: {listed}")
        similar = "; ".join(self._names[i] for i in self.search(typed, _MOST_SUGGESTIONS))
        hint = f"Did you mean: {similar}?" if similar else "covers rank --top 0 lists them all."
        raise CoversError(f"No artist is called {typed}. {hint}")

    def search(self, typed: str, most: int = 10) -> list[int]:
        """The artists that the user may mean, the likeliest first."""
        key = name_keys(from_texts([storable(typed)]))
        loose, words = loose_keys(key), _padded(key)[0].as_py().split()[:_MOST_WORDS]
        worth = np.zeros(len(self._keys))
        for slips, entries in self._near_names.near(loose[0].as_py()):
            worth[entries] = _SLIP_IN_THE_NAME**slips
        for slips, entries in self._near_words.near(words[0]) if len(words) == 1 else ():
            worth[entries] = np.maximum(worth[entries], _SLIP_IN_A_WORD**slips)
        entries, merit = self._holding(words)
        worth[entries] = np.maximum(worth[entries], merit)
        worth[_equal(self._loose_keys, loose)] = _WHOLE_NAME

        entries = np.flatnonzero(worth)
        score = np.zeros(len(self._names))
        np.maximum.at(score, self._entries[1][entries], worth[entries])
        found = np.flatnonzero(score)
        order = np.argsort(-score[found] * self._prominence[found], kind="stable")
        best: list[int] = found[order[:most]].tolist()
        return best

    def _holding(self, words: list[str]) -> tuple[Numbers, Numbers]:
        """The entries in which each of these starts a word, and what that match is worth."""
        texts = self._padded_keys
        entries = np.arange(len(texts) if words else 0)
        merit = np.ones(len(entries))
        for word in words:
            holds = to_numpy(pc.match_substring(texts, f" {word}"))
            texts, entries, merit = take(texts, holds), entries[holds], merit[holds]
            is_whole = to_numpy(pc.match_substring(texts, f" {word} "))
            merit *= np.where(is_whole, _WHOLE_WORD, _START_OF_A_WORD)
        return entries, merit

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {name: artist for artist, name in enumerate(self._names)}

    @cached_property
    def _entries(self) -> tuple[list[str], Numbers, int]:
        """Every spelling, its artist, and how many come from shown names, which are first."""
        texts, artists = list(self._names), list(range(len(self._names)))
        for artist, name in enumerate(self._names):
            if " (id " in name:
                texts.append(name.partition(" (id ")[0])
                artists.append(artist)
        shown = len(texts)
        for name in self._spellings.keys() & self._by_name.keys():
            texts += self._spellings[name]
            artists += [self._by_name[name]] * len(self._spellings[name])
        return texts, np.array(artists, int), shown

    @cached_property
    def _keys(self) -> pa.Array:
        return name_keys(from_texts(self._entries[0]))

    @cached_property
    def _loose_keys(self) -> pa.Array:
        return loose_keys(self._keys)

    @cached_property
    def _padded_keys(self) -> pa.Array:
        return _padded(self._keys)

    @cached_property
    def _near_names(self) -> "_Vocabulary":
        return _Vocabulary(self._loose_keys, np.arange(len(self._keys)))

    @cached_property
    def _near_words(self) -> "_Vocabulary":
        words = pc.utf8_split_whitespace(pc.utf8_trim_whitespace(self._padded_keys))
        return _Vocabulary(words.flatten(), to_numpy(pc.list_parent_indices(words)))


class _Vocabulary:
    """Texts, each of which belongs to an entry, to be searched for slips of typing."""

    def __init__(self, texts: pa.Array, entries: Numbers) -> None:
        coded = texts.dictionary_encode()
        self._distinct: list[str] = coded.dictionary.to_pylist()
        self._codes, self._entries = to_numpy(coded.indices), entries

    def near(self, typed: str) -> list[tuple[int, Numbers]]:
        """For each number of slips that a text of this length may have, the entries with it."""
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        most = min(len(typed) // 4, 3)
        close = process.extract(
            typed, self._distinct, scorer=OSA.distance, score_cutoff=most, limit=None
        )
        slips = np.zeros(len(self._distinct), np.int8)
        for _, distance, code in close:
            slips[code] = distance
        slips = slips[self._codes]
        return [(count, self._entries[slips == count]) for count in range(1, most + 1)]


def _equal(texts: pa.Array, wanted: pa.Array) -> Numbers:
    return np.flatnonzero(to_numpy(pc.equal(texts, wanted[0])))


def _padded(keys: pa.Array) -> pa.Array:
    """The words of each key, with a space before and after each."""
    words = pc.replace_substring_regex(
        pc.replace_substring_regex(keys, "['.]", ""), "[[:punct:]]", " "
    )
    return pc.binary_join_element_wise(text_scalar(""), words, text_scalar(""), text_scalar(" "))
