import numpy as np
import pytest
from scipy import sparse

from covers.engine import ConvergenceError, google_matrix, pagerank

SOLVERS = ["auto", "power", "krylov", "gauss-seidel", "direct", "dense", "stream"]
TRAP = "y>y y>a a>y a>m m>m"
FLOW = "y>y y>a a>y a>m m>a"
WORKED = [
    (
        "a>c a>d b>a b>d b>e c>a e>a",
        {},
        [0.3630137, 0.07191781, 0.22619863, 0.24657534, 0.09229452],
    ),
    ("0>1:2 0>2 1>2 2>0 2>1 2>3", {}, [0.17843349, 0.27954581, 0.36358721, 0.17843349]),
    (TRAP, {"alpha": 0.8}, [5 / 33, 21 / 33, 7 / 33]),
    (
        "1>2 1>3 3>1 3>2 3>5 4>5 4>6 5>4 5>6 6>4",
        {"alpha": 0.9},
        [0.03721197, 0.05395735, 0.04150565, 0.37508082, 0.20599833, 0.28624589],
    ),
    (
        "1>2 1>4 1>5 2>1 2>3 2>5 3>6 5>3 5>4 5>6 6>3 6>5",
        {},
        [0.05791672, 0.05791672, 0.24902806, 0.11651987, 0.20683465, 0.31178398],
    ),
    (
        "0>2 1>1 1>2 2>0 2>2 2>3 3>3 3>4 4>6 5>5 5>6 6>3 6>4 6>6",
        {"alpha": 0.86},
        [0.05211042, 0.03508772, 0.11201311, 0.24561199, 0.21350156, 0.03508772, 0.30658747],
    ),
    ("a>c b>c", {}, [10 / 47, 10 / 47, 27 / 47]),
    ("a>b c>b", {"personalization": {"a": 1}}, [20 / 37, 17 / 37, 0]),
    (
        "a>b c>b",
        {"personalization": {"a": 1}, "dangling": [1, 1, 1]},
        [571 / 1880, 51 / 94, 289 / 1880],
    ),
    ("a>b a>b a>c b>a c>a", {}, [18 / 37, 241 / 740, 139 / 740]),
    ("a>b:0 b>a", {}, [37 / 57, 20 / 57]),
    ("a>b b>a c>a", {"alpha": 0.99}, [298 / 597, 29701 / 59700, 1 / 300]),
    ("a>b b>c", {"alpha": 0}, [1 / 3, 1 / 3, 1 / 3]),
]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("edges", "settings", "expected"), WORKED)
def test_worked_answer(drawn, solver, edges, settings, expected):
    result = pagerank(drawn(edges), solver=solver, **settings)
    assert result.scores == pytest.approx(expected, abs=6e-9)
    assert result.error_bound <= 1e-10


@pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "dense"])
def test_short_chain_among_isolated_nodes(solver):
    chain = sparse.coo_array(([1, 1, 1], ([0, 1, 2], [1, 2, 3])), shape=(5000, 5000))
    scores = pagerank(chain, solver=solver, tol=1e-13).scores
    assert scores[:4] / scores[0] == pytest.approx([1, 1.85, 2.5725, 3.186625], rel=1e-8)


def test_google_matrix_row(drawn):
    row = google_matrix(drawn("0>1:2 0>2 1>2 2>0 2>1 2>3"))[0]
    assert row == pytest.approx([0.0375, 0.6042, 0.3208, 0.0375], abs=5e-5)


@pytest.mark.parametrize("steps", [0, 1, 2, 7, 20])
def test_fixed_steps_are_powers_of_the_google_matrix(messy, textbook, steps):
    matrix = messy(1)
    power = np.linalg.matrix_power(0.85 * textbook.stochastic(matrix, 1 / 30) + 0.15 / 30, steps)
    assert google_matrix(matrix, steps=steps) == pytest.approx(power, abs=1e-14)
    for solver in ("auto", "dense", "stream"):
        result = pagerank(matrix, solver=solver, steps=steps, start={4: 1})
        assert result.scores == pytest.approx(power[4], abs=1e-14)
        assert result.iterations == steps
        assert result.error_bound >= np.abs(result.scores - textbook.pagerank(matrix)).sum()


def test_without_teleports(drawn):
    result = pagerank(drawn(FLOW), alpha=1)
    assert result.scores == pytest.approx([2 / 5, 1 / 5, 2 / 5])
    assert result.error_bound is None
    assert pagerank(drawn(FLOW), alpha=1, steps=1).scores == pytest.approx([1 / 2, 1 / 6, 1 / 3])
    assert pagerank(drawn(TRAP), alpha=1).scores == pytest.approx([0, 1, 0], abs=1e-8)


@pytest.mark.parametrize(("edges", "period"), [("a>b b>a c>a", 2), ("a>b b>c c>a d>a d>d", 3)])
def test_oscillation_is_reported(drawn, edges, period):
    with pytest.raises(ConvergenceError, match=f"oscillate with period {period}"):
        pagerank(drawn(edges), alpha=1)


def test_slowly_fading_oscillation_is_not_mistaken_for_a_cycle(drawn):
    result = pagerank(drawn("a>b:99 a>a b>a c>a"), alpha=1)
    assert result.scores == pytest.approx([100 / 199, 99 / 199, 0], abs=1e-9)
