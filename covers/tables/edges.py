"""The words of graph files: those that name a column, a direction or a format."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

UNDIRECTED = r"(?i)undirected|mutual|collab"
"""Found in the `type` cell of an edge that runs both ways. Arrow reads this pattern too."""

_NODE = "(node|vertex|artist)?(id|name|label)?"
# Each role's headers, the surest first. The last group is sure only in a file known to hold a
# graph: elsewhere `start` is a time, `origin` a country and `w` a width.
_HEADERS = {
    "source": (
        "source",
        f"(source|src|from){_NODE}|quelle|origen|fuente|sorgente|bron",
        f"(start|tail|origin){_NODE}|(node|vertex|id)[1a]",
    ),
    "target": (
        "target",
        f"(target|tgt|dst|to){_NODE}|ziel|cible|destino|destinazione|doel",
        f"(dest|destination|end|head){_NODE}|(node|vertex|id)[2b]",
    ),
    "weight": (
        "weight",
        "(edge|link)?weights?|value|count|strength|gewicht|poids|peso|waga|vaha",
        "w|wt",
    ),
    "type": ("type", "(edge|link)type", "direction"),
}
_OPENING = re.compile(
    r"(?:\s|<!--.*?-->|<\?[^>]*>|<!doctype[^>\[]*(?:\[.*?\])?\s*>)*+<(?:\w+:)?(graphml|gexf)\b"
    r"|(?:\s|[%#][^\n]*)*+\*(?:network[^\n]*(?:\s|%[^\n]*)*+\*)?vertices\b",
    re.IGNORECASE | re.DOTALL,
)


def edge_role(header: str, *, vague: bool = False) -> str | None:
    """`source`, `target`, `weight` or `type`. With `vague`, also words such as `start`, `end`."""
    match = _match(header, vague)
    return match[1] if match else None


def edge_columns(row: Sequence[str], *, vague: bool = True) -> dict[str, int]:
    """The position of each role, if the row names at least a source and a target.

    Of rivals the surest header wins, then the first: `count, weight` means the second.
    """
    matches = [(*match, at) for at, header in enumerate(row) if (match := _match(header, vague))]
    columns = {role: at for _, role, at in sorted(matches, reverse=True)}
    if "source" not in columns or "target" not in columns:
        return {}
    return {role: columns[role] for role in _HEADERS if role in columns}


def weight_header(headers: Sequence[str]) -> str | None:
    """Of an edge's attributes, the one that most surely is its weight."""
    at = edge_columns(["source", "target", *headers]).get("weight")
    return None if at is None else headers[at - 2]


def graph_format(start: str) -> str | None:
    """`graphml`, `gexf` or `pajek`, if a file that starts so is one."""
    found = _OPENING.match(start)
    return (found[1] or "pajek").lower() if found else None


def is_undirected(kind: str) -> bool:
    return re.search(UNDIRECTED, kind) is not None


@lru_cache(maxsize=4096)  # Every edge of a JSON file repeats its keys.
def _match(header: str, vague: bool) -> tuple[int, str] | None:
    key = re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", header[:100].casefold()))
    for role, groups in _HEADERS.items():
        for doubt, words in enumerate(groups if vague else groups[:-1]):
            if re.fullmatch(words, key):
                return doubt, role
    return None
