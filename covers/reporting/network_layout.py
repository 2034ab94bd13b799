"""Placing artists on a honeycomb, so that linked ones are near and each label has its own cell."""

import math
from typing import Any

import numpy as np
from scipy.optimize import quadratic_assignment

from covers.ranking.kinds import Numbers

_CELLS_PER_ARTIST = 1.2
_EDGE_PULL = 40
_CENTRE_PULL = 12
_STARTS = 8


def honeycomb(linked: Numbers, importance: Numbers, columns: int) -> list[tuple[int, int]]:
    """By artist: a row, and a column counted in half cells. Odd rows are set in by half a cell.

    `linked` is a square matrix of 0 and 1. `importance`, at most 1, draws an artist to the centre.
    """
    count = len(linked)
    rows = math.ceil(count * _CELLS_PER_ARTIST / (columns - 0.5))
    cells = np.array([(r, c) for r in range(rows) for c in range(r % 2, 2 * columns - 1, 2)])
    # One more artist, pinned to one more cell, stands for the centre.
    centre = len(cells)
    points = np.vstack([cells, cells.mean(axis=0)]) * [0.8, 0.5]
    distance = np.rint(100 * ((points[:, None] - points) ** 2).sum(axis=2) ** 0.75)
    pull = np.zeros_like(distance)
    pull[:count, :count] = _EDGE_PULL * np.maximum(linked, linked.T)
    pull[centre, :count] = pull[:count, centre] = np.rint(_CENTRE_PULL * importance)

    options: Any = {
        "partial_match": np.array([[centre, centre]]),
        "P0": "randomized",
        "rng": np.random.default_rng(0),
    }
    tries = [quadratic_assignment(pull, distance, "faq", options) for _ in range(_STARTS)]
    chosen = cells[min(tries, key=lambda found: found.fun).col_ind[:count]]
    top_row = chosen[:, 0].min()
    return [(int(row - top_row), int(column)) for row, column in chosen]
