"""Cutting one line of delimited text into cells, whatever is wrong with its quotes."""

import re
from functools import cache

from covers.reading.records import Reason
from covers.tables import limits

_AT_AN_END = re.compile(r'^\s*"|(?<!\d)"\s*$')  # After a digit it means inches.


@cache
def _cell_pattern(separator: str, forgiving: bool) -> re.Pattern[str]:
    between = re.escape(separator)
    end = rf" *+(?={between}|\Z)"
    quoted = rf' *+"((?:[^"]++|"")*+)"{end}'
    stray = rf' *+"(.{{0,{limits.FIELD_CHARACTERS}}}?)"{end}' if forgiving else "(?!)()"
    return re.compile(rf"{quoted}|{stray}|([^{between}]*+)")


def cut(line: str, separator: str, forgiving: bool = True) -> tuple[list[str], bool]:
    """The cells, and whether a quote was out of place."""
    if '"' not in line:
        return line.split(separator, limits.COLUMNS), False
    pattern = _cell_pattern(separator, forgiving)
    cells: list[str] = []
    position, has_stray = 0, False
    while position <= len(line) and len(cells) <= limits.COLUMNS:
        found = pattern.match(line, position)
        assert found is not None  # The last alternative matches the empty string.
        quoted, stray, bare = found.groups()
        if quoted is not None:
            cells.append(quoted.replace('""', '"'))
        elif stray is not None:
            has_stray = True
            inner = stray.replace('\\"', '"').replace('""', '"')
            cells.append(inner.strip('"') if inner.count('"') == 1 else inner)
        else:
            unclosed = bare.count('"') == 1 and bool(_AT_AN_END.search(bare))
            has_stray |= unclosed
            cells.append(bare.replace('"', "") if unclosed else bare)
        position = found.end() + 1
    return cells, has_stray


def fit(line: str, separator: str, width: int) -> tuple[list[str], Reason | None]:
    """Exactly `width` cells, and what had to be repaired to get them."""
    cells, has_stray = cut(line, separator)
    if has_stray and len(cells) < width:
        cells = max(cells, cut(line, separator, forgiving=False)[0], key=len)
    repair = Reason.STRAY_QUOTE if has_stray else None
    if len(cells) > width:
        rejoined = _rejoin(cells, separator)
        if len(rejoined) == width:
            return rejoined, Reason.UNQUOTED_SEPARATOR
        if any(cell.strip() for cell in cells[width:]):
            repair = Reason.EXTRA_CELLS
    return cells[:width] + [""] * (width - len(cells)), repair


def _rejoin(cells: list[str], separator: str) -> list[str]:
    """In `Earth, Wind & Fire` or `10,000 Maniacs` the comma is part of the text."""
    joined = cells[:1]
    for cell in cells[1:]:
        in_number = separator == "," and joined[-1].isdigit() and re.match(r"\d{3} \w", cell)
        if (cell.startswith(" ") and cell.strip()) or in_number:
            joined[-1] += separator + cell
        else:
            joined.append(cell)
    return joined
