"""Telling a row of column names from a row of data."""

import re
from collections.abc import Sequence

_NAMES = {
    "source": r"(source|src|from|start|tail|origin)(node|vertex)?(id)?|(node|vertex|id)[1a]",
    "target": r"(target|tgt|dst|dest|destination|to|end|head)(node|vertex)?(id)?"
    r"|(node|vertex|id)[2b]",
    "weight": r"(edge)?weights?|w|wt|value|count|strength",
    "type": r"type",
}


def named_columns(row: Sequence[str]) -> dict[str, int]:
    """The position of each role, if the row names at least a source and a target."""
    keys = [re.sub(r"[\W_]", "", field.lower()) for field in row]
    columns = {}
    for role, names in _NAMES.items():
        matches = [place for place, key in enumerate(keys) if re.fullmatch(names, key)]
        if matches:
            # The role's own name outranks its synonyms: `count, weight` means the second.
            columns[role] = keys.index(role) if role in keys else matches[0]
    return columns if "source" in columns and "target" in columns else {}


def names_a_weight(field: str) -> bool:
    return "weight" in field.lower()


def is_number(field: str) -> bool:
    try:
        float(field.replace(",", "."))
    except ValueError:
        return False
    return True


def is_header(first: Sequence[str], others: Sequence[Sequence[str]]) -> bool:
    """Known names, or words alone above a column of numbers."""
    if named_columns(first):
        return True
    if not others or any(map(is_number, first)):
        return False
    return any(
        all(place < len(row) and is_number(row[place]) for row in others)
        for place in range(min(len(first), 3))
    )
