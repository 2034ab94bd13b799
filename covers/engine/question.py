"""What `covers pagerank` can be asked. Each field is a flag; none needs numpy."""

import math
from dataclasses import dataclass, fields
from enum import StrEnum
from typing import Literal

from covers.errors import UsageError

FORMATS = {
    "edges": "an edge list",
    "csv": "CSV",
    "pairs": "a count and pairs",
    "adjacency": "an adjacency list",
    "mtx": "Matrix Market",
    "ne": "n and e lines",
    "mat": "a MATLAB matrix",
}


class Method(StrEnum):
    PAGERANK = "pagerank"
    TOPICS = "topics"
    DIRICHLET = "dirichlet"
    HITS = "hits"
    SALSA = "salsa"
    SENSITIVITY = "sensitivity"


@dataclass(frozen=True)
class Question:
    """Nodes are named as text: `NODE`, or `NODE=WEIGHT` where a weight makes sense."""

    input_format: str | None = None
    header: bool | None = None
    encoding: str | None = None
    reverse: bool = False
    undirected: bool = False
    unweighted: bool = False
    degree_weighted: Literal["in", "out", "total"] | None = None
    method: Method = Method.PAGERANK
    alpha: float = 0.85
    seed: list[str] | None = None
    dangling: list[str] | None = None
    tol: float = 1e-10
    solver: str = "auto"
    steps: int | None = None
    max_steps: int | None = None
    start: list[str] | None = None
    random_seed: int = 0
    topic: list[str] | None = None
    mix: list[str] | None = None
    fix: list[str] | None = None
    root: list[str] | None = None
    hubs: bool = False
    toward: list[str] | None = None
    edge: tuple[str, str] | None = None
    matrix: bool = False
    compare: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.alpha <= 1:
            raise UsageError(f"--alpha must be from 0 to 1, not {self.alpha}.")
        if not 0 < self.tol < math.inf:
            raise UsageError(f"--tol must be a positive number, such as 1e-10, not {self.tol}.")
        counts = {"steps": int(self.solver == "surfer"), "max_steps": 1, "random_seed": 0}
        for name, least in counts.items():
            if (count := getattr(self, name)) is not None and count < least:
                raise UsageError(f"{flag_of(name)} must be {least} or more, not {count}.")
        if self.input_format not in (None, *FORMATS):
            raise UsageError(f"--input-format must be one of: {', '.join(FORMATS)}.")
        if self.solver == "stream" and self.unweighted:
            raise UsageError("--unweighted needs all edges in memory. Choose another --solver.")
        self._check_method()

    def _check_method(self) -> None:
        for field in fields(self):
            takers = _TAKEN_BY.get(field.name, Method)
            if self.method not in takers and getattr(self, field.name) != field.default:
                raise UsageError(f"{flag_of(field.name)} goes with --method {' or '.join(takers)}.")
        needed = {Method.TOPICS: "topic", Method.DIRICHLET: "fix"}.get(self.method)
        if needed and not getattr(self, needed):
            raise UsageError(f"--method {self.method} needs at least one --{needed}.")
        if self.toward and self.edge:
            raise UsageError("Give --toward or --edge, not both.")
        if self.alpha == 1 and self.method in (Method.DIRICHLET, Method.SENSITIVITY):
            raise UsageError(f"--method {self.method} needs an --alpha below 1.")


_SOLVED = (Method.PAGERANK, Method.TOPICS)
_WALKED = (*_SOLVED, Method.DIRICHLET, Method.SENSITIVITY)
# A flag that the method would ignore is refused, so that nobody trusts a result it did not shape.
_TAKEN_BY = {
    **dict.fromkeys(("alpha", "dangling"), _WALKED),
    **dict.fromkeys(("solver", "steps", "start"), _SOLVED),
    **dict.fromkeys(("topic", "mix"), (Method.TOPICS,)),
    **dict.fromkeys(("toward", "edge"), (Method.SENSITIVITY,)),
    "seed": (Method.PAGERANK, Method.DIRICHLET, Method.SENSITIVITY),
    "max_steps": (*_SOLVED, Method.HITS),
    "fix": (Method.DIRICHLET,),
    "root": (Method.HITS,),
    "hubs": (Method.HITS, Method.SALSA),
    "matrix": (Method.PAGERANK,),
    "compare": (Method.PAGERANK, Method.HITS),
}


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"
