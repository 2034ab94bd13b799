"""Running a scrape: what it has gathered so far, and keeping that however the run ends."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from covers.files import SourceFiles, replacing
from covers.steps import Advance
from covers.text import plural
from scrapers import output
from scrapers.errors import RecordError, RequestCapError, ScrapeError
from scrapers.output import ArtistRow, Performance, Row, Terms, notify
from scrapers.web.client import Client
from scrapers.web.limits import Settings

_FAILURES_IN_A_ROW = 3


@dataclass
class Harvest:
    """It is fit to write at any moment."""

    client: Client
    advance: Advance
    terms: Terms = field(default=Terms("", ""))
    page_url: str = ""  # The source of all rows, where they have none of their own.
    inputs: SourceFiles = field(default_factory=SourceFiles)
    # A group, such as a song, is stored whole: half a song could name the wrong original.
    groups: dict[str, Sequence[Row]] = field(default_factory=dict)
    artists: dict[str, ArtistRow] = field(default_factory=dict)
    left_out: Counter[str] = field(default_factory=Counter)
    failures: list[RecordError] = field(default_factory=list)
    _streak: int = 0

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Go on past a record that fails, so that it cannot block the rest on every run."""
        try:
            yield
        except RecordError as error:
            self._streak += 1
            if self._streak == _FAILURES_IN_A_ROW:
                raise
            self.failures.append(error)
        else:
            self._streak = 0


@contextmanager
def harvesting(path: Path, settings: Settings, advance: Advance) -> Iterator[Harvest]:
    """Write what the body gathers to `path`, as a partial result if it is cut short."""
    stop: BaseException | None = None
    with closing(Client(settings)) as client:
        harvest = Harvest(client, advance)
        try:
            yield harvest
        except (ScrapeError, KeyboardInterrupt) as error:
            stop = error
    if harvest.failures and (stop is None or isinstance(stop, RequestCapError)):
        failed = plural(len(harvest.failures), "record")
        stop = ScrapeError(f"{failed} could not be fetched. The first: {harvest.failures[0]}")
    if client.requests or client.cached:
        notify(f"Requests: {client.requests:,} sent, {client.cached:,} answered from the cache.")
    output.report_left_out(harvest.left_out)
    if not any(harvest.groups.values()):
        if isinstance(stop, RequestCapError):
            raise ScrapeError(f"{stop} No song was whole yet; the same command goes on from here.")
        raise stop or ScrapeError("The source gave no usable row, so nothing was written.")
    _save(path, harvest, complete=stop is None)
    if isinstance(stop, RequestCapError):
        notify(str(stop))  # The user asked for this, so it is no failure.
    elif stop:
        raise stop


def _save(path: Path, harvest: Harvest, *, complete: bool) -> None:
    rows = [row for group in harvest.groups.values() for row in group]
    artists = list(harvest.artists.values())
    terms, parquet = harvest.terms._asdict(), output.is_parquet(path)
    if complete or output.may_take_partial(path):
        url = {"source_url": harvest.page_url} if harvest.page_url else {}
        status = {output.STATUS_COLUMN: "complete" if complete else "partial"}
        with replacing(path, harvest.inputs) as temporary:
            output.write_rows(temporary, rows, url | terms | status, parquet=parquet)
        songs = {row.song_id: bool(row.writer) for row in rows if isinstance(row, Performance)}
        output.report_written(path, len(rows), len(songs), sum(songs.values()))
        if artists and (beside := output.artists_file(path)):
            with replacing(beside, harvest.inputs) as temporary:
                output.write_rows(temporary, artists, terms, parquet=parquet)
            output.report_artists(beside, len(artists))
        output.report_terms(harvest.terms)
    else:
        notify(f"Kept {path} as it is: a partial result never replaces a complete file (see -o).")
    if complete:
        output.suggest_build(path)
    else:
        notify("The result is partial. The same command resumes without fetching anything twice.")
