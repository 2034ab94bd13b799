"""Telling ties from differences."""

import numpy as np

from covers.engine.arrays import Vector

ROUNDING = 1e-13
"""Scores this close, in proportion, differ by rounding alone."""


def levelled(scores: Vector) -> Vector:
    """The scores, with those that tie made equal."""
    order = np.argsort(scores)
    ordered = scores[order]
    is_new = np.append(True, ordered[:-1] < ordered[1:] * (1 - ROUNDING))[: len(scores)]
    result = np.empty_like(scores)
    result[order] = ordered[is_new][np.cumsum(is_new) - 1]
    return result
