"""The linear system x = (1 − α)v + αxS by BiCGSTAB, on all nodes or on the core alone."""

import numpy as np
from scipy import sparse

from covers.engine.arrays import Indices, Matrix, Vector, shares
from covers.engine.products import Products
from covers.engine.solvers.bicgstab import FixedPoint
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk

# Above this share of the edges, cutting the core out costs more than it saves.
_LARGEST_CORE = 0.8


def krylov(walk: Walk, task: Task) -> Answer:
    walk.products.expect_many()
    constant = (1 - walk.alpha) * walk.teleport
    system = FixedPoint(walk.damped, constant, walk.alpha, task.goal, task.cap)
    scores = system.solve(walk.teleport if task.start is None else task.start)
    return Answer(shares(np.maximum(scores, 0)), len(system.residuals), system.residuals)


def reduced(walk: Walk, task: Task) -> Answer:
    """The core is the nodes with edges both in and out.

    When dangling nodes follow v, PageRank is z = v + αzH divided by its sum. Write z = v + y. Then
    y = αvH + αyH is 0 where no edge arrives, and y matters to others only where an edge leaves.
    """
    if walk.landing is not walk.teleport:
        return krylov(walk, task)
    passed_on = walk.alpha * walk.share
    first_hop = walk.products.spread(walk.teleport * passed_on)
    has_in_edges = (first_hop if walk.uniform else walk.products.spread(passed_on)) > 0
    core = np.flatnonzero(has_in_edges & (passed_on > 0))
    starts = walk.matrix.indptr
    if (starts[core + 1] - starts[core]).sum() > _LARGEST_CORE * walk.matrix.nnz:
        return krylov(walk, task)

    rows = walk.matrix[core]
    inside, core_share = Products(_within(rows, core)), passed_on[core]
    inside.expect_many()
    # Rescaling z to sum 1 divides its residual by at least this sum, and at most doubles it.
    least_sum = 1 + float(first_hop.sum() + walk.alpha * first_hop[core].sum())
    system = FixedPoint(
        lambda gained: inside.spread(gained * core_share)[:-1],
        first_hop[core],
        walk.alpha,
        task.goal * least_sum / 2,
        task.cap,
    )
    gained = system.solve(system.constant if task.start is None else _gain(walk, task.start)[core])

    # Every node gets its score from the same last product, so equal in-edges give equal bits.
    scores = Products(rows).spread(np.maximum(gained, 0) * core_share)
    scores += first_hop
    scores += walk.teleport
    residuals = [residual / least_sum for residual in system.residuals]
    return Answer(shares(scores), len(residuals), residuals)


def _within(rows: Matrix, core: Indices) -> Matrix:
    """Columns renumbered for the core. Edges that leave it are dropped if they are many; a few
    are cheaper to send to one spare last column."""
    column = np.full(rows.shape[1], len(core), dtype=rows.indices.dtype)
    column[core] = np.arange(len(core))
    weights, targets, starts = rows.data, column.take(rows.indices), rows.indptr
    staying = targets < len(core)
    if np.count_nonzero(staying) < _LARGEST_CORE * len(targets):
        kept = np.flatnonzero(staying)
        weights, targets = weights.take(kept), targets.take(kept)
        starts = kept.searchsorted(starts).astype(starts.dtype)
    return sparse.csr_array((weights, targets, starts), shape=(len(core), len(core) + 1))


def _gain(walk: Walk, scores: Vector) -> Vector:
    """The y that would give these scores."""
    teleported = 1 - walk.alpha + walk.alpha * float(scores[walk.dangling].sum())
    return scores / teleported - walk.teleport
