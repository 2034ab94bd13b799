"""What all tabular formats share: finding the header and keeping the columns that matter."""

import datetime
import json
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike

from covers.errors import CoversError
from covers.reading import advice, values
from covers.reading.cells import RoleCells
from covers.reading.columns import Assignment, Column, assign_roles
from covers.reading.headers import is_plural, role_of, squash
from covers.reading.options import ReadOptions
from covers.reading.parsing import parse_records
from covers.reading.records import (
    Cells,
    NoRecordsError,
    Problem,
    Reason,
    Records,
    excerpt,
    text_array,
)
from covers.tables import limits
from covers.tables.dates import is_only_a_date
from covers.tables.table import Table
from covers.text import storable

HEAD_ROWS = 200
_HEADER_SEARCH_ROWS = 30

Row = Sequence[str]


class UnclearColumnsError(CoversError):
    """A table whose columns cannot be given roles without a guess."""

    def __init__(self, message: str, has_artists: bool) -> None:
        super().__init__(message)
        self.has_artists = has_artists


@dataclass(frozen=True)
class Layout:
    name: str
    headers: list[str]
    """Empty strings where the table has no header."""
    first_row: int
    """Where the data starts among the head rows."""
    assignment: Assignment
    notes: list[str]

    @property
    def needed(self) -> list[int]:
        return sorted(set(self.assignment.roles.values()))

    def records(self, column: Callable[[int], Cells], lines: ArrayLike) -> RoleCells:
        roles = dict(sorted(self.assignment.roles.items(), key=lambda item: item[1]))
        headers = {role: self.headers[index] or str(index + 1) for role, index in roles.items()}
        records = RoleCells(
            self.name,
            {role: column(index) for role, index in roles.items()},
            np.asarray(lines, dtype=np.int32),
            headers=headers,
            list_roles=frozenset(role for role, header in headers.items() if is_plural(header)),
            notes=list(self.notes),
            used_flags=self.assignment.used_flags,
        )
        repeats = np.full(len(records.lines), any(self.headers))
        for role, index in roles.items():
            if pa.types.is_list(records.cells[role].type):
                repeats[:] = False
            elif repeats.any():
                cells, header = records.cells[role], storable(self.headers[index])
                repeats &= np.asarray(pc.equal(cells, header)) | np.asarray(
                    pc.equal(cells, f"\ufeff{header}")
                )
        records.skip(repeats, Reason.REPEATED_HEADER)
        if self.assignment.artist:
            records.cells["artist"] = text_array([self.assignment.artist] * len(records.lines))
            records.headers["artist"] = "--artist"
        return records


def read_table(table: Table, options: ReadOptions, exact_names: bool = False) -> Records:
    name = table.name
    if table.known:
        roles = {role: index for index, role in enumerate(table.header or ())}
        layout = Layout(name, [""] * len(roles), 0, Assignment(roles, frozenset(), None), [])
    elif table.header is not None:
        layout = layout_with_header(name, table.header, table.head, options)
    else:
        layout = find_layout(name, table.head, options)
    body = table.body(layout.first_row, len(layout.headers))
    raw = layout.records(body.column, body.lines)
    raw.headers = {} if table.known else raw.headers
    raw.files = body.files
    raw.notes += body.notes
    raw.skipped += [Problem(name, n, Reason(why), text) for n, why, text in body.skipped]
    raw.repaired += [Problem(name, n, Reason(why), text) for n, why, text in body.repaired]
    return parse_records(raw, exact_names)


def header_score(row: Row, options: ReadOptions) -> int:
    named = {squash(name) for _, name in options.columns if not name.isdecimal()}
    named.add("credit")  # It gets a role only as a last resort, but it is a header.
    meanings = {cell if squash(cell[:200]) in named else role_of(cell) for cell in set(row)}
    return len(meanings - {None})


