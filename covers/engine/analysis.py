"""Answering a `Question` about a graph file: all that `covers pagerank` does but print."""

import difflib
import logging
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from covers import engine
from covers.engine.arrays import Indices, Vector
from covers.engine.graph import GraphLike, Labels, as_graph
from covers.engine.methods.pagerank import chosen_solver
from covers.engine.nodes import NodeValues, distribution, positions
from covers.engine.question import FORMATS, Method, Question
from covers.engine.readers.collector import is_integer
from covers.engine.readers.files import GraphFile, read_file
from covers.engine.reference import Reference, agreement, describe_agreement, without_noise
from covers.engine.ties import ROUNDING, levelled
from covers.errors import CoversError, UsageError
from covers.steps import Advance, silently
from covers.tables.decoding import check_encoding
from covers.text import plural

_MOST_MATRIX_NODES = 100
_MOST_LABELS_TO_SUGGEST_FROM = 50_000


@dataclass(frozen=True)
class Analysis:
    """`document` is the result as JSON; `notes` say the same in words."""

    title: str
    result: engine.Result
    document: dict[str, Any]
    notes: list[str]


@dataclass(frozen=True)
class _Scored:
    """`columns` are further values a node, shown beside the score."""

    title: str
    result: engine.Result
    columns: dict[str, Vector] = field(default_factory=dict)
    matrix: Vector | None = None


