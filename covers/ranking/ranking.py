"""The public `Ranking`. numpy and pandas are imported on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from covers.dataset.model import Dataset, columns_of
from covers.errors import in_python_terms
from covers.ranking.options import GraphKind, RankKeywords, RankOptions, switch, whole_number

if TYPE_CHECKING:
    import pandas as pd


class Ranking:
    """A dataset's artists in order, solved once. Get one from `Dataset.ranking`.

    It never changes, so threads may share it.
    """

    @in_python_terms()
    def __init__(self, dataset: Dataset, **options: Unpack[RankKeywords]) -> None:
        from covers.ranking.ranked import rank_artists

        self._ranked = rank_artists(columns_of(dataset), RankOptions.of(**options))

    @in_python_terms()
    def table(
        self,
        top: int | None = 10,
        *,
        compare: bool = False,
        stability: bool = False,
        random_seed: int = 0,
    ) -> pd.DataFrame:
        """The influence table; 0 or None gives every artist. `attrs` holds the rest of the JSON."""
        import pandas as pd

        from covers.ranking.documents import rank_document

        top, random_seed = whole_number("top", top), whole_number("random_seed", random_seed)
        compare, stability = switch("compare", compare), switch("stability", stability)
        document = rank_document(self._ranked, top, compare, stability, random_seed)
        table = pd.DataFrame(document.pop("rows"))
        if document["reached"] < document["nodes"]:  # Or a missing rank would make floats of all.
            table = table.astype({name: "Int64" for name in table.columns if "rank" in name})
        table.attrs.update(document)
        return table

    @in_python_terms()
    def artist(self, name: str) -> dict[str, Any]:
        """One artist, and why they rank there: `covers artist` as JSON."""
        from covers.ranking.documents import artist_document

        return artist_document(self._ranked, str(name))

    @in_python_terms()
    def path(self, start: str, end: str) -> dict[str, Any]:
        """A shortest chain of covers from `start` to `end`: `covers path` as JSON."""
        from covers.ranking.documents import path_document

        return path_document(self._ranked.graph_of(GraphKind.COVERS), str(start), str(end))

    def __repr__(self) -> str:
        return f"<covers.Ranking: {self._ranked.title}; {len(self._ranked.graph):,} artists>"
