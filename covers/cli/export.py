"""`covers export`."""

from pathlib import Path
from typing import Annotated

import typer

from covers.cli.flag_groups import with_flags
from covers.cli.flags import (
    GraphOption,
    Unweighted,
    YearsOption,
    parse_years,
)
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import notice
from covers.cli.progress import progress
from covers.ranking.options import GraphKind, RankOptions
from covers.text import plural


@with_flags(source=input_flags)
def export(
    source: Input,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .csv, .graphml or .gexf file.")
    ],
    graph: GraphOption = GraphKind.COVERS,
    years: YearsOption = None,
    unweighted: Unweighted = False,
) -> None:
    """Write the graph for Gephi, networkx or a spreadsheet.

    Example: covers export -o covers.gexf
    """
    options = RankOptions(graph, years=parse_years(years), unweighted=unweighted)
    source.refuse_as_output(output)
    with progress("Starting") as advance:
        from covers.dataset.model import columns_of
        from covers.ranking.export import export_graph

        written = export_graph(columns_of(source.open(advance)), options, output)
    size = f"{plural(len(written.artists), 'artist')}, {plural(written.edge_count, 'edge')}"
    notice(f"Wrote {output}: {size}.")
