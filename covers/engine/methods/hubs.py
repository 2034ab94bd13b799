"""HITS and SALSA, which score each node as a hub and as an authority.

HITS is the limit of authorities ← hubs·A, hubs ← authorities·Aᵀ, from uniform hubs: the first
authority vector projected on the top eigenspace of AᵀA. The plain iteration crawls when the top
two eigenvalues are close. Lanczos from the same first vector stays in the span of the plain
iterates, so it has the same limit even when they are equal.
"""

import logging
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy import sparse

from covers.engine.arrays import EPSILON, Indices, Matrix, Vector, dot, l1, reciprocal, shares
from covers.engine.errors import ConvergenceError, InputError, check_count, check_tolerance
from covers.engine.graph import Graph, GraphLike, as_graph, positions
from covers.engine.results import HubsAndAuthorities

_Root = Iterable[Hashable] | None

_BASIS_SIZE = 40
_STEP_CAP = 20_000
# Eigenvalues that agree this closely differ by rounding alone.
_SAME_EIGENVALUE = 1e-12


def hits(
    graph: GraphLike, tol: float = 1e-10, *, root: _Root = None, max_steps: int | None = None
) -> HubsAndAuthorities:
    """Hubs and authorities, the same on every run. Without edges all nodes tie.

    `tol` limits the L1 change that one more round makes to the authorities. With `root`, the
    result covers only those nodes and their neighbours in either direction. Only the
    strongest components score at all; a warning is logged if others exist.
    """
    found = quiet_hits(graph, tol, root=root, max_steps=max_steps)
    if found.warning:
        logging.getLogger("covers").warning(found.warning)
    return found


def quiet_hits(
    graph: GraphLike, tol: float = 1e-10, root: _Root = None, max_steps: int | None = None
) -> HubsAndAuthorities:
    """`hits` for a caller who shows the result's `warning` itself, or solves many times."""
    check_tolerance(tol)
    check_count("max_steps", max_steps, least=1)
    graph = as_graph(graph)
    if root is not None:
        graph = _neighbourhood(graph, root)
    links, hub_piece, piece = _pieces(graph.matrix)
    linked = np.bincount(links.indices, minlength=len(graph)) > 0
    links.data /= links.data.max(initial=0)  # So that products of weights cannot overflow.
    authorities = shares(links.sum(axis=0))
    residuals: list[float] = []
    if links.nnz:
        authorities = _limit(links, authorities, tol, max_steps or _STEP_CAP, residuals)
        authorities = _strongest_pieces(links, authorities, hub_piece, piece)
    zeroed = piece[linked & (np.bincount(piece, authorities)[piece] == 0)]
    hubs, history = shares(_passed(links, authorities)), np.array(residuals)
    counts = len(np.unique(zeroed)), len(zeroed)
    return HubsAndAuthorities(authorities, hubs, graph.labels, len(history), history, *counts)


def _passed(links: Any, scores: Vector) -> Vector:
    return np.asarray(links @ scores)


def _neighbourhood(graph: Graph, root: Iterable[Hashable]) -> Graph:
    chosen = np.zeros(len(graph))
    chosen[positions(graph.labels, root, "root")] = 1
    if not chosen.any():
        raise InputError("The root set is empty. Name at least one node.")
    kept = np.flatnonzero(chosen + graph.matrix @ chosen + chosen @ graph.matrix)
    return Graph(graph.matrix[kept][:, kept], [graph.labels[place] for place in kept.tolist()])


def _limit(links: Matrix, start: Vector, tol: float, cap: int, residuals: list[float]) -> Vector:
    def one_round(authorities: Vector) -> Vector:
        return shares(_passed(links.T, _passed(links, authorities)))

    authorities = start
    while True:
        room = min(_BASIS_SIZE, cap - len(residuals))
        estimate = _lanczos(links, authorities, room, residuals)
        authorities = one_round(np.maximum(estimate, 0))
        residuals[-1] = l1(one_round(authorities) - authorities)
        if residuals[-1] <= tol:
            return authorities
        rounded = residuals[-1] <= 8 * EPSILON
        if rounded or len(residuals) >= cap:
            fix = "Rounding allows no better: raise" if rounded else "Raise the step limit or"
            raise ConvergenceError(
                f"HITS still moves by {residuals[-1]:.1e} after {len(residuals):,} steps, above "
                f"the tolerance of {tol:g}. {fix} the tolerance.",
                authorities,
                residuals[-1],
            )


