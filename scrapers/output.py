"""Writing rows as CSV or Parquet, and naming the file."""

import csv
import hashlib
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from scrapers.rows import Row, Terms

STATUS_COLUMN = "source_status"
FORMULA_START = r"^'*[=+\-@\t\r]"

_LONGEST_STEM = 50  # In four-byte characters this still fits a file name.


def file_stem(source: str, subject: str, identity: str = "") -> str:
    """A safe name. A digest keeps apart the subjects that would otherwise share it."""
    plain = unicodedata.normalize("NFKC", subject).lower().strip()
    slug = "-".join(re.findall(r"[^\W_]+", plain))[:_LONGEST_STEM].rstrip("-")
    parts = [source, slug]
    if identity or slug != "-".join(plain.split()):
        parts.append(hashlib.sha256(ascii(identity or plain).encode()).hexdigest()[:6])
    return "-".join(filter(None, parts))


def is_parquet(path: Path) -> bool:
    return path.suffix.lower() == ".parquet"


def write_rows(
    path: Path, rows: Sequence[Row], terms: Terms, *, complete: bool, parquet: bool
) -> None:
    header = [*rows[0]._fields, *Terms._fields, STATUS_COLUMN]
    status = "complete" if complete else "partial"
    # Half a surrogate pair can arrive in JSON or an argument, and UTF-8 cannot hold it.
    lines = (
        [cell.encode(errors="replace").decode() for cell in (*row, *terms, status)] for row in rows
    )
    if parquet:
        import pyarrow as pa
        import pyarrow.parquet as pq

        pq.write_table(pa.table(list(zip(*lines, strict=True)), names=header), path)
        return
    formula = re.compile(FORMULA_START)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(
            [f"'{cell}" if formula.match(cell) else cell for cell in line] for line in lines
        )


def may_take_partial(path: Path) -> bool:
    """Whether nothing is lost by replacing `path`: it is absent, empty, or partial itself."""
    try:
        if not path.is_file() or path.stat().st_size == 0:
            return True
        if is_parquet(path):
            import pyarrow.parquet as pq

            statuses = pq.read_table(path, columns=[STATUS_COLUMN])[STATUS_COLUMN]
            return set(statuses.unique().to_pylist()) == {"partial"}
        with path.open(encoding="utf-8-sig", newline="") as file:
            return {row.get(STATUS_COLUMN) for row in csv.DictReader(file)} == {"partial"}
    except (OSError, ValueError, csv.Error):
        return False
