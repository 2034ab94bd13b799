"""From the flags of `covers pagerank` to calls of the engine."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from covers import engine
from covers.cli.pagerank_flags import GraphFlags, Method, MethodFlags
from covers.cli.pagerank_nodes import NodeNames, check_total, check_weight, split_number
from covers.engine.arrays import Vector
from covers.engine.graph import GraphLike
from covers.engine.methods.pagerank import chosen_solver
from covers.engine.nodes import NodeValues, distribution
from covers.engine.readers.files import GraphFile, read_file
from covers.engine.readers.text import check_encoding
from covers.errors import CoversError, UsageError

_MOST_MATRIX_NODES = 100


@dataclass(frozen=True)
class Outcome:
    """`columns` are further values a node, shown beside the score."""

    title: str
    result: engine.Result
    columns: dict[str, Vector] = field(default_factory=dict)
    matrix: Vector | None = None


def load(source: GraphFlags, flags: MethodFlags) -> GraphFile:
    try:
        chosen_solver(flags.solver, flags.alpha, flags.steps)
        check_encoding(source.encoding or "utf-8")
    except engine.InputError as error:
        raise UsageError(str(error)) from error
    stream = flags.solver == "stream"
    if stream and source.unweighted:
        raise UsageError("--unweighted needs all edges in memory. Choose another --solver.")
    stream = stream and not (flags.compare or flags.matrix)
    file = read_file(str(source.file), source.input_format, stream, source.header, source.encoding)
    graph = file.graph.reversed() if source.reverse else file.graph
    graph = graph.undirected() if source.undirected else graph
    if source.unweighted and isinstance(graph, engine.Graph):
        graph = graph.unweighted()
    if source.degree_weighted:
        graph = graph.degree_weighted(source.degree_weighted)
    return replace(file, graph=graph)


def run(graph: GraphLike, flags: MethodFlags) -> Outcome:
    return _METHODS[flags.method](graph, flags, NodeNames(graph.labels))


def walk_settings(flags: MethodFlags, nodes: NodeNames) -> dict[str, Any]:
    dangling: NodeValues | None
    if flags.dangling == ["uniform"] and nodes.find("uniform") is None:
        dangling = np.ones(len(nodes.labels)) if nodes.labels else None
    else:
        dangling = nodes.weights("--dangling", flags.dangling)
    seeds = nodes.weights("--seed", flags.seed)
    return {"alpha": flags.alpha, "personalization": seeds, "dangling": dangling}


def _solver_settings(flags: MethodFlags, nodes: NodeNames) -> dict[str, Any]:
    names = ("tol", "solver", "steps", "max_steps", "random_seed")
    start = nodes.weights("--start", flags.start)
    return {name: getattr(flags, name) for name in names} | {"start": start}


def _pagerank(graph: GraphLike, flags: MethodFlags, nodes: NodeNames) -> Outcome:
    if flags.matrix and len(graph) > _MOST_MATRIX_NODES:
        raise CoversError(
            f"--matrix lists graphs of up to {_MOST_MATRIX_NODES} nodes, and this one has "
            f"{len(graph):,}. Call covers.engine.google_matrix from Python."
        )
    walk = walk_settings(flags, nodes)
    result = engine.pagerank(graph, **walk, **_solver_settings(flags, nodes))
    errors = {} if result.standard_errors is None else {"standard_error": result.standard_errors}
    power = 1 if flags.steps is None else flags.steps
    matrix = engine.google_matrix(graph, **walk, steps=power) if flags.matrix else None
    return Outcome("Personalized PageRank" if flags.seed else "PageRank", result, errors, matrix)


def _topics(graph: GraphLike, flags: MethodFlags, nodes: NodeNames) -> Outcome:
    seeds: dict[str, list[str]] = {}
    for text in flags.topic or ():
        name, _, seed = text.partition(":")
        if not (name and seed):
            raise UsageError(f"--topic {text}: write NAME:NODE, as in --topic sport:12.")
        seeds.setdefault(name, []).append(seed)
    mix: dict[str, float] = {}
    for text in flags.mix or seeds:
        name, weight = (text, 1.0) if text in seeds else split_number(text)
        if name not in seeds:
            raise UsageError(f"--mix {text}: the topics are {', '.join(seeds)}.")
        check_weight("--mix", text, weight)
        mix[name] = mix.get(name, 0.0) + weight
    check_total("--mix", mix.values())
    settings = walk_settings(flags, nodes) | _solver_settings(flags, nodes)
    topics = {}
    for name, listed in seeds.items():
        settings["personalization"] = nodes.weights("--topic", listed)
        topics[name] = engine.pagerank(graph, **settings)
    return Outcome("Topic-sensitive PageRank", engine.mix_topics(topics, mix))


def _dirichlet(graph: GraphLike, flags: MethodFlags, nodes: NodeNames) -> Outcome:
    fixed = nodes.scores("--fix", flags.fix or ())
    result = engine.dirichlet_pagerank(graph, fixed, tol=flags.tol, **walk_settings(flags, nodes))
    return Outcome("Dirichlet PageRank", result)


def _sensitivity(graph: GraphLike, flags: MethodFlags, nodes: NodeNames) -> Outcome:
    settings = walk_settings(flags, nodes)
    sensitivity = engine.Sensitivity(graph, tol=flags.tol, **settings)
    if flags.edge:
        subject = f"the weight of {flags.edge[0]} -> {flags.edge[1]}"
        result = sensitivity.to_edge(*(nodes.label("--edge", end) for end in flags.edge))
    elif toward := nodes.weights("--toward", flags.toward):
        subject = "the teleport vector"
        now = distribution(
            graph.labels, settings["personalization"] or np.ones(len(graph)), "--seed"
        )
        result = sensitivity.to_teleport(distribution(graph.labels, toward, "--toward") - now)
    else:
        subject, result = "alpha", sensitivity.to_alpha()
    columns = {"pagerank": sensitivity.result.scores}
    return Outcome(f"Derivative of PageRank in {subject}", result, columns)


def _two_sided(graph: GraphLike, flags: MethodFlags, nodes: NodeNames) -> Outcome:
    if flags.method is Method.HITS:
        root: list[Hashable] = [nodes.label("--root", name) for name in flags.root or ()]
        found = engine.hits(graph, flags.tol, root=root or None, max_steps=flags.max_steps)
    else:
        found = engine.salsa(graph)
    scores = found.hubs if flags.hubs else found.authorities
    solver = "lanczos" if flags.method is Method.HITS else "closed-form"
    return Outcome(
        f"{flags.method.upper()} {'hubs' if flags.hubs else 'authorities'}",
        engine.Result(scores, found.labels, found.iterations, found.residuals, None, solver),
        {"authority": found.authorities} if flags.hubs else {"hub": found.hubs},
    )


_METHODS: dict[Method, Callable[[GraphLike, MethodFlags, NodeNames], Outcome]] = {
    Method.PAGERANK: _pagerank,
    Method.TOPICS: _topics,
    Method.DIRICHLET: _dirichlet,
    Method.HITS: _two_sided,
    Method.SALSA: _two_sided,
    Method.SENSITIVITY: _sensitivity,
}
