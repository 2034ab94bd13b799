"""Three small formats: count then pairs, adjacency lists, and `n`/`e` lines."""

from itertools import islice

from covers.engine.readers.collector import Collector
from covers.engine.readers.text import shown


def read_pairs(into: Collector) -> None:
    """The node count, maybe the edge count, then pairs of nodes from 0, any number a line."""
    text = into.text
    rows = list(islice(text.head.rows(), 2))
    if not rows:
        return
    after, fields = rows[0]
    into.declare(range(into.node_count(after, " ".join(fields))))
    edge_count = None
    if len(rows) == 2 and len(rows[1][1]) == 1:
        after, (edge_count,) = rows[1]
    for block in text.blocks(after):
        if into.add_plain(block, (2,)):
            continue
        for line, fields in block.rows():
            if len(fields) % 2:
                raise text.error(
                    line,
                    f"{shown(fields[-1])} has no partner. Complete the pair, or name another "
                    "format with --input-format.",
                )
            for source, target in zip(fields[::2], fields[1::2], strict=True):
                into.add(line, source, target)
    if edge_count not in (None, str(into.edge_count)):
        raise text.error(
            after,
            f"{shown(edge_count or '')} is neither a pair nor the number of pairs, "
            f"{into.edge_count:,}. Correct the line, or name another format with --input-format.",
        )


def read_adjacency(into: Collector) -> None:
    """A node, maybe a colon, then the nodes that it points to."""
    for block in into.text.blocks():
        for line, (head, *targets) in block.rows():
            source = head.removesuffix(":") or head
            into.nodes.of_text(source)
            for target in targets[targets[:1] == [":"] :]:
                into.add(line, source, target)


def read_nodes_and_edges(into: Collector) -> None:
    """`n id [name]` and `e source target [weight]`."""
    declared = set()
    undeclared: dict[str, int] = {}
    for block in into.text.blocks():
        for line, (kind, *fields) in block.rows():
            if kind == "n" and fields:
                into.nodes.of_text(fields[0])
                declared.add(fields[0])
                if len(fields) > 1:
                    into.names[fields[0]] = " ".join(fields[1:])
            elif kind == "e" and len(fields) in (2, 3):
                into.add(line, *fields)
                for end in fields[:2]:
                    if end not in declared:
                        undeclared.setdefault(end, line)
            else:
                found = shown(" ".join([kind, *fields]))
                problem = f"expected 'n id name' or 'e source target', found {found}."
                raise into.text.error(line, f"{problem} Correct or remove the line.")
    for label, line in undeclared.items():
        if declared and label not in declared:
            raise into.text.error(line, f"node {shown(label)} has no 'n' line. Add one.")
