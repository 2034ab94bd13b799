"""Columns as integer codes, so that text is handled once for each distinct value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from covers.codes import Numbers, number_values
from covers.load.records import Cells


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
        codes, values = number_values(converted)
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
    joined = pa.chunked_array([pa.array([""], pa.large_string()), *arrays]).dictionary_encode()
    indices = np.concatenate([np.asarray(chunk.indices) for chunk in joined.chunks])
    codes, start = [np.zeros(0, np.int32)], 1
    for piece in pieces:
        if isinstance(piece, int):
            codes.append(np.zeros(piece, np.int32))
        else:
            codes.append(indices[start : (start := start + len(piece))])
    return Coded(np.concatenate(codes), joined.chunks[-1].dictionary.to_pylist())
