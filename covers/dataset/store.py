"""The dataset's Parquet file. docs/dataset.md describes the format."""

import base64
import json
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from covers.dataset.columns import Columns
from covers.errors import CoversError
from covers.files import replacing

FORMAT_VERSION = 1
VERSION_KEY = b"covers.format_version"
_ACCOUNT_KEY = b"covers.account"
_DECISIONS_KEY = b"covers.decisions"
_CHECKSUM_KEY = b"covers.checksum"

_TEXT = pa.dictionary(pa.int32(), pa.string())
SCHEMA = pa.schema(
    {
        "song_number": pa.int32(),
        "song": _TEXT,
        "song_id": _TEXT,
        "performance_number": pa.int32(),
        "title": _TEXT,
        "artist": _TEXT,
        "artist_id": _TEXT,
        "credit": _TEXT,
        "is_guest": pa.bool_(),
        "is_original": pa.bool_(),
        "is_cover": pa.bool_(),
        "original_artist": _TEXT,
        "original_rule": _TEXT,
        "date": _TEXT,
        "year": pa.int16(),
        "weight": pa.float64(),
        "source_file": _TEXT,
        "source_line": pa.int32(),
    }
)
_UNREADABLE = (pa.ArrowException, OSError, ValueError, KeyError)


def write(path: Path, table: pa.Table, account: dict[str, Any], decisions: dict[str, Any]) -> None:
    refuse_to_overwrite(path)
    described = json.dumps(account).encode()
    packed = base64.b64encode(zlib.compress(json.dumps(decisions).encode(), 1))
    schema = SCHEMA.with_metadata({VERSION_KEY: str(FORMAT_VERSION), _ACCOUNT_KEY: described})
    dictionaries = [field.name for field in SCHEMA if field.type == _TEXT]
    with (
        replacing(path) as temporary,
        temporary.open("wb") as file,
        pq.ParquetWriter(
            file,
            schema,
            compression="zstd",
            use_dictionary=[*dictionaries, "year", "weight"],
            column_encoding=dict.fromkeys(
                ("song_number", "performance_number"), "DELTA_BINARY_PACKED"
            ),
            dictionary_pagesize_limit=2**30,
            write_statistics=False,
            write_page_checksum=True,
        ) as writer,
    ):
        writer.write_table(table, row_group_size=len(table))
        # Outside the schema, which Arrow stores a second time.
        checksum = str(zlib.crc32(described + packed))
        writer.add_key_value_metadata({_DECISIONS_KEY: packed, _CHECKSUM_KEY: checksum})


def read(path: Path) -> tuple[Columns, dict[str, Any], Callable[[], dict[str, Any]]]:
    if not path.is_file():
        state = "is not a file" if path.exists() else "does not exist"
        raise CoversError(f"The dataset {path} {state}. Make it with: covers build PATH -d FILE")
    try:
        with path.open("rb") as opened:
            data = pa.BufferReader(opened.read())
    except OSError as error:
        raise CoversError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
    try:
        file = pq.ParquetFile(data, page_checksum_verification=True)
        metadata = file.metadata.metadata or {}
        if VERSION_KEY not in metadata:
            raise CoversError(
                f"{path} is not a covers dataset. To read it as input, give it as PATH."
            )
        _refuse_newer(path, metadata[VERSION_KEY])
        described, packed = metadata[_ACCOUNT_KEY], metadata[_DECISIONS_KEY]
        table = file.read()
        is_whole = zlib.crc32(described + packed) == int(metadata[_CHECKSUM_KEY])
        if is_whole and table.schema.equals(SCHEMA) and len(table) == file.metadata.num_rows > 0:
            makers = {name: partial(_in_one_piece, table[name]) for name in SCHEMA.names}
            return Columns(makers), json.loads(described), partial(_unpack, packed)
    except _UNREADABLE:
        pass
    raise CoversError(
        f"{path} is damaged or is not a dataset. Delete it and run covers build again."
    )


def _in_one_piece(column: pa.ChunkedArray) -> pa.Array:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _unpack(packed: bytes) -> dict[str, Any]:
    decisions: dict[str, Any] = json.loads(zlib.decompress(base64.b64decode(packed)))
    return decisions


def is_dataset(path: Path) -> bool:
    return _version(path) is not None


def refuse_to_overwrite(path: Path) -> None:
    if not path.is_file() or not path.stat().st_size:
        return
    version = _version(path)
    if version is None:
        raise CoversError(
            f"{path} is not a covers dataset, or is a damaged one, and will not be overwritten. "
            "Delete it, or name another file with --dataset."
        )
    _refuse_newer(path, version)


def _version(path: Path) -> bytes | None:
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            version: bytes | None = (pq.ParquetFile(file).metadata.metadata or {}).get(VERSION_KEY)
            return version
    except _UNREADABLE:
        return None


def _refuse_newer(path: Path, version: bytes) -> None:
    if version.isdigit() and int(version) > FORMAT_VERSION:
        raise CoversError(
            f"{path} has format version {int(version)}, and this covers reads up to version "
            f"{FORMAT_VERSION}. Upgrade covers."
        )