class _Nodes:
    """Finds the nodes that a question names."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels
        self._are_integers = bool(labels) and isinstance(labels[0], int)

    def find(self, name: str) -> Hashable | None:
        if self._are_integers and not is_integer(name):
            return None
        label = int(name) if self._are_integers else name
        return label if label in self.labels else None

    def label(self, flag: str, name: str) -> Hashable:
        label = self.find(name)
        if label is not None:
            return label
        advice = "Write it as the file does."
        if not self._are_integers and len(self.labels) <= _MOST_LABELS_TO_SUGGEST_FROM:
            near = difflib.get_close_matches(name, map(str, self.labels), n=1)
            advice = f"Did you mean {near[0]!r}?" if near else advice
        raise CoversError(f"Unknown node in {flag}: {name!r} is not in the graph. {advice}")

    def weights(self, flag: str, given: Iterable[str] | None) -> dict[Hashable, float] | None:
        """NODE[=WEIGHT], added up. A label may hold an equals sign itself, as URLs do."""
        if not given:
            return None
        weights: dict[Hashable, float] = {}
        for text in given:
            name, weight = (text, 1.0) if self.find(text) is not None else _split_number(text)
            _check_weight(flag, text, weight)
            label = self.label(flag, name)
            weights[label] = weights.get(label, 0.0) + weight
        _check_total(flag, weights.values())
        return weights

    def scores(self, flag: str, given: Iterable[str]) -> dict[Hashable, float]:
        scores = {}
        for text in given:
            name, score = _split_number(text)
            if name == text or not math.isfinite(score):
                raise UsageError(f"{flag} {text}: write NODE=SCORE, with a finite score.")
            scores[self.label(flag, name)] = score
        return scores


def analyse(path: Path, asked: Question, top: int, advance: Advance = silently) -> Analysis:
    file = _load(path, asked)
    for note in file.notes:
        logging.getLogger("covers").warning(note)
    advance("Solving")
    scored = _METHODS[asked.method](file.graph, asked, _Nodes(file.graph.labels))
    result, labels = scored.result, scored.result.labels
    places = _leaders(result.scores, labels, top)
    values = {"score": result.scores, **scored.columns}
    rows: list[dict[str, Any]] = [
        {"rank": rank, "node": str(labels[place])}
        | {key: float(column[place]) for key, column in values.items()}
        | ({"name": file.names.get(str(labels[place]), "")} if file.names else {})
        for rank, place in enumerate(places.tolist(), 1)
    ]
    document: dict[str, Any] = {
        "method": asked.method.value,
        "alpha": None if asked.method in (Method.HITS, Method.SALSA) else asked.alpha,
        "iterations": result.iterations,
        "error_bound": result.error_bound,
        "solver": result.solver,
        "input_format": file.format,
        "nodes": len(file.graph),
        "edges": file.edge_count,
        "rows": rows,
    }
    notes = _describe(file, result, document["alpha"])
    if asked.compare:
        advance("Running networkx")
        theirs = _networkx_scores(as_graph(file.graph), labels, asked)
        ranks = _leaders(without_noise(theirs), labels, 0).argsort() + 1
        for row, place in zip(rows, places, strict=True):
            row |= {"networkx_score": float(theirs[place]), "networkx_rank": int(ranks[place])}
        found = document["comparison"] = agreement(result.scores, theirs, ranks[places])
        notes.append(describe_agreement(found))
        if asked.method == Method.HITS and found["l1"] > 1e-6:
            notes.append(
                "Where the top singular values tie, networkx picks any vector of that space."
            )
    if scored.matrix is not None:
        document["matrix"] = [
            {
                "source": str(labels[row]),
                "target": str(labels[column]),
                "probability": float(chance),
            }
            for (row, column), chance in np.ndenumerate(scored.matrix)
        ]
    return Analysis(f"{scored.title}: {path.name}", result, document, notes)


def _load(path: Path, asked: Question) -> GraphFile:
    check_encoding(asked.encoding or "utf-8")
    try:
        chosen_solver(asked.solver, asked.alpha, asked.steps)
    except engine.InputError as error:
        raise UsageError(str(error)) from error
    stream = asked.solver == "stream" and not (asked.compare or asked.matrix)
    file = read_file(str(path), asked.input_format, stream, asked.header, asked.encoding)
    graph = file.graph.reversed() if asked.reverse else file.graph
    graph = graph.undirected() if asked.undirected else graph
    graph = as_graph(graph).unweighted() if asked.unweighted else graph
    graph = graph.degree_weighted(asked.degree_weighted) if asked.degree_weighted else graph
    return replace(file, graph=graph)


def _leaders(scores: Vector, labels: Labels, top: int) -> Indices:
    """The `top` largest in size, or all for 0; ties by label. Only contenders get sorted."""
    sizes = np.abs(scores)
    cut = np.partition(sizes, -top)[-top] if 0 < top < len(sizes) else 0
    places = np.flatnonzero(sizes >= cut * (1 - ROUNDING))
    if len(places) and isinstance(labels[0], str):
        places = np.array(sorted(places.tolist(), key=lambda at: _by_name(str(labels[at]))))
    elif not isinstance(labels, range):
        places = places[np.asarray(labels)[places].argsort()]
    return places[np.argsort(-levelled(sizes[places]), kind="stable")[: top or None]]


def _by_name(label: str) -> tuple[str, str]:
    return label.casefold(), label


def _describe(file: GraphFile, result: engine.Result, alpha: float | None) -> list[str]:
    size = f"{plural(len(file.graph), 'node')}, {plural(file.edge_count, 'edge')}"
    facts = [
        f"Solver {result.solver}",
        *([plural(result.iterations, "iteration")] if result.iterations else []),
        *([] if alpha is None else [f"alpha {alpha}"]),
        *([] if result.error_bound is None else [f"error at most {result.error_bound:.1e}"]),
        *(["no error bound"] if alpha == 1 else []),
    ]
    return [f"{size}, read as {FORMATS[file.format]}.", f"{'; '.join(facts)}."]


def _networkx_scores(graph: engine.Graph, labels: Labels, asked: Question) -> Vector:
    """In the order of `labels`, which are fewer than the graph's after --root."""
    kept = positions(graph.labels, labels, "the result")
    matrix = graph.matrix[kept][:, kept]
    if not matrix.count_nonzero():
        raise CoversError("The graph has no edges, so there is nothing for --compare to check.")
    if asked.method is Method.HITS:
        return Reference(matrix, hits=True, hubs=asked.hubs).converged()
    nodes = _Nodes(labels)
    settings = _walk_settings(asked, nodes)
    settings["nstart"] = nodes.weights("--start", asked.start) or settings["personalization"]
    for name in ("personalization", "dangling", "nstart"):
        if settings[name] is not None:
            settings[name] = dict(enumerate(distribution(labels, settings[name], name).tolist()))
    return Reference(matrix, hits=False).converged(**settings)


def _walk_settings(asked: Question, nodes: _Nodes) -> dict[str, Any]:
    dangling: NodeValues | None
    if asked.dangling == ["uniform"] and nodes.find("uniform") is None:
        dangling = np.ones(len(nodes.labels)) if nodes.labels else None
    else:
        dangling = nodes.weights("--dangling", asked.dangling)
    seeds = nodes.weights("--seed", asked.seed)
    return {"alpha": asked.alpha, "personalization": seeds, "dangling": dangling}


def _solver_settings(asked: Question, nodes: _Nodes) -> dict[str, Any]:
    names = ("tol", "solver", "steps", "max_steps", "random_seed")
    start = nodes.weights("--start", asked.start)
    return {name: getattr(asked, name) for name in names} | {"start": start}


