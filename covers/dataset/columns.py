"""The dataset's table as numpy arrays."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from covers.arrays import to_numpy

Makers = Mapping[str, Callable[[], pa.Array]]
"""What makes each column. A ranking needs few of them, so none is made before it is needed."""


class Columns:
    """Arrays by row, in order of song and performance. Text is converted on first use."""

    def __init__(self, makers: Makers) -> None:
        self._makers = makers
        self._arrays: dict[str, pa.Array] = {}
        self.song = to_numpy(self.array("song_number"))
        self.performance = to_numpy(self.array("performance_number"))
        self.artist = to_numpy(self.array("artist").indices)
        """A position in `artists`."""
        self.weight = to_numpy(self.array("weight"))
        self.is_guest = to_numpy(self.array("is_guest"))
        self.is_original = to_numpy(self.array("is_original"))
        self.is_cover = to_numpy(self.array("is_cover"))

    @cached_property
    def artists(self) -> list[str]:
        names: list[str] = self.array("artist").dictionary.to_pylist()
        return names

    @cached_property
    def year(self) -> NDArray[Any]:
        """0 where the row has no date."""
        years = self.array("year")
        values = to_numpy(years)
        return values * to_numpy(years.is_valid()) if years.null_count else values

    @cached_property
    def song_start(self) -> NDArray[Any]:
        """By song: its first row, which is of the original if it has one."""
        return np.flatnonzero(np.diff(self.song, prepend=-1))

    @property
    def has_collaborations(self) -> bool:
        return bool(self.performance[-1] + 1 < len(self.performance))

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


def whole_if_possible(number: float) -> float:
    """Counts are whole unless a pair list gave fractional weights."""
    return int(number) if float(number).is_integer() else float(number)


def runs(starts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[Any]:
    """The ranges `start .. start + length`, laid end to end."""
    ends = np.cumsum(lengths)
    positions: NDArray[Any] = np.arange(lengths.sum()) + np.repeat(starts - ends + lengths, lengths)
    return positions
