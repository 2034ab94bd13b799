import numpy as np
import pytest
from scipy import linalg, sparse

from covers.engine import ConvergenceError, InputError, hits, salsa


def limit_of_hits(matrix):
    values, vectors = np.linalg.eigh(matrix.T @ matrix)
    top = vectors[:, values > values[-1] * (1 - 1e-11)]
    authorities = top @ top.T @ matrix.sum(axis=0)
    return authorities / authorities.sum()


def test_two_separate_edges_share_equally(drawn):
    found = hits(drawn("a>b c>d"))
    assert found.authorities == pytest.approx([0, 0.5, 0, 0.5])
    assert found.hubs == pytest.approx([0.5, 0, 0.5, 0])


@pytest.mark.parametrize("seed", range(10))
def test_hits_is_the_limit_of_the_plain_iteration(messy, seed):
    matrix = messy(seed, 90)
    authorities = limit_of_hits(matrix)
    found = hits(matrix)
    assert found.authorities == pytest.approx(authorities, abs=1e-10)
    assert found.hubs == pytest.approx(
        matrix @ authorities / (matrix @ authorities).sum(), abs=1e-10
    )


@pytest.mark.parametrize("seed", range(5))
def test_equal_singular_values_in_unlike_pieces(messy, seed):
    matrix = linalg.block_diag(messy(seed), messy(seed).T, messy(seed))
    found = hits(matrix)
    assert found.authorities == pytest.approx(limit_of_hits(matrix), abs=1e-9)
    assert (found.authorities == hits(matrix).authorities).all()


@pytest.mark.parametrize("gap", [1e-3, 1e-6, 1e-9])
def test_a_barely_weaker_piece_gets_exactly_nothing(messy, gap):
    piece = messy(0)
    found = hits(linalg.block_diag(piece * (1 - gap), piece))
    assert not found.authorities[:30].any()
    assert found.authorities[30:] == pytest.approx(limit_of_hits(piece), abs=1e-9)


def test_long_ladder_with_a_tiny_gap():
    ladder = sparse.eye_array(300) + sparse.eye_array(300, k=1)
    assert hits(ladder).authorities == pytest.approx(limit_of_hits(ladder.toarray()), abs=1e-7)
    with pytest.raises(ConvergenceError, match="after 5 steps"):
        hits(ladder, max_steps=5)


def test_hits_does_not_chase_a_tolerance_beyond_rounding(messy):
    with pytest.raises(ConvergenceError, match="Rounding"):
        hits(messy(1, 300), tol=1e-300)


def test_root_set_keeps_neighbours_in_both_directions(drawn):
    graph = drawn("a>r r>b a>b b>x x>y z>y w>y")
    found = hits(graph, root=["r"])
    assert found.labels == ["a", "b", "r"]
    golden = (5**0.5 - 1) / 2
    assert found.authorities == pytest.approx([0, golden, 1 - golden])
    with pytest.raises(InputError, match="'q' is not in the graph"):
        hits(graph, root=["q"])


@pytest.mark.parametrize("seed", range(5))
def test_salsa_is_where_its_walk_settles(messy, seed):
    matrix = messy(seed)
    found = salsa(matrix)
    for links, scores in ((matrix, found.authorities), (matrix.T, found.hubs)):
        back = links.T / np.maximum(links.sum(axis=0), 1e-9)[:, None]
        forward = links / np.maximum(links.sum(axis=1), 1e-9)[:, None]
        start = links.any(axis=0) / links.any(axis=0).sum()
        assert scores == pytest.approx(start @ np.linalg.matrix_power(back @ forward, 2**14))


def test_edge_of_weight_zero_joins_no_pieces(drawn):
    assert salsa(drawn("a>b:9 c>d a>d:0")).authorities == pytest.approx([0, 0.5, 0, 0.5])


@pytest.mark.parametrize("method", [hits, salsa])
def test_without_edges_all_nodes_tie(method):
    assert method(np.zeros((4, 4))).authorities.tolist() == [0.25] * 4


def test_hits_says_when_whole_components_get_zero(drawn, caplog):
    assert hits(drawn("a>b c>d")).warning is None
    assert not caplog.text
    found = hits(drawn("a>b:3 c>d c>e f>g:1e-320"))
    assert found.authorities.tolist() == [0, 1, 0, 0, 0, 0, 0]
    assert "zero to 2 whole components (3 nodes with in-edges)" in caplog.text


def test_salsa_keeps_a_piece_however_light(drawn):
    assert salsa(drawn("a>b:1e-200 c>d:1e200")).authorities.tolist() == [0, 0.5, 0, 0.5]
