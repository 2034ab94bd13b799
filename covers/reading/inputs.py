"""From paths to records: walking folders and archives, and choosing each file's reader."""

import re
import sys
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path

from covers.errors import CoversError
from covers.reading.json_records import looks_like_json, read_json
from covers.reading.options import ReadOptions
from covers.reading.parquet import read_parquet
from covers.reading.records import NoRecordsError, Problem, Reason, Records
from covers.reading.song_folders import Performance, SongFolders
from covers.reading.tables import UnclearColumnsError, find_layout, header_score
from covers.reading.typed_list import is_typed_list, read_typed_list
from covers.reading.values import Claim, mark_in
from covers.steps import Advance
from covers.tables import limits
from covers.tables.archives import Allowance, Zip, gunzip
from covers.tables.decoding import decode_text
from covers.tables.delimited import read_delimited, sniff
from covers.tables.errors import NoTableError
from covers.tables.files import File, TextFile, read_file
from covers.tables.trees import Tree, disk_tree, listed_tree

_SUFFIXES = tuple(
    f".{suffix}"
    for suffix in [
        "csv",
        "tsv",
        "tab",
        "psv",
        "txt",
        "xlsx",
        "xlsm",
        "xls",
        "ods",
        "json",
        "jsonl",
        "ndjson",
        "parquet",
        "pq",
        "gz",
        "zip",
    ]
)
_NOT_DATA = re.compile(
    r"(read[ _-]?me|licen[cs]e|copying|notes?|lyrics|info|todo|changelog|aliases)\.txt",
    re.IGNORECASE,
)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_TABLE_LINES = 10
_SNIFFED_BYTES = 200_000


@dataclass
class Inputs:
    """Reads paths one by one, and gathers what they hold."""

    options: ReadOptions
    advance: Advance
    left_out: Collection[Path] = ()
    found: list[Records] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def read(self, path: Path) -> None:
        self.advance(f"Reading {path}")
        if str(path) == "-":
            self._read_file("stdin", sys.stdin.buffer.read(), self.options)
        elif path.is_dir():
            self._read_tree(disk_tree(path, self.left_out), self.options)
        elif path.exists():
            self._read_file(str(path), read_file(str(path)), self.options)
        else:
            raise CoversError(f"{path} does not exist. Name a file or a folder of cover data.")

    def _read_file(
        self,
        name: str,
        data: bytes,
        options: ReadOptions,
        allowance: Allowance | None = None,
        depth: int = 0,
    ) -> None:
        allowance = allowance or Allowance(limits.unpacked_bytes(len(data)))
        if depth > limits.ARCHIVE_DEPTH:
            raise CoversError(
                f"{name} is packed over {limits.ARCHIVE_DEPTH} levels deep. Unpack it."
            )
        archive = Zip(name, data, allowance) if data.startswith((b"PK\3\4", b"PK\5\6")) else None
        if data.startswith(b"\x1f\x8b"):
            self._read_file(name, gunzip(name, data, allowance), options, allowance, depth + 1)
        elif archive and not archive.is_workbook:
            self._read_tree(
                listed_tree(name, archive.paths, archive.read), options, allowance, depth + 1
            )
        elif archive or data.startswith(_OLD_EXCEL):
            from covers.reading.workbooks import read_workbook

            self.found += read_workbook(name, data, options)
        elif data.startswith(b"PAR1"):
            self.found.append(read_parquet(name, data, options))
        else:
            self.found.append(self._read_text(name, data, options))

    def _read_text(self, name: str, data: bytes, options: ReadOptions) -> Records:
        file = File.holding(name, data)
        text = TextFile(file, options.encoding)
        start = text.start
        self.notes += text.notes
        if looks_like_json(start) or file.suffix in ("json", "jsonl", "ndjson"):
            return read_json(name, text.read(), options)
        separator, known_headers, _, _ = sniff(start, lambda row: header_score(row, options))
        if known_headers < 2 and is_typed_list(start):
            return read_typed_list(name, text.read())
        table = read_delimited(text, separator)
        layout = find_layout(name, table.head, options)
        body = table.body(layout.first_row, len(layout.headers))
        records = layout.records(body.column, body.lines)
        records.repaired += [Problem(name, n, Reason(r), t) for n, r, t in body.repaired]
        return records

    def _decode(self, name: str, data: bytes) -> str:
        text, notes = decode_text(data, name, self.options.encoding)
        self.notes += notes
        return text

    def _read_tree(
        self, tree: Tree, options: ReadOptions, allowance: Allowance | None = None, depth: int = 0
    ) -> None:
        already_found = len(self.found)
        files, songs = self._sort_out(tree)
        if len(files) > 1:
            options = replace(options, several_inputs=True)
        for path in files:
            name = f"{tree.name}/{path}"
            self.advance(f"Reading {name}")
            try:
                self._read_file(name, tree.read(path), options, allowance, depth)
            except (NoRecordsError, NoTableError):
                self.ignored.append(name)
            except UnclearColumnsError as error:
                # Among song folders, a table without artists is some index or note.
                if error.has_artists or not songs:
                    raise
                self.ignored.append(name)
        self.found += [collection.records() for collection in songs.values()]
        if len(self.found) == already_found:
            raise NoRecordsError(
                f"{tree.name} holds no cover data. Put tables or song folders of .txt files in it."
            )

    def _sort_out(self, tree: Tree) -> tuple[list[str], dict[str, SongFolders]]:
        """Read the song folders, and list the files that are sources of their own."""
        files: list[str] = []
        songs: dict[str, SongFolders] = {}
        above_songs: set[str] = set()
        # In reverse order a folder comes after all that are inside it.
        for done, folder in enumerate(sorted(tree.folders, reverse=True)):
            self.advance(f"Reading {tree.name}", done, len(tree.folders))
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
                        self.ignored.append(file)
        return sorted(files), dict(sorted(songs.items()))

    def _performances(self, tree: Tree, folder: str, files: list[str]) -> list[Performance]:
        """A folder's performance files. Its other sources are added to `files`."""
        performances = []
        for file in tree.folders[folder]:
            name, lower = f"{tree.name}/{folder}{file}", file.lower()
            if not lower.endswith(_SUFFIXES) or _NOT_DATA.fullmatch(file):
                self.ignored.append(name)
            elif not lower.endswith(".txt"):
                files.append(folder + file)
            else:
                try:
                    text = self._decode(name, tree.read(folder + file))
                except (NoRecordsError, NoTableError):
                    text = ""  # The name may still be an artist's.
                if _is_a_source(text, self.options):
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
    _, known_headers, regularity, width = sniff(
        text[:_SNIFFED_BYTES], lambda row: header_score(row, options)
    )
    return known_headers > 1 or (lines >= _TABLE_LINES and regularity > 0.8 and width > 2)
