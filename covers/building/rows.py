"""All sources' records end to end, under one set of codes."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import take, to_numpy
from covers.artists.aliases import Aliases
from covers.artists.credits import Credits
from covers.artists.identity import Artists, identify
from covers.artists.keys import title_keys
from covers.building.lineups import Lineups, form_lineups
from covers.building.options import BuildOptions
from covers.codes import Numbers, combine, first_rows
from covers.dataset.basis import Basis
from covers.reading.coded import Coded, concatenate
from covers.reading.records import Claim, CreditColumn, Records
from covers.reading.sources import Reading


@dataclass(frozen=True)
class Sources:
    """What kind of table each source is, by source."""

    has_songs: Numbers
    names_originals: Numbers
    may_infer: Numbers
    lacks: Numbers
    """The `Basis` of a song of this source that gets no original."""
    is_list: Numbers
    """A list of originals. Its rows come last, and are no performances."""


@dataclass(frozen=True)
class Rows:
    """Arrays by row, and the texts that their codes stand for. Code 0 is a missing value."""

    sources: Sources
    source: Numbers
    file: Coded
    line: Numbers
    song_id: Coded
    titles: pa.Array
    title_key: Numbers
    """By title: a number that is equal for titles that match, in alphabetical order."""
    title: Numbers
    song_title: Numbers
    """The original's title, else the row's own, else the song's id."""
    artists: Artists
    lineups: Lineups
    lineup: Numbers
    guest: Numbers
    """The lineup of its column of guests alone. They are part of `lineup` too."""
    original: Numbers
    """The lineup that the row names as the original's."""
    is_crowded: Numbers
    writers: list[Numbers]
    """A lineup for each row, in each column of writers."""
    has_writer: Numbers
    can_tell: Numbers
    """Whether the rows of its title in its source may reveal an original, or a writer."""
    date: Numbers
    original_date: Numbers
    claim: Numbers
    marks: Numbers
    weight: Numbers

    def song_key(self, rows: Numbers) -> Numbers:
        keys: Numbers = self.title_key[self.song_title[rows]]
        return keys


def gather_rows(inputs: Reading, aliases: Aliases, options: BuildOptions) -> Rows:
    found = [*inputs.records, *inputs.originals]
    has_songs, has_dates, is_marked, names_originals = np.array(
        [(r.has_songs, r.has_dates, r.is_marked, r.names_originals) for r in found]
    ).T
    may_infer = has_songs & (options.infer_originals | ~(is_marked | names_originals))
    kinds = [names_originals, is_marked, has_dates]
    lacks = np.select(kinds, [Basis.NOT_NAMED, Basis.NO_MARK, Basis.NO_DATE], Basis.CREDITS_ONLY)
    is_list = np.arange(len(found)) >= len(inputs.records)
    source = _joined(np.broadcast_to(np.int32(n), len(records)) for n, records in enumerate(found))

    with ThreadPoolExecutor(1) as beside:  # Arrow works on titles without Python's lock.
        titled = beside.submit(_titles, found)
        credits, credited = _credits(_credit_columns(inputs))
        artist, guest, original, *writers = map(_joined, zip(*credited, strict=True))
        known = zip(*((table.names, table.ids) for table in inputs.artist_tables), strict=True)
        artists = identify(credits, aliases, options.exact_names, *map(pa.concat_arrays, known))
        lineups, lineup = form_lineups(artists, artist, guest)
    titles, title_key, title, song_title = titled.result()
    has_writer = np.zeros(len(source), dtype=bool)
    for column in writers:
        has_writer |= (lineups.size > 0)[column]

    # Among rows that name the original artist, a flagged row names itself.
    claim = _joined(records.claim for records in found)
    original = _either(original, artist * (names_originals[source] & (claim == Claim.STATED)))
    claim = np.where(original > 0, np.int8(Claim.NONE), claim)
    can_tell = np.where(names_originals, may_infer, is_marked | has_dates)[source] | has_writer
    if names_originals.any() and (claim != Claim.NONE).any():
        song = combine(title_key[song_title], source)
        can_tell |= np.isin(song, song[claim != Claim.NONE])
    is_crowded = artists.is_crowded
    return Rows(
        sources=Sources(has_songs, names_originals, may_infer, lacks.astype(np.int8), is_list),
        source=source,
        file=concatenate([records.file for records in found]),
        line=_joined(records.line for records in found),
        song_id=concatenate([records.song_id for records in found]),
        titles=titles,
        title_key=title_key,
        title=title,
        song_title=song_title,
        artists=artists,
        lineups=lineups,
        lineup=lineup,
        guest=guest,
        original=original,
        is_crowded=is_crowded[artist] | is_crowded[guest] | is_crowded[original],
        writers=writers,
        has_writer=has_writer,
        can_tell=can_tell,
        date=_joined(records.date for records in found),
        original_date=_joined(records.original_date for records in found),
        claim=claim,
        marks=_joined(records.marks for records in found),
        weight=_joined(records.weight for records in found),
    )


