"""The meaning of a cell: missing values, escapes, lists, flags, marks, and what kind it is."""

import html
import json
import re
import unicodedata
from contextlib import suppress
from enum import Enum

from covers.reading.records import Claim, Mark
from covers.tables import limits
from covers.text import storable, unguard_formula

_words = str.split

_MISSING = (
    r"NA|N/A|n/a|NULL|\(null\)|NaT|<NA>|\\N|Err:5\d\d"
    r"|#(?:N/[ABD]|NV|(?:NAME|NOME?|¿NOMBRE|NAAM)\?"
    r"|¡?(?:REF|RIF|BEZUG|VALUE|VALEUR|VALORE?|WERT|DIV/0|NULL|NUM|ZAHL|SPILL|CALC|ERROR)!)"
)
"""What spreadsheets, databases and data frames write for no value. `None` is a band."""
_is_missing = re.compile(_MISSING).fullmatch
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
KIND_WORDS = (
    rf"(?i)^(?:{'|'.join(sorted(_ORIGINAL | _COVER))})$|^.{{0,20}}{_MARK.pattern}.{{0,20}}$"
)
"""Matches a cell that says in words that its row is an original or a cover."""
ORIGINAL_IN_TITLE = (
    r"(?i)(?:[(\[]|\s[-–—] )(?:([^()\[\]]+?) cover\b"
    r"|(?:cover of|originally (?:performed |recorded )?by) ([^()\[\]]+))"
)
"""One of its groups holds the artist of `Outfit (Drive-By Truckers cover)`."""
STYLES = (
    r"(?i)^(?:(?:acoustic|live|piano|guitar|bass|drum|violin|vocal|instrumental|metal|rock|punk|pop"
    r"|jazz|reggae|country|english|spanish|female|male|full|band|official|a ?cappella|\d+) ?)+$"
)
"""What stands before `cover` in a title, and is no artist."""
MARKS_IN_TITLES = {
    Mark.LIVE: r"(?i).(?:[(\[]|[-–—] )live(?:[)\]]|$| (?:at|in|from|on|version)\b)",
    Mark.MEDLEY: r"(?i).(?:[(\[]|[-–—] )medley[)\]]?$",
}
_EDGES = "\x00\t\n\v\f\r \x85\xa0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
_MISREAD_UTF8 = re.compile("[Â-ß][\x80-\xbf‚-›Œ-™]|[à-ï][\x80-\xbf‚-›Œ-™]{2}")
_QUOTED_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)\"""")
_ENTITY = re.compile(r"&(?:amp;)*(?:[a-zA-Z]{2,8}\d{0,2}|#\d{1,7}|#[xX][0-9a-fA-F]{1,6});")
_ESCAPE = re.compile(r"""\\(?:([,;&/'"])|u(?![dD][89a-fA-F])([0-9a-fA-F]{4}))""")
_AS_BYTES = {ord(bytes([b]).decode("cp1252", "ignore") or chr(b)): b for b in range(0x80, 0xA0)}

UNTIDY = (
    r"[^\x1f -~À-ɏА-я一-鿿’]|[Â-ï][Œ-™]"
    r"""|  |&#?\w+;|\\|(?:^|\x1f)(?:[ '\[]|[({]['"])| (?:$|\x1f)"""
    rf"|(?:^|\x1f)(?:{_MISSING})(?:$|\x1f)"
)
"""Matches every cell that `tidy` could change, also among a list's items, which `Coded` parts by
U+001F. Arrow finds them in bulk.
"""
STAND_INS = r"(?i)^(?:none|null|nil|nan|undefined|no|false|0|originals?|self|own)$"
"""Could be a band's name, but where it recurs in a column of names it stands for no one."""


class Kind(Enum):
    """What most cells of a column hold, in the words of a message."""

    EMPTY = "nothing"
    FLAG = "yes and no"
    YEAR = "years"
    NUMBER = "numbers"
    DATE = "dates"
    ADDRESS = "addresses"
    CODE = "ids"
    TEXT = "text"


_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
PATTERNS = {
    Kind.FLAG: "(?i:" + "|".join(sorted((_YES | _NO | _ORIGINAL | _COVER) - {"-"})) + ")",
    Kind.YEAR: r"(?:1[5-9]|20)\d\d(?:[.,]0)?",
    Kind.NUMBER: r"[-+#$€£]?[\d０-９][\d０-９.,: ]*(?:[%kKM]|m?s|sec|min|[eE][-+]?\d+)?",
    Kind.DATE: r"(?:\d{4}[-/]\d\d?(?:[-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{2,4})(?:[T ,].*)?"
    rf"|(?i:(?:\w+,? )?(?:\d\d?\w*\.?[ -])?{_MONTH}\.?(?: \d\d?\w*)?,?[ -]\d{{4}}(?: .*)?)",
    Kind.ADDRESS: r"(?:[a-z]{2,10}://|www\.|spotify:|\.{0,2}/\w+/|[A-Z]:\\).*|\S+@\w+\.[a-z.]+"
    r"|.*\.(?i:jpe?g|png|gif|webp|svg|mp[34]|m4a|wav|flac|ogg|midi?|pdf|html?|txt|json|npy|h5)",
    Kind.CODE: r"[0-9a-fA-F-]{16,}|[A-Z]{1,2}_?\d{4,}|[0-9A-Z]{12,18}\d|[0-9][0-9A-Za-z]{21}",
    Kind.EMPTY: r"[-–—?*.]*",
}
"""A whole cell of each kind but text, in a syntax that Arrow and Python share."""
_FINEST_FIRST = (Kind.EMPTY, Kind.YEAR, Kind.DATE, Kind.NUMBER, Kind.FLAG, Kind.ADDRESS, Kind.CODE)


def trim(cell: str) -> str:
    """The cell without spaces round it, and a missing value as the empty string."""
    cell = cell.strip(_EDGES)
    return "" if _is_missing(cell) else unguard_formula(cell)


def as_typed(cell: str) -> str | list[str]:
    items = _list_items(cell := trim(cell))
    return cell if items is None else items


def tidy(cell: str) -> str | list[str]:
    """Also single spaces, composed accents, no escapes, and `BjÃ¶rk` (misread UTF-8) as `Björk`."""
    found = as_typed(cell)
    if isinstance(found, list) or len(found) > limits.FIELD_CHARACTERS:
        return found
    if "\\," in found:  # Whoever escapes a comma parts names by the other commas.
        return [item.replace("\\,", ",") for item in re.split(r"(?<!\\),", found)]
    found = _ENTITY.sub(lambda entity: html.unescape(html.unescape(entity[0])), found)
    found = _ESCAPE.sub(lambda escape: escape[1] or chr(int(escape[2], 16)), found)
    return " ".join((found if found.isascii() else _reread(found)).split())


def kind_of(cell: str) -> Kind:
    matching = (kind for kind in _FINEST_FIRST if re.fullmatch(PATTERNS[kind], cell[:500]))
    return next(matching, Kind.TEXT)


def _reread(cell: str) -> str:
    if _MISREAD_UTF8.search(cell):
        with suppress(UnicodeError):
            cell = cell.translate(_AS_BYTES).encode("latin_1").decode()
    return unicodedata.normalize("NFC", cell)


def _list_items(cell: str) -> list[str] | None:
    """The items of a cell written as a JSON list, or a Python list, tuple or set, of strings."""
    if cell == "[]":
        return []
    if not re.match(r"""[\[({] ?["']""", cell) or cell[-1] not in "])}":
        return None
    if len(cell) > limits.FIELD_CHARACTERS:
        return None
    with suppress(ValueError, RecursionError):
        if isinstance(items := json.loads(cell), list):
            return [storable(str(item)) for item in items if item is not None]
    if set(_QUOTED_ITEM.sub("", cell[1:-1])) <= set(", "):
        return [single or double for single, double in _QUOTED_ITEM.findall(cell)]
    return None


def mark_in(text: str) -> Claim:
    words = _MARK.findall(text.lower())
    return min(_MARKS[word] for word in words) if words else Claim.NONE


def parse_claim(text: str, role: str) -> Claim | None:
    """Read a cell of `is_original`, `is_cover` or `version`. None if it makes no sense."""
    word = text.lower()
    if word in _ORIGINAL:
        return Claim.STATED
    if word == "inferred":
        return Claim.INFERRED
    if role == "version":
        return Claim.STATED if re.fullmatch(r"0+([.,]0+)?", word) else mark_in(text)
    if word in _YES or word in _NO:
        return Claim.STATED if (word in _YES) == (role == "is_original") else Claim.NONE
    mark = mark_in(text)
    return mark if mark != Claim.NONE or not word or word in _COVER else None


def parse_marks(text: str, role: str) -> Mark:
    """Read a cell of `marks`, or what a flag says beyond its claim."""
    word = text.lower()
    if role == "marks":
        named = set(re.findall(r"\w+", text.upper()))
        return Mark(sum(mark for mark in Mark if mark.name in named))
    return Mark.COVER if word in _COVER or (role == "is_cover" and word in _YES) else Mark(0)
