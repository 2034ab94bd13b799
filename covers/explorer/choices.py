"""How the user chose to read some files: from the fields of the form to sources and previews.

A field is named after a file's position, then a table's within it, then a column's: `0-use`,
`0-1-artist`, `0-1-3`. A field that is absent leaves the reader's own choice.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path

from covers.building.recipes import is_recipe
from covers.errors import CoversError
from covers.explorer.origin import Origin
from covers.reading.options import ANY_ACT, ROLES, ReadOptions, Source, Suggestion
from covers.reading.preview import Preview, preview
from covers.reading.sources import ARTIST_FACTS, with_own_options

ROLE_LABELS = {role: role.replace("_", " ") for role in ("", "ignore", *ROLES)} | {
    "": "(choose)",
    "ignore": "(not used)",
    "artist": "artist (who performs)",
    "original_artist": "original artist (who is covered)",
    "source": "source (who covers)",
    "target": "target (who is covered)",
}
USES = {
    "covers": "Covers or collaborations",
    "artists": "Facts about artists",
    "originals": "A list of originals to consult",
    "none": "Leave it out",
}
FIRST_ROWS = {"": "Found by itself", "header": "A header", "data": "Data"}
Fields = Mapping[str, str]


@dataclass(frozen=True)
class ChosenTable:
    prefix: str
    preview: Preview
    roles: list[str]
    artist: str

    def fields_of(self, suggestion: Suggestion) -> dict[str, str]:
        """The fields that choose a suggested reading."""
        role_of = {handle: role for role, handle in suggestion.options.columns}
        kept = [role if role not in role_of.values() else "" for role in self.preview.roles]
        roles = map(role_of.get, self.preview.handles, kept)
        artist = suggestion.options.artist
        return {f"{self.prefix}-{n}": role or "ignore" for n, role in enumerate(roles)} | {
            f"{self.prefix}-artist": "" if artist in (None, ANY_ACT) else str(artist)
        }


@dataclass(frozen=True)
class ChosenFile:
    prefix: str
    source: Source
    use: str
    first_row: str
    tables: list[ChosenTable] = field(default_factory=list)


@dataclass(frozen=True)
class Choices:
    files: list[ChosenFile]
    origin: Origin
    problem: str = ""
    """Why the files cannot be read at all."""

    @property
    def can_build(self) -> bool:
        """A sheet of notes may lie beside the data, but each file must give something."""
        stuck = (all(t.preview.obstacle for t in file.tables) for file in self.files if file.tables)
        return not self.problem and not any(stuck)


def read_choices(offered: Origin, fields: Fields) -> Choices:
    """Slow, as it reads the files: once as they are, and again if a column was changed."""
    sources = with_own_options(offered.sources)
    files = [
        ChosenFile(
            str(n),
            source,
            "artists" if ARTIST_FACTS.search(str(source)) and sources[1:] else "covers",
            "data" if source.options.no_header else "",
        )
        for n, source in enumerate(sources)
    ]
    try:
        files = [_with_file_fields(file, fields) for file in files]
        return _with_table_fields(offered, files, fields)
    except CoversError as error:
        return Choices(files, offered, str(error))


def _with_file_fields(file: ChosenFile, fields: Fields) -> ChosenFile:
    options, prefix = file.source.options, file.prefix
    if f"{prefix}-use" not in fields:
        return file
    encoding = fields.get(f"{prefix}-encoding", "").strip() or None
    use, first_row = fields[f"{prefix}-use"], fields.get(f"{prefix}-first-row", "")
    options = replace(options, encoding=encoding, no_header=first_row == "data")
    return ChosenFile(prefix, replace(file.source, options=options), use, first_row)


def _with_table_fields(offered: Origin, files: list[ChosenFile], fields: Fields) -> Choices:
    def used_as(use: str) -> tuple[Source, ...]:
        return tuple(file.source for file in files if file.use == use)

    def is_on(name: str, otherwise: bool) -> bool:
        return name in fields if "0-use" in fields else otherwise  # Unticked boxes are not sent.

    if not used_as("covers"):
        raise CoversError("No file is read for covers or collaborations. Choose one.")
    for name in (str(source) for source in used_as("covers") if is_recipe(Path(str(source)))):
        raise CoversError(f"{name} is a recipe. Leave it out, or start with: covers serve {name}")
    first = preview(used_as("covers"))
    read = (file for file in files if file.use == "covers")
    sources = tuple(source for file in read for source in _chosen_sources(file, first, fields))
    final = {p.name: p for p in (first if sources == used_as("covers") else preview(sources))}
    shown = [
        replace(file, tables=[_table(*own, final, fields) for own in _tables_of(file, first)])
        for file in files
    ]
    options = replace(
        offered.options,
        read=ReadOptions(),
        infer_originals=is_on("infer", offered.options.infer_originals),
        exact_names=is_on("exact", offered.options.exact_names),
        originals=(*offered.options.originals, *used_as("originals")),
        artist_tables=(*offered.options.artist_tables, *used_as("artists")),
    )
    return Choices(shown, Origin(sources, options, fields=fields))


def _tables_of(file: ChosenFile, previews: list[Preview]) -> list[tuple[str, Preview]]:
    path, wanted = file.source.path, file.source.table
    own = (t for t in previews if t.source.path == path and wanted in ("", t.source.table))
    return [(f"{file.prefix}-{n}", table) for n, table in enumerate(own)]


def _chosen_sources(file: ChosenFile, previews: list[Preview], fields: Fields) -> list[Source]:
    """A file stays whole unless one of its tables got options of its own."""
    tables = [
        (table, _changed_source(prefix, table, fields, file.first_row == "header"))
        for prefix, table in _tables_of(file, previews)
    ]
    if not any(changed for _, changed in tables):
        return [file.source]
    return [changed or table.source for table, changed in tables if changed or not table.obstacle]


def _changed_source(prefix: str, table: Preview, fields: Fields, has_header: bool) -> Source | None:
    """Only what differs from the reader's own choice, so that its checks of the rest still run."""
    options, handles = table.source.options, table.handles
    artist = fields.get(f"{prefix}-artist", options.artist or "").strip() or None
    if has_header and table.rows and not any(table.headers):
        # Calling a column by its first cell tells the reader that this is a header.
        cells = [cell.strip() for cell in table.rows[0]] + [""] * len(handles)
        handles = [
            c if c and cells.count(c) == 1 else h for c, h in zip(cells, handles, strict=False)
        ]
    chosen = zip(handles, _own_roles(table), _chosen_roles(prefix, table, fields), strict=True)
    changes = {handle: role for handle, own, role in chosen if role != own}
    if not changes and artist == options.artist:
        return None
    kept = [flag for flag in options.columns if flag[1] not in changes]
    columns = (*kept, *((role, handle) for handle, role in changes.items()))
    return replace(table.source, options=replace(options, columns=columns, artist=artist))


def _own_roles(table: Preview) -> list[str]:
    """Where the reader is in doubt, every column is left open: a guess is only ever suggested."""
    return ["" if table.obstacle else role or "ignore" for role in table.roles]


def _chosen_roles(prefix: str, table: Preview, fields: Fields) -> list[str]:
    return [fields.get(f"{prefix}-{n}") or own for n, own in enumerate(_own_roles(table))]


def _table(prefix: str, first: Preview, final: dict[str, Preview], fields: Fields) -> ChosenTable:
    """A reading that works shows the roles that it uses, and one that does not those chosen."""
    table, chosen = final.get(first.name, first), _chosen_roles(prefix, first, fields)
    if not table.obstacle:
        pairs = zip_longest(table.roles, chosen[: len(table.roles)], fillvalue="")
        chosen = [role or (given and "ignore") for role, given in pairs]
    artist = fields.get(f"{prefix}-artist", table.source.options.artist or "")
    return ChosenTable(prefix, table, chosen + [""] * len(table.roles), artist)
