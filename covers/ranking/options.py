"""What to rank and how. Imports nothing heavy, as the command line's help needs it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from covers.errors import UsageError

Years = tuple[int | None, int | None]


class GraphKind(StrEnum):
    COVERS = "covers"
    REVERSE = "reverse"
    COLLAB = "collab"


class Method(StrEnum):
    PAGERANK = "pagerank"
    HITS = "hits"
    SALSA = "salsa"
    COUNT = "count"


METHOD_NAMES = {
    Method.PAGERANK: "PageRank",
    Method.HITS: "HITS",
    Method.SALSA: "SALSA",
    Method.COUNT: "count",
}


@dataclass(frozen=True)
class RankOptions:
    graph: GraphKind = GraphKind.COVERS
    method: Method = Method.PAGERANK
    alpha: float = 0.85
    tol: float = 1e-10
    seeds: Mapping[str, float] = field(default_factory=dict)
    years: Years | None = None
    unweighted: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.alpha <= 1:
            raise UsageError(f"--alpha must be between 0 and 1, not {self.alpha}.")
        if not 0 < self.tol < math.inf:
            raise UsageError(f"--tol must be a number above 0, not {self.tol}.")
        if self.seeds and self.method != Method.PAGERANK:
            raise UsageError(f"--seed works with --method pagerank, not {self.method}.")
        for name, weight in self.seeds.items():
            if not 0 <= weight < math.inf:
                raise UsageError(f"--seed {name}: a weight cannot be negative or infinite.")
        if self.seeds and not any(self.seeds.values()):
            raise UsageError("--seed: the weights sum to 0. Give one of them a weight above 0.")
        first, last = self.years or (None, None)
        if first is not None and last is not None and first > last:
            raise UsageError(f"--years {first}:{last} runs backwards. Write {last}:{first}.")


def describe_years(years: Years) -> str:
    first, last = years
    if first is None or last is None:
        return (
            f"from {first}"
            if first is not None
            else f"up to {last}"
            if last is not None
            else "any year"
        )
    return str(first) if first == last else f"{first} to {last}"
