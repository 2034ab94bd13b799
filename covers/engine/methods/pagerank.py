"""PageRank: one interface to every solver, and one check of what they return."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from covers.engine.arrays import Vector
from covers.engine.errors import (
    ConvergenceError,
    InputError,
    check_alpha,
    check_count,
    check_damped,
    check_tolerance,
)
from covers.engine.graph import Graph, GraphLike, NodeValues, as_graph, distribution
from covers.engine.results import Result
from covers.engine.solvers.direct import dense, direct, google_power
from covers.engine.solvers.krylov import krylov, reduced
from covers.engine.solvers.stationary import gauss_seidel, power
from covers.engine.solvers.surfer import surfer
from covers.engine.solvers.task import Answer, Solver, Task, residual_goal, step_cap
from covers.engine.streamed import StreamedGraph
from covers.engine.walk import ROUND_OFF, Walk

SOLVERS: dict[str, Solver] = {
    "auto": reduced,
    "power": power,
    "krylov": krylov,
    "gauss-seidel": gauss_seidel,
    "direct": direct,
    "dense": dense,
    "surfer": surfer,
    "stream": power,  # It keeps the fewest vectors in memory.
}
_TAKE_STEPS = ("power", "dense", "surfer", "stream")


def pagerank(
    graph: GraphLike,
    alpha: float = 0.85,
    tol: float = 1e-10,
    personalization: NodeValues | None = None,
    dangling: NodeValues | None = None,
    solver: str = "auto",
    *,
    start: NodeValues | None = None,
    steps: int | None = None,
    max_steps: int | None = None,
    random_seed: int = 0,
) -> Result:
    """The π with π = πG and Σπ = 1, within `tol` in L1.

    The surfer follows an edge with probability `alpha`, and otherwise jumps by `personalization`
    (uniform by default). From a node without edges it jumps by `dangling` (by default the same).
    Those two and `start` are weights in node order, or a mapping by label.

    `steps` takes exactly that many steps and ignores `tol`, as the surfer always does. Otherwise
    a solver that does not reach `tol` within `max_steps` raises ConvergenceError.
    """
    check_alpha(alpha)
    check_tolerance(tol)
    check_count("steps", steps, least=0)
    check_count("max_steps", max_steps, least=1)
    check_count("random_seed", random_seed, least=0)
    solver = chosen_solver(solver, alpha, steps, isinstance(graph, StreamedGraph))
    walk = Walk(_stored_for(solver, graph), alpha, personalization, dangling)
    first = None if start is None else distribution(walk.labels, start, "start")
    if not walk.size:
        return Result(np.empty(0), walk.labels, 0, np.empty(0), 0.0, solver)
    goal = residual_goal(walk.alpha, tol)
    task = Task(goal, max_steps or step_cap(walk.alpha, goal), first, steps, random_seed)
    if steps is None and solver != "surfer":
        answer, bound = _converged(SOLVERS[solver], walk, task, tol)
    else:
        answer = SOLVERS[solver](walk, task)
        _, bound = walk.certify(answer.scores)
    residuals, errors = np.array(answer.residuals), answer.standard_errors
    return Result(answer.scores, walk.labels, answer.iterations, residuals, bound, solver, errors)


def google_matrix(
    graph: GraphLike,
    alpha: float = 0.85,
    personalization: NodeValues | None = None,
    dangling: NodeValues | None = None,
    *,
    steps: int = 1,
) -> Vector:
    """G to the power `steps`, dense: entry (i, j) is the chance of getting from i to j."""
    check_alpha(alpha)
    check_count("steps", steps, least=0)
    return google_power(Walk(as_graph(graph), alpha, personalization, dangling), steps)


def chosen_solver(name: str, alpha: float, steps: int | None, streamed: bool = False) -> str:
    """The solver that `name` means here. Refuses one that cannot do what is asked."""
    if name not in SOLVERS:
        raise InputError(f"Unknown solver {name!r}. Choose from: {', '.join(SOLVERS)}.")
    if streamed:
        if name not in ("auto", "power", "stream"):
            raise InputError(f"The {name} solver needs the graph in memory, not streamed.")
        return "stream"
    if name == "auto" and (alpha == 1 or steps is not None):
        return "power"
    if steps is not None and name not in _TAKE_STEPS:
        raise InputError(
            f"The {name} solver takes no fixed number of steps. These do: {', '.join(_TAKE_STEPS)}."
        )
    if SOLVERS[name] is not power and not (name == "dense" and steps is not None):
        check_damped(alpha, f"The {name} solver")
    return name


def _stored_for(solver: str, graph: GraphLike) -> Graph | StreamedGraph:
    if isinstance(graph, StreamedGraph):
        return graph
    return StreamedGraph.spooled(as_graph(graph)) if solver == "stream" else as_graph(graph)


def _converged(solve: Solver, walk: Walk, task: Task, tol: float) -> tuple[Answer, float | None]:
    """No solver is taken at its word: the bound comes from the vector it returns."""
    answer = solve(walk, task)
    residual, bound = walk.certify(answer.scores)
    if (bound or residual) > tol and answer.iterations < task.cap:
        # Rounding can leave a solver's own estimate a little short of the truth.
        rest = replace(task, goal=task.goal / 8, cap=task.cap - answer.iterations)
        more = solve(walk, replace(rest, start=answer.scores))
        history = answer.residuals + more.residuals
        answer = Answer(more.scores, answer.iterations + more.iterations, history)
        residual, bound = walk.certify(answer.scores)
    if (bound or residual) > tol:
        raise short_of_tolerance(answer.scores, residual, bound, tol, answer.iterations)
    return answer, bound


def short_of_tolerance(
    scores: Vector, residual: float, bound: float | None, tol: float, iterations: int
) -> ConvergenceError:
    reached = f"residual is {residual:.1e}" if bound is None else f"error bound is {bound:.1e}"
    fix = "Raise the step limit or the tolerance, or lower alpha."
    if residual < 1e-13 * np.abs(scores).sum():
        fix = "Rounding allows no better at this alpha: raise the tolerance, or lower alpha."
    elif bound is None:
        fix = "At alpha 1 the scores may oscillate: lower alpha, or raise the step limit."
    return ConvergenceError(
        f"PageRank did not converge: after {iterations:,} steps the {reached}, above the "
        f"tolerance of {tol:g}. {fix}",
        scores,
        residual,
    )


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
    parts = distribution(names, np.ones(len(names)) if weights is None else weights, "the mix")
    scores, bounds = np.zeros(len(labels)), []
    for share, result in zip(parts.tolist(), results, strict=True):
        scores += share * result.scores
        if result.error_bound is not None:
            bounds.append(share * result.error_bound)
    bound = sum(bounds) + ROUND_OFF if len(bounds) == len(results) else None
    iterations = sum(result.iterations for result in results)
    return Result(scores, labels, iterations, np.empty(0), bound, results[0].solver)
