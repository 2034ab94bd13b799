"""The plain power method: the reference that the other solvers are read against."""

from covers.engine.arrays import l1
from covers.engine.errors import ConvergenceError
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
        residuals.append(l1(after - scores))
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
    return Answer(scores, len(residuals), residuals)
