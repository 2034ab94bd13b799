"""What one run of the app holds: the data, the uploads, and the work in hand."""

import secrets
import shutil
import tempfile
import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from flask import current_app, g
from werkzeug.datastructures import FileStorage

from covers.building.sources import build_dataset
from covers.dataset.columns import Columns
from covers.dataset.model import Dataset, columns_of
from covers.errors import CoversError
from covers.explorer.jobs import Job, Jobs
from covers.explorer.origin import Origin
from covers.ranking.graphs import name_index
from covers.ranking.options import GraphKind, RankOptions
from covers.ranking.ranked import RankedGraph, rank_artists
from covers.reading.options import Source
from covers.steps import Advance
from covers.text import printable

UPLOAD_BYTES = 500_000_000
UPLOAD_FILES = 100
_KEPT_UPLOADS = 3
_KEPT_RANKINGS = (2, 24)
_KEPT_RANKING_ROWS = 5_000_000
"""A ranking's memory grows with the dataset's rows, so fewer are kept of a large one."""


@dataclass(frozen=True, eq=False)
class Data:
    dataset: Dataset
    origin: Origin

    @property
    def columns(self) -> Columns:
        return columns_of(self.dataset)


class Workspace:
    """`data` is replaced whole and never changed, so a request that holds it needs no lock."""

    def __init__(self) -> None:
        self.data: Data | None = None
        self.inputs: dict[str, Origin] = {}
        """By a random key: the sets of files whose columns can be chosen, the latest last."""
        self.folder = Path(tempfile.mkdtemp(prefix="covers-"))
        self.rankings = Jobs[RankedGraph]("Ranking the artists", at_once=2, kept=2)
        self.answers = Jobs[Any]("Working", at_once=3, kept=12)
        """Small results that take long."""
        self.downloads = Jobs[bytes]("Making the file", at_once=1, kept=2)
        self._builder = Jobs[Origin]("Building the dataset", at_once=1, kept=1)
        self.builds: dict[str, Job[Origin]] = {}
        self._uploaded: set[Path] = set()
        self._lock = threading.Lock()

    def show(self, data: Data) -> None:
        fewest, most = _KEPT_RANKINGS
        self.rankings.kept = min(most, max(fewest, _KEPT_RANKING_ROWS // len(data.columns.song)))
        self.data = data
        for jobs in (self.rankings, self.answers, self.downloads):
            jobs.forget()
        self.answers.get((data, "warm"), lambda _: self._warm(data))

    def _warm(self, data: Data) -> None:
        """Does now what the first search and the first artist's page would wait for."""
        ranked = self.ranking(data, RankOptions()).result(None)
        name_index(data.columns).search("a name")
        for kind in GraphKind.COVERS, GraphKind.COLLAB:
            ranked.graph_of(kind).neighbours(int(ranked.graph.artists[0]), 1)

    def ranking(self, data: Data, options: RankOptions) -> Job[RankedGraph]:
        key = (data, *options.flags())
        return self.rankings.get(key, lambda _: rank_artists(data.columns, options))

    def store(self, files: Iterable[FileStorage], beside: Origin) -> str:
        """Keep uploaded files, under names of our own, and return their key."""
        key, sources = secrets.token_hex(8), list(beside.sources)
        for file in files:
            name = printable((file.filename or "").replace("\\", "/").rpartition("/")[2])[-150:]
            while not name.strip(".") or name in map(str, sources):
                name = f"{len(sources) + 1}-{name}"
            file.save(path := self.folder / f"{key}-{len(sources)}")
            sources.append(Source(path, name=name))
        self.offer(Origin(tuple(sources), beside.options), key)
        return key

    def offer(self, origin: Origin, key: str) -> None:
        """Older sets of files give way, and uploads that none needs are removed."""
        with self._lock:
            self._uploaded |= {path for path in origin.paths if path.parent == self.folder}
            self.inputs[key] = origin
            in_use = self.data and self.data.origin.fields.get("input")
            for old in [key for key in self.inputs if key != in_use][:-_KEPT_UPLOADS]:
                del self.inputs[old]
            needed = {path for kept in self.inputs.values() for path in kept.paths}
            for path in self._uploaded - needed:
                path.unlink(missing_ok=True)
            self._uploaded &= needed

    def build(self, origin: Origin) -> str:
        """Start a build, whose result takes the place of the data. Returns its key in `builds`."""
        key = secrets.token_hex(8)

        def work(advance: Advance) -> Origin:
            options = origin.options
            if origin.accepted:
                options = replace(options, aliases=self.folder / origin.aliases_name)
                (self.folder / origin.aliases_name).write_bytes(origin.aliases_text().encode())
            self.show(Data(build_dataset(origin.sources, options, advance), origin))
            return origin

        self.builds = {key: self._builder.get(key, work)}
        return key

    def close(self) -> None:
        try:
            for jobs in (self._builder, self.downloads, self.answers, self.rankings):
                jobs.close()
        finally:
            shutil.rmtree(self.folder, ignore_errors=True)


class NoDataError(CoversError):
    """Nothing has been built yet."""


def workspace() -> Workspace:
    found: Workspace = current_app.extensions["covers"]
    return found


def current_data() -> Data:
    """The same throughout a request, even if a build ends meanwhile."""
    data: Data | None = g.setdefault("data", workspace().data)
    if data is None:
        raise NoDataError("There is no data yet. Choose its columns, or bring other files.")
    return data
