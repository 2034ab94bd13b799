"""Saying how a source was read, as a sentence about one of its rows."""

from typing import NamedTuple

import numpy as np

from covers.artists.keys import is_placeholder, name_key
from covers.codes import Numbers
from covers.reading.coded import Coded, concatenate
from covers.reading.columns import by_title_key
from covers.reading.records import Claim, CreditColumn, Mark, Records
from covers.tables.table import excerpt
from covers.text import plural, printable

_QUOTES = '"“”'
_MOST_TRIES = 200
_MOST_SONGS = 60
_FEW_ACTS = 1_000


class Sentence(NamedTuple):
    text: str
    tells_an_edge: bool
    """Whether it is about a cover or a collaboration, and not a lone credit."""


def describe(records: Records) -> Sentence:
    told = _stated_cover(records) or _cover_within_a_song(records) or _collaboration(records)
    return Sentence(printable(told or _credit(records)), bool(told))


def _stated_cover(records: Records) -> str:
    rows = _filled(records.artist) & _filled(records.original)
    if 1 < len(records.artist.names.values) < _FEW_ACTS:  # A band's list holds its own songs too.
        own, covered = np.split(
            concatenate([records.artist.names, records.original.names]).codes, 2
        )
        rows &= own != covered
    elif records.artist.names is records.original.names:
        return ""
    for row in _first(rows):
        artist, original = _name(records.artist, row), _name(records.original, row)
        if artist and original and name_key(artist) != name_key(original):
            title = _title(records, row)
            what = f"{title} by {original}" if title else original
            return f"{artist} covered {what}{_times(records, row)}{_more(rows)}"
    return ""


def _cover_within_a_song(records: Records) -> str:
    """The build has the last word on originals. This looks for a song where none could doubt."""
    if (
        records.names_originals
        or not records.has_songs
        or not (records.is_marked or records.has_dates)
    ):
        return ""
    songs = _songs(records)
    order = records.claim if records.is_marked else records.date
    is_told = order != (Claim.NONE if records.is_marked else 0)
    is_shared = (np.bincount(songs)[songs] > 1) & (songs > 0)
    among = plural(len(records), "performance")
    hopeful = songs[np.flatnonzero(is_shared & is_told & (records.marks == 0))[: _MOST_TRIES**2]]
    for song in list(dict.fromkeys(hopeful.tolist()))[:_MOST_SONGS]:
        rows = np.flatnonzero((songs == song) & (is_told | records.is_marked))
        first, second = rows[np.argsort(order[rows], kind="stable")][[0, min(1, len(rows) - 1)]]
        artist, original = _name(records.artist, second), _name(records.artist, first)
        until = order[first] if records.is_marked else _end_of(order[first])
        is_clear = until < order[second] and not records.marks[first]
        if is_clear and artist and original and name_key(artist) != name_key(original):
            why = "" if records.is_marked else ", going by the dates"
            return f"{artist} covered {_title(records, first)} by {original}{why}, among {among}"
    for row in _first(is_shared & (records.marks & Mark.COVER > 0) & (not records.is_marked)):
        if artist := _name(records.artist, row):
            return f"{artist} covered {_title(records, row)}, among {among}"
    return ""


def _end_of(date: int) -> int:
    """1970 is not before 1970-11."""
    return date + (9999 if date % 10_000 == 0 else 99 if date % 100 == 0 else 0)


def _songs(records: Records) -> Numbers:
    columns = (records.song_id, records.original_title, records.title)
    songs = next((column for column in columns if len(column.values) > 1), records.title)
    return (songs if songs is records.song_id else by_title_key(songs)).codes


def _collaboration(records: Records) -> str:
    names = records.artist.names
    is_joint = names.lookup(names.matching("; ")) if names.lists is not None else False
    rows = _filled(records.artist) & (_filled(records.guest) | is_joint)
    for row in _first(rows):
        team = _items(names, row) + _items(records.guest.names, row)
        if len(team := [name for name in team if not is_placeholder(name_key(name))]) > 1:
            title = _title(records, row)
            worked = f"{excerpt(team[0])} worked with {excerpt(', '.join(team[1:]))}"
            return f"{worked}{f' on {title}' if title else ''}{_times(records, row)}{_more(rows)}"
    return ""


def _credit(records: Records) -> str:
    rows = _filled(records.artist)
    for row in _first(rows):
        if artist := _name(records.artist, row):
            title = _title(records, row)
            writers = [name for column in records.writers if (name := _name(column, row))]
            written = f", written by {' and '.join(writers)}" if writers else ""
            did = f"performed {title}" if title else "is credited"
            return f"{artist} {did}{written}{_more(rows)}"
    return "no row names an artist"


def _filled(credits: CreditColumn) -> Numbers:
    return (credits.names.codes > 0) | (credits.ids.codes > 0)


def _first(rows: Numbers) -> list[int]:
    return [*map(int, np.flatnonzero(rows)[:_MOST_TRIES])]


def _name(credits: CreditColumn, row: int) -> str:
    name = " & ".join(_items(credits.names, row)) or credits.ids.text(row)
    return "" if is_placeholder(name_key(name)) else excerpt(name)


def _items(names: Coded, row: int) -> list[str]:
    items = None if names.lists is None else names.lists[int(names.codes[row])].as_py()
    return [*filter(None, items or [names.text(row)])]


def _title(records: Records, row: int) -> str:
    if title := records.original_title.text(row) or records.title.text(row):
        return f'"{excerpt(title.strip(_QUOTES))}"'
    return f"song {excerpt(song_id)}" if (song_id := records.song_id.text(row)) else ""


def _times(records: Records, row: int) -> str:
    weight = records.weight[row]
    return "" if weight == 1 or np.isnan(weight) else f" {weight:,g} times"


def _more(rows: Numbers) -> str:
    others = int(np.count_nonzero(rows)) - 1
    return f", and {others:,} more" if others else ""
