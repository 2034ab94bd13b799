"""Turning what a caller says about nodes into positions and vectors."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from covers.engine.arrays import Indices, Vector
from covers.engine.errors import InputError
from covers.engine.graph import Labels

# A value for every node in order, or for some nodes by label; the others count 0.
NodeValues: TypeAlias = Mapping[Any, float] | ArrayLike


def positions(labels: Labels, wanted: Iterable[Hashable], role: str) -> Indices:
    """One pass over the labels, and no index of them all: there may be millions."""
    names = [wanted] if isinstance(wanted, str) else list(wanted)
    sought = set(names)
    matches = [(label, place) for place, label in enumerate(labels) if label in sought]
    found = dict(matches)
    if len(found) < len(matches):
        raise InputError(f"A label in {role} belongs to several nodes. Make the labels distinct.")
    for name in names:
        if name not in found:
            raise InputError(f"Unknown node in {role}: {name!r} is not in the graph.")
    return np.array([found[name] for name in names], dtype=np.intp)


def node_vector(labels: Labels, values: NodeValues, role: str) -> Vector:
    """A new array of finite numbers in the order of `labels`."""
    if hasattr(values, "items"):  # Also a pandas Series, whose order need not be the graph's.
        by_label = dict(values.items())
        vector = np.zeros(len(labels))
        vector[positions(labels, by_label, role)] = _numbers(list(by_label.values()), role)
    else:
        vector = _numbers(values, role)
    if vector.shape != (len(labels),):
        raise InputError(
            f"{role} has the shape {vector.shape}, but the graph has {len(labels):,} nodes. "
            "Give one value a node, or a mapping by label."
        )
    if not np.isfinite(vector).all():
        bad = int(np.argmin(np.isfinite(vector)))
        raise InputError(
            f"{role} gives {labels[bad]!r} the value {vector[bad]}; it must be finite."
        )
    return vector


def distribution(labels: Labels, values: NodeValues, role: str) -> Vector:
    vector = node_vector(labels, values, role)
    if vector.min(initial=0) < 0:
        bad = int(vector.argmin())
        raise InputError(f"{role} gives {labels[bad]!r} the negative weight {vector[bad]}.")
    if not vector.any():
        raise InputError(f"The weights of {role} sum to 0. Give some node a positive weight.")
    vector /= vector.max()  # Huge weights would overflow the sum.
    vector /= vector.sum()
    return vector


def _numbers(values: object, role: str) -> Vector:
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{role} must be numbers, in node order or mapped by label.") from None
