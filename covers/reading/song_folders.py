"""Song folders: a folder a song, a .txt a performance, in either layout."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from covers.reading.records import Claim
from covers.reading.values import mark_in
from covers.tables.dates import find_date, is_only_a_date
from covers.tables.table import Table, grid_table

_ID = re.compile(r"[A-Za-z]?[-_]?\d+|[0-9a-fA-F-]{16,}")
_MOST_LINES = 6
_is_date = lru_cache(maxsize=65_536)(is_only_a_date)


class Performance(NamedTuple):
    file: str
    stem: str
    text: str


class SongFolders:
    """The song folders that stand side by side. Together they are one source."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._rows: list[tuple[str, str, str, str, str, str]] = []

    def add(self, folder_name: str, performances: Sequence[Performance]) -> None:
        fields = [_four_lines(performance.text) for performance in performances]
        dated = sum(1 for lines in fields if lines and lines[2])
        is_id = [bool(_ID.fullmatch(performance.stem)) for performance in performances]
        # A file named 311 is a band in a plain folder, and an id among four-line files.
        ids_only = all(is_id) and any(fields)
        # Free text can end in a year too, so files with other names need a further sign.
        is_regular = dated * 2 > len(fields) and (
            bool(_ID.fullmatch(folder_name))
            or len({lines[0] for lines in fields if lines}) < dated
            or any(_ends_in_a_mark(performance.text) for performance in performances)
        )
        for (file, stem, text), lines, named_by_id in zip(performances, fields, is_id, strict=True):
            mark = mark_in(text)
            if ids_only or (named_by_id and dated) or (lines and is_regular):
                title, artist, date = lines or (text.strip().partition("\n")[0], "", "")
                if mark != Claim.NONE and lines:  # A title may hold the words of a mark.
                    mark = mark_in(text.replace(title, "", 1).replace(artist, "", 1))
            else:
                title, artist, date = folder_name, stem, find_date(text)
            claim = "" if mark == Claim.NONE else mark.name
            self._rows.append((file, folder_name, title, artist, date, claim))

    def table(self) -> Table:
        roles = ("song_id", "song", "artist", "date", "is_original")
        rows, files = ((1, row[1:]) for row in self._rows), [row[0] for row in self._rows]
        return grid_table(self._source, rows, roles, known=True, files=files)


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
