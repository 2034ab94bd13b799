"""The artists of a build: who they are, what they are called, and which credits name them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from covers.artists.aliases import Aliases
from covers.artists.identity import Identities, Sighting
from covers.artists.keys import is_placeholder, name_key, usual_spelling
from covers.artists.mentions import Credits, Mention, Mentions, find_mentions, mentions_as_typed

_SHORT_ID = 8


@dataclass(frozen=True)
class Roster:
    names: list[str]
    """Distinct and sorted, so that an artist's number does not depend on the order of the input."""
    ids: dict[int, str]
    members: pd.DataFrame
    """credit, artist, is_guest."""
    crowded: set[int]
    merges: dict[str, list[str]]
    """The other spellings of each artist who has any."""
    splits: Callable[[], dict[str, list[list[str]]]]
    """[leads, guests] of each credit that was split or shortened. Worked out only if asked for."""


def build_roster(credits: Credits, aliases: Aliases, exact_names: bool) -> Roster:
    found = mentions_as_typed(credits) if exact_names else find_mentions(credits, aliases)
    credit = [*found.plain, *(mention.credit for mention in found.others)]
    spellings = [*(credits.texts[c] for c in found.plain), *(m.name for m in found.others)]
    key_of = str if exact_names else name_key
    keys = [*found.plain_keys, *(key_of(mention.name) for mention in found.others)]
    ids = {len(found.plain) + i: m.id for i, m in enumerate(found.others) if m.id}
    uses = np.asarray(credits.uses)[np.array(credit, dtype=np.int64)].tolist()

    chosen_names = {}
    for position, key in enumerate(keys) if aliases.merges else ():
        if key in aliases.merges:
            keys[position] = key_of(aliases.merges[key])
            chosen_names[position] = aliases.merges[key]
            if keys[position] != key:
                ids.pop(position, None)  # The user's word outranks even an id.
    labels = _labels(keys, ids, {p: (credits.sources[credit[p]], uses[p]) for p in ids})
    for position, key in enumerate(map(name_key, keys) if exact_names else keys):
        if is_placeholder(key) and keys[position] not in aliases.whole:
            labels[position] = None

    numbers = pd.factorize(np.array(labels, dtype=object))[0]
    names, merges = _shown_names(numbers.tolist(), spellings, uses)
    for position, name in chosen_names.items():
        if numbers[position] >= 0:
            merges.setdefault(numbers[position], [names[numbers[position]]])
            names[numbers[position]] = name
    artist_ids: dict[int, str] = {}
    for position, artist_id in sorted(ids.items(), key=lambda item: item[1]):
        if (number := int(numbers[position])) >= 0:
            artist_ids.setdefault(number, artist_id)
            if not names[number]:
                names[number] = _called_by_id(credits.texts[credit[position]], artist_id)
    _tell_namesakes_apart(names, artist_ids)

    order = sorted(range(len(names)), key=names.__getitem__)
    renumber = np.empty(len(names), dtype=np.int32)
    renumber[order] = np.arange(len(names))
    is_guest = np.zeros(len(credit), dtype=bool)
    is_guest[len(found.plain) :] = [mention.is_guest for mention in found.others]
    real = numbers >= 0
    members = {
        "credit": np.array(credit, dtype=np.int32)[real],
        "artist": renumber[numbers[real]],
        "is_guest": is_guest[real],
    }
    others = {names[n]: [s for s in seen if s != names[n]] for n, seen in merges.items()}
    return Roster(
        [names[number] for number in order],
        {int(renumber[number]): artist_id for number, artist_id in artist_ids.items()},
        pd.DataFrame(members),
        found.crowded,
        {name: spelled for name, spelled in others.items() if spelled},
        partial(_splits, credits, found),
    )


def _labels(
    keys: list[str], ids: dict[int, str], seen: dict[int, tuple[int, int]]
) -> list[str | None]:
    """For each mention, a label that is equal exactly when the artist is."""
    if not ids:
        return [key or None for key in keys]
    identities = Identities(Sighting(ids[p], seen[p][0], keys[p], seen[p][1]) for p in ids)
    labels = [identities.label_of_key.get(key, key) or None for key in keys]
    for position, artist_id in ids.items():
        labels[position] = identities.label(artist_id, seen[position][0])
    return labels


def _shown_names(
    numbers: list[int], spellings: list[str], uses: list[int]
) -> tuple[list[str], dict[int, list[str]]]:
    """Each artist's commonest spelling, and all the spellings of those who have several."""
    first: dict[int, str] = {}
    varied: dict[int, dict[str, int]] = {}
    for number, spelling in zip(numbers, spellings, strict=True):
        if number >= 0 and spelling and first.setdefault(number, spelling) != spelling:
            varied[number] = {}
    for number, spelling, count in zip(numbers, spellings, uses, strict=True):
        if number in varied and spelling:
            varied[number][spelling] = varied[number].get(spelling, 0) + count
    first |= {number: usual_spelling(counts) for number, counts in varied.items()}
    names = [first.get(number, "") for number in range(max(numbers, default=-1) + 1)]
    return names, {number: sorted(counts) for number, counts in varied.items()}


def _called_by_id(credit: str, artist_id: str) -> str:
    return f"{credit} (id {artist_id})" if credit else artist_id


def _tell_namesakes_apart(names: list[str], ids: dict[int, str]) -> None:
    for length in (_SHORT_ID, None):
        counts = Counter(names) if ids else Counter()
        for number, artist_id in ids.items():
            if counts[names[number]] > 1:
                names[number] += f" (id {artist_id if len(artist_id) < 32 else artist_id[:length]})"
    taken: set[str] = set()
    for number in range(len(names)) if len(set(names)) < len(names) else ():
        while names[number] in taken:
            names[number] += "*"
        taken.add(names[number])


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
