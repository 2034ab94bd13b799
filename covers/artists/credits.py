"""From distinct credits to the names and ids that they mention.

Arrow handles the credits that are one name, a list or a plain pair; few are left for Python.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import (
    chained,
    from_numpy,
    from_texts,
    is_filled,
    matches,
    take,
    text_scalar,
    to_numpy,
)
from covers.artists import splitting
from covers.artists.keys import name_key, name_keys
from covers.artists.splitting import BACKING, COMPOUND, Part
from covers.artists.writers import WRITING_TEAM, split_writers
from covers.codes import Numbers

_SEVERAL_IDS = r"[+,;|]"
_ROUNDS = 3


class Form(IntEnum):
    """How a column writes its credits."""

    CREDIT = 0
    LIST = 1
    NAME = 2
    """One artist by construction, as in a pair list."""
    VERSIONS = 3
    """A credit in a column where a slash parts separate recordings, not joint performers."""
    WRITERS = 4
    """The writers of a song."""


@dataclass(frozen=True)
class Credits:
    """Distinct credits, as parallel arrays. A missing text or id is the empty string."""

    texts: pa.Array
    ids: pa.Array
    sources: Numbers
    forms: Numbers
    uses: Numbers
    listed_names: pa.ListArray | None = None
    """Where a source gave a list; `texts` then only shows it."""
    listed_ids: pa.ListArray | None = None


Mention = tuple[int, str, str, bool]
"""A credit's number, a name, an id, and whether it is a guest's."""


@dataclass(frozen=True)
class Mentions:
    """Each name in each credit, as parallel arrays."""

    credit: Numbers
    names: pa.Array | pa.ChunkedArray
    keys: pa.Array | pa.ChunkedArray
    ids: pa.Array | pa.ChunkedArray
    is_guest: Numbers

    def filter(self, kept: Numbers) -> "Mentions":
        if kept.all():
            return self
        names, keys, ids = (take(column, kept) for column in (self.names, self.keys, self.ids))
        return Mentions(self.credit[kept], names, keys, ids, self.is_guest[kept])


def mentions_as_typed(credits: Credits) -> Mentions:
    is_listed = _is_list(credits.listed_names, len(credits.texts))
    chosen = np.flatnonzero(~is_listed)
    whole = _mentions(chosen, take(credits.texts, chosen), take(credits.ids, chosen))
    found = _joined(whole, _listed(credits, is_listed))
    return replace(found, keys=found.names)


def find_mentions(
    credits: Credits, whole: Collection[str], known: pa.Array | None, known_ids: pa.Array | None
) -> Mentions:
    """`whole` holds the keys never to split, and `known` further names, which have `known_ids`."""
    texts, forms = credits.texts, credits.forms
    is_listed = _is_list(credits.listed_names, len(texts))
    is_joint = matches(credits.ids, _SEVERAL_IDS) | _is_list(credits.listed_ids, len(texts))
    is_joint &= ~is_listed
    is_open = ~is_listed & ~is_joint & ~is_filled(credits.ids)
    is_compound = matches(texts, COMPOUND) & is_open & (forms != Form.NAME)
    if (is_versions := is_compound & (forms == Form.VERSIONS)).any():
        is_compound &= ~(is_versions & matches(texts, "/"))
    if (by_writers := is_open & (forms == Form.WRITERS)).any():
        by_writers &= is_compound | matches(texts, WRITING_TEAM)
        is_compound &= ~by_writers

    known = _blanks(0) if known is None else known
    known_ids = _blanks(len(known)) if known_ids is None else bare_ids(known_ids)
    table = _mentions(np.full(len(known), -1), known, known_ids)
    chosen = np.flatnonzero(~(is_listed | is_joint | is_compound | by_writers))
    found = _joined(
        _mentions(chosen, take(texts, chosen), bare_ids(take(credits.ids, chosen))),
        _listed(credits, is_listed),
    )
    found = _joined(found, _named_by_ids(credits, np.flatnonzero(is_joint), found, table))
    if is_compound.any():
        found = _joined(found, _split(credits, is_compound, found, whole, table))
    if by_writers.any():
        found = _joined(found, _writers(credits, by_writers, found, whole))
    is_part = np.bincount(found.credit)[found.credit] > 1
    return found.filter(~(is_part & matches(found.names, BACKING)))


def _split(
    credits: Credits, chosen: Numbers, found: Mentions, whole: Collection[str], table: Mentions
) -> Mentions:
    """The artists of the chosen credits, with the names `found` so far as evidence."""
    is_writer = credits.forms[found.credit] == Form.WRITERS
    if is_writer.any():  # Writers called Hall and Oates say nothing about Hall & Oates.
        found = found.filter(~is_writer | matches(found.keys, " "))
    keys = chained(found.keys, table.keys)
    # A table's word is enough for a name, but tables also list the bands of leaders.
    listed = np.where(matches(table.names, "(?i)^the "), 1, np.inf)
    uses = np.concatenate([credits.uses[found.credit], listed])
    is_compound = matches(chained(found.names, table.names), COMPOUND)
    whole = {*whole, *take(keys, is_compound).to_pylist()}

    pairs = _known_pairs(credits, chosen & (credits.forms == Form.CREDIT), keys, whole)
    rest = np.flatnonzero(chosen & (np.bincount(pairs.credit, minlength=len(chosen)) == 0))
    texts = take(credits.texts, rest).to_pylist()
    is_list = (credits.forms[rest] == Form.LIST).tolist()
    given = zip(texts, is_list, credits.uses[rest].tolist(), strict=True)
    splitter = splitting.Splitter(given, whole, partial(_count, keys, uses))
    split = [
        (credit, name, "", is_guest)
        for credit, parts in zip(rest.tolist(), map(splitter.split, texts, is_list), strict=True)
        for name, is_guest in parts
    ]
    return _joined(pairs, _gathered(split))


def _known_pairs(
    credits: Credits, chosen: Numbers, keys: pa.Array, whole: Collection[str]
) -> Mentions:
    """Those of the chosen credits that plainly join two of the artists with these keys."""
    texts, numbers, parts = take(credits.texts, chosen), np.flatnonzero(chosen), []
    for joiner in ("&", "feat."):
        pairs, names = splitting.plain_pairs(texts, joiner)
        is_guest = np.tile([False, joiner == "feat."], len(pairs))
        parts.append(replace(_mentions(np.repeat(numbers[pairs], 2), names), is_guest=is_guest))
    found = _joined(*parts)
    is_known = to_numpy(pc.is_in(found.keys, keys))
    is_pair = is_known[::2] & is_known[1::2]
    if whole:
        joint_keys = name_keys(take(credits.texts, found.credit[::2]))
        is_pair &= ~to_numpy(pc.is_in(joint_keys, from_texts(whole)))
    return found.filter(np.repeat(is_pair, 2))


def _count(keys: pa.Array, uses: Numbers, wanted: list[str]) -> dict[str, float]:
    """The sum of `uses` for each wanted key that is among `keys`."""
    distinct = list(set(wanted))
    positions = pc.index_in(keys, from_texts(distinct))
    is_wanted = to_numpy(positions.is_valid())
    totals = np.bincount(to_numpy(positions)[is_wanted], uses[is_wanted], len(distinct))
    return {key: total for key, total in zip(distinct, totals.tolist(), strict=True) if total}


def _writers(
    credits: Credits, chosen: Numbers, found: Mentions, whole: Collection[str]
) -> Mentions:
    is_writer = credits.forms[found.credit] == Form.WRITERS
    acts = take(found.keys, ~is_writer & matches(found.names, COMPOUND)).to_pylist()
    texts = take(credits.texts, chosen).to_pylist()
    split = split_writers(texts, whole, set(acts), take(found.keys, is_writer).to_pylist())
    numbered = zip(np.flatnonzero(chosen).tolist(), split, strict=True)
    return _gathered([(credit, name, "", False) for credit, names in numbered for name in names])


def _listed(credits: Credits, is_listed: Numbers) -> Mentions:
    """A list's names take its ids in order, if there are as many."""
    if not len(chosen := np.flatnonzero(is_listed)):
        return _gathered([])
    names, ids = take(credits.listed_names, chosen), _id_lists(credits, chosen)
    size, id_count = (to_numpy(pc.list_value_length(lists)) for lists in (names, ids))
    is_paired = size == id_count
    ids = bare_ids(ids.flatten())
    if not is_paired.all():
        ids = take(ids, np.repeat(is_paired, id_count))
        ids = pc.replace_with_mask(_blanks(size.sum()), from_numpy(np.repeat(is_paired, size)), ids)
    return _mentions(np.repeat(chosen, size), names.flatten().fill_null(text_scalar("")), ids)


