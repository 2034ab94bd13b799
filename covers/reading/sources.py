"""From sources to records: which tables are read, with which options, and which are left out."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from covers.errors import CoversError
from covers.reading import advice
from covers.reading.grid import Grid, header_score, open_grid
from covers.reading.inputs import Found, Inputs, find_tables
from covers.reading.options import NAME_ROLES, ReadOptions, Source, UnclearColumnsError
from covers.reading.parsing import parse_records
from covers.reading.records import Records
from covers.reading.roles import EVIDENCE_ROLES, Assignment, assign_roles
from covers.reading.sentences import describe
from covers.reading.side_tables import ArtistTable, read_artist_table, read_originals
from covers.steps import Advance
from covers.tables.errors import NoTableError
from covers.tables.table import Table

ARTIST_FACTS = re.compile(r"\.artists\.(csv|parquet)(\.gz)?$")
"""What a scraper calls the table of artists that it writes beside its performances."""

_Side = TypeVar("_Side")


@dataclass
class Reading:
    records: list[Records] = field(default_factory=list)
    originals: list[Records] = field(default_factory=list)
    artist_tables: list[ArtistTable] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    opened: list[str] = field(default_factory=list)


def read_sources(
    paths: Sequence[Path | Source],
    options: ReadOptions,
    exact_names: bool,
    advance: Advance,
    left_out: Collection[Path] = (),
    originals: Sequence[Path | Source] = (),
    artist_tables: Sequence[Path | Source] = (),
) -> Reading:
    """`options` are shared by the plain paths. A `Source` has its own."""
    sources = as_sources(paths, options)
    lists, tables = as_sources(originals), as_sources([*artist_tables, *_beside(sources)])
    consulted = [source.path for source in (*lists, *tables) if isinstance(source.path, Path)]
    inputs = find_tables(sources, advance, [*left_out, *consulted])
    reading = Reading(notes=inputs.notes, ignored=inputs.ignored, opened=inputs.opened)
    facts = [file for file in inputs.found if ARTIST_FACTS.search(file.name)]
    inputs.found[:] = [file for file in inputs.found if not ARTIST_FACTS.search(file.name)]
    named_facts = [file.source for file in facts if file.is_named and inputs.found]
    sources = [source for source in sources if source not in named_facts]
    _read_covers(sources, options, inputs, exact_names, advance, reading)

    listed, told = find_tables(lists, advance), find_tables(tables, advance)
    for side, side_sources in ((listed, lists), (told, tables)):
        reading.notes += side.notes
        reading.opened += side.opened
        _refuse_empty(side_sources, {file.source for file in side.found if _chosen(file).tables})
    reading.originals = _consult(listed.found, partial(read_originals, exact_names=exact_names))
    met = [file._replace(source=Source(file.source.path)) for file in facts]
    reading.artist_tables = _consult([*met, *told.found], read_artist_table)
    for file in inputs.artist_tables:
        with suppress(CoversError):  # Nobody asked for it: it gave its names to a join.
            joined = _consult([file._replace(source=Source(file.source.path))], read_artist_table)
            reading.artist_tables += [table for table in joined if table.facts]
    return reading


def as_sources(paths: Sequence[Path | Source], options: ReadOptions | None = None) -> list[Source]:
    shared = options or ReadOptions()
    return [path if isinstance(path, Source) else Source(path, shared) for path in paths]


def assignments(inputs: Inputs) -> Iterator[tuple[Found, list[Assignment]]]:
    """Each file with the roles in its tables. It leaves `inputs`, so that its memory can go."""
    inputs.found[:] = [_chosen(file) for file in inputs.found]
    inputs.found[:] = [file for file in inputs.found if file.tables]
    # Sources that hold the very same options share them, as the paths of one command do.
    tables = {(id(f.source.options), t.name) for f in inputs.found for t in f.tables if not t.known}
    sharers = Counter(options for options, _ in tables)
    while inputs.found:
        file = inputs.found.pop(0)
        options = file.source.options
        count = sharers[id(options)]
        found = [_needed(table, options) for table in file.tables if count > 1]
        used = {flag for assignment in found for flag in assignment.options.columns}
        if not found or (count == len(file.tables) and used != set(options.columns)):
            found = [assign_roles(open_grid(t, options), options) for t in file.tables]
        yield file, found


def with_own_options(sources: Sequence[Source]) -> list[Source]:
    """Each source with just those of the shared options that its tables take."""
    if len(sources) == 1 or all(source.options == ReadOptions() for source in sources):
        return list(sources)
    applied: dict[Source, list[ReadOptions]] = {source: [] for source in sources}
    for file, found in assignments(find_tables(sources)):
        applied[file.source] += [table.options for table in found if not table.obstacle]
    return [
        replace(
            source,
            options=ReadOptions(
                tuple(f for f in source.options.columns if any(f in o.columns for o in own)),
                source.options.artist if any(o.artist for o in own) else None,
                source.options.encoding,
                any(o.no_header for o in own),
            ),
        )
        for source, own in applied.items()
    ]


def table_key(source: Source, table: Table) -> str:
    """What `Source.table` calls it: a sheet's title, or a file's path within a folder."""
    within = table.name.removeprefix(str(source))
    return table.title if within == f"[{table.title}]" else within.lstrip("/")


def _read(assignment: Assignment, exact_names: bool) -> Records:
    records = parse_records(assignment, exact_names)
    warnings = advice.warnings(assignment)
    account = replace(
        records.account,
        reading=describe(records).text,
        warnings=tuple(map(str, warnings)),
        suggestions=tuple(warnings[0].suggestions if warnings else ()),
    )
    return replace(records, account=account)


def _chosen(file: Found) -> Found:
    wanted = file.source.table
    if not wanted:
        return file
    return file._replace(tables=[t for t in file.tables if table_key(file.source, t) == wanted])


def _read_covers(
    sources: Sequence[Source],
    shared: ReadOptions,
    inputs: Inputs,
    exact_names: bool,
    advance: Advance,
    reading: Reading,
) -> None:
    joined = {file.source for file in inputs.found if not file.tables}  # Into another's table.
    applied: dict[Source, list[ReadOptions]] = {source: [] for source in sources}
    refusals: dict[Source, UnclearColumnsError] = {}
    for file, found in assignments(inputs):
        advance(f"Reading {file.name}")
        if error := _leave_out_strays(file, found, file.source.options is shared, reading):
            refusals.setdefault(file.source, error)
        for assignment in (assignment for assignment in found if not assignment.obstacle):
            reading.records.append(_read(assignment, exact_names))
            applied[file.source].append(assignment.options)
    read = joined | {source for source in sources if applied[source]}
    for source in (source for source in refusals if source not in read):
        raise refusals[source]
    _refuse_empty(sources, read)
    _check_options_were_used(applied)


def _refuse_empty(sources: Sequence[Source], read: Collection[Source]) -> None:
    for source in (source for source in sources if source not in read):
        if source.table:
            raise NoTableError(
                f"{source} has no table {source.table!r}. Name a sheet or a file in it."
            )
        raise NoTableError(
            f"{source} holds no cover data. Put tables or song folders of .txt files in it."
        )


def _leave_out_strays(
    file: Found, found: list[Assignment], takes_flags: bool, reading: Reading
) -> UnclearColumnsError | None:
    """An index, a note or a sheet of totals may lie among the data. What could be data stops.

    Returns what to raise if the file was left out and its source holds nothing else.
    """
    refused = [assignment for assignment in found if assignment.obstacle]
    is_beside_data = file.among_songs or len(refused) < len(found)
    unclear = None
    for assignment in filter(_is_a_table, refused):
        refusal = advice.refusal(assignment)
        error = UnclearColumnsError(str(refusal), refusal.suggestions)
        if not takes_flags:
            error = UnclearColumnsError(
                f"{refusal}\nIts options are in a recipe: change them there."
            )
        if assignment.roles.keys() & NAME_ROLES or (refusal.suggestions and not is_beside_data):
            raise error
        unclear = unclear or error
    if len(refused) == len(found):
        if file.is_named:
            lack = "is not a table of covers" if found[0].grid.columns else "is empty"
            raise unclear or NoTableError(
                f"{file.name} {lack}. Give a file with a header and a row a cover, or use --column."
            )
        reading.ignored.append(file.name)
    if len(refused) < len(found) or (unclear and not file.among_songs):
        left = (assignment.grid.table.name for assignment in refused)
        reading.notes += [f"{name} has no artist column and was left out." for name in left]
    return unclear


def _is_a_table(assignment: Assignment) -> bool:
    grid = assignment.grid
    is_filled = len(grid.columns) > 1 and bool(grid.head)
    return is_filled or bool(grid.columns and (assignment.roles or assignment.options.columns))


def _needed(table: Table, shared: ReadOptions) -> Assignment:
    """Flags meant for one table must not spoil another whose own headers are clear."""
    if shared.no_header and table.head and header_score(table.head[0], ReadOptions()) > 1:
        shared = replace(shared, no_header=False)
    grid = open_grid(table, shared)
    named = tuple(flag for flag in shared.columns if grid.named(flag[1]))
    fitting = tuple(flag for flag in shared.columns if flag in named or flag[1].isdecimal())
    attempts = [
        (named if len(fitting) == len(shared.columns) else (), None),
        (named, None),
        *([((), None)] if named and shared.artist else []),
        (named, shared.artist),
        (fitting, shared.artist),
    ]
    for flags, artist in dict.fromkeys(attempts):
        performer = None if "artist" in dict(flags) else artist
        found = assign_roles(grid, replace(shared, columns=flags, artist=performer))
        is_whole = found.has("artist", "source") and (
            found.has(*EVIDENCE_ROLES) or flags or not named
        )
        if not found.obstacle and (is_whole or not shared.artist):
            break
    return found


def _check_options_were_used(applied: dict[Source, list[ReadOptions]]) -> None:
    for given in {id(source.options): source.options for source in applied}.values():
        used = [own for source in applied if source.options is given for own in applied[source]]
        for role, name in given.columns:
            if not any((role, name) in own.columns for own in used):
                raise CoversError(
                    f"--column {role}={name} fits none of the inputs. Check the header's spelling; "
                    "among several inputs a position applies only to tables whose headers are "
                    "unclear."
                )
        if given.artist and not any(own.artist for own in used):
            raise CoversError(
                "--artist applies to no input: each names its performers. Leave it out."
            )


def _beside(sources: Sequence[Source]) -> list[Path]:
    files = (source.path for source in sources if isinstance(source.path, Path))
    tables = (f.with_name(f"{f.stem}.artists{f.suffix}") for f in files if f.suffix and f.is_file())
    return [table for table in tables if ARTIST_FACTS.search(table.name) and table.is_file()]


def _consult(files: Sequence[Found], read: Callable[[Grid, ReadOptions], _Side]) -> list[_Side]:
    """Each file once. Of a workbook's sheets, one that fits is enough."""
    found: list[_Side] = []
    for file in {(file.name, file.source.table): _chosen(file) for file in files}.values():
        errors, options = [], file.source.options
        for table in file.tables:
            try:
                found.append(read(open_grid(table, options), options))
            except CoversError as error:
                errors.append(error)
        if errors and len(errors) == len(file.tables):
            raise errors[0]
    return found
