"""Finding the original in a table of one song's versions, by notes such as "First release"."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_MARK = re.compile(
    r"\bfirst (release|recording|performance)\b(?! (?:of|on|as|in|by|for|with)\b)", re.I
)


class Marked(NamedTuple):
    song: str
    artist: str
    date: str
    kinds: frozenset[str]


def kinds_in(note: str) -> frozenset[str]:
    return frozenset(kind.lower() for kind in _MARK.findall(note))


def is_one_song(marked: Sequence[Marked]) -> bool:
    """A song has each mark once, though its versions may differ in title."""
    kinds = [kind for each in marked for kind in each.kinds]
    return len(kinds) == len(set(kinds))


def original_among(marked: Sequence[Marked]) -> Marked | None:
    """A release or a recording outranks a performance; then the earliest; then the release."""

    def order(each: Marked) -> tuple[bool, str, bool]:
        return each.kinds == {"performance"}, each.date or "9999", "release" not in each.kinds

    return min(marked, key=order, default=None)
