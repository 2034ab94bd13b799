"""A dump in, one file of performances out."""

import glob
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection as Database
from filelock import FileLock, Timeout

from covers.files import SourceFiles, replacing
from covers.steps import Advance
from scrapers import output
from scrapers.dump import archive
from scrapers.dump.join import count, join
from scrapers.dump.tables import ALL_TABLES, extract
from scrapers.errors import ScrapeError
from scrapers.output import MUSICBRAINZ, STATUS_COLUMN, ArtistRow, Performance, Terms

_SCRATCH_PREFIX = ".covers-dump-"
_MEGABYTES_A_THREAD = 250
_FORMULA_START = r"^'*[=+\-@\t\r]"  # `guard_formula`, for DuckDB.


@dataclass(frozen=True)
class Options:
    derived: Path | None
    work_dir: Path | None
    memory_mb: int
    any_schema: bool


def convert(source: Path, path: Path, advance: Advance, options: Options) -> None:
    source, work_dir = archive.locate(source), options.work_dir or path.parent
    derived = options.derived or archive.derived_beside(source)
    if derived and not derived.exists():
        raise ScrapeError(f"{derived} does not exist. Name {archive.DERIVED_ARCHIVE}.")
    inputs = SourceFiles.read_here(
        file for each in (source, derived) if each for file in archive.files(each, ALL_TABLES)
    )
    inputs.refuse(path)
    if archive.is_slow(source):
        output.notify("Decompressing on one core. Install lbzip2 to use them all.")
    with _explained(source, work_dir, options.memory_mb), _scratch(work_dir) as folder:
        extract(source, derived, folder, advance, any_schema=options.any_schema)
        with _database(folder, options.memory_mb) as database:
            output.report_left_out(join(database, advance))
            if not count(database, "kept"):
                raise ScrapeError(f"{source} holds no usable performance. Use a full dump.")
            advance("Writing")
            _write_performances(database, path, inputs)
            output.report_terms(_write_artists(database, path, inputs))
    output.suggest_build(path)


def _write_performances(database: Database, path: Path, inputs: SourceFiles) -> None:
    constants = MUSICBRAINZ._asdict() | {STATUS_COLUMN: "complete"}
    rows = "result ORDER BY work, day, result.source_url"
    _write(database, rows, Performance._fields, constants, path, inputs)
    songs = "(SELECT DISTINCT work FROM kept)"
    with_writers = count(database, f"{songs} JOIN writer_text USING (work)")
    output.report_written(path, count(database, "kept"), count(database, songs), with_writers)


def _write_artists(database: Database, path: Path, inputs: SourceFiles) -> Terms:
    """Returns the terms that hold for the two files together."""
    artists = count(database, "facts")
    if not artists or not (beside := output.artists_file(path)):
        return MUSICBRAINZ
    terms: Terms = MUSICBRAINZ
    columns: tuple[str, ...] = ArtistRow._fields
    if count(database, "genre_text"):
        terms, columns = output.MUSICBRAINZ_GENRES, (*columns, *output.GENRE_COLUMNS)
    _write(database, "facts ORDER BY id", columns, terms._asdict(), beside, inputs)
    output.report_artists(beside, artists)
    return terms


@contextmanager
def _explained(source: Path, work_dir: Path, memory_mb: int) -> Iterator[None]:
    try:
        yield
    except duckdb.OutOfMemoryException as error:
        raise ScrapeError(
            f"The joins ran out of room. Raise --memory above {memory_mb}, "
            f"or free disk space in {work_dir} (--work-dir)."
        ) from error
    except (OSError, duckdb.IOException) as error:
        raise ScrapeError(
            f"Cannot convert {source}: {error}. Check the permissions and the free space, "
            "or name another place with --work-dir or -o."
        ) from error
    except (RuntimeError, duckdb.InterruptException) as error:
        if "interrupt" in str(error).lower():  # DuckDB's word for Ctrl-C.
            raise KeyboardInterrupt from error
        raise


@contextmanager
def _scratch(parent: Path) -> Iterator[Path]:
    """A hidden folder, locked while in use so that what a killed run left can be told apart."""
    parent.mkdir(parents=True, exist_ok=True)
    for lock in parent.glob(f"{_SCRATCH_PREFIX}*/lock"):
        with suppress(Timeout, OSError):
            with FileLock(lock, timeout=0):
                pass
            shutil.rmtree(lock.parent)
    with (
        tempfile.TemporaryDirectory(prefix=_SCRATCH_PREFIX, dir=parent.resolve()) as folder,
        FileLock(Path(folder, "lock")),
    ):
        yield Path(folder)


@contextmanager
def _database(folder: Path, memory_mb: int) -> Iterator[Database]:
    threads = max(min(os.cpu_count() or 1, memory_mb // _MEGABYTES_A_THREAD), 1)
    config: dict[str, str | bool | int | float | list[str]] = {
        "memory_limit": f"{memory_mb}MB",
        "threads": threads,
        "preserve_insertion_order": False,
        "autoinstall_known_extensions": False,
    }
    with duckdb.connect(folder / "joins.duckdb", config=config) as database:
        database.execute("SET enable_progress_bar = false")
        for table in ALL_TABLES:
            database.read_parquet(glob.escape(str(folder / f"{table}.parquet"))).create_view(table)
        yield database


def _write(
    database: Database,
    rows: str,
    columns: Sequence[str],
    constants: dict[str, str],
    path: Path,
    inputs: SourceFiles,
) -> None:
    parquet = output.is_parquet(path)

    def cell(column: str) -> str:
        guarded = f"if(regexp_matches({column}, $formula), '''' || {column}, nullif({column}, ''))"
        return f"{column if parquet else guarded} AS {column}"

    cells = ", ".join([*map(cell, columns), *(f"${name} AS {name}" for name in constants)])
    form = "FORMAT parquet, COMPRESSION zstd" if parquet else "FORMAT csv, HEADER, COMPRESSION none"
    database.execute("SET preserve_insertion_order = true")
    with replacing(path, inputs) as target:
        database.execute(
            f"COPY (SELECT {cells} FROM {rows}) TO $target ({form}, USE_TMP_FILE false)",
            constants | {"target": str(target)} | ({} if parquet else {"formula": _FORMULA_START}),
        )
