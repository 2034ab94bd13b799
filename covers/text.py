"""Keeping a user's text as text in a terminal, a spreadsheet and a Markdown page."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TextIO

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_MARKDOWN_SYNTAX = re.compile(r"[\\`*_\[\]<>|~$]|&(?=#?\w+;)")


def printable(text: str) -> str:
    """Spell out the characters that would move the cursor or reorder the line."""
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def storable(text: str) -> str:
    """Spell out lone surrogates, from JSON escapes or undecodable file names: UTF-8 has none."""
    return text.encode("utf-8", "backslashreplace").decode()


def guard_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would evaluate."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    """Undo `guard_formula`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def write_csv(file: TextIO, keys: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(keys)
    for row in rows:
        values = map(row.get, keys)
        writer.writerow(printable(guard_formula(v)) if isinstance(v, str) else v for v in values)


def escape_markdown(text: str) -> str:
    return _MARKDOWN_SYNTAX.sub(r"\\\g<0>", printable(text))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
