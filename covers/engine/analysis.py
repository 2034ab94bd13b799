"""Answering a `Question` about a graph file: all that `covers pagerank` does but print."""

import difflib
import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from covers import engine
from covers.engine.arrays import Indices, Vector
from covers.engine.graph import GraphLike, Labels, NodeValues, as_graph, distribution, positions
from covers.engine.methods.pagerank import chosen_solver
from covers.engine.question import FORMATS, Method, Question
from covers.engine.readers.collector import is_integer
from covers.engine.readers.files import GraphFile, read_file
from covers.engine.reference import Reference, agreement, describe_agreement, without_noise
from covers.engine.ties import ROUNDING, levelled
from covers.errors import CoversError, UsageError
from covers.steps import Advance, silently
from covers.text import plural

_MOST_MATRIX_NODES = 100
_MOST_SUGGESTIBLE = 50_000


@dataclass(frozen=True)
class Analysis:
    """`document` is the result as JSON; `notes` say the same in words."""

    title: str
    reading: str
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


def analyse(path: Path, asked: Question, top: int, advance: Advance = silently) -> Analysis:
    file = _load(path, asked)
    advance("Solving")
    scored = _METHODS[asked.method](file.graph, asked)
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
        names = list(map(str, labels))
        document["matrix"] = [
            {"source": names[row], "target": names[column], "probability": float(chance)}
            for (row, column), chance in np.ndenumerate(scored.matrix)
        ]
    reading = f"{path}: {file.reading()}"
    return Analysis(f"{scored.title}: {path.name}", reading, result, document, notes)


def _load(path: Path, asked: Question) -> GraphFile:
    try:
        asked.check()
        chosen_solver(asked.solver, asked.alpha, asked.steps)
    except engine.InputError as error:
        raise UsageError(str(error)) from error
    stream = asked.solver == "stream" and not (asked.compare or asked.matrix)
    file = read_file(str(path), asked.input_format, stream, asked.header, asked.encoding)
    graph = file.graph.reversed() if asked.reverse else file.graph
    graph = graph.undirected() if asked.undirected and not file.is_undirected else graph
    graph = as_graph(graph).unweighted() if asked.unweighted else graph
    graph = graph.degree_weighted(asked.degree_weighted) if asked.degree_weighted else graph
    first = file.first
    if first and asked.reverse:
        first = first._replace(source=first.target, target=first.source)
    if first and asked.unweighted:
        first = first._replace(weight=min(math.ceil(first.weight), 1))
    return replace(
        file, graph=graph, first=first, is_undirected=file.is_undirected or asked.undirected
    )


def _leaders(scores: Vector, labels: Labels, top: int) -> Indices:
    """The `top` largest in size, or all for 0; ties by label. Only contenders get sorted."""
    sizes = np.abs(scores)
    cut = np.partition(sizes, -top)[-top] if 0 < top < len(sizes) else 0
    places = np.flatnonzero(sizes >= cut * (1 - ROUNDING))
    if len(places) and isinstance(labels[0], str):
        named = sorted((str(labels[at]).casefold(), str(labels[at]), at) for at in places.tolist())
        places = np.array([at for *_, at in named])
    elif not isinstance(labels, range):
        places = places[np.asarray(labels)[places].argsort()]
    return places[np.argsort(-levelled(sizes[places]), kind="stable")[: top or None]]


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
    settings = _walk_settings(asked, labels)
    settings["nstart"] = _weights(labels, "--start", asked.start) or settings["personalization"]
    for name in ("personalization", "dangling", "nstart"):
        if settings[name] is not None:
            settings[name] = dict(enumerate(distribution(labels, settings[name], name).tolist()))
    return Reference(matrix, hits=False).converged(**settings)


def _walk_settings(asked: Question, labels: Labels) -> dict[str, Any]:
    dangling: NodeValues | None
    if asked.dangling == ["uniform"] and _find(labels, "uniform") is None:
        dangling = np.ones(len(labels)) if labels else None
    else:
        dangling = _weights(labels, "--dangling", asked.dangling)
    seeds = _weights(labels, "--seed", asked.seed)
    return {"alpha": asked.alpha, "personalization": seeds, "dangling": dangling}


def _solver_settings(asked: Question, labels: Labels) -> dict[str, Any]:
    names = ("tol", "solver", "steps", "max_steps", "random_seed")
    start = _weights(labels, "--start", asked.start)
    return {name: getattr(asked, name) for name in names} | {"start": start}


def _pagerank(graph: GraphLike, asked: Question) -> _Scored:
    if asked.matrix and len(graph) > _MOST_MATRIX_NODES:
        raise CoversError(
            f"--matrix lists graphs of up to {_MOST_MATRIX_NODES} nodes, and this one has "
            f"{len(graph):,}. Call covers.engine.google_matrix from Python."
        )
    walk = _walk_settings(asked, graph.labels)
    result = engine.pagerank(graph, **walk, **_solver_settings(asked, graph.labels))
    errors = {} if result.standard_errors is None else {"standard_error": result.standard_errors}
    power = 1 if asked.steps is None else asked.steps
    matrix = engine.google_matrix(graph, **walk, steps=power) if asked.matrix else None
    return _Scored("Personalized PageRank" if asked.seed else "PageRank", result, errors, matrix)


