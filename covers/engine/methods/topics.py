"""Topic-sensitive PageRank: one stored vector a topic, mixed when the query is known."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from covers.engine.errors import InputError
from covers.engine.nodes import distribution
from covers.engine.results import Result
from covers.engine.walk import ROUNDING


def mix_topics(topics: Mapping[Any, Result], weights: Mapping[Any, float] | None = None) -> Result:
    """Σ βₖ π(vₖ), with the weights scaled to sum 1. They are equal by default.

    This is the PageRank of the mixed teleport vector only if every topic was computed with the
    same `dangling`.
    """
    names: list[Hashable] = list(topics)
    results = list(topics.values())
    if not results:
        raise InputError("There are no topics to mix.")
    for name in weights or ():
        if name not in topics:
            raise InputError(f"Unknown topic {name!r}. Choose from: {', '.join(map(str, names))}.")
    labels = results[0].labels
    if any(other.labels is not labels and list(other.labels) != list(labels) for other in results):
        raise InputError("The topics were not computed on the same nodes in the same order.")
    shares = distribution(names, np.ones(len(names)) if weights is None else weights, "the mix")
    scores, bounds = np.zeros(len(labels)), []
    for share, result in zip(shares.tolist(), results, strict=True):
        scores += share * result.scores
        if result.error_bound is not None:
            bounds.append(share * result.error_bound)
    bound = sum(bounds) + ROUNDING if len(bounds) == len(results) else None
    iterations = sum(result.iterations for result in results)
    return Result(scores, labels, iterations, np.empty(0), bound, results[0].solver)
