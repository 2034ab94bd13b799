"""How the user chose to read some files: from the fields of the form to sources and previews.

A field is named after a file's position, then a table's within it, then a column's: `0-use`,
`0-1-artist`, `0-1-3`. A field that is absent leaves the reader's own choice.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from covers.errors import CoversError
from covers.explorer.origin import Origin
from covers.reading.options import ANY_ACT, ROLES, ReadOptions, Source, Suggestion
from covers.reading.preview import Preview, preview
from covers.reading.sources import with_own_options

ROLE_LABELS = {role: role.replace("_", " ") for role in ("ignore", *ROLES)} | {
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
    files = [ChosenFile(str(n), source, "covers") for n, source in enumerate(sources)]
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
    options = replace(options, encoding=encoding, no_header=f"{prefix}-no-header" in fields)
    use = fields[f"{prefix}-use"]
    return ChosenFile(prefix, replace(file.source, options=options), use if use in USES else "none")


def _with_table_fields(offered: Origin, files: list[ChosenFile], fields: Fields) -> Choices:
    def used_as(use: str) -> tuple[Source, ...]:
        return tuple(file.source for file in files if file.use == use)

    if not used_as("covers"):
        raise CoversError("No file is read for covers or collaborations. Choose one.")
    first = preview(used_as("covers"))
    sources = tuple(_chosen_sources(files, first, fields))
    final = {p.name: p for p in (first if sources == used_as("covers") else preview(sources))}
    shown = [
        replace(file, tables=[_table(*own, final, fields) for own in _tables_of(file, first)])
        for file in files
    ]
    options = replace(
        offered.options,
        read=ReadOptions(),
        originals=(*offered.options.originals, *used_as("originals")),
        artist_tables=(*offered.options.artist_tables, *used_as("artists")),
    )
    return Choices(shown, Origin(sources, options, fields=fields))


def _tables_of(file: ChosenFile, previews: list[Preview]) -> list[tuple[str, Preview]]:
    path, wanted = file.source.path, file.source.table
    own = (t for t in previews if t.source.path == path and wanted in ("", t.source.table))
    return [(f"{file.prefix}-{n}", table) for n, table in enumerate(own)]


def _chosen_sources(
    files: list[ChosenFile], previews: list[Preview], fields: Fields
) -> Iterator[Source]:
    """A file stays whole unless one of its tables got options of its own."""
    for file in (file for file in files if file.use == "covers"):
        tables = _tables_of(file, previews)
        chosen = [_chosen_source(prefix, table, fields) for prefix, table in tables]
        is_changed = [
            source is not table.source for source, (_, table) in zip(chosen, tables, strict=True)
        ]
        if not any(is_changed):
            yield file.source
        else:
            for source, changed, (_, table) in zip(chosen, is_changed, tables, strict=True):
                yield from [source] if changed or not table.obstacle else []


def _chosen_source(prefix: str, table: Preview, fields: Fields) -> Source:
    """Only what differs from the reader's own choice, so that its checks of the rest still run."""
    if f"{prefix}-artist" not in fields:
        return table.source
    options, artist = table.source.options, fields[f"{prefix}-artist"].strip() or None
    chosen = zip(table.handles, table.roles, _roles(prefix, table, fields), strict=True)
    changes = {
        handle: role
        for handle, guess, role in chosen
        if role != (guess or "ignore") or (table.obstacle and guess)
    }
    if not changes and artist == options.artist:
        return table.source
    kept = [flag for flag in options.columns if flag[1] not in changes]
    columns = (*kept, *((role, handle) for handle, role in changes.items()))
    return replace(table.source, options=replace(options, columns=columns, artist=artist))


def _roles(prefix: str, table: Preview, fields: Fields) -> list[str]:
    return [fields.get(f"{prefix}-{n}") or role or "ignore" for n, role in enumerate(table.roles)]


def _table(prefix: str, first: Preview, final: dict[str, Preview], fields: Fields) -> ChosenTable:
    """A reading that works shows the roles that it uses, and one that does not those chosen."""
    table = final.get(first.name, first)
    roles = _roles(prefix, first, fields) if table.obstacle else _roles(prefix, table, {})
    artist = fields.get(f"{prefix}-artist", table.source.options.artist or "")
    return ChosenTable(prefix, table, roles, artist)
