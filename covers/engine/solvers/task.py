"""What every solver is given, and what it gives back."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from covers.engine.arrays import Vector
from covers.engine.walk import ROUND_OFF, Walk

_UNDAMPED_STEP_CAP = 100_000
_HIGHEST_STEP_CAP = 1_000_000


@dataclass(frozen=True)
class Task:
    """Reach a residual of `goal` within `cap` iterations, or take exactly `steps`."""

    goal: float
    cap: int
    start: Vector | None = None
    steps: int | None = None
    random_seed: int = 0


@dataclass(frozen=True)
class Answer:
    scores: Vector
    iterations: int
    residuals: list[float]
    standard_errors: Vector | None = None


Solver: TypeAlias = Callable[[Walk, Task], Answer]


def residual_goal(alpha: float, tol: float) -> float:
    """The residual at which the error bound is `tol`, or the least that rounding allows."""
    return max(tol * (1 - alpha if alpha < 1 else 1) - 2 * ROUND_OFF, ROUND_OFF / 2)


def step_cap(alpha: float, goal: float) -> int:
    """Each plain step shrinks the residual by alpha. The margin is for a Krylov false start."""
    if alpha == 1:
        return _UNDAMPED_STEP_CAP
    needed = math.log(min(goal, 1) * 1e-4) / math.log(alpha) if alpha > 0 else 0
    return min(math.ceil(needed) + 20, _HIGHEST_STEP_CAP)
