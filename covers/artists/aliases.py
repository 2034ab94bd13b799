"""The aliases file: `variant => name` merges, and a name alone on a line is never split."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from covers.artists.keys import name_key
from covers.errors import CoversError
from covers.tables.decoding import decode_text
from covers.tables.delimited import cut, sniff
from covers.tables.files import read_file

_NAME = r'"(?:[^"\\]|\\.)*"|.+?'
_MERGE = re.compile(rf"({_NAME})\s*(?:=>|->|→|\t|\s=\s)\s*(.*)")
_COMMENT = re.compile(r"#(\s|$)")
_NEEDS_QUOTES = re.compile(r'=>|->|→|\s=\s|^#|^".*"$')
_CSV_HEADERS = ("alias", "variant", "from", "spelling")
_MOST_LINES = 5


@dataclass(frozen=True)
class Aliases:
    merges: dict[str, str] = field(default_factory=dict)
    """The name to use, by the key of each variant and of the name itself."""
    whole: frozenset[str] = frozenset()
    """Keys of the names that are never split."""
    file: str = ""
    lines: tuple["_Line", ...] = ()

    def unmatched(self, present: Collection[str]) -> list[str]:
        """A notice of the lines that do nothing, given which of their keys the data holds."""
        reached, following = (
            set(present),
            {line.key: line.target for line in self.lines if line.target},
        )
        for key in present:
            while key in following and (key := following[key]) not in reached:
                reached.add(key)
        idle = [f"line {n} ({name})" for n, name, key, _ in self.lines if key not in reached]
        if not idle:
            return []
        more = f" and {len(idle) - _MOST_LINES:,} more" if len(idle) > _MOST_LINES else ""
        return [
            f"{self.file}: no artist matches {', '.join(idle[:_MOST_LINES])}{more}. "
            "Spell the first name of a line as the data does."
        ]


class _Line(NamedTuple):
    number: int
    name: str
    key: str
    target: str
    """The key that it is merged into, if any."""


def read_aliases(path: Path | None, exact_names: bool = False) -> Aliases:
    if path is None:
        return Aliases()
    text, _ = decode_text(read_file(str(path)), str(path))
    return parse_aliases(str(path), text, str if exact_names else name_key)


def parse_aliases(file: str, text: str, key_of: Callable[[str], str]) -> Aliases:
    targets: dict[str, tuple[str, int]] = {}
    lines = []
    separator = sniff(text).separator if file.lower().endswith((".csv", ".tsv")) else None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or _COMMENT.match(line):
            continue
        where = f"{file}, line {number}"
        names = _names(where, line, separator)
        if number == 1 and len(names) == 2 and names[0].lower() in _CSV_HEADERS:
            continue
        lines.append(_Line(number, names[0], key_of(names[0]), "".join(map(key_of, names[1:]))))
        if len(names) == 1:
            continue
        earlier, earlier_line = targets.setdefault(key_of(names[0]), (names[1], number))
        if key_of(earlier) != key_of(names[1]):
            raise CoversError(
                f"{where}: {names[0]} is already merged into {earlier} on line {earlier_line}. "
                "Keep one of the two."
            )
    merges = {key: _follow(file, key, targets, key_of) for key in targets}
    merges = {key_of(name): name for name in merges.values()} | merges
    whole = frozenset(line.key for line in lines if not line.target)
    return Aliases(merges, whole, file, tuple(lines))


def alias_line(variant: str, name: str) -> str:
    """A line that `parse_aliases` reads back as this merge."""
    return " => ".join(
        json.dumps(text, ensure_ascii=not text.isprintable())
        if _NEEDS_QUOTES.search(text) or not text.isprintable()
        else text
        for text in (variant, name)
    )


def _names(where: str, line: str, separator: str | None) -> list[str]:
    if merge := _MERGE.fullmatch(line):
        names = [_unquote(name) for name in merge.groups()]
    elif separator:
        names = [name.strip() for name in cut(line, separator)[0] if name.strip()]
    else:
        names = [_unquote(line)]
    if not all(names) or not 1 <= len(names) <= 2 or line.startswith(("=>", "->")):
        raise CoversError(f"{where}: write `variant => name`, or one name to keep it whole.")
    return names


def _unquote(name: str) -> str:
    try:
        return str(json.loads(name)) if name.startswith('"') else name
    except ValueError:
        return name  # "Weird Al" Yankovic


def _follow(
    file: str, key: str, targets: dict[str, tuple[str, int]], key_of: Callable[[str], str]
) -> str:
    visited = {key}
    while True:
        name, line = targets[key]
        if key_of(name) == key or key_of(name) not in targets:
            return name
        key = key_of(name)
        if key in visited:
            raise CoversError(f"{file}, line {line}: these merges run in a circle. Remove one.")
        visited.add(key)
