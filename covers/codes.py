"""Grouping rows by integer codes."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Numbers = NDArray[Any]
_Value = TypeVar("_Value", bound=Hashable)


def number_values(values: Iterable[_Value]) -> tuple[NDArray[np.int32], list[_Value]]:
    """A number for each value, by first appearance, and the distinct values."""
    numbers: dict[_Value, int] = {}
    codes = [numbers.setdefault(value, len(numbers)) for value in values]
    return np.array(codes, dtype=np.int32), list(numbers)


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


def join_groups(groups: Numbers, members: Numbers, bonds: Numbers) -> Numbers:
    """`groups` numbered anew, where the groups in `members` that share a bond become one."""
    anchors = least(bonds, members)
    if (anchors == members).all():
        return groups
    from scipy.sparse import coo_array, csgraph

    count = int(groups.max()) + 1
    graph = coo_array((np.ones(len(members)), (members, anchors)), shape=(count, count))
    return csgraph.connected_components(graph, directed=False)[1][groups]
