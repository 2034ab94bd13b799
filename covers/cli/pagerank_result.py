"""The result of `covers pagerank` as a JSON document, and that document as tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from covers.cli.output import Column, Table
from covers.cli.pagerank_flags import Method, MethodFlags
from covers.cli.pagerank_run import Outcome
from covers.cli.rank import describe_agreement
from covers.engine.arrays import Indices, Vector
from covers.engine.graph import Labels
from covers.engine.readers.files import GraphFile
from covers.ranking.ties import ROUNDING, levelled
from covers.text import plural

Document = dict[str, Any]

_TITLES = {
    "rank": "Rank",
    "node": "Node",
    "name": "Name",
    "score": "Score",
    "standard_error": "Standard error",
    "pagerank": "PageRank",
    "hub": "Hub",
    "authority": "Authority",
    "networkx_score": "networkx score",
    "networkx_rank": "nx rank",
}
_SPECS = {"rank": "d", "networkx_rank": "d", "node": "", "name": ""}
_FORMAT_NAMES = {
    "edges": "an edge list",
    "csv": "CSV",
    "pairs": "a count and pairs",
    "adjacency": "an adjacency list",
    "mtx": "Matrix Market",
    "ne": "n and e lines",
    "mat": "a MATLAB matrix",
}


def leaders(scores: Vector, labels: Labels, top: int) -> Indices:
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


def rows_of(file: GraphFile, outcome: Outcome, places: Indices) -> list[Document]:
    labels = outcome.result.labels
    values = {"score": outcome.result.scores, **outcome.columns}
    return [
        {"rank": rank, "node": str(labels[place])}
        | {key: float(column[place]) for key, column in values.items()}
        | ({"name": file.names.get(str(labels[place]), "")} if file.names else {})
        for rank, place in enumerate(places.tolist(), 1)
    ]


def document_of(
    file: GraphFile, flags: MethodFlags, outcome: Outcome, top: int, reference: Vector | None
) -> Document:
    result = outcome.result
    places = leaders(result.scores, result.labels, top)
    document: Document = {
        "method": flags.method.value,
        "alpha": None if flags.method in (Method.HITS, Method.SALSA) else flags.alpha,
        "iterations": result.iterations,
        "error_bound": result.error_bound,
        "solver": result.solver,
        "input_format": file.format,
        "nodes": len(file.graph),
        "edges": file.edge_count,
        "rows": rows_of(file, outcome, places),
    }
    if reference is not None:
        from covers.ranking.reference import agreement, without_noise

        ranks = leaders(without_noise(reference), result.labels, 0).argsort() + 1
        for row, place in zip(document["rows"], places, strict=True):
            row |= {"networkx_score": float(reference[place]), "networkx_rank": int(ranks[place])}
        document["comparison"] = agreement(result.scores, reference, ranks[places])
    if outcome.matrix is not None:
        names = [str(label) for label in result.labels]
        document["matrix"] = [
            {"source": names[row], "target": names[column], "probability": float(chance)}
            for (row, column), chance in np.ndenumerate(outcome.matrix)
        ]
    return document


def tables_of(document: Document, title: str) -> list[Table]:
    rows = document["rows"]
    keys = list(rows[0]) if rows else ["rank", "node", "score"]
    columns = [Column(key, _TITLES[key], _SPECS.get(key, ".8f")) for key in keys]
    tables = [Table(columns, rows, title, list(notes_of(document)))]
    if "matrix" in document:
        ends = [Column("source", "From"), Column("target", "To")]
        chances = [*ends, Column("probability", "Probability", ".8f")]
        tables.append(Table(chances, document["matrix"], "The Google matrix"))
    return tables


def notes_of(document: Document) -> Iterator[str]:
    size = f"{plural(document['nodes'], 'node')}, {plural(document['edges'], 'edge')}"
    yield f"{size}, read as {_FORMAT_NAMES[document['input_format']]}."
    alpha, bound = document["alpha"], document["error_bound"]
    facts = [
        f"Solver {document['solver']}",
        *([plural(document["iterations"], "iteration")] if document["iterations"] else []),
        *([] if alpha is None else [f"alpha {alpha}"]),
        *([] if bound is None else [f"error at most {bound:.1e}"]),
        *(["no error bound"] if alpha == 1 else []),
    ]
    yield f"{'; '.join(facts)}."
    if found := document.get("comparison"):
        yield describe_agreement(found)
        if document["method"] == Method.HITS and found["l1"] > 1e-6:
            yield "Where the top singular values tie, networkx picks any vector of that space."
