"""`covers check`."""

from typing import Annotated

import typer

from covers.cli.build import account_table
from covers.cli.flags import FormatOption, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import Column, Format, Table, write_result
from covers.cli.progress import progress
from covers.dataset.findings import SUGGESTIONS, Findings, findings


@with_flags(source=input_flags)
def check(
    source: Input,
    top: Annotated[
        int, typer.Option(min=0, metavar="N", help="Lines of each kind in a table; 0 is all.")
    ] = 25,
    format: FormatOption = Format.TABLE,
) -> None:
    """Show what a build merges, splits and skips, and what looks wrong.

    Example: covers check my-covers.csv
    """
    with progress("Starting") as advance:
        from covers.dataset.review import review

        found = review(source.open(advance))
    kinds = findings(found)
    flat = Table(
        [Column(key, key) for key in ("kind", "file", "line", "finding")],
        [
            {"kind": kind, "file": item.file, "line": item.line, "finding": item.text}
            for kind, _, items in kinds
            for item in items
        ],
    )
    sections = [_section(kind, top) for kind in kinds]
    all_well = Table([], [], "Nothing was merged, split or skipped, and nothing looks wrong.")
    write_result(format, found, account_table(found["account"]), *sections or [all_well], flat=flat)


def _section(found: Findings, top: int) -> Table:
    lines = list(map(str, found.items[: top or None]))
    if more := len(found.items) - len(lines):
        lines.append(f"# {more:,} more; --top 0 shows all.")
    hint = "; paste the true ones into an --aliases file" * (found.kind in SUGGESTIONS)
    return Table([], [], f"{found.heading}{hint} ({len(found.items):,}):", lines=lines)
