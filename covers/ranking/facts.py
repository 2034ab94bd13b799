"""Choosing artists by the facts of an artist table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from covers.dataset.columns import Columns
from covers.errors import CoversError
from covers.ranking.kinds import Numbers
from covers.ranking.options import RankOptions

UNKNOWN = "(unknown)"
"""The value of an artist whom the table lacks, or whose cell is empty."""
_MOST_NAMED = 12


def facts_of(columns: Columns, artist: int) -> dict[str, list[str]]:
    return {field: values for field, fact in columns.facts.items() if (values := fact.of(artist))}


def memberships(columns: Columns, field: str) -> tuple[Numbers, Numbers, list[str]]:
    """A pair of artist and value for each value that an artist has, and the values' names."""
    fact = columns.facts[field]
    unknown = np.flatnonzero(np.bincount(fact.artist, minlength=len(columns.artists)) == 0)
    values = np.append(fact.value, np.full(len(unknown), len(fact.values)))
    return np.append(fact.artist, unknown), values, [*fact.values, UNKNOWN]


def members(columns: Columns, where: Mapping[str, Sequence[str]]) -> Numbers:
    """By artist: whether they have, for every field, one of its values."""
    chosen = np.ones(len(columns.artists), dtype=bool)
    for field, wanted in where.items():
        artists, values, names = memberships(columns, field)
        is_wanted = np.array([name in wanted for name in names])
        chosen &= np.bincount(artists[is_wanted[values]], minlength=len(chosen)) > 0
    return chosen


def with_known_facts(columns: Columns, options: RankOptions) -> RankOptions:
    """The options, with their fields and values spelled as in the dataset."""
    where: dict[str, list[str]] = {}
    for typed, values in options.where.items():
        field = _field(columns, typed)
        where.setdefault(field, []).extend(
            name for value in values for name in _values(columns, field, value)
        )
    return replace(options, where=where, by=options.by and _field(columns, options.by))


def _field(columns: Columns, typed: str) -> str:
    fields = list(columns.facts)
    if not fields:
        raise CoversError(
            f"The dataset has no facts about artists, and so no {typed}. "
            "Build it with --artist-table FILE."
        )
    found = [typed] if typed in fields else _alike(fields, typed)
    if not found:
        raise CoversError(f"The artist table has no {typed}. It has: {', '.join(fields)}.")
    return found[0]


def _values(columns: Columns, field: str, typed: str) -> list[str]:
    fact = columns.facts[field]
    if found := _alike(fact.values, typed) or _alike([UNKNOWN], typed):
        return found
    from rapidfuzz import process, utils

    close = process.extract(typed, fact.values, processor=utils.default_process, score_cutoff=75)
    commonest = np.argsort(-np.bincount(fact.value), kind="stable")[:_MOST_NAMED].tolist()
    hint = (
        f"Did you mean: {'; '.join(value for value, *_ in close)}?"
        if close
        else f"The commonest are: {'; '.join(fact.values[value] for value in commonest)}."
    )
    raise CoversError(f"No artist's {field} is {typed}. {hint}")


def _alike(names: Sequence[str], typed: str) -> list[str]:
    def key(name: str) -> str:
        return name.casefold().replace("_", " ").strip("()")

    return [name for name in names if key(name) == key(typed)]
