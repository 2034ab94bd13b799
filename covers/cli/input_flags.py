"""The flags that say where the data is and how to read it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from covers.building.options import DEFAULT_DATASET, BuildOptions
from covers.cli.output import notice
from covers.dataset.model import Dataset
from covers.errors import UsageError
from covers.reading.options import ROLES, ReadOptions
from covers.steps import Advance
from covers.text import plural


def _reading(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, rich_help_panel="Reading input", show_default=False, **settings)


@dataclass(frozen=True)
class Input:
    paths: list[Path]
    dataset: Path | None
    options: BuildOptions

    def open(self, advance: Advance) -> Dataset:
        from covers.building.sources import find_dataset

        dataset = find_dataset(self.paths, self.dataset, self.options, advance)
        account = dataset.account
        if self.paths or not (self.dataset or DEFAULT_DATASET).exists():
            _report_reading(account)
        elif any(source["partial"] for source in account["sources"]):
            notice("The dataset holds a partial download. Finish the scrape and build again.")
        advance("Working")
        return dataset


def _report_reading(account: dict[str, Any]) -> None:
    """The gist of the account, for a build that prints none."""
    for note in account["notes"]:
        notice(note)
    skipped, repaired = (sum(account[kind].values()) for kind in ("skipped", "repaired"))
    if skipped or repaired:
        counts = f"{skipped:,} skipped, {repaired:,} repaired"
        notice(f"Read {plural(account['rows_read'], 'row')}: {counts}. covers check lists them.")


def input_flags(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="PATH", help="Files and folders of cover data; - is stdin.", readable=False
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
    read = ReadOptions(tuple(roles), artist, encoding)
    return Input(
        paths or [], dataset, BuildOptions(read, aliases, exact_names, infer_originals, strict)
    )
