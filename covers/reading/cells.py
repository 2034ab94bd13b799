"""A source's cells by role, still as text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from covers.reading.records import Cells, Problem, Reason, excerpt


@dataclass
class RoleCells:
    source: str
    cells: dict[str, Cells]
    lines: NDArray[np.int32]
    files: Sequence[str] | None = None
    """Each row's own file, where the source is a set of song folders."""
    headers: dict[str, str] = field(default_factory=dict)
    list_roles: frozenset[str] = frozenset()
    """Roles whose header says that a cell lists several artists."""
    skipped: list[Problem] = field(default_factory=list)
    repaired: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    used_flags: frozenset[tuple[str, str]] = frozenset()

    def problem(self, row: int, reason: Reason, text: str = "") -> Problem:
        file = self.files[row] if self.files else self.source
        return Problem(file, int(self.lines[row]), reason, excerpt(text))

    def skip(self, rows: NDArray[np.bool_], reason: Reason) -> None:
        if rows.any():
            self.skipped += [self.problem(row, reason) for row in np.flatnonzero(rows).tolist()]
            self.cells = {role: cells.filter(~rows) for role, cells in self.cells.items()}
            self.lines = self.lines[~rows]
            self.files = self.files and list(compress(self.files, ~rows))
