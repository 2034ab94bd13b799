"""The Python calls. Each imports what it needs when it runs, so `import covers` is instant."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, Unpack

from covers.building.options import BuildOptions
from covers.dataset.model import Dataset, account_of, columns_of, open_dataset
from covers.errors import UsageError, in_python_terms
from covers.files import checked_path
from covers.ranking.options import RankKeywords, RankOptions, YearsLike, one_or_many, whole_number
from covers.ranking.ranking import Ranking
from covers.reading.options import ReadOptions, Source
from covers.steps import silently
from covers.tables.frames import Frame, is_frame

if TYPE_CHECKING:
    import pandas as pd

StrPath = str | os.PathLike[str]


class DataFrame(Protocol):
    """A pandas, polars or Arrow table."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


Paths = StrPath | DataFrame | Iterable[StrPath | DataFrame]


class _NoPaths(tuple[StrPath, ...]):
    """Tells a call without paths from an empty list, which is a glob that matched nothing."""


_NO_PATHS = _NoPaths()
_log = logging.getLogger("covers")


@in_python_terms()
def build(
    paths: Paths = _NO_PATHS,
    *,
    columns: Mapping[str, str | int | list[str | int]] | None = None,
    artist: str | None = None,
    aliases: StrPath | None = None,
    exact_names: bool = False,
    infer_originals: bool = False,
    encoding: str | None = None,
    strict: bool = False,
    no_header: bool = False,
    originals: Paths | None = None,
    artist_table: Paths | None = None,
) -> Dataset:
    """Assemble a dataset in memory from files, folders, recipes and data frames.

    Only a call without `paths` reads ./data or the starter. `columns` maps a role to a header or
    a 1-based position, or to a list of them.
    """
    from covers.building.sources import build_dataset

    if not isinstance(columns, Mapping | None):
        raise UsageError("columns must map roles to headers, as in columns={'artist': 'Band'}.")
    for name, text in (("artist", artist), ("encoding", encoding)):
        if not isinstance(text, str | None):
            raise UsageError(f"{name} must be text, not {text!r}.")
    roles = tuple(
        (role, str(name)) for role, names in (columns or {}).items() for name in one_or_many(names)
    )
    read = ReadOptions(roles, artist, encoding, no_header)
    options = BuildOptions(
        read,
        None if aliases is None else checked_path("aliases", aliases),
        exact_names,
        infer_originals,
        strict,
        originals=() if originals is None else _sources("originals", originals),
        artist_tables=() if artist_table is None else _sources("artist_table", artist_table),
    )
    given = () if paths is _NO_PATHS else _sources("paths", paths, read)
    dataset = build_dataset(given, options, silently)
    account = account_of(dataset)
    for note in (*account.notes, *account.warnings):
        _log.warning("%s", note)
    return dataset


@in_python_terms()
def load(path: StrPath = "covers.parquet") -> Dataset:
    """Open a dataset that `Dataset.save` or `covers build` wrote."""
    return open_dataset(checked_path("path", path))


@in_python_terms()
def check(dataset: Dataset | Paths) -> dict[str, Any]:
    """What the build merged, split and skipped, and what looks wrong: `covers check` as JSON."""
    from covers.dataset.review import review

    return review(_dataset(dataset))


def rank(
    dataset: Dataset | Paths,
    top: int | None = 10,
    *,
    compare: bool = False,
    stability: bool = False,
    random_seed: int = 0,
    **ranking: Unpack[RankKeywords],
) -> pd.DataFrame:
    """The influence table; 0 or None gives every artist. `attrs` holds the rest of the JSON.

    Here and in the other calls, paths may stand for the dataset that `build` would make of them.
    """
    solved = Ranking(_dataset(dataset), **ranking)
    return solved.table(top, compare=compare, stability=stability, random_seed=random_seed)


def artist(dataset: Dataset | Paths, name: str, **ranking: Unpack[RankKeywords]) -> dict[str, Any]:
    """One artist, and why they rank there: `covers artist` as JSON."""
    return Ranking(_dataset(dataset), **ranking).artist(name)


def path(
    dataset: Dataset | Paths,
    start: str,
    end: str,
    *,
    years: YearsLike = None,
    credit: str = "performer",
) -> dict[str, Any]:
    """A shortest chain of covers from `start` to `end`: `covers path` as JSON."""
    from covers.ranking.documents import path_document
    from covers.ranking.graphs import graph_with_edges

    with in_python_terms():
        options = RankOptions.of(years=years, credit=credit)
        graph = graph_with_edges(columns_of(_dataset(dataset)), options)
        return path_document(graph, str(start), str(end))


@in_python_terms()
def export(
    dataset: Dataset | Paths,
    path: StrPath,
    *,
    graph: str = "covers",
    years: YearsLike = None,
    unweighted: bool = False,
    credit: str = "performer",
) -> None:
    """Write a graph as .csv, .graphml or .gexf."""
    from covers.ranking.export import export_graph

    options = RankOptions.of(graph=graph, years=years, unweighted=unweighted, credit=credit)
    export_graph(_dataset(dataset), options, checked_path("path", path))


def report(
    dataset: Dataset | Paths,
    path: StrPath = "reports/covers.html",
    *,
    top: int | None = 10,
    title: str | None = None,
    random_seed: int = 0,
    **ranking: Unpack[RankKeywords],
) -> Path:
    """Write the HTML report and return its path."""
    from covers.reporting.page import write_report

    with in_python_terms():
        options, output = RankOptions.of(**ranking), checked_path("path", path)
        top, random_seed = whole_number("top", top), whole_number("random_seed", random_seed)
        title = None if title is None else str(title)
        settings = {"top": top, "title": title, "random_seed": random_seed}
        arguments = ", ".join(
            f"{name}={value!r}" for name, value in (settings | options.keywords()).items()
        )
        command = f"covers.report(dataset, {arguments})"
        write_report(_dataset(dataset), output, options, command=command, **settings)
    return output


def _dataset(given: Dataset | Paths) -> Dataset:
    if isinstance(given, Dataset):
        return given
    from covers.dataset.store import is_dataset

    if isinstance(given, str | os.PathLike) and is_dataset(Path(given)):
        return load(given)
    return build(given)


def _sources(name: str, given: Any, read: ReadOptions | None = None) -> tuple[Path | Source, ...]:
    listed = [given] if is_frame(given) or isinstance(given, Mapping) else list(one_or_many(given))
    if not listed:
        raise UsageError(f"{name} is empty: no file was given. Did a pattern match nothing?")
    label = "data frame" if name == "paths" else name
    return tuple(
        Source(Frame(f"{label} {n}" if listed[1:] else label, each), read or ReadOptions())
        if is_frame(each)
        else checked_path(name, each, "a path or a data frame")
        for n, each in enumerate(listed, 1)
    )
