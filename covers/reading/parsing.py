"""From cells with roles to typed records."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from covers.arrays import text_scalar, to_numpy
from covers.artists.credits import Form
from covers.codes import Numbers
from covers.errors import CoversError
from covers.reading import values
from covers.reading.coded import Coded, encode
from covers.reading.columns import Assignment
from covers.reading.grid import Grid
from covers.reading.headers import PROVENANCE, is_plural
from covers.reading.options import CLAIM_ROLES
from covers.reading.records import Claim, CreditColumn, Problem, Reason, Records, SourceAccount
from covers.tables import limits
from covers.tables.dates import UNREADABLE, parse_dates
from covers.tables.edges import UNDIRECTED
from covers.tables.numbers import parse_weights
from covers.tables.table import excerpt, text_array
from covers.text import storable

_MOST_CREDITS = 50
_NAME_ROLES = ("artist", "guest", "original_artist", "source", "target")


def parse_records(grid: Grid, assignment: Assignment, exact_names: bool) -> Records:
    return _Parser(grid, assignment, exact_names).records()


class _Parser:
    def __init__(self, grid: Grid, assignment: Assignment, exact_names: bool) -> None:
        body, self.grid, self.name = grid.body, grid, grid.table.name
        self.chosen = dict(sorted(assignment.roles.items(), key=lambda item: item[1].index))
        self.artist = assignment.options.artist
        grid.load(self.chosen.values())
        self.columns = {role: column.cells for role, column in self.chosen.items()}
        for role in self.chosen.keys() & _NAME_ROLES if exact_names else ():
            self.columns[role] = self.chosen[role].read(as_typed=True)
        self.line = body.lines
        self.file = Coded.constant(storable(self.name), len(self.line))
        if body.files:
            self.file = encode(text_array(body.files))
        self.notes = list(grid.notes)
        self.skipped, self.repaired = (
            [Problem(self.name, line, Reason(why), text) for line, why, text in faults]
            for faults in (body.skipped, body.repaired)
        )
        self._skip_repeated_headers()
        for role in self.chosen:
            too_long = to_numpy(pc.utf8_length(self.columns[role].values)) > limits.FIELD_CHARACTERS
            if too_long.any():
                self._skip(self.columns[role].lookup(too_long), Reason.TOO_LONG)
        self.rows = len(self.line)
        self.empty = Coded.constant("", self.rows)
        if self.artist:
            name = self.artist.strip() if exact_names else " ".join(self.artist.split())
            self.columns["artist"] = Coded.constant(storable(name), self.rows)

    def _skip_repeated_headers(self) -> None:
        repeats = np.full(len(self.line), not self.grid.table.known)
        for role, column in self.chosen.items():
            if repeats.any():
                cells, header = self.columns[role], text_scalar(storable(column.header))
                repeats &= cells.lookup(to_numpy(pc.equal(cells.values, header)))
        if repeats.any() and any(column.header for column in self.chosen.values()):
            self._skip(repeats, Reason.REPEATED_HEADER)

    def _skip(self, rows: Numbers, reason: Reason) -> None:
        self.skipped += [self._problem(row, reason) for row in np.flatnonzero(rows).tolist()]
        self.columns = {role: cells.filter(~rows) for role, cells in self.columns.items()}
        self.line, self.file = self.line[~rows], self.file.filter(~rows)

    def _problem(self, row: int, reason: Reason, text: str = "") -> Problem:
        return Problem(self.file.text(row), int(self.line[row]), reason, excerpt(text))

    def _lists_artists(self, role: str) -> bool:
        return role in self.chosen and is_plural(self.chosen[role].label)

    def records(self) -> Records:
        columns = self._in_common_roles()
        date, original_date = self._dates("date"), self._dates("original_date")
        claim = self._claims()
        has_flags = any(len(self[role].values) > 1 for role in ("is_original", "is_cover"))
        return Records(
            source=self.name,
            file=self.file,
            line=self.line,
            title=self["song"],
            original_title=self["original_song"],
            song_id=self["song_id"],
            artist=self._credits("artist"),
            guest=self._credits("guest"),
            original=self._credits("original_artist"),
            date=date,
            original_date=original_date,
            claim=claim,
            weight=self._weights(),
            has_songs=bool(columns.keys() & {"song", "song_id", "original_song"}),
            has_dates="date" in columns,
            is_marked=has_flags or bool((claim != Claim.NONE).any()),
            names_originals=bool(columns.keys() & {"original_artist", "original_artist_id"}),
            account=self._account(),
        )

    def __getitem__(self, role: str) -> Coded:
        return self.columns.get(role, self.empty)

    def _note(self, *notes: str) -> None:
        self.notes += [f"{self.name}: {note}" for note in notes]

    def _in_common_roles(self) -> dict[str, Coded]:
        columns = self.columns
        if "source" in columns:
            kinds = self["edge_type"]
            undirected = kinds.lookup(kinds.matching(UNDIRECTED))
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
        problem = f"{self.name} has no performer column, so it holds no covers."
        fix = "If it is one band's song list, add --artist NAME; else add --column artist=NAME."
        has_joint_ids = self["original_artist_id"].matching("[+,;|]").any()
        if not has_joint_ids and not self._lists_artists("original_artist"):
            raise CoversError(f"{problem} {fix}")
        self.notes.append(f"{problem} Its joint credits give collaborations. {fix}")

    def _credits(self, role: str) -> CreditColumn:
        credits = CreditColumn(self[role], self[f"{role}_id"])
        if "source" in self.columns:
            return replace(credits, form=Form.NAME)
        is_copy = self[role] is self["original_artist"]
        if self._lists_artists("original_artist" if is_copy else role):
            return replace(credits, form=Form.LIST)
        return replace(credits, form=Form.VERSIONS) if self._slash_parts_versions(role) else credits

    def _slash_parts_versions(self, role: str) -> bool:
        """`Johnny Cash / Nine Inch Nails` dated `2002 / 1994` is two recordings, not a duet."""
        names, dates = self[role], self[role.replace("artist", "date")]
        if role == "guest" or role not in self.chosen:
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
        self._note(*notes)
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

    def _weights(self) -> Numbers:
        if "weight" not in self.columns:
            return np.broadcast_to(1.0, self.rows)
        column = self["weight"]
        is_full = not column.counts()[0]
        weights, notes = parse_weights(column.values.to_pylist()[is_full:])
        self._note(*notes)
        return column.lookup([1.0] * is_full + weights)

    def _repair(self, column: Coded, is_faulty: list[bool], reason: Reason) -> None:
        for row in np.flatnonzero(column.lookup(is_faulty)).tolist() if any(is_faulty) else ():
            self.repaired.append(self._problem(row, reason, column.text(row)))

    def _account(self) -> SourceAccount:
        credits, licenses, statuses = (
            tuple(sorted(self[role].values.to_pylist()[1:])[:_MOST_CREDITS]) for role in PROVENANCE
        )
        headers = {
            role: column.header or str(column.index + 1)
            for role, column in self.chosen.items()
            if role not in PROVENANCE
        } | ({"artist": "--artist"} if self.artist else {})
        return SourceAccount(
            rows_read=len(self.grid.body.lines) + len(self.grid.body.skipped),
            columns={} if self.grid.table.known else headers,
            credits=credits,
            licenses=licenses,
            is_partial="partial" in statuses,
            skipped=tuple(self.skipped),
            repaired=tuple(self.repaired),
            notes=tuple(self.notes),
        )
