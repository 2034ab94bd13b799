"""The artists of a build: who they are, what they are called, and which credits name them."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from covers.artists.aliases import Aliases
from covers.artists.identity import Identities, Sighting
from covers.artists.keys import Keys, is_placeholder
from covers.artists.mentions import Credits, Mention, Mentions, find_mentions, mentions_as_typed
from covers.artists.spellings import Spellings, number_values, tell_namesakes_apart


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
    ids = {}
    holders = mentions[mentions["id"] != ""].sort_values("id").drop_duplicates("artist")
    for number, artist_id, credit in holders[["artist", "id", "credit"]].to_numpy():
        ids[number], text = artist_id, credits.texts[credit]
        names[number] = names[number] or (f"{text} (id {artist_id})" if text else artist_id)
    tell_namesakes_apart(names, ids)

    order = sorted(range(len(names)), key=names.__getitem__)
    renumber = np.empty(len(names), dtype=np.int32)
    renumber[order] = np.arange(len(names))
    return Roster(
        [names[number] for number in order],
        {int(renumber[number]): artist_id for number, artist_id in ids.items()},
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
    uses = np.asarray(credits.uses)[credit]
    names = [*map(credits.texts.__getitem__, found.plain), *(m.name for m in found.others)]
    ids = [""] * plain + [mention.id for mention in found.others]
    key_of = str if exact_names else keys.__getitem__
    labels = list(map(key_of, names))
    chosen = [aliases.merges.get(label, "") for label in labels] if aliases.merges else []
    for position, alias in enumerate(chosen):
        if alias and key_of(alias) != labels[position]:
            labels[position], ids[position] = key_of(alias), ""  # The user outranks even an id.
    nobody = {k for k in set(labels) if is_placeholder(keys[k] if exact_names else k)}
    nobody = nobody.difference(aliases.whole)
    is_real = np.array([label not in nobody for label in labels], dtype=bool)
    if any(ids):
        sources = np.asarray(credits.sources)[credit].tolist()
        labels = _labels_by_id(list(map(Sighting, ids, sources, labels, uses.tolist())))
    is_real &= np.fromiter(map(bool, labels), bool, len(labels))
    columns = {
        "credit": credit,
        "name": pd.Series(names, dtype=object),
        "is_guest": np.array([False] * plain + [m.is_guest for m in found.others], dtype=bool),
        "id": pd.Series(ids, dtype=object),
        "uses": uses,
        "alias": pd.Series(chosen or [""] * len(names), dtype=object),
        "artist": number_values(labels)[0],
    }
    real = pd.DataFrame(columns)[is_real]
    return real.assign(artist=pd.factorize(real["artist"])[0])


def _labels_by_id(mentions: list[Sighting]) -> list[str]:
    """For each mention, a label that is equal exactly when the artist is."""
    identities = Identities(mention for mention in mentions if mention.id)
    return [
        identities.label(m.id, m.source) if m.id else identities.label_of_key.get(m.key, m.key)
        for m in mentions
    ]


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