def _pagerank(graph: GraphLike, asked: Question, nodes: _Nodes) -> _Scored:
    if asked.matrix and len(graph) > _MOST_MATRIX_NODES:
        raise CoversError(
            f"--matrix lists graphs of up to {_MOST_MATRIX_NODES} nodes, and this one has "
            f"{len(graph):,}. Call covers.engine.google_matrix from Python."
        )
    walk = _walk_settings(asked, nodes)
    result = engine.pagerank(graph, **walk, **_solver_settings(asked, nodes))
    errors = {} if result.standard_errors is None else {"standard_error": result.standard_errors}
    power = 1 if asked.steps is None else asked.steps
    matrix = engine.google_matrix(graph, **walk, steps=power) if asked.matrix else None
    return _Scored("Personalized PageRank" if asked.seed else "PageRank", result, errors, matrix)


def _topics(graph: GraphLike, asked: Question, nodes: _Nodes) -> _Scored:
    seeds: dict[str, list[str]] = {}
    for text in asked.topic or ():
        name, _, seed = text.partition(":")
        if not (name and seed):
            raise UsageError(f"--topic {text}: write NAME:NODE, as in --topic sport:12.")
        seeds.setdefault(name, []).append(seed)
    mix: dict[str, float] = {}
    for text in asked.mix or seeds:
        name, weight = (text, 1.0) if text in seeds else _split_number(text)
        if name not in seeds:
            raise UsageError(f"--mix {text}: the topics are {', '.join(seeds)}.")
        _check_weight("--mix", text, weight)
        mix[name] = mix.get(name, 0.0) + weight
    _check_total("--mix", mix.values())
    settings = _walk_settings(asked, nodes) | _solver_settings(asked, nodes)
    topics = {}
    for name, listed in seeds.items():
        settings["personalization"] = nodes.weights("--topic", listed)
        topics[name] = engine.pagerank(graph, **settings)
    return _Scored("Topic-sensitive PageRank", engine.mix_topics(topics, mix))


def _dirichlet(graph: GraphLike, asked: Question, nodes: _Nodes) -> _Scored:
    fixed = nodes.scores("--fix", asked.fix or ())
    result = engine.dirichlet_pagerank(graph, fixed, tol=asked.tol, **_walk_settings(asked, nodes))
    return _Scored("Dirichlet PageRank", result)


def _sensitivity(graph: GraphLike, asked: Question, nodes: _Nodes) -> _Scored:
    settings = _walk_settings(asked, nodes)
    sensitivity = engine.Sensitivity(graph, tol=asked.tol, **settings)
    if asked.edge:
        subject = f"the weight of {asked.edge[0]} -> {asked.edge[1]}"
        result = sensitivity.to_edge(*(nodes.label("--edge", end) for end in asked.edge))
    elif toward := nodes.weights("--toward", asked.toward):
        subject = "the teleport vector"
        now = distribution(
            graph.labels, settings["personalization"] or np.ones(len(graph)), "--seed"
        )
        result = sensitivity.to_teleport(distribution(graph.labels, toward, "--toward") - now)
    else:
        subject, result = "alpha", sensitivity.to_alpha()
    columns = {"pagerank": sensitivity.result.scores}
    return _Scored(f"Derivative of PageRank in {subject}", result, columns)


def _two_sided(graph: GraphLike, asked: Question, nodes: _Nodes) -> _Scored:
    if asked.method is Method.HITS:
        root: list[Hashable] = [nodes.label("--root", name) for name in asked.root or ()]
        found = engine.hits(graph, asked.tol, root=root or None, max_steps=asked.max_steps)
    else:
        found = engine.salsa(graph)
    scores = found.hubs if asked.hubs else found.authorities
    solver = "lanczos" if asked.method is Method.HITS else "closed-form"
    return _Scored(
        f"{asked.method.upper()} {'hubs' if asked.hubs else 'authorities'}",
        engine.Result(scores, found.labels, found.iterations, found.residuals, None, solver),
        {"authority": found.authorities} if asked.hubs else {"hub": found.hubs},
    )


_METHODS: dict[Method, Callable[[GraphLike, Question, _Nodes], _Scored]] = {
    Method.PAGERANK: _pagerank,
    Method.TOPICS: _topics,
    Method.DIRICHLET: _dirichlet,
    Method.HITS: _two_sided,
    Method.SALSA: _two_sided,
    Method.SENSITIVITY: _sensitivity,
}


def _split_number(text: str) -> tuple[str, float]:
    """NAME=NUMBER, or else all of it is the name and the number is 1."""
    name, _, number = text.rpartition("=")
    try:
        return (name, float(number)) if name else (text, 1.0)
    except ValueError:
        return text, 1.0


def _check_weight(flag: str, text: str, weight: float) -> None:
    if not 0 <= weight < math.inf:
        raise UsageError(f"{flag} {text}: a weight cannot be negative, infinite or NaN.")


def _check_total(flag: str, weights: Iterable[float]) -> None:
    if not any(weights):
        raise UsageError(f"The weights of {flag} sum to 0. Make one of them positive.")
