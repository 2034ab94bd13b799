"""The linear system x = (1 − α)v + αxS by BiCGSTAB, on all nodes or on the core alone.

scipy's BiCGSTAB stops on the 2-norm, gives up at a breakdown, and is slow to import. This one
stops on the L1 norm that the error bound needs. Where it falls behind the plain iteration, as on
long chains and cycles, the plain iteration takes over, so it always converges.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from covers.engine.arrays import EPSILON, Indices, Matrix, Vector, dot, l1, shares
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Products, Walk

# In an iteration, the vector operations on a node take as long as this many edges.
_EDGES_A_NODE = 4
# Above this share of the work, cutting the core out costs more than it saves.
_LARGEST_CORE = 0.8
# How far the residual may lag behind what plain steps guarantee.
_PATIENCE = 100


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
    work = (starts[core + 1] - starts[core]).sum() + _EDGES_A_NODE * len(core)
    if work > _LARGEST_CORE * (walk.matrix.nnz + _EDGES_A_NODE * walk.size):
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
        kept_before = np.zeros(len(staying) + 1, dtype=starts.dtype)
        staying.cumsum(dtype=starts.dtype, out=kept_before[1:])
        starts = kept_before.take(starts)
    return sparse.csr_array((weights, targets, starts), shape=(len(core), len(core) + 1))


def _gain(walk: Walk, scores: Vector) -> Vector:
    """The y that would give these scores."""
    teleported = 1 - walk.alpha + walk.alpha * float(scores[walk.dangling].sum())
    return scores / teleported - walk.teleport


def series(
    times_m: Callable[[Vector], Vector], change: Vector, goal: float, cap: int, sizes: list[float]
) -> Vector:
    """What further plain steps add to a vector that the last one moved by `change`: Σ change·Mᵏ.

    On a periodic graph the rounding of x ← b + xM builds up, to a residual of ε / (1 − α). Kept
    apart from x, these small terms are rounded in proportion to themselves.
    """
    total = np.zeros_like(change)
    while len(sizes) < cap and sizes[-1] > goal:
        change = times_m(change)
        total += change
        sizes.append(l1(change))
    return total


@dataclass
class FixedPoint:
    """Solves x = b + xM, where M shrinks every vector's L1 norm by alpha or more.

    `times_m` returns a new array. `residuals` gets one entry for each product with M.
    """

    times_m: Callable[[Vector], Vector]
    constant: Vector
    alpha: float
    goal: float
    cap: int
    residuals: list[float] = field(default_factory=list)

    def solve(self, start: Vector) -> Vector:
        """The answer is b + xM for a converged x, so nodes with equal columns get equal scores."""
        guess, accelerating = start, True
        shadows = np.random.default_rng(0)
        while True:
            after = self.times_m(guess)
            after += self.constant
            residual = after - guess
            self.residuals.append(l1(residual))
            if self.alpha * self.residuals[-1] <= self.goal or len(self.residuals) >= self.cap:
                return after
            # A round that did not pay for itself has met a hard graph, or the limit of rounding.
            accelerating = accelerating and self.residuals[-1] <= self._allowed()
            if accelerating:
                # The usual shadow, the first residual, breaks down at once on regular graphs.
                correction = self._bicgstab(residual, shadows.random(len(guess)) - 0.5)
                accelerating = correction is not None
                after = after if correction is None else guess + correction
            else:
                after += series(self.times_m, residual, self.goal, self.cap - 1, self.residuals)
            guess = after

    def _allowed(self) -> float:
        return _PATIENCE * self.residuals[0] * self.alpha ** len(self.residuals)

    def _bicgstab(self, residual: Vector, shadow: Vector) -> Vector | None:
        """The best correction found before the goal or a breakdown; None if none helped."""
        best, least = None, self.residuals[-1]
        correction, direction = np.zeros_like(residual), residual.copy()
        scratch = np.empty_like(residual)

        def advance(along: Vector, length: float, image: Vector) -> bool:
            nonlocal best, least
            np.add(correction, np.multiply(along, length, out=scratch), out=correction)
            np.subtract(residual, np.multiply(image, length, out=scratch), out=residual)
            size = float(np.abs(residual, out=scratch).sum())
            self.residuals.append(size)
            if size < least:
                best, least = correction.copy(), size
            wanted = self.alpha * size > self.goal and len(self.residuals) < self.cap - 1
            return wanted and least <= self._allowed() and size * EPSILON < self.goal * 1e6

        rho = dot(shadow, residual)
        going = len(self.residuals) < self.cap - 1
        while going:
            image = self._system(direction)
            overlap = dot(shadow, image)
            if not (overlap and rho and advance(direction, rho / overlap, image)):
                break
            bent = self._system(residual)
            omega = dot(bent, residual) / dot(bent, bent)
            going = bool(omega) and advance(residual, omega, bent)
            if going:
                rho = dot(shadow, residual)
                direction -= np.multiply(image, omega, out=scratch)
                direction *= rho / overlap / omega
                direction += residual
        return best

    def _system(self, vector: Vector) -> Vector:
        """x(I − M)"""
        image = self.times_m(vector)
        return np.subtract(vector, image, out=image)
