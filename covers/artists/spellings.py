"""The name that each artist is shown by."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from covers.artists.keys import carelessness

_SHORT_ID = 8
_Value = TypeVar("_Value", bound=Hashable)


def number_values(values: Iterable[_Value]) -> tuple[NDArray[np.int32], list[_Value]]:
    """A number for each value, by first appearance, and the distinct values."""
    numbers: dict[_Value, int] = {}
    codes = [numbers.setdefault(value, len(numbers)) for value in values]
    return np.array(codes, dtype=np.int32), list(numbers)


class Spellings:
    """How often each artist is spelt in each way. The arguments run by mention."""

    def __init__(self, artists: NDArray[Any], texts: Sequence[str], uses: NDArray[Any]) -> None:
        codes, self._texts = number_values(["", *texts])
        pairs, pair = np.unique(artists.astype(np.int64) << 32 | codes[1:], return_inverse=True)
        self._artist, self._text = pairs >> 32, pairs & 0xFFFFFFFF
        self._count = np.bincount(pair, uses) * (self._text > 0)

    def commonest(self) -> list[str]:
        """By artist; of equally common spellings, the one that looks most carefully typed."""
        most = np.zeros(int(self._artist.max(initial=-1)) + 1)
        np.maximum.at(most, self._artist, self._count)
        best = self._count == most[self._artist]
        names = [""] * len(most)
        for artist, text in zip(
            self._artist[best].tolist(), self._text[best].tolist(), strict=True
        ):
            name, rival = self._texts[text], names[artist]
            names[artist] = min(name, rival, key=carelessness) if rival else name
        return names

    def other_than(self, names: Sequence[str]) -> dict[str, list[str]]:
        """By shown name: the spellings that it stands for."""
        others = defaultdict(list)
        for artist, text in zip(self._artist.tolist(), self._text.tolist(), strict=True):
            if text and self._texts[text] != names[artist]:
                others[names[artist]].append(self._texts[text])
        return {name: sorted(texts) for name, texts in others.items()}


def tell_namesakes_apart(names: list[str], ids: dict[int, str]) -> None:
    for length in (_SHORT_ID, None) if ids else ():
        counts = Counter(names)
        for number, artist_id in ids.items():
            if counts[names[number]] > 1:
                names[number] += f" (id {artist_id if len(artist_id) < 32 else artist_id[:length]})"
    taken: set[str] = set()
    for number in range(len(names)) if len(set(names)) < len(names) else ():
        while names[number] in taken:
            names[number] += "*"
        taken.add(names[number])
