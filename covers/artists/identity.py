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
from covers.artists.credits import Credits, bare_ids, find_mentions, mentions_as_typed
from covers.artists.keys import PLACEHOLDER, carelessness, name_key, name_keys
from covers.artists.splitting import MOST_ARTISTS
from covers.codes import Numbers, combine, first_rows, join_groups

_UUID = r"^[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$"
_WITH_GUESTS = r"(?i)[ (\[](?:feat\.?|ft\.|featuring) "
_SELDOM = 2**-32  # A weight below that of any one use.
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
    spelling: Numbers
    spellings: pa.Array
    """The texts that the codes in `spelling` stand for."""
    credits: pa.Array
    is_crowded: Numbers
    """By credit: it has more artists than the limit, and so is given none."""
    notes: list[str]

    def merges(self) -> dict[str, list[str]]:
        """By shown name: the other spellings that it stands for."""
        artist, spelt = self._distinct_spellings()
        shown = take(self.names, artist)
        differs = to_numpy(pc.not_equal(shown, spelt)) & is_filled(spelt)
        others = defaultdict(list)
        for name, spelling in _pairs(take(shown, differs), take(spelt, differs)):
            others[name].append(spelling)
        return {name: sorted(spellings) for name, spellings in others.items()}

    def splits(self, credits: Numbers) -> dict[str, list[list[str]]]:
        """[leads, guests] of each of these credits that was split or shortened."""
        credit = np.repeat(np.arange(len(self.size), dtype=np.int32), self.size)
        chosen = np.flatnonzero(np.isin(credit, credits))
        texts = take(self.credits, credit[chosen]), take(self.spellings, self.spelling[chosen])
        chosen = chosen[to_numpy(pc.not_equal(*texts))]
        spelt = take(self.spellings, self.spelling[chosen])
        parts: dict[int, list[list[str]]] = defaultdict(lambda: [[], []])
        for number, is_guest, (spelling, artist_id) in zip(
            credit[chosen].tolist(),
            self.is_guest[chosen].tolist(),
            _pairs(spelt, take(self.ids, self.artist[chosen])),
            strict=True,
        ):
            parts[number][is_guest].append(spelling or f"id {artist_id}")
        split = take(self.credits, np.array(list(parts), int)).to_pylist()
        return dict(zip(split, parts.values(), strict=True))

    def match(self, names: pa.Array, ids: pa.Array) -> Numbers:
        """The artist of each row of a table of artists, or -1. An id decides, and else a name."""
        everyone = np.arange(len(self.names))
        artist, spelt = self._distinct_spellings()
        owner, spellings = np.concatenate([everyone, artist]), pa.concat_arrays([self.names, spelt])
        exactly = _sole_owner(names, spellings, owner)
        by_key = _sole_owner(name_keys(names), name_keys(spellings), owner)
        by_name = np.where(exactly >= 0, exactly, by_key)
        by_id = _sole_owner(ids := bare_ids(ids), self.ids, everyone)

        # The table's ids may be another catalogue's; then the names of equal ids disagree.
        is_checked = (by_id >= 0) & is_filled(names) & ~matches(ids, _UUID)
        pairs = name_keys(take(names, is_checked)), name_keys(take(self.names, by_id[is_checked]))
        agree = to_numpy(pc.equal(*pairs)) | (by_id == by_name)[is_checked]
        agree |= matches(pairs[1], r" \(id [^()]+\)$")
        if 2 * agree.sum() < len(agree):
            by_id[is_checked] = -1
        elif (by_id >= 0).any():
            by_name[is_filled(ids) & np.append(is_filled(self.ids), False)[by_name]] = -1
        by_name[np.isin(by_name, by_id)] = -1

        # Rows with different ids are namesakes; at most the one that is spelt exactly so is ours.
        by_name[(exactly < 0) & np.isin(by_name, exactly) & is_filled(ids)] = -1
        rows = np.flatnonzero(by_name >= 0)
        distinct = by_name[rows[first_rows(combine(by_name[rows], encode(ids)[0][rows]))]]
        by_name[rows[np.bincount(distinct)[by_name[rows]] > 1]] = -1
        return np.where(by_id >= 0, by_id, by_name)

    def _distinct_spellings(self) -> tuple[Numbers, pa.Array]:
        first = first_rows(combine(self.spelling, self.artist))
        return self.artist[first], take(self.spellings, self.spelling[first])


