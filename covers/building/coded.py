"""Columns as integer codes, so that text is handled once for each distinct value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from covers.codes import Numbers, number_texts
from covers.reading.records import Cells


@dataclass(frozen=True)
class Coded:
    """`values[codes[i]]` is the text of row i. Code 0 is the missing value, the empty string."""

    codes: Numbers
    values: list[str]

    def mapped(self, convert: Callable[[Sequence[str]], list[str]]) -> "Coded":
        """Convert the values; those that become equal share a code."""
        converted = convert(self.values)
        if converted == self.values:
            return self
        codes, values = number_texts(converted)
        return Coded(codes[self.codes], values)

    def lookup(self, by_value: ArrayLike) -> Numbers:
        looked_up: Numbers = np.asarray(by_value)[self.codes]
        return looked_up

    def text(self, row: int) -> str:
        return self.values[int(self.codes[row])]


def encode(pieces: Sequence[Cells | int]) -> Coded:
    """Code arrays of text laid end to end. An integer stands for that many missing values."""
    texts = [piece for piece in pieces if not isinstance(piece, int)]
    arrays = [chunk for piece in texts for chunk in getattr(piece, "chunks", [piece])]
    joined = pa.chunked_array([pa.array([""]), *arrays]).dictionary_encode()
    indices = pa.chunked_array([chunk.indices for chunk in joined.chunks])[1:]
    lengths = [piece if isinstance(piece, int) else len(piece) for piece in pieces]
    codes, end = np.zeros(sum(lengths), np.int32), 0
    for piece, length in zip(pieces, lengths, strict=True):
        end += length
        if not isinstance(piece, int):
            codes[end - length : end], indices = indices[:length], indices[length:]
    return Coded(codes, joined.chunks[-1].dictionary.to_pylist())
