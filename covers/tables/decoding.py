"""Bytes to text: byte-order marks, UTF-16, declared encodings, and a stated guess otherwise."""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import IO

from covers.errors import CoversError, UsageError
from covers.tables import limits
from covers.tables.errors import NoTableError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A list of names is in no one language, so chardet often scores several pages nearly alike.
# Each score is weighed by how usual the page is.
_CODE_PAGES = {
    "cp1252": 1.1,
    **dict.fromkeys(("cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp949", "gb18030"), 0.9),
    **dict.fromkeys(("iso8859-2", "cp1255", "cp1256", "cp1257", "cp874", "big5hkscs"), 0.85),
    **dict.fromkeys(("mac-roman", "cp850", "cp852", "cp866", "koi8-r", "euc_jis_2004"), 0.8),
}
_NOT_PLAIN = re.compile(rb"[^\t\n -~]")
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")
_XML_ENCODING = re.compile(rb"""<\?xml [^>]{0,80}encoding=["']([\w.:-]+)""")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_ODD = "[¡-¬®-³µ-¿×÷ˆ-˝Ͱ-๿†-•‰€™-╿]"
_MISPLACED = re.compile(
    rf"(?<=[A-Za-z])(?![«»®™°ºª]\W){_ODD}|(?![«»¡¿]){_ODD}(?=[a-z])|(?<=[a-z])[À-ÞŒŠŽŸ]"
)
_SAMPLE_LINES = 1_000
_BLOCK_BYTES = 1 << 20


def decode_text(
    data: bytes, name: str, encoding: str | None = None, declared: Sequence[str] = ()
) -> tuple[str, list[str]]:
    """The text and what was guessed. `declared` are labels that came with the data."""
    if not (encoding or declared or _NOT_PLAIN.search(data)):  # Most of a folder's many files.
        return data.decode(), []
    decoder = Decoder(name, encoding, declared)
    return b"".join(decoder.blocks(io.BytesIO(data), len(data))).decode(), decoder.notes


def check_encoding(encoding: str) -> None:
    try:
        "".encode(encoding)
    except (LookupError, ValueError):
        raise UsageError(
            f"--encoding: {encoding!r} is unknown. Try utf-8, cp1252 or cp1250."
        ) from None


