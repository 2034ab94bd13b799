"""Topic-sensitive and Dirichlet PageRank, and the derivatives."""

import numpy as np
import pytest

from covers.engine import InputError, Sensitivity, dirichlet_pagerank, mix_topics, pagerank

STEP = 1e-6
TELEPORT = np.arange(1.0, 31) / 465
LANDINGS = pytest.mark.parametrize("landing", [None, np.arange(30.0) % 4], ids=["u=v", "own u"])
SEEDS = pytest.mark.parametrize("seed", range(4))


def test_mix_equals_the_mixed_teleport_only_with_one_landing(messy, textbook):
    matrix, teleports = messy(0), {"x": TELEPORT, "y": np.eye(30)[5]}
    mixed = 0.25 * teleports["x"] + 0.75 * teleports["y"]

    def error(landing):
        topics = {name: pagerank(matrix, 0.85, 1e-10, v, landing) for name, v in teleports.items()}
        result = mix_topics(topics, {"x": 1, "y": 3})
        return np.abs(result.scores - textbook.pagerank(matrix, 0.85, mixed, landing)).sum(), result

    distance, result = error(np.ones(30))
    assert distance <= result.error_bound < 1e-10
    assert error(None)[0] > 1e-3


def test_mix_refuses_strangers(drawn):
    first, other = pagerank(drawn("a>b")), pagerank(drawn("a>c"))
    with pytest.raises(InputError, match="same nodes"):
        mix_topics({"x": first, "y": other})
    with pytest.raises(InputError, match="Unknown topic 'z'"):
        mix_topics({"x": first}, {"z": 1})


@SEEDS
@LANDINGS
def test_dirichlet_against_a_dense_solve(messy, textbook, seed, landing):
    matrix, fixed = messy(seed), {2: 0.4, 11: 0.0, 20: -3.0}
    lands = TELEPORT if landing is None else landing / landing.sum()
    system = np.eye(30) - 0.85 * textbook.stochastic(matrix, lands).T
    constant = 0.15 * TELEPORT
    for node, score in fixed.items():
        system[node], constant[node] = np.eye(30)[node], score
    result = dirichlet_pagerank(matrix, fixed, personalization=TELEPORT, dangling=landing)
    assert np.abs(result.scores - np.linalg.solve(system, constant)).sum() <= result.error_bound
    assert result.error_bound <= 1e-10
    assert result.scores[list(fixed)].tolist() == list(fixed.values())


def assert_derivative(result, scores_at):
    difference = (scores_at(STEP) - scores_at(-STEP)) / (2 * STEP)
    assert np.abs(difference).max() > 1e-5
    assert result.scores == pytest.approx(difference, abs=1e-8)
    assert result.error_bound < 1e-8


@SEEDS
@LANDINGS
def test_derivative_in_alpha(messy, textbook, seed, landing):
    matrix = messy(seed)
    result = Sensitivity(matrix, 0.85, 1e-10, TELEPORT, landing).to_alpha()
    assert_derivative(result, lambda h: textbook.pagerank(matrix, 0.85 + h, TELEPORT, landing))
    assert np.abs(result.scores).sum() <= 2 / 0.15


@SEEDS
@LANDINGS
def test_derivative_in_the_teleport_vector(messy, textbook, seed, landing):
    matrix, way = messy(seed), np.eye(30)[3] - np.eye(30)[8]
    result = Sensitivity(matrix, 0.85, 1e-10, TELEPORT, landing).to_teleport({3: 1, 8: -1})
    assert_derivative(
        result, lambda h: textbook.pagerank(matrix, 0.85, TELEPORT + h * way, landing)
    )


@SEEDS
@LANDINGS
@pytest.mark.parametrize("choose", [np.argmax, np.argmin], ids=["present", "absent"])
def test_derivative_in_an_edge(messy, textbook, seed, landing, choose):
    matrix = messy(seed)
    source = (matrix > 0).sum(axis=1).argmax()
    target = choose(matrix[source])
    edge = np.outer(np.eye(30)[source], np.eye(30)[target])
    result = Sensitivity(matrix, 0.85, 1e-10, TELEPORT, landing).to_edge(source, target)
    assert_derivative(
        result, lambda h: textbook.pagerank(matrix + h * edge, 0.85, TELEPORT, landing)
    )


@SEEDS
def test_rewiring_stays_within_its_bound(messy, textbook, seed):
    matrix, rewired = messy(seed), messy(seed)
    rewired[[4, 9]] = np.eye(30)[[4, 9]]
    before = textbook.pagerank(matrix)
    bound = Sensitivity(matrix).rewiring_bound([4, 9, 9])
    assert bound == pytest.approx(2 * 0.85 / 0.15 * before[[4, 9]].sum())
    assert np.abs(textbook.pagerank(rewired) - before).sum() <= bound


def test_derivatives_that_do_not_exist(drawn):
    sensitivity = Sensitivity(drawn("a>b"))
    with pytest.raises(InputError, match="'b' has no out-edges"):
        sensitivity.to_edge("b", "a")
    with pytest.raises(InputError, match="must sum to 0"):
        sensitivity.to_teleport({"a": 1})
    with pytest.raises(InputError, match="alpha below 1"):
        Sensitivity(drawn("a>b"), alpha=1)
