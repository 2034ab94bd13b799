"""gzip and zip, unpacked in memory and within a limit. No member is ever written to disk."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from covers.errors import CoversError
from covers.tables import limits

_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)
_UTF8_NAMES = 0x800


@dataclass
class Allowance:
    """What an archive, and all archives inside it, may still expand to."""

    bytes_left: int

    def spend(self, name: str, size: int) -> None:
        self.bytes_left -= size
        if self.bytes_left < 0:
            raise CoversError(
                f"{name} expands past the limit of {limits.EXPANSION_RATIO} times its size "
                f"(or {limits.ALWAYS_UNPACKED_BYTES // 10**6} MB). If it is sound, unpack it first."
            )


def gunzip(name: str, data: bytes, allowance: Allowance) -> bytes:
    chunks = []
    with _unpacking(name), gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        while chunk := stream.read(1 << 22):
            allowance.spend(name, len(chunk))
            chunks.append(chunk)
    return b"".join(chunks)


class Zip:
    def __init__(self, name: str, data: bytes, allowance: Allowance) -> None:
        self._name = name
        with _unpacking(name):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            files = [member for member in self._archive.infolist() if not member.is_dir()]
        allowance.spend(name, sum(member.file_size for member in files))
        self._members: dict[str, zipfile.ZipInfo] = {}
        for member in files:
            if self._members.setdefault(_path(member), member) is not member:
                raise CoversError(f"{name} holds {_path(member)} twice. Pack it again.")

    @property
    def paths(self) -> list[str]:
        return sorted(self._members)

    @property
    def is_workbook(self) -> bool:
        return "[Content_Types].xml" in self._members or {"content.xml", "mimetype"} <= {
            *self._members
        }

    def read(self, path: str) -> bytes:
        member = self._members[path]
        with _unpacking(f"{self._name}/{path}"), self._archive.open(member) as stream:
            return stream.read(member.file_size + 1)


def _path(member: zipfile.ZipInfo) -> str:
    path = member.filename
    if not member.flag_bits & _UTF8_NAMES:
        with suppress(UnicodeError):  # macOS writes UTF-8 names without saying so.
            path = path.encode("cp437").decode()
    return "/".join(
        part for part in path.replace("\\", "/").split("/") if part not in ("", ".", "..")
    )


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, IndexError, OverflowError) as error:
        raise CoversError(
            f"{name} cannot be unpacked ({error}). Fetch it again, or unpack it yourself."
        ) from None
