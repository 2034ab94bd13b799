"""Finding a table's header and the role of each column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from scrapers.pages.grid import EMPTY, Cell, Grid

# For each role, headers from the surest to the least sure, in the form that `_plain` gives.
_HEADERS = {
    "song": (
        r"song( title| name| choice| covered| performed)?|(cover|covered) song",
        r"original (song|title)|title|track (title|name)|composition|tune",
        r"cover title|track|single",
    ),
    "original_artist": (
        r"orig(inal)? (recording )?(artist|performer|singer|band|act)( name)?"
        r"|(originally|original|first)( performed| recorded| released| sung| version)? by"
        r"|artist covered|cover of",
        r"original( version| recording)?|covered artist|made famous by",
    ),
    "artist": (
        r"cover(ing)? (artist|band|performer|act)|cover(ed)? by",
        r"(recording |performing )?(artist|performer)( name| band| group)?"
        r"|(performed|recorded|sung) by",
        r"band|group|singer|act|musician|contestant|vocalist",
    ),
    "original_date": (r"original( release)? (year|date)|(year|date)( of)? original( release)?",),
    "date": (
        r"cover (year|date)|(year|date)( of)? cover(ed)?",
        r"(release )?(year|date)|(year|date)( of)? (release|released|recorded|performed)|released",
    ),
    "guest": (r"featuring|feat|guest|(featured|guest) artist",),
    "notes": (r"note|info|comment|remark|detail",),
}
ROLES = tuple(_HEADERS)

_HEADER_WITHIN_ROWS = 8


@dataclass(frozen=True)
class Header:
    labels: tuple[str, ...]
    columns: dict[str, int]
    body: list[list[Cell]]


def find_header(grid: Grid, chosen: Mapping[str, str]) -> Header:
    """`chosen` gives for a role the header, or the position from 1, that the user named."""
    rows = [row for row in grid.rows if any(cell.lines for cell in row)]
    best, best_score = Header((), _assign([], chosen), rows), (0, False)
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
        columns = _assign(stacks, chosen)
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


def _assign(stacks: Sequence[Sequence[str]], chosen: Mapping[str, str]) -> dict[str, int]:
    """A column under a two-row header goes by both words, then by the lower, then the upper."""
    columns = {role: int(name) - 1 for role, name in chosen.items() if name.isdecimal()}
    readings = [
        [_plain(" ".join(stack)) for stack in stacks],
        [_plain(" ".join(stack[-1:])) for stack in stacks],
        [_plain(" ".join(stack[:1])) for stack in stacks],
    ]
    wanted = [(role, re.escape(_plain(name) or name)) for role, name in chosen.items()]
    wanted += [(role, each) for role in ROLES if role not in chosen for each in _HEADERS[role]]
    for labels in readings:
        for role, pattern in wanted:
            for at, label in enumerate(labels):
                free = role not in columns and at not in columns.values()
                if free and re.fullmatch(pattern, label):
                    columns[role] = at
    # Beside "Covered by", a plain "Artist" can only be the one who was covered.
    labels = readings[0]
    covering = [at for at, label in enumerate(labels) if re.fullmatch(_HEADERS["artist"][0], label)]
    if columns.get("artist") in covering and "artist" in labels:
        columns.setdefault("original_artist", labels.index("artist"))
    return columns


def _plain(label: str) -> str:
    """Lower-case words in the singular: "Original Artist(s):" gives "original artist"."""
    words = re.findall(r"[^\W_]+", re.sub(r"\(s\)|\[.*?\]", "", label.casefold()))
    return " ".join(word.removesuffix("s") if len(word) > 3 else word for word in words)
