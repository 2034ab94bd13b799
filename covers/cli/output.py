"""The one table writer. Results go to stdout and everything else to stderr."""

import io
import json
import re
import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import zip_longest
from typing import Any

from covers.text import escape_markdown, printable, write_csv

# JSON escapes the low control characters, but terminals obey these too.
_RAW_IN_JSON = re.compile("[\x7f-\x9f\u202a-\u202e]")
COUNT = ",.10g"
"""The format of a count. Shares of covers may make it a fraction, shown to two places."""
_GAP = "  "
_NARROWEST_TEXT = 8


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    MARKDOWN = "markdown"


@dataclass(frozen=True)
class Column:
    """`spec` is a number's format, such as ",d"; a column without one holds text."""

    key: str
    title: str
    spec: str = ""
    missing: str = ""

    def show(self, row: Mapping[str, Any]) -> str:
        value = row.get(self.key)
        if value is None:
            return self.missing
        return format(round(value, 2) if self.spec == COUNT and value > 1 else value, self.spec)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Mapping[str, Any]]
    title: str = ""
    notes: Sequence[str] = ()
    lines: Sequence[str] = ()
    """A list that is never wrapped, so that a line can be copied whole."""


def write_result(
    format: Format, document: Mapping[str, Any], *tables: Table, flat: Table | None = None
) -> None:
    """Print `document` as JSON, or `tables` for reading, or `flat` (the first table) as CSV."""
    if format is Format.JSON:
        ascii_only = not _stdout_is_utf8()
        text = json.dumps(document, indent=2, ensure_ascii=ascii_only, allow_nan=False)
        print(_RAW_IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text))
    elif format is Format.CSV:
        _write_csv(flat or tables[0])
    else:
        render = _markdown if format is Format.MARKDOWN else _plain
        print("\n\n".join("\n".join(render(table)) for table in tables))
    sys.stdout.flush()


def notice(message: str) -> None:
    print("\n".join(printable(line) for line in message.split("\n")), file=sys.stderr)


def open_in_browser(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        notice(f"No browser was found. Open {address} yourself.")


def _stdout_is_utf8() -> bool:
    return (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"


def _write_csv(table: Table) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # A file keeps every name, whatever the locale.
    write_csv(sys.stdout, [column.key for column in table.columns], table.rows)
    for note in table.notes:
        notice(note)


def _markdown(table: Table) -> list[str]:
    lines = [f"**{escape_markdown(table.title)}**", ""] if table.title else []
    if table.columns:
        grid = [
            [column.title for column in table.columns],
            ["---:" if column.spec else ":---" for column in table.columns],
            *([escape_markdown(c.show(row)) for c in table.columns] for row in table.rows),
        ]
        lines += [f"| {' | '.join(cells)} |" for cells in grid]
    lines += [f"- {escape_markdown(line)}" for line in table.lines]
    for note in table.notes:
        lines += ["", escape_markdown(note)]
    return lines


def _plain(table: Table) -> list[str]:
    width = max(shutil.get_terminal_size().columns if sys.stdout.isatty() else 80, 40)
    encoding = sys.stdout.encoding or "utf-8"

    def shown(text: str) -> str:
        # Escaped here, not by the stream, so that columns are measured as they will appear.
        return printable(text).encode(encoding, "backslashreplace").decode(encoding)

    lines = _wrap(shown(table.title), width) if table.title else []
    if table.columns:
        lines += [""] if lines else []
        titles = [shown(column.title) for column in table.columns]
        rows = [[shown(column.show(row)) for column in table.columns] for row in table.rows]
        lines += _lay_out(titles, rows, [bool(column.spec) for column in table.columns], width)
        lines += [""] if table.notes else []
    lines += [f"  {shown(line)}" for line in table.lines]
    for note in table.notes:
        lines += _wrap(shown(note), width)
    return lines


def _lay_out(
    titles: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool], width: int
) -> list[str]:
    """Text wraps and is never cut. rich's tables take a millisecond a row: too slow for --top 0."""
    widths = _column_widths(titles, rows, numeric, width)

    def join(cells: Sequence[str]) -> str:
        padded = (
            " " * (room - _cells(text)) + text if right else text + " " * (room - _cells(text))
            for text, room, right in zip(cells, widths, numeric, strict=True)
        )
        return _GAP.join(padded).rstrip()

    rule = "─" if _stdout_is_utf8() else "-"
    header = [_wrap(title, room)[::-1] for title, room in zip(titles, widths, strict=True)]
    lines = [join(cells) for cells in zip_longest(*header, fillvalue="")][::-1]
    lines.append(join([rule * room for room in widths]))
    for row in rows:
        wrapped = [_wrap(text, room) for text, room in zip(row, widths, strict=True)]
        lines += [join(cells) for cells in zip_longest(*wrapped, fillvalue="")]
    return lines


def _wrap(text: str, width: int) -> list[str]:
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
