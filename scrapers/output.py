"""The file that a scrape writes: its rows, its name, and the account given of it."""

import csv
import hashlib
import json
import logging
import os
import re
import shlex
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from covers.arrays import from_texts
from covers.errors import CoversError, UsageError
from covers.reading.pages import Cover
from covers.text import guard_formula, plural, storable

STATUS_COLUMN = "source_status"
GENRE_COLUMNS = ("main_genre", "genres")

_DATA = Path("data")
_LONGEST_STEM = 50  # In four-byte characters this still fits a file name.

notify = logging.getLogger("covers").warning


class Performance(NamedTuple):
    song_id: str
    song: str
    artist: str
    artist_id: str
    guest: str
    guest_id: str
    is_original: Literal["true", "false", ""]
    date: str
    credit: str
    writer: str
    writer_id: str
    marks: str
    source_url: str


class ArtistRow(NamedTuple):
    artist_id: str
    artist: str
    type: str
    country: str


class Terms(NamedTuple):
    """Whom to credit for the data, and under which licence it may be used."""

    source_credit: str
    source_license: str


Row = Performance | Cover

MUSICBRAINZ = Terms("MusicBrainz", "CC0 1.0")
MUSICBRAINZ_GENRES = Terms("MusicBrainz", "CC0 1.0; genres CC BY-NC-SA 3.0")
SECONDHANDSONGS = Terms("SecondHandSongs.com", "CC BY-NC 3.0")


def wikipedia_terms(page_url: str) -> Terms:
    return Terms(f"Wikipedia, {page_url}", "CC BY-SA 4.0")


def names_cell(names: Sequence[str]) -> str:
    """Several names are a JSON array, as a name may hold any separator."""
    if len(names) > 1:
        return json.dumps(names, ensure_ascii=False, separators=(",", ":"))
    return "".join(names)


def file_stem(source: str, subject: str, identity: str = "") -> str:
    """A safe name. A digest keeps apart the subjects that would otherwise share it."""
    plain = unicodedata.normalize("NFKC", subject).lower().strip()
    slug = "-".join(re.findall(r"[^\W_]+", plain))[:_LONGEST_STEM].rstrip("-")
    parts = [source, slug]
    if identity or slug != "-".join(plain.split()):
        parts.append(hashlib.sha256(ascii(identity or plain).encode()).hexdigest()[:6])
    return "-".join(filter(None, parts))


def query_stem(source: str, artist: str | None, song: str | None) -> str:
    given = [text for text in (song, artist) if text is not None]
    if not given or not all(text.strip() for text in given):
        raise UsageError("Say what to fetch: --artist NAME or --song TITLE.")
    return file_stem(f"{source}-song" if song else source, " by ".join(given))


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


def is_parquet(path: Path) -> bool:
    return path.suffix.lower() == ".parquet"


def write_rows(
    path: Path, rows: Sequence[Row | ArtistRow], constants: Mapping[str, str], *, parquet: bool
) -> None:
    header = [*rows[0]._fields, *constants]
    lines = ([storable(cell) for cell in (*row, *constants.values())] for row in rows)
    if parquet:
        columns = [from_texts(column) for column in zip(*lines, strict=True)]
        pq.write_table(pa.table(columns, names=header), str(path))
        return
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *(map(guard_formula, line) for line in lines)])


def may_take_partial(path: Path) -> bool:
    """Whether nothing is lost by replacing `path`: it is absent, empty, or partial itself."""
    return all(row.get(STATUS_COLUMN) == "partial" for row in _rows_in(path))


def artists_file(path: Path) -> Path | None:
    """Where `covers build` looks for facts about the artists in `path`, if that place is free."""
    beside = path.with_suffix(f".artists{path.suffix}")
    ours = {*ArtistRow._fields, *Terms._fields}
    if all(row.keys() - GENRE_COLUMNS == ours for row in islice(_rows_in(beside), 1)):
        return beside
    notify(f"Kept {beside} as it is: its columns are not those that a scrape writes.")
    return None


def _rows_in(path: Path) -> Iterator[dict[str, str]]:
    """A file that cannot be read ends in an empty row."""
    try:
        if not path.is_file() or path.stat().st_size == 0:
            return
        if is_parquet(path):
            with pa.OSFile(str(path)) as source:
                for batch in pq.ParquetFile(source).iter_batches(1000):
                    yield from batch.to_pylist()
        else:
            with path.open(encoding="utf-8-sig", newline="") as file:
                yield from csv.DictReader(file)
    except (OSError, ValueError, csv.Error):
        yield {}


def report_left_out(left_out: Counter[str]) -> None:
    for reason, count in sorted((+left_out).items()):
        notify(f"Left out {count:,}: {reason}")


def report_written(path: Path, rows: int, songs: int, with_writers: int) -> None:
    detail = f": {plural(songs, 'song')}, {with_writers:,} with writers" if songs else ""
    notify(f"Wrote {plural(rows, 'row')} to {path}{detail}.")


def report_artists(path: Path, artists: int) -> None:
    notify(f"Wrote facts about {plural(artists, 'artist')} to {path}.")


def report_terms(terms: Terms) -> None:
    condition = " (non-commercial use only)" if "-NC" in terms.source_license else ""
    notify(f"Credit: {terms.source_credit}\nLicence: {terms.source_license}{condition}")


def suggest_build(path: Path) -> None:
    found_by_default = path.resolve().is_relative_to(_DATA.resolve())
    notify(f"Next: covers build{'' if found_by_default else f' {shlex.quote(str(path))}'}")
