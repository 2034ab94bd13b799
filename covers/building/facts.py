"""Joining artist tables to the artists of a build."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import take, to_numpy
from covers.artists.identity import Artists
from covers.codes import Numbers
from covers.dataset.columns import FactsByName
from covers.reading.side_tables import ArtistTable


def match_tables(artists: Artists, kept: pa.Array, tables: Sequence[ArtistTable]) -> list[Numbers]:
    """By table: the artist of each of its rows, or -1. `kept` names those in the dataset."""
    if not tables:
        return []
    is_kept = to_numpy(pc.is_in(artists.names, kept))
    matched = (artists.match(table.names, table.ids) for table in tables)
    return [np.where(is_kept[artist], artist, -1) for artist in matched]


def facts_by_name(
    artists: Artists, tables: Sequence[ArtistTable], matched: Sequence[Numbers]
) -> FactsByName:
    """Values add up: over the rows of one artist, and over the tables that share a field."""
    names: dict[str, dict[str, list[str]]] = {}
    for table, artist in zip(tables, matched, strict=True):
        for field, cells in table.facts.items():
            holders = names.setdefault(field, defaultdict(list))
            cells = take(cells, artist >= 0)
            holder = artist[artist >= 0][to_numpy(pc.list_parent_indices(cells))]
            pairs = (pc.list_flatten(cells).to_pylist(), take(artists.names, holder).to_pylist())
            for value, name in zip(*pairs, strict=True):
                holders[value].append(name)
    return {
        field: {value: sorted(set(holders[value])) for value in sorted(holders) if value}
        for field, holders in names.items()
    }
