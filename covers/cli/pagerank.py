"""`covers pagerank`."""

from pathlib import Path
from typing import Annotated

import typer

from covers.cli.flag_groups import with_flags
from covers.cli.options import FormatOption, Top
from covers.cli.output import Format, notice, write_result
from covers.cli.pagerank_flags import GraphFlags, MethodFlags
from covers.cli.progress import progress
from covers.errors import UsageError
from covers.files import replacing

_MOST_BARS = 40


@with_flags(source=GraphFlags, flags=MethodFlags)
def pagerank(
    source: GraphFlags,
    flags: MethodFlags,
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
    if plot and plot.exists() and source.file.exists() and plot.samefile(source.file):
        raise UsageError(f"{plot} is the graph and will not be overwritten. Change --plot.")
    with progress(f"Reading {source.file.name}") as advance:
        from covers.cli.pagerank_result import document_of, notes_of, tables_of
        from covers.cli.pagerank_run import load, run
        from covers.engine.graph import as_graph

        file = load(source, flags)
        for note in file.notes:
            notice(note)
        advance("Solving")
        outcome = run(file.graph, flags)
        reference = None
        if flags.compare:
            advance("Running networkx")
            from covers.cli.pagerank_compare import networkx_scores

            reference = networkx_scores(as_graph(file.graph), outcome.result.labels, flags)
        document = document_of(file, flags, outcome, top, reference)
        title = f"{outcome.title}: {source.file.name}"
        if plot:
            advance("Plotting")
            from covers.reporting.engine_plot import engine_page

            best = [(row["node"], row["score"]) for row in document["rows"][:_MOST_BARS]]
            page = engine_page(title, list(notes_of(document)), outcome.result, best)
            with replacing(plot) as temporary:
                temporary.write_text(page, encoding="utf-8")
            notice(f"Wrote {plot}.")
    tables = tables_of(document, title)
    write_result(format, document, *tables, flat=tables[-1])
