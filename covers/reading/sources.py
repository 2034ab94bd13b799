"""From sources to records: which tables are read, and what becomes of the others."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from covers.errors import CoversError
from covers.reading.advice import UnclearColumnsError, refusal
from covers.reading.columns import Assignment, assign_roles
from covers.reading.grid import Grid, open_grid
from covers.reading.inputs import Found, Source, find_tables
from covers.reading.options import ReadOptions
from covers.reading.parsing import parse_records
from covers.reading.records import Records
from covers.steps import Advance
from covers.tables.errors import NoTableError
from covers.tables.table import Table


@dataclass(frozen=True)
class Reading:
    records: list[Records]
    notes: list[str]
    ignored: list[str]
    opened: list[str]


def read_sources(
    paths: Sequence[Path],
    options: ReadOptions,
    exact_names: bool,
    advance: Advance,
    left_out: Collection[Path] = (),
) -> Reading:
    inputs = find_tables([Source(path, options) for path in paths], advance, left_out)
    is_shared = len({t.name for file in inputs.found for t in file.tables if not t.known}) > 1
    reading = Reading([], inputs.notes, inputs.ignored, inputs.opened)
    applied: list[ReadOptions] = []

    def read(table: Table) -> Records:
        grid = open_grid(table, options)
        assignment = _needed(grid, options) if is_shared else assign_roles(grid, options)
        if assignment.doubt:
            raise refusal(grid, assignment)
        applied.append(assignment.options)
        return parse_records(grid, assignment, exact_names)

    files_read: Counter[Path] = Counter()
    while inputs.found:
        file = inputs.found.pop(0)  # Its tables are let go as soon as they are read.
        advance(f"Reading {file.name}")
        try:
            _read_file(file, read, reading)
            files_read[file.source.path] += 1
        except (NoTableError, UnclearColumnsError) as error:
            # Among song folders, a table without artists is some index or note.
            is_stray = isinstance(error, NoTableError) or (
                file.among_songs and not error.has_artists
            )
            if file.is_named or not is_stray:
                raise
            reading.ignored.append(file.name)
    for path in (path for path in paths if not files_read[path]):
        raise NoTableError(
            f"{path} holds no cover data. Put tables or song folders of .txt files in it."
        )
    _check_flags_were_used(applied, options)
    return reading


def _read_file(file: Found, read: Callable[[Table], Records], reading: Reading) -> None:
    """Add the file's tables that hold cover data. At least one must."""
    refused: dict[str, CoversError] = {}
    for table in file.tables:
        try:
            reading.records.append(read(table))
        except (NoTableError, UnclearColumnsError) as error:
            if isinstance(error, UnclearColumnsError) and error.has_artists:
                raise
            refused[table.name] = error
    if refused and len(refused) == len(file.tables):
        raise min(refused.values(), key=lambda error: isinstance(error, NoTableError))
    reading.notes.extend(f"{name} has no artist column and was left out." for name in refused)


def _needed(grid: Grid, shared: ReadOptions) -> Assignment:
    """Flags meant for one table must not spoil another whose own headers are clear."""
    named = tuple(flag for flag in shared.columns if grid.named(flag[1]))
    fitting = tuple(flag for flag in shared.columns if flag in named or flag[1].isdecimal())
    all_named = len(fitting) == len(shared.columns)
    for flags, artist in (
        (named if all_named else (), None),
        (named, None),
        (named, shared.artist),
        (fitting, shared.artist),
    ):
        performer = None if "artist" in dict(flags) else artist
        assignment = assign_roles(grid, replace(shared, columns=flags, artist=performer))
        has_performer = assignment.roles.keys() & {"artist", "source"} or performer
        if not assignment.doubt and (has_performer or not shared.artist):
            break
    return assignment


def _check_flags_were_used(applied: Sequence[ReadOptions], options: ReadOptions) -> None:
    used = {flag for own in applied for flag in own.columns}
    for role, name in (flag for flag in options.columns if flag not in used):
        raise CoversError(
            f"--column {role}={name} fits none of the inputs. Check the header's spelling; among "
            "several inputs a position applies only to tables whose headers are unclear."
        )
    if options.artist and not any(own.artist for own in applied):
        raise CoversError("--artist applies to no input: each names its performers. Leave it out.")
