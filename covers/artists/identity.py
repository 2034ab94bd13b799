"""Which mentions are the same artist, and the name that each artist is shown by.

An id means something only within its source, unless it is a UUID. So across sources two ids are
one artist when they are equal and share a spelling, or when nobody else has their name.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import encode, from_texts, is_filled, matches, put, take, to_numpy
from covers.artists.aliases import Aliases
from covers.artists.credits import Credits, find_mentions
from covers.artists.keys import PLACEHOLDER, carelessness, name_key, name_keys
from covers.artists.splitting import MOST_ARTISTS
from covers.codes import Numbers, combine, first_rows, join_groups

_UUID = r"^[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"
_EVERY_SOURCE = -1
_SHORT_ID = 8
_LONG_ID = 32


@dataclass(frozen=True)
class Artists:
    """The artists of a build, and the credits that name them."""

    names: pa.Array
    """Distinct and sorted, so that an artist's number does not depend on the order of the input."""
    ids: pa.Array
    start: Numbers
    """By credit: its members are the `size` places from here in the next three arrays."""
    size: Numbers
    artist: Numbers
    is_guest: Numbers
    spelling: pa.Array
    credits: pa.Array
    is_crowded: Numbers
    """By credit: it has more artists than the limit, and so is given none."""
    notes: list[str]

    def merges(self) -> dict[str, list[str]]:
        """By shown name: the other spellings that it stands for."""
        shown = take(self.names, self.artist)
        differs = to_numpy(pc.not_equal(shown, self.spelling)) & is_filled(self.spelling)
        others = defaultdict(set)
        for name, spelling in _pairs(take(shown, differs), take(self.spelling, differs)):
            others[name].add(spelling)
        return {name: sorted(spellings) for name, spellings in others.items()}

    def splits(self) -> dict[str, list[list[str]]]:
        """[leads, guests] of each credit that was split or shortened."""
        credit = np.repeat(np.arange(len(self.size)), self.size)
        chosen = np.flatnonzero(to_numpy(pc.not_equal(take(self.credits, credit), self.spelling)))
        parts: dict[int, list[list[str]]] = defaultdict(lambda: [[], []])
        for number, is_guest, (spelling, artist_id) in zip(
            credit[chosen].tolist(),
            self.is_guest[chosen].tolist(),
            _pairs(take(self.spelling, chosen), take(self.ids, self.artist[chosen])),
            strict=True,
        ):
            parts[number][is_guest].append(spelling or f"id {artist_id}")
        texts = take(self.credits, np.array(list(parts), int)).to_pylist()
        return dict(zip(texts, parts.values(), strict=True))


def identify(credits: Credits, aliases: Aliases, exact_names: bool = False) -> Artists:
    found = find_mentions(credits, {*aliases.whole, *aliases.merges}, exact_names)
    key_of: Callable[[str], str] = str if exact_names else name_key
    moves = {key: key_of(name) for key, name in aliases.merges.items() if key_of(name) != key}
    is_renamed = _is_among(found.keys, moves)
    renamed = map(moves.__getitem__, take(found.keys, is_renamed).to_pylist())
    key, keys = encode(put(found.keys, is_renamed, renamed))
    artist_id, ids = encode(found.ids)
    artist_id = artist_id * ~is_renamed  # The user outranks even an id.

    is_nobody = matches(name_keys(keys) if exact_names else keys, PLACEHOLDER)
    is_nobody &= ~_is_among(keys, aliases.whole)
    is_crowded = np.bincount(found.credit, minlength=len(credits.texts)) > MOST_ARTISTS
    is_real = ((key > 0) | (artist_id > 0)) & ~is_nobody[key] & ~is_crowded[found.credit]
    real = np.flatnonzero(is_real)
    real = real[np.argsort(found.credit[real], kind="stable")]
    credit, key, artist_id = found.credit[real], key[real], artist_id[real]
    uses, spelling = credits.uses[credit], take(found.names, real)
    artist = combine(_same_artist(key, keys, artist_id, ids, credits.sources[credit], uses))

    text, texts = encode(spelling)
    names = take(texts, _commonest(artist, text, texts, uses, carelessness))
    is_alias = _is_among(keys, aliases.merges)[key]
    alias = np.zeros(len(names), int)
    alias[artist[is_alias]] = key[is_alias]
    chosen = take(keys, alias[alias > 0]).to_pylist()
    names = put(names, alias > 0, map(aliases.merges.__getitem__, chosen))
    ids = take(ids, _commonest(artist, artist_id, ids, 0 * uses, str))
    names = _told_apart(_name_the_unnamed(names, ids, artist, credit, credits), ids)

    order = to_numpy(pc.sort_indices(names))
    renumber = np.empty(len(names), np.int32)
    renumber[order] = np.arange(len(names))
    size = np.bincount(credit, minlength=len(credits.texts)).astype(np.int32)
    return Artists(
        names=take(names, order),
        ids=take(ids, order),
        start=np.cumsum(size, dtype=np.int32) - size,
        size=size,
        artist=renumber[artist],
        is_guest=found.is_guest[real],
        spelling=spelling,
        credits=credits.texts,
        is_crowded=is_crowded,
        notes=[],
    )


