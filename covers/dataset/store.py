"""The dataset's Parquet file. docs/dataset.md describes the format."""

import base64
import json
import mmap
import os
import re
import shlex
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from covers.arrays import arrow_buffer
from covers.dataset.account import Account, Decisions
from covers.dataset.columns import Columns
from covers.errors import CoversError
from covers.files import SourceFiles, replacing

VERSION_KEY = b"covers.format_version"
_ACCOUNT_KEY = b"covers.account"
_DECISIONS_KEY = b"covers.decisions"
_FACTS_KEY = b"covers.facts"
_SOURCES_KEY = b"covers.source_files"
_CHECKSUM_KEY = b"covers.checksum"
_SEAL_KEY = b"covers.seal"
_SEAL = b"crc32:"
_UNSEALED = b"00000000"

_TEXT = pa.dictionary(pa.int32(), pa.string())
_VERSION_1 = pa.schema(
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
_VERSION_2 = pa.schema([*_VERSION_1, ("original_basis", _TEXT), ("writers", _TEXT)])
SCHEMAS = {1: _VERSION_1, 2: _VERSION_2}
"""By format version. A version only adds columns, which are null in the files before it."""
FORMAT_VERSION = max(SCHEMAS)
SCHEMA = SCHEMAS[FORMAT_VERSION]
_RANKED_COLUMNS = ["song_number", "performance_number", "artist", "weight", "original_rule"]
_UNREADABLE = (pa.ArrowException, OSError, ValueError, KeyError, zlib.error)


@dataclass(frozen=True)
class Contents:
    """All that a dataset is. What only `check` and the writers need is worked out on demand."""

    columns: Columns
    account: Account
    decisions: Callable[[], Decisions]
    sources: Callable[[], SourceFiles] = SourceFiles

    def __reduce__(self) -> tuple[Any, ...]:
        sink = pa.BufferOutputStream()
        _write(sink, self, {})
        return _unpickled, (sink.getvalue().to_pybytes(), self.sources())


# Arrow is given its own files and buffers throughout. One of its threads may release them after
# Python has exited, and releasing an object of Python's then aborts the process.


def write(path: Path, contents: Contents) -> None:
    refuse_to_overwrite(path)
    sources = contents.sources()
    described = {
        "names": sources.names,
        "folders": [_relative(folder, path.resolve().parent) for folder in sources.folders],
        "folder_mark": sources.folder_mark,
    }
    with replacing(path, sources) as temporary:
        with pa.OSFile(bytes(temporary), "wb") as file:
            _write(file, contents, {_SOURCES_KEY: _pack(described), _SEAL_KEY: _SEAL + _UNSEALED})
        if temporary.is_file():
            with temporary.open("rb+") as written, mmap.mmap(written.fileno(), 0) as data:
                place, seal = _seal(data)
                data[place] = seal


def _seal(data: bytes | mmap.mmap) -> tuple[slice, bytes]:
    """Where the file's seal stands, and the checksum of every other byte."""
    start = data.rfind(_SEAL) + len(_SEAL)
    end = start + len(_UNSEALED)
    with memoryview(data) as view:
        return slice(start, end), b"%08x" % zlib.crc32(view[end:], zlib.crc32(view[:start]))


def _write(sink: pa.NativeFile, contents: Contents, extras: dict[bytes, bytes]) -> None:
    table = contents.columns.table
    account = json.dumps(asdict(contents.account)).encode()
    decisions = _pack(vars(contents.decisions()))
    facts = _pack(contents.columns.facts_by_name())
    dictionaries = [field.name for field in SCHEMA if field.type == _TEXT]
    with pq.ParquetWriter(
        sink,
        SCHEMA.with_metadata({VERSION_KEY: str(FORMAT_VERSION), _ACCOUNT_KEY: account}),
        compression="zstd",
        use_dictionary=[*dictionaries, "year", "weight"],
        column_encoding=dict.fromkeys(("song_number", "performance_number"), "DELTA_BINARY_PACKED"),
        dictionary_pagesize_limit=2**30,
        write_statistics=False,
        write_page_checksum=True,
    ) as writer:
        writer.write_table(table, row_group_size=len(table))
        # Outside the schema, which Arrow stores a second time.
        checksum = str(zlib.crc32(account + decisions + facts))
        writer.add_key_value_metadata(
            {_DECISIONS_KEY: decisions, _FACTS_KEY: facts, _CHECKSUM_KEY: checksum, **extras}
        )


def read(path: Path) -> Contents:
    if not path.is_file():
        state = "is not a file" if path.exists() else "does not exist"
        raise CoversError(f"The dataset {path} {state}. Make it with: covers build PATH -d FILE")
    try:
        with path.open("rb") as file:
            is_parquet = file.read(4) == b"PAR1"
        data = path.read_bytes() if is_parquet else b""
    except OSError as error:
        raise CoversError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
    with suppress(*_UNREADABLE):
        return _read(data, path)
    if is_dataset(path):
        raise CoversError(f"The dataset {path} is damaged. Run covers build again to replace it.")
    if is_parquet:
        raise CoversError(
            f"{path} is damaged Parquet. If it was a dataset, move it away and build it again."
        )
    raise _not_a_dataset(path)


def _read(data: bytes, path: Path) -> Contents:
    buffer = arrow_buffer(data)
    file = pq.ParquetFile(pa.BufferReader(buffer), page_checksum_verification=True)
    metadata = file.metadata.metadata or {}
    if VERSION_KEY not in metadata:
        raise _not_a_dataset(path)
    _refuse_newer(path, metadata[VERSION_KEY])
    described, decisions = metadata[_ACCOUNT_KEY], metadata[_DECISIONS_KEY]
    facts, stored = metadata.get(_FACTS_KEY, b""), SCHEMAS[int(metadata[VERSION_KEY])]
    # A whole seal vouches for every column, so each can wait until it is needed.
    place, seal = _seal(data)
    table = file.read(_RANKED_COLUMNS if data[place] == seal else None)
    if not (
        zlib.crc32(described + decisions + facts) == int(metadata[_CHECKSUM_KEY])
        and file.schema_arrow.equals(stored)
        and len(table) == file.metadata.num_rows > 0
    ):
        raise ValueError("damaged")

    def column(field: pa.Field) -> pa.Array:
        if field.name not in stored.names:
            return pa.nulls(len(table), field.type)
        holder = table
        if field.name not in table.schema.names:
            holder = pq.ParquetFile(pa.BufferReader(buffer), metadata=file.metadata).read(
                [field.name]
            )
        chunks = holder[field.name]
        return chunks.chunk(0) if chunks.num_chunks == 1 else chunks.combine_chunks()

    makers = {field.name: partial(column, field) for field in SCHEMA}
    columns = Columns(
        makers, lambda: _unpack(facts) if facts else {}, lambda: _unpack(decisions)["merges"]
    )
    account = Account.from_json(json.loads(described))
    if _SOURCES_KEY in metadata:
        sources = partial(_recorded_sources, metadata[_SOURCES_KEY], path.resolve())
    else:
        sources = partial(_named_sources, columns, account, path.resolve(), Path.cwd())
    return Contents(columns, account, lambda: Decisions(**_unpack(decisions)), sources)


def _unpickled(data: bytes, sources: SourceFiles) -> Contents:
    contents = _read(data, Path("The pickled dataset"))
    return replace(contents, sources=lambda: sources)


def _not_a_dataset(path: Path) -> CoversError:
    return CoversError(
        f"{path} is not a covers dataset. To read it as input, give it as PATH: "
        f"covers build {shlex.quote(str(path))}"
    )


def _recorded_sources(packed: bytes, dataset: Path) -> SourceFiles:
    try:
        found = _unpack(packed)
    except _UNREADABLE:
        raise CoversError(f"The dataset {dataset} is damaged. Run covers build again.") from None
    folders = tuple(str(dataset.parent / folder) for folder in found["folders"])
    return SourceFiles(tuple(found["names"]), folders, found["folder_mark"])


def _named_sources(columns: Columns, account: Account, dataset: Path, here: Path) -> SourceFiles:
    """A dataset that lists no files still names them, some as `a.zip/b.csv` or `a.xlsx[Sheet]`."""
    names = {source.name for source in account.sources}
    names |= {name[: part.start()] for name in names for part in re.finditer(r"[/\[]", name)}
    names |= set(columns.array("source_file").dictionary.to_pylist())
    return SourceFiles(tuple(names), (str(dataset.parent), str(here)))


def _relative(folder: str, start: Path) -> str:
    try:
        return os.path.relpath(folder, start)
    except ValueError:  # On another drive.
        return folder


def _pack(value: dict[str, Any]) -> bytes:
    return base64.b64encode(zlib.compress(json.dumps(value).encode(), 1))


def _unpack(packed: bytes) -> dict[str, Any]:
    value: dict[str, Any] = json.loads(zlib.decompress(base64.b64decode(packed)))
    return value


def is_dataset(path: Path) -> bool:
    return bool(_version(path))


def refuse_to_overwrite(path: Path) -> None:
    _refuse_newer(path, version := _version(path))
    if not version and path.is_file() and path.stat().st_size:
        raise CoversError(
            f"{path} is not a covers dataset, or is a damaged one, and will not be overwritten. "
            "Name another file for the dataset, or move this one away."
        )


def _version(path: Path) -> bytes:
    """Empty if the file is no dataset."""
    with suppress(*_UNREADABLE):
        if path.is_file():
            with pa.OSFile(bytes(path)) as file:
                return bytes((pq.ParquetFile(file).metadata.metadata or {})[VERSION_KEY])
    return b""


def _refuse_newer(path: Path, version: bytes) -> None:
    if version.isdigit() and int(version) > FORMAT_VERSION:
        raise CoversError(
            f"{path} has format version {int(version)}, and this covers reads up to version "
            f"{FORMAT_VERSION}. Upgrade covers."
        )
