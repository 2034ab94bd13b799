"""Names that may be one artist: slips, and a leader's groups. They are suggested, never merged."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from covers.arrays import from_texts
from covers.artists.keys import loose_keys, name_keys
from covers.artists.splitting import is_given_name

_SHORTEST = 6
_TWO_SLIPS_FROM = 13
_ROWS_AT_ONCE = 2_000
_SURNAME_FIRST = re.compile(r"^([^,]+), ([^,]+)$")
_GROUP = (
    r"(?:duo|trio|(?:quar|quin|sex|sep|oc|no)n?tet(?:te|to|t)?|three|four|five|six|seven|band|group"
    r"|orchestra|orchestre|orchester|orquesta|combo|ensemble|singers|choir|experience|project"
    r"|all[ -]?stars?|explosion|revue)"
)
_AFTER_A_LEADER = re.compile(rf"'s? .+| (?:[^ ]+ ){{0,2}}{_GROUP}")
_AND_THE_BAND = re.compile(r" (?:and|with|\+) (?:thee?|his|her) .+")


def near_misses(names: Sequence[str]) -> list[tuple[int, int]]:
    """Pairs of positions whose names differ by punctuation, a turned name, or a slip or two."""
    by_key = defaultdict(list)
    turned = (_SURNAME_FIRST.sub(_given_name_first, name) for name in names)
    for position, key in enumerate(loose_keys(name_keys(from_texts(turned))).to_pylist()):
        by_key[key].append(position)
    pairs = {pair for same in by_key.values() for pair in combinations(same, 2)}
    for a, b in _close_keys([key for key in by_key if len(key) >= _SHORTEST]):
        # `Tim Smith [2]` and `Maroon 5` differ from their neighbours on purpose.
        if re.sub(r"\D", "", a) == re.sub(r"\D", "", b):
            pairs.add((min(by_key[a][0], by_key[b][0]), max(by_key[a][0], by_key[b][0])))
    return sorted(pairs)


def named_groups(names: Sequence[str]) -> list[tuple[int, int]]:
    """Positions of (group, leader), as for `Nat King Cole Trio` and `Nat King Cole`."""
    keys = name_keys(from_texts(names)).to_pylist()
    positions = {key: position for position, key in enumerate(keys)}
    found = []
    for group, key in enumerate(keys):
        if leader := next((name for name in _leaders(key) if name in positions), None):
            found.append((group, positions[leader]))
    return found


def _leaders(key: str) -> Iterator[str]:
    """The keys of those whom this name could be a group of, the longest first."""
    if key.count(" ") < 2:
        return
    for gap in reversed(list(re.finditer("[ ,']", key))):
        leader, rest = key[: gap.start()], key[gap.start() :]
        is_long = " " in leader
        has_band = _AND_THE_BAND.fullmatch(rest) and (is_long or not is_given_name(leader))
        if has_band or (is_long and _AFTER_A_LEADER.fullmatch(rest)):
            yield leader
    first, _, rest = key.partition(" ")
    if re.fullmatch(_GROUP, first):
        yield rest


def _given_name_first(found: re.Match[str]) -> str:
    return f"{found[2]} {found[1]}" if is_given_name(found[2].partition(" ")[0]) else found[0]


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
