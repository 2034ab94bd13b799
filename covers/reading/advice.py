"""What to tell the user when a reading is in doubt. Every suggestion has been tried first."""

import difflib
import re
import shlex
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from covers.reading import values
from covers.reading.candidates import Roles
from covers.reading.columns import Column
from covers.reading.guessing import both_ways, guesses, resembles_artists, texts_among
from covers.reading.headers import is_about_something_else, is_plural, words_of
from covers.reading.options import ANY_ACT, CLAIM_ROLES, NAME_ROLES, ReadOptions, Suggestion
from covers.reading.parsing import parse_records
from covers.reading.roles import (
    EVIDENCE_ROLES,
    FEW_ARTISTS,
    SONG_ROLES,
    Assignment,
    Doubt,
    assign_roles,
)
from covers.reading.sentences import describe
from covers.reading.values import Kind
from covers.tables.edges import is_undirected
from covers.tables.table import excerpt
from covers.text import printable

_MOST_COLUMNS = 30
_MOST_SUGGESTIONS = 3
_MOST_TRIES = 8
_FAINT_SENSES = frozenset({"by", "version", "filler"})


class Advice(NamedTuple):
    text: str
    suggestions: list[Suggestion]

    def __str__(self) -> str:
        lines = [self.text]
        if len(self.suggestions) > 1:
            lines.append("If one of these is what it says, add its flags:")
        elif self.suggestions:
            lines.append("If this is what it says, add the flags:")
        for number, (options, sentence) in enumerate(self.suggestions, 1):
            lines += [f"  {number}. {sentence}", f"     {printable(shlex.join(options.flags()))}"]
        return "\n".join(lines)


def refusal(assignment: Assignment) -> Advice:
    """Why the table was not read, what it holds, and the readings that work."""
    grid = assignment.grid
    suggestions = _tried(assignment, _ways_out(assignment))
    lines = [f"{grid.table.name}: {assignment.obstacle}. Its columns:"]
    for column in grid.columns[:_MOST_COLUMNS]:
        cells = (values.trim(row[column.index]) for row in grid.head if column.index < len(row))
        samples = [excerpt(cell, 24) for cell in dict.fromkeys(cells) if cell][:3]
        header = f"{excerpt(column.header, 30)}: " if column.header else ""
        lines.append(printable(f"  {column.index + 1:>2}  {header}{' | '.join(samples)}"))
    if more := grid.columns[_MOST_COLUMNS:]:
        lines.append(f"      and {len(more):,} more")
    if assignment.has("original_artist") and not assignment.has("artist"):
        lines.append("A mere list of originals is for --originals, beside a file of covers.")
    if not grid.has_header and not assignment.options.no_header:
        lines.append("If the first row is a header after all, call the columns by it in --column.")
    if not suggestions:
        lines.append(
            "A table needs a performer, and an original artist, a mark of the original, a date or "
            "a second artist. If it has them, name each with --column."
        )
    return Advice("\n".join(lines), suggestions)


def warnings(assignment: Assignment) -> list[Advice]:
    """What speaks against a reading that was possible."""
    if assignment.grid.table.known:
        return []
    found = _odd_names(assignment)
    for text, instead in [*assignment.doubts, *_unused_columns(assignment)]:
        suggestions = _tried(assignment, (_with(assignment, roles) for roles in instead))
        if suggestions or Doubt(text, instead) in assignment.doubts:
            found.append(Advice(text, suggestions))
    if not found and _may_be_one_acts_list(assignment):
        options = _with(assignment, {"original_artist": assignment.roles["artist"]}, ANY_ACT)
        text = "nothing in it says who covered whom. It may list what one act played."
        found += [Advice(text, tried)] if (tried := _tried(assignment, [options])) else []
    name = assignment.grid.table.name
    return [advice._replace(text=f"{name}: {advice.text}") for advice in found]


def _tried(assignment: Assignment, candidates: Iterable[ReadOptions]) -> list[Suggestion]:
    """The options that can be read, and that give a cover or a collaboration."""
    suggestions = []
    for options in dict.fromkeys(islice(candidates, _MOST_TRIES)):
        attempt = assign_roles(assignment.grid, options)
        if not attempt.obstacle and (told := describe(parse_records(attempt))).tells_an_edge:
            suggestions.append(Suggestion(options, told.text))
    return suggestions[:_MOST_SUGGESTIONS]


def _with(assignment: Assignment, roles: Roles, artist: str | None = None) -> ReadOptions:
    """The assignment's options, with these roles in place of any that they clash with."""
    grid, options = assignment.grid, assignment.options
    chosen = sorted(((c, role) for role in roles for c in roles[role]), key=lambda p: p[0].index)
    kept = [
        (role, name)
        for role, name in options.columns
        if role not in roles and grid.find(name) not in dict(chosen)
    ]
    added = [(role, grid.handle(column)) for column, role in chosen]
    return replace(options, columns=(*kept, *added), artist=artist or options.artist)


