"""The linear system by sparse LU factors, for small graphs."""

import numpy as np
from scipy import sparse

from covers.engine.arrays import shares
from covers.engine.checks import check_size
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk

# The factors can fill in to a dense square.
_MOST_NODES = 10_000


def direct(walk: Walk, task: Task) -> Answer:
    """With R = (I − αH)⁻¹ and m the rank on dangling nodes, π = (1 − α)vR + αm uR."""
    from scipy.sparse.linalg import splu

    check_size(walk.size, _MOST_NODES, "The direct solver")
    system = sparse.csc_array(sparse.eye_array(walk.size) - walk.alpha * walk.transitions().T)
    factors = splu(system, permc_spec="MMD_AT_PLUS_A")
    from_teleport = (1 - walk.alpha) * factors.solve(np.array(walk.teleport))
    from_landing = walk.alpha * factors.solve(np.array(walk.landing))
    stranded = from_teleport[walk.dangling].sum() / (1 - from_landing[walk.dangling].sum())
    return Answer(shares(np.maximum(from_teleport + stranded * from_landing, 0)), 0, [])
