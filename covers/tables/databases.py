"""SQLite files, opened read-only. A table's rows are read only when they are asked for."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa

from covers.errors import CoversError
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.table import HEAD_ROWS, Body, Row, Table, as_cell, check_count, shown, text_array

_BATCH_ROWS = 100_000
# Views and virtual tables run code of the file's choosing, which need never end.
_TABLES = """SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0
             AND name NOT LIKE 'sqlite!_%' ESCAPE '!'"""
_COLUMNS = "SELECT name FROM pragma_table_info(?) WHERE upper(type) != 'BLOB'"
_REFERENCES = 'SELECT "from", "table" FROM pragma_foreign_key_list(?)'


def is_database(file: File) -> bool:
    return file.magic.startswith(b"SQLite format 3\0")


def read_database(
    file: File, is_wanted: Callable[[Row], bool] = lambda header: True
) -> list[Table]:
    """The tables whose header is wanted, with those they refer to; if none is, then all."""
    with _connected(file) as database:
        names = [name for (name,) in database.execute(_TABLES)]
        check_count(file.name, len(names))
        headers = {name: [c for (c,) in database.execute(_COLUMNS, [name])] for name in names}
        references = {name: dict(database.execute(_REFERENCES, [name])) for name in names}
        wanted = [name for name in names if is_wanted(headers[name])] or names
        referred = {other.lower() for name in wanted for other in references[name].values()}
        columns = " ".join(column for name in wanted for column in headers[name]).lower()
        referred |= {name.lower() for name in names if name.lower().removesuffix("s") in columns}
        tables = [
            _table(file, database, name, headers[name], references[name])
            for name in names
            if headers[name] and (name in wanted or name.lower() in referred)
        ]
    if not any(table.head for table in tables):
        raise NoTableError(f"{file.name} has no table with rows. Copy a view into a table first.")
    return [table for table in tables if table.head]


def _table(
    file: File, database: sqlite3.Connection, title: str, header: Row, references: dict[str, str]
) -> Table:
    query = f"SELECT {', '.join(map(_quoted, header))} FROM {_quoted(title)}"
    first = database.execute(f"{query} LIMIT {HEAD_ROWS}")

    @cache
    def body(start: int, width: int) -> Body:
        chunks: list[list[pa.Array]] = [[text_array([])] for _ in header]
        with _connected(file) as database:
            rows = database.execute(query)
            while batch := rows.fetchmany(_BATCH_ROWS):
                for column, cells in zip(chunks, zip(*batch, strict=True), strict=True):
                    column.append(text_array(map(_text, cells)))
        columns = [pa.chunked_array(column) for column in chunks]
        return Body(np.arange(1, len(columns[0]) + 1, dtype=np.int32), columns.__getitem__)

    return Table(
        f"{file.name}[{title}]",
        header,
        [[*map(_text, row)] for row in first],
        body,
        title,
        references={at: references[top] for at, top in enumerate(header) if top in references},
    )


def _text(value: object) -> str:
    return value if type(value) is str else shown(as_cell(value))


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


@contextmanager
def _connected(file: File) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(_address(file.path), uri=True)) as database:
            if file.path is None:
                data = bytearray(file.read())
                data[18:20] = b"\1\1"  # A database in memory cannot have a write-ahead log.
                database.deserialize(data)
            database.text_factory = lambda data: data.decode(file.encoding or "utf-8")
            database.executescript("PRAGMA query_only = ON; PRAGMA trusted_schema = OFF")
            yield database
    except UnicodeError:
        raise CoversError(
            f"{file.name} holds text that is not {file.encoding or 'UTF-8'}. Name its --encoding."
        ) from None
    except (sqlite3.Error, MemoryError) as error:
        raise CoversError(
            f"{file.name} cannot be read as SQLite ({error}). Close what uses it, or copy it again."
        ) from None


def _address(path: Path | None) -> str:
    if path is None:
        return "file::memory:"
    # Unless it is told that nothing changes, SQLite leaves files of its own beside the database.
    path = path.resolve()
    is_in_use = any(Path(f"{path}-{log}").exists() for log in ("wal", "journal"))
    return f"{path.as_uri()}?mode=ro{'' if is_in_use else '&immutable=1'}"
