"""What `covers pagerank` can be asked. Each field is a flag; none needs numpy."""

# ruff: noqa: RUF009 (these defaults are calls of `field`)

from dataclasses import dataclass, field, fields
from enum import StrEnum
from functools import partial
from typing import Any, Literal

from covers.engine.errors import check_alpha, check_count, check_tolerance
from covers.errors import UsageError

FORMATS = {
    "edges": "an edge list",
    "csv": "CSV",
    "pairs": "a count and pairs",
    "adjacency": "an adjacency list",
    "mtx": "Matrix Market",
    "ne": "n and e lines",
    "mat": "a MATLAB matrix",
    "json": "node-link JSON",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "pajek": "Pajek",
}


class Method(StrEnum):
    PAGERANK = "pagerank"
    TOPICS = "topics"
    DIRICHLET = "dirichlet"
    HITS = "hits"
    SALSA = "salsa"
    SENSITIVITY = "sensitivity"


def _option(
    panel: str | None, help: str, metavar: str | None = None, default: Any = None, only: str = ""
) -> Any:
    """A field and its flag. `only` names the methods that take it, unless all do."""
    return field(default=default, metadata={"flag": (help, metavar, panel), "only": only.split()})


_general = partial(_option, None)
_graph = partial(_option, "The graph")
_walk = partial(_option, "The walk", only="pagerank topics dirichlet sensitivity")
_solving = partial(_option, "Solving", only="pagerank topics")
_special = partial(_option, "For one method")
_NODES = "NODE[=WEIGHT]"
Texts = list[str] | None


@dataclass(frozen=True)
class Question:
    input_format: str | None = _graph(f"One of: {', '.join(FORMATS)}. Else detected.", "NAME")
    header: bool | None = _graph("Whether the first row names columns.")
    encoding: str | None = _graph("Such as cp1252.", "NAME")
    reverse: bool = _graph("Turn every edge round.", default=False)
    undirected: bool = _graph("Run edges both ways.", default=False)
    unweighted: bool = _graph("Count each pair once.", default=False)
    degree_weighted: Literal["in", "out", "total"] | None = _graph(
        "Weigh each edge by its target's in, out or total degree.", "DEGREE"
    )
    method: Method = _general(f"One of: {', '.join(Method)}.", "NAME", Method.PAGERANK)
    tol: float = _general("The largest error allowed, in L1.", default=1e-10)
    random_seed: int = _general("Seed for the surfer.", "N", 0)
    alpha: float = _walk("The chance of following an edge, 0 to 1.", default=0.85)
    seed: Texts = _walk("Teleport to these nodes.", _NODES, only="pagerank dirichlet sensitivity")
    dangling: Texts = _walk("Where dead ends lead; or the word uniform.", _NODES)
    solver: str = _solving(
        "auto, power, krylov, gauss-seidel, direct, dense, surfer or stream.", "NAME", "auto"
    )
    steps: int | None = _solving("Take exactly this many steps.", "N")
    max_steps: int | None = _solving("Give up after this many.", "N", only="pagerank topics hits")
    start: Texts = _solving("Start from these nodes.", _NODES)
    topic: Texts = _special("topics: a seed of a topic.", f"NAME:{_NODES}", only="topics")
    mix: Texts = _special("topics: a topic's part.", "NAME=WEIGHT", only="topics")
    fix: Texts = _special("dirichlet: a fixed score.", "NODE=SCORE", only="dirichlet")
    root: Texts = _special("hits: only around these nodes.", "NODE", only="hits")
    hubs: bool = _special("hits, salsa: rank the hubs.", default=False, only="hits salsa")
    toward: Texts = _special("sensitivity: to teleporting more here.", _NODES, only="sensitivity")
    edge: tuple[str, str] | None = _special(
        "sensitivity: to this edge's weight.", "FROM TO", only="sensitivity"
    )
    matrix: bool = _special(
        "pagerank: also list G, to the power --steps.", default=False, only="pagerank"
    )
    compare: bool = _general(
        "Put networkx's result beside ours.", default=False, only="pagerank hits"
    )

    def check(self) -> None:
        check_alpha(self.alpha, "--alpha")
        check_tolerance(self.tol, "--tol")
        check_count("--steps", self.steps, least=int(self.solver == "surfer"))
        check_count("--max-steps", self.max_steps, least=1)
        check_count("--random-seed", self.random_seed, least=0)
        for option in fields(self):
            # Refused, not ignored, so that nobody trusts a result that the flag did not shape.
            takers = option.metadata["only"] or Method
            if self.method not in takers and getattr(self, option.name) != option.default:
                flag = option.name.replace("_", "-")
                raise UsageError(f"--{flag} goes with --method {' or '.join(takers)}.")
        needed = {Method.TOPICS: "topic", Method.DIRICHLET: "fix"}.get(self.method)
        if needed and not getattr(self, needed):
            raise UsageError(f"--method {self.method} needs at least one --{needed}.")
        if self.toward and self.edge:
            raise UsageError("Give --toward or --edge, not both.")
        if self.alpha == 1 and self.method in (Method.DIRICHLET, Method.SENSITIVITY):
            raise UsageError(f"--method {self.method} needs an --alpha below 1.")
        if self.input_format not in (None, *FORMATS):
            raise UsageError(f"--input-format must be one of: {', '.join(FORMATS)}.")
        if self.solver == "stream" and self.unweighted:
            raise UsageError("--unweighted needs all edges in memory. Choose another --solver.")
