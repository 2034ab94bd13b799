"""Numbering nodes in the order that a file first names them."""

import re
import unicodedata
from array import array

import numpy as np

from covers.engine.arrays import Indices
from covers.engine.graph import Labels

# An integer in its one spelling, exact as a float too. "007" and "+7" are other labels than "7".
INTEGER = r"(?:[1-9][0-9]{0,14}+|0)"
is_integer = re.compile(INTEGER).fullmatch
_WHOLE_FLOAT = re.compile(r"[0-9]{1,15}\.0+|[0-9](\.[0-9]+)?[eE]\+?[01]?[0-9]")

# Integer labels below this are looked up in a flat table, of which only the used pages are real.
_TABLE_SIZE = 1 << 26


class Numbering:
    def __init__(self) -> None:
        self._table = np.zeros(_TABLE_SIZE, dtype=np.int32)  # Position + 1, or 0 if unseen.
        self._by_text: dict[str, int] = {}
        self._integers = array("q")  # By position: the label, or -1 if it is no integer.

    def __len__(self) -> int:
        return len(self._integers)

    def of_integers(self, labels: Indices) -> Indices:
        if labels.max(initial=0) >= _TABLE_SIZE:
            distinct, back = np.unique(labels, return_inverse=True)
            return np.array([self.of_text(str(x)) for x in distinct.tolist()], np.int32)[back]
        found = self._table[labels]
        unseen = labels[found == 0]
        if unseen.size:
            ordered = np.sort(unseen).astype(np.int64)
            fresh = ordered[np.diff(ordered, prepend=-1) > 0]
            self._table[fresh] = np.arange(len(self), len(self) + len(fresh)) + 1
            self._integers.frombytes(fresh.tobytes())
            found[found == 0] = self._table[unseen]
        return found - 1

    def of_text(self, label: str) -> int:
        known = self._by_text.get(label)
        if known is not None:
            return known
        value = int(label) if is_integer(label) else -1
        if 0 <= value < _TABLE_SIZE:
            if not self._table[value]:
                self._integers.append(value)
                self._table[value] = len(self)
            return int(self._table[value]) - 1
        self._by_text[label] = len(self)
        self._integers.append(value)
        return len(self) - 1

    def integers(self) -> Indices | None:
        """The labels by position, if all are integers."""
        values = np.array(self._integers)
        return values if values.min(initial=0) >= 0 else None

    def doubt(self) -> str | None:
        """Labels count as typed, so a slip of spelling makes a node. Name one likely slip."""
        texts = [text for text in self._by_text if not is_integer(text)]
        for text in texts:
            plain = " ".join(unicodedata.normalize("NFKC", text).split())
            plain = str(int(float(plain))) if _WHOLE_FLOAT.fullmatch(plain) else plain
            if plain != text and self._has(plain):
                return f"{text[:60]!a} and {plain[:60]!a} look alike, but count as two nodes."
        if texts and 4 * len(texts) <= len(self):
            return f"Most labels are integers, but {texts[0][:60]!r} is not. It counts as a node."
        return None

    def _has(self, label: str) -> bool:
        in_table = is_integer(label) and int(label) < _TABLE_SIZE and self._table[int(label)]
        return bool(in_table) or label in self._by_text

    def labels(self) -> Labels:
        if self.integers() is not None:
            return self._integers
        texts = {place: text for text, place in self._by_text.items()}
        return [texts.get(place) or str(value) for place, value in enumerate(self._integers)]
