"""Columns as integer codes, so that text is handled once for each distinct value."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike

from covers.arrays import (
    from_numpy,
    from_texts,
    is_filled,
    matches,
    put,
    take,
    text_scalar,
    to_numpy,
)
from covers.codes import Numbers, combine, first_rows

_FEW_BYTES = 2_000
_ITEM = "\x1f"
"""Stands before each item of a list while it is hashed, as Arrow hashes only flat values."""
_QUOTED = r"""(?:"[^"'\\]+"|'[^"'\\]+')"""
_PLAIN_LIST = rf"^\[{_QUOTED}(?:, ?{_QUOTED})*\]$"
_EMPTY, _MARK = text_scalar(""), text_scalar(_ITEM)


@dataclass(frozen=True)
class Coded:
    """`values[codes[i]]` is the text of row i. Code 0 is the missing value, the empty string."""

    codes: Numbers
    values: pa.Array
    lists: pa.Array | None = None
    """By code, the items of a cell that held a list, and null for plain text. Its value is the
    items joined by semicolons, to be shown and never split. None if no cell held a list.
    """

    @classmethod
    def constant(cls, text: str, rows: int) -> "Coded":
        codes = np.broadcast_to(np.int32(bool(text)), rows)
        return cls(codes, from_texts(["", text] if text else [""]))

    def text(self, row: int) -> str:
        return str(self.values[int(self.codes[row])].as_py())

    def lookup(self, by_value: ArrayLike) -> Numbers:
        looked_up: Numbers = np.asarray(by_value)[self.codes]
        return looked_up

    def counts(self) -> Numbers:
        return np.bincount(self.codes, minlength=len(self.values))

    def matching(self, pattern: str) -> Numbers:
        """By code, whether the value matches a regular expression."""
        return matching(self.values, pattern)

    def only(self, rows: Numbers) -> "Coded":
        """The same rows, but empty where the mask is false."""
        return replace(self, codes=self.codes * rows).in_use()

    def filter(self, rows: Numbers) -> "Coded":
        return replace(self, codes=self.codes[rows]).in_use()

    def mapped(self, pattern: str, convert: Callable[[str], str | Sequence[str]]) -> "Coded":
        """Convert the values that match, to text or a list. Equal results share a code."""
        keys = self._keys()
        chosen = matching(keys, pattern)
        before = take(keys, chosen).to_pylist()
        after = [_converted(key, convert) for key in before]
        if after == before:
            return self
        return self._with_keys(put(keys, chosen, after))

    def replaced(self, pattern: str, replacement: str) -> "Coded":
        return self._with_keys(pc.replace_substring_regex(self.values, pattern, replacement))

    def with_lists(self) -> "Coded":
        """Parse in bulk the cells like `["A", "B"]` that hold no further quotes or escapes."""
        keys = self._keys()
        if not (is_list := matching(keys, _PLAIN_LIST)).any():
            return self
        items = pc.utf8_slice_codeunits(keys, 2, -2)
        items = pc.replace_substring_regex(items, r"""["'], ?["']""", _ITEM)
        marked = pc.binary_join_element_wise(_EMPTY, items, _MARK)
        return self._with_keys(pc.if_else(from_numpy(is_list), marked, keys))

    def _with_keys(self, keys: pa.Array) -> "Coded":
        distinct = _from_keys([keys])
        return replace(distinct, codes=distinct.codes[self.codes])

    def _keys(self) -> pa.Array:
        if self.lists is None:
            return self.values
        return pc.coalesce(_joined(self.lists), self.values)

    def in_use(self) -> "Coded":
        used = self.counts() > 0
        used[0] = True
        if used.all():
            return self
        codes = (np.cumsum(used, dtype=np.int32) - np.int32(1))[self.codes]
        lists = None if self.lists is None else take(self.lists, used)
        return Coded(codes, take(self.values, used), lists)


def matching(texts: pa.Array, pattern: str) -> Numbers:
    """Which texts hold a match. The pattern must mean the same to Arrow and to `re.ASCII`."""
    if texts.nbytes > _FEW_BYTES:
        return matches(texts, pattern)
    # Arrow compiles the pattern anew at each call, which is slow over hundreds of small files.
    search = re.compile(pattern, re.ASCII).search
    return np.array([bool(search(text)) for text in texts.to_pylist()], dtype=bool)


def encode(cells: pa.Array | pa.ChunkedArray) -> Coded:
    """Code a column of text, of lists of text, or a dictionary array of text."""
    if isinstance(cells, pa.DictionaryArray):
        filled = is_filled(cells.dictionary)
        codes = (np.cumsum(filled, dtype=np.int32) * filled)[to_numpy(cells.indices)]
        values = pa.concat_arrays([from_texts([""]), take(cells.dictionary, filled)])
        return Coded(codes, values).in_use()
    chunks = getattr(cells, "chunks", [cells])
    if pa.types.is_list(cells.type):
        chunks = [_joined(chunk).fill_null(_EMPTY) for chunk in chunks]
    return _from_keys(chunks)


def concatenate(columns: Sequence[Coded]) -> Coded:
    """The columns end to end, under one set of codes."""
    if len(columns) == 1:
        return columns[0]
    distinct = _from_keys([column._keys() for column in columns])
    ends = np.cumsum([len(column.values) for column in columns])
    recoded = zip(columns, np.split(distinct.codes, ends[:-1]), strict=True)
    return replace(distinct, codes=np.concatenate([new[old.codes] for old, new in recoded]))


def side_by_side(columns: Sequence[Coded]) -> Coded:
    """For each row, the list of what the columns hold there."""
    if len(columns) == 1:
        return columns[0]
    rows = combine(*(column.codes for column in columns))
    first = first_rows(rows)
    keys = [take(column._keys(), column.codes[first]) for column in columns]
    joined = pc.binary_join_element_wise(_EMPTY, *keys, _MARK)
    filled = pc.utf8_rtrim(pc.replace_substring_regex(joined, f"{_ITEM}+", _ITEM), _ITEM)
    distinct = _from_keys([filled])
    return replace(distinct, codes=distinct.codes[rows])


def gathered(column: Coded, groups: Coded) -> Coded:
    """For each row, the list of what the column holds in its group. Without a group, its own."""
    group = np.where(groups.codes > 0, groups.codes, len(groups.values) + column.codes)
    group = combine(group)
    members = first_rows(combine(group, column.codes))
    members = members[np.argsort(group[members], kind="stable")]
    offsets = np.cumsum([0, *np.bincount(group[members])], dtype=np.int32)
    items = take(column.values, column.codes[members])
    lists = encode(pa.ListArray.from_arrays(from_numpy(offsets), items))
    return replace(lists, codes=lists.codes[group])


def _joined(lists: pa.Array) -> pa.Array:
    items = pc.binary_join(lists, _MARK)
    marked = pc.binary_join_element_wise(_EMPTY, items, _MARK)
    return pc.if_else(pc.equal(items, _EMPTY), _EMPTY, marked)


def _converted(key: str, convert: Callable[[str], str | Sequence[str]]) -> str:
    found = key[1:].split(_ITEM) if key[:1] == _ITEM else convert(key)
    if isinstance(found, str):
        return found.lstrip(_ITEM)
    items = [text if isinstance(text := convert(item), str) else item for item in found]
    return "".join(_ITEM + item for item in items) if any(items) else ""


def _from_keys(keys: Sequence[pa.Array]) -> Coded:
    hashed = pa.chunked_array([from_texts([""]), *keys]).dictionary_encode()
    codes = np.concatenate([to_numpy(chunk.indices) for chunk in hashed.chunks])[1:]
    values = hashed.chunks[-1].dictionary
    is_list = pc.starts_with(values, _ITEM)
    if not is_list.true_count:
        return Coded(codes, values)
    nulls = pa.nulls(len(values), pa.string())
    lists = pc.split_pattern(pc.if_else(is_list, pc.utf8_slice_codeunits(values, 1), nulls), _ITEM)
    return Coded(codes, pc.coalesce(pc.binary_join(lists, text_scalar("; ")), values), lists)
