"""The dataset, as users of the library hold it. Arrow and numpy are imported on first use."""

from __future__ import annotations

import copy
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from covers.dataset.columns import Columns


class Dataset:
    """Songs, performances and artists. Get one from `covers.build` or `covers.load`."""

    def __init__(
        self, columns: Columns, account: dict[str, Any], decisions: Callable[[], dict[str, Any]]
    ) -> None:
        self._columns = columns
        self._account = account
        self._decisions = decisions

    @property
    def account(self) -> dict[str, Any]:
        """What the build read, used and skipped: the JSON that `covers build` prints."""
        return copy.deepcopy(self._account)

    def save(self, path: str | os.PathLike[str] = "covers.parquet") -> None:
        """Write one Parquet file. Only a dataset is replaced, and a failure leaves it whole."""
        from covers.dataset import store

        store.write(Path(path), self._columns.table, self._account, decisions_of(self))

    def to_frame(self) -> pd.DataFrame:
        """The stored table: a row for each artist on each performance."""
        frame: pd.DataFrame = self._columns.table.to_pandas()
        return frame

    def __repr__(self) -> str:
        counts = (f"{self._account[name]:,} {name}" for name in ("covers", "songs", "artists"))
        return f"<covers.Dataset: {', '.join(counts)}>"


def columns_of(dataset: Dataset) -> Columns:
    return dataset._columns


def decisions_of(dataset: Dataset) -> dict[str, Any]:
    return dataset._decisions()


def mark_as_starter(dataset: Dataset) -> None:
    dataset._account["starter"] = True
    for source in dataset._account["sources"]:
        source["name"] = f"starter/{Path(source['name']).name}"
        source["credits"] = ["The starter: a model-compiled sample, not a census"]
        source["licenses"] = ["MIT"]


def open_dataset(path: Path) -> Dataset:
    from covers.dataset import store

    return Dataset(*store.read(path))
