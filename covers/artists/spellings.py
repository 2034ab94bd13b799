"""The name that each artist is shown by."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from covers.artists.keys import carelessness
from covers.codes import Numbers, number_texts

_SHORT_ID = 8
_LONG_ID = 32


class Spellings:
    """How often each artist is spelt in each way. The arguments run by mention."""

    def __init__(self, artists: Numbers, texts: Sequence[str], uses: Numbers) -> None:
        codes, self._texts = number_texts(["", *texts])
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
    """Add the id to equal names; the start of a long id, unless even that is shared."""
    if len(set(names)) == len(names):
        return
    counts = Counter(names)
    namesakes = {n: artist_id for n, artist_id in ids.items() if counts[names[n]] > 1}
    short = {n: (names[n], i if len(i) < _LONG_ID else i[:_SHORT_ID]) for n, i in namesakes.items()}
    shared = Counter(short.values())
    for number, (name, start) in short.items():
        names[number] += f" (id {start if shared[name, start] == 1 else namesakes[number]})"
    taken: set[str] = set()
    for number in range(len(names)):  # A source may itself spell a name that way.
        while names[number] in taken:
            names[number] += "*"
        taken.add(names[number])
