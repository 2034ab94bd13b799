"""The one pass over the dump, which leaves a small Parquet file for each table."""

from pathlib import Path

import pyarrow.parquet as pq

from scrapers.dump import archive, copy_text
from scrapers.dump.archive import SCHEMA_FILE
from scrapers.dump.tables import KNOWN_SCHEMAS, TABLES
from scrapers.errors import ScrapeError
from scrapers.harvest import Advance


def extract(source: Path, folder: Path, advance: Advance, *, any_schema: bool) -> None:
    seen = set()
    with archive.members(source, TABLES) as members:
        for name, stream, share_read in members:
            seen.add(name)
            if name == SCHEMA_FILE:
                if not any_schema:
                    _check_schema(source, stream.read(20).decode(errors="replace").strip())
                continue
            layout = TABLES[name]
            place = f"{source}: mbdump/{name}"
            with pq.ParquetWriter(
                folder / f"{name}.parquet", copy_text.schema(layout), use_dictionary=False
            ) as writer:
                for block in copy_text.blocks(stream, layout, place, any_width=any_schema):
                    writer.write_table(block)
                    advance(f"Reading {name}", share_read(), 1)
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
    for name in TABLES.keys() - seen:
        pq.write_table(copy_text.schema(TABLES[name]).empty_table(), folder / f"{name}.parquet")


def _check_schema(source: Path, number: str) -> None:
    known = [str(each) for each in KNOWN_SCHEMAS]
    if number not in known:
        raise ScrapeError(
            f"{source} has schema {number or 'blank'}, and only {' and '.join(known)} are known. "
            "Upgrade covers, or give --any-schema to try the same columns."
        )
