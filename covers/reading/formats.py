"""The formats that a file may be in. A new one is a module, and a line in `_FORMATS`."""

import re
from collections.abc import Callable
from typing import NamedTuple

from covers.reading.grid import header_score
from covers.reading.nested import read_json
from covers.reading.options import ReadOptions
from covers.reading.typed_list import is_typed_list, read_typed_list
from covers.tables.columnar import is_dataset, is_parquet, read_parquet
from covers.tables.delimited import Dialect, read_delimited, sniff
from covers.tables.files import File
from covers.tables.json_text import is_json
from covers.tables.table import Table
from covers.tables.trees import Tree
from covers.tables.workbooks import is_workbook, read_workbook

_OUR_PAGE = re.compile(rb'name="generator" content="covers"|"default-src \'none\'; script-src')


class Format(NamedTuple):
    suffixes: str
    """Which files of a folder are worth opening. The content decides how each is read."""
    recognises: Callable[[File], bool]
    read: Callable[[File], list[Table]]


_FORMATS = (  # Binary ones first.
    Format("xlsx xlsm xls ods", is_workbook, read_workbook),
    Format("parquet pq", is_parquet, read_parquet),
    Format("json jsonl ndjson", is_json, read_json),
)
SUFFIXES = tuple(
    f".{suffix}"
    for suffixes in ("csv tsv tab psv txt gz zip", *(known.suffixes for known in _FORMATS))
    for suffix in suffixes.split()
)


def read_tables(file: File, options: ReadOptions) -> list[Table]:
    """The tables of a file that is not an archive. What is in no other format is plain text."""
    for known in _FORMATS:
        if known.recognises(file):
            return known.read(file)
    dialect = dialect_of(file.start, options)
    if dialect.known_headers < 2 and is_typed_list(file.start):
        return read_typed_list(file)
    return [read_delimited(file, dialect.separator)]


def dialect_of(start: str, options: ReadOptions) -> Dialect:
    return sniff(start, lambda row: header_score(row, options))


def is_our_output(tree: Tree, path: str) -> bool:
    """Whether this is a dataset or a report, which may be written again in the same place."""
    if path.lower().endswith((".html", ".htm")):
        return bool(_OUR_PAGE.search(tree.file(path).read(400)))
    return path.lower().endswith((".parquet", ".pq")) and is_dataset(tree.file(path))
