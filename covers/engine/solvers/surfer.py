"""One simulated surfer. Scores are visit frequencies.

A teleport forgets the past, so the trips between teleports are independent. They can be walked
side by side, and the spread between batches of trips gives the standard errors.
"""

import numpy as np

from covers.engine.arrays import Indices, Vector
from covers.engine.errors import InputError
from covers.engine.solvers.task import Answer, Task
from covers.engine.walk import Walk

_DEFAULT_STEPS = 1_000_000
_MOST_STEPS = 1_000_000_000
_BATCHES = 64


def surfer(walk: Walk, task: Task) -> Answer:
    steps = _DEFAULT_STEPS if task.steps is None else task.steps
    if steps > _MOST_STEPS:
        raise InputError(f"The surfer takes at most {_MOST_STEPS:,} steps, not {steps:,}.")
    random = np.random.default_rng(task.random_seed)
    trips = _trip_lengths(random, walk.alpha, steps)
    if len(trips) < 2:
        raise InputError(
            f"In {steps:,} steps the surfer never teleports, so nothing tells its error. "
            "Give it more steps."
        )
    batches = np.array_split(trips, min(_BATCHES, len(trips)))
    moves = _Moves(walk, random)
    visits, squares, products = np.zeros((3, walk.size))
    for number, lengths in enumerate(batches):
        places = moves.pick(walk.teleport.cumsum(), len(lengths))
        if number == 0 and task.start is not None:
            places[:1] = moves.pick(task.start.cumsum(), 1)
        counts = moves.visits(places, lengths)
        visits += counts
        squares += counts**2
        products += counts * lengths.sum()
    scores = visits / steps
    length_squares = sum(float(lengths.sum()) ** 2 for lengths in batches)
    scatter = squares - 2 * scores * products + scores**2 * length_squares
    errors = np.sqrt(scatter.clip(0) * len(batches) / (len(batches) - 1)) / steps
    return Answer(scores, steps, [], errors)


def _trip_lengths(random: np.random.Generator, alpha: float, steps: int) -> Indices:
    """Geometric lengths that add up to exactly `steps`; the last trip is cut short."""
    ends = np.zeros(1, dtype=np.int64)
    while ends[-1] < steps:
        more = random.geometric(1 - alpha, int((steps - ends[-1]) * (1 - alpha)) + 100)
        ends = np.concatenate([ends, ends[-1] + more.clip(max=steps).cumsum()])
    return np.diff(ends[ends < steps], append=steps)


class _Moves:
    def __init__(self, walk: Walk, random: np.random.Generator) -> None:
        self._walk, self._random = walk, random
        self._edges = walk.transitions()
        self._edge_line = np.concatenate([[0], self._edges.data.cumsum()])
        self._landing_line = walk.landing.cumsum()

    def visits(self, places: Indices, lengths: Indices) -> Vector:
        counts = np.zeros(self._walk.size)
        while len(places):
            np.add.at(counts, places, 1.0)
            going = lengths > 1
            places, lengths = self._next(places[going]), lengths[going] - 1
        return counts

    def pick(self, line: Vector, count: int) -> Indices:
        points: Vector = self._random.random(count) * line[-1]
        return line.searchsorted(points, side="right")

    def _next(self, places: Indices) -> Indices:
        """Each node's edges fill one unit of a line; a random point on that unit picks one."""
        first, end = self._edges.indptr[places], self._edges.indptr[places + 1]
        linked = first < end
        points = self._edge_line[first[linked]] + self._random.random(int(linked.sum()))
        edges = self._edge_line.searchsorted(points, side="right") - 1
        after = np.empty_like(places)
        after[linked] = self._edges.indices[np.minimum(edges, end[linked] - 1)]
        after[~linked] = self.pick(self._landing_line, len(places) - len(edges))
        return after
