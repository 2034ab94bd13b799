import csv

import networkx as nx
import pytest

import covers
from covers.engine import read_graph

# Names that a reader could merge, split, evaluate or take for markup.
ROWS = """song,artist,artist_id,guest,original_artist,original_artist_id
A,"Earth, Wind & Fire",1,311,LISA,10
B,"Earth, Wind & Fire",1,,LiSA,11
C,"<Al ""Bo"" Cé>",2,=Sum,Nirvana,12
D,Nirvana,12,,Nirvana,13
E,Nirvana,12,,Nirvana,13
"""
EWF, AL = "Earth, Wind & Fire", '<Al "Bo" Cé>'
ONE, OTHER = "Nirvana (id 12)", "Nirvana (id 13)"
COVERS = {
    (EWF, "LISA"): 1,
    (EWF, "LiSA"): 1,
    (AL, ONE): 1,
    (ONE, OTHER): 2,
}
TOGETHER = {(EWF, "311"): 1, ("311", EWF): 1, (AL, "=Sum"): 1, ("=Sum", AL): 1}
EDGES = {"covers": COVERS, "collab": TOGETHER}
READ_WITH_NETWORKX = {"graphml": nx.read_graphml, "gexf": nx.read_gexf}


def edges_in(path):
    graph = read_graph(path)
    return {(graph.labels[i], graph.labels[j]): w for (i, j), w in graph.matrix.todok().items()}


@pytest.mark.parametrize("graph", EDGES)
@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
def test_export_reads_back_to_the_same_graph(build, tmp_path, suffix, graph):
    first = tmp_path / f"first.{suffix}"
    covers.export(build(ROWS), first, graph=graph)
    assert edges_in(first) == EDGES[graph]


@pytest.mark.parametrize("graph", EDGES)
@pytest.mark.parametrize("suffix", READ_WITH_NETWORKX)
def test_networkx_reads_the_same_graph(build, tmp_path, suffix, graph):
    covers.export(build(ROWS), tmp_path / f"g.{suffix}", graph=graph)
    theirs = READ_WITH_NETWORKX[suffix](tmp_path / f"g.{suffix}")
    assert nx.get_edge_attributes(theirs.to_directed(), "weight") == EDGES[graph]
    assert theirs.nodes[EWF] == {"label": EWF, "times_covered": 0, "covers_made": 2}


def test_csv_has_ids_only_where_names_would_merge(build, tmp_path):
    def header(rows):
        covers.export(build(rows), tmp_path / "g.csv")
        with (tmp_path / "g.csv").open(encoding="utf-8") as file:
            return next(csv.reader(file))

    assert header(ROWS) == ["source", "target", "weight", "source_id", "target_id"]
    assert header(ROWS.replace("LiSA", "Lena")) == ["source", "target", "weight"]
