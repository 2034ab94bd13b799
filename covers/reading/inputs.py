"""From paths to tables, through folders and archives."""

import re
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from covers.errors import CoversError
from covers.reading.grid import header_score
from covers.reading.joins import join_tables, may_matter
from covers.reading.markdown import is_markdown, read_markdown
from covers.reading.nested import read_json
from covers.reading.options import Source
from covers.reading.song_folders import sort_texts
from covers.reading.typed_list import is_typed_list, read_typed_list
from covers.steps import Advance, silently
from covers.tables import limits
from covers.tables.columnar import is_dataset, is_parquet, read_frame, read_parquet
from covers.tables.databases import is_database, read_database
from covers.tables.decoding import decode_text
from covers.tables.delimited import read_delimited, sniff
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.frames import Frame
from covers.tables.graph_files import is_graph_file, read_graph_file
from covers.tables.html import is_page
from covers.tables.json_text import is_json
from covers.tables.table import Table
from covers.tables.trees import Allowance, Tree, disk_tree, gunzip, zip_tree
from covers.tables.workbooks import is_workbook, read_workbook

# How a format is recognised, and read. Binary ones come first; what is left is plain text.
_FORMATS: tuple[tuple[Callable[[File], bool], Callable[[File], list[Table]]], ...] = (
    (is_database, lambda file: read_database(file, may_matter)),
    (is_workbook, read_workbook),
    (is_parquet, read_parquet),
    (is_graph_file, lambda file: [read_graph_file(file).edge_table()]),
    (is_json, read_json),
    (is_markdown, read_markdown),
)
# The files of a folder that are worth opening. Their content decides how they are read.
_TABLES = re.compile(r"\.([ctp]sv|tab|txt|gz|zip|xls[xm]?|ods|parquet|pq|jsonl?|ndjson)$", re.I)
_MAYBE_TABLES = re.compile(r"\.(md|markdown|x?html?|mht(ml)?|db3?|sqlite3?)$", re.I)
_GRAPHS = re.compile(r"\.(graphml|gexf|net)$", re.I)
_NOT_DATA = re.compile(
    r"(^|/)(read[ _-]?me|licen[cs]e|copying|notes?|lyrics|info|todo|changelog|aliases)\.(txt|md)$"
    r"|(^|/)thumbs\.db$",
    re.IGNORECASE,
)
_OUR_PAGE = re.compile(rb'name="generator" content="covers"|"default-src \'none\'; script-src')
_SQL = re.compile(r"^(CREATE TABLE .*\(|INSERT INTO \S+ .*(\(|VALUES))", re.I | re.MULTILINE)
_TABLE_LINES = 10
_SNIFFED_CHARACTERS = 200_000


class Found(NamedTuple):
    """A file, or a set of song folders, and the tables that it holds."""

    name: str
    tables: list[Table]
    source: Source
    is_named: bool
    """By the user, rather than met in a folder or an archive."""
    among_songs: bool = False
    """Whether it may well be no data: it lies among song folders, or is a page or a database."""


@dataclass
class Inputs:
    found: list[Found] = field(default_factory=list)
    artist_tables: list[Found] = field(default_factory=list)
    """Lists of artists that other tables refer to. They are not among `found`."""
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    opened: list[str] = field(default_factory=list)
    """Every file on disk that was opened or walked past, except reports and datasets of ours."""


def find_tables(
    sources: Sequence[Source], advance: Advance = silently, left_out: Collection[Path] = ()
) -> Inputs:
    inputs = Inputs()
    for source in sources:
        _Search(source, inputs, advance).run(left_out)
    _join(inputs)
    return inputs


def _join(inputs: Inputs) -> None:
    tables = [(file, table) for file in inputs.found for table in file.tables]
    joined = join_tables([(table, file.source.options) for file, table in tables])
    inputs.artist_tables += [
        tables[at][0]._replace(tables=[tables[at][1]]) for at in joined.artist_lists
    ]
    results = iter(joined.tables)
    for file in inputs.found:
        file.tables[:] = filter(None, [next(results) for _ in file.tables])


def _has_only_graphs(tree: Tree) -> bool:
    """Beside other data a graph file is mostly its export, and would count every cover twice."""
    return not any(_TABLES.search(path) and not _NOT_DATA.search(path) for path in tree.paths)


def _may_be_a_source(name: str) -> bool:
    """A dataset or a report of ours is none, so it may be written again in the same place."""
    if name.endswith((".html", ".htm")):
        return not _OUR_PAGE.search(File.at(name).read(400))
    return not (name.endswith((".parquet", ".pq")) and is_dataset(File.at(name)))


