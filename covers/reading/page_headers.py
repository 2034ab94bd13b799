"""Finding the header of a web page's table, which may take two rows, and each column's role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from covers.reading.headers import role_of, squash
from covers.tables.html import EMPTY, Cell, PageTable

ROLES = (
    *("song", "original_song", "artist", "original_artist", "date", "original_date"),
    *("guest", "writer", "notes"),
)

_HEADER_WITHIN_ROWS = 8
_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Header:
    labels: tuple[str, ...]
    columns: dict[str, int]
    body: list[list[Cell]]

    def label(self, role: str) -> str:
        at = self.columns.get(role, len(self.labels))
        return self.labels[at][:_LONGEST_LABEL] if at < len(self.labels) else ""


def find_header(grid: PageTable, chosen: Mapping[str, str]) -> Header:
    """`chosen` gives for a role the header, or the position from 1, that the user named."""
    rows = [row for row in grid.rows if any(cell.lines for cell in row)]
    best, best_score = Header((), _assign([], [], chosen), rows), (0, False)
    for start, first in enumerate(rows[:_HEADER_WITHIN_ROWS]):
        if len(first) > 1 and len(set(first)) == 1:
            continue  # A title across the whole table.
        end = start + 1
        while end < len(rows) and _continues_header(rows[end - 1], rows[end]):
            end += 1
        stacks = [
            list(dict.fromkeys(cell.text for cell in stack if cell.lines))
            for stack in zip_longest(*rows[start:end], fillvalue=EMPTY)
        ]
        columns = _assign(stacks, rows[end : end + 20], chosen)
        marked = _is_all_headings(first)
        named = sum(not chosen.get(role, "").isdecimal() for role in columns)
        # One plain cell that reads like a header is more likely a band called "Band".
        score = (named if marked or named > 1 or start == 0 else 0, marked)
        if score > best_score:
            best_score = score
            best = Header(tuple(" ".join(stack) for stack in stacks), columns, rows[end:])
        if marked and named > 1:
            break
    return best


def _is_all_headings(row: Sequence[Cell]) -> bool:
    return all(cell.is_heading for cell in row if cell.lines)


def _continues_header(above: Sequence[Cell], row: Sequence[Cell]) -> bool:
    has_groups = len(set(above)) < len(above) or bool(set(above) & set(row) - {EMPTY})
    return has_groups and _is_all_headings(row) and len(set(row)) > 1


def _assign(
    stacks: Sequence[Sequence[str]], sample: Sequence[Sequence[Cell]], chosen: Mapping[str, str]
) -> dict[str, int]:
    """A column under a two-row header goes by both words, then by the lower, then the upper."""
    columns = {role: int(name) - 1 for role, name in chosen.items() if name.isdecimal()}
    named = {squash(name) or name: role for role, name in chosen.items() if role not in columns}
    labels = [" ".join(stack)[:_LONGEST_LABEL] for stack in stacks]

    def doubt(at: int) -> tuple[bool, bool, bool]:
        """Of rivals, "Track" over numbers comes last, and a header that says more first."""
        is_wordless = not any(
            re.search(r"[^\W\d]", row[at].text) for row in sample if at < len(row)
        )
        return is_wordless, "orig" not in squash(labels[at]), "cover" not in squash(labels[at])

    order = sorted(range(len(stacks)), key=doubt)
    for words in (slice(None), slice(-1, None), slice(1)):
        for at in order:
            label = " ".join(stacks[at][words])[:_LONGEST_LABEL]
            role = named.get(squash(label) or label)
            if not role and (role := _role_of(label)) in chosen:
                continue
            if role and role not in columns and at not in columns.values():
                columns[role] = at
    if "song" not in columns and "original_song" in columns:
        columns["song"] = columns.pop("original_song")
    # Beside "Covered by", a plain "Artist" can only be the one who was covered.
    if "cover" in squash(Header(tuple(labels), columns, []).label("artist")):
        for at in (at for at, label in enumerate(labels) if is_plain_artist(label)):
            columns.setdefault("original_artist", at)
    return dict(sorted(columns.items(), key=lambda item: item[1]))


def _role_of(label: str) -> str | None:
    role = "song" if brackets_the_original(label) else role_of(re.sub(r"\[.*?\]|\(s\)", "", label))
    role = "date" if role == "song_date" else role
    return role if role in ROLES else None


def brackets_the_original(label: str) -> bool:
    """As `Song (original artist)` does."""
    outside, bracket, inside = label.replace("(s)", "").partition("(")
    first_words = " ".join(inside.split()[:2])
    return (
        bool(bracket)
        and role_of(outside) == "song"
        and "original_artist" in map(role_of, (inside, first_words))
    )


def is_plain_artist(label: str) -> bool:
    return squash(label).removesuffix("s") in ("artist", "band")
