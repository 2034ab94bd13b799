"""Splitting a credit for a song's writers."""

import re
from collections.abc import Collection
from itertools import chain

from covers.artists.keys import name_key
from covers.artists.splitting import Tokens, glued, is_couple, is_given_name, is_person, tokens

WRITING_TEAM = r"(?i)[–:-]| by |\barr\b"
"""Matches what else could be more than one writer."""

_WRITERS_PART = re.compile(
    r"(?:^|[,;.]? )(?:(?:words|music|lyrics?|written|composed|arranged|adapted)"
    r"(?: (?:and|&) (?:words|music|lyrics))?(?: by|:)|arr(?:\.|\b)(?: by)?) ",
    re.IGNORECASE,
)


def split_writers(
    credits: list[str], whole: Collection[str], acts: Collection[str], writers: list[str]
) -> list[list[str]]:
    """The writers in each credit. Songs are written by people, so nearly every joiner parts two.

    The others are keys: of names never to split, of performers, and of further writers.
    """
    found = [_names(credit, whole, acts) for credit in credits]
    keys = chain(writers, (name_key(name) for names in found for name in names))
    surnames = {key.rpartition(" ")[2] for key in keys}
    return [
        [writer for name in names for writer in _team(name, whole, surnames)] for names in found
    ]


def _names(credit: str, whole: Collection[str], acts: Collection[str]) -> list[str]:
    if name_key(credit) in whole:
        return [credit]
    names = []
    for text in filter(None, _WRITERS_PART.split(credit)):
        parts = glued(tokens(text), lambda run: _is_one_writer(run, whole, acts))
        for name, joiner, following in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            shares_surname = joiner in (" & ", " and ") and is_couple(name, following)
            names.append(f"{name} {following.split()[-1]}" if shares_surname else name)
        names.append(parts[-1])
    return names or [credit]


def _is_one_writer(run: Tokens, whole: Collection[str], acts: Collection[str]) -> bool:
    """`Lennon, John`, `AC/DC`, a leader with a band, or an act that performs under this name."""
    key = name_key("".join(run))
    if key in whole or re.fullmatch(r"\w\w?(?:/\w\w?)+", key) or (key in acts and "/" not in key):
        return True
    if len(run) != 3:
        return False
    left, joiner, right = run
    if joiner == ", " and not is_person(left) and not is_given_name(left):
        return all(is_given_name(word) or word.endswith(".") for word in right.split())
    return bool(re.match("(?i) (?:&|and) (?:the|his|her) ", joiner + right))


def _team(name: str, whole: Collection[str], surnames: Collection[str]) -> list[str]:
    """`Holland-Dozier-Holland` is three writers, and `Saint-Saëns` is one."""
    if name_key(name) in whole:
        return [name]
    names = re.split("[-–]", name)
    if " " in name or not all(len(part) > 2 and part[0].isupper() for part in names):
        return name.split("–") if all(map(is_person, name.split("–"))) else [name]
    is_team = "–" in name or len(names) > 2 or all(name_key(part) in surnames for part in names)
    return names if is_team else [name]