def _same_artist(
    key: Numbers, keys: pa.Array, artist_id: Numbers, ids: pa.Array, source: Numbers, uses: Numbers
) -> Numbers:
    """For each mention, a number that is equal exactly when the artist is."""
    has_id = artist_id > 0
    if not has_id.any():
        return key
    own_key, artist_id = key[has_id], artist_id[has_id]
    scope = np.where(matches(ids, _UUID)[artist_id], _EVERY_SOURCE, source[has_id])
    holder, named = combine(artist_id, scope), own_key > 0
    holder = join_groups(holder, holder[named], combine(artist_id[named], own_key[named]))
    usual = _commonest(holder, own_key, keys, uses[has_id], str)[holder]

    holders = first_rows(combine(holder, scope))
    rivals = combine(usual[holders], scope[holders])
    is_contested = np.arange(len(keys)) == 0
    is_contested[usual[holders][np.bincount(rivals)[rivals] > 1]] = True
    artist = np.where(is_contested[usual], len(keys) + combine(usual, artist_id), usual)

    # A mention without an id may use one artist's lesser spelling.
    lesser = np.flatnonzero(named & ~np.isin(own_key, usual))
    lesser = lesser[first_rows(combine(own_key[lesser], artist[lesser]))]
    lesser = lesser[np.bincount(own_key[lesser])[own_key[lesser]] == 1]
    artist_of_key = np.arange(len(keys))
    artist_of_key[own_key[lesser]] = artist[lesser]
    artists: Numbers = artist_of_key[key]
    artists[has_id] = artist
    return artists


def _commonest(
    group: Numbers, code: Numbers, texts: pa.Array, uses: Numbers, order: Callable[[str], Any]
) -> Numbers:
    """By group: the code of its most used text, and of equals the first in `order`. 0 for none."""
    best = np.zeros(int(group.max(initial=-1)) + 1, np.int32)
    group, uses, code = group[code > 0], uses[code > 0], code[code > 0]
    pair = combine(code, group)
    first, count = first_rows(pair), np.bincount(pair, uses)
    most = np.zeros(len(best))
    np.maximum.at(most, group[first], count)
    first = first[count == most[group[first]]]
    best[group[first]] = code[first]
    tied = first[np.bincount(group[first])[group[first]] > 1]
    merits = list(map(order, take(texts, code[tied]).to_pylist()))
    tied = tied[sorted(range(len(tied)), key=merits.__getitem__, reverse=True)]
    best[group[tied]] = code[tied]
    return best


def _name_the_unnamed(
    names: pa.Array, ids: pa.Array, artist: Numbers, credit: Numbers, credits: Credits
) -> pa.Array:
    """An artist whom only an id tells of is called after a credit of theirs, and that id."""
    is_unnamed = ~is_filled(names)
    artist, credit = artist[is_unnamed[artist]], credit[is_unnamed[artist]]
    called = defaultdict(list)
    texts = _pairs(take(credits.texts, credit), take(ids, artist))
    for number, (text, artist_id) in zip(artist.tolist(), texts, strict=True):
        called[number].append(f"{text} (id {artist_id})" if text else artist_id)
    return put(names, is_unnamed, (min(called[number]) for number in sorted(called)))


def _told_apart(names: pa.Array, ids: pa.Array) -> pa.Array:
    """Add the id to equal names; the start of a long id, unless even that is shared."""
    if not (is_shared := _is_repeated(names)).any():
        return names
    is_shared &= is_filled(ids)
    namesakes = _pairs(take(names, is_shared), take(ids, is_shared))
    short = [(name, i if len(i) < _LONG_ID else i[:_SHORT_ID]) for name, i in namesakes]
    shared = Counter(short)
    labelled = (
        f"{name} (id {start if shared[name, start] == 1 else artist_id})"
        for (name, start), (_, artist_id) in zip(short, namesakes, strict=True)
    )
    names = put(names, is_shared, labelled)
    while (is_taken := _is_repeated(names)).any():  # A source may itself spell a name that way.
        is_taken[first_rows(to_numpy(names.dictionary_encode().indices))] = False
        names = put(names, is_taken, (f"{name}*" for name in take(names, is_taken).to_pylist()))
    return names


def _is_repeated(texts: pa.Array) -> Numbers:
    codes, _ = encode(texts)
    return np.bincount(codes)[codes] > 1


def _is_among(texts: pa.Array, others: Collection[str]) -> Numbers:
    return to_numpy(pc.is_in(texts, from_texts(others))) if others else np.zeros(len(texts), bool)


def _pairs(first: pa.Array, second: pa.Array) -> list[tuple[str, str]]:
    return list(zip(first.to_pylist(), second.to_pylist(), strict=True))
