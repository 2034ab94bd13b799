"""Numbers as people write them: with a decimal point or comma, and marks for thousands."""

import math
import re
import unicodedata
from collections.abc import Sequence

from covers.tables import limits

_COMMA_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_POINT_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+")
_WITH_COMMA = re.compile(r"[-+]?[\d.\s'’]*,[\d,.]+([eE][-+]?\d+)?")


def parse_weights(texts: Sequence[str]) -> tuple[list[float], list[str]]:
    """As `parse_numbers`, but an empty weight counts 1, and one out of range is NaN."""
    numbers, notes = parse_numbers(texts)
    if "" in texts:
        notes.append("an empty weight counts 1.")
    weights = (number if text else 1.0 for text, number in zip(texts, numbers, strict=True))
    return [w if 0 < w <= limits.LARGEST_WEIGHT else math.nan for w in weights], notes


def parse_numbers(texts: Sequence[str]) -> tuple[list[float], list[str]]:
    """Parse the distinct values of one column, NaN if unreadable, and say what was assumed."""
    decimal_comma = any(map(has_decimal_comma, texts))
    grouped = None if decimal_comma else next(filter(_COMMA_GROUPS.fullmatch, texts), None)
    notes = [f"the comma in the weight {grouped} was read as marking thousands."] if grouped else []
    return [parse_number(text, decimal_comma) for text in texts], notes


def has_decimal_comma(text: str) -> bool:
    """Whether this value shows that its column is written with one. `1,234` shows nothing."""
    return "," in text and bool(_WITH_COMMA.fullmatch(text)) and not _COMMA_GROUPS.fullmatch(text)


def parse_number(text: str, decimal_comma: bool = False) -> float:
    if not decimal_comma and "_" not in text:
        try:
            return float(text)
        except ValueError:
            pass
    digits = unicodedata.normalize("NFKC", text).replace("−", "-").replace("_", "?")
    digits = re.sub(r"(?<=\d)[\s'’](?=\d{3})", "", digits)
    if decimal_comma and ("," in digits or _POINT_GROUPS.fullmatch(digits)):
        digits = digits.replace(".", "").replace(",", ".")
    elif _COMMA_GROUPS.fullmatch(digits):
        digits = digits.replace(",", "")
    try:
        return float(digits)
    except ValueError:
        return math.nan