def _ways_out(assignment: Assignment) -> Iterator[ReadOptions]:
    grid, options = assignment.grid, assignment.options
    if not all(grid.find(name) for _, name in options.columns):
        headers = {column.header.lower(): grid.handle(column) for column in grid.columns}
        spelled = []
        for role, name in options.columns:
            close = [] if grid.find(name) else difflib.get_close_matches(name.lower(), headers, 1)
            spelled.append((role, headers[close[0]] if close else name))
        yield replace(options, columns=tuple(spelled))
        return
    found = list(guesses(assignment))
    if assignment.has("original_artist") and not assignment.has("artist"):
        likely = [
            r for r in found if any(resembles_artists(c, assignment) for c in r.get("artist", ()))
        ]
        yield from (_with(assignment, roles) for roles in likely)
        if not any(map(_counts_covers, assignment.unused)):
            yield replace(options, artist=ANY_ACT)
    writers = assignment.roles.get("writer", [])
    is_headed = any(column.meaning.role == "artist" for column in grid.columns)
    if len(writers) == 1 and not (is_headed or assignment.has("artist", *EVIDENCE_ROLES)):
        yield _with(assignment, {"original_artist": writers}, ANY_ACT)  # A band's `title, author`.
    for roles in found:
        yield _with(assignment, roles)
        # One column of names beside titles, and nothing to tell an original by.
        is_told = assignment.rivals or assignment.has(*EVIDENCE_ROLES)
        if roles.keys() - {"song", "date"} == {"artist"} and not is_told:
            covered = {role.replace("artist", "original_artist"): c for role, c in roles.items()}
            yield _with(assignment, covered, ANY_ACT)


def _counts_covers(column: Column) -> bool:
    """A table that says how often each song was covered is no act's list."""
    is_headed_so = {"covers", "covered", "versions"} & set(words_of(column.label))
    return bool(is_headed_so) and column.kind == Kind.NUMBER


def _odd_names(assignment: Assignment) -> list[Advice]:
    names = (c for role in NAME_ROLES for c in assignment.roles.get(role, ()) if c.distinct > 1)
    odd = [
        c for c in names if c.kind not in (Kind.TEXT, Kind.EMPTY) and c.share("^[A-Za-z]$") < 0.5
    ]
    if not odd:
        return []
    kind = "numbers" if odd[0].share(r"^\d+$") > 0.5 else odd[0].kind.value
    text = (
        f"the artists in {' and '.join(map(str, odd))} are {kind}, not names. If another table "
        "names them, give both; if another column does, use --column."
    )
    return [Advice(text, [])]


def _unused_columns(assignment: Assignment) -> Iterator[Doubt]:
    """Columns that look important. Each is a doubt only if using it works."""
    has, roles = assignment.has, assignment.roles
    is_told = has(*EVIDENCE_ROLES) or (
        assignment.infers_nothing and len(roles.get("artist", ())) > 1
    )
    texts = [] if is_told or "artist" not in roles else texts_among(assignment.unused)
    if texts and has("date") and assignment.artists_a_song() >= FEW_ARTISTS:
        # It makes sense as it is, so a mere `by` or `version` in a header is too faint a sign.
        texts = [c for c in texts if not c.meaning.senses or c.meaning.senses - _FAINT_SENSES]
    for column in assignment.unused:
        role = column.meaning.role
        instead: list[Roles] = []
        if column in texts and resembles_artists(column, assignment):
            artist = roles["artist"][0]
            instead = list(both_ways(assignment, artist, column))
            instead = [{"original_artist": [column]}] if role == "original_artist" else instead
            instead += [] if has(*SONG_ROLES) else [{"guest": [column]}]
        elif role in ("is_original", "is_cover") or (role.endswith("artist") and not is_told):
            claim = "is_original" if "original" in role else "is_cover"
            instead = [{claim: [column]}] if not is_told and column.kind == Kind.FLAG else []
        elif role == "date" and not is_told and not has("date") and has("song_id"):
            instead = [{"date": [column]}]
        elif not has("weight") and assignment.is_pair_list and _could_be_weights(column):
            instead = [{"weight": [column]}]
        if instead:
            yield Doubt(f"{column} was not used.", tuple(instead))
    file = re.split(r"[/\\]", assignment.grid.table.name)[-1]
    if has("target") and not has("edge_type") and is_undirected(file):
        ends = {"artist": roles["source"], "guest": roles["target"]}
        yield Doubt("its name says collaborations, but its rows were read as covers.", (ends,))


def _could_be_weights(column: Column) -> bool:
    words = set(words_of(column.label))
    if not words or words & {"id", "index", "unnamed"} or is_about_something_else(column.label):
        return False
    return column.holds_amounts


def _may_be_one_acts_list(assignment: Assignment) -> bool:
    """Titles with an artist each: a playlist, or the covers of an act that goes unnamed."""
    artists = assignment.first("artist")
    if not artists or assignment.roles["artist"][1:] or not assignment.has("song"):
        return False
    claims = assignment.first(*CLAIM_ROLES)  # One that says `cover` in every row tells nothing.
    others = ("original_artist", "original_artist_id", "guest", "writer", "marks", "track_id")
    if assignment.has(*others) or (claims and claims.distinct > 1):
        return False
    is_joint = is_plural(artists.label) or artists.share(r"(?i)\b(feat|ft)\b|;") > 0.05
    return not is_joint and artists.distinct > 1 and assignment.artists_a_song() < FEW_ARTISTS