@dataclass(frozen=True)
class _Search:
    """Adds what one source holds to `inputs`."""

    source: Source
    inputs: Inputs
    advance: Advance
    is_named: bool = True
    allowance: Allowance | None = None
    depth: int = 0

    def run(self, left_out: Collection[Path]) -> None:
        path, encoding = self.source.path, self.source.options.encoding
        name = self.source.name or str(path)
        self.advance(f"Reading {name}")
        if isinstance(path, Frame):
            self.inputs.found.append(Found(name, [read_frame(path)], self.source, True))
            return
        self.inputs.opened.append(str(path))
        if str(path) == "-":
            self.open(File.holding("stdin", sys.stdin.buffer.read(), encoding))
        elif path.is_dir():
            tree = disk_tree(path, left_out)._replace(name=name)
            unread = () if _has_only_graphs(tree) else set(filter(_GRAPHS.search, tree.paths))
            files = (f"{path}/{inner}" for inner in tree.paths if inner not in unread)
            self.inputs.opened += filter(_may_be_a_source, files)
            self.walk(tree)
        elif path.exists():
            self.open(replace(File.at(path, encoding), name=name))
        else:
            raise CoversError(f"{name} does not exist. Name a file or a folder of cover data.")

    def open(self, file: File) -> None:
        if file.magic.startswith((b"PK\3\4", b"PK\5\6", b"\x1f\x8b")):
            if self.depth == limits.ARCHIVE_DEPTH:
                raise CoversError(
                    f"{file.name} is packed over {self.depth} levels deep. Unpack it."
                )
            allowance = self.allowance or Allowance(len(file.read()))
            inside = replace(self, allowance=allowance, depth=self.depth + 1)
            if not file.magic.startswith(b"PK"):
                return inside.open(gunzip(file, allowance))
            if tree := zip_tree(file, allowance):
                return inside.walk(tree)
        try:
            tables, is_unsure = self._tables(file), bool(_MAYBE_TABLES.search(file.name))
            self.inputs.found.append(
                Found(file.name, tables, self.source, self.is_named, is_unsure)
            )
        except NoTableError:
            if self.is_named:
                raise
            self.inputs.ignored.append(file.name)
        return None

    def walk(self, tree: Tree) -> None:
        files, texts = [], {}
        kinds = [_TABLES, _MAYBE_TABLES, *[_GRAPHS] * _has_only_graphs(tree)]
        for done, path in enumerate(tree.paths):
            self.advance(f"Reading {tree.name}", done, len(tree.paths))
            if not any(kind.search(path) for kind in kinds) or _NOT_DATA.search(path):
                self.inputs.ignored.append(f"{tree.name}/{path}")
            elif (text := self._performance(tree, path)) is None:
                files.append(path)
            else:
                texts[path] = text
        songs, others = sort_texts(tree, texts, has_tables=bool(files))
        # A typed list of one entry could be a note, if it lay among songs.
        lists = {path for path in others if is_typed_list(texts[path])}
        self.inputs.ignored += [f"{tree.name}/{path}" for path in others if path not in lists]
        found, encoding = self.inputs.found, self.source.options.encoding
        first = len(found)
        for path in sorted([*files, *lists]):
            name = f"{tree.name}/{path}"
            self.advance(f"Reading {name}")
            if self.depth:
                file = File.holding(name, tree.read(path), encoding)
            else:
                file = replace(File.at(f"{self.source.path}/{path}", encoding), name=name)
            replace(self, is_named=False).open(file)
        found += [Found(table.name, [table], self.source, False) for table in songs]
        if songs:
            found[first:] = [file._replace(among_songs=True) for file in found[first:]]

    def _tables(self, file: File) -> list[Table]:
        for recognises, read in _FORMATS:
            if recognises(file):
                return read(file)
        if is_page(file):
            from covers.reading.saved_pages import read_saved_page  # Slow to import.

            if _OUR_PAGE.search(file.read(400)):
                raise NoTableError(f"{file.name} is a report. Name the data that it was made from.")
            return read_saved_page(file, self.is_named)
        if not self.is_named and not _TABLES.search(file.name) and file.suffix != "md":
            raise NoTableError(f"{file.name} is not what its name says.")
        dialect = sniff(file.start, self._known_headers)
        if (file.suffix == "sql" or dialect.known_headers < 2) and _SQL.search(file.start):
            raise NoTableError(
                f"{file.name} is SQL text, which is never run. Load it into a database, as with "
                "`sqlite3 covers.db < FILE`, and name that."
            )
        if dialect.known_headers < 2 and is_typed_list(file.start):
            return read_typed_list(file)
        return [read_delimited(file, dialect.separator)]

    def _performance(self, tree: Tree, path: str) -> str | None:
        """The text of a .txt file that is no table and no typed list."""
        if not path.lower().endswith(".txt"):
            return None
        try:
            name, encoding = f"{tree.name}/{path}", self.source.options.encoding
            text, notes = decode_text(tree.read(path), name, encoding)
        except NoTableError:
            return ""  # The name may still be an artist's.
        self.inputs.notes += notes
        lines = text.count("\n")
        if ")" in text and lines and is_typed_list(text, least_entries=2):
            return None
        if not lines or (lines < _TABLE_LINES and not re.match(r"[^\n,;\t|]*[,;\t|]", text)):
            return text
        _, known_headers, regularity, width = sniff(text[:_SNIFFED_CHARACTERS], self._known_headers)
        is_table = known_headers > 1 or (lines >= _TABLE_LINES and regularity > 0.8 and width > 2)
        return None if is_table else text

    def _known_headers(self, row: Sequence[str]) -> int:
        return header_score(row, self.source.options)
