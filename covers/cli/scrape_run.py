"""Running a scraper: keeping what it gathered however it ends, and giving the account."""

import os
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from covers.cli.output import notice
from covers.cli.progress import progress
from covers.cli.scrape_flags import RequestFlags
from covers.errors import CoversError, UsageError
from covers.files import replacing
from covers.text import plural
from scrapers.errors import RequestCapError, ScrapeError
from scrapers.harvest import Harvest
from scrapers.output import is_parquet, may_take_partial, write_rows
from scrapers.rows import Performance, Row, Terms

if TYPE_CHECKING:
    from scrapers.web.client import Client

_DATA = Path("data")


def destination(output: Path | None, default_name: str) -> Path:
    """Checked before the first request, so that a long run does not fail at its end."""
    path = output or _DATA / default_name
    if output and output.is_dir():
        path = output / default_name
    if path.suffix.lower() not in (".csv", ".parquet"):
        raise UsageError(f"Cannot tell the format of {path}. End -o in .csv or .parquet.")
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise CoversError(f"Cannot write in {folder}. Name another place with -o.")
    return path


@contextmanager
def scraping(path: Path, terms: Terms, flags: RequestFlags) -> Iterator[tuple["Client", Harvest]]:
    from scrapers.web.client import Client

    stop: BaseException | None = None
    with progress("Searching") as advance, closing(Client(flags.settings(), notice)) as client:
        harvest = Harvest(terms, advance, notice)
        try:
            yield client, harvest
        except (ScrapeError, KeyboardInterrupt) as error:
            stop = error
    if harvest.failures and (stop is None or isinstance(stop, RequestCapError)):
        failed = plural(len(harvest.failures), "record")
        stop = ScrapeError(f"{failed} could not be fetched. The first: {harvest.failures[0]}")
    rows = harvest.rows
    if client.requests or client.cached:
        notice(f"Requests: {client.requests:,} sent, {client.cached:,} answered from the cache.")
    report_left_out(harvest.left_out)
    if not rows:
        _explain_nothing(stop)
    _save(path, rows, harvest.terms, complete=stop is None)
    if isinstance(stop, RequestCapError):
        notice(str(stop))  # The user asked for this, so it is no failure.
    elif stop:
        raise stop


def _explain_nothing(stop: BaseException | None) -> None:
    if isinstance(stop, RequestCapError):
        raise ScrapeError(f"{stop} No song was whole yet; the same command goes on from here.")
    raise stop or ScrapeError("The source gave no usable row, so nothing was written.")


def _save(path: Path, rows: Sequence[Row], terms: Terms, *, complete: bool) -> None:
    if complete or may_take_partial(path):
        with replacing(path) as temporary:
            write_rows(temporary, rows, terms, complete=complete, parquet=is_parquet(path))
        performances = [row for row in rows if isinstance(row, Performance)]
        songs = len({row.song_id for row in performances})
        originals = sum(row.is_original != "false" for row in performances)
        report_written(path, len(rows), songs, originals, terms)
    else:
        notice(f"Kept {path} as it is: a partial result never replaces a complete file (see -o).")
    if complete:
        suggest_build(path)
    else:
        notice("The result is partial. The same command resumes without fetching anything twice.")


def report_left_out(left_out: Counter[str]) -> None:
    for reason, count in sorted((+left_out).items()):
        notice(f"Left out {count:,}: {reason}")


def report_written(path: Path, rows: int, songs: int, originals: int, terms: Terms) -> None:
    detail = f": {plural(songs, 'song')}, {originals:,} with an original" if songs else ""
    notice(f"Wrote {plural(rows, 'row')} to {path}{detail}.")
    condition = " (non-commercial use only)" if "-NC" in terms.source_license else ""
    notice(f"Credit: {terms.source_credit}\nLicence: {terms.source_license}{condition}")


def suggest_build(path: Path) -> None:
    found_by_default = path.resolve().is_relative_to(_DATA.resolve())
    notice(f"Next: covers build{'' if found_by_default else f' {shlex.quote(str(path))}'}")
