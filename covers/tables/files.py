"""A file that may be read more than once, as bytes or as text, without being held whole."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO

from covers.errors import CoversError
from covers.tables.decoding import Decoder

_BLOCK_BYTES = 1 << 22
_START_BYTES = 200_000


@dataclass
class File:
    name: str
    """How messages name it."""
    open: Callable[[], IO[bytes]]
    encoding: str | None = None
    path: Path | None = None
    """Where these very bytes lie on disk, if they do."""
    notes: list[str] = field(default_factory=list)
    """What had to be guessed in the text that was read so far."""

    @classmethod
    def holding(cls, name: str, data: bytes, encoding: str | None = None) -> "File":
        return cls(name, lambda: io.BytesIO(data), encoding)

    @classmethod
    def at(cls, path: str | Path, encoding: str | None = None) -> "File":
        name, place = str(path), Path(path)
        if place.is_file():
            return cls(name, lambda: place.open("rb"), encoding, place)
        return cls.holding(name, read_file(name), encoding)  # A pipe can be read only once.

    @property
    def suffix(self) -> str:
        return self.name.lower().removesuffix(".gz").rpartition(".")[2]

    @cached_property
    def magic(self) -> bytes:
        """The first bytes, which tell a binary format."""
        return self.read(16)

    @cached_property
    def start(self) -> str:
        """Enough of the text to tell its format by."""
        return next(self.blocks(_START_BYTES), b"").decode()

    def read(self, size: int = -1) -> bytes:
        with self._opened() as stream:
            return stream.read(size)

    def text(self) -> str:
        return "".join(block.decode() for block in self.blocks())

    def blocks(self, size: int | None = None) -> Iterator[bytes]:
        """Whole lines of UTF-8, from the start."""
        decoder = Decoder(self.name, self.encoding)
        with self._opened() as stream:
            for block in decoder.blocks(stream, size or _BLOCK_BYTES):
                self.notes[:] = decoder.notes
                yield block

    @contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        try:
            with self.open() as stream:
                yield stream
        except OSError as error:
            raise unreadable(self.name, error) from None


def read_file(path: str) -> bytes:
    try:
        with io.FileIO(path) as file:  # No buffer: it counts over 100,000 small files.
            return file.readall()
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: str, error: OSError) -> CoversError:
    return CoversError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.")
