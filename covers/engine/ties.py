"""Telling ties from differences."""

import numpy as np

from covers.engine.arrays import Indices, Vector

ROUNDING = 1e-13
"""Scores this close, in proportion, differ by rounding alone."""
SAME_PLACE = 1e-9
"""Scores this close, in proportion, share a place."""


def levelled(scores: Vector) -> Vector:
    """The scores, with those that tie made equal."""
    order = np.argsort(scores)
    ordered = scores[order]
    is_new = np.append(True, ordered[:-1] < ordered[1:] * (1 - ROUNDING))[: len(scores)]
    result = np.empty_like(scores)
    result[order] = ordered[is_new][np.cumsum(is_new) - 1]
    return result


def shared_places(scores: Vector, nodes: Indices) -> tuple[Indices, Indices]:
    """The first and the last of the places that each node shares with its equals."""
    own = scores[nodes]
    ordered = np.sort(scores[scores >= own.min(initial=np.inf) * (1 - SAME_PLACE)])
    above = len(ordered) - np.searchsorted(ordered, own * (1 + SAME_PLACE), side="right")
    return above + 1, len(ordered) - np.searchsorted(ordered, own * (1 - SAME_PLACE), side="left")
