"""Grouping rows by integer codes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from covers.arrays import from_numpy, to_numpy

Numbers = NDArray[Any]


def combine(first: Numbers, *others: Numbers) -> Numbers:
    """A code from 0 for each distinct combination of integers.

    Give first the column that tells most: only rows that the others tell apart are hashed, and
    hashing is what outgrows the cache.
    """
    codes = _dense(first)
    for column in others:
        if not len(column) or column.min() == column.max():
            continue
        differing = np.flatnonzero(column != least(codes, column))
        pairs = paired(codes[differing], _dense(column[differing]))
        codes[differing] = codes.max() + 1 + _dense(pairs)
    return codes


def _dense(values: Numbers) -> Numbers:
    low, high = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    if high - low > 4 * len(values):
        return to_numpy(from_numpy(values).dictionary_encode().indices).copy()
    offsets = values - low if low else values
    occurs = np.zeros(high - low + 1, dtype=bool)
    occurs[offsets] = True
    codes: Numbers = (np.cumsum(occurs, dtype=np.int32) - np.int32(1))[offsets]
    return codes


def first_rows(codes: Numbers) -> Numbers:
    """The first row of each code. Every code up to the largest must occur."""
    first = np.full(int(codes.max(initial=-1)) + 1, len(codes), dtype=np.int32)
    np.minimum.at(first, codes, np.arange(len(codes), dtype=np.int32))
    return first


def least(groups: Numbers, values: Numbers) -> Numbers:
    """For each row, the least value in its group."""
    lowest = np.full(int(groups.max(initial=-1)) + 1, values.max(initial=0), dtype=values.dtype)
    np.minimum.at(lowest, groups, values)
    return lowest[groups]


def any_by_group(groups: Numbers, flags: Numbers, count: int = 0) -> Numbers:
    return np.bincount(groups, flags, count) > 0


def paired(first: Numbers, second: Numbers) -> Numbers:
    """One number for each pair of codes. It sorts as the pair does."""
    pairs: Numbers = first.astype(np.int64) << 32 | second
    return pairs


def sort_pairs(major: Numbers, minor: Numbers) -> tuple[Numbers, Numbers]:
    """The stable order by two columns of codes, and where in that order a new pair begins."""
    key = major.astype(np.int64)
    key *= int(minor.max(initial=0)) + 1
    key += minor
    bits = len(key).bit_length()
    if int(key.max(initial=0)).bit_length() + bits < 64:
        key <<= bits  # Sorting values is several times quicker than sorting their positions.
        key |= np.arange(len(key), dtype=np.int32)
        key.sort(kind=None if (major[1:] < major[:-1]).any() else "stable")  # Quick on runs.
        order = key.astype(np.int32) & np.int32((1 << bits) - 1)
        key >>= bits
    else:
        order = np.argsort(key, kind="stable").astype(np.int32)
        key = key[order]
    is_new = np.ones(len(key), dtype=bool)
    is_new[1:] = key[1:] != key[:-1]
    return order, is_new


def places(groups: Numbers) -> Numbers:
    """For each row, how many rows of its group come before it."""
    order, sizes = np.argsort(groups, kind="stable"), np.bincount(groups)
    place = np.empty(len(groups), dtype=np.int32)
    place[order] = np.arange(len(groups)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return place


def fingerprint(*columns: Numbers) -> Numbers:
    """A well-mixed 64-bit number for each row. Their sum stands for a set of rows, in any order."""
    mixed = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        mixed += column.astype(np.uint64) + np.uint64(1)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            mixed ^= mixed >> np.uint64(shift)  # SplitMix64's last step.
            mixed *= np.uint64(factor)
    return mixed.view(np.int64)


def sums(groups: Numbers, values: Numbers, count: int) -> Numbers:
    """Exact (wrapping) integer sums by group."""
    totals = np.zeros(count, dtype=np.int64)
    np.add.at(totals, groups, values.astype(np.int64, copy=False))  # Far slower if types differ.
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
