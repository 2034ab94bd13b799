"""`covers pagerank`."""

import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

from covers.cli.flags import FormatOption, Top, with_flags
from covers.cli.output import Column, Format, Table, notice, write_result
from covers.cli.progress import progress
from covers.engine.question import FORMATS, Method, Question, flag_of
from covers.files import SourceFiles, replacing

_MOST_BARS = 40
_NODES = "NODE[=WEIGHT]"
# By panel of the help page: each field of a question, with its help and its placeholder.
_HELP: dict[str | None, dict[str, tuple[str, str | None]]] = {
    None: {
        "method": (f"One of: {', '.join(Method)}.", "NAME"),
        "compare": ("Put networkx's result beside ours.", None),
    },
    "The graph": {
        "input_format": (f"One of: {', '.join(FORMATS)}. Else detected.", "NAME"),
        "header": ("Whether the first row names columns.", None),
        "encoding": ("Such as cp1252.", "NAME"),
        "reverse": ("Turn every edge round.", None),
        "undirected": ("Run edges both ways.", None),
        "unweighted": ("Count each pair once.", None),
        "degree_weighted": ("Weigh each edge by its target's in, out or total degree.", "DEGREE"),
    },
    "The walk": {
        "alpha": ("The chance of following an edge, 0 to 1.", None),
        "seed": ("Teleport to these nodes.", _NODES),
        "dangling": ("Where dead ends lead; or the word uniform.", _NODES),
    },
    "Solving": {
        "tol": ("The largest error allowed, in L1.", None),
        "solver": ("auto, power, krylov, gauss-seidel, direct, dense, surfer or stream.", "NAME"),
        "steps": ("Take exactly this many steps.", "N"),
        "max_steps": ("Give up after this many.", "N"),
        "start": ("Start from these nodes.", _NODES),
        "random_seed": ("Seed for the surfer.", "N"),
    },
    "For one method": {
        "topic": ("topics: a seed of a topic.", f"NAME:{_NODES}"),
        "mix": ("topics: a topic's part.", "NAME=WEIGHT"),
        "fix": ("dirichlet: a fixed score.", "NODE=SCORE"),
        "root": ("hits: only round these nodes.", "NODE"),
        "hubs": ("hits, salsa: rank the hubs.", None),
        "toward": ("sensitivity: to teleporting more here.", _NODES),
        "edge": ("sensitivity: to this edge's weight.", "FROM TO"),
        "matrix": ("pagerank: also list G, to the power --steps.", None),
    },
}
_COLUMNS = (
    Column("rank", "Rank", "d"),
    Column("node", "Node"),
    Column("score", "Score", ".8f"),
    Column("standard_error", "Standard error", ".8f"),
    Column("pagerank", "PageRank", ".8f"),
    Column("hub", "Hub", ".8f"),
    Column("authority", "Authority", ".8f"),
    Column("name", "Name"),
    Column("networkx_score", "networkx score", ".8f"),
    Column("networkx_rank", "nx rank", "d"),
)
_MATRIX_COLUMNS = (
    Column("source", "From"),
    Column("target", "To"),
    Column("probability", "Probability", ".8f"),
)


def _question(**given: Any) -> Question:
    return Question(**given)


def _as_flag(field: inspect.Parameter) -> inspect.Parameter:
    [(panel, (help, metavar))] = [
        (p, at[field.name]) for p, at in _HELP.items() if field.name in at
    ]
    names = [flag_of(field.name)] if field.default is False else []  # A switch has no --no- twin.
    option = typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel)
    return field.replace(annotation=Annotated[field.annotation, option])


vars(_question)["__signature__"] = inspect.Signature(
    [_as_flag(field) for field in inspect.signature(Question).parameters.values()]
)


@with_flags(question=_question)
def pagerank(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A graph file, maybe gzipped.", readable=False)
    ],
    question: Question,
    top: Top = 10,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Plot convergence and scores to HTML.", readable=False),
    ] = None,
    format: FormatOption = Format.TABLE,
) -> None:
    """Rank the nodes of any graph file.

    Example: covers pagerank links.txt --seed 42 --top 20
    """
    sources = SourceFiles.read_here([file])
    if plot:
        sources.refuse(plot)
    with progress(f"Reading {file.name}") as advance:
        from covers.engine.analysis import analyse

        found = analyse(file, question, top, advance)
        rows = found.document["rows"]
        if plot:
            advance("Plotting")
            from covers.reporting.engine_plot import engine_page

            best = [(row["node"], row["score"]) for row in rows[:_MOST_BARS]]
            with replacing(plot, sources) as temporary:
                page = engine_page(found.title, found.notes, found.result, best)
                temporary.write_text(page, encoding="utf-8")
            notice(f"Wrote {plot}.")
    columns = [column for column in _COLUMNS if column.key in rows[0]] if rows else _COLUMNS[:3]
    tables = [Table(columns, rows, found.title, found.notes)]
    if question.matrix:
        tables.append(Table(_MATRIX_COLUMNS, found.document["matrix"], "The Google matrix"))
    write_result(format, found.document, *tables, flat=tables[-1])
