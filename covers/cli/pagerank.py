"""`covers pagerank`."""

import inspect
from dataclasses import Field, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from covers.cli.flags import FormatOption, Top, with_flags
from covers.cli.output import Column, Format, Table, notice, write_result
from covers.cli.progress import progress
from covers.engine.question import Question
from covers.files import SourceFiles, replacing

_MOST_BARS = 40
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


def _as_flag(field: Field[Any]) -> inspect.Parameter:
    help, metavar, panel = field.metadata["flag"]
    names = [f"--{field.name}"] if field.default is False else []  # A switch has no --no- twin.
    option = typer.Option(*names, help=help, metavar=metavar, rich_help_panel=panel)
    declared = inspect.signature(Question).parameters[field.name]
    return declared.replace(annotation=Annotated[declared.annotation, option])


vars(_question)["__signature__"] = inspect.Signature([*map(_as_flag, fields(Question))])


@with_flags(question=_question)
def pagerank(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A graph file, maybe compressed.", readable=False)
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
    notice(found.reading)
    columns = [column for column in _COLUMNS if column.key in rows[0]] if rows else _COLUMNS[:3]
    tables = [Table(columns, rows, found.title, found.notes)]
    if question.matrix:
        tables.append(Table(_MATRIX_COLUMNS, found.document["matrix"], "The Google matrix"))
    write_result(format, found.document, *tables, flat=tables[-1])
