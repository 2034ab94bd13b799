"""Formats that list their nodes and their edges: GraphML, GEXF, Pajek and node-link JSON."""

from collections import Counter

from covers.engine.readers.collector import Collector
from covers.engine.readers.text import is_number
from covers.tables.edges import edge_role, is_undirected

_SERIALS = ("id", "key", "networkx_key", "index")


def read_network(into: Collector, format: str) -> None:
    # These load Arrow, which a plain edge list does without.
    from covers.tables.files import File
    from covers.tables.graph_files import node_link, read_graph_file
    from covers.tables.json_text import parse_json

    text = into.text
    file = File.holding(text.name, b"".join(block.text.encode() for block in text.blocks()))
    if format != "json":
        network = read_graph_file(file, format)
    elif parsed := node_link(text.name, parse_json(file)[0]):
        network = parsed
    else:
        raise text.error(1, 'expected JSON with "nodes" and "links" or "edges". Or save CSV.')
    if network.skipped:
        line, _, edge = network.skipped[0]
        raise text.error(line, f"an end of the edge {edge!r} is no node. Add it, or drop the edge.")
    into.notes += network.notes
    names = _told_apart(network.nodes["id"], network.nodes["label"])
    for name in names.values():
        into.nodes.of_text(name)
    edges = network.edges
    weighted = "weight" in edges.columns
    if not weighted:
        numeric = (name for name, cells in edges.columns.items() if any(map(is_number, cells[:99])))
        into.note_unused([name for name in numeric if not edge_role(name) and name not in _SERIALS])
    weights = edges["weight"] if weighted else ["1"] * len(edges.lines)
    mutual = {kind: is_undirected(kind) for kind in set(edges["type"])}
    into.both_ways = bool(mutual) and all(mutual.values())
    for line, source, target, weight, kind in zip(
        edges.lines, edges["source_id"], edges["target_id"], weights, edges["type"], strict=True
    ):
        into.add(
            line, names[source], names[target], weight, mutual=mutual[kind] and not into.both_ways
        )


def _told_apart(ids: list[str], labels: list[str]) -> dict[str, str]:
    """Each node's name by its id: its label, with the id added where others have that label."""
    uses = Counter(labels)
    names = {}
    for id, label in zip(ids, labels, strict=True):
        name = label
        while uses[name] > (name == label):
            name += f" (id {id})"
        uses[name] += name != label
        names[id] = name
    return names
