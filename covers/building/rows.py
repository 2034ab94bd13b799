"""All sources' records as one table of codes, whatever shape each source had."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from covers.artists.mentions import Credits, Form
from covers.building.coded import Coded, encode
from covers.building.shapes import credit_form, in_common_roles
from covers.codes import Numbers, combine, first_rows
from covers.reading import values
from covers.reading.options import CLAIM_ROLES
from covers.reading.records import Cells, Problem, Reason, Records, excerpt, text_array
from covers.reading.values import Claim
from covers.tables.dates import UNREADABLE, parse_dates

_CREDIT_ROLES = ("artist", "guest", "original_artist")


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


def gather_rows(sources: Sequence[Records], exact_names: bool) -> Rows:
    """Adds to each source's notes and repairs what it had to assume."""
    cells = [in_common_roles(records) for records in sources]
    lengths = [len(records.lines) for records in sources]
    source = np.repeat(np.arange(len(sources), dtype=np.int32), lengths)

    def text(*roles: str, convert: Callable[[Sequence[str]], list[str]] = values.trim) -> Coded:
        pieces = [c.get(role, n) for role in roles for c, n in zip(cells, lengths, strict=True)]
        return encode(pieces).mapped(convert)

    def tidy(texts: Sequence[str]) -> list[str]:
        return values.tidy(values.trim(texts))

    def parsed(parse: Callable[[Records, dict[str, Cells]], Numbers]) -> Numbers:
        parts = [parse(*pair) for pair in zip(sources, cells, strict=True)]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def having(*roles: str) -> Numbers:
        return np.repeat([bool(c.keys() & roles) for c in cells], lengths)

    with ThreadPoolExecutor(1) as beside:  # Arrow hashes text without holding Python's lock.
        titles = beside.submit(text, "song", convert=tidy)
        dates = beside.submit(parsed, lambda records, own: _dates(records, own.get("date")))
        names = text(*_CREDIT_ROLES, convert=values.trim if exact_names else tidy)
    ids = text(*(f"{role}_id" for role in _CREDIT_ROLES))
    forms = [credit_form(records, role) for role in _CREDIT_ROLES for records in sources]
    credits, credit = _distinct_credits(names, ids, forms, lengths)
    artist, guest, original = np.split(credit, 3)
    claim = parsed(_claims)
    marked = np.bincount(source[claim != Claim.NONE], minlength=len(sources)) > 0
    files = encode([text_array(records.files or [records.source]) for records in sources])
    file_rows = [[1] * n if r.files else [n] for r, n in zip(sources, lengths, strict=True)]
    return Rows(
        source=source,
        file=replace(files, codes=np.repeat(files.codes, np.concatenate(file_rows))),
        line=np.concatenate([records.lines for records in sources]),
        title=titles.result(),
        original_title=text("original_song", convert=tidy),
        song_id=text("song_id"),
        credits=credits,
        artist=artist,
        guest=guest,
        original=np.where(
            having("original_artist") & (original == 0) & (claim == Claim.STATED), artist, original
        ),
        date=dates.result(),
        original_date=parsed(lambda records, own: _dates(records, own.get("original_date"))),
        claim=claim,
        weight=parsed(_weights),
        has_songs=having("song", "song_id", "original_song"),
        has_dates=having("date"),
        is_marked=np.repeat(marked | [_has_flags(records) for records in sources], lengths),
        names_originals=having("original_artist", "original_artist_id"),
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


def _dates(records: Records, cells: Cells | None) -> Numbers:
    if cells is None:
        return np.zeros(len(records.lines), np.int32)
    texts = encode([cells]).mapped(values.trim)
    parsed, notes = parse_dates(texts.values)
    records.notes += [f"{records.source}: {note}" for note in notes]
    dates = texts.lookup(np.array(parsed, np.int32))
    _note_repairs(records, texts, dates == UNREADABLE, Reason.UNREADABLE_DATE)
    return np.maximum(dates, 0)


def _claims(records: Records, cells: dict[str, Cells]) -> Numbers:
    claims = np.full(len(records.lines), Claim.NONE, np.int8)
    for role in (role for role in CLAIM_ROLES if role in cells):
        texts = encode([cells[role]]).mapped(values.trim)
        parsed = [values.parse_claim(text, role) for text in texts.values]
        _note_repairs(
            records, texts, texts.lookup([c is None for c in parsed]), Reason.UNREADABLE_FLAG
        )
        known = np.array([Claim.NONE if claim is None else claim for claim in parsed], np.int8)
        claims = np.minimum(claims, texts.lookup(known))
    return claims


def _has_flags(records: Records) -> bool:
    """A column of flags marks its source even where it says that every row is a cover."""
    columns = (records.cells[role] for role in ("is_original", "is_cover") if role in records.cells)
    return any(any(values.trim(column.unique().to_pylist())) for column in columns)


def _weights(records: Records, cells: dict[str, Cells]) -> Numbers:
    if "weight" not in cells:
        return np.broadcast_to(1.0, len(records.lines))
    texts = encode([cells["weight"]]).mapped(values.trim)
    weights, notes = values.parse_weights(texts.values)
    records.notes += [f"{records.source}: {note}" for note in notes]
    return texts.lookup(weights)


def _note_repairs(records: Records, texts: Coded, where: Numbers, reason: Reason) -> None:
    rows = np.flatnonzero(where).tolist()
    records.repaired += [records.problem(row, reason, texts.text(row)) for row in rows]
