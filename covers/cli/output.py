"""The one table writer. Results go to stdout and everything else to stderr."""

import csv
import io
import json
import re
import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from covers.cli.layout import lay_out, wrap
from covers.text import escape_markdown, guard_formula, printable

# JSON escapes the low control characters, but terminals obey these too.
_RAW_IN_JSON = re.compile("[\x7f-\x9f\u202a-\u202e]")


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
        return self.missing if value is None else format(value, self.spec)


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


def _stdout_is_utf8() -> bool:
    return (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"


def _write_csv(table: Table) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # A file keeps every name, whatever the locale.
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(column.key for column in table.columns)
    for row in table.rows:
        values = (row.get(column.key) for column in table.columns)
        writer.writerow(printable(guard_formula(v)) if isinstance(v, str) else v for v in values)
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

    lines = wrap(shown(table.title), width) if table.title else []
    if table.columns:
        lines += [""] if lines else []
        lines += lay_out(
            [shown(column.title) for column in table.columns],
            [[shown(column.show(row)) for column in table.columns] for row in table.rows],
            numeric=[bool(column.spec) for column in table.columns],
            width=width,
            rule="─" if _stdout_is_utf8() else "-",
        )
        lines += [""] if table.notes else []
    lines += [f"  {shown(line)}" for line in table.lines]
    for note in table.notes:
        lines += wrap(shown(note), width)
    return lines
