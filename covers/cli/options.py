"""Flags that several commands share."""

from typing import Annotated

import typer

from covers.cli.output import Format

FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Top = Annotated[int, typer.Option(min=0, metavar="N", help="Rows to show; 0 is all.")]
RandomSeed = Annotated[int, typer.Option(min=0, metavar="N", help="Seed for anything random.")]
