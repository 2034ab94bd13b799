"""Fitting a table to the terminal. Text wraps and is never cut.

rich's own tables take about a millisecond a row, too slow for `--top 0` on a large graph.
"""

from collections.abc import Sequence
from itertools import zip_longest

_GAP = "  "
_NARROWEST_TEXT = 8


def lay_out(
    titles: Sequence[str],
    rows: Sequence[Sequence[str]],
    *,
    numeric: Sequence[bool],
    width: int,
    rule: str,
) -> list[str]:
    widths = _column_widths(titles, rows, numeric, width)

    def join(cells: Sequence[str]) -> str:
        padded = (
            " " * (room - _cells(text)) + text if right else text + " " * (room - _cells(text))
            for text, room, right in zip(cells, widths, numeric, strict=True)
        )
        return _GAP.join(padded).rstrip()

    header = [wrap(title, room)[::-1] for title, room in zip(titles, widths, strict=True)]
    lines = [join(cells) for cells in zip_longest(*header, fillvalue="")][::-1]
    lines.append(join([rule * room for room in widths]))
    for row in rows:
        wrapped = [wrap(text, room) for text, room in zip(row, widths, strict=True)]
        lines += [join(cells) for cells in zip_longest(*wrapped, fillvalue="")]
    return lines


def wrap(text: str, width: int) -> list[str]:
    if _cells(text) <= width:
        return [text]
    from rich.cells import chop_cells

    lines: list[str] = []
    for word in text.split(" "):
        if lines and _cells(lines[-1]) + 1 + _cells(word) <= width:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, width)
    return lines


def _cells(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _column_widths(
    titles: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool], width: int
) -> list[int]:
    """Give each column what it needs; failing that wrap the titles, then the widest text."""
    content = [max((_cells(row[i]) for row in rows), default=0) for i in range(len(titles))]
    room = width - len(_GAP) * (len(titles) - 1)
    widths = [max(needed, _cells(title), 1) for needed, title in zip(content, titles, strict=True)]
    if sum(widths) > room:
        longest_words = [max(map(_cells, title.split()), default=1) for title in titles]
        widths = [max(pair) for pair in zip(content, longest_words, strict=True)]
    text_columns = [i for i, right in enumerate(numeric) if not right]
    while text_columns and sum(widths) > room:
        widest = max(text_columns, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_TEXT:
            break
        widths[widest] -= 1
    return widths