class Decoder:
    """Reads one file once, from start to end, so a pipe will do."""

    def __init__(
        self, name: str, encoding: str | None = None, declared: Sequence[str] = ()
    ) -> None:
        self.notes: list[str] = []
        self._name = name
        self._encoding = encoding
        self._declared = [codec for label in declared if (codec := _declared_codec(label))]
        self._legacy: tuple[str, bool] | None = None
        self._lines = 0

    def blocks(self, stream: IO[bytes], size: int = _BLOCK_BYTES) -> Iterator[bytes]:
        """Whole lines of valid UTF-8, about `size` bytes at a time. Line ends become \\n."""
        data = stream.read(max(size, 4096))
        marked = (codec for mark, codec in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
        codec = next(marked, None) or self._encoding or _unmarked_utf16(data)
        if stated := _XML_ENCODING.match(data):
            self._declared += filter(None, [_declared_codec(stated[1].decode())])
        # ISO-2022 is all ASCII bytes, so it would pass for UTF-8.
        codec = codec or next((c for c in self._declared if c.startswith("iso2022")), None)
        is_trusted = codec is not None and (codec != "utf-8" or self._encoding is not None)
        recoder = codecs.getincrementaldecoder(codec)() if codec and is_trusted else None
        rest, is_first = b"", True
        while data:
            ahead = stream.read(max(size, 4096))
            if recoder:
                data = self._recode(recoder, data, rest, f"{codec}", is_last=not ahead)
            if is_first:
                data = data.removeprefix(codecs.BOM_UTF8)
                self._refuse_binary(data[:4096].rstrip(b"\0"))
            block, rest = self._whole_lines(rest + data, is_last=not ahead)
            if block:
                yield block if recoder else self._as_utf8(block)
            self._lines += block.count(b"\n") if ahead else 0
            data, is_first = ahead, False

    def _recode(
        self,
        recoder: codecs.IncrementalDecoder,
        data: bytes,
        rest: bytes,
        codec: str,
        is_last: bool,
    ) -> bytes:
        try:
            return recoder.decode(data, is_last).encode(errors="backslashreplace")
        except UnicodeError as error:
            before = data[: getattr(error, "start", 0)].decode(codec, "ignore")
            line = self._lines + rest.count(b"\n") + before.count("\n") + 1
            raise CoversError(
                f"{self._name}, line {line}: not valid {codec}. "
                "Name the right --encoding, or save the file as UTF-8."
            ) from None

    def _whole_lines(self, data: bytes, is_last: bool) -> tuple[bytes, bytes]:
        if is_last:
            block, rest = data.rstrip(b"\0\x1a"), b""
        else:
            end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
            block, rest = data[:end], data[end:]
        if len(rest) > limits.UNBROKEN_BYTES:
            raise CoversError(
                f"{self._name}, line {self._lines + 1}: the line never ends. Put one row a line."
            )
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return block, rest

    def _refuse_binary(self, start: bytes) -> None:
        if _BINARY.search(start) and len(_BINARY.findall(start)) > max(1, len(start) // 50):
            raise NoTableError(
                f"{self._name} is not text or a known format. Save it as CSV in UTF-8."
            )

    def _as_utf8(self, block: bytes) -> bytes:
        if block.isascii():
            return block
        if self._legacy is None:
            # Other text is hardly ever valid UTF-8 by chance, and a page that was saved again
            # often keeps its old label.
            with suppress(UnicodeDecodeError):
                block.decode()
                return block
            for codec in self._declared:
                with suppress(UnicodeDecodeError):
                    return block.decode(codec).encode(errors="backslashreplace")
        else:
            with suppress(UnicodeDecodeError):
                return _read_as(block, *self._legacy).encode()
        text, self._legacy = _read_legacy(block)
        code_page, is_mixed = self._legacy
        self.notes.append(
            f"{self._name} is not UTF-8; it was read as {'UTF-8 mixed with ' * is_mixed}"
            f"{code_page}. If names look wrong, use --encoding."
        )
        return text.encode()


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    if 0 not in start:
        return None
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_codec(label: str) -> str | None:
    try:
        name = codecs.lookup(label).name
        b"<".decode(name)  # Fails for codecs that are not for text, and for a false UTF-16 label.
    except (LookupError, ValueError):
        return None
    return "cp1252" if name in ("iso8859-1", "ascii") else name  # As browsers read these labels.


def _read_legacy(data: bytes) -> tuple[str, tuple[str, bool]]:
    """The text, its likeliest code page, and whether that is mixed with UTF-8."""
    accented = (line for line in data.split(b"\n") if not line.isascii())
    sample = b"\n".join(islice(accented, _SAMPLE_LINES))
    # A few rows pasted into a UTF-8 file must not garble the rest of it. But the double bytes of
    # Asian code pages often look like UTF-8, in runs with others that do not.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    in_utf8 = sum(run.decode(errors="ignore").encode() == run for run in runs)
    is_mixed = in_utf8 * 5 > len(runs)
    if is_mixed:
        lines = data.decode(errors="surrogateescape").split("\n")
        stray = "\n".join(islice(filter(_STRAY_BYTES.search, lines), _SAMPLE_LINES))
        sample = re.sub("[^\0-\x7f\udc80-\udcff]", "", stray).encode(errors="surrogateescape")
    is_one_byte = is_mixed and len(runs) == in_utf8 + 1  # Too little to guess from.
    for code_page in ["cp1252"] if is_one_byte else _likely_code_pages(sample):
        with suppress(UnicodeDecodeError):
            return _read_as(data, code_page, is_mixed), (code_page, is_mixed)
    return _read_as(data, "latin-1", is_mixed), ("latin-1", is_mixed)


def _likely_code_pages(sample: bytes) -> list[str]:
    import chardet  # Its models take a tenth of a second to load.

    guesses = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=_CODE_PAGES, compat_names=False
    )
    scores = {
        page: guess["confidence"] * _CODE_PAGES[page] * _legibility(sample, page)
        for guess in guesses
        if (page := guess["encoding"]) in _CODE_PAGES
    }
    return [*sorted(scores, key=lambda page: -scores[page]), "cp1252"]


def _legibility(sample: bytes, code_page: str) -> float:
    """A wrong page puts symbols, or letters of another script, inside words: `Ko¹ice`, `Josй`."""
    text = sample.decode(code_page, "replace")
    accented = len(text) - len(text.encode("ascii", "ignore"))
    return 1 - min(1, 2 * len(_MISPLACED.findall(text)) / max(1, accented))


def _read_as(data: bytes, code_page: str, is_mixed: bool) -> str:
    if not is_mixed:
        return data.decode(code_page)
    text = data.decode(errors="surrogateescape")
    return _STRAY_BYTES.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode(code_page), text
    )
