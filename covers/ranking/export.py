"""Writing a graph for other programs: CSV, GraphML or GEXF. Each reads back to the same graph.

The text is written a batch of edges at a time, so that no second copy of the graph is held.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import count
from pathlib import Path

import numpy as np

from covers.artists.keys import name_key
from covers.dataset.columns import whole_if_possible
from covers.dataset.model import Dataset, columns_of, sources_of
from covers.errors import UsageError
from covers.files import replacing
from covers.ranking.graphs import ArtistGraph, graph_of, graph_with_edges
from covers.ranking.options import RankOptions
from covers.text import guard_formula, printable

_BATCH_EDGES = 50_000
_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff]")
# A fact of such a name would be taken for the node's own label, or for a note on a source.
_TAKEN = re.compile(
    r"(node|vertex|artist)?(id|name|label)?|timescovered|coversmade|credit|license|status"
)


@dataclass(frozen=True)
class _Export:
    graph: ArtistGraph
    counts: dict[str, list[float]]
    """By node, as are the facts."""
    facts: dict[str, list[str]]

    def edges(self) -> Iterator[Iterator[tuple[int, int, str]]]:
        """Batches of source, target and weight. An undirected edge comes once."""
        edges = self.graph.matrix.tocoo()
        kept = np.flatnonzero(self.graph.kind.is_directed | (edges.row < edges.col))
        for start in range(0, len(kept), _BATCH_EDGES):
            batch = kept[start : start + _BATCH_EDGES]
            weights = edges.data[batch].tolist()
            texts = {weight: str(whole_if_possible(weight)) for weight in set(weights)}
            ends = edges.row[batch].tolist(), edges.col[batch].tolist()
            yield zip(*ends, map(texts.__getitem__, weights), strict=True)

    @property
    def direction(self) -> str:
        return "directed" if self.graph.kind.is_directed else "undirected"

    def attributes(self) -> list[tuple[str, str]]:
        """The name and the XML type of each attribute of a node."""
        kinds = dict.fromkeys(self.counts, "double") | dict.fromkeys(self.facts, "string")
        return [(_xml(name), kind) for name, kind in kinds.items()]

    def values(self) -> Iterator[list[tuple[int, str]]]:
        """By node: the place and the XML text of each attribute that it has."""
        columns = [map(str, numbers) for numbers in self.counts.values()]
        columns += [map(_xml, texts) for texts in self.facts.values()]
        for row in zip(*columns, strict=True):
            yield [(key, text) for key, text in enumerate(row) if text]


def export_graph(dataset: Dataset, options: RankOptions, path: Path) -> ArtistGraph:
    write = {".csv": _csv, ".graphml": _graphml, ".gexf": _gexf}.get(path.suffix.lower())
    if write is None:
        raise UsageError(f"Cannot tell the format of {path}. End it in .csv, .graphml or .gexf.")
    columns = columns_of(dataset)
    graph = graph_with_edges(columns, options)
    covers = graph_of(columns, RankOptions(years=options.years, credit=options.credit))
    covered, made = (by_artist[graph.artists].tolist() for by_artist in covers.degrees)
    export = _Export(graph, {"times_covered": covered, "covers_made": made}, _facts(graph))
    with (
        replacing(path, sources_of(dataset)) as temporary,
        temporary.open("w", encoding="utf-8", newline="") as file,
    ):
        file.writelines(write(export))
    return graph


def _facts(graph: ArtistGraph) -> dict[str, list[str]]:
    """Each field by node, with several values joined by semicolons."""
    facts: dict[str, list[str]] = {}
    for field, fact in graph.columns.facts.items():
        texts = [""] * len(graph.columns.artists)
        for artist, value in zip(fact.artist.tolist(), fact.value.tolist(), strict=True):
            texts[artist] += ("; " if texts[artist] else "") + fact.values[value]
        while field in facts or _TAKEN.fullmatch(re.sub(r"[\W_]", "", field.lower())):
            field = f"fact_{field}"
        facts[field] = [texts[artist] for artist in graph.artists.tolist()]
    return facts


def _csv(export: _Export) -> Iterator[str]:
    graph, extra = export.graph, export.facts
    if len(set(map(name_key, graph.names))) < len(graph):  # By name, LISA would merge with LiSA.
        extra = {"id": [str(node + 1) for node in range(len(graph))], **extra}
    # Without its type a collaboration would read back as a cover.
    heading, kind = ("", "") if graph.kind.is_directed else (",type", ",undirected")
    headings = (_cell(f"{end}_{field}") for end in ("source", "target") for field in extra)
    yield ",".join([f"source,target,weight{heading}", *headings]) + "\n"
    names, more = [*map(_cell, graph.names)], [""] * len(graph)
    for texts in extra.values():
        more = [f"{cells},{_cell(text)}" for cells, text in zip(more, texts, strict=True)]
    for batch in export.edges():
        yield "".join(f"{names[a]},{names[b]},{w}{kind}{more[a]}{more[b]}\n" for a, b, w in batch)


def _graphml(export: _Export) -> Iterator[str]:
    names = [*map(_xml, export.graph.names)]
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    yield '<key id="label" for="node" attr.name="label" attr.type="string"/>\n'
    for key, (name, kind) in enumerate(export.attributes()):
        yield f'<key id="d{key}" for="node" attr.name="{name}" attr.type="{kind}"/>\n'
    yield f'<graph edgedefault="{export.direction}">\n'
    for name, values in zip(names, export.values(), strict=True):
        data = "".join(f'<data key="d{key}">{text}</data>' for key, text in values)
        yield f'<node id="{name}"><data key="label">{name}</data>{data}</node>\n'
    for batch in export.edges():
        yield "".join(
            f'<edge source="{names[a]}" target="{names[b]}"><data key="weight">{w}</data></edge>\n'
            for a, b, w in batch
        )
    yield "</graph>\n</graphml>\n"


def _gexf(export: _Export) -> Iterator[str]:
    names, serials = [*map(_xml, export.graph.names)], count()
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield f'<graph defaultedgetype="{export.direction}" mode="static">\n<attributes class="node">\n'
    for key, (name, kind) in enumerate(export.attributes()):
        yield f'<attribute id="{key}" title="{name}" type="{kind}"/>\n'
    yield "</attributes>\n<nodes>\n"
    for name, values in zip(names, export.values(), strict=True):
        data = "".join(f'<attvalue for="{key}" value="{text}"/>' for key, text in values)
        yield f'<node id="{name}" label="{name}"><attvalues>{data}</attvalues></node>\n'
    yield "</nodes>\n<edges>\n"
    for batch in export.edges():
        yield "".join(
            f'<edge id="{next(serials)}" source="{names[a]}" target="{names[b]}" weight="{w}"/>\n'
            for a, b, w in batch
        )
    yield "</edges>\n</graph>\n</gexf>\n"


def _cell(text: str) -> str:
    text = printable(guard_formula(text))
    return '"{}"'.format(text.replace('"', '""')) if re.search('[",]', text) else text


def _xml(text: str) -> str:
    return escape(_NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text))
