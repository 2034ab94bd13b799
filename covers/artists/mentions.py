"""From distinct credits to the names that they mention."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.artists import grammar
from covers.artists.aliases import Aliases
from covers.artists.joint_ids import JointIds
from covers.artists.keys import Keys, name_key
from covers.artists.splitting import MOST_ARTISTS, Splitter
from covers.codes import Numbers


class Form(IntEnum):
    CREDIT = 0
    LIST = 1
    NAME = 2
    """One artist by construction, as in a pair list."""
    VERSIONS = 3
    """A credit in a column where a slash parts separate recordings, not joint performers."""


@dataclass(frozen=True)
class Credits:
    """Distinct credits, as parallel lists."""

    texts: Sequence[str]
    ids: Sequence[str]
    sources: Sequence[int]
    forms: Sequence[int]
    uses: Numbers


class Mention(NamedTuple):
    credit: int
    name: str
    is_guest: bool = False
    id: str = ""


@dataclass
class Mentions:
    plain: list[int]
    """The credits that are one name with no id. Most are, and are handled in bulk."""
    plain_keys: list[str]
    others: list[Mention] = field(default_factory=list)
    crowded: set[int] = field(default_factory=set)
    """Credits with more artists than the limit."""

    def add(self, credit: int, mentions: list[Mention]) -> None:
        if len(mentions) > MOST_ARTISTS:
            self.crowded.add(credit)
        else:
            self.others += mentions


def mentions_as_typed(credits: Credits) -> Mentions:
    found = Mentions([], [])
    for credit, (text, artist_id) in enumerate(zip(credits.texts, credits.ids, strict=True)):
        if (items := grammar.items(text)) is not None:
            found.add(credit, _listed(credit, items, grammar.split_ids(artist_id)))
        elif artist_id:
            found.others.append(Mention(credit, text, id=artist_id))
        elif text:
            found.plain.append(credit)
            found.plain_keys.append(text)
    return found


def find_mentions(credits: Credits, aliases: Aliases, keys: Keys) -> Mentions:
    texts, forms = credits.texts, credits.forms
    has_ids = np.fromiter(map(bool, credits.ids), bool, len(texts))
    is_compound = np.array(pc.match_substring_regex(pa.array(texts), grammar.COMPOUND)) & ~has_ids
    for credit in np.flatnonzero(is_compound & (np.asarray(forms) >= Form.NAME)).tolist():
        is_compound[credit] = forms[credit] == Form.VERSIONS and "/" not in texts[credit]
    compound, with_ids = np.flatnonzero(is_compound).tolist(), np.flatnonzero(has_ids).tolist()
    plain = [credit for credit in np.flatnonzero(~is_compound & ~has_ids).tolist() if texts[credit]]
    plain_texts = list(map(texts.__getitem__, plain))
    found = Mentions(plain, list(map(name_key, plain_texts)))
    keys.update(key_of_plain := dict(zip(plain_texts, found.plain_keys, strict=True)))
    featured = _mention_by_ids(credits, with_ids, found)
    splitter = Splitter(
        keys,
        key_of_plain,
        [(texts[credit], forms[credit] == Form.LIST) for credit in compound]
        + [(text, False) for _, text in featured],
        whole={*aliases.whole, *aliases.merges, *(keys[m.name] for m in found.others)},
    )
    for credit in compound:
        parts = splitter.split(texts[credit], forms[credit] == Form.LIST)
        found.add(credit, [Mention(credit, name, is_guest) for name, is_guest in parts])
    for credit, text in featured:
        found.add(credit, [Mention(credit, name, True) for name, _ in splitter.split(text)])
    return found


def _mention_by_ids(credits: Credits, chosen: list[int], found: Mentions) -> list[tuple[int, str]]:
    """Add a mention for each id. Returns the `feat.` guests that no id stands for."""
    joint, featured = [], []
    for credit in chosen:
        text, ids = credits.texts[credit], grammar.split_ids(credits.ids[credit])
        if (items := grammar.items(text)) is not None:
            found.add(credit, _listed(credit, items, ids))
        elif len(ids) > MOST_ARTISTS:
            found.crowded.add(credit)
        elif len(ids) > 1:
            joint.append((credit, ids, text))
        elif ids or text:
            lead, guests = grammar.lead_and_featured(text)
            found.others.append(Mention(credit, lead, id=ids[0] if ids else ""))
            featured += [(credit, guest) for guest in guests]
    if joint:
        alone = ((mention.id, mention.name) for mention in found.others if mention.id)
        names = JointIds(alone, [(ids, text) for _, ids, text in joint])
        for credit, ids, text in joint:
            named = names.name(ids, text)
            found.others += [Mention(credit, name, guest, id_) for id_, name, guest in named]
    return featured


def _listed(credit: int, names: list[str], ids: list[str]) -> list[Mention]:
    names = list(dict.fromkeys(names)) if len(names) > len(ids) else names
    paired = zip(names, ids if len(ids) == len(names) else [""] * len(names), strict=True)
    return [Mention(credit, name, id=artist_id) for name, artist_id in paired if name or artist_id]
