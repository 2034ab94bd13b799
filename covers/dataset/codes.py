"""Columns as integer codes, so that text is handled once for each distinct value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from covers.artists.spellings import number_values
from covers.load.records import Cells

Numbers = NDArray[Any]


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


def combine(*columns: Numbers) -> Numbers:
    """A code for each distinct combination of integers, in order of first appearance."""
    combined = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        if not len(column) or (low := int(column.min())) == (high := int(column.max())):
            continue
        if high - low >= 2**31:
            column, low, high = pd.factorize(column)[0], 0, len(column)
        if int(combined.max()) >= 2**31:
            combined = pd.factorize(combined)[0]
        combined = combined * (high - low + 1) + (column.astype(np.int64) - low)
    return pd.factorize(combined)[0].astype(np.int32)


def first_rows(codes: Numbers) -> Numbers:
    """The first row of each code. Every code up to the largest must occur."""
    first = np.empty(int(codes.max(initial=-1)) + 1, dtype=np.int64)
    first[codes[::-1]] = np.arange(len(codes) - 1, -1, -1)
    return first


def least(groups: Numbers, values: Numbers) -> Numbers:
    """For each row, the least value in its group."""
    lowest = np.full(int(groups.max(initial=-1)) + 1, values.max(initial=0), dtype=values.dtype)
    np.minimum.at(lowest, groups, values)
    return lowest[groups]


def fingerprint(*columns: Numbers) -> Numbers:
    """A well-mixed 64-bit number for each row. Their sum stands for a set of rows, in any order."""
    mixed = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        mixed = pd.util.hash_array(mixed + column.astype(np.uint64) + np.uint64(1))
    return mixed.view(np.int64)


def sums(groups: Numbers, values: Numbers, count: int) -> Numbers:
    """Exact (wrapping) integer sums by group."""
    totals = np.zeros(count, dtype=np.int64)
    np.add.at(totals, groups, values)
    return totals
