"""What a scrape has gathered so far. It is fit to write at any moment."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from scrapers.errors import RecordError
from scrapers.rows import Row, Terms

Advance = Callable[[str, float, float | None], None]
Notify = Callable[[str], None]

_FAILURES_IN_A_ROW = 3


@dataclass
class Harvest:
    terms: Terms
    advance: Advance
    notify: Notify
    # A group, such as a song, is stored whole: half a song could name the wrong original.
    groups: dict[str, Sequence[Row]] = field(default_factory=dict)
    left_out: Counter[str] = field(default_factory=Counter)
    failures: list[RecordError] = field(default_factory=list)
    _streak: int = 0

    @property
    def rows(self) -> list[Row]:
        return [row for group in self.groups.values() for row in group]

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Go on past a record that fails, so that it cannot block the rest on every run."""
        try:
            yield
        except RecordError as error:
            self._streak += 1
            if self._streak == _FAILURES_IN_A_ROW:
                raise
            self.failures.append(error)
        else:
            self._streak = 0