def identify(
    credits: Credits,
    aliases: Aliases,
    exact_names: bool = False,
    known: pa.Array | None = None,
    known_ids: pa.Array | None = None,
) -> Artists:
    """`known` and `known_ids` are those of a table of artists: evidence for splitting."""
    listed = {*aliases.whole, *aliases.merges}
    if exact_names:
        found = mentions_as_typed(credits)
    else:
        found = find_mentions(credits, listed, known, known_ids)
    credit, is_guest = found.credit, found.is_guest
    (key, keys), (text, texts), (artist_id, ids) = map(encode, (found.keys, found.names, found.ids))
    del found  # Its texts repeat, and take several times the memory of their codes.
    pa.default_memory_pool().release_unused()
    notes = aliases.unmatched(set(take(keys, _is_among(keys, listed)).to_pylist()))
    if aliases.merges:
        new_key, keys, is_renamed = _aliased(keys, aliases, str if exact_names else name_key)
        artist_id, key = artist_id * ~is_renamed[key], new_key[key]  # The user outranks even an id.

    is_nobody = matches(name_keys(keys) if exact_names else keys, PLACEHOLDER)
    is_nobody &= ~_is_among(keys, aliases.whole)
    is_crowded = np.bincount(credit, minlength=len(credits.texts)) > MOST_ARTISTS
    real = np.flatnonzero(((key > 0) | (artist_id > 0)) & ~is_nobody[key] & ~is_crowded[credit])
    real = real[np.argsort(credit[real], kind="stable")]
    credit, key, text, artist_id = credit[real], key[real], text[real], artist_id[real]
    uses = credits.uses[credit]
    if len(ids) > 1:  # One id may be credited as `A` and as `A feat. B`.
        uses = np.where(matches(texts, _WITH_GUESTS), _SELDOM, 1)[text] * uses
    artist = combine(_same_artist(key, keys, artist_id, ids, credits.sources[credit], uses))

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
        is_guest=is_guest[real],
        spelling=text,
        spellings=texts,
        credits=credits.texts,
        is_crowded=is_crowded,
        notes=notes,
    )


def _aliased(
    keys: pa.Array, aliases: Aliases, key_of: Callable[[str], str]
) -> tuple[Numbers, pa.Array, Numbers]:
    """The code of each key once the aliases apply, the keys of those codes, and which changed."""
    moves = {key: key_of(name) for key, name in aliases.merges.items() if key_of(name) != key}
    is_moved = _is_among(keys, moves)
    moved = map(moves.__getitem__, take(keys, is_moved).to_pylist())
    return *encode(put(keys, is_moved, moved)), is_moved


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
    if not is_filled(ids).any() or not (is_shared := _is_repeated(names)).any():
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


def _sole_owner(wanted: pa.Array, texts: pa.Array, owner: Numbers) -> Numbers:
    """For each wanted text, the owner of its equals among `texts`; -1 for none or several."""
    codes, distinct = encode(pa.concat_arrays([wanted, texts]))
    own, found = codes[len(wanted) :], np.full(len(distinct), -1)
    found[own] = owner
    found[own[found[own] != owner]] = found[0] = -1
    return found[codes[: len(wanted)]]


def _is_repeated(texts: pa.Array) -> Numbers:
    codes, _ = encode(texts)
    return np.bincount(codes)[codes] > 1


def _is_among(texts: pa.Array, others: Collection[str]) -> Numbers:
    return to_numpy(pc.is_in(texts, from_texts(others))) if others else np.zeros(len(texts), bool)


def _pairs(first: pa.Array, second: pa.Array) -> list[tuple[str, str]]:
    return list(zip(first.to_pylist(), second.to_pylist(), strict=True))
