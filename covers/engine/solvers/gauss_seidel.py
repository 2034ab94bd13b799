"""Gauss–Seidel: a sweep uses the new score of every earlier node, which is a triangular solve."""

from scipy import sparse

from covers.engine.arrays import l1, shares
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk


def gauss_seidel(walk: Walk, task: Task) -> Answer:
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
