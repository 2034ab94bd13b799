"""A graph file as numbered lines of text, whatever its compression, encoding and line ends."""

import importlib
import io
import math
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import Any, NamedTuple

from covers.engine.errors import EngineError, InputError
from covers.errors import CoversError
from covers.tables.decoding import Decoder
from covers.tables.edges import edge_columns
from covers.tables.numbers import parse_number

UNNAMED_INDEX = "the rows start with a number that the header does not name. Drop the numbers."
_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d1AY", "lzma": rb"\xfd7zXZ"}

Row = tuple[int, list[str]]


class Block(NamedTuple):
    """Whole lines, each ending in a newline. `first` is the number of the first."""

    first: int
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.split("\n")[:-1], self.first)

    def rows(self, marked: list[Row] | None = None) -> Iterator[Row]:
        """The fields of each line that holds more than a comment.

        A line such as `#rock bob` may be either, and goes to `marked`.
        """
        for number, line in self.lines():
            fields = line.split()
            if "#" in fields:
                fields = fields[: fields.index("#")]
            if fields and fields[0][0] not in "#%" and fields[0] != "//":
                yield number, fields
            elif marked is not None and len(fields) > 1 and fields[0][1:2].isalnum():
                marked.append((number, fields))


class Text:
    """Read once, from start to end, so a pipe will do. `head` is there to detect the format."""

    def __init__(self, name: str, stream: io.BufferedReader, encoding: str | None) -> None:
        self.name = name
        self.decoder = Decoder(name, encoding)
        self._blocks = self._numbered(self.decoder.blocks(stream))
        self.head = next(self._blocks, Block(1, ""))

    def blocks(self, after: int = 0) -> Iterator[Block]:
        """Everything after line `after`, which lies in `head`."""
        rest = Block(after + 1, self.head.text.split("\n", after)[-1])
        return chain([rest], self._blocks)

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")

    def _numbered(self, blocks: Iterator[bytes]) -> Iterator[Block]:
        first = 1
        for data in blocks:
            text = data.decode().replace("\ufeff", "")  # Joined files keep their marks.
            if "\0" in text:
                line = first + text.count("\n", 0, text.index("\0"))
                raise self.error(line, "this is binary data. Save the graph as text or CSV.")
            yield Block(first, text if text.endswith("\n") else text + "\n")
            first += text.count("\n")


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
    except EngineError:
        raise
    except CoversError as error:  # From the decoder or the reader of rows.
        raise InputError(str(error)) from error
    except IsADirectoryError as error:
        raise InputError(f"{name} is a folder. Name one graph file.") from error
    except damage as error:
        if reason := getattr(error, "strerror", None):
            raise InputError(f"Cannot read {name}: {reason}. Check the path.") from error
        raise InputError(f"{name} is damaged or cut short ({error}). Get a new copy.") from error


def shown(text: str) -> str:
    """A piece of the file, short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def is_header(first: Sequence[str], others: Sequence[Sequence[str]]) -> bool:
    """Known names, or words alone above a column of numbers."""
    if edge_columns(first):
        return True
    if not others or any(map(is_number, first)):
        return False
    return any(
        all(place < len(row) and is_number(row[place]) for row in others)
        for place in range(min(len(first), 3))
    )


def counts_rows(rows: Sequence[Sequence[str]]) -> bool:
    """Whether the first column numbers the rows, as pandas and R do."""
    firsts = [row[0].strip('"') for row in rows]
    return any(firsts == [*map(str, range(start, start + len(rows)))] for start in (0, 1))


def is_number(field: str) -> bool:
    return not math.isnan(parse_number(field, decimal_comma="," in field))
