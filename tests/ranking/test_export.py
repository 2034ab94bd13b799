import csv

import networkx as nx
import pytest

import covers
from covers.engine import read_graph
from tests.support import write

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


def rows_in(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def edges_in(path):
    graph = read_graph(path)
    return {(graph.labels[i], graph.labels[j]): w for (i, j), w in graph.matrix.todok().items()}


@pytest.mark.parametrize("graph", EDGES)
@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
def test_export_reads_back_to_the_same_graph(build, tmp_path, suffix, graph):
    first, second = tmp_path / f"first.{suffix}", tmp_path / "second.csv"
    covers.export(build(ROWS), first, graph=graph)
    assert edges_in(first) == EDGES[graph]
    covers.export(covers.build(first), second, graph=graph)
    assert edges_in(second) == EDGES[graph]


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
        return list(rows_in(tmp_path / "g.csv")[0])

    assert header(ROWS) == ["source", "target", "weight", "source_id", "target_id"]
    assert header(ROWS.replace("LiSA", "Lena")) == ["source", "target", "weight"]


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
def test_facts_are_carried_and_never_mistaken_for_names(build, tmp_path, suffix):
    table = write(
        tmp_path / "facts" / "artists.csv",
        'artist,genre,label,year,status\n"Earth, Wind & Fire",Funk; R&B,Columbia,1969,active\n',
    )
    first, second = tmp_path / f"first.{suffix}", tmp_path / "second.csv"
    covers.export(build(ROWS, artist_table=table), first)
    if suffix == "csv":
        row = next(row for row in rows_in(first) if row["source"] == EWF)
        facts = {key.removeprefix("source_"): value for key, value in row.items()}
        assert row["target_genre"] == ""
    else:
        facts = READ_WITH_NETWORKX[suffix](first).nodes[EWF]
    assert (facts["genre"], facts["fact_label"]) == ("Funk; R&B", "Columbia")
    covers.export(covers.build(first), second)
    assert edges_in(first) == edges_in(second) == COVERS


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
def test_credit_to_writers(cli, tmp_path, suffix):
    rows = "song,artist,writer\nS,Ann Lee,Bo Ray/Cy Young\nT,Ann Lee,Bo Ray\nT,Bo Ray,Bo Ray\n"
    source, path = write(tmp_path / "songs.csv", rows), tmp_path / f"g.{suffix}"
    assert cli("export", source, "--credit", "writer", "-o", path).code == 0
    covers.export(covers.build(path), tmp_path / "again.csv")
    expected = {("Ann Lee", "Bo Ray"): 1.5, ("Ann Lee", "Cy Young"): 0.5}
    assert edges_in(path) == edges_in(tmp_path / "again.csv") == expected
    if suffix != "csv":
        assert READ_WITH_NETWORKX[suffix](path).nodes["Bo Ray"]["times_covered"] == 2
