import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from covers.engine import ConvergenceError, Graph, pagerank

SOLVERS = ["auto", "power", "krylov", "gauss-seidel", "direct", "dense", "stream"]


@st.composite
def problems(draw):
    size = draw(st.integers(1, 12))
    node = st.integers(0, size - 1)
    weight = st.sampled_from([0, 1, 1, 1, 2, 1e-3, 500])
    edges = np.array(draw(st.lists(st.tuples(node, node, weight), max_size=30))).reshape(-1, 3)
    matrix = sparse.coo_array((edges[:, 2], edges[:, :2].T.astype(int)), shape=(size, size))
    weights = st.lists(st.integers(0, 3), min_size=size, max_size=size).filter(any).map(np.array)
    return matrix, *(draw(st.none() | weights) for _ in range(3))


@pytest.mark.parametrize("solver", SOLVERS)
@settings(max_examples=100)
@given(problems(), st.sampled_from([0, 0.3, 0.85, 0.95]), st.sampled_from([1e-2, 1e-6, 1e-12]))
def test_bound_lies_between_the_true_error_and_tol(textbook, solver, problem, alpha, tol):
    matrix, teleport, landing, start = problem
    result = pagerank(matrix, alpha, tol, teleport, landing, solver, start=start)
    exact = textbook.pagerank(matrix.toarray(), alpha, teleport, landing)
    assert np.abs(result.scores - exact).sum() <= result.error_bound <= tol
    assert result.scores.min() >= 0
    assert result.scores.sum() == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(3))
def test_larger_graphs_in_several_pieces(messy, textbook, solver, seed):
    matrix = messy(seed, 200)
    result = pagerank(matrix, solver=solver)
    assert np.abs(result.scores - textbook.pagerank(matrix)).sum() <= result.error_bound <= 1e-10


@pytest.mark.parametrize("solver", ["auto", "krylov"])
@pytest.mark.parametrize("alpha", [0.85, 0.99])
@pytest.mark.parametrize("closed", [True, False])
def test_chains_and_cycles_that_defeat_bicgstab(textbook, solver, alpha, closed):
    matrix = np.eye(400, k=1) + closed * np.eye(400, k=-399)
    seed = np.eye(400)[0]
    result = pagerank(matrix, alpha, personalization=seed, solver=solver)
    assert np.abs(result.scores - textbook.pagerank(matrix, alpha, seed)).sum() <= 1e-10


@pytest.mark.parametrize("covered", [5_000, 14_000, 20_000])
def test_graph_large_enough_for_threads(covered):
    random = np.random.default_rng(0)
    ends = random.integers(20_000, size=800_000), random.integers(covered, size=800_000)
    matrix = sparse.csr_array((random.random(800_000), ends), shape=(20_000, 20_000))
    scores = pagerank(matrix).scores
    stepped = 0.85 * (scores / matrix.sum(axis=1)) @ matrix + 0.15 / 20_000
    assert np.abs(stepped - scores).sum() / 0.15 <= 1e-10


@pytest.mark.parametrize("solver", ["auto", "power", "krylov"])
@pytest.mark.parametrize("seed", range(5))
def test_equal_in_edges_give_equal_bits(messy, solver, seed):
    matrix = messy(seed, 60)
    popular = (matrix > 0).sum(axis=0).argmax()
    twins = [popular, 7, 31, 59]
    matrix[:, twins] = matrix[:, [popular]]
    matrix[31] = 0
    assert len(set(pagerank(matrix, solver=solver).scores[twins])) == 1


@pytest.mark.parametrize("solver", ["auto", "power", "krylov", "gauss-seidel"])
def test_warm_start_saves_iterations(messy, textbook, solver):
    matrix = messy(2, 100)
    warm = pagerank(matrix, solver=solver, start=textbook.pagerank(matrix))
    assert warm.iterations == 1 < pagerank(matrix, solver=solver).iterations


@pytest.mark.parametrize("solver", ["auto", "power", "krylov", "gauss-seidel", "dense", "stream"])
def test_step_cap_raises_with_the_last_vector(messy, textbook, solver):
    matrix = messy(3)
    with pytest.raises(ConvergenceError, match="after 3 steps") as caught:
        pagerank(matrix, solver=solver, max_steps=3)
    last = caught.value.scores
    stepped = 0.85 * last @ textbook.stochastic(matrix, 1 / 30) + 0.15 / 30
    assert caught.value.residual == pytest.approx(np.abs(stepped - last).sum())


@pytest.mark.parametrize("solver", SOLVERS)
def test_tolerance_beyond_rounding_is_not_claimed(messy, solver):
    with pytest.raises(ConvergenceError, match="Rounding allows no better"):
        pagerank(messy(3), tol=1e-300, solver=solver)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("scale", [1e308, 5e-324])
def test_extreme_weights(solver, scale):
    matrix = np.array([[0, scale, scale], [1, 0, 0], [0, 0, 0]])
    expected = nx.pagerank(nx.DiGraph([(0, 1), (0, 2), (1, 0)]), tol=1e-14, max_iter=999)
    assert pagerank(matrix, solver=solver).scores == pytest.approx(list(expected.values()))


def test_surfer_errors_are_honest(messy, textbook):
    matrix, teleport, landing = messy(4), np.arange(1.0, 31), np.arange(30.0) % 3
    exact = textbook.pagerank(matrix, 0.85, teleport, landing)
    runs = [
        pagerank(matrix, 0.85, 1e-10, teleport, landing, "surfer", steps=100_000, random_seed=seed)
        for seed in (0, 0, 1, 2, 3)
    ]
    assert (runs[0].scores == runs[1].scores).all()
    assert (runs[1].scores != runs[2].scores).any()
    deviations = np.array([(run.scores - exact) / run.standard_errors for run in runs[1:]])
    assert 0.7 < np.sqrt((deviations**2).mean()) < 1.4
    assert runs[0].scores.sum() == pytest.approx(1)
    assert runs[0].error_bound >= np.abs(runs[0].scores - exact).sum()


def test_default_path_imports_nothing_heavy():
    script = """
import sys
from covers.engine import pagerank
pagerank([[0, 1, 1], [0, 0, 1], [0, 1, 0]])
heavy = "scipy.linalg scipy.sparse.linalg scipy.io networkx pandas pyarrow rich typer".split()
print([name for name in heavy if name in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.mark.parametrize("solver", ["power", "stream", "auto", "krylov", "gauss-seidel"])
@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1), (0, 2), (1, 0), (2, 0)],
        [(0, 1), (1, 2), (2, 0), (3, 0)],
        [(node, (node + 1) % 40) for node in range(41)],
    ],
    ids=["star", "triangle", "ring"],
)
def test_periodic_graph_reaches_the_default_tolerance_at_high_alpha(solver, edges):
    graph, alpha = Graph.from_edges(edges), Fraction(0.999)
    result = pagerank(graph, float(alpha), solver=solver)
    # In exact arithmetic, the distance to the answer is at most this.
    scores = np.array([Fraction(score) for score in result.scores])
    counts = graph.matrix.toarray().astype(int).astype(object)
    stepped = alpha * (scores / counts.sum(axis=1)) @ counts + (1 - alpha) / len(scores)
    assert abs(stepped - scores).sum() / (1 - alpha) <= result.error_bound <= 1e-10
