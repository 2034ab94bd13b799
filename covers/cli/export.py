"""`covers export`."""

from pathlib import Path
from typing import Annotated

import typer

from covers.cli.flags import flags_for, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import notice
from covers.cli.progress import progress
from covers.ranking.options import RankOptions
from covers.text import plural


@with_flags(source=input_flags, options=flags_for("graph", "credit", "years", "unweighted"))
def export(
    source: Input,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .csv, .graphml or .gexf file.")
    ],
    options: RankOptions,
) -> None:
    """Write the graph for Gephi, networkx or a spreadsheet.

    Example: covers export -o covers.gexf
    """
    with progress("Starting") as advance:
        from covers.ranking.export import export_graph

        written = export_graph(source.open(advance), options, output)
    size = f"{plural(len(written), 'artist')}, {plural(written.edge_count, 'edge')}"
    notice(f"Wrote {output}: {size}.")
