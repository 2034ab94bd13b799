"""The one pass over the dump, which leaves a small Parquet file for each table that is needed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as pacsv
import pyarrow.parquet as pq

from covers.arrays import arrow_buffer, from_texts
from covers.steps import Advance
from scrapers.dump import archive
from scrapers.dump.archive import SCHEMA_FILE
from scrapers.errors import ScrapeError

KNOWN_SCHEMAS = (30, 31)

_BLOCK = 8 * 2**20
_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "b": "\b", "f": "\f", "v": "\v"}
_NULL = b"\\N"


@dataclass(frozen=True)
class Layout:
    width: int | None  # None where only the first columns are sure.
    numbers: dict[str, int]  # A column's name and its position from 0.
    texts: dict[str, int] = field(default_factory=dict)
    required: bool = False  # An empty table is left out of a dump, but these cannot be empty.


TABLES = {
    "artist": Layout(19, {"id": 0, "type": 10, "area": 11}, {"gid": 1, "name": 2}, required=True),
    "artist_credit_name": Layout(
        5, {"credit": 0, "place": 1, "artist": 2}, {"name": 3, "join_phrase": 4}, required=True
    ),
    "genre": Layout(None, {}, {"name": 2}),
    "iso_3166_1": Layout(2, {"area": 0}, {"code": 1}),
    "l_area_area": Layout(9, {"link": 1, "whole": 2, "part": 3}),
    "l_artist_work": Layout(9, {"link": 1, "artist": 2, "work": 3}),
    "l_recording_work": Layout(9, {"link": 1, "recording": 2, "work": 3}, required=True),
    "link": Layout(11, {"id": 0, "link_type": 1}, required=True),
    "link_attribute": Layout(3, {"link": 0, "attribute_type": 1}),
    "link_attribute_type": Layout(8, {"id": 0}, {"gid": 4}),
    "link_type": Layout(16, {"id": 0}, {"gid": 3}, required=True),
    "medium": Layout(9, {"id": 0, "release": 1}),
    "recording": Layout(9, {"id": 0, "credit": 3}, {"gid": 1}, required=True),
    "release": Layout(14, {"id": 0, "status": 5}),
    "release_country": Layout(5, {"release": 0, "y": 2, "m": 3, "d": 4}),
    "release_unknown_country": Layout(4, {"release": 0, "y": 1, "m": 2, "d": 3}),
    "track": Layout(12, {"recording": 2, "medium": 3}),
    "work": Layout(7, {"id": 0}, {"gid": 1, "name": 2}, required=True),
}
# Of mbdump-derived.tar.bz2, which has another licence. The sample dump holds them too.
DERIVED_TABLES = {
    "artist_tag": Layout(None, {"artist": 0, "tag": 1, "votes": 2}),
    "tag": Layout(None, {"id": 0}, {"name": 1}),
}
ALL_TABLES = TABLES | DERIVED_TABLES


def extract(
    source: Path, derived: Path | None, folder: Path, advance: Advance, *, any_schema: bool
) -> None:
    # The small archive goes first, so that a fault in it does not show only after an hour.
    seen = _extract(derived, DERIVED_TABLES, folder, advance, any_schema) if derived else set()
    if derived and (absent := sorted(DERIVED_TABLES.keys() - seen)):
        raise ScrapeError(f"{derived} lacks mbdump/{absent[0]}. Name mbdump-derived.tar.bz2.")
    seen.discard(SCHEMA_FILE)
    seen |= _extract(source, TABLES if derived else ALL_TABLES, folder, advance, any_schema)
    needed = [name for name, layout in TABLES.items() if layout.required]
    needed += ["link_attribute_type"] if "link_attribute" in seen else []
    if absent := [name for name in needed if name not in seen]:
        raise ScrapeError(
            f"{source} lacks mbdump/{', '.join(absent)}. "
            "Use the whole of mbdump.tar.bz2 or mbdump-sample.tar.xz; the other dumps will not do."
        )
    if SCHEMA_FILE not in seen and not any_schema:
        raise ScrapeError(
            f"{source} has no {SCHEMA_FILE}, so its columns cannot be trusted. "
            "Unpack that file too, or give --any-schema."
        )
    for name in ALL_TABLES.keys() - seen:
        pq.write_table(_schema(ALL_TABLES[name]).empty_table(), str(folder / f"{name}.parquet"))


def _extract(
    source: Path, tables: dict[str, Layout], folder: Path, advance: Advance, any_schema: bool
) -> set[str]:
    seen = set()
    with archive.members(source, tables) as members:
        for name, stream, share_read in members:
            seen.add(name)
            if name == SCHEMA_FILE:
                if not any_schema:
                    _check_schema(source, stream.read(20).decode(errors="replace").strip())
                continue
            layout = tables[name]
            place = f"{source}: mbdump/{name}"
            with pq.ParquetWriter(
                str(folder / f"{name}.parquet"), _schema(layout), use_dictionary=False
            ) as writer:
                for block in _blocks(stream, layout, place, any_width=any_schema):
                    writer.write_table(block)
                    advance(f"Reading {name}", share_read(), 1)
    return seen


def _check_schema(source: Path, number: str) -> None:
    known = [str(each) for each in KNOWN_SCHEMAS]
    if number not in known:
        raise ScrapeError(
            f"{source} has schema {number or 'blank'}, and only {' and '.join(known)} are known. "
            "Upgrade covers, or give --any-schema to try the same columns."
        )


def _schema(layout: Layout) -> Any:
    numbers = [(name, pa.int32()) for name in layout.numbers]
    return pa.schema([*numbers, *((name, pa.string()) for name in layout.texts)])


def _blocks(stream: IO[bytes], layout: Layout, place: str, *, any_width: bool) -> Iterator[Any]:
    """The kept columns of PostgreSQL's COPY text. `place` names the table in an error."""
    kept = {at: name for name, at in (layout.numbers | layout.texts).items()}
    target = _schema(layout)
    width, lines_before = layout.width or 0, 0
    while block := stream.read(_BLOCK):
        block += stream.readline(_BLOCK)
        if (any_width or not width) and not lines_before:
            width = max(block.partition(b"\n")[0].count(b"\t"), *kept) + 1
        try:
            table = pacsv.read_csv(
                pa.BufferReader(arrow_buffer(block)),
                pacsv.ReadOptions(
                    column_names=[kept.get(at, str(at)) for at in range(width)], use_threads=False
                ),
                pacsv.ParseOptions(delimiter="\t", quote_char=False),
                pacsv.ConvertOptions(
                    column_types=target,
                    include_columns=target.names,
                    null_values=[_NULL],
                    strings_can_be_null=True,
                ),
            )
        except pa.ArrowInvalid as error:
            line, fault = _first_fault(block, layout, width)
            raise ScrapeError(
                f"{place}, line {lines_before + line}: {fault}. "
                "Check the download against SHA256SUMS; a new schema needs a newer covers."
            ) from error
        lines_before += table.num_rows
        columns = [_unescaped(table[n]) if n in layout.texts else table[n] for n in target.names]
        yield pa.table(columns, schema=target)


def _unescaped(column: Any) -> Any:
    escaped = pc.match_substring(column, "\\").combine_chunks()
    if not escaped.true_count:
        return column
    plain = [
        re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)
        for text in column.filter(escaped).to_pylist()
    ]
    return pc.replace_with_mask(column.combine_chunks(), escaped, from_texts(plain))


def _first_fault(block: bytes, layout: Layout, width: int) -> tuple[int, str]:
    """Arrow says that a block is bad, but not on which line."""
    for number, line in enumerate(block.splitlines(), 1):
        fields = line.split(b"\t")
        if not line:
            continue
        if len(fields) != width:
            return number, f"{len(fields)} columns in place of {width}"
        for at in layout.numbers.values():
            is_number = re.fullmatch(rb"-?\d{1,10}", fields[at]) and abs(int(fields[at])) < 2**31
            if fields[at] != _NULL and not is_number:
                return number, f"column {at + 1} is not a number"
        try:
            line.decode()
        except UnicodeDecodeError:
            return number, "the text is not UTF-8"
    return 1, "this or a following row cannot be read"
