"""What the methods return."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from covers.engine.arrays import Vector
from covers.engine.graph import Labels
from covers.text import plural


@dataclass(frozen=True, eq=False)
class Result:
    """Scores in the order of `labels`, from any solver.

    `error_bound` limits the L1 distance to the exact answer; there is none at alpha = 1.
    `residuals` holds one L1 residual an iteration. Only the surfer has `standard_errors`.
    """

    scores: Vector
    labels: Labels = field(repr=False)
    iterations: int
    residuals: Vector = field(repr=False)
    error_bound: float | None
    solver: str
    standard_errors: Vector | None = field(default=None, repr=False)

    def top(self, count: int = 10) -> list[tuple[Hashable, float]]:
        """The best (label, score) pairs. Ties keep the order of `labels`."""
        best = np.argsort(-self.scores, kind="stable")[:count].tolist()
        return [(self.labels[place], float(self.scores[place])) for place in best]


@dataclass(frozen=True, eq=False)
class HubsAndAuthorities:
    """Two scores a node, in the order of `labels`. Each array sums to 1.

    HITS gives zero to `zeroed_pieces` components, in which `zeroed_nodes` nodes have in-edges.
    """

    authorities: Vector
    hubs: Vector
    labels: Labels = field(repr=False)
    iterations: int
    residuals: Vector = field(repr=False)
    zeroed_pieces: int = 0
    zeroed_nodes: int = 0

    @property
    def warning(self) -> str | None:
        if not self.zeroed_pieces:
            return None
        return (
            f"HITS gives zero to {plural(self.zeroed_pieces, 'whole component')} "
            f"({plural(self.zeroed_nodes, 'node')} with in-edges): only the strongest component "
            "scores. SALSA and PageRank score them all."
        )
