"""networkx as the independent reference, for any graph, and how far a result is from it."""

from typing import Any

import numpy as np

from covers.engine.arrays import Indices, Matrix, Vector
from covers.engine.ties import ROUNDING, levelled
from covers.errors import CoversError

_CONVERGED = 1e-13
_MOST_STEPS = 100_000


class Reference:
    """Scores come in the order of the matrix. `settings` are networkx's own arguments."""

    def __init__(self, matrix: Matrix, *, hits: bool, hubs: bool = False) -> None:
        import networkx as nx

        self._hits, self._hubs = hits, hubs
        edges = matrix.tocoo()
        ends = (edges.row.tolist(), edges.col.tolist(), edges.data.tolist())
        self._graph: nx.DiGraph[int] = nx.DiGraph()
        self._graph.add_nodes_from(range(matrix.shape[0]))
        self._graph.add_weighted_edges_from(zip(*ends, strict=True))

    def converged(self, **settings: Any) -> Vector:
        if self._hits and len(self._graph) < 2:
            raise CoversError("networkx's HITS needs two nodes or more. Leave out --compare.")
        # networkx multiplies its tolerance by the number of nodes.
        tol = _CONVERGED / len(self._graph)
        scores = self.scores(tol=tol, max_iter=_MOST_STEPS, **settings)
        if scores is None:
            raise CoversError(f"networkx did not converge in {_MOST_STEPS:,} steps. Lower --alpha.")
        if not np.isfinite(scores).all() or scores.min() < -1e-7:
            cause = "HITS has several answers on this graph, and " if self._hits else ""
            raise CoversError(
                f"{cause}networkx gave scores that are no shares. Leave out --compare."
            )
        return scores

    def scores(self, **settings: Any) -> Vector | None:
        """At networkx's defaults, but for `settings`. None where it gives up."""
        import networkx as nx

        try:
            if self._hits:
                # Its solver starts at random unless it is told where.
                start = dict(self._graph.in_degree(weight="weight"))
                with np.errstate(divide="ignore", invalid="ignore"):  # `converged` judges it.
                    scores = nx.hits(self._graph, nstart=start, **settings)[0 if self._hubs else 1]
            else:
                scores = nx.pagerank(self._graph, **settings)
        except nx.PowerIterationFailedConvergence:
            return None
        return np.array([scores[node] for node in range(len(self._graph))])


def without_noise(scores: Vector) -> Vector:
    """Where the answer is 0, networkx leaves traces that would rank nodes at random."""
    return np.where(scores > ROUNDING * scores.max(), scores, 0.0)


def agreement(ours: Vector, theirs: Vector, their_ranks: Indices) -> dict[str, Any]:
    """`their_ranks` are networkx's ranks for the rows that are shown."""
    distances = np.abs(ours - theirs)
    return {
        "l1": float(distances.sum()),
        "max_difference": float(distances.max()),
        "top": len(their_ranks),
        "top_overlap": int((their_ranks <= len(their_ranks)).sum()),
        "rank_correlation": _spearman(ours, theirs),
    }


def describe_agreement(found: dict[str, Any]) -> str:
    shown = "undefined" if found["rank_correlation"] is None else f"{found['rank_correlation']:.6f}"
    return (
        f"Against converged networkx: L1 distance {found['l1']:.1e}, largest difference "
        f"{found['max_difference']:.1e}, top-{found['top']} overlap {found['top_overlap']} of "
        f"{found['top']}, rank correlation {shown}."
    )


def _spearman(*sides: Vector) -> float | None:
    """None where either side ties everyone."""
    from scipy.stats import spearmanr

    levels = [levelled(without_noise(scores)) for scores in sides]
    return float(spearmanr(levels[0], levels[1]).statistic) if all(map(np.ptp, levels)) else None
