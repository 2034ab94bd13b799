"""The flags that say where the data is and how to read it."""

import shlex
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from covers.building.options import BuildOptions
from covers.cli.output import notice
from covers.dataset.model import Dataset, account_of
from covers.errors import UsageError
from covers.reading.options import ANY_ACT, ROLES, ReadOptions, UnclearColumnsError
from covers.steps import Advance
from covers.text import plural, printable

_MOST_SENTENCES = 6


def _reading(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, rich_help_panel="Reading input", show_default=False, **settings)


@dataclass(frozen=True)
class Input:
    paths: list[Path]
    dataset: Path | None
    options: BuildOptions

    def open(self, advance: Advance, uses_originals: bool = True) -> Dataset:
        """Says how input was read, and what speaks against the result."""
        from covers.building.sources import find_dataset, stored_dataset

        dataset = find_dataset(self.paths, self.dataset, self.options, advance)
        account = dataset.account
        if stored_dataset(self.paths, self.dataset) is None:
            report_reading(account)
            skipped, repaired = (sum(account[kind].values()) for kind in ("skipped", "repaired"))
            if skipped or repaired:
                rows = plural(account["rows_read"], "row")
                counts = f"{skipped:,} skipped, {repaired:,} repaired"
                notice(f"Read {rows}: {counts}. covers check lists them.")
        elif any(source["partial"] for source in account["sources"]):
            notice("The dataset holds a partial download. Finish the scrape and build again.")
        for warning in account_of(dataset).warnings_for(uses_originals):
            notice(f"warning: {warning}")
        advance("Working")
        return dataset


def report_reading(account: Mapping[str, Any]) -> None:
    """A sentence a source, and the notes. Of many sources, the first of each layout speaks."""
    sources = [source for source in account["sources"] if source.get("reading")]
    shown = sources
    if len(sources) > _MOST_SENTENCES:
        layouts = {tuple(source["columns"].items()): source for source in reversed(sources)}
        shown = [source for source in sources if source in layouts.values()][:_MOST_SENTENCES]
    for source in shown:
        notice(printable(f"{source['name']}: {source['reading']}"))
    if more := len(sources) - len(shown):
        rows = sum(source["rows"] for source in sources) - sum(source["rows"] for source in shown)
        notice(
            f"And {plural(more, 'more source')}, with {plural(rows, 'row')}. "
            "covers build --format json gives the reading of each."
        )
    for note in account["notes"]:
        notice(note)


def flags_picked(error: Exception) -> list[str]:
    """On a terminal, let the user pick one of the readings that the error has just listed."""
    suggestions = error.suggestions if isinstance(error, UnclearColumnsError) else ()
    if not (suggestions and sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return []
    numbers = {str(number): found for number, found in enumerate(suggestions, 1)}
    answer = _ask(f"Type {' or '.join(numbers)} to read it so, or press Enter to stop: ")
    if answer.rstrip(".") not in numbers:
        return []
    options = numbers[answer.rstrip(".")].options
    if options.artist == ANY_ACT:
        if not (name := _ask("Whose list is it? ")):
            return []
        options = replace(options, artist=name)
    notice(f"Next time add: {shlex.join(options.flags())}")
    return options.flags()


def _ask(question: str) -> str:
    print(question, end="", file=sys.stderr, flush=True)
    try:
        return sys.stdin.readline().strip()
    except KeyboardInterrupt:
        return ""


def input_flags(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="PATH",
            help="Files and folders of cover data, or a recipe; - is stdin.",
            readable=False,
        ),
    ] = None,
    dataset: Annotated[
        Path | None,
        typer.Option(
            "-d",
            "--dataset",
            metavar="FILE",
            help="The dataset; covers.parquet by default.",
            show_default=False,
            readable=False,
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        _reading(
            metavar="ROLE=NAME",
            help=f"A column's role, by header or position. Roles: {', '.join(ROLES)}.",
        ),
    ] = None,
    artist: Annotated[
        str | None, _reading(metavar="NAME", help="The performer of every row.")
    ] = None,
    no_header: Annotated[bool, _reading("--no-header", help="The first row is data.")] = False,
    originals: Annotated[
        list[Path] | None,
        _reading(metavar="FILE", help="Songs with their originals, to consult.", readable=False),
    ] = None,
    artist_table: Annotated[
        list[Path] | None,
        _reading(metavar="FILE", help="A row an artist, with any facts.", readable=False),
    ] = None,
    aliases: Annotated[
        Path | None,
        _reading(metavar="FILE", help="Names to merge, or to keep whole.", readable=False),
    ] = None,
    exact_names: Annotated[
        bool, _reading("--exact-names", help="Neither merge nor split names.")
    ] = False,
    infer_originals: Annotated[
        bool, _reading("--infer-originals", help="Take the earliest date where no mark tells.")
    ] = False,
    encoding: Annotated[str | None, _reading(metavar="NAME", help="Such as cp1250.")] = None,
    strict: Annotated[
        bool, _reading("--strict", help="Stop at a bad row instead of skipping it.")
    ] = False,
) -> Input:
    roles = []
    for flag in column or ():
        role, equals, name = flag.partition("=")
        if not equals:
            raise UsageError(f"--column {flag}: write ROLE=NAME, as in --column artist=Performer.")
        roles.append((role.strip(), name.strip()))
    options = BuildOptions(
        ReadOptions(tuple(roles), artist, encoding, no_header),
        aliases,
        exact_names,
        infer_originals,
        strict,
        originals=tuple(originals or ()),
        artist_tables=tuple(artist_table or ()),
    )
    return Input(paths or [], dataset, options)
