"""The flags of `covers pagerank`, in two groups. Each group's class is its own declaration."""

import math
from dataclasses import dataclass, fields
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from covers.cli.options import RandomSeed
from covers.errors import UsageError


class Method(StrEnum):
    PAGERANK = "pagerank"
    TOPICS = "topics"
    DIRICHLET = "dirichlet"
    HITS = "hits"
    SALSA = "salsa"
    SENSITIVITY = "sensitivity"


def _flag(panel: str, help: str, metavar: str | None = None, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel)


def _switch(panel: str, name: str, help: str) -> Any:
    return _flag(panel, help, None, name)


_GRAPH, _WALK, _SOLVER, _OTHER = "The graph", "The walk", "Solving", "For one method"
_WEIGHTED_NODE = "NODE[=WEIGHT]"
Repeated = list[str] | None


@dataclass(frozen=True)
class GraphFlags:
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A graph file, maybe gzipped.", readable=False)
    ]
    input_format: Annotated[
        Literal["edges", "csv", "pairs", "adjacency", "mtx", "ne", "mat"] | None,
        _flag(_GRAPH, "edges, csv, pairs, adjacency, mtx, ne or mat; else detected.", "NAME"),
    ] = None
    header: Annotated[bool | None, _flag(_GRAPH, "Whether the first row names columns.")] = None
    encoding: Annotated[str | None, _flag(_GRAPH, "Such as cp1252.", "NAME")] = None
    reverse: Annotated[bool, _switch(_GRAPH, "--reverse", "Turn every edge round.")] = False
    undirected: Annotated[bool, _switch(_GRAPH, "--undirected", "Run edges both ways.")] = False
    unweighted: Annotated[bool, _switch(_GRAPH, "--unweighted", "Count each pair once.")] = False
    degree_weighted: Annotated[
        Literal["in", "out", "total"] | None,
        _flag(_GRAPH, "Weigh each edge by its target's in, out or total degree.", "DEGREE"),
    ] = None


@dataclass(frozen=True)
class MethodFlags:
    method: Annotated[
        Method, typer.Option(metavar="NAME", help=f"One of: {', '.join(Method)}.")
    ] = Method.PAGERANK
    alpha: Annotated[float, _flag(_WALK, "The chance of following an edge, 0 to 1.")] = 0.85
    seed: Annotated[Repeated, _flag(_WALK, "Teleport to these nodes.", _WEIGHTED_NODE)] = None
    dangling: Annotated[
        Repeated, _flag(_WALK, "Where dead ends lead; or the word uniform.", _WEIGHTED_NODE)
    ] = None
    tol: Annotated[float, _flag(_SOLVER, "The largest error allowed, in L1.")] = 1e-10
    solver: Annotated[
        str,
        _flag(
            _SOLVER, "auto, power, krylov, gauss-seidel, direct, dense, surfer or stream.", "NAME"
        ),
    ] = "auto"
    steps: Annotated[int | None, _flag(_SOLVER, "Take exactly this many steps.", "N")] = None
    max_steps: Annotated[int | None, _flag(_SOLVER, "Give up after this many.", "N")] = None
    start: Annotated[Repeated, _flag(_SOLVER, "Start from these nodes.", _WEIGHTED_NODE)] = None
    random_seed: RandomSeed = 0
    topic: Annotated[
        Repeated, _flag(_OTHER, "topics: a seed of a topic.", f"NAME:{_WEIGHTED_NODE}")
    ] = None
    mix: Annotated[Repeated, _flag(_OTHER, "topics: a topic's part.", "NAME=WEIGHT")] = None
    fix: Annotated[Repeated, _flag(_OTHER, "dirichlet: a fixed score.", "NODE=SCORE")] = None
    root: Annotated[Repeated, _flag(_OTHER, "hits: only round these nodes.", "NODE")] = None
    hubs: Annotated[bool, _switch(_OTHER, "--hubs", "hits, salsa: rank the hubs.")] = False
    toward: Annotated[
        Repeated, _flag(_OTHER, "sensitivity: to teleporting more here.", _WEIGHTED_NODE)
    ] = None
    edge: Annotated[
        tuple[str, str] | None, _flag(_OTHER, "sensitivity: to this edge's weight.", "FROM TO")
    ] = None
    matrix: Annotated[
        bool, _switch(_OTHER, "--matrix", "pagerank: also list G, to the power --steps.")
    ] = False
    compare: Annotated[
        bool, typer.Option("--compare", help="Put networkx's result beside ours.")
    ] = False

    def __post_init__(self) -> None:
        if not 0 <= self.alpha <= 1:
            raise UsageError(f"--alpha must be from 0 to 1, not {self.alpha}.")
        if not 0 < self.tol < math.inf:
            raise UsageError(f"--tol must be a positive number, such as 1e-10, not {self.tol}.")
        for name, least in (("steps", int(self.solver == "surfer")), ("max_steps", 1)):
            if (count := getattr(self, name)) is not None and count < least:
                raise UsageError(f"{_spelled(name)} must be {least} or more, not {count}.")
        for field in fields(self):
            takers = _TAKEN_BY.get(field.name, Method)
            if self.method not in takers and getattr(self, field.name) != field.default:
                raise UsageError(
                    f"{_spelled(field.name)} goes with --method {' or '.join(takers)}."
                )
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


def _spelled(name: str) -> str:
    return f"--{name.replace('_', '-')}"