def _credit_columns(inputs: Reading) -> list[list[CreditColumn]]:
    """By source: its artist, guest and original, then as many columns of writers as any has."""
    found = [*inputs.records, *inputs.originals]
    width = max(len(records.writers) for records in found)
    has_ids = any(c.ids.codes.any() for r in inputs.records for c in (r.artist, r.original))
    sources = []
    for number, records in enumerate(found):
        empty = Coded.constant("", len(records))
        nobody = CreditColumn(empty, empty)
        columns = [records.artist, records.guest, records.original, *records.writers]
        if number >= len(inputs.records):
            columns[0] = nobody
            # A list's ids would part its namesakes from the same names in data without ids.
            if not has_ids:
                columns = [replace(c, ids=empty) if c.names.codes.any() else c for c in columns]
        sources.append(columns + [nobody] * (width - len(records.writers)))
    return sources


def _joined(parts: Iterable[Numbers]) -> Numbers:
    """A column that the one source lacks stays a broadcast zero, which takes no memory."""
    first, *others = parts
    return np.concatenate([first, *others]) if others else first


def _either(codes: Numbers, fallback: Numbers) -> Numbers:
    if not fallback.any():
        return codes
    return np.where(codes > 0, codes, fallback) if codes.any() else fallback


def _shared(columns: Sequence[Coded]) -> tuple[Coded, list[Numbers]]:
    """The values of all the columns, and each column's new code for each of its old ones."""
    shared = concatenate([replace(c, codes=np.arange(len(c.values))) for c in columns])
    ends = np.cumsum([len(column.values) for column in columns])
    return shared, np.split(shared.codes.astype(np.int32), ends[:-1])


def _recoded(codes: Numbers, new: Numbers) -> Numbers:
    recoded: Numbers = codes if (new == np.arange(len(new))).all() else new[codes]
    return recoded


def _titles(found: Sequence[Records]) -> tuple[pa.Array, Numbers, Numbers, Numbers]:
    """All titles, their keys' numbers, each row's own, and its song's."""
    columns = []
    for records in found:
        is_untitled = (records.title.codes == 0) & (records.original_title.codes == 0)
        ids = (
            records.song_id.only(is_untitled)
            if is_untitled.any()
            else Coded.constant("", len(records))
        )
        columns += [records.title, records.original_title, ids]
    shared, new = _shared(columns)
    codes = [_recoded(column.codes, to) for column, to in zip(columns, new, strict=True)]
    own, original, by_id = (_joined(codes[role::3]) for role in range(3))
    song_title = _either(original, _either(own, by_id))
    keys = to_numpy(pc.rank(title_keys(shared.values), tiebreaker="dense")).astype(np.int32) - 1
    return shared.values, keys, _either(own, song_title), song_title


def _credits(sources: Sequence[Sequence[CreditColumn]]) -> tuple[Credits, list[list[Numbers]]]:
    """The distinct credits, and each row's in each column of each source.

    A credit is a text, its ids, and how to read them: its column's form and its ids' source.
    """
    columns = [column for source in sources for column in source]
    names, new_names = _shared([column.names for column in columns])
    ids, new_ids = _shared([column.ids for column in columns])
    source_of = np.repeat(np.arange(len(sources)), [len(source) for source in sources])
    by_row, distinct = [], [np.zeros((5, 1), np.int32)]
    for column, new_name, new_id, source in zip(
        columns, new_names, new_ids, source_of, strict=True
    ):
        codes, name, artist_id = column.names.codes, new_name, np.zeros_like(new_name)
        if len(new_id) > 1:
            codes = combine(column.ids.codes, codes)
            first = first_rows(codes)
            name, artist_id = new_name[column.names.codes[first]], new_id[column.ids.codes[first]]
        uses = (
            np.bincount(codes, minlength=len(name)) if name.any() or artist_id.any() else 0 * name
        )
        parts = [name, artist_id, source * (artist_id > 0), column.form * (name > 0), uses]
        by_row.append(codes)
        distinct.append(np.array(parts, np.int32))
    name, artist_id, source, form, uses = np.concatenate(distinct, axis=1)
    credit = combine(name, artist_id, source, form)
    first = first_rows(credit)
    credits = Credits(
        texts=take(names.values, name[first]),
        ids=take(ids.values, artist_id[first]),
        sources=source[first],
        forms=form[first],
        uses=np.bincount(credit, uses).astype(np.int64),
        listed_names=None if names.lists is None else take(names.lists, name[first]),
        listed_ids=None if ids.lists is None else take(ids.lists, artist_id[first]),
    )
    new = np.split(credit, np.cumsum([part.shape[1] for part in distinct]))[1:-1]
    recoded = map(_recoded, by_row, new)
    return credits, [[next(recoded) for _ in source] for source in sources]
