"""JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator
from typing import Any

from covers.errors import CoversError
from covers.reading.json_shapes import Located, find_records
from covers.reading.options import ReadOptions
from covers.reading.records import NoRecordsError, Problem, Reason, Records, excerpt, text_array
from covers.reading.tables import HEAD_ROWS, cell_text, layout_with_header, read_grid
from covers.tables import limits

_BRACKET = re.compile(r'(?:[^"{}\[\]]++|"(?:[^"\\]++|\\.)*+")*+([{}\[\]])')


def looks_like_json(text: str) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[{\["\]])', text))


def read_json(name: str, text: str, options: ReadOptions) -> Records:
    skipped: list[Problem] = []
    try:
        document = _parse(name, text if text.strip() else "[]")
    except json.JSONDecodeError as error:
        if not re.match(r"\s*\{.*\}[ \t]*\n\s*\S", text) and not name.endswith(("jsonl", "ndjson")):
            raise CoversError(
                f"{name}, line {error.lineno}: not valid JSON ({error.msg.lower()}). "
                "Mend it there, or save the file again."
            ) from None
        document = list(_parse_lines(name, text, skipped))
    if isinstance(document, list) and document and all(isinstance(r, list) for r in document):
        rows = [(number, [*map(cell_text, row)]) for number, row in enumerate(document, 1)]
        return read_grid(name, rows, options)
    found = find_records(name, document, skipped)
    if not found:
        raise NoRecordsError(f"{name} holds no records. Give an array of objects, one a cover.")
    keys = list(dict.fromkeys(key for _, record in found for key in record))
    head = [
        [cell_text(row.get(key)) for key in keys[: limits.COLUMNS]] for _, row in found[:HEAD_ROWS]
    ]
    records = layout_with_header(name, keys, head, options).records(
        lambda index: text_array(cell_text(record.get(keys[index])) for _, record in found),
        [line for line, _ in found],
    )
    records.skipped += skipped
    return records


def _parse(name: str, text: str, first_line: int = 1) -> Any:
    """Parse, giving each object the line that it opens on."""
    opened, closed = [], []
    line, position = first_line, 0
    while found := _BRACKET.match(text, position):
        line += text.count("\n", position, position := found.end())
        if found[1] in "{[":
            opened.append(line)
            if len(opened) > limits.JSON_DEPTH:
                raise CoversError(
                    f"{name}, line {line}: nested too deep; the limit is {limits.JSON_DEPTH} "
                    "levels. Give an array of flat records."
                )
        elif opened:
            start = opened.pop()
            closed += [start] if found[1] == "}" else []
    lines = iter(closed)  # The parser finishes objects in the order they close.

    def located(pairs: list[tuple[str, Any]]) -> Located:
        located = Located(pairs)
        located.line = next(lines, line)
        return located

    # Numbers stay as written: the artist 311 and the id 007 are text.
    return json.loads(text, object_pairs_hook=located, parse_int=str, strict=False)


def _parse_lines(name: str, text: str, skipped: list[Problem]) -> Iterator[Located]:
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        try:
            record = _parse(name, line.strip("\ufeff, \t"), number)
        except json.JSONDecodeError:
            record = None
        if isinstance(record, Located):
            yield record
        else:
            skipped.append(Problem(name, number, Reason.UNREADABLE, excerpt(line)))
