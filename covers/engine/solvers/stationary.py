"""The classic iterations: the power method, which the others are read against, and Gauss–Seidel."""

import numpy as np
from scipy import sparse

from covers.engine.arrays import l1, shares
from covers.engine.errors import ConvergenceError
from covers.engine.solvers.krylov import series
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk

# A walk has come full circle when it is this much nearer to an old vector than to the last one.
_FULL_CIRCLE = 1e-9


def power(walk: Walk, task: Task) -> Answer:
    """x ← xG, until the goal or for exactly `task.steps` steps."""
    scores = walk.teleport.copy() if task.start is None else task.start
    residuals: list[float] = []
    landmark, landmark_step = None, 0
    for step in range(1, (task.cap if task.steps is None else task.steps) + 1):
        after = walk.step(scores)
        change = after - scores
        residuals.append(l1(change))
        scores = after
        if task.steps is not None:
            continue
        if walk.alpha * residuals[-1] <= task.goal:  # The next residual is at most this.
            break
        if walk.alpha == 1:
            if landmark is not None and l1(scores - landmark) <= _FULL_CIRCLE * residuals[-1]:
                raise ConvergenceError(
                    f"At alpha 1 the scores oscillate with period {step - landmark_step} and "
                    "never settle. Use an alpha below 1, or a fixed number of steps.",
                    scores,
                    residuals[-1],
                )
            if step >= 2 * landmark_step:  # Ever longer waits catch a cycle of any length.
                landmark, landmark_step = scores, step
        elif step > 1 and residuals[-1] > residuals[-2] * (1 + walk.alpha) / 2:
            # An exact step shrinks the residual by alpha, so rounding has taken over.
            rest = series(walk.damped, change, task.goal / walk.alpha, task.cap, residuals)
            scores = np.maximum(scores + rest, 0)
            break
    return Answer(scores, len(residuals), residuals)


def gauss_seidel(walk: Walk, task: Task) -> Answer:
    """A sweep uses the new score of every earlier node, which is a triangular solve."""
    from scipy.sparse.linalg import splu

    incoming = walk.alpha * walk.transitions().T
    earlier = sparse.csc_array(sparse.eye_array(walk.size) - sparse.tril(incoming))
    # Unpivoted, a triangle is its own factor: this only prepares SuperLU's compiled substitution.
    sweep = splu(earlier, permc_spec="NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)
    scores = walk.teleport.copy() if task.start is None else task.start
    residuals: list[float] = []
    for _ in range(task.cap):
        scores = scores + sweep.solve(walk.step(scores) - scores)
        scaled = shares(scores.clip(0))
        residuals.append(l1(walk.step(scaled) - scaled))
        if residuals[-1] <= task.goal:
            break
    return Answer(scaled, len(residuals), residuals)
