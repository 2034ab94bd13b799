"""A folder on disk and the inside of a zip, listed alike; and gzip.

Archives are unpacked in memory and within a limit. No member is ever written to disk.
"""

import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, cast

from covers.errors import CoversError
from covers.tables import limits
from covers.tables.files import File, read_file, unreadable

# `...Baby One More Time` and `.38 Special` are names.
_HIDDEN = re.compile(r"\.[^\d. ]|~\$|__MACOSX|__pycache__|@eaDir")
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, IndexError, OverflowError)
_UTF8_NAMES = 0x800


class Tree(NamedTuple):
    name: str
    """How messages name the root."""
    title: str
    """The root's own name, should it be a song."""
    paths: list[str]
    read: Callable[[str], bytes]


def disk_tree(root: Path, left_out: Collection[Path]) -> Tree:
    def refuse(error: OSError) -> None:
        raise unreadable(error.filename, error)

    paths = []
    excluded = {os.path.split(os.path.realpath(path)) for path in left_out}
    seen = {os.path.realpath(path) for path in left_out}
    for folder, inner, files in os.walk(root, onerror=refuse, followlinks=True):
        real = os.path.realpath(folder)
        if real in seen:  # Left out, or a link back to a folder above.
            inner.clear()
            continue
        seen.add(real)
        inner[:] = sorted(name for name in inner if not _HIDDEN.match(name))
        start = folder.removeprefix(str(root)).replace(os.sep, "/")
        paths += [
            f"{start}/{name}".lstrip("/")
            for name in files
            if not _HIDDEN.match(name)
            and (real, name) not in excluded
            and os.path.isfile(f"{folder}/{name}")  # noqa: PTH113
        ]
    return Tree(str(root), root.resolve().name, sorted(paths), lambda p: read_file(f"{root}/{p}"))


class Allowance:
    """What an archive, and all archives inside it, may still expand to."""

    def __init__(self, packed_bytes: int) -> None:
        self.bytes_left = max(limits.ALWAYS_UNPACKED_BYTES, limits.EXPANSION_RATIO * packed_bytes)

    def spend(self, name: str, size: int) -> None:
        self.bytes_left -= size
        if self.bytes_left < 0:
            raise CoversError(
                f"{name} expands past the limit of {limits.EXPANSION_RATIO} times its size "
                f"(or {limits.ALWAYS_UNPACKED_BYTES // 10**6} MB). If it is sound, unpack it first."
            )


def gunzip(file: File, allowance: Allowance) -> File:
    """It is checked once, and unpacked again whenever it is read, so that it is never held."""
    packed = file.read()

    def opened() -> IO[bytes]:
        return cast(IO[bytes], gzip.GzipFile(fileobj=io.BytesIO(packed)))

    unpacked = File(file.name, opened, file.encoding)
    with _unpacking(file.name), unpacked.open() as stream:
        while chunk := stream.read(1 << 22):
            allowance.spend(file.name, len(chunk))
    return unpacked


def zip_tree(file: File, allowance: Allowance) -> Tree | None:
    """None for a workbook, which is a zip too."""
    with _unpacking(file.name):
        archive = zipfile.ZipFile(io.BytesIO(file.read()))
        listed = [member for member in archive.infolist() if not member.is_dir()]
    allowance.spend(file.name, sum(member.file_size for member in listed))
    members: dict[str, zipfile.ZipInfo] = {}
    for member in listed:
        if members.setdefault(_path(member), member) is not member:
            raise CoversError(f"{file.name} holds {_path(member)} twice. Pack it again.")
    if "[Content_Types].xml" in members or {"content.xml", "mimetype"} <= members.keys():
        return None

    def read(path: str) -> bytes:
        with _unpacking(f"{file.name}/{path}"), archive.open(members[path]) as stream:
            return stream.read(members[path].file_size + 1)

    paths = (p for p in members if not any(map(_HIDDEN.match, p.split("/"))))
    return Tree(file.name, Path(file.name).stem, sorted(paths), read)


def _path(member: zipfile.ZipInfo) -> str:
    path = member.filename
    if not member.flag_bits & _UTF8_NAMES:
        with suppress(UnicodeError):  # macOS writes UTF-8 names without saying so.
            path = path.encode("cp437").decode()
    parts = path.replace("\\", "/").split("/")
    return "/".join(part for part in parts if part not in ("", ".", ".."))


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as error:
        raise CoversError(
            f"{name} cannot be unpacked ({error}). Fetch it again, or unpack it yourself."
        ) from None
