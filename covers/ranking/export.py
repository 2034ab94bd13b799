"""Writing a graph for other programs: CSV, GraphML or GEXF."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from covers.dataset.columns import whole_if_possible
from covers.dataset.model import Dataset, columns_of, sources_of
from covers.errors import UsageError
from covers.files import replacing
from covers.ranking.graphs import ArtistGraph, graph_of, graph_with_edges
from covers.ranking.options import RankOptions
from covers.text import guard_formula, printable

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def export_graph(dataset: Dataset, options: RankOptions, path: Path) -> ArtistGraph:
    suffix = path.suffix.lower()
    if suffix not in (".csv", ".graphml", ".gexf"):
        raise UsageError(f"Cannot tell the format of {path}. End it in .csv, .graphml or .gexf.")
    columns = columns_of(dataset)
    graph = graph_with_edges(columns, options)
    with replacing(path, sources_of(dataset)) as temporary:
        if suffix == ".csv":
            _write_csv(graph, temporary)
        else:
            _write_xml(
                graph, graph_of(columns, RankOptions(years=options.years)), temporary, suffix
            )
    return graph


def _edges(graph: ArtistGraph, names: list[str]) -> Iterator[tuple[str, str, float]]:
    edges = graph.matrix.tocoo()
    for source, target, weight in zip(
        edges.row.tolist(), edges.col.tolist(), edges.data.tolist(), strict=True
    ):
        if graph.kind.is_directed or source < target:
            yield names[source], names[target], weight


def _write_csv(graph: ArtistGraph, path: Path) -> None:
    # Without its type a collaboration would read back as a cover.
    header, cell = ([], []) if graph.kind.is_directed else (["type"], ["undirected"])
    names = [printable(guard_formula(name)) for name in graph.names]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["source", "target", "weight", *header])
        writer.writerows((a, b, whole_if_possible(w), *cell) for a, b, w in _edges(graph, names))


def _write_xml(graph: ArtistGraph, covers: ArtistGraph, path: Path, suffix: str) -> None:
    import networkx as nx

    names = [_NOT_XML.sub(lambda found: ascii(found[0])[1:-1], name) for name in graph.names]
    exported: nx.Graph[str] = nx.DiGraph() if graph.kind.is_directed else nx.Graph()
    counts = (by_artist[graph.artists].tolist() for by_artist in covers.degrees)
    for name, covered, made in zip(names, *counts, strict=True):
        exported.add_node(name, label=name, times_covered=covered, covers_made=made)
    exported.add_weighted_edges_from(_edges(graph, names))
    with path.open("wb") as file:
        (nx.write_gexf if suffix == ".gexf" else nx.write_graphml_xml)(exported, file)
