"""`covers report`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from covers.cli.flags import RandomSeed, Top, ranking_flags, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import notice, open_in_browser
from covers.cli.progress import progress
from covers.ranking.options import RankOptions


@with_flags(source=input_flags, options=ranking_flags)
def report(
    context: typer.Context,
    source: Input,
    options: RankOptions,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="Where to write it.")
    ] = Path("reports/covers.html"),
    top: Top = 10,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The page's heading.")] = None,
    open_it: Annotated[bool, typer.Option("--open", help="Open it in the browser.")] = False,
    random_seed: RandomSeed = 0,
    # Every report compares and resamples; these are taken so that any `rank` call works here too.
    compare: Annotated[bool, typer.Option("--compare", hidden=True)] = False,
    stability: Annotated[bool, typer.Option("--stability", hidden=True)] = False,
) -> None:
    """Write an HTML report that opens offline.

    Example: covers report --open
    """
    command = shlex.join(["covers", *context.obj])
    with progress("Starting") as advance:
        from covers.reporting.page import write_report

        write_report(
            source.open(advance),
            output,
            options,
            top=top,
            title=title,
            random_seed=random_seed,
            command=command,
            advance=advance,
        )
    notice(f"Wrote {output}.")
    if open_it:
        open_in_browser(output.resolve().as_uri())
