"""From distinct credits to the names and ids that they mention."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import from_texts, is_filled, matches, take, to_numpy
from covers.artists.keys import Keys, name_keys
from covers.artists.splitting import COMPOUND, JointIds, Splitter, lead_and_featured
from covers.codes import Numbers

_ONE_ID = r"^[\w:-]*$"


class Form(IntEnum):
    """How a column writes its credits."""

    CREDIT = 0
    LIST = 1
    NAME = 2
    """One artist by construction, as in a pair list."""
    VERSIONS = 3
    """A credit in a column where a slash parts separate recordings, not joint performers."""
    WRITERS = 4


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
    names: pa.Array
    keys: pa.Array
    ids: pa.Array
    is_guest: Numbers


def find_mentions(credits: Credits, whole: Collection[str], exact_names: bool) -> Mentions:
    """`whole` holds the keys never to split."""
    texts, forms, lists = credits.texts, credits.forms, credits.listed_names
    is_listed = np.zeros(len(texts), bool) if lists is None else is_filled(lists)
    listed = _gathered(_listed(credits, is_listed))
    if exact_names:
        found = _joined(_whole(credits, ~is_listed), listed)
        return replace(found, keys=found.names)
    has_ids = is_filled(credits.ids) & ~is_listed
    is_compound = matches(texts, COMPOUND) & ~is_listed
    is_compound &= has_ids | (forms != Form.NAME)
    if (is_versions := (forms == Form.VERSIONS) & ~has_ids).any():
        is_compound &= ~(is_versions & matches(texts, "/"))
    by_ids = has_ids & (is_compound | ~matches(credits.ids, _ONE_ID))

    found = _joined(_whole(credits, ~(is_listed | is_compound | by_ids)), listed)
    named, featured = _named_by_ids(credits, np.flatnonzero(by_ids), found)
    found = _joined(found, _gathered(named))
    chosen = np.flatnonzero(is_compound & ~has_ids)
    compound = list(zip(take(texts, chosen).to_pylist(), forms[chosen] == Form.LIST, strict=True))
    if not compound and not featured:
        return found

    has_id = is_filled(found.ids)
    plain = (take(column, ~has_id).to_pylist() for column in (found.names, found.keys))
    key_of_plain = dict(zip(*plain, strict=True))
    splitter = Splitter(
        Keys(key_of_plain),
        key_of_plain,
        compound + [(text, False) for _, text in featured],
        whole={*whole, *take(found.keys, has_id).to_pylist()},
    )
    split = [
        (credit, name, "", is_guest)
        for credit, (text, is_list) in zip(chosen.tolist(), compound, strict=True)
        for name, is_guest in splitter.split(text, is_list)
    ]
    split += [(credit, name, "", True) for credit, t in featured for name, _ in splitter.split(t)]
    return _joined(found, _gathered(split))


def _named_by_ids(
    credits: Credits, chosen: Numbers, found: Mentions
) -> tuple[list[Mention], list[tuple[int, str]]]:
    """A mention for each id, and the `feat.` guests that no id stands for."""
    named: list[Mention] = []
    joint, featured = [], []
    texts = take(credits.texts, chosen).to_pylist()
    for credit, text, ids in zip(chosen.tolist(), texts, _ids(credits, chosen), strict=True):
        if len(ids) > 1:
            joint.append((credit, ids, text))
        else:
            lead, guests = lead_and_featured(text)
            named.append((credit, lead, "".join(ids), False))
            featured += [(credit, guest) for guest in guests]
    wanted = from_texts({artist_id for _, ids, _ in joint for artist_id in ids})
    is_wanted = to_numpy(pc.is_in(found.ids, wanted))
    alone = zip(*(take(c, is_wanted).to_pylist() for c in (found.ids, found.names)), strict=True)
    names = JointIds(
        [*alone, *((artist_id, name) for _, name, artist_id, _ in named)],
        [(ids, text) for _, ids, text in joint],
    )
    for credit, ids, text in joint:
        named += [(credit, name, id_, is_guest) for id_, name, is_guest in names.name(ids, text)]
    return named, featured


def _listed(credits: Credits, is_listed: Numbers) -> list[Mention]:
    """A list's names take its ids in order, if there are as many."""
    chosen = np.flatnonzero(is_listed)
    lists = take(credits.listed_names, chosen).to_pylist() if len(chosen) else []
    found: list[Mention] = []
    for credit, names, ids in zip(chosen.tolist(), lists, _ids(credits, chosen), strict=True):
        names = list(dict.fromkeys(names)) if len(names) > len(ids) else names
        paired = zip(names, ids if len(ids) == len(names) else [""] * len(names), strict=True)
        found += [(credit, name or "", artist_id or "", False) for name, artist_id in paired]
    return found


def _ids(credits: Credits, chosen: Numbers) -> list[list[str]]:
    """`194+3207`, `[194, 3207]` and `194;3207` hold two ids."""
    found = []
    for cell in take(credits.ids, chosen).to_pylist():
        ids = (part.strip("[]'\" ") for part in re.split(r"[+,;|]", cell))
        found.append(list(dict.fromkeys(part.removesuffix(".0") for part in ids if part)))
    if credits.listed_ids is None:
        return found
    listed = take(credits.listed_ids, chosen).to_pylist()
    return [given or ids for given, ids in zip(listed, found, strict=True)]


def _whole(credits: Credits, chosen: Numbers) -> Mentions:
    names = take(credits.texts, chosen)
    credit, ids = np.flatnonzero(chosen), take(credits.ids, chosen)
    return Mentions(credit, names, name_keys(names), ids, np.zeros(len(credit), bool))


def _gathered(mentions: Sequence[Mention]) -> Mentions:
    credit, texts, ids, is_guest = zip(*mentions, strict=True) if mentions else [()] * 4
    names = from_texts(texts)
    return Mentions(
        np.array(credit, int), names, name_keys(names), from_texts(ids), np.array(is_guest, bool)
    )


def _joined(*parts: Mentions) -> Mentions:
    return Mentions(
        np.concatenate([part.credit for part in parts], dtype=np.int32),
        pa.concat_arrays([part.names for part in parts]),
        pa.concat_arrays([part.keys for part in parts]),
        pa.concat_arrays([part.ids for part in parts]),
        np.concatenate([part.is_guest for part in parts]),
    )
