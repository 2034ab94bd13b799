"""A ranking of artists beside networkx's."""

from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np

from covers.engine.reference import Reference, agreement, without_noise
from covers.engine.ties import levelled
from covers.errors import UsageError
from covers.ranking.kinds import Numbers
from covers.ranking.options import Method
from covers.ranking.ranked import RankedGraph, in_order


@dataclass(frozen=True)
class Comparison:
    scores: Numbers
    ranks: Numbers
    summary: dict[str, Any]


def compare(ranked: RankedGraph, top: int) -> Comparison:
    method = ranked.options.method
    if method not in (Method.PAGERANK, Method.HITS):
        raise UsageError(f"--compare needs pagerank or hits: networkx has no {method}.")
    settings: dict[str, Any] = {"alpha": ranked.options.alpha} if method == Method.PAGERANK else {}
    if ranked.teleport is not None:
        settings["personalization"] = dict(enumerate(ranked.teleport.tolist()))
    reference = Reference(ranked.graph.matrix, hits=method == Method.HITS)
    scores, at_defaults = reference.converged(**settings), reference.scores(**settings)
    ranks = np.argsort(in_order(levelled(without_noise(scores)), ranked.graph.names)) + 1
    default_l1 = None if at_defaults is None else float(np.abs(at_defaults - scores).sum())
    summary = agreement(ranked.scores.values, scores, ranks[ranked.top(top)])
    summary |= {"networkx_default_l1": default_l1, "networkx_version": version("networkx")}
    return Comparison(scores, ranks, summary)
