import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

from covers import engine
from covers.engine import ConvergenceError, Graph, InputError, hits, pagerank, salsa
from covers.engine.streamed import StreamedGraph

PAIR = [[0, 1], [1, 0]]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs(kind):
    graph = kind([("a", (1, 2)), ("a", (1, 2)), ((1, 2), "a"), ("a", "a"), (3, "a")])
    graph.add_edge(3, "z", weight=2.5)
    graph.add_node("alone")
    expected = nx.pagerank(graph, personalization={3: 2, "alone": 1}, tol=1e-14, max_iter=999)
    result = pagerank(graph, personalization={3: 2, "alone": 1})
    assert dict(zip(result.labels, result.scores, strict=True)) == pytest.approx(expected)
    assert result.top(1)[0][0] == max(expected, key=expected.get)


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.float32, np.float64])
@pytest.mark.parametrize(
    "kind", [np.array, sparse.csr_matrix, sparse.csc_array, sparse.coo_array, sparse.lil_array]
)
def test_every_kind_of_matrix(messy, textbook, kind, dtype):
    matrix = messy(0).astype(dtype)
    assert pagerank(kind(matrix)).scores == pytest.approx(textbook.pagerank(matrix.astype(float)))


def test_repeats_of_a_narrow_type_do_not_overflow():
    edges = sparse.coo_array((np.uint8([200, 200]), ([0, 0], [1, 1])), shape=(2, 2))
    assert Graph(edges).matrix[0, 1] == 400


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_array])
@pytest.mark.parametrize("dtype", [int, float])
def test_callers_matrix_is_never_changed(kind, dtype):
    parts = np.array([1, 0, 2, 3, 4], dtype), np.int32([2, 1, 2, 0, 0]), np.int32([0, 3, 5, 5])
    matrix = kind(tuple(part.copy() for part in parts), shape=(3, 3))
    seeds = np.array([1.0, 2, 3])
    for solver in ("auto", "power", "gauss-seidel", "direct", "dense", "surfer", "stream"):
        pagerank(matrix, 0.5, 1e-6, seeds, solver=solver, steps=99 if solver == "surfer" else None)
    graph = Graph(matrix)
    graph.reversed(), graph.undirected(), graph.unweighted(), graph.degree_weighted()
    hits(matrix), hits(matrix, root=[0]), salsa(matrix), engine.Sensitivity(matrix).to_edge(0, 1)
    after = matrix.data, matrix.indices, matrix.indptr
    assert [part.tolist() for part in after] == [part.tolist() for part in parts]
    assert seeds.tolist() == [1, 2, 3]


def test_derived_graphs(drawn):
    graph = drawn("a>a:5 a>b:2 b>a b>c:3 c>a:0")

    def rows(derived):
        return derived.matrix.toarray().tolist()

    assert rows(graph.reversed()) == [[5, 1, 0], [2, 0, 0], [0, 3, 0]]
    assert rows(graph.undirected()) == [[5, 3, 0], [3, 0, 3], [0, 3, 0]]
    assert rows(graph.unweighted()) == [[1, 1, 0], [1, 0, 1], [0, 0, 0]]
    assert rows(graph.degree_weighted("in")) == [[30, 4, 0], [6, 0, 9], [0, 0, 0]]
    assert rows(graph.degree_weighted("out")) == [[35, 8, 0], [7, 0, 0], [0, 0, 0]]
    assert rows(graph.degree_weighted()) == [[65, 12, 0], [13, 0, 9], [0, 0, 0]]


def test_series_is_matched_by_label(drawn):
    seeds = pd.Series({"c": 0, "b": 0, "a": 1})
    result = pagerank(drawn("a>b c>b"), personalization=seeds)
    assert result.scores == pytest.approx([20 / 37, 17 / 37, 0])


@pytest.mark.parametrize("empty", [[], np.zeros((0, 0)), sparse.csr_array((0, 0)), nx.DiGraph()])
def test_empty_graph_gives_an_empty_result(empty):
    assert pagerank(empty).scores.size == hits(empty).hubs.size == salsa(empty).hubs.size == 0
    assert engine.Sensitivity(empty).to_alpha().scores.size == 0
    assert engine.dirichlet_pagerank(empty, {}).scores.size == 0


