"""The artists of a build: who they are, what they are called, and which credits name them."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from covers.artists.aliases import Aliases
from covers.artists.identity import identify
from covers.artists.keys import Keys, is_placeholder
from covers.artists.mentions import Credits, Mention, Mentions, find_mentions, mentions_as_typed
from covers.artists.spellings import Spellings, tell_namesakes_apart
from covers.codes import combine


@dataclass(frozen=True)
class Roster:
    names: list[str]
    """Distinct and sorted, so that an artist's number does not depend on the order of the input."""
    ids: dict[int, str]
    members: pd.DataFrame
    """credit, artist, is_guest."""
    crowded: set[int]
    merges: Callable[[], dict[str, list[str]]]
    """The other spellings of each artist who has any. Like `splits`, worked out when asked for."""
    splits: Callable[[], dict[str, list[list[str]]]]
    """[leads, guests] of each credit that was split or shortened."""


def build_roster(credits: Credits, aliases: Aliases, exact_names: bool) -> Roster:
    keys = Keys()
    found = mentions_as_typed(credits) if exact_names else find_mentions(credits, aliases, keys)
    mentions = _real_mentions(credits, found, aliases, keys, exact_names)
    artist = mentions["artist"].to_numpy()
    spellings = Spellings(artist, mentions["name"].tolist(), mentions["uses"].to_numpy())
    names = spellings.commonest()
    for number, alias in mentions.loc[mentions["alias"] != "", ["artist", "alias"]].to_numpy():
        names[number] = alias
    holders = mentions.loc[mentions["id"] != "", ["artist", "id", "credit"]]
    ids: dict[int, str] = {}
    unnamed = {number for number, name in enumerate(names) if not name}
    for number, artist_id, credit in zip(
        *(holders[name].tolist() for name in holders), strict=True
    ):
        ids[number] = min(artist_id, ids.get(number, artist_id))
        if number in unnamed:
            text = credits.texts[credit]
            called = f"{text} (id {artist_id})" if text else artist_id
            names[number] = min(called, names[number] or called)
    tell_namesakes_apart(names, ids)

    order = np.asarray(pc.sort_indices(pa.array(names, pa.string())))
    renumber = np.empty(len(names), dtype=np.int32)
    renumber[order] = np.arange(len(names))
    return Roster(
        [names[number] for number in order.tolist()],
        dict(zip(renumber[list(ids)].tolist(), ids.values(), strict=True)),
        mentions[["credit", "is_guest"]].assign(artist=renumber[artist]),
        found.crowded,
        partial(spellings.other_than, names),
        partial(_splits, credits, found),
    )


def _real_mentions(
    credits: Credits, found: Mentions, aliases: Aliases, keys: Keys, exact_names: bool
) -> pd.DataFrame:
    """credit, name, is_guest, id, uses, alias and artist of each mention but the placeholders."""
    plain = len(found.plain)
    credit = np.array([*found.plain, *(m.credit for m in found.others)], dtype=np.int32)
    uses = credits.uses[credit]
    names = [*map(credits.texts.__getitem__, found.plain), *(m.name for m in found.others)]
    ids = [""] * plain + [mention.id for mention in found.others]
    key_of = str if exact_names else keys.__getitem__
    labels = [*found.plain_keys, *map(key_of, names[plain:])]
    chosen = [aliases.merges.get(label, "") for label in labels] if aliases.merges else []
    for position, alias in enumerate(chosen):
        if alias and key_of(alias) != labels[position]:
            labels[position], ids[position] = key_of(alias), ""  # The user outranks even an id.
    artist = identify(labels, ids, np.asarray(credits.sources)[credit], uses)
    is_real = np.array(list(map(any, zip(labels, ids, strict=True))), dtype=bool)
    for position, key in enumerate(map(keys.__getitem__, labels) if exact_names else labels):
        if is_placeholder(key) and labels[position] not in aliases.whole:
            is_real[position] = False
    columns = {
        "credit": credit,
        "name": pd.Series(names, dtype=object),
        "is_guest": np.array([False] * plain + [m.is_guest for m in found.others], dtype=bool),
        "id": pd.Series(ids, dtype=object),
        "uses": uses,
        "alias": pd.Series(chosen or [""] * len(names), dtype=object),
        "artist": artist,
    }
    real = pd.DataFrame(columns, copy=False)[is_real]
    return real.assign(artist=combine(artist[is_real]))


def _splits(credits: Credits, found: Mentions) -> dict[str, list[list[str]]]:
    parts: dict[int, list[Mention]] = defaultdict(list)
    for mention in found.others:
        if mention.name != credits.texts[mention.credit]:
            parts[mention.credit].append(mention)
    return {
        credits.texts[credit]: [
            [m.name or f"id {m.id}" for m in mentions if m.is_guest == guests]
            for guests in (False, True)
        ]
        for credit, mentions in parts.items()
    }
