"""A file that may be read more than once, as bytes or as text, without being held whole."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO

from covers.errors import CoversError
from covers.tables.decoding import Decoder

_BLOCK_BYTES = 1 << 23
_START_BYTES = 200_000


@dataclass(frozen=True)
class File:
    name: str
    """How messages name it."""
    open: Callable[[], IO[bytes]]
    path: Path | None = None
    """Where these very bytes lie on disk, if they do."""

    @classmethod
    def holding(cls, name: str, data: bytes) -> "File":
        return cls(name, lambda: io.BytesIO(data))

    @classmethod
    def at(cls, path: str | Path) -> "File":
        name, place = str(path), Path(path)
        if place.is_file():
            return cls(name, lambda: place.open("rb"), place)
        return cls.holding(name, read_file(name))  # A pipe can be read only once.

    @property
    def suffix(self) -> str:
        return self.name.lower().removesuffix(".gz").rpartition(".")[2]

    def read(self, size: int = -1) -> bytes:
        try:
            with self.open() as stream:
                return stream.read(size)
        except OSError as error:
            raise unreadable(self.name, error) from None


class TextFile:
    def __init__(self, file: File, encoding: str | None = None) -> None:
        self.name = file.name
        self.notes: list[str] = []
        """What had to be guessed in all that was read so far."""
        self._file = file
        self._encoding = encoding

    def blocks(self) -> Iterator[bytes]:
        """Whole lines of UTF-8, from the start."""
        decoder = Decoder(self.name, self._encoding)
        try:
            with self._file.open() as stream:
                for block in decoder.blocks(stream, _BLOCK_BYTES):
                    self.notes += [note for note in decoder.notes if note not in self.notes]
                    yield block
        except OSError as error:
            raise unreadable(self.name, error) from None

    @cached_property
    def start(self) -> str:
        """Enough to tell the format by."""
        return next(self.blocks(), b"")[:_START_BYTES].decode(errors="ignore")

    def read(self) -> str:
        return "".join(block.decode() for block in self.blocks())


def read_file(path: str) -> bytes:
    try:
        with io.FileIO(path) as file:  # No buffer: it counts over 100,000 small files.
            return file.readall()
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: str, error: OSError) -> CoversError:
    return CoversError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.")