def _topics(graph: GraphLike, asked: Question) -> _Scored:
    seeds: dict[str, list[str]] = {}
    for text in asked.topic or ():
        name, _, seed = text.partition(":")
        if not (name and seed):
            raise UsageError(f"--topic {text}: write NAME:NODE, as in --topic sport:12.")
        seeds.setdefault(name, []).append(seed)
    mix = _weights(list(seeds), "--mix", asked.mix)
    settings = _walk_settings(asked, graph.labels) | _solver_settings(asked, graph.labels)
    topics = {}
    for name, listed in seeds.items():
        settings["personalization"] = _weights(graph.labels, "--topic", listed)
        topics[name] = engine.pagerank(graph, **settings)
    return _Scored("Topic-sensitive PageRank", engine.mix_topics(topics, mix))


def _dirichlet(graph: GraphLike, asked: Question) -> _Scored:
    fixed = {}
    for text in asked.fix or ():
        name, score = _split_number(text)
        if name == text or not math.isfinite(score):
            raise UsageError(f"--fix {text}: write NODE=SCORE, with a finite score.")
        fixed[_label(graph.labels, "--fix", name)] = score
    walk = _walk_settings(asked, graph.labels)
    result = engine.dirichlet_pagerank(graph, fixed, tol=asked.tol, **walk)
    return _Scored("Dirichlet PageRank", result)


def _sensitivity(graph: GraphLike, asked: Question) -> _Scored:
    settings = _walk_settings(asked, graph.labels)
    sensitivity = engine.Sensitivity(graph, tol=asked.tol, **settings)
    if asked.edge:
        subject = f"the weight of {asked.edge[0]} -> {asked.edge[1]}"
        result = sensitivity.to_edge(*(_label(graph.labels, "--edge", end) for end in asked.edge))
    elif toward := _weights(graph.labels, "--toward", asked.toward):
        subject = "the teleport vector"
        seeds = settings["personalization"] or np.ones(len(graph))
        now = distribution(graph.labels, seeds, "--seed")
        result = sensitivity.to_teleport(distribution(graph.labels, toward, "--toward") - now)
    else:
        subject, result = "alpha", sensitivity.to_alpha()
    columns = {"pagerank": sensitivity.result.scores}
    return _Scored(f"Derivative of PageRank in {subject}", result, columns)


def _two_sided(graph: GraphLike, asked: Question) -> _Scored:
    if asked.method is Method.HITS:
        root: list[Hashable] = [_label(graph.labels, "--root", name) for name in asked.root or ()]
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


_METHODS = {
    Method.PAGERANK: _pagerank,
    Method.TOPICS: _topics,
    Method.DIRICHLET: _dirichlet,
    Method.HITS: _two_sided,
    Method.SALSA: _two_sided,
    Method.SENSITIVITY: _sensitivity,
}


def _find(labels: Labels, name: str) -> Hashable | None:
    label = int(name) if labels and isinstance(labels[0], int) and is_integer(name) else name
    return label if label in labels else None


def _label(labels: Labels, flag: str, name: str) -> Hashable:
    label = _find(labels, name)
    if label is not None:
        return label
    if flag == "--mix":
        raise UsageError(f"--mix {name}: the topics are {', '.join(map(str, labels))}.")
    texts = [x for x in labels if isinstance(x, str)] if len(labels) <= _MOST_SUGGESTIBLE else []
    near = difflib.get_close_matches(name, texts, n=1)
    advice = f"Did you mean {near[0]!r}?" if near else "Write it as the file does."
    raise CoversError(f"Unknown node in {flag}: {name!r} is not in the graph. {advice}")


def _weights(labels: Labels, flag: str, given: list[str] | None) -> dict[Hashable, float] | None:
    """NODE[=WEIGHT], added up. A label may hold an equals sign itself, as URLs do."""
    weights: dict[Hashable, float] = {}
    for text in given or ():
        name, weight = _split_number(text) if _find(labels, text) is None else (text, 1.0)
        if not 0 <= weight < math.inf:
            raise UsageError(f"{flag} {text}: a weight cannot be negative, infinite or NaN.")
        label = _label(labels, flag, name)
        weights[label] = weights.get(label, 0.0) + weight
    if weights and not any(weights.values()):
        raise UsageError(f"The weights of {flag} sum to 0. Make one of them positive.")
    return weights or None


def _split_number(text: str) -> tuple[str, float]:
    """NAME=NUMBER, or else all of it is the name and the number is 1."""
    name, _, number = text.rpartition("=")
    try:
        return (name, float(number)) if name else (text, 1.0)
    except ValueError:
        return text, 1.0
