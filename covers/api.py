"""The Python calls. Each imports what it needs when it runs, so `import covers` is instant."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Mapping
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack

from covers.dataset.model import Dataset, columns_of, open_dataset
from covers.errors import UsageError
from covers.ranking.options import GraphKind, Method, RankOptions, Years
from covers.steps import silently

if TYPE_CHECKING:
    import pandas as pd

StrPath = str | os.PathLike[str]
_Choice = TypeVar("_Choice", bound=StrEnum)

_log = logging.getLogger("covers")


class _Ranking(TypedDict, total=False):
    graph: str
    method: str
    alpha: float
    tol: float
    seeds: Mapping[str, float] | Iterable[str] | str | None
    years: Years | None
    unweighted: bool


def build(
    paths: StrPath | Iterable[StrPath] = (),
    *,
    columns: Mapping[str, str | int] | None = None,
    artist: str | None = None,
    aliases: StrPath | None = None,
    exact_names: bool = False,
    infer_originals: bool = False,
    encoding: str | None = None,
    strict: bool = False,
) -> Dataset:
    """Assemble a dataset in memory from files and folders; with none, from ./data or the starter.

    `columns` maps a role to a header or a 1-based position.
    """
    from covers.building.options import BuildOptions
    from covers.building.sources import build_dataset
    from covers.reading.options import ReadOptions

    flags = tuple((role, str(name)) for role, name in (columns or {}).items())
    options = BuildOptions(
        ReadOptions(flags, artist, encoding),
        None if aliases is None else Path(aliases),
        exact_names,
        infer_originals,
        strict,
    )
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    dataset = build_dataset([Path(path) for path in given], options, silently)
    for note in dataset.account["notes"]:
        _log.warning("%s", note)
    return dataset


def load(path: StrPath = "covers.parquet") -> Dataset:
    """Open a dataset that `Dataset.save` or `covers build` wrote."""
    return open_dataset(Path(path))


def check(dataset: Dataset) -> dict[str, Any]:
    """What the build merged, split and skipped, and what looks wrong: `covers check` as JSON."""
    from covers.dataset.review import review

    return review(dataset)


def rank(
    dataset: Dataset,
    top: int = 10,
    *,
    compare: bool = False,
    stability: bool = False,
    random_seed: int = 0,
    **ranking: Unpack[_Ranking],
) -> pd.DataFrame:
    """The influence table; `top=0` gives every artist. `attrs` holds the rest of the JSON.

    The ranking arguments are graph, method, alpha, tol, seeds, years and unweighted.
    """
    import pandas as pd

    from covers.ranking.scoring import rank_artists
    from covers.ranking.table import ranking_document

    ranked = rank_artists(columns_of(dataset), _rank_options(ranking))
    document = ranking_document(
        ranked, top, compare=compare, stability=stability, random_seed=random_seed, advance=silently
    )
    table = pd.DataFrame(document.pop("rows"))
    table.attrs.update(document)
    return table


def artist(dataset: Dataset, name: str, **ranking: Unpack[_Ranking]) -> dict[str, Any]:
    """One artist, and why they rank there: `covers artist` as JSON."""
    from covers.ranking.profile import artist_document

    return artist_document(columns_of(dataset), name, _rank_options(ranking))


def path(dataset: Dataset, start: str, end: str, *, years: Years | None = None) -> dict[str, Any]:
    """A shortest chain of covers from `start` to `end`: `covers path` as JSON."""
    from covers.ranking.chains import find_chain

    return find_chain(columns_of(dataset), start, end, years)


def export(
    dataset: Dataset,
    path: StrPath,
    *,
    graph: str = "covers",
    years: Years | None = None,
    unweighted: bool = False,
) -> None:
    """Write a graph as .csv, .graphml or .gexf."""
    from covers.ranking.export import export_graph

    options = _rank_options({"graph": graph, "years": years, "unweighted": unweighted})
    export_graph(columns_of(dataset), options, Path(path))


def report(
    dataset: Dataset,
    path: StrPath = "reports/covers.html",
    *,
    top: int = 10,
    title: str | None = None,
    random_seed: int = 0,
    **ranking: Unpack[_Ranking],
) -> Path:
    """Write the HTML report and return its path."""
    from covers.reporting.page import write_report

    given = {"top": top, "title": title, "random_seed": random_seed, **ranking}
    call = f"covers.report(dataset, {', '.join(f'{k}={v!r}' for k, v in given.items())})"
    options = _rank_options(ranking)
    write_report(
        dataset,
        Path(path),
        options,
        top=top,
        title=title,
        random_seed=random_seed,
        command=call,
        advance=silently,
    )
    return Path(path)


def _rank_options(given: _Ranking) -> RankOptions:
    for name in given.keys() - _Ranking.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    seeds = given.get("seeds") or {}
    if not isinstance(seeds, Mapping):
        seeds = dict.fromkeys([seeds] if isinstance(seeds, str) else seeds, 1.0)
    return RankOptions(
        _choice(GraphKind, given.get("graph", RankOptions.graph)),
        _choice(Method, given.get("method", RankOptions.method)),
        given.get("alpha", RankOptions.alpha),
        given.get("tol", RankOptions.tol),
        seeds,
        given.get("years"),
        given.get("unweighted", False),
    )


def _choice(choices: type[_Choice], value: str) -> _Choice:
    try:
        return choices(value)
    except ValueError:
        raise UsageError(f"{value!r} is not one of: {', '.join(choices)}.") from None
