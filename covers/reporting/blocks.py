"""What the sections hand to the templates. Every string in them is plain text."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

Figure = dict[str, Any]
"""The `data` and `layout` of a plotly figure."""
Pick = dict[str, str | int]
"""What a click in a chart tells the page: the name of an `artist`, or the number of a `song`."""


@dataclass(frozen=True)
class Table:
    """The first `text_columns` hold words; the rest hold numbers."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    optional_columns: int = 0
    """So many of the last give way on a narrow screen."""
    picks: Sequence[Pick | None] | None = None
    """For a chart of these rows. By default a first column headed Artist gives them."""

    @classmethod
    def of(cls, columns: Mapping[str, Iterable[str]], **layout: Any) -> "Table":
        return cls(list(columns), list(zip(*columns.values(), strict=True)), **layout)


class Swatch(NamedTuple):
    """An entry of a chart's key. The shape is a CSS class."""

    shape: str
    colour: str
    label: str


@dataclass(frozen=True)
class Chart:
    id: str
    topic: str
    finding: str
    note: str
    figure: Figure
    table: Table
    """The same numbers, for screen readers and for browsers without JavaScript."""
    key: Sequence[Swatch] = ()


@dataclass(frozen=True)
class LeftOut:
    topic: str
    reason: str


@dataclass(frozen=True)
class Podium:
    """The first few artists of a decade or a group."""

    title: str
    size: str
    places: list[tuple[int, str, bool]]
    """Rank, name, and whether the score rests on one song or one coverer."""
    remark: str = ""
    is_thin: bool = False


@dataclass(frozen=True)
class Section:
    """A template named after `id`, if there is one, shows `content`."""

    id: str
    topic: str
    finding: str
    intro: str
    parts: Sequence[Chart | LeftOut] = ()
    content: object = None
    explained: Sequence[int] = ()
    """The nodes that a reader can click on here."""
    podiums: Sequence[Podium] = ()
