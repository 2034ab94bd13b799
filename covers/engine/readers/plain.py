"""Formats with white space between fields: edge lists, pairs, adjacency lists, `n`/`e` lines."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import islice

import numpy as np

from covers.engine.readers.collector import Collector
from covers.engine.readers.text import UNNAMED_INDEX, Row, counts_rows, is_header, shown
from covers.tables.edges import edge_columns
from covers.text import plural

_SNAP_COUNTS = re.compile(r"^#\s*Nodes:\s*([0-9]+)(?:\s+Edges:\s*([0-9]{1,20}))?", re.I | re.M)
_NETWORKX_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""", re.IGNORECASE)


def read_edge_list(into: Collector) -> None:
    """`source target [weight]` a line, with `#` or `%` comments."""
    text = into.text
    counts = _SNAP_COUNTS.search(text.head.text)
    claimed = 0
    if counts:
        claimed = into.node_count(1 + text.head.text.count("\n", 0, counts.start()), counts[1])
    after, backwards = _edge_list_start(into)
    # KONECT's fourth field is a time.
    width = 3 if re.match(r"% *(a?sym|bip)\b", text.head.text, re.IGNORECASE) else None

    def add(line: int, fields: list[str]) -> None:
        source, target, weight = _edge(into, line, fields[:width])
        into.add(line, *((target, source) if backwards else (source, target)), weight)

    marked: list[Row] = []
    for block in text.blocks(after):
        if backwards or not into.add_plain(block, (2, 3)):
            for row in block.rows(marked):
                add(*row)
    _add_marked(into, marked, add)
    # A file that was cut or filtered keeps its old comment, which then describes another graph.
    if counts and int(counts[2] or into.edge_count) == into.edge_count:
        _add_isolated(into, claimed)


def _edge_list_start(into: Collector) -> tuple[int, bool]:
    """The last line before the edges, and whether a header puts the target first."""
    text = into.text
    rows = list(islice(text.head.rows(), 200))
    if not rows:
        return 0, False
    (line, names), others = rows[0], [fields for _, fields in rows[1:]]
    if [len(fields) for _, fields in rows] == [3] * 3 and any(row[2] == "0" for _, row in rows):
        into.notes.append("The 3 lines were read as edges. If they are a matrix, save it as mtx.")
    if not (is_header(names, others) if into.header is None else into.header):
        # Past the opening comments, so that the rest can be parsed in bulk.
        return (line - 1 if all(map(str.isdigit, names[:2])) else 0), False
    columns = edge_columns(names)
    if columns and {columns["source"], columns["target"]} != {0, 1}:
        raise text.error(line, "source and target must come first. Or save the file as CSV.")
    if len(names) == 2 and {len(row) for row in others} == {3} and counts_rows(others):
        raise text.error(line, UNNAMED_INDEX)
    into.note_header(line, names)
    return line, columns.get("source") == 1


def _add_marked(into: Collector, rows: list[Row], add: Callable[[int, list[str]], None]) -> None:
    """Lines that start like a comment are data if their first word is a node."""
    waiting = defaultdict(list)
    for row in rows:
        waiting[row[1][0].removesuffix(":")].append(row)
    known = [label for label in waiting if label in into.nodes]
    while known:
        for line, fields in waiting.pop(known.pop(), ()):
            add(line, fields)
            known += fields[1:]
    doubtful = (row for rest in waiting.values() for row in rest if len(row[1]) < 4)
    if lines := [n for n, (_, end, *_) in doubtful if end in into.nodes or end[0] in "#%"]:
        into.notes.append(
            f"{plural(len(lines), 'line')} that may hold an edge, first line {min(lines)}, went as "
            "comments. If labels start with # or %, save the file as CSV."
        )


def _edge(into: Collector, line: int, fields: list[str]) -> tuple[str, str, str]:
    if len(fields) > 2 and fields[2].startswith("{") and fields[-1].endswith("}"):
        weight = _NETWORKX_WEIGHT.search(" ".join(fields[2:]))
        return fields[0], fields[1], weight[1] if weight else "1"
    if len(fields) not in (2, 3):
        raise into.unexpected(line, "'source target' or 'source target weight'", fields)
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


def read_pairs(into: Collector) -> None:
    """The node count, maybe the edge count, then pairs of nodes from 0, any number a line."""
    text = into.text
    rows = list(islice(text.head.rows(), 2))
    if not rows:
        return
    after, fields = rows[0]
    into.declared = range(into.node_count(after, " ".join(fields)))
    edge_count = None
    if len(rows) == 2 and len(rows[1][1]) == 1:
        after, (edge_count,) = rows[1]
    for block in text.blocks(after):
        if into.add_plain(block, (2,)):
            continue
        for line, fields in block.rows():
            if len(fields) % 2:
                raise into.unexpected(line, "a partner for each node", fields)
            for source, target in zip(fields[::2], fields[1::2], strict=True):
                into.add(line, source, target)
    if edge_count not in (None, str(into.edge_count)):
        shape = f"a pair or the number of pairs, {into.edge_count:,}"
        raise into.unexpected(after, shape, [f"{edge_count}"])


def read_adjacency(into: Collector) -> None:
    """A node, maybe a colon, then the nodes that it points to."""

    def add(line: int, fields: list[str]) -> None:
        head, *targets = fields
        source = head.removesuffix(":") or head
        into.nodes.of_text(source)
        for target in targets[targets[:1] == [":"] :]:
            into.add(line, source, target)

    marked: list[Row] = []
    for block in into.text.blocks():
        for row in block.rows(marked):
            add(*row)
    _add_marked(into, marked, add)


def read_nodes_and_edges(into: Collector) -> None:
    """`n id [name]` and `e source target [weight]`."""
    declared = set()
    undeclared: dict[str, int] = {}
    for block in into.text.blocks():
        for line, (kind, *fields) in block.rows():
            if kind.lower() == "n" and fields:
                into.nodes.of_text(fields[0])
                declared.add(fields[0])
                if len(fields) > 1:
                    into.names[fields[0]] = " ".join(fields[1:])
            elif kind.lower() == "e" and len(fields) in (2, 3):
                into.add(line, *fields)
                for end in fields[:2]:
                    if end not in declared:
                        undeclared.setdefault(end, line)
            else:
                raise into.unexpected(line, "'n id name' or 'e source target'", [kind, *fields])
    for label, line in undeclared.items():
        if declared and label not in declared:
            raise into.text.error(line, f"node {shown(label)} has no 'n' line. Add one.")
