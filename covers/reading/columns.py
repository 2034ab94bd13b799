"""A column as a whole: what kind of values it holds, and how they relate to another's.

Everything here is measured on all rows, so their order changes nothing.
"""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from covers.artists.keys import title_keys
from covers.codes import Numbers, combine, first_rows
from covers.reading import values
from covers.reading.coded import Coded, concatenate, encode, matching
from covers.reading.headers import Meaning
from covers.reading.values import PATTERNS, Kind
from covers.tables.table import Body, excerpt

_NOT_TEXT = f"^(?:{'|'.join(PATTERNS.values())})$"
_PAIR_JOINERS = (" & ", " x ", " X ", " and ", " + ", " / ", " with ", "; ", ";", "|", ", ")
_FEW_TITLES = 20_000


@dataclass(eq=False)
class Column:
    index: int
    header: str
    """Empty where the table has none."""
    label: str
    """What its role is told from: the header, or what its place in a nested file says."""
    meaning: Meaning
    _body: Body
    _cells: Coded | None = field(default=None, init=False)

    def __str__(self) -> str:
        return repr(excerpt(self.header)) if self.header else f"column {self.index + 1}"

    @property
    def cells(self) -> Coded:
        if self._cells is None:  # Before Python 3.12, cached_property runs one thread at a time.
            self._cells = self.read(as_typed=False)
        return self._cells

    def read(self, as_typed: bool) -> Coded:
        cells = encode(self._body.coded(self.index)).with_lists()
        return cells.mapped(values.UNTIDY, values.as_typed if as_typed else values.tidy)

    def originals_within(self) -> "Column":
        return _OriginalsInTitles(self.index, self.header, "", Meaning(), self._body)

    @cached_property
    def _counts(self) -> Numbers:
        """Of each value but the empty one."""
        return self.cells.counts()[1:]

    @property
    def distinct(self) -> int:
        return len(self._counts)

    @property
    def filled(self) -> int:
        return int(self._counts.sum())

    def share(self, pattern: str) -> float:
        """Of the filled cells, those that match a regular expression."""
        return float(self._counts[self.cells.matching(pattern)[1:]].sum() / max(1, self.filled))

    @cached_property
    def kind(self) -> Kind:
        # The values that come first mostly fill over half of the rows, and then settle it.
        for end in (np.searchsorted(np.cumsum(self._counts), 0.6 * self.filled) + 1, None):
            is_text = ~matching(self.cells.values[1:][:end], _NOT_TEXT)
            if self.filled and self._counts[:end][is_text].sum() >= self.filled / 2:
                return Kind.TEXT
        shares = {kind: self.share(f"^(?:{pattern})$") for kind, pattern in PATTERNS.items()}
        said = 1 - shares.pop(Kind.EMPTY)  # A dash is a way to leave a cell empty.
        if not self.filled or not said:
            return Kind.EMPTY
        if shares.pop(Kind.FLAG) > 0.9 * said:
            return Kind.FLAG
        finest_first = (Kind.YEAR, Kind.DATE, Kind.NUMBER, Kind.ADDRESS, Kind.CODE)
        return next((kind for kind in finest_first if shares[kind] > said / 2), Kind.TEXT)

    @property
    def holds_dates(self) -> bool:
        return self.kind in (Kind.YEAR, Kind.DATE)

    @property
    def holds_amounts(self) -> bool:
        """Whether it is numbers above 0 that do not merely count the rows."""
        is_counter = self.distinct == self.filled > 10
        is_numeric = self.share(f"^(?:{PATTERNS[Kind.NUMBER]})$") > 0.5
        return is_numeric and not (is_counter or self.holds_dates or self.share("^-|^0$"))

    @property
    def holds_kinds(self) -> bool:
        """Whether the cells say `original` and `cover`, or `first release`, in words."""
        return self.distinct < 50 and self.share(values.KIND_WORDS) > 0.5

    @property
    def holds_teams(self) -> bool:
        """Whether it is mostly lists, or pairs."""
        lists = self.cells.lists
        return bool(self.pair_joiner) if lists is None else lists.null_count < len(lists) / 2

    @cached_property
    def pair_joiner(self) -> str:
        """What joins the two names, if nearly every row is a pair."""
        if self.kind != Kind.TEXT or self.distinct < 3 or self.cells.lists is not None:
            return ""
        for joiner in _PAIR_JOINERS:
            if self.share(re.escape(joiner)) >= 0.9:
                pairs = [cell.split(joiner) for cell in self.cells.values.to_pylist()[1:]]
                names = [name for pair in pairs if len(pair) == 2 for name in pair]
                # In a list of duos, such as `Sam & Dave` and `Hall & Oates`, no name recurs.
                do_recur = len(set(names)) < 0.9 * len(names)
                return joiner if do_recur and len(names) > len(pairs) else ""
        return ""

    def years(self) -> Numbers:
        """Each row's, or 0."""
        found = self.cells.replaced(r"(?s)^.*?(\d{4}).*", r"\1")
        texts = found.values.to_pylist()
        return found.lookup([int(text) if re.fullmatch(r"\d{4}", text) else 0 for text in texts])


class _OriginalsInTitles(Column):
    """The artists that a column of titles names, as in `Outfit (Drive-By Truckers cover)`."""

    def read(self, as_typed: bool) -> Coded:
        names = super().read(as_typed).replaced(f"^.+?{values.ORIGINAL_IN_TITLE}.*|^.*", r"\1\2")
        return names.replaced(values.STYLES, "")


def agreement(first: Coded, second: Coded) -> float:
    """Of the rows where both are filled, the share where they say the same."""
    one, other = np.split(concatenate([first, second]).codes, 2)
    both = (one > 0) & (other > 0)
    return float((one == other)[both].mean()) if both.any() else 0.0


def overlap(first: Coded, second: Coded) -> float:
    """The share of the smaller column's values that occur in the other one too."""
    sizes = len(first.values) - 1, len(second.values) - 1
    return (sum(sizes) + 1 - len(concatenate([first, second]).values)) / max(1, min(sizes))


def spread(key: Coded, value: Coded) -> float:
    """How many values a key has, on average."""
    keys, pairs = _pairs(key, value)
    return float((pairs.max() + 1) / np.count_nonzero(np.bincount(keys))) if len(keys) else 1.0


def determination(key: Coded, value: Coded) -> float:
    """The share of rows that have the commonest value of their key."""
    keys, pairs = _pairs(key, value)
    commonest = np.zeros(len(key.values), np.int64)
    np.maximum.at(commonest, keys[first_rows(pairs)], np.bincount(pairs))
    return float(commonest.sum() / len(keys)) if len(keys) else 1.0


def go_together(first: Coded, second: Coded) -> float:
    """1 if each value of one column has its own value in the other, as an id has its title."""
    return min(determination(first, second), determination(second, first))


def by_title_key(titles: Coded) -> Coded:
    """With the versions of a title under one code, unless that would be slow."""
    if len(titles.values) > _FEW_TITLES:
        return titles
    keys = encode(title_keys(titles.values))
    return Coded(titles.lookup(keys.codes), keys.values)


def _pairs(key: Coded, value: Coded) -> tuple[Numbers, Numbers]:
    """For the rows where both are filled, the key and a code for the two together."""
    both = (key.codes > 0) & (value.codes > 0)
    keys = key.codes[both]
    return keys, combine(keys, value.codes[both])
