"""The flags for reading cover data and for ranking it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from covers.building.options import DEFAULT_DATASET, BuildOptions
from covers.cli.output import notice
from covers.dataset.model import Dataset
from covers.errors import UsageError
from covers.ranking.options import GraphKind, Method, RankOptions, Years
from covers.reading.options import ROLES, ReadOptions
from covers.steps import Advance
from covers.text import plural


def _reading(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, rich_help_panel="Reading input", show_default=False, **settings)


def _ranking(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, rich_help_panel="Ranking", **settings)


GraphOption = Annotated[
    GraphKind,
    _ranking(help="covers ranks the covered, reverse the coverers, collab collaborators."),
]
YearsOption = Annotated[
    str | None,
    _ranking(metavar="FROM:TO", help="Only covers of these years; either may be left out."),
]
Unweighted = Annotated[bool, _ranking("--unweighted", help="Count each pair of artists once.")]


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

    def refuse_as_output(self, output: Path) -> None:
        """A result must never take the place of what it was made from."""
        inputs = (*self.paths, self.dataset or DEFAULT_DATASET, self.options.aliases)
        if output.exists() and any(p and p.exists() and p.samefile(output) for p in inputs):
            raise UsageError(f"{output} is an input and will not be overwritten. Change -o.")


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


def ranking_flags(
    graph: GraphOption = RankOptions.graph,
    method: Annotated[Method, _ranking(help="How to score.")] = RankOptions.method,
    alpha: Annotated[
        float, _ranking(help="The share of a score that is passed on.")
    ] = RankOptions.alpha,
    tol: Annotated[float, _ranking(help="The largest error allowed, in L1.")] = RankOptions.tol,
    seed: Annotated[
        list[str] | None,
        _ranking(metavar="ARTIST[=WEIGHT]", help="Rank from these artists' point of view."),
    ] = None,
    years: YearsOption = None,
    unweighted: Unweighted = False,
) -> RankOptions:
    seeds: dict[str, float] = {}
    for flag in seed or ():
        name, weight = _seed(flag)
        seeds[name] = seeds.get(name, 0.0) + weight
    return RankOptions(graph, method, alpha, tol, seeds, parse_years(years), unweighted)


def _seed(flag: str) -> tuple[str, float]:
    name, _, weight = flag.rpartition("=")
    try:
        return (name, float(weight)) if name else (flag, 1.0)
    except ValueError:
        return flag, 1.0  # The = is part of the name.


def parse_years(flag: str | None) -> Years | None:
    if flag is None:
        return None
    found = re.fullmatch(r"(\d{1,4})?(?:(\s*[:–-]\s*)(\d{1,4})?)?", flag.strip())
    if not found or not (found[1] or found[3]):
        raise UsageError(f"--years {flag}: write FROM:TO, as in 1960:1979, 1990: or :1959.")
    first, last = (int(year) if year else None for year in (found[1], found[3]))
    return first, last if found[2] else first
