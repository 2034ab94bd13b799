"""A ranking of artists beside networkx's."""

from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np

from covers.engine.arrays import shares
from covers.engine.reference import Reference, agreement, without_noise
from covers.engine.ties import levelled
from covers.errors import UsageError
from covers.ranking.kinds import Numbers
from covers.ranking.options import Method
from covers.ranking.ranked import RankedGraph, in_order
from covers.ranking.scoring import beside_sink, matrix_to_score


@dataclass(frozen=True)
class Comparison:
    scores: Numbers
    ranks: Numbers
    summary: dict[str, Any]


def compare(ranked: RankedGraph, top: int) -> Comparison:
    method = ranked.options.method
    if not (method.is_walk or method == Method.HITS):
        raise UsageError(f"--compare needs pagerank, robust or hits: networkx has no {method}.")
    size, has_sink = len(ranked.graph), method == Method.ROBUST
    teleport = beside_sink(ranked.teleport, size) if has_sink else ranked.teleport
    settings: dict[str, Any] = {"alpha": ranked.options.alpha} if method.is_walk else {}
    if teleport is not None:
        settings["personalization"] = dict(enumerate(teleport.tolist()))
    matrix = matrix_to_score(ranked.graph, ranked.options, ranked.votes)
    reference = Reference(matrix, hits=method == Method.HITS)
    scores, at_defaults = reference.converged(**settings), reference.scores(**settings)
    if has_sink:
        scores = shares(scores[:size])
        at_defaults = None if at_defaults is None else shares(at_defaults[:size])
    ranks = np.argsort(in_order(levelled(without_noise(scores)), ranked.graph.by_name)) + 1
    default_l1 = None if at_defaults is None else float(np.abs(at_defaults - scores).sum())
    summary = agreement(ranked.scores.values, scores, ranks[ranked.top(top)])
    summary |= {"networkx_default_l1": default_l1, "networkx_version": version("networkx")}
    return Comparison(scores, ranks, summary)