def find_layout(name: str, head: Sequence[Row], options: ReadOptions) -> Layout:
    """The layout of a table whose first rows, none of them empty, are `head`."""
    if not head:
        raise NoRecordsError(f"{name} is empty. Give a file with a header and a row a cover.")
    filled = [sum(bool(cell.strip()) for cell in row) for row in head]
    usual = Counter(filled).most_common(1)[0][0]
    start = next(i for i, count in enumerate(filled) if count > 1 or usual == 1)
    scores = [header_score(row, options) for row in head[:_HEADER_SEARCH_ROWS]]
    if max(scores) > 1:
        # A later row must do clearly better, as data such as `Song B,Artist A` can look like one.
        best = scores.index(max(scores))
        start = next(
            i
            for i, score in enumerate(scores)
            if score > max(1, scores[best] / 2) and filled[i] >= filled[best]
        )
    notes = [f"{name}: the text above the table was passed over."] if start else []
    known = header_score(head[start], options)
    if known or _looks_like_a_header(head[start], head[start + 1 : start + 21]):
        if known < min(2, filled[start]):
            notes.append(
                f"{name}: the row that starts {excerpt(head[start][0])!r} was taken as the header."
            )
        return layout_with_header(name, head[start], head[start + 1 :], options, start + 1, notes)
    notes.append(
        f"{name}: no header was found, so the first row is data. "
        "If it is a header, give its names to --column."
    )
    width = Counter(map(len, head[start:])).most_common(1)[0][0]
    return layout_with_header(name, [""] * width, head[start:], options, start, notes)


def layout_with_header(
    name: str,
    header: Row,
    body: Sequence[Row],
    options: ReadOptions,
    first_row: int = 0,
    notes: Sequence[str] = (),
) -> Layout:
    if len(header) > limits.COLUMNS:
        raise CoversError(f"{name} has over {limits.COLUMNS:,} columns. Keep the ones that matter.")
    headers = [cell.strip() for cell in header]
    columns = []
    for title, *cells in list(zip_longest(headers, *body, fillvalue=""))[: len(headers)]:
        samples = [cell for cell in map(values.trim, cells) if cell]
        columns.append(Column(title, samples, has_gaps=len(samples) < len(cells)))
    assignment = assign_roles(columns, options)
    if assignment.doubt and (assignment.roles or options.columns or (len(headers) > 1 and body)):
        raise UnclearColumnsError(
            advice.describe(name, columns, assignment), has_artists="artist" in assignment.roles
        )
    if assignment.doubt:
        raise NoRecordsError(f"{name} is not a table of covers. Give it a header, or use --column.")
    return Layout(name, headers, first_row, assignment, list(notes))


def _looks_like_a_header(row: Row, body: Sequence[Row]) -> bool:
    """In any language: a word on top of dates, or lower-case words on top of capitalised names."""
    columns = list(zip_longest(row[: limits.COLUMNS], *body, fillvalue="")) if body else []
    heads_dates = any(
        top.strip().isalpha() and all(is_only_a_date(cell.strip()) for cell in cells)
        for top, *cells in columns
    )
    capitalised = sum(not any(cell.islower() for cell in cells) for _, *cells in columns)
    is_plain = all(cell.islower() and cell.strip().isidentifier() for cell in row)
    return heads_dates or (is_plain and capitalised > 1)


def read_grid(name: str, rows: Sequence[tuple[int, Row]], options: ReadOptions) -> RoleCells:
    """Read (line, cells) rows that are already in memory."""
    filled = [(line, row) for line, row in rows if any(cell.strip() for cell in row)]
    layout = find_layout(name, [row for _, row in filled[:HEAD_ROWS]], options)
    body = filled[layout.first_row :]
    return layout.records(
        lambda index: text_array(row[index] if index < len(row) else "" for _, row in body),
        [line for line, _ in body],
    )


def cell_text(value: object) -> str:
    """A typed cell as the text that a CSV would hold. A list becomes a JSON array of names."""
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, dict):
        return cell_text(value.get("name", value.get("title")))
    if isinstance(value, list):
        names = [text for item in value if (text := cell_text(item))]
        return json.dumps(names, ensure_ascii=False) if names else ""
    return str(value)
