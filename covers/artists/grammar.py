"""The words and signs that join the parts of a credit."""

import json
import re
from contextlib import suppress
from functools import lru_cache

from covers.text import storable

LONGEST_SPAN = 5
"""The most joined names that can make one act, as in `Crosby, Stills, Nash & Young`."""

_WITH = "with|w/|con|com|mit|met|avec|med|duet with|in duet with"
_AND = "and|et|und|en|e|y|och|og|x|×|vs\\.?|versus|meets|\\+|-|–"

_SIGNS = r"[&,/;|\[(]|\sf(?:ea)?t"
COMPOUND = rf"(?i){_SIGNS}|\s(?:{_WITH}|{_AND}|his|her)\s"
"""Matches whatever could be more than one plain name. Arrow runs it over all credits."""

# Credits have single spaces by now. A pattern that starts with one is searched much faster.
_FEATURING = re.compile(
    r"[ (\[](?:featuring |(?:feat|ft)(?:\. ?+|:? ))"
    rf"(?![&,/(\[–]|$|(?:{_WITH}|and|x|-|feat\.?|ft\.?|featuring) )",
    re.IGNORECASE,
)
_JOINER = re.compile(
    rf"(,?\s++\(?(?:{_WITH})\s++|,?\s++(?:{_AND})\s++|,?\s*+&\s*+|\s*+[,/;|]\s*+)", re.IGNORECASE
)
_GUEST_JOINER = re.compile(rf"\b(?:{_WITH})\s", re.IGNORECASE)
_ENSEMBLE = r"(?:orchestra|orch\.?|chorus|choir|strings|orchestre|orchester|orquestr?a|coro|piano)"
_BACKING = re.compile(
    r" (?:(?:(?:and|with|&) |(?<=, ))(?:his|her|their) \S.*"
    r"|(?:his|her) orchestra\b.*"
    r"|(?:(?:et|avec) (?:son|sa|ses)|(?:und|mit|&) (?:sein|ihr)(?:e[mnr]?)?|(?:y|con) sus?"
    r"|(?:e|con|com) (?:sua|seu|il suo|la sua|i suoi)|(?:en|met|&) (?:zijn|haar)) \S.*"
    rf"|(?:(?:and|with|&|e|et|und|y|-) |(?<=, ))(?:vocal )?{_ENSEMBLE}"
    r"(?:$|,.*| (?:and|&|conducted|directed|under|acc\w*|by)\b.*))",
    re.IGNORECASE,
)
_NAME_SUFFIX = re.compile(r"(?:jr|sr|ii|iii|iv|inc|ltd|esq|the)\.?(?: \[\w+\])?", re.IGNORECASE)
_FOOTNOTES = re.compile(r"\s*+\[\d+(?:, ?\d+)+\]$")
_ONE_ID = re.compile(r"[\w:-]+")
_QUOTED_ITEM = re.compile(r"""'([^']*)'|"([^"]*)\"""")


def items(cell: str) -> list[str] | None:
    """The items of a cell written as a JSON or Python list of strings."""
    if not cell.startswith(('["', "['", '[ "')) or not cell.endswith("]"):
        return None
    with suppress(ValueError, RecursionError):
        names = (str(item).strip() for item in json.loads(cell) if item is not None)
        return [storable(name) for name in names]
    if set(_QUOTED_ITEM.sub("", cell)) <= set("[], "):
        return [(single or double).strip() for single, double in _QUOTED_ITEM.findall(cell)]
    return None


def split_ids(cell: str) -> list[str]:
    """`194+3207`, `[194, 3207]` and `194;3207` hold two ids."""
    if _ONE_ID.fullmatch(cell):
        return [cell]
    ids = (part.strip("[]'\" ") for part in re.split(r"[+,;|]", cell))
    return list(dict.fromkeys(part.removesuffix(".0") for part in ids if part))


def lead_and_featured(credit: str) -> tuple[str, list[str]]:
    if credit.endswith("]"):
        credit = _FOOTNOTES.sub("", credit) or credit
    lead, *featured = _FEATURING.split(credit)
    if not featured or (lead := lead.rstrip(", ")).lower() in ("", "the"):
        return credit, []
    return lead, [name for part in featured if (name := _close(part.rstrip(", ")))]


def without_backing(credit: str) -> str:
    """`Duke Ellington & His Orchestra` is Duke Ellington."""
    return _BACKING.sub("", credit, count=1).rstrip(",") or credit


def tokens(text: str) -> list[str]:
    """Names at even positions and what joins them at odd ones; together they give the text."""
    first, *rest = _JOINER.split(text)
    found = [first]
    for joiner, name in zip(rest[0::2], rest[1::2], strict=True):
        if not name or not found[-1] or (joiner.strip() == "," and _NAME_SUFFIX.fullmatch(name)):
            found[-1] += joiner + name
        else:
            found += [joiner, name]
    return found


def span(parts: list[str], first: int, last: int) -> str:
    """The text from name number `first` to name number `last`, both included."""
    return _close("".join(parts[2 * first : 2 * last + 1]))


def first_guest(parts: list[str]) -> int:
    """The number of the name that follows `with`, or 0."""
    for number, joiner in enumerate(parts[1::2], 1):
        if brings_guests(joiner):
            return number
    return 0


@lru_cache(maxsize=256)
def brings_guests(joiner: str) -> bool:
    return bool(_GUEST_JOINER.search(joiner))


def _close(text: str) -> str:
    """Drop the bracket that closes `(feat. …` or `(with …`."""
    opening = {")": "(", "]": "["}.get(text[-1:])
    return text[:-1].strip() if opening and text.count(text[-1]) > text.count(opening) else text