@pytest.mark.parametrize(
    ("graph", "settings", "cause"),
    [
        ([[0, -1], [0, 0]], {}, "0 -> 1 has the negative weight -1"),
        ([[0, 0], [np.inf, 0]], {}, "1 -> 0 has the weight inf"),
        ([[0, np.nan], [0, 0]], {}, "weight nan"),
        (nx.DiGraph([("a", "b", {"weight": "heavy"})]), {}, "'a' -> 'b' has the weight 'heavy'"),
        (np.ones((2, 3)), {}, "square"),
        ([[0, 1], [1]], {}, "square"),
        (np.ones((2, 2), complex), {}, "real numbers"),
        ("links.txt", {}, "read_graph"),
        (PAIR, {"alpha": 1.1}, "alpha"),
        (PAIR, {"alpha": -0.1}, "alpha"),
        (PAIR, {"alpha": np.nan}, "alpha"),
        (PAIR, {"tol": 0}, "tol"),
        (PAIR, {"steps": 1.5}, "steps"),
        (PAIR, {"personalization": {7: 1}}, "7 is not in the graph"),
        (PAIR, {"personalization": {0: -1, 1: 2}}, "negative"),
        (PAIR, {"personalization": {0: 0}}, "sum to 0"),
        (PAIR, {"personalization": {}}, "sum to 0"),
        (PAIR, {"dangling": [1, np.nan]}, "finite"),
        (PAIR, {"start": [1, 2, 3]}, "2 nodes"),
        (Graph(PAIR, "aa"), {"start": {"a": 1}}, "several nodes"),
        (PAIR, {"solver": "magic"}, "Choose from"),
        (PAIR, {"solver": "krylov", "alpha": 1}, "power method"),
        (PAIR, {"solver": "direct", "steps": 2}, "fixed number of steps"),
        (PAIR, {"solver": "surfer", "steps": 1}, "more steps"),
        (sparse.eye_array(10**5), {"solver": "dense"}, "up to 3,000 nodes"),
        (sparse.eye_array(10**5), {"solver": "direct"}, "up to 10,000 nodes"),
    ],
)
def test_refusal_names_the_cause(graph, settings, cause):
    with pytest.raises(InputError, match=cause):
        pagerank(graph, **settings)


def test_convergence_error_can_cross_processes():
    copy = pickle.loads(pickle.dumps(ConvergenceError("stuck", np.ones(2), 0.5)))
    assert (str(copy), copy.scores.tolist(), copy.residual) == ("stuck", [1, 1], 0.5)


@pytest.mark.parametrize("kind", [list, tuple, set, iter, Graph, lambda e: nx.DiGraph(e).edges])
def test_tuples_are_edges_even_where_they_would_make_a_square(kind):
    assert dict(pagerank(kind([(0, 2), (1, 2)])).top()) == pytest.approx(
        {0: 10 / 47, 1: 10 / 47, 2: 27 / 47}
    )


def test_three_weighted_tuples_are_edges_and_longer_ones_are_rows():
    result = pagerank([(5, 6, 2), (5, 7, 1), (6, 5, 0)])
    assert result.labels == [5, 6, 7]
    assert result.scores * 3.85 == pytest.approx([1, 1 + 0.85 * 2 / 3, 1 + 0.85 / 3])
    assert Graph([tuple(row) for row in np.eye(4)]).matrix.trace() == 4


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame([[1, 0, 0], [1, 0, 0], [0, 0, 0]], index=[*"abc"], columns=[*"cab"]),
        pd.DataFrame({"Target": [*"cca"], "weight": [1, 3, 0], "Source": [*"abb"]}),
        pa.table({"to": [*"cc"], "from": [*"ab"]}),
    ],
)
def test_frame_is_read_by_its_labels(frame):
    assert dict(pagerank(frame).top()) == pytest.approx({"a": 10 / 47, "b": 10 / 47, "c": 27 / 47})


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"u": [0, 1], "v": [1, 2]}),
        pd.DataFrame([(0, 1), (1, 2), (2, 0)]),
        pd.DataFrame(PAIR, index=[*"aa"], columns=[*"aa"]),
        pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}),
        pa.table({"u": [0, 1], "v": [1, 2]}),
    ],
)
def test_frame_whose_labels_do_not_settle_it_is_refused(frame):
    with pytest.raises(InputError, match="frame"):
        pagerank(frame)


@pytest.mark.parametrize("streamed", [False, True])
@pytest.mark.parametrize("scale", [1e-320, 1e-200, 1e-160, 1e200, 1e307])
def test_degree_weighting_is_the_same_at_any_scale(textbook, scale, streamed):
    matrix = np.array([[0.0, 8, 1], [0, 0, 4], [16, 2, 0]])
    graph = StreamedGraph.spooled(Graph(matrix * scale)) if streamed else Graph(matrix * scale)
    expected = textbook.pagerank(matrix * (matrix.sum(axis=0) + matrix.sum(axis=1)))
    assert pagerank(graph.degree_weighted()).scores == pytest.approx(expected, abs=1e-10)


def test_degree_weighting_loses_no_edge_silently(drawn):
    assert pagerank(drawn("a>b:1e-200 c>d").degree_weighted()).scores * 5.7 == pytest.approx(
        [1, 1.85, 1, 1.85]
    )
    with pytest.raises(InputError, match="too far apart"):
        drawn("a>b:1e-200 c>d:1e200").degree_weighted()
