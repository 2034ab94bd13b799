"""A ranking of artists beside networkx's."""

from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np

from covers.errors import UsageError
from covers.ranking.graphs import Numbers
from covers.ranking.options import Method
from covers.ranking.reference import Reference, agreement, without_noise
from covers.ranking.scoring import Ranking, in_order, ranks_of
from covers.ranking.ties import levelled


@dataclass(frozen=True)
class Comparison:
    scores: Numbers
    ranks: Numbers
    summary: dict[str, Any]


def compare(ranking: Ranking, top: int) -> Comparison:
    method = ranking.options.method
    if method not in (Method.PAGERANK, Method.HITS):
        raise UsageError(f"--compare needs pagerank or hits: networkx has no {method}.")
    settings: dict[str, Any] = {"alpha": ranking.options.alpha} if method == Method.PAGERANK else {}
    if ranking.teleport is not None:
        settings["personalization"] = dict(enumerate(ranking.teleport.tolist()))
    reference = Reference(ranking.graph.matrix, hits=method == Method.HITS)
    scores, at_defaults = reference.converged(**settings), reference.scores(**settings)
    ranks = ranks_of(in_order(levelled(without_noise(scores)), ranking.graph.names))
    default_l1 = None if at_defaults is None else float(np.abs(at_defaults - scores).sum())
    summary = agreement(ranking.scores.values, scores, ranks[ranking.top(top)])
    summary |= {"networkx_default_l1": default_l1, "networkx_version": version("networkx")}
    return Comparison(scores, ranks, summary)
