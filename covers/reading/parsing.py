"""From cells with roles to typed records."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import to_numpy
from covers.artists.mentions import Form
from covers.codes import Numbers
from covers.errors import CoversError
from covers.reading import values
from covers.reading.cells import RoleCells
from covers.reading.coded import Coded, encode
from covers.reading.headers import PROVENANCE
from covers.reading.options import CLAIM_ROLES
from covers.reading.records import (
    Claim,
    CreditColumn,
    Reason,
    Records,
    SourceAccount,
    text_array,
)
from covers.tables import limits
from covers.tables.dates import UNREADABLE, parse_dates
from covers.text import storable

_MOST_CREDITS = 50
_NAME_ROLES = ("artist", "guest", "original_artist", "source", "target")
_TITLE_ROLES = ("song", "original_song")


def parse_records(raw: RoleCells, exact_names: bool) -> Records:
    return _Parser(raw, exact_names).records()


def _cleaned(column: Coded, role: str, exact_names: bool) -> Coded:
    is_prose = role in _TITLE_ROLES or (role in _NAME_ROLES and not exact_names)
    clean = values.tidy if is_prose else values.trim
    if role.removesuffix("_id") not in _NAME_ROLES:
        return column.mapped(values.UNTIDY, clean)
    return column.mapped(values.UNTIDY, lambda cell: values.list_items(text := clean(cell)) or text)


class _Parser:
    def __init__(self, raw: RoleCells, exact_names: bool) -> None:
        self.raw = raw
        self.rows_read = len(raw.lines) + len(raw.skipped)
        too_long = np.zeros(len(raw.lines), dtype=bool)
        for cells in (c for c in raw.cells.values() if not pa.types.is_list(c.type)):
            if (pc.max(pc.binary_length(cells)).as_py() or 0) > limits.FIELD_CHARACTERS:
                too_long |= to_numpy(pc.utf8_length(cells)) > limits.FIELD_CHARACTERS
        raw.skip(too_long, Reason.TOO_LONG)
        self.rows = len(raw.lines)
        self.file = encode(text_array(raw.files)) if raw.files else None
        self.notes = list(raw.notes)
        self.repaired = list(raw.repaired)
        self.empty = Coded.constant("", self.rows)
        with ThreadPoolExecutor(2) as threads:  # Arrow hashes text without holding Python's lock.
            coded = threads.map(
                lambda role: _cleaned(encode(raw.cells[role]), role, exact_names), raw.cells
            )
        self.columns = dict(zip(raw.cells, coded, strict=True))

    def records(self) -> Records:
        columns = self._in_common_roles()
        credits = {role: self._credits(role) for role in ("artist", "guest", "original_artist")}
        date, original_date, claim = (
            self._dates("date"),
            self._dates("original_date"),
            self._claims(),
        )
        has_flags = any(len(self[role].values) > 1 for role in ("is_original", "is_cover"))
        return Records(
            source=self.raw.source,
            file=self.file or Coded.constant(storable(self.raw.source), self.rows),
            line=self.raw.lines,
            title=self["song"],
            original_title=self["original_song"],
            song_id=self["song_id"],
            artist=credits["artist"],
            guest=credits["guest"],
            original=credits["original_artist"],
            writers=(),
            date=date,
            original_date=original_date,
            claim=claim,
            marks=self._marks(),
            weight=self._weights(),
            has_songs=bool(columns.keys() & {"song", "song_id", "original_song"}),
            has_dates="date" in columns,
            is_marked=has_flags or bool((claim != Claim.NONE).any()),
            names_originals=bool(columns.keys() & {"original_artist", "original_artist_id"}),
            account=self._account(),
        )

    def __getitem__(self, role: str) -> Coded:
        return self.columns.get(role, self.empty)

    def _note(self, note: str) -> None:
        self.notes.append(f"{self.raw.source}: {note}")

    def _in_common_roles(self) -> dict[str, Coded]:
        columns = self.columns
        if "source" in columns:
            kinds = self["edge_type"]
            undirected = kinds.lookup(kinds.matching("(?i)undirected|collab|mutual"))
            columns["artist"] = columns["source"]
            if undirected.any():
                columns["guest"] = columns["target"].only(undirected)
            if not undirected.all():
                columns["original_artist"] = columns["target"].only(~undirected)
        elif not columns.keys() & {"artist", "artist_id"}:
            self._refuse_unless_credits()
            for role in ("artist", "artist_id", "date"):
                if f"original_{role}" in columns:
                    columns[role] = columns[f"original_{role}"]
        return columns

    def _refuse_unless_credits(self) -> None:
        """Originals alone are usually one band's song list, unless they list joint credits."""
        problem = f"{self.raw.source} has no performer column, so it holds no covers."
        fix = "If it is one band's song list, add --artist NAME; else add --column artist=NAME."
        has_joint_ids = self["original_artist_id"].matching("[+,;|]").any()
        if not has_joint_ids and "original_artist" not in self.raw.list_roles:
            raise CoversError(f"{problem} {fix}")
        self.notes.append(f"{problem} Its joint credits give collaborations. {fix}")

    def _credits(self, role: str) -> CreditColumn:
        credits = CreditColumn(self[role], self[f"{role}_id"])
        if "source" in self.columns:
            return replace(credits, form=Form.NAME)
        stated = role if role in self.raw.cells else "original_artist"
        if stated in self.raw.list_roles:
            return replace(credits, form=Form.LIST)
        return replace(credits, form=Form.VERSIONS) if self._slash_parts_versions(role) else credits

    def _slash_parts_versions(self, role: str) -> bool:
        """`Johnny Cash / Nine Inch Nails` dated `2002 / 1994` is two recordings, not a duet."""
        names, dates = self[role], self[role.replace("artist", "date")]
        if role == "guest" or role not in self.raw.cells:
            return False
        two_dates = dates.matching(r"\d{4} */ *\d{4}")
        if not two_dates.any():
            return False
        slashed = dates.lookup(two_dates)[names.lookup(names.matching("/"))]
        if slashed.sum() * 4 <= len(slashed):
            return False
        self._note(
            f"its dates show that a slash in {role} parts separate recordings, so "
            f"{len(slashed):,} such credits were kept whole. --aliases can settle them."
        )
        return True

    def _dates(self, role: str) -> Numbers:
        if role not in self.columns:
            return self.empty.codes
        column = self[role]
        parsed, notes = parse_dates(column.values.to_pylist())
        for note in notes:
            self._note(note)
        self._repair(column, [date == UNREADABLE for date in parsed], Reason.UNREADABLE_DATE)
        return column.lookup(np.maximum(parsed, 0).astype(np.int32))

    def _claims(self) -> Numbers:
        claims: Numbers = np.broadcast_to(np.int8(Claim.NONE), self.rows)
        for role in (role for role in CLAIM_ROLES if role in self.columns):
            parsed = [values.parse_claim(text, role) for text in self[role].values.to_pylist()]
            self._repair(self[role], [claim is None for claim in parsed], Reason.UNREADABLE_FLAG)
            known = np.array([Claim.NONE if claim is None else claim for claim in parsed], np.int8)
            claims = np.minimum(claims, self[role].lookup(known))
        return claims

    def _marks(self) -> Numbers:
        marks: Numbers = np.broadcast_to(np.uint8(0), self.rows)
        for role in (role for role in (*CLAIM_ROLES, "marks") if role in self.columns):
            parsed = [values.parse_marks(text, role) for text in self[role].values.to_pylist()]
            marks = marks | self[role].lookup(np.array(parsed, np.uint8))
        return marks

    def _weights(self) -> Numbers:
        if "weight" not in self.columns:
            return np.broadcast_to(1.0, self.rows)
        column = self["weight"]
        weights, notes = values.parse_weights(column.values.to_pylist())
        if empty := column.counts()[0]:
            notes.append(f"{empty:,} of its weights are empty, and count 1 each.")
        for note in notes:
            self._note(note)
        return column.lookup(weights)

    def _repair(self, column: Coded, is_faulty: list[bool], reason: Reason) -> None:
        for row in np.flatnonzero(column.lookup(is_faulty)).tolist() if any(is_faulty) else ():
            self.repaired.append(self.raw.problem(row, reason, column.text(row)))

    def _account(self) -> SourceAccount:
        credits, licenses, statuses = (
            tuple(sorted(self[role].values.to_pylist()[1:])[:_MOST_CREDITS]) for role in PROVENANCE
        )
        return SourceAccount(
            rows_read=self.rows_read,
            used_flags=self.raw.used_flags,
            columns={r: name for r, name in self.raw.headers.items() if r not in PROVENANCE},
            credits=credits,
            licenses=licenses,
            is_partial="partial" in statuses,
            skipped=tuple(self.raw.skipped),
            repaired=tuple(self.repaired),
            notes=tuple(self.notes),
        )
