"""The dataset, as users of the library hold it. Arrow and numpy are imported on first use."""

from __future__ import annotations

import os
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from covers.errors import in_python_terms
from covers.files import SourceFiles, checked_path
from covers.ranking.options import RankKeywords

if TYPE_CHECKING:
    import pandas as pd

    from covers.dataset.account import Account, Decisions
    from covers.dataset.columns import Columns
    from covers.dataset.store import Contents
    from covers.ranking.ranking import Ranking


class Dataset:
    """Songs, performances and artists. Get one from `covers.build` or `covers.load`."""

    def __init__(self, contents: Contents, stored_at: Path | None = None) -> None:
        self._contents = contents
        self._stored_at = stored_at

    @property
    def account(self) -> dict[str, Any]:
        """What the build read, used and skipped: the JSON that `covers build` prints."""
        return asdict(self._contents.account)

    @in_python_terms()
    def save(self, path: str | os.PathLike[str] = "covers.parquet") -> None:
        """Write one Parquet file. Only a dataset is replaced, and a failure leaves it whole."""
        from covers.dataset import store

        target = checked_path("path", path)
        store.write(target, self._contents)
        self._stored_at = target.resolve()

    def ranking(self, **options: Unpack[RankKeywords]) -> Ranking:
        """Solve once, to ask many questions. The options are those of `covers.rank`."""
        from covers.ranking.ranking import Ranking

        return Ranking(self, **options)

    def to_frame(self) -> pd.DataFrame:
        """The stored table: a row for each artist on each performance."""
        frame: pd.DataFrame = self._contents.columns.table.to_pandas()
        return frame

    def __repr__(self) -> str:
        account = self._contents.account
        counts = (f"{getattr(account, name):,} {name}" for name in ("covers", "songs", "artists"))
        return f"<covers.Dataset: {', '.join(counts)}>"


def columns_of(dataset: Dataset) -> Columns:
    return dataset._contents.columns


def account_of(dataset: Dataset) -> Account:
    return dataset._contents.account


def decisions_of(dataset: Dataset) -> Decisions:
    return dataset._contents.decisions()


def sources_of(dataset: Dataset) -> SourceFiles:
    """What no result may replace: the files that it was built from, and its own."""
    sources = dataset._contents.sources()
    return sources.including(dataset._stored_at) if dataset._stored_at else sources


def open_dataset(path: Path) -> Dataset:
    from covers.dataset import store

    return Dataset(store.read(path), path.resolve())
