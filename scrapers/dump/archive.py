"""Streaming the wanted members of an archive or an unpacked folder. Nothing is extracted."""

import bz2
import gzip
import lzma
import os
import re
import shutil
import subprocess
import tarfile
import zlib
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from scrapers.errors import ScrapeError

SCHEMA_FILE = "SCHEMA_SEQUENCE"
DERIVED_ARCHIVE = "mbdump-derived.tar.bz2"

Member = tuple[str, IO[bytes], Callable[[], float]]  # With the share of the source read so far.

_BLOCK = 2**20
_MEMBER_NAME = re.compile(rf"(?:(?!\.\./)[^/]+/)?(?:mbdump/(\w+)|({SCHEMA_FILE}))")
# By first bytes: programs that decompress on several cores, and Python's own reader.
_FORMATS: dict[bytes, tuple[list[list[str]], Callable[[IO[bytes]], Any]]] = {
    b"BZh": ([["lbzip2", "-dc"], ["pbzip2", "-dc"]], bz2.open),
    b"\xfd7z": ([["xz", "-dc", "-T0"]], lzma.open),
    b"\x1f\x8b\x08": ([], gzip.open),
}


def locate(source: Path) -> Path:
    """The archive, or the folder that holds `mbdump/`."""
    if source.is_file():
        return source
    if not source.is_dir():
        raise ScrapeError(f"{source} is no file or folder. Name mbdump.tar.bz2 or where it is.")
    if (source / "mbdump").is_dir() or (source / SCHEMA_FILE).is_file():
        return source
    if source.resolve().name == "mbdump" and (source / "artist").is_file():
        return source.resolve().parent
    for name in ("mbdump.tar.bz2", "mbdump-sample.tar.xz"):
        if (source / name).is_file():
            return source / name
    raise ScrapeError(f"{source} holds neither mbdump.tar.bz2 nor mbdump/. Name the archive.")


def derived_beside(source: Path) -> Path | None:
    """The archive of tags, if it was downloaded to the same folder."""
    beside = (source if source.is_dir() else source.parent) / DERIVED_ARCHIVE
    return beside if beside.is_file() and beside != source else None


def is_slow(source: Path) -> bool:
    """Whether installing lbzip2 would help."""
    return source.is_file() and _magic(source) == b"BZh" and not _program(b"BZh")


@contextmanager
def members(source: Path, tables: Collection[str]) -> Iterator[Iterator[Member]]:
    found = _in_folder(source, tables) if source.is_dir() else _in_archive(source, tables)
    try:
        yield found
    except (tarfile.TarError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise _damaged(source) from error
    except OSError as error:
        if error.errno is None:  # How bz2 and gzip report bad data.
            raise _damaged(source) from error
        raise
    finally:
        found.close()


def _damaged(source: Path) -> ScrapeError:
    return ScrapeError(
        f"{source} is cut short, damaged or no tar archive. "
        "Check it against SHA256SUMS, and download it again if they differ."
    )


def files(source: Path, tables: Collection[str]) -> list[Path]:
    """The files on disk that are read."""
    inside = source / "mbdump" if (source / "mbdump").is_dir() else source
    listed = (source, source / SCHEMA_FILE, *(inside / table for table in tables))
    return [path for path in listed if path.is_file()]


def _in_folder(folder: Path, tables: Collection[str]) -> Generator[Member, None, None]:
    paths = files(folder, tables)
    total, done = sum(path.stat().st_size for path in paths), 0
    for path in paths:
        with path.open("rb") as file:
            yield path.name, file, _share_read(file, total, done)
        done += path.stat().st_size


def _in_archive(path: Path, tables: Collection[str]) -> Generator[Member, None, None]:
    with path.open("rb") as raw, _decompressed(path, raw) as stream:
        share = _share_read(raw, path.stat().st_size, 0)
        with tarfile.open(fileobj=stream, mode="r|", bufsize=_BLOCK) as archive:
            for member in archive:
                found = _MEMBER_NAME.fullmatch(member.name.removeprefix("./"))
                wanted = found and (found[2] or found[1] in tables) and member.isfile()
                if found and wanted and (content := archive.extractfile(member)):
                    yield found[1] or found[2], content, share
        while stream.read(_BLOCK):  # The last checksum is verified only at the very end.
            pass


def _share_read(file: IO[bytes], total: int, before: int) -> Callable[[], float]:
    # A decompressor that was handed the file moves the same offset.
    return lambda: (before + os.lseek(file.fileno(), 0, os.SEEK_CUR)) / max(total, 1)


@contextmanager
def _decompressed(path: Path, raw: IO[bytes]) -> Iterator[IO[bytes]]:
    magic = _magic(path)
    if magic not in _FORMATS:
        yield raw
    elif command := _program(magic):
        with subprocess.Popen(
            command, stdin=raw, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as process:
            try:
                assert process.stdout
                yield process.stdout
                if process.wait():
                    raise _damaged(path)
            finally:
                process.kill()
    else:
        with _FORMATS[magic][1](raw) as stream:
            yield stream


def _magic(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(3)


def _program(magic: bytes) -> list[str] | None:
    return next((command for command in _FORMATS[magic][0] if shutil.which(command[0])), None)
