"""From cells with roles to typed records."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from covers.arrays import take, text_scalar, to_numpy
from covers.artists.credits import Form
from covers.codes import Numbers
from covers.reading import values
from covers.reading.coded import Coded, encode, gathered, side_by_side
from covers.reading.headers import PROVENANCE, is_plural, squash
from covers.reading.options import CLAIM_ROLES, NAME_ROLES
from covers.reading.records import Claim, CreditColumn, Problem, Reason, Records, SourceAccount
from covers.reading.roles import EVIDENCE_ROLES, SONG_ROLES, Assignment
from covers.reading.values import Kind
from covers.tables import limits
from covers.tables.dates import UNREADABLE, parse_dates
from covers.tables.edges import UNDIRECTED, is_undirected
from covers.tables.numbers import parse_weights
from covers.tables.table import as_column, excerpt, text_array
from covers.text import storable

_MOST_CREDITS = 50
_DAYS = 50_000


def parse_records(assignment: Assignment, exact_names: bool = False) -> Records:
    return _Parser(assignment, exact_names).records()


class _Parser:
    def __init__(self, assignment: Assignment, exact_names: bool) -> None:
        self.assignment, self.exact_names = assignment, exact_names
        self.grid, self.name = assignment.grid, assignment.grid.table.name
        by_place = sorted(assignment.roles.items(), key=lambda item: item[1][0].index)
        self.chosen = {role: columns for role, columns in by_place if role != "ignore"}
        self.grid.load(column for columns in self.chosen.values() for column in columns)
        self.cells = {
            column: column.read(as_typed=True)
            if exact_names and role in NAME_ROLES
            else column.cells
            for role, columns in self.chosen.items()
            for column in columns
        }
        body = self.grid.body
        self.line, self.rows_read = body.lines, len(body.lines) + len(body.skipped)
        self.file = Coded.constant(storable(self.name), len(self.line))
        if body.files:
            self.file = encode(text_array(body.files))
        self.notes = list(self.grid.notes)
        self._note(*assignment.notes)
        self.skipped, self.repaired = (
            [Problem(self.name, line, Reason(why), text) for line, why, text in faults]
            for faults in (body.skipped, body.repaired)
        )
        self._skip_repeated_headers()
        self._skip_long_fields()
        self._clear_stand_ins()
        self.rows = len(self.line)
        self.empty = Coded.constant("", self.rows)
        self.columns = {
            role: side_by_side([self.cells[column] for column in columns])
            for role, columns in self.chosen.items()
            if not role.startswith("writer")
        }

    def _skip_repeated_headers(self) -> None:
        repeats = np.full(len(self.line), self.grid.has_header and not self.grid.table.known)
        for column, cells in self.cells.items():
            if repeats.any():
                header = text_scalar(storable(" ".join(column.header.split())))
                repeats &= cells.lookup(to_numpy(pc.equal(cells.values, header)))
        self._skip(repeats, Reason.REPEATED_HEADER)

    def _skip_long_fields(self) -> None:
        for column in list(self.cells):
            cells = self.cells[column]
            too_long = to_numpy(pc.utf8_length(cells.values)) > limits.FIELD_CHARACTERS
            if too_long.any():
                self._skip(cells.lookup(too_long), Reason.TOO_LONG)

    def _clear_stand_ins(self) -> None:
        for column in (column for role in NAME_ROLES for column in self.chosen.get(role, ())):
            cells = self.cells[column]
            is_stand_in = cells.matching(values.STAND_INS)
            if column.kind != Kind.TEXT or not is_stand_in.any():
                continue
            is_stand_in = is_stand_in & (cells.counts() >= max(3, len(self.line) / 100))
            if is_stand_in.any():
                word = take(cells.values, is_stand_in)[0].as_py()
                self._note(f"{word!r} recurs in {column}, and was taken for an empty cell.")
                self.cells[column] = cells.only(~cells.lookup(is_stand_in))

    def _skip(self, rows: Numbers, reason: Reason) -> None:
        if rows.any():
            self.skipped += [self._problem(row, reason) for row in np.flatnonzero(rows).tolist()]
            self.cells = {column: cells.filter(~rows) for column, cells in self.cells.items()}
            self.line, self.file = self.line[~rows], self.file.filter(~rows)

    def _problem(self, row: int, reason: Reason, text: str = "") -> Problem:
        return Problem(self.file.text(row), int(self.line[row]), reason, excerpt(text))

    def records(self) -> Records:
        self._put_in_common_roles()
        date, original_date = self._dates("date"), self._dates("original_date")
        claim = self._claims()
        has_flags = any(len(self[role].values) > 1 for role in ("is_original", "is_cover"))
        is_marked = has_flags or bool((claim != Claim.NONE).any())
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
            writers=self._writers(),
            date=date,
            original_date=original_date,
            claim=claim,
            marks=self._marks(),
            weight=self._weights(),
            has_songs=bool(self.columns.keys() & SONG_ROLES),
            has_dates="date" in self.columns,
            is_marked=is_marked or self.assignment.infers_nothing,
            names_originals=bool(self.columns.keys() & {"original_artist", "original_artist_id"}),
            account=self._account(),
        )

    def __getitem__(self, role: str) -> Coded:
        return self.columns.get(role, self.empty)

    def _note(self, *notes: str) -> None:
        self.notes += [f"{self.name}: {note}" for note in notes]

    def _put_in_common_roles(self) -> None:
        """Whatever the table's shape, fill `artist`, `guest` and `original_artist`."""
        columns = self.columns
        if "source" in columns:
            self._divide_edges()
        elif artist := self.assignment.options.artist:
            columns["artist"] = Coded.constant(storable(" ".join(artist.split())), self.rows)
        elif not columns.keys() & {"artist", "artist_id"}:
            for role in ("artist", "artist_id", "date"):
                if f"original_{role}" in columns:
                    columns[role] = columns[f"original_{role}"]
        elif "track_id" in columns:
            columns["artist"] = gathered(self["artist"], self["track_id"])
            columns.pop("artist_id", None)
        elif not columns.keys() & {*SONG_ROLES, *EVIDENCE_ROLES, "artist_id"}:
            self._part_pairs()
            self._spread_partners()

    def _divide_edges(self) -> None:
        kinds = self["edge_type"]
        undirected = kinds.lookup(kinds.matching(UNDIRECTED))
        if "edge_type" not in self.columns:  # Its weight may be headed `collaborations`.
            undirected |= any(is_undirected(c.label) for c in self.chosen.get("weight", ()))
        for end in ("", "_id"):
            self.columns[f"artist{end}"] = self[f"source{end}"]
            for role, rows in (("guest", undirected), ("original_artist", ~undirected)):
                if rows.any():
                    self.columns[f"{role}{end}"] = self[f"target{end}"].only(rows)

    def _part_pairs(self) -> None:
        column, *others = self.chosen["artist"]
        if not others and not self.exact_names and (joiner := column.pair_joiner):
            self.columns["artist"] = self["artist"].mapped(
                re.escape(joiner),
                lambda pair: pair.split(joiner) if pair.count(joiner) == 1 else pair.strip(),
            )

    def _spread_partners(self) -> None:
        """A row an artist, with all whom they worked with: those did not work with each other."""
        artists, partners = self["artist"], self["guest"]
        is_one_row_each = len(artists.values) - 1 == self.rows > 2
        if not is_one_row_each or len(self.chosen.get("guest", ())) != 1:
            return
        names = artists.values.to_pylist()
        known = set(names[1:])
        lists = [_partners(partners, code, known) for code in range(len(partners.values))]
        pairs = {
            (row, name): {names[artists.codes[row]], name}
            for row, code in enumerate(partners.codes.tolist())
            for name in lists[code] or [""]
        }
        if len(pairs) == self.rows or not {name for _, name in pairs} & known:
            return
        once = {frozenset(pair): key for key, pair in reversed(pairs.items())}
        rows, guests = zip(*sorted(once.values()), strict=True)
        self._note("each pair of an artist and a partner counts once, and as a row.")
        self.columns = {role: cells.filter(np.array(rows)) for role, cells in self.columns.items()}
        self.columns["guest"] = encode(as_column([[name] if name else [] for name in guests]))
        self.line, self.file = self.line[list(rows)], self.file.filter(np.array(rows))
        self.rows_read += len(rows) - self.rows
        self.rows, self.empty = len(rows), Coded.constant("", len(rows))

    def _credits(self, role: str) -> CreditColumn:
        credits = CreditColumn(self[role], self[f"{role}_id"])
        if "source" in self.columns:
            return replace(credits, form=Form.NAME)
        is_copy = self[role] is self["original_artist"]
        stated = self.chosen.get("original_artist" if is_copy else role)
        if stated and len(stated) > 1:
            return replace(credits, ids=self.empty)  # One column of ids cannot serve them all.
        if stated and is_plural(stated[0].label):
            return replace(credits, form=Form.LIST)
        return replace(credits, form=Form.VERSIONS) if self._slash_parts_versions(role) else credits

    def _writers(self) -> tuple[CreditColumn, ...]:
        """Each column of writers with its ids: `composer_id` belongs to `composer`."""
        names, ids = self.chosen.get("writer", []), list(self.chosen.get("writer_id", []))
        writers = []
        for column in names:
            own = [other for other in ids if squash(other.label).startswith(squash(column.label))]
            mine = (own or (ids if len(self.chosen.get("writer_id", [])) == len(names) else []))[:1]
            ids = [other for other in ids if other not in mine]
            writers.append((self.cells[column], self.cells[mine[0]] if mine else self.empty))
        writers += [] if names else [(self.empty, self.cells[column]) for column in ids]
        return tuple(CreditColumn(*pair, Form.WRITERS) for pair in writers)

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
        if len(column.values) > _DAYS:  # Without their times, there are far fewer to parse.
            column = column.replaced(r"[T ]\d\d:\d\d.*", "")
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

    def _marks(self) -> Numbers:
        marks: Numbers = np.broadcast_to(np.uint8(0), self.rows)
        for role in (role for role in (*CLAIM_ROLES, "marks") if role in self.columns):
            parsed = [values.parse_marks(text, role) for text in self[role].values.to_pylist()]
            marks = marks | self[role].lookup(np.array(parsed, np.uint8))
        if "original_artist" not in self.columns:
            for mark, pattern in values.MARKS_IN_TITLES.items():
                if (is_marked := self["song"].matching(pattern)).any():
                    marks = marks | self["song"].lookup(is_marked * np.uint8(mark))
        return marks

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
            role: ", ".join(column.header or str(column.index + 1) for column in columns)
            for role, columns in self.chosen.items()
            if role not in PROVENANCE
        } | ({"artist": "--artist"} if self.assignment.options.artist else {})
        return SourceAccount(
            rows_read=self.rows_read,
            columns={} if self.grid.table.known else headers,
            credits=credits,
            licenses=licenses,
            is_partial="partial" in statuses,
            skipped=tuple(self.skipped),
            repaired=tuple(self.repaired),
            notes=tuple(self.notes),
        )


def _partners(partners: Coded, code: int, known: set[str]) -> list[str]:
    """A comma parts two names, unless together they are an artist of the table."""
    if partners.lists is not None and (items := partners.lists[code].as_py()):
        return list(items)
    found: list[str] = []
    for name in filter(None, re.split(r" ?[,;|] ?", partners.values[code].as_py())):
        if found and f"{found[-1]}, {name}" in known:
            found[-1] += f", {name}"
        else:
            found.append(name)
    return found
