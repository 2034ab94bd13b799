"""Names that are probably one artist misspelt. They are suggested, never merged."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from covers.artists.keys import loose_key

_SHORTEST = 6
_TWO_SLIPS_FROM = 13
_ROWS_AT_ONCE = 2_000


def near_misses(names: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of positions whose names differ only by punctuation, or by a slip or two."""
    by_key = defaultdict(list)
    for position, name in enumerate(names):
        by_key[loose_key(name)].append(position)
    pairs = {pair for same in by_key.values() for pair in combinations(same, 2)}
    for a, b in _close_keys([key for key in by_key if len(key) >= _SHORTEST]):
        # `Tim Smith [2]` and `Maroon 5` differ from their neighbours on purpose.
        if re.sub(r"\D", "", a) == re.sub(r"\D", "", b):
            pairs.add((min(by_key[a][0], by_key[b][0]), max(by_key[a][0], by_key[b][0])))
    return sorted(pairs)


def _close_keys(keys: list[str]) -> Iterator[tuple[str, str]]:
    """One slip leaves the start or the end intact, so only keys that share either are compared."""
    blocks = defaultdict(list)
    for key in keys:
        blocks[0, key[:3]].append(key)
        blocks[1, key[-3:]].append(key)
    for block in (block for block in blocks.values() if len(block) > 1):
        for start in range(0, len(block), _ROWS_AT_ONCE):
            rest = block[start:]
            distances = process.cdist(
                rest[:_ROWS_AT_ONCE], rest, scorer=OSA.distance, score_cutoff=2, dtype=np.uint8
            )
            for i, j in np.argwhere(distances <= 2).tolist():
                is_long = min(len(rest[i]), len(rest[j])) >= _TWO_SLIPS_FROM
                if i < j and (distances[i, j] == 1 or is_long):
                    yield rest[i], rest[j]
