"""A dump in, one file of performances out."""

import glob
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from covers.files import SourceFiles, replacing
from covers.steps import Advance
from scrapers import output
from scrapers.dump import archive
from scrapers.dump.join import count, join
from scrapers.dump.tables import TABLES, extract
from scrapers.errors import ScrapeError
from scrapers.output import MUSICBRAINZ, STATUS_COLUMN, Performance

_SCRATCH_PREFIX = ".covers-dump-"
_MEGABYTES_A_THREAD = 250
_FORMULA_START = r"^'*[=+\-@\t\r]"  # `guard_formula`, for DuckDB.


def convert(
    source: Path,
    path: Path,
    advance: Advance,
    *,
    work_dir: Path | None,
    memory_mb: int,
    any_schema: bool,
) -> None:
    source, work_dir = archive.locate(source), work_dir or path.parent
    if archive.is_slow(source):
        output.notify("Decompressing on one core. Install lbzip2 to use them all.")
    with (
        replacing(path, SourceFiles.read_here(archive.files(source, TABLES))) as target,
        _explained(source, work_dir, memory_mb),
        _scratch(work_dir) as folder,
    ):
        extract(source, folder, advance, any_schema=any_schema)
        with _database(folder, memory_mb) as database:
            output.report_left_out(join(database, advance))
            rows = count(database, "judged WHERE fault IS NULL")
            songs = count(database, "(SELECT DISTINCT work FROM judged WHERE fault IS NULL)")
            originals = count(database, "original")
            if not rows:
                raise ScrapeError(f"{source} holds no usable performance. Use a full dump.")
            advance("Writing")
            _write(database, target, output.is_parquet(path))
    output.report_written(path, rows, songs, originals, MUSICBRAINZ)
    output.suggest_build(path)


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
def _database(folder: Path, memory_mb: int) -> Iterator[duckdb.DuckDBPyConnection]:
    threads = max(min(os.cpu_count() or 1, memory_mb // _MEGABYTES_A_THREAD), 1)
    config: dict[str, str | bool | int | float | list[str]] = {
        "memory_limit": f"{memory_mb}MB",
        "threads": threads,
        "preserve_insertion_order": False,
        "autoinstall_known_extensions": False,
    }
    with duckdb.connect(folder / "joins.duckdb", config=config) as database:
        database.execute("SET enable_progress_bar = false")
        for table in TABLES:
            database.read_parquet(glob.escape(str(folder / f"{table}.parquet"))).create_view(table)
        yield database


def _write(database: duckdb.DuckDBPyConnection, target: Path, parquet: bool) -> None:
    def cell(column: str) -> str:
        guarded = f"if(regexp_matches({column}, $formula), '''' || {column}, nullif({column}, ''))"
        return f"{column if parquet else guarded} AS {column}"

    constants = MUSICBRAINZ._asdict() | {STATUS_COLUMN: "complete"}
    columns = [*map(cell, Performance._fields), *(f"${name} AS {name}" for name in constants)]
    form = "FORMAT parquet, COMPRESSION zstd" if parquet else "FORMAT csv, HEADER, COMPRESSION none"
    database.execute("SET preserve_insertion_order = true")
    database.execute(
        f"COPY (SELECT {', '.join(columns)} FROM result ORDER BY work, day, result.source_url) "
        f"TO $target ({form}, USE_TMP_FILE false)",
        constants | {"target": str(target)} | ({} if parquet else {"formula": _FORMULA_START}),
    )
