"""Tables that a build only consults: lists of originals, and facts about artists."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import pyarrow as pa

from covers.arrays import take
from covers.errors import CoversError
from covers.reading.coded import Coded
from covers.reading.columns import Column
from covers.reading.grid import Grid
from covers.reading.guessing import texts_among
from covers.reading.headers import PROVENANCE, ends_in_name, is_about_something_else, words_of
from covers.reading.options import CLAIM_ROLES, ReadOptions
from covers.reading.parsing import parse_records
from covers.reading.records import Claim, CreditColumn, Records
from covers.reading.roles import SONG_ROLES, Assignment, assign_roles
from covers.reading.values import Kind
from covers.tables.table import as_column
from covers.text import storable

_IN_A_RECIPE = "Rename its headers, or give it `columns` in a recipe."


@dataclass(frozen=True)
class ArtistTable:
    """A row an artist."""

    source: str
    names: pa.Array
    ids: pa.Array
    facts: Mapping[str, pa.ListArray]
    """By header, each artist's values."""
    credits: tuple[str, ...] = ()
    licenses: tuple[str, ...] = ()


def read_originals(grid: Grid, options: ReadOptions, exact_names: bool) -> Records:
    """Records whose `original` and `original_date` are filled. `artist` and `date` repeat them."""
    found = assign_roles(grid, options)
    roles = dict(found.roles)
    is_covers = found.has("original_artist") and found.has("artist")
    for role in ("artist", "artist_id", "date"):
        own = roles.pop(role, None)
        if own and not is_covers:
            roles.setdefault(f"original_{role}", own)
    for role in ("guest", "guest_id", *(CLAIM_ROLES if is_covers else ())):
        roles.pop(role, None)
    unknown_flags = [name for _, name in options.columns if not grid.find(name)]
    if (
        found.rivals
        or unknown_flags
        or "original_artist" not in roles
        or not roles.keys() & SONG_ROLES
    ):
        why = found.obstacle if found.rivals or unknown_flags else "it needs a song and an artist"
        raise CoversError(f"{grid.table.name} is no list of originals: {why}. {_IN_A_RECIPE}")
    records = parse_records(Assignment(grid, replace(options, artist=None), roles), exact_names)
    if not records.is_marked:
        return records
    is_original = records.claim < Claim.INFERRED
    names, ids, form = records.original.names, records.original.ids, records.original.form
    originals = CreditColumn(names.only(is_original), ids.only(is_original), form)
    return replace(records, artist=originals, original=originals)


def read_artist_table(grid: Grid, options: ReadOptions) -> ArtistTable:
    given = {role: grid.find(name) for role, name in options.columns}
    names = given.get("artist") or _names(grid)
    ids = given.get("artist_id") or _ids(grid, has_names=names is not None)
    if not (names or ids) or None in given.values() or not grid.has_header:
        raise CoversError(
            f"{grid.table.name} is no table of artists: it needs a header, and a column `artist`, "
            f"`name` or `artist_id`. {_IN_A_RECIPE}"
        )
    left_out = [names, ids, *(grid.find(n) for role, n in options.columns if role == "ignore")]
    facts: dict[str, pa.ListArray] = {}
    for column in (c for c in grid.columns if c.header and c not in left_out):
        if column.meaning.role not in PROVENANCE and column.header.lower() != "id":
            facts.setdefault(storable(column.header), _values(column))
    empty = Coded.constant("", len(grid.body.lines))
    named, numbered = (column.cells if column else empty for column in (names, ids))
    credits, licenses = (
        tuple(sorted(stated.cells.values.to_pylist()[1:])) if (stated := grid.named(role)) else ()
        for role in PROVENANCE[:2]
    )
    by_row = [take(cells.values, cells.codes) for cells in (named, numbered)]
    return ArtistTable(storable(grid.table.name), by_row[0], by_row[1], facts, credits, licenses)


def _names(grid: Grid) -> Column | None:
    """Under a word for an artist or a name; else the first text that differs from row to row."""
    texts = [column for column in grid.columns if column.kind == Kind.TEXT]
    likeliest_first = (
        *(c for c in texts if c.meaning.is_plain and c.meaning.role in ("artist", "writer")),
        *(c for c in texts if words_of(c.label) == ["name"]),
        *(c for c in texts if ends_in_name(c.label) and not is_about_something_else(c.label)),
        *(c for c in texts if words_of(c.label) == ["label"]),
        *(c for c in texts_among(grid.columns[:1]) if c.distinct > 0.9 * c.filled),
    )
    return next(iter(likeliest_first), None)


def _ids(grid: Grid, has_names: bool) -> Column | None:
    """A bare `id` that counts from 1 is the table's own, and would match strangers."""
    for column in grid.columns:
        is_bare = words_of(column.label) in (["id"], ["mbid"], ["gid"])
        if column.meaning.role == "artist_id" or (
            is_bare and (column.kind == Kind.CODE or not has_names)
        ):
            return column
    return None


def _values(column: Column) -> pa.ListArray:
    cells = column.cells
    texts = cells.values.to_pylist()
    lists = [None] * len(texts) if cells.lists is None else cells.lists.to_pylist()
    separator = _separator(column, texts)
    if column.kind in (Kind.NUMBER, Kind.YEAR):
        texts = [text.removesuffix(".0") for text in texts]
    by_code = []
    for text, items in zip(texts, lists, strict=True):
        parts = items or (re.split(separator, text) if separator else [text])
        by_code.append([*dict.fromkeys(filter(None, map(str.strip, parts)))])
    return take(as_column(by_code), cells.codes)


def _separator(column: Column, texts: list[str]) -> str:
    """A comma parts values only under a plural header, or where the parts also stand alone."""
    if column.kind != Kind.TEXT:
        return ""
    if column.share("[|;]"):
        return "[|;]"
    parts = [part.strip() for text in texts if "," in text for part in text.split(",")]
    alone = set(texts)
    is_plural = column.header.lower().endswith(("s", "(s)"))
    return "," if is_plural or sum(part in alone for part in parts) * 2 > len(parts) else ""
