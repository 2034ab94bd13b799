"""Song folders: a folder a song, a .txt a performance, in either layout."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache

from covers.reading.records import Claim
from covers.reading.values import mark_in
from covers.tables.dates import find_date, is_only_a_date
from covers.tables.table import Row, Table, grid_table
from covers.tables.trees import Tree

_ID = re.compile(r"[A-Za-z]?[-_]?\d+|[0-9a-fA-F-]{16,}")
_MOST_LINES = 6
_is_date = lru_cache(maxsize=65_536)(is_only_a_date)


def sort_texts(
    tree: Tree, texts: Mapping[str, str], has_tables: bool
) -> tuple[list[Table], list[str]]:
    """A table for each set of song folders that stand side by side, and the texts in none."""
    folders: dict[str, dict[str, str]] = defaultdict(dict)
    for path, text in texts.items():
        folders[path.rpartition("/")[0]][path] = text
    sources: dict[str, dict[str, Row]] = defaultdict(dict)
    others: list[str] = []
    # In reverse order a folder comes after all that are inside it.
    for folder, files in sorted(folders.items(), reverse=True):
        parent, _, title = folder.rpartition("/")
        is_leaf = folder not in sources if folder else not sources
        is_song = is_leaf and (folder or (len(files) > 1 and not has_tables))
        if is_song or ((folder or is_leaf) and min(map(mark_in, files.values())) != Claim.NONE):
            sources[parent].update(zip(files, _rows(title or tree.title, files), strict=True))
        else:
            others += files
    tables = [
        grid_table(
            f"{tree.name}/{parent}".rstrip("/"),
            ((1, row) for row in rows.values()),
            ("song_id", "song", "artist", "date", "is_original"),
            known=True,
            files=[f"{tree.name}/{path}" for path in rows],
        )
        for parent, rows in sorted(sources.items())
    ]
    return tables, others


def _rows(folder_name: str, texts: Mapping[str, str]) -> Iterator[Row]:
    fields = [_four_lines(text) for text in texts.values()]
    dated = sum(1 for lines in fields if lines and lines[2])
    stems = [path.rpartition("/")[2][:-4] for path in texts]
    is_id = [bool(_ID.fullmatch(stem)) for stem in stems]
    # A file named 311 is a band in a plain folder, and an id among four-line files.
    ids_only = all(is_id) and any(fields)
    # Free text can end in a year too, so files with other names need a further sign.
    is_regular = dated * 2 > len(fields) and (
        bool(_ID.fullmatch(folder_name))
        or len({lines[0] for lines in fields if lines}) < dated
        or any(map(_ends_in_a_mark, texts.values()))
    )
    for stem, text, lines, named_by_id in zip(stems, texts.values(), fields, is_id, strict=True):
        mark = mark_in(text)
        if ids_only or (named_by_id and dated) or (lines and is_regular):
            title, artist, date = lines or (text.strip().partition("\n")[0], "", "")
            if mark != Claim.NONE and lines:  # A title may hold the words of a mark.
                mark = mark_in(text.replace(title, "", 1).replace(artist, "", 1))
        else:
            title, artist, date = folder_name, stem, find_date(text)
        yield folder_name, title, artist, date, "" if mark == Claim.NONE else mark.name


def _ends_in_a_mark(text: str) -> bool:
    lines = text.strip().split("\n")
    return len(lines) == 4 and mark_in(lines[3]) != Claim.NONE


def _four_lines(text: str) -> tuple[str, str, str] | None:
    """(title, artist, date), if the text could be in that layout."""
    lines = [line.strip() for line in text.strip().split("\n", 4 * _MOST_LINES)]
    if len(lines) > 2 and not lines[1] and _is_date(lines[2]) and not any(map(_is_date, lines[3:])):
        return lines[0], "", lines[2]
    filled = [line for line in lines if line]
    if not 2 <= len(filled) <= _MOST_LINES:
        return None
    return filled[0], filled[1], filled[2] if len(filled) > 2 and _is_date(filled[2]) else ""
