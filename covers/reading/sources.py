"""From sources to records: which tables are read, and what becomes of the others."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from covers.errors import CoversError
from covers.reading.inputs import Found, Source, find_tables
from covers.reading.options import ReadOptions
from covers.reading.records import Records
from covers.reading.tables import UnclearColumnsError, read_table
from covers.steps import Advance
from covers.tables.errors import NoTableError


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
    if len({t.name for file in inputs.found for t in file.tables if not t.known}) > 1:
        options = replace(options, several_inputs=True)
    reading = Reading([], inputs.notes, inputs.ignored, inputs.opened)
    files_read: Counter[Path] = Counter()
    while inputs.found:
        file = inputs.found.pop(0)  # Its tables are let go as soon as they are read.
        advance(f"Reading {file.name}")
        try:
            _read_file(file, options, exact_names, reading)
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
    _check_flags_were_used(reading.records, options)
    return reading


def _read_file(file: Found, options: ReadOptions, exact_names: bool, reading: Reading) -> None:
    """Add the file's tables that hold cover data. At least one must."""
    refused: dict[str, CoversError] = {}
    for table in file.tables:
        try:
            reading.records.append(read_table(table, options, exact_names))
        except (NoTableError, UnclearColumnsError) as error:
            if isinstance(error, UnclearColumnsError) and error.has_artists:
                raise
            refused[table.name] = error
    if len(refused) == len(file.tables):
        raise min(refused.values(), key=lambda error: isinstance(error, NoTableError))
    reading.notes.extend(f"{name} has no artist column and was left out." for name in refused)


def _check_flags_were_used(found: Sequence[Records], options: ReadOptions) -> None:
    used = {flag for records in found for flag in records.account.used_flags}
    for role, name in (flag for flag in options.columns if flag not in used):
        raise CoversError(
            f"--column {role}={name} fits none of the inputs. Check the header's spelling; among "
            "several inputs a position applies only to tables whose headers are unclear."
        )
    if options.artist and not any(r.account.columns.get("artist") == "--artist" for r in found):
        raise CoversError("--artist applies to no input: each names its performers. Leave it out.")
