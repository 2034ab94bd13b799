"""Bytes to text: byte-order marks, UTF-16, and a stated guess at a legacy code page."""

import codecs
import re
import unicodedata
from contextlib import suppress
from itertools import islice, pairwise
from math import fsum

from covers.errors import CoversError
from covers.reading.records import NoRecordsError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The commonest first: of equally plausible readings the earliest wins.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "iso8859_2", "cp1254", "cp1257"),
    *("cp1253", "cp852", "cp866", "koi8_r", "cp932", "cp949", "gb18030", "big5", "latin_1"),
)
_ALPHABETS = tuple(
    frozenset(letters)
    for letters in (
        *("àâçéèêëîïôùûüÿœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "äöüßé", "åäöé", "æøåé"),
        *("áéíóúýðþæö", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű"),
        *("čćđšž", "çğıİöşüâ", "ăâîşţ", "āčēģīķļņšūž", "ąčęėįšųūž", "äöõüšž"),
    )
)
_PUNCTUATION = frozenset("‘’‚“”„«»–—…´\xa0")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_SAMPLE_LINES = 400
_BLOCK = 1 << 16


def decode(data: bytes, name: str, encoding: str | None) -> tuple[str, str | None]:
    """The text, its lines ending in \\n, and the code page if one had to be guessed."""
    marked = (
        _BYTE_ORDER_MARKS.get(data[:4])
        or _BYTE_ORDER_MARKS.get(data[:3])
        or _BYTE_ORDER_MARKS.get(data[:2])
    )
    codec = marked or encoding or _unmarked_utf16(data)
    guessed = None
    try:
        text = data.decode(codec or "utf-8")
    except UnicodeError as error:
        if encoding or codec not in (None, "utf-8"):
            before = data[: getattr(error, "start", 0)].decode(codec or "utf-8", "ignore")
            line = before.count("\n") + 1
            raise CoversError(
                f"{name}, line {line}: not valid {codec}. "
                "Name the right --encoding, or save the file as UTF-8."
            ) from None
        _refuse_binary(data[:4096].decode("latin_1"), name)
        text, guessed = _decode_legacy(data.removeprefix(codecs.BOM_UTF8))
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    _refuse_binary(text[:4096], name)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text, guessed


def is_plain_utf8(data: bytes) -> bool:
    """Whether `decode` would change nothing, found out without making a copy."""
    if data.startswith(codecs.BOM_UTF8) or data.endswith(b"\x1a") or b"\r" in data or b"\0" in data:
        return False
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _BLOCK):
            decoder.decode(data[start : start + _BLOCK], final=start + _BLOCK >= len(data))
    except UnicodeDecodeError:
        return False
    return not _BINARY.search(data[:4096].decode("latin_1"))


def guess_note(name: str, code_page: str) -> str:
    return f"{name} is not UTF-8; it was read as {code_page}. If names look wrong, use --encoding."


def _refuse_binary(start: str, name: str) -> None:
    if _BINARY.search(start) and len(_BINARY.findall(start)) > max(1, len(start) // 50):
        raise NoRecordsError(f"{name} is not text or a known format. Save it as CSV in UTF-8.")


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    if 0 not in start:
        return None
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """The most plausible reading, judged on a sample of the lines that are not ASCII."""
    accented = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(accented, _SAMPLE_LINES))
    # A few rows pasted into a UTF-8 file must not garble the rest of it.
    has_utf8 = not sample.decode(errors="ignore").isascii()
    readings = [(page, True) for page in _CODE_PAGES[:3] if has_utf8]
    readings += [(page, False) for page in _CODE_PAGES]
    oddness = {}
    for reading in readings:
        with suppress(UnicodeDecodeError):
            words = set(_WORD.findall(_read_as(sample, *reading)[:100_000]))
            oddness[reading] = fsum(_oddness(word[:60]) for word in words if not word.isascii())
    for code_page, is_mixed in sorted(oddness, key=oddness.__getitem__):
        with suppress(UnicodeDecodeError):
            return _read_as(
                data, code_page, is_mixed
            ), f"UTF-8 mixed with {code_page}" if is_mixed else code_page
    raise AssertionError("latin_1 decodes any bytes")


def _read_as(data: bytes, code_page: str, is_mixed: bool) -> str:
    if not is_mixed:
        return data.decode(code_page)
    text = data.decode(errors="surrogateescape")
    return _STRAY_BYTES.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode(code_page), text
    )


def _oddness(word: str) -> float:
    """How unlike a written word this is.

    General detectors need running prose in one language; lists of names are neither.
    """
    odd = sum(3.0 for c in word if not c.isalpha() and c not in _PUNCTUATION)
    odd += sum(2 for a, b in pairwise(word) if a.islower() and b.isupper() and max(a, b) > "z")
    odd += sum(2 for c in word[1:-1] if c in _PUNCTUATION and c not in "’´–—…\xa0")
    letters = [c for c in word if c.isalpha()]
    scripts = {unicodedata.name(c, "?").split()[0] for c in letters}
    accented = [c if c == "İ" else c.lower() for c in letters if not c.isascii()]
    if "LATIN" in scripts:
        odd += 3 * (len(scripts) > 1)
        odd += 2 * (not any(alphabet.issuperset(accented) for alphabet in _ALPHABETS))
        odd += len(accented) * (len(accented) > max(2, 0.7 * len(letters)))
        odd += 0.4 * (sum(c in "ìòù" for c in word[:-1]) + word[1:].count("þ"))  # Rare there.
    elif scripts <= {"CYRILLIC", "GREEK"}:
        odd += 0.3 * word.isupper() + (len(letters) == 1)
        odd += sum(c in "ђѓјљњћќўџѕґ" for c in accented)
    else:
        # Any two high bytes make some Chinese character; kana and Hangul are better evidence.
        odd += 3 * ("HALFWIDTH" in scripts) + 0.5 * ("CJK" in scripts) * (1 + ("HANGUL" in scripts))
    return odd
