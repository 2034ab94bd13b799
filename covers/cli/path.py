"""`covers path`."""

from typing import Annotated

import typer

from covers.cli.flags import FormatOption, flags_for, open_columns, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import Column, Format, Table, write_result
from covers.cli.progress import progress
from covers.ranking.options import RankOptions
from covers.text import plural

_COLUMNS = (
    Column("artist", "Artist"),
    Column("covered", "Covered"),
    Column("song", "Song"),
    Column("year", "Year", "d"),
    Column("original_year", "Original year", "d"),
)


@with_flags(source=input_flags, options=flags_for("years", "credit"))
def path(
    start: Annotated[str, typer.Argument(metavar="FROM", help="The artist who covers.")],
    end: Annotated[str, typer.Argument(metavar="TO", help="The artist whom the chain leads to.")],
    source: Input,
    options: RankOptions,
    format: FormatOption = Format.TABLE,
) -> None:
    """Find a shortest chain of covers: FROM covered someone who covered ... TO.

    Example: covers path Nirvana "Chuck Berry"
    """
    with progress("Starting") as advance:
        from covers.ranking.documents import path_document
        from covers.ranking.graphs import graph_with_edges

        graph = graph_with_edges(open_columns(source, options, advance), options)
        chain = path_document(graph, start, end)
    ends, steps = f"from {chain['from']} to {chain['to']}", chain["steps"]
    if steps:
        write_result(format, chain, Table(_COLUMNS, steps, f"{plural(len(steps), 'cover')} {ends}"))
        return
    other_way = " There is one the other way round." if chain["found_in_reverse"] else ""
    word = (
        f"Both names are {chain['to']}."
        if chain["found"]
        else f"There is no chain of covers {ends}.{other_way}"
    )
    write_result(format, chain, Table([], [], word), flat=Table(_COLUMNS, [], notes=[word]))
