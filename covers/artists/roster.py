"""`identify` for credits that are Python lists, until the build hands over Arrow arrays."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from covers.arrays import from_texts
from covers.artists import credits as coded
from covers.artists.aliases import Aliases
from covers.artists.identity import identify
from covers.artists.mentions import Credits
from covers.text import storable

_QUOTED_ITEM = re.compile(r"""'([^']*)'|"([^"]*)\"""")


@dataclass(frozen=True)
class Roster:
    names: list[str]
    ids: dict[int, str]
    members: pd.DataFrame
    crowded: set[int]
    merges: Callable[[], dict[str, list[str]]]
    splits: Callable[[], dict[str, list[list[str]]]]


def build_roster(credits: Credits, aliases: Aliases, exact_names: bool) -> Roster:
    given = coded.Credits(
        from_texts(credits.texts),
        from_texts(credits.ids),
        np.array(credits.sources),
        np.array(credits.forms),
        credits.uses,
        pa.array(map(items, credits.texts), pa.list_(pa.string())),
    )
    found = identify(given, aliases, exact_names)
    credit = np.repeat(np.arange(len(found.size)), found.size)
    return Roster(
        found.names.to_pylist(),
        {number: artist_id for number, artist_id in enumerate(found.ids.to_pylist()) if artist_id},
        pd.DataFrame({"credit": credit, "artist": found.artist, "is_guest": found.is_guest}),
        set(np.flatnonzero(found.is_crowded).tolist()),
        found.merges,
        found.splits,
    )


def items(cell: str) -> list[str] | None:
    """The items of a cell written as a JSON or Python list of strings."""
    if not cell.startswith(('["', "['", '[ "')) or not cell.endswith("]"):
        return None
    with suppress(ValueError, RecursionError):
        names = (str(item).strip() for item in json.loads(cell) if item is not None)
        return [storable(name) for name in names]
    if set(_QUOTED_ITEM.sub("", cell)) <= set("[], "):
        return [(single or double).strip() for single, double in _QUOTED_ITEM.findall(cell)]
    return None
