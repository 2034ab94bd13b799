"""JSON and JSON Lines, with the line that each object opens on."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from covers.errors import CoversError
from covers.tables import limits
from covers.tables.files import File
from covers.tables.table import Fault, excerpt

_BRACKET = re.compile(r'(?:[^"{}\[\]]++|"(?:[^"\\]++|\\.)*+")*+([{}\[\]])')
_ASSIGNMENT = r"(?:module\.exports *=|export default|(?:export )?(?:const|let|var) \w+ *=)"
# What people leave in JSON: comments, a comma too many, the fence of a block of code, and
# the script that is wrapped round it.
_NO_DATA = re.compile(
    r'("(?:[^"\\\n]++|\\.)*+"?)|//.*|^```.*|,(?=(?:\s++|//.*+)*+[\]}])'
    rf"|^{_ASSIGNMENT}|;(?=\s*+\Z)",
    re.MULTILINE,
)


class Located(dict[str, Any]):
    """A JSON object that knows its line."""

    __slots__ = ("line",)
    line: int


def is_json(file: File) -> bool:
    looks_so = re.match(r'\s*(\{\s*["}]|\[\s*[{\["\]])', file.start)
    looks_so = looks_so or re.match(rf"\s*{_ASSIGNMENT}\s*[\[{{]", file.start)
    return bool(looks_so) or file.suffix in ("json", "jsonl", "ndjson")


def parse_json(file: File) -> tuple[Any, list[Fault]]:
    """The document, and the lines of JSON Lines that could not be read."""
    name, text = file.name, file.text()
    skipped: list[Fault] = []
    with suppress(json.JSONDecodeError):
        return _parse(name, text if text.strip() else "[]"), skipped
    text = _NO_DATA.sub(r"\1", text)
    try:
        return _parse(name, text), skipped
    except json.JSONDecodeError as error:
        if not re.match(r"\s*\{.*\}[ \t]*\n\s*\S", text) and file.suffix not in ("jsonl", "ndjson"):
            raise CoversError(
                f"{name}, line {error.lineno}: not valid JSON ({error.msg.lower()}). "
                "Mend it there, or save the file again."
            ) from None
        return list(_parse_lines(name, text, skipped)), skipped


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


def _parse_lines(name: str, text: str, skipped: list[Fault]) -> Iterator[Located]:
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
            skipped.append(Fault(number, "unreadable row", excerpt(line)))
