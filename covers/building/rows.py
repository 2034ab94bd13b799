"""All sources' records as one table of codes, whatever shape each source had."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from covers.artists.mentions import Credits, Form
from covers.building.coded import Coded
from covers.codes import Numbers, combine, first_rows
from covers.reading import coded
from covers.reading.records import Claim, Problem, Reason, Records
from covers.tables.table import excerpt

_CREDIT_ROLES = ("artist", "guest", "original")


@dataclass(frozen=True)
class Rows:
    source: Numbers
    file: Coded
    line: Numbers
    title: Coded
    original_title: Coded
    song_id: Coded
    credits: Credits
    artist: Numbers
    """Like `guest` and `original`, a position in `credits`; 0 is no credit."""
    guest: Numbers
    original: Numbers
    date: Numbers
    original_date: Numbers
    claim: Numbers
    weight: Numbers
    has_songs: Numbers
    """Like the next three, a fact about the row's source."""
    has_dates: Numbers
    is_marked: Numbers
    names_originals: Numbers

    def problems(self, rows: Numbers, reason: Reason) -> list[Problem]:
        """The given rows, each described by its artist and its title."""
        columns = (self.file.codes, self.line, self.artist, self.title.codes)
        texts, titles = self.credits.texts, self.title.values
        return [
            Problem(
                self.file.values[file],
                line,
                reason,
                excerpt(" - ".join(filter(None, (texts[artist], titles[title])))),
            )
            for file, line, artist, title in zip(*(c[rows].tolist() for c in columns), strict=True)
        ]


def gather_rows(sources: Sequence[Records]) -> Rows:
    lengths = [len(records) for records in sources]

    def text(columns: Sequence[coded.Coded]) -> Coded:
        joined = coded.concatenate(columns)
        texts = joined.values.to_pylist()
        for code, items in enumerate([] if joined.lists is None else joined.lists.to_pylist()):
            if items:
                texts[code] = json.dumps(items, ensure_ascii=False)
        return Coded(joined.codes, texts)

    columns = [getattr(r, role) for role in _CREDIT_ROLES for r in sources]
    names, ids = text([c.names for c in columns]), text([c.ids for c in columns])
    credits, credit = _distinct_credits(names, ids, [c.form for c in columns], lengths)
    artist, guest, original = np.split(credit, 3)
    claim = np.concatenate([r.claim for r in sources])
    names_originals = np.repeat([r.names_originals for r in sources], lengths)
    return Rows(
        source=np.repeat(np.arange(len(sources), dtype=np.int32), lengths),
        file=text([r.file for r in sources]),
        line=np.concatenate([r.line for r in sources]),
        title=text([r.title for r in sources]),
        original_title=text([r.original_title for r in sources]),
        song_id=text([r.song_id for r in sources]),
        credits=credits,
        artist=artist,
        guest=guest,
        original=np.where(
            names_originals & (original == 0) & (claim == Claim.STATED), artist, original
        ),
        date=np.concatenate([r.date for r in sources]),
        original_date=np.concatenate([r.original_date for r in sources]),
        claim=claim,
        weight=np.concatenate([r.weight for r in sources]),
        has_songs=np.repeat([r.has_songs for r in sources], lengths),
        has_dates=np.repeat([r.has_dates for r in sources], lengths),
        is_marked=np.repeat([r.is_marked for r in sources], lengths),
        names_originals=names_originals,
    )


def _distinct_credits(
    names: Coded, ids: Coded, forms: list[Form], lengths: list[int]
) -> tuple[Credits, Numbers]:
    """The first three run through each source for each credit role; `lengths` is by source."""
    if len(ids.values) == 1 and not any(forms):  # The usual case: a credit is just its text.
        count = len(names.values)
        uses = np.zeros(count, np.int32)
        np.add.at(uses, names.codes, np.int32(1))
        return Credits(names.values, [""] * count, [0] * count, [0] * count, uses), names.codes
    lengths = lengths * len(_CREDIT_ROLES)
    numbers = np.arange(len(lengths), dtype=np.int32) % (len(lengths) // len(_CREDIT_ROLES))
    source: Numbers = np.repeat(numbers, lengths)
    form: Numbers = np.repeat(np.array(forms, np.int8), lengths)
    parts = (names.codes, ids.codes, source * (ids.codes > 0), form * (names.codes > 0))
    name, artist_id, source, form = (np.insert(part, 0, 0) for part in parts)
    codes = combine(name, artist_id, source, form)
    first = first_rows(codes)
    credits = Credits(
        [names.values[code] for code in name[first].tolist()],
        [ids.values[code] for code in artist_id[first].tolist()],
        source[first].tolist(),
        form[first].tolist(),
        np.bincount(codes),
    )
    return credits, codes[1:]
