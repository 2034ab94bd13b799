"""Guessing roles from values alone, for a table whose headers do not tell.

A guess is never used unasked. `advice` tries it and shows the sentence that it gives.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from covers.codes import combine
from covers.reading.candidates import Roles
from covers.reading.columns import Column, agreement, determination, go_together, overlap
from covers.reading.headers import is_about_something_else, is_bare_artist, may_head_names
from covers.reading.options import NAME_ROLES
from covers.reading.roles import SONG_ROLES, Assignment
from covers.reading.values import Kind

_MOST_COLUMNS = 12
_NO_ARTISTS = ("song", "original_song", "writer", "notes")
_IN_TITLES = (
    r"(?i)\b(?:i|you|me|my|your|we|it|is|a|in|on|to|love|don't|can't|i'm|baby|song|blues)\b"
)
_IN_NAMES = (
    r"(?i)^the \S+$| & |\b(?:feat|ft)\.|\b(?:band|orchestra|trio|quartet|brothers|sisters)\b"
)


def guesses(assignment: Assignment) -> Iterator[Roles]:
    """Roles to add to the assignment, the likeliest first."""
    if assignment.first("artist") in assignment.rivals:
        yield from _rival_artists(assignment)
    elif assignment.rivals:
        yield from ({"original_artist": [rival]} for rival in assignment.rivals)
    else:
        yield from _from_values(assignment)


def texts_among(columns: Sequence[Column]) -> list[Column]:
    """The columns that could hold names or titles."""
    likely = (c for c in columns if _may_matter(c) and c.kind == Kind.TEXT)
    return [column for column in likely if _is_wordy(column)][:_MOST_COLUMNS]


def resembles_artists(column: Column, assignment: Assignment) -> bool:
    """By a word of its header, or by the names that it shares with a column of artists."""
    known = (c for role in ("artist", "original_artist") for c in assignment.roles.get(role, ()))
    return may_head_names(column.label) or any(_share_names(column, c) > 0.2 for c in known)


def _share_names(first: Column, second: Column) -> float:
    """Two columns of artists hold some of the same names, but on different rows."""
    shared = overlap(first.cells, second.cells)
    return shared if shared >= 0.05 and agreement(first.cells, second.cells) < 0.5 else 0


def _rival_artists(assignment: Assignment) -> Iterator[Roles]:
    rivals = assignment.rivals
    if assignment.has("original_artist", "is_original", "is_cover", "version"):
        yield from ({"artist": [rival]} for rival in rivals)
        return
    for pair in combinations(rivals, 2):
        yield from both_ways(assignment, *pair)
    if not assignment.has(*SONG_ROLES):
        yield {"artist": rivals[:1], "guest": rivals[1:]}


def _from_values(assignment: Assignment) -> Iterator[Roles]:
    texts = texts_among(assignment.unused)
    wanted = [role for role in ("artist", "original_artist") if not assignment.has(role)]
    series = [column for column in texts if re.fullmatch(r"\D+[12]", column.header)]
    if halves := _halves(assignment, texts):
        yield halves
    elif len(wanted) == len(series) == 2 and series[0].header[:-1] == series[1].header[:-1]:
        yield {"artist": series[:1], "guest": series[1:]}  # `rapper1, rapper2`
    else:
        pair = max(combinations(texts, 2), key=lambda two: _share_names(*two), default=())
        sharing = list(pair) if len(wanted) == 2 and pair and _share_names(*pair) else []
        song = _song_roles(assignment, texts, sharing, spare=len(texts) - len(wanted))
        is_musical = sharing or "song_id" in song or assignment.has(*SONG_ROLES, *NAME_ROLES)
        if is_musical or not assignment.grid.has_header:
            names = sharing or [column for column in texts if [column] != song.get("song")]
            yield from (song | roles for roles in _name_roles(assignment, names, wanted, song))


def _song_roles(
    assignment: Assignment, texts: list[Column], names: list[Column], spare: int
) -> Roles:
    """The song and its date, where they are lacking. `spare` texts are not needed as names."""
    dates = [column for column in assignment.unused if column.holds_dates]
    roles = {"date": dates} if len(dates) == 1 and not assignment.has("date") else {}
    if assignment.has(*SONG_ROLES):
        return roles
    if numbered := _numbered_songs(assignment.unused, texts):
        return roles | numbered
    titles = _title_first([column for column in texts if column not in names])
    is_title = titles and (spare > 0 or _titleness(titles[0]) > 0.15)
    return roles | ({"song": titles[:1]} if is_title else {})


def _name_roles(
    assignment: Assignment, names: list[Column], wanted: list[str], song: Roles
) -> Iterator[Roles]:
    if len(wanted) < 2:
        if len(names) > 1:
            names = [c for c in names if resembles_artists(c, assignment) or _recur_as_names(c)]
        yield from ({role: [column]} for role in wanted for column in names)
        yield {}
    elif len(names) == 1 or (names and "song_id" in song):
        yield {"artist": names[:1]}
    elif names:
        yield from both_ways(assignment, names[0], names[1])
        if "song" not in song and not assignment.has(*SONG_ROLES):
            yield {"artist": names[:1], "guest": names[1:2]}


def both_ways(assignment: Assignment, first: Column, second: Column) -> Iterator[Roles]:
    """The performer and the original. The other way round too, unless there is a clear sign."""
    columns = assignment.grid.columns
    first, second = sorted((first, second), key=lambda column: column.index)
    dates = [column for column in columns if column.holds_dates]
    titles = [column for column in columns if column.meaning.role == "song"]
    titles = [column for column in titles if column.kind == Kind.TEXT]
    rows = len(first.cells.codes)
    songs = [c for role in sorted(SONG_ROLES) for c in assignment.roles.get(role, ())]
    songs = [column for column in songs if column.distinct < 0.7 * column.filled]

    def own(others: list[Column], names: Column) -> list[Column]:
        """Of two dates or titles, the one on the same side as these names."""
        return [others[names is second]] if len(others) == 2 else []

    def signs_of_the_original(names: Column, other: Column) -> tuple[list[bool], list[bool]]:
        """Sure signs, the surest first; and weak ones, which settle it only if they agree."""
        role, _, senses, is_numbered = other.meaning
        is_performer = role == "artist" and "artist" in senses and other.meaning.is_plain
        # Beside `contestant`, a plain `artist` is the act that is covered.
        is_bare = is_bare_artist(names.label)
        is_cover = "cover" in senses and "cover" not in names.meaning.senses
        sure = [
            len(dates) == 2 and _is_earlier(*own(dates, names), *own(dates, other)),
            bool(songs) and determination(songs[0].cells, names.cells) > 0.9,
            other.distinct == 1 < names.distinct,
            names.filled < 0.8 * rows <= other.filled,
            is_bare and is_performer and not is_cover and not is_numbered,
        ]
        is_in_its_place = is_cover or ("cover" not in names.meaning.senses and names is second)
        return sure, [names.distinct < other.distinct, is_in_its_place]

    ways = sorted(
        ((first, second), (second, first)),
        key=lambda way: signs_of_the_original(way[1], way[0]),
        reverse=True,
    )
    (sure, weak), (against, _) = (signs_of_the_original(*way[::-1]) for way in ways)
    is_clear = sure != against or all(weak)
    for artist, original in ways[: 1 if is_clear else 2]:
        roles = {
            "song": own(titles, artist),
            "artist": [artist],
            "date": own(dates, artist),
            "original_song": own(titles, original),
            "original_artist": [original],
            "original_date": own(dates, original),
        }
        yield {role: chosen for role, chosen in roles.items() if chosen}


def _halves(assignment: Assignment, texts: list[Column]) -> Roles:
    """`title, artist, year, title, artist, year`: two recordings, of which one is the earlier."""
    dates = [column for column in assignment.unused if column.holds_dates]
    if len(dates) != 2 or assignment.has("artist", "original_artist"):
        return {}
    before = [column for column in texts if column.index < dates[0].index][:2]
    between = [column for column in texts if dates[0].index < column.index < dates[1].index][:2]
    if not before or not between:
        return {}
    pairs = [half for half in (before, between) if len(half) == 2]
    is_title_first = sum(_titleness(half[0]) - _titleness(half[1]) for half in pairs) > -0.1
    prefixes = ("original_", "") if _is_earlier(*dates) else ("", "original_")
    roles: Roles = {}
    for prefix, half, date in zip(prefixes, (before, between), dates, strict=True):
        *title, names = half if is_title_first else half[::-1]
        roles |= {f"{prefix}song": title} if title else {}
        roles |= {f"{prefix}artist": [names], f"{prefix}date": [date]}
    return roles


def _numbered_songs(free: list[Column], texts: list[Column]) -> Roles:
    """An id that recurs with its title, and a column that tells the original among its rows."""
    numbers = [c for c in free if c.kind in (Kind.NUMBER, Kind.CODE, Kind.FLAG)][:_MOST_COLUMNS]

    def fit(ids: Column, title: Column) -> float:
        if not 1 < ids.distinct < 0.8 * ids.filled or title.distinct < 2:
            return 0
        return go_together(ids.cells, title.cells)

    pairs = [(fit(ids, title), ids, title) for ids in numbers for title in texts]
    best, ids, title = max(pairs, key=lambda pair: pair[0], default=(0, None, None))
    if best < 0.7 or ids is None or title is None:
        return {}
    roles = {"song_id": [ids], "song": [title]}
    for column in (column for column in numbers if column is not ids):
        cells = column.cells
        for role, pattern in (("version", "^0$"), ("is_original", "(?i)^(true|yes|1|original)$")):
            songs = ids.cells.codes[cells.lookup(cells.matching(pattern))]
            is_counter = combine(ids.cells.codes, cells.codes).max() + 1 > 0.95 * ids.filled
            is_once_a_song = len(np.unique(songs)) > max(1, 0.9 * len(songs))
            if is_once_a_song and (is_counter if role == "version" else column.kind == Kind.FLAG):
                return roles | {role: [column]}
    return roles


def _is_earlier(first: Column, second: Column) -> bool:
    one, other = first.years(), second.years()
    gaps = (other - one)[(one > 0) & (other > 0)]
    return bool((gaps > 0).sum() > 3 * (gaps < 0).sum())


def _title_first(columns: list[Column]) -> list[Column]:
    """In their order, unless a later one is clearly more like titles."""
    best = max(columns, key=_titleness, default=None)
    if best is None or _titleness(best) - _titleness(columns[0]) <= 0.1:
        return columns
    return [best, *(column for column in columns if column is not best)]


def _titleness(column: Column) -> float:
    return column.share(_IN_TITLES) - column.share(_IN_NAMES)


def _recur_as_names(column: Column) -> bool:
    is_recurring = 1 < column.distinct < 0.7 * column.filled
    return is_recurring and column.share("^[a-z]") < 0.5 and _titleness(column) < 0.05


def _may_matter(column: Column) -> bool:
    """Not if its header, or its place in a nested file, already says that it is something else."""
    is_known = column.meaning.is_plain and column.meaning.role in _NO_ARTISTS
    if is_known or (column.header and not column.label):
        return False
    return may_head_names(column.label) or not is_about_something_else(column.label)


def _is_wordy(column: Column) -> bool:
    """Not prose, not a handful of categories, and not keys such as a video's."""
    is_category = 1 < column.distinct < min(12, column.filled / 15) and column.share(" ") < 0.5
    is_key = column.share(r"^[\w-]*(?:[a-z]\d*[A-Z]|[A-Za-z]\d|_)[\w-]*$") > 0.6
    is_stray = column.filled == 1 and len(column.cells.codes) > 3
    return column.share("^.{100}") < 0.3 and not (is_category or is_key or is_stray)
