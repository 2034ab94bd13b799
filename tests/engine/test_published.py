"""The figures that come with the real graphs."""

import numpy as np
import pytest

from covers.engine import pagerank, read_graph


@pytest.mark.parametrize(
    ("file", "flags", "nodes", "node", "score"),
    [
        ("gr0.California", [], 9664, "1488", 0.00623135),
        ("wiki-Vote.txt", [], 7115, "4037", 0.00460717),
        ("wiki-Vote.txt", ["--solver", "stream"], 7115, "4037", 0.00460717),
        ("wiki-Vote.txt", ["--method", "hits"], 7115, "2398", 0.00258015),
        ("wiki-Vote.txt", ["--method", "hits", "--hubs"], 7115, "2565", 0.00794049),
        ("soc-Slashdot0902.txt.gz", [], 82168, "2494", 0.00211992),
        ("Harvard500.mtx", ["--reverse"], 500, "1", 0.08234311),
        ("husfeldt/three.txt", [], 4, "2", 0.36358721),
    ],
)
def test_top_node(cli, graphs, file, flags, nodes, node, score):
    found = cli("pagerank", graphs / file, *flags, "--format", "json").json
    assert (found["nodes"], found["rows"][0]["node"]) == (nodes, node)
    assert found["rows"][0]["score"] == pytest.approx(score, abs=6e-9)


@pytest.mark.parametrize("solver", ["power", "dense"])
def test_sedgewick_and_wayne(graphs, solver):
    tiny = read_graph(graphs / "husfeldt/tiny.txt")
    scores = pagerank(tiny, 0.9, solver=solver, steps=20, start={0: 1}).scores
    assert scores == pytest.approx([0.27245, 0.26515, 0.14669, 0.24764, 0.06806], abs=6e-6)


@pytest.mark.parametrize(
    ("file", "answer", "flags"),
    [
        ("dir-input", "dir-output", []),
        ("undir-input", "undir-output", []),
        ("example-directed-input", "example-directed-PR", ["--steps", 2]),
        ("example-undirected-input", "example-undirected-PR", ["--steps", 2]),
        ("example-directed.e", "example-directed-PR", ["--steps", 2]),
        ("example-undirected.e", "example-undirected-PR", ["--steps", 2, "--undirected"]),
    ],
)
def test_graphalytics(cli, graphs, file, answer, flags):
    folder = graphs / "graphalytics"
    found = cli("pagerank", folder / file, *flags, "--unweighted", "--top", 0, "--format", "json")
    scores = {int(row["node"]): row["score"] for row in found.json["rows"]}
    assert scores == pytest.approx(dict(np.loadtxt(folder / answer).tolist()), rel=1e-4)


def test_residual_history_of_the_power_method(graphs):
    residuals = pagerank(read_graph(graphs / "cs-stanford.mat"), solver="power").residuals
    published = [0.588174, 0.286471, 0.153072, 0.0107167, 2.32741e-06]
    assert residuals[[0, 1, 2, 9, 49]] == pytest.approx(published, rel=5e-6)
