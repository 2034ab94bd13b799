"""The linear system x = (1 − α)v + αxS, by BiCGSTAB."""

import numpy as np

from covers.engine.arrays import shares
from covers.engine.solvers.bicgstab import FixedPoint
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk


def krylov(walk: Walk, task: Task) -> Answer:
    walk.products.expect_many()
    constant = (1 - walk.alpha) * walk.teleport
    system = FixedPoint(walk.damped, constant, walk.alpha, task.goal, task.cap)
    scores = system.solve(walk.teleport if task.start is None else task.start)
    return Answer(shares(np.maximum(scores, 0)), len(system.residuals), system.residuals)
