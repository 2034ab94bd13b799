"""The dataset's table as numpy arrays."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from covers.arrays import from_texts, to_numpy
from covers.dataset.basis import explain

Makers = Mapping[str, Callable[[], pa.Array]]
"""What makes each column. A ranking needs few of them, so none is made before it is needed."""
FactsByName = dict[str, dict[str, list[str]]]
"""By field and value: the artists who have it."""

WRITERS_APART = ("; ", ";\N{NO-BREAK SPACE}")
"""What parts the names in the column `writers`, and how it is written inside a name."""


class Writers(NamedTuple):
    """Distinct pairs, in order."""

    song: NDArray[Any]
    artist: NDArray[Any]


class Fact(NamedTuple):
    """A pair for each value that an artist has in one field, in order of artist."""

    artist: NDArray[Any]
    value: NDArray[Any]
    """A position in `values`, which are sorted."""
    values: list[str]

    def of(self, artist: int) -> list[str]:
        first, end = np.searchsorted(self.artist, [artist, artist + 1])
        return [self.values[value] for value in self.value[first:end]]


class Columns:
    """Arrays by row, in order of song and performance. Text is converted on first use."""

    def __init__(
        self,
        makers: Makers,
        facts: Callable[[], FactsByName],
        merges: Callable[[], dict[str, list[str]]],
        has_title: NDArray[Any] | None = None,
    ) -> None:
        """A build knows `has_title` already, which spares a ranking the column of titles."""
        self._has_title = has_title
        self._makers, self.facts_by_name, self._merges = makers, facts, merges
        self._arrays: dict[str, pa.Array] = {}
        self.song = to_numpy(self.array("song_number"))
        self.performance = to_numpy(self.array("performance_number"))
        self.weight = to_numpy(self.array("weight"))
        self.is_guest = to_numpy(self.array("is_guest"))
        self.is_original = to_numpy(self.array("is_original"))
        self.is_cover = to_numpy(self.array("is_cover"))
        self.artist = to_numpy(self.array("artist").indices)
        """A position in `names` and `artists`."""
        self.names = performers = self.array("artist").dictionary
        if len(self.array("writers").dictionary):
            everyone = pa.concat_arrays([performers, self._writer_lists[0]]).unique()
            self.names = everyone.sort()
            self.artist = self._positions(performers)[self.artist]

    @cached_property
    def artists(self) -> list[str]:
        """Performers and writers, sorted."""
        names: list[str] = self.names.to_pylist()
        return names

    def _positions(self, names: pa.Array) -> NDArray[Any]:
        """Of names that are all among the artists."""
        coded = pa.concat_arrays([self.names, names]).dictionary_encode()
        return to_numpy(coded.indices)[len(self.names) :]

    @cached_property
    def merges(self) -> dict[str, list[str]]:
        """By shown name: the other spellings that it stands for."""
        kept = set(self.artists)
        return {name: spellings for name, spellings in self._merges().items() if name in kept}

    @cached_property
    def _writer_lists(self) -> tuple[pa.Array, NDArray[Any]]:
        """The names in the distinct cells of `writers`, end to end, and where each cell starts."""
        import pyarrow.compute as pc

        lists = pc.split_pattern(self.array("writers").dictionary, WRITERS_APART[0])
        return pc.replace_substring(lists.values, *WRITERS_APART[::-1]), to_numpy(lists.offsets)

    @cached_property
    def writers(self) -> Writers:
        if not len(self.array("writers").dictionary):
            return Writers(*np.zeros((2, 0), np.int32))
        (names, starts), cell = self._writer_lists, self._by_song("writers")
        song = np.flatnonzero(cell >= 0).astype(np.int32)
        sizes = np.diff(starts)[cell[song]]
        artist = self._positions(names)[runs(starts[cell[song]], sizes)]
        return Writers(np.repeat(song, sizes), artist)

    @cached_property
    def facts(self) -> dict[str, Fact]:
        facts = {}
        for field, holders in self.facts_by_name().items():
            artist = self._positions(from_texts(n for names in holders.values() for n in names))
            value = np.repeat(
                np.arange(len(holders), dtype=np.int32), [*map(len, holders.values())]
            )
            order = np.argsort(artist, kind="stable")
            facts[field] = Fact(artist[order], value[order], list(holders))
        return facts

    @cached_property
    def has_original(self) -> NDArray[Any]:
        """By song."""
        return np.take(self.is_original, self.song_start)

    @cached_property
    def is_inferred(self) -> NDArray[Any]:
        """By song: whether its original is only a guess from dates."""
        rules = [*self.array("original_rule").dictionary.to_pylist(), None]
        return np.take([rule == "inferred" for rule in rules], self._by_song("original_rule"))

    def _by_song(self, name: str) -> NDArray[Any]:
        """The position of each song's text in the column's dictionary, or -1."""
        column, start = self.array(name), self.song_start
        return np.where(_is_valid(column)[start], to_numpy(column.indices)[start], -1)

    def why_original(self, song: int) -> str:
        row = int(self.song_start[song])
        return explain(*(self.array(n)[row].as_py() for n in ("original_basis", "original_rule")))

    @cached_property
    def year(self) -> NDArray[Any]:
        """0 where the row has no date."""
        years = self.array("year")
        values = to_numpy(years)
        return np.where(_is_valid(years), values, np.int16(0))

    @cached_property
    def song_start(self) -> NDArray[Any]:
        """By song: its first row, which is of the original if it has one."""
        return np.flatnonzero(np.diff(self.song, prepend=-1))

    @property
    def has_collaborations(self) -> bool:
        return bool(self.performance[-1] + 1 < len(self.performance))

    @cached_property
    def has_title(self) -> NDArray[Any]:
        """By song. A row of a pair list has none."""
        return self._by_song("song") >= 0 if self._has_title is None else self._has_title

    def title(self, song: int) -> str | None:
        """None for a row of a pair list."""
        title: str | None = self.array("song")[int(self.song_start[song])].as_py()
        return title

    @property
    def table(self) -> pa.Table:
        return pa.table({name: self.array(name) for name in self._makers})

    def array(self, name: str) -> pa.Array:
        if name not in self._arrays:
            self._arrays[name] = self._makers[name]()
        return self._arrays[name]


def _is_valid(array: pa.Array) -> NDArray[Any]:
    """`array.is_valid()` would import Arrow's kernels, which a stored ranking can do without."""
    if not array.null_count:
        return np.ones(len(array), dtype=bool)
    bits = [None, array.buffers()[0]]
    return to_numpy(pa.Array.from_buffers(pa.bool_(), len(array), bits, offset=array.offset))


def whole_if_possible(number: float) -> float:
    """Counts are whole unless a pair list gave fractional weights."""
    return int(number) if float(number).is_integer() else float(number)


def runs(starts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[Any]:
    """The ranges `start .. start + length`, laid end to end."""
    ends = np.cumsum(lengths)
    positions: NDArray[Any] = np.arange(lengths.sum()) + np.repeat(starts - ends + lengths, lengths)
    return positions
