"""From paths to tables, through folders and archives."""

import re
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from covers.errors import CoversError
from covers.reading.formats import SUFFIXES, dialect_of, is_our_output, read_tables
from covers.reading.options import ReadOptions
from covers.reading.records import Claim
from covers.reading.song_folders import Performance, SongFolders
from covers.reading.typed_list import is_typed_list
from covers.reading.values import mark_in
from covers.steps import Advance, silently
from covers.tables import limits
from covers.tables.archives import Allowance, Zip, gunzip
from covers.tables.decoding import decode_text
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.table import Table
from covers.tables.trees import Tree, disk_tree, listed_tree

_NOT_DATA = re.compile(
    r"(read[ _-]?me|licen[cs]e|copying|notes?|lyrics|info|todo|changelog|aliases)\.txt",
    re.IGNORECASE,
)
_TABLE_LINES = 10
_SNIFFED_CHARACTERS = 200_000


class Source(NamedTuple):
    path: Path
    options: ReadOptions


class Found(NamedTuple):
    """A file, or a set of song folders, and the tables that it holds."""

    name: str
    tables: list[Table]
    source: Source
    is_named: bool
    """By the user, rather than met in a folder or an archive."""
    among_songs: bool = False
    """Whether its folder holds song folders too."""


@dataclass
class Inputs:
    found: list[Found] = field(default_factory=list)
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
    return inputs


class _Search:
    """Adds what one source holds to `inputs`."""

    def __init__(self, source: Source, inputs: Inputs, advance: Advance) -> None:
        self._source = source
        self._options = source.options
        self._inputs = inputs
        self._advance = advance

    def run(self, left_out: Collection[Path]) -> None:
        path, encoding, opened = self._source.path, self._options.encoding, self._inputs.opened
        self._advance(f"Reading {path}")
        opened.append(str(path))
        if str(path) == "-":
            self._open(File.holding("stdin", sys.stdin.buffer.read(), encoding))
        elif path.is_dir():
            tree = disk_tree(path, left_out, encoding)
            opened += [f"{tree.name}/{p}" for p in tree.paths if not is_our_output(tree, p)]
            self._walk(tree, None, 0)
        elif path.exists():
            self._open(File.at(path, encoding))
        else:
            raise CoversError(f"{path} does not exist. Name a file or a folder of cover data.")

    def _open(
        self, file: File, is_named: bool = True, allowance: Allowance | None = None, depth: int = 0
    ) -> None:
        if depth > limits.ARCHIVE_DEPTH:
            raise CoversError(
                f"{file.name} is packed over {limits.ARCHIVE_DEPTH} levels deep. Unpack it."
            )
        if file.magic.startswith((b"PK\3\4", b"PK\5\6", b"\x1f\x8b")):
            data = file.read()
            allowance = allowance or Allowance(limits.unpacked_bytes(len(data)))
            if not data.startswith(b"PK"):
                unpacked = File.holding(
                    file.name, gunzip(file.name, data, allowance), file.encoding
                )
                return self._open(unpacked, is_named, allowance, depth + 1)
            archive = Zip(file.name, data, allowance)
            if not archive.is_workbook:
                tree = listed_tree(file.name, archive.paths, archive.read, file.encoding)
                return self._walk(tree, allowance, depth + 1)
        try:
            tables = read_tables(file, self._options)
            self._inputs.found.append(Found(file.name, tables, self._source, is_named))
        except NoTableError:
            if is_named:
                raise
            self._inputs.ignored.append(file.name)
        return None

    def _walk(self, tree: Tree, allowance: Allowance | None, depth: int) -> None:
        found = self._inputs.found
        first = len(found)
        files, songs = self._sort_out(tree)
        for path in files:
            self._advance(f"Reading {tree.name}/{path}")
            self._open(tree.file(path), False, allowance, depth)
        if songs:
            found += [Found(name, [s.table()], self._source, False) for name, s in songs.items()]
            found[first:] = [file._replace(among_songs=True) for file in found[first:]]

    def _sort_out(self, tree: Tree) -> tuple[list[str], dict[str, SongFolders]]:
        """Read the song folders, and list the files that are sources of their own."""
        files: list[str] = []
        songs: dict[str, SongFolders] = {}
        above_songs: set[str] = set()
        # In reverse order a folder comes after all that are inside it.
        for done, folder in enumerate(sorted(tree.folders, reverse=True)):
            self._advance(f"Reading {tree.name}", done, len(tree.folders))
            performances = self._performances(tree, folder, files)
            parent, _, title = folder[:-1].rpartition("/")
            is_leaf = folder not in above_songs
            is_song = is_leaf and (folder or (len(performances) > 1 and not files))
            if performances and (is_song or ((folder or is_leaf) and _any_marked(performances))):
                source = f"{tree.name}/{parent}".rstrip("/")
                songs.setdefault(source, SongFolders(source)).add(title or tree.title, performances)
                above_songs.update(("", f"{parent}/"))
            else:
                for file, _, text in performances:
                    if is_typed_list(text):  # Of one entry, which among songs could be a note.
                        files.append(file.removeprefix(f"{tree.name}/"))
                    else:
                        self._inputs.ignored.append(file)
        return sorted(files), dict(sorted(songs.items()))

    def _performances(self, tree: Tree, folder: str, files: list[str]) -> list[Performance]:
        """A folder's performance files. Its other sources are added to `files`."""
        performances = []
        for file in tree.folders[folder]:
            name, lower = f"{tree.name}/{folder}{file}", file.lower()
            if not lower.endswith(SUFFIXES) or _NOT_DATA.fullmatch(file):
                self._inputs.ignored.append(name)
            elif not lower.endswith(".txt"):
                files.append(folder + file)
            else:
                try:
                    text, notes = decode_text(tree.read(folder + file), name, tree.encoding)
                except NoTableError:
                    text, notes = "", []  # The name may still be an artist's.
                self._inputs.notes += notes
                if _is_a_source(text, self._options):
                    files.append(folder + file)
                else:
                    performances.append(Performance(name, file[:-4], text))
        return performances


def _any_marked(performances: list[Performance]) -> bool:
    return any(mark_in(performance.text) != Claim.NONE for performance in performances)


def _is_a_source(text: str, options: ReadOptions) -> bool:
    """Whether a .txt file is a table or a typed list, rather than one performance."""
    lines = text.count("\n")
    if ")" in text and lines and is_typed_list(text, least_entries=2):
        return True
    if not lines or (lines < _TABLE_LINES and not re.match(r"[^\n,;\t|]*[,;\t|]", text)):
        return False
    _, known_headers, regularity, width = dialect_of(text[:_SNIFFED_CHARACTERS], options)
    return known_headers > 1 or (lines >= _TABLE_LINES and regularity > 0.8 and width > 2)
