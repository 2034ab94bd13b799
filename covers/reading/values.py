"""The meaning of a cell: missing values, flags, marks and weights."""

import json
import re
import unicodedata
from contextlib import suppress

from covers.reading.records import Claim
from covers.tables import limits
from covers.text import storable, unguard_formula

_words = str.split

MISSING = frozenset({"", "NA", "N/A", "n/a", "#N/A", r"\N"})

_YES = frozenset(_words("true t yes y 1 1.0 x ✓ ✔ ja j oui si sí sì sim wahr vrai vero verdadero"))
_NO = frozenset(_words("false f no n 0 0.0 - nein non nee não falsch faux falso"))
_ORIGINAL = frozenset({"original", "orig", "originale", "original version"})
_COVER = frozenset({"cover", "cover version", "reprise"})
_MARK = re.compile(r"first[\s_-]+(release|recording|performance)")
_MARKS = {
    "release": Claim.FIRST_RELEASE,
    "recording": Claim.FIRST_RECORDING,
    "performance": Claim.FIRST_PERFORMANCE,
}
_EDGES = "\x00\t\n\v\f\r \x85\xa0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\u2060\ufeff"
_MISREAD_UTF8 = re.compile("[Â-ß][\x80-\xbf‚-›Œ-™]|[à-ï][\x80-\xbf‚-›Œ-™]{2}")
_QUOTED_ITEM = re.compile(r"""'([^']*)'|"([^"]*)\"""")
_AS_BYTES = {ord(bytes([b]).decode("cp1252", "ignore") or chr(b)): b for b in range(0x80, 0xA0)}


UNTIDY = r"[^ -~]|^[ '\[]| $|  |^(?:NA|[#\\]?[Nn]/?[Aa]?)$"
"""Matches every cell that the functions below could change. Arrow finds them in bulk."""


def trim(cell: str) -> str:
    """The cell without spaces round it, and a missing value as the empty string."""
    cell = cell.strip(_EDGES)
    return "" if cell in MISSING else unguard_formula(cell)


def as_typed(cell: str) -> str | list[str]:
    return list_items(cell := trim(cell)) or cell


def tidy(cell: str) -> str | list[str]:
    """Also single spaces, composed accents, and `BjÃ¶rk` (misread UTF-8) as `Björk`."""
    if len(cell := trim(cell)) > limits.FIELD_CHARACTERS:
        return cell
    return list_items(cell) or " ".join((cell if cell.isascii() else _reread(cell)).split())


def _reread(cell: str) -> str:
    if _MISREAD_UTF8.search(cell):
        with suppress(UnicodeError):
            cell = cell.translate(_AS_BYTES).encode("latin_1").decode()
    return unicodedata.normalize("NFC", cell)


def list_items(cell: str) -> list[str] | None:
    """The items of a cell written as a JSON or Python list of strings."""
    if not cell.startswith(('["', "['", '[ "')) or not cell.endswith("]"):
        return None
    with suppress(ValueError, RecursionError):
        return [storable(str(item)) for item in json.loads(cell) if item is not None]
    if set(_QUOTED_ITEM.sub("", cell)) <= set("[], "):
        return [single or double for single, double in _QUOTED_ITEM.findall(cell)]
    return None


def mark_in(text: str) -> Claim:
    words = _MARK.findall(text.lower())
    return min(_MARKS[word] for word in words) if words else Claim.NONE


def is_flag(text: str) -> bool:
    return text.lower() in _YES or text.lower() in _NO


def names_a_kind(text: str) -> bool:
    """Whether the cell says in words that its row is an original or a cover."""
    word = text.lower()
    return word in _ORIGINAL or word in _COVER or (len(text) < 40 and mark_in(text) != Claim.NONE)


def parse_claim(text: str, role: str) -> Claim | None:
    """Read a cell of `is_original`, `is_cover` or `version`. None if it makes no sense."""
    word = text.lower()
    if word in _ORIGINAL:
        return Claim.STATED
    if word == "inferred":
        return Claim.INFERRED
    if role == "version":
        return Claim.STATED if re.fullmatch(r"0+([.,]0+)?", word) else mark_in(text)
    if is_flag(word):
        return Claim.STATED if (word in _YES) == (role == "is_original") else Claim.NONE
    mark = mark_in(text)
    return mark if mark != Claim.NONE or not word or word in _COVER else None
