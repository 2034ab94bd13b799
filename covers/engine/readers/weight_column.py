"""Weights as spreadsheets write them: left empty, or with a decimal comma."""

import re

from covers.engine.readers.collector import Collector

# 1,234 could be a thousand or one, so three digits after the comma are never guessed at.
_DECIMAL_COMMA = re.compile(r"0,\d+|\d+,(\d{1,2}|\d{4,})")
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


class WeightColumn:
    def __init__(self, into: Collector, present: bool) -> None:
        self._into = into
        self._mention_empty = present
        self._saw_comma = False
        self._point: tuple[int, str] | None = None

    def plain(self, line: int, cell: str) -> str:
        if not cell and self._mention_empty:
            self._mention_empty = False
            self._into.notes.append(f"An empty weight counts 1; the first is on line {line}.")
        if "," in cell and _DECIMAL_COMMA.fullmatch(cell):
            self._saw_comma, cell = True, cell.replace(",", ".")
        elif "." in cell and _MAYBE_THOUSANDS.fullmatch(cell):
            self._point = self._point or (line, cell)
        if self._saw_comma and self._point:
            raise self._into.text.error(
                self._point[0],
                f"beside decimal commas, the point in {self._point[1]} may mark thousands. "
                "Save the weights without separators for thousands.",
            )
        return cell or "1"
