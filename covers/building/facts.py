"""Joining artist tables to the artists of a build."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import encode, take, to_numpy
from covers.artists.identity import Artists
from covers.codes import Numbers, least
from covers.dataset.columns import FactsByName
from covers.reading.side_tables import ArtistTable

_FEW_NAMESAKES = 2
_MOST_NAMESAKES = 0.2
"""Where more names recur than both of these, a table has a row for each value, not each artist."""


@dataclass(frozen=True)
class Joined:
    table: ArtistTable
    artist: Numbers
    """By row of the table, or -1."""
    namesakes: list[str]
    """The artists for whom one of several rows had to be chosen."""


def join_table(artists: Artists, kept: pa.Array, table: ArtistTable) -> Joined:
    """`kept` names the artists of the dataset."""
    artist = artists.match(table.names, table.ids)
    artist = np.where(to_numpy(pc.is_in(artists.names, kept))[artist], artist, -1)
    rows = np.flatnonzero(artist >= 0)
    counts = np.bincount(encode(table.names)[0])[1:]
    if (counts > 1).sum() > max(_FEW_NAMESAKES, _MOST_NAMESAKES * len(counts)):
        return Joined(table, artist, [])

    # Rows that no id ties together are different people: the first that is spelt as ours counts.
    differs = to_numpy(pc.not_equal(take(table.names, rows), take(artists.names, artist[rows])))
    best = least(artist[rows], rows + differs * len(artist)) % len(artist)
    ids = encode(table.ids)[0]
    others = rows[(rows != best) & ((ids[rows] == 0) | (ids[rows] != ids[best]))]
    namesakes = take(artists.names, np.unique(artist[others])).to_pylist()
    artist[others] = -1
    return Joined(table, artist, namesakes)


def facts_by_name(artists: Artists, tables: Sequence[Joined]) -> FactsByName:
    """Values add up: over the rows of one artist, and over the tables that share a field."""
    names: dict[str, dict[str, list[str]]] = {}
    for joined in tables:
        rows = np.flatnonzero(joined.artist >= 0)
        for field, cells in joined.table.facts.items():
            holders = names.setdefault(field, defaultdict(list))
            cells = take(cells, rows)
            holder = joined.artist[rows][to_numpy(pc.list_parent_indices(cells))]
            pairs = (pc.list_flatten(cells).to_pylist(), take(artists.names, holder).to_pylist())
            for value, name in zip(*pairs, strict=True):
                holders[value].append(name)
    return {
        field: {value: sorted(set(holders[value])) for value in sorted(holders) if value}
        for field, holders in names.items()
    }