def _lanczos(links: Matrix, start: Vector, steps: int, residuals: list[float]) -> Vector:
    """The best top eigenvector of AᵀA that `steps` products reach from `start`."""
    from scipy.linalg import eigh_tridiagonal

    basis = np.empty((steps + 1, len(start)))
    basis[0] = start / np.sqrt(dot(start, start))
    diagonal, beside = np.zeros((2, steps))
    for size in range(1, steps + 1):
        known = basis[:size]
        fresh = links.T @ (links @ known[-1])
        # In exact arithmetic the last two vectors would do; the second pass mends the rounding.
        for against in (known[-2:], known):
            overlap = np.einsum("ij,j", against, fresh)
            fresh -= np.einsum("i,ij", overlap, against)
            diagonal[size - 1] += overlap[-1]
        values, vectors = eigh_tridiagonal(
            diagonal[:size], beside[: size - 1], lapack_driver="stev"
        )
        top = vectors[:, values >= values[-1] * (1 - _SAME_EIGENVALUE)]
        mix = top @ top[0]
        length = beside[size - 1] = np.sqrt(dot(fresh, fresh))
        residuals.append(float(length * abs(mix[-1]) / np.linalg.norm(mix) / values[-1]))
        if residuals[-1] <= 8 * EPSILON:
            break
        basis[size] = fresh / length
    best: Vector = np.einsum("i,ij", mix, known)
    return best


def _strongest_pieces(
    links: Matrix, authorities: Vector, hub_piece: Indices, piece: Indices
) -> Vector:
    """In the limit a piece with a smaller eigenvalue holds exactly 0, not a trace of noise."""
    count = 2 * len(authorities)
    stretched = np.bincount(hub_piece, _passed(links, authorities) ** 2, count)
    length = np.bincount(piece, authorities**2, count).astype(np.float64)
    eigenvalue = stretched * reciprocal(np.where(length > EPSILON**2, length, 0.0))
    strongest = eigenvalue >= eigenvalue.max() * (1 - 100 * _SAME_EIGENVALUE)
    return shares(authorities * strongest[piece])


def salsa(graph: GraphLike) -> HubsAndAuthorities:
    """Where a walk settles that goes back along one edge, then forward along another.

    An authority scores its share of the in-weight of its connected piece, and a piece counts by
    its share of all authorities. Hubs likewise. Without edges all nodes tie.
    """
    graph = as_graph(graph)
    links, hub_piece, authority_piece = _pieces(graph.matrix)
    # Only shares within a piece count, so each gets a scale at which its sums cannot overflow.
    edge_piece, heaviest = authority_piece[links.indices], np.zeros(2 * len(graph))
    np.maximum.at(heaviest, edge_piece, links.data)
    links.data /= heaviest[edge_piece]
    authorities = _settled(links.sum(axis=0), authority_piece)
    hubs = _settled(links.sum(axis=1), hub_piece)
    return HubsAndAuthorities(authorities, hubs, graph.labels, 0, np.empty(0))


def _settled(weight: Vector, piece: Indices) -> Vector:
    members = np.bincount(piece, weight > 0)[piece]
    piece_weight = np.bincount(piece, weight)[piece]
    return shares(weight / np.where(piece_weight > 0, piece_weight, 1.0) * members)


def _pieces(matrix: Matrix) -> tuple[Matrix, Indices, Indices]:
    """A copy without edges of weight 0, and each node's piece as a hub and as an authority."""
    from scipy.sparse.csgraph import connected_components

    links = matrix.copy()
    links.eliminate_zeros()
    size = links.shape[0]
    starts = np.concatenate([links.indptr, np.full(size, links.indptr[-1])])
    two_sided = sparse.csr_array(
        (links.data, links.indices + size, starts), shape=(2 * size, 2 * size)
    )
    _, piece = connected_components(two_sided, directed=False)
    return links, piece[:size], piece[size:]
