"""A graph file as numbered lines of text, whatever its compression, encoding and line ends."""

import codecs
import importlib
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import Any, NamedTuple

from covers.engine.errors import InputError

_BLOCK_CHARACTERS = 1 << 20
_LONGEST_LINE = 1 << 28
_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d1AY", "lzma": rb"\xfd7zXZ"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UNDECODED = re.compile("[\udc80-\udcff]")
# Marks left by joining files, and the end-of-file mark of DOS.
_STRAY_MARKS = ("\ufeff", "\x1a")


class Block(NamedTuple):
    """Whole lines, each ending in a newline. `first` is the number of the first."""

    first: int
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.split("\n")[:-1], self.first)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The fields of each line that holds more than a comment."""
        for number, line in self.lines():
            fields = line.split()
            if "#" in fields:
                fields = fields[: fields.index("#")]
            if fields and fields[0][0] not in "#%" and fields[0] != "//":
                yield number, fields


class Text:
    """Read once, from start to end, so a pipe will do. `head` is there to detect the format."""

    def __init__(self, name: str, stream: io.BufferedReader, encoding: str | None) -> None:
        self.name = name
        self._encoding = _encoding_of(stream.peek(64), encoding)
        self._stream = io.TextIOWrapper(stream, self._encoding, errors="surrogateescape")
        self._lines_read = 0
        self.head = self._next_block()

    def blocks(self, after: int = 0) -> Iterator[Block]:
        """Everything after line `after`, which lies in `head`."""
        rest = Block(after + 1, self.head.text.split("\n", after)[-1])
        return chain([rest], iter(self._next_block, Block(0, "")))

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")

    def _next_block(self) -> Block:
        first = self._lines_read + 1
        try:
            text = self._stream.read(_BLOCK_CHARACTERS)
            self._check(first, text)
            tail = "" if text.endswith("\n") else self._stream.readline(_LONGEST_LINE)
        except UnicodeError as error:
            raise self._undecodable(first) from error
        if not text:
            return Block(0, "")
        self._check(first + text.count("\n"), tail)
        if len(tail) == _LONGEST_LINE:
            raise self.error(first + text.count("\n"), "the line never ends. Put one edge a line.")
        text += tail
        for mark in _STRAY_MARKS:
            text = text.replace(mark, "")
        text += "" if text.endswith("\n") else "\n"
        self._lines_read += text.count("\n")
        return Block(first, text)

    def _check(self, first: int, text: str) -> None:
        if "\0" in text:
            line = first + text.count("\n", 0, text.index("\0"))
            raise self.error(line, "this is binary data, not text. Save the graph as text or CSV.")
        if not text.isascii() and (bad := _UNDECODED.search(text)):
            raise self._undecodable(first + text.count("\n", 0, bad.start()))

    def _undecodable(self, line: int) -> InputError:
        return self.error(
            line,
            f"this is not {self._encoding} text. Name the encoding, such as --encoding cp1252.",
        )


@contextmanager
def opened(name: str) -> Iterator[io.BufferedReader]:
    """The file's bytes, unpacked. Any failure to read them becomes one clear error."""
    damage: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
    try:
        with ExitStack() as stack:
            stream: Any = stack.enter_context(open(name, "rb"))  # noqa: PTH123
            for library, magic in _COMPRESSIONS.items():
                if re.match(magic, stream.peek(8)):
                    module = importlib.import_module(library)
                    damage += (getattr(module, "LZMAError", OSError),)
                    stream = stack.enter_context(io.BufferedReader(module.open(stream)))
            if stream.peek(4).startswith(b"PK\x03\x04"):
                raise InputError(f"{name} is a zip archive or a workbook. Unpack it, or save CSV.")
            yield stream
    except IsADirectoryError as error:
        raise InputError(f"{name} is a folder. Name one graph file.") from error
    except damage as error:
        if reason := getattr(error, "strerror", None):
            raise InputError(f"Cannot read {name}: {reason}. Check the path.") from error
        raise InputError(f"{name} is damaged or cut short ({error}). Get a new copy.") from error


def check_encoding(encoding: str) -> None:
    try:
        "x".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {encoding!r}. Try utf-8, cp1252 or utf-16.") from None


def _encoding_of(start: bytes, named: str | None) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if named:
        check_encoding(named)
        return named
    if re.match(rb"(?:[\t-~]\0){3}", start):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[\t-~]){3}", start) else "utf-8"


def shown(text: str) -> str:
    """A piece of the file, short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