def _id_lists(credits: Credits, chosen: Numbers) -> pa.ListArray:
    """`194+3207`, `[194, 3207]` and `194;3207` hold two ids."""
    ids = pc.split_pattern_regex(take(credits.ids, chosen), _SEVERAL_IDS)
    if credits.listed_ids is None:
        return ids
    is_listed = from_numpy(_is_list(credits.listed_ids, len(credits.ids))[chosen])
    return pc.if_else(is_listed, take(credits.listed_ids, chosen), ids)


def bare_ids(ids: pa.Array) -> pa.Array:
    """Without brackets and quotes, and without the `.0` of a spreadsheet."""
    ids = pc.ascii_trim(ids.fill_null(text_scalar("")), "[]'\" ")
    if not to_numpy(is_float := pc.ends_with(ids, ".0")).any():
        return ids
    return pc.if_else(is_float, pc.utf8_slice_codeunits(ids, 0, -2), ids)


def _named_by_ids(credits: Credits, chosen: Numbers, *alone: Mentions) -> Mentions:
    """A mention for each id of the chosen credits."""
    if not len(chosen):
        return _gathered([])
    lists = _id_lists(credits, chosen)
    flat = bare_ids(lists.flatten())
    keys_of: dict[str, set[str]] = defaultdict(set)
    for found in alone:
        found = found.filter(to_numpy(pc.is_in(found.ids, flat)))
        for artist_id, key in zip(found.ids.to_pylist(), found.keys.to_pylist(), strict=True):
            keys_of[artist_id] |= {key, key.partition(" [")[0]}
    ids = pa.ListArray.from_arrays(lists.offsets, flat).to_pylist()
    ids = [list(dict.fromkeys(filter(None, own))) or [""] for own in ids]
    joint = list(zip(ids, take(credits.texts, chosen).to_pylist(), strict=True))
    return _gathered(
        [
            (credit, name, artist_id, is_guest)
            for credit, named in zip(chosen.tolist(), _name_ids(joint, keys_of), strict=True)
            for artist_id, (name, is_guest) in named.items()
        ]
    )


