"""SNAP edge lists: `source target [weight]` a line, with `#` or `%` comments."""

import re
from itertools import islice

import numpy as np

from covers.engine.readers.collector import Collector
from covers.engine.readers.headers import is_header, named_columns
from covers.engine.readers.text import shown

_SNAP_COUNTS = re.compile(r"^#\s*Nodes:\s*([0-9]+)(?:\s+Edges:\s*([0-9]{1,20}))?", re.MULTILINE)
_NETWORKX_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""")


def read_edge_list(into: Collector) -> None:
    text = into.text
    counts = _SNAP_COUNTS.search(text.head.text)
    claimed = 0
    if counts:
        claimed = into.node_count(1 + text.head.text.count("\n", 0, counts.start()), counts[1])
    rows = list(islice(text.head.rows(), 200))
    after, backwards = rows[0][0] - 1 if rows else 0, False
    if rows and (
        is_header(rows[0][1], [row for _, row in rows[1:]]) if into.header is None else into.header
    ):
        after, names = rows[0]
        columns = named_columns(names)
        backwards = (columns.get("source"), columns.get("target")) == (1, 0)
        if columns and {columns["source"], columns["target"]} != {0, 1}:
            raise text.error(after, "source and target must come first. Or save the file as CSV.")
        into.notes.append(f"Line {after} was read as a header; --no-header makes it an edge.")
    for block in text.blocks(after):
        if backwards or not into.add_plain(block, (2, 3)):
            for line, fields in block.rows():
                source, target, weight = _edge(into, line, fields)
                into.add(line, *((target, source) if backwards else (source, target)), weight)
    # A file that was cut or filtered keeps its old comment, which then describes another graph.
    if counts and int(counts[2] or into.edge_count) == into.edge_count:
        _add_isolated(into, claimed)


def _edge(into: Collector, line: int, fields: list[str]) -> tuple[str, str, str]:
    if len(fields) > 2 and fields[2].startswith("{") and fields[-1].endswith("}"):
        weight = _NETWORKX_WEIGHT.search(" ".join(fields[2:]))
        return fields[0], fields[1], weight[1] if weight else "1"
    if len(fields) not in (2, 3):
        raise into.text.error(
            line,
            f"expected 'source target' or 'source target weight', found {shown(' '.join(fields))}. "
            "Correct the line, or name another format with --input-format.",
        )
    return fields[0], fields[1], fields[2] if len(fields) == 3 else "1"


def _add_isolated(into: Collector, claimed: int) -> None:
    if claimed <= len(into.nodes):
        return
    seen = into.nodes.integers()
    first = int(seen is not None and seen.max(initial=0) >= claimed)
    if seen is not None and ((first <= seen) & (seen < first + claimed)).all():
        into.nodes.of_integers(np.arange(first, first + claimed))
    else:
        into.notes.append(
            f"The header counts {claimed:,} nodes, but the edges name {len(into.nodes):,} and "
            "the others' labels cannot be told. They are left out."
        )
