"""Solving x = b + xM, where M shrinks every vector's L1 norm by alpha or more.

scipy's BiCGSTAB stops on the 2-norm, gives up at a breakdown, and is slow to import. This one
stops on the L1 norm that the error bound needs. Where it falls behind the plain iteration
x ← b + xM, as on long chains and cycles, the plain iteration takes over, so it always converges.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from covers.engine.arrays import EPSILON, Vector, dot, l1

# How far the residual may lag behind what plain steps guarantee.
_PATIENCE = 100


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
    """`times_m` returns a new array. `residuals` gets one entry for each product with M."""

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
