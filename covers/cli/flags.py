"""The flags for ranking."""

import re
from typing import Annotated, Any

import typer

from covers.errors import UsageError
from covers.ranking.options import GraphKind, Method, RankOptions, Years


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