def _name_ids(
    joint: list[tuple[list[str], str]], keys_of: dict[str, set[str]]
) -> list[dict[str, Part]]:
    """For each (ids, credit), the part that each id stands for, in an order unrelated to the text.

    `keys_of` holds the names of the ids that stand alone somewhere. Any other is the name that its
    credits most often leave over, which may in turn settle those of its partners.
    """
    found = [_matched(ids, credit, keys_of) for ids, credit in joint]
    unsettled = list(range(len(joint)))
    for _ in range(_ROUNDS):
        unsettled = [n for n in unsettled if len(found[n][0]) < len(joint[n][0])]
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for number in unsettled:
            named, left_over = found[number]
            for artist_id in set(joint[number][0]) - named.keys():
                votes[artist_id].update({name_key(name) for name, _ in left_over})
        for artist_id, counted in votes.items():
            best = [*counted.most_common(2), ("", 0), ("", 0)]
            if best[0][1] > best[1][1]:
                keys_of[artist_id].add(best[0][0])
        for number in unsettled:
            found[number] = _matched(*joint[number], keys_of)
    return [_completed(*given, *matched) for given, matched in zip(joint, found, strict=True)]


def _matched(
    ids: list[str], credit: str, keys_of: dict[str, set[str]]
) -> tuple[dict[str, Part], list[Part]]:
    """The parts that are known names of these ids, and the parts left over."""
    if len(ids) == 1:
        return {ids[0]: (credit, False)}, []
    id_of = {key: artist_id for artist_id in ids for key in keys_of.get(artist_id, ())}
    named: dict[str, Part] = {}
    left_over = []
    for name, is_guest in splitting.parts_of(credit, id_of):
        artist_id = id_of.get(name_key(name))
        if artist_id and artist_id not in named:
            named[artist_id] = (name, is_guest)
        else:
            left_over.append((name, is_guest))
    return named, left_over


def _completed(
    ids: list[str], credit: str, named: dict[str, Part], left_over: list[Part]
) -> dict[str, Part]:
    """The other ids take the other parts in order, if there are as many; else they get no name."""
    unnamed = [artist_id for artist_id in ids if artist_id not in named]
    if len(unnamed) > len(left_over) and splitting.has_backing(credit):  # Its chorus has an id.
        return named | dict(zip(unnamed, left_over, strict=False))
    # Too many parts mean that some belong together, as in `Damon & Naomi feat. A Guest`.
    sides = [list(side) for _, side in groupby(left_over, key=lambda part: part[1])]
    for division in ([[part] for part in left_over], sides, [left_over] if sides else []):
        parts = [_stretch(credit, side) for side in division]
        overlaps = any(name in text for name, _ in named.values() for text, _ in parts)
        if len(parts) == len(unnamed) and (len(parts) == len(left_over) or not overlaps):
            named = named | dict(zip(unnamed, parts, strict=True))
            break
    return {artist_id: named.get(artist_id, ("", False)) for artist_id in ids}


def _stretch(credit: str, parts: list[Part]) -> Part:
    """The credit from the first of these parts to the last."""
    (first, is_guest), (last, _) = parts[0], parts[-1]
    if len(parts) == 1:
        return first, is_guest
    return credit[credit.find(first) : credit.rfind(last)] + last, is_guest


def _is_list(lists: pa.ListArray | None, count: int) -> Numbers:
    return np.zeros(count, bool) if lists is None else is_filled(lists)


def _blanks(count: int) -> pa.Array:
    return pa.repeat(text_scalar(""), int(count))


def _mentions(credit: Numbers, names: pa.Array, ids: pa.Array | None = None) -> Mentions:
    ids = _blanks(len(names)) if ids is None else ids
    return Mentions(credit, names, name_keys(names), ids, np.zeros(len(names), bool))


def _gathered(mentions: Sequence[Mention]) -> Mentions:
    credit, names, ids, is_guest = zip(*mentions, strict=True) if mentions else [()] * 4
    found = _mentions(np.array(credit, int), from_texts(names), from_texts(ids))
    return replace(found, is_guest=np.array(is_guest, bool))


def _joined(*parts: Mentions) -> Mentions:
    return Mentions(
        np.concatenate([part.credit for part in parts], dtype=np.int32),
        chained(*(part.names for part in parts)),
        chained(*(part.keys for part in parts)),
        chained(*(part.ids for part in parts)),
        np.concatenate([part.is_guest for part in parts]),
    )
