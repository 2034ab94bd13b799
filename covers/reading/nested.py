"""Finding flat records in a JSON document, however it nests them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from covers.reading.headers import role_of
from covers.tables import limits
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.json_text import Located, parse_json
from covers.tables.table import Fault, Table, excerpt, grid_table

Fields = dict[str, Any]
Record = tuple[int, Fields]

_CREDIT_ROLES = ("artist", "original_artist", "guest", "source", "target")
_AS_ORIGINAL = {"artist": "original_artist", "date": "original_date"}
_role = lru_cache(maxsize=4096)(role_of)


def read_json(file: File) -> list[Table]:
    document, skipped = parse_json(file)
    if isinstance(document, list) and document and all(isinstance(r, list) for r in document):
        return [grid_table(file.name, enumerate(document, 1), notes=file.notes)]
    found = _by_column(document) or list(_Walk(document, skipped).records(document, {}, (), 1))
    if not found:
        raise NoTableError(f"{file.name} holds no records. Give an array of objects, one a cover.")
    keys = list(dict.fromkeys(key for _, record in found for key in record))[: limits.COLUMNS + 1]
    rows = ((line, [record.get(key, "") for key in keys]) for line, record in found)
    return [grid_table(file.name, rows, keys, skipped=skipped, notes=file.notes)]


def _by_column(document: Any) -> list[Record]:
    """The records of `{"song": [...], "artist": [...]}`, or of its twin that pandas writes."""
    if not isinstance(document, Located) or sum(bool(role_of(key)) for key in document) < 2:
        return []
    rows: dict[Any, Fields] = {}
    for key, cells in document.items():
        if not isinstance(cells, list | dict):
            return []
        for index, cell in cells.items() if isinstance(cells, dict) else enumerate(cells):
            if isinstance(cell, dict):
                return []
            rows.setdefault(index, {})[key] = cell
    return [(document.line, row) for row in rows.values()]


@dataclass
class _Walk:
    document: Any
    skipped: list[Fault]

    def records(
        self, node: Any, parent: Fields, keys: tuple[str, ...], line: int
    ) -> Iterator[Record]:
        """`parent` holds the fields of the objects around, and `keys` the keys that led here."""
        if isinstance(node, list):
            for item in node:
                line = getattr(item, "line", line)
                yield from self.records(item, parent, (*keys, "") if keys else (), line)
        elif not isinstance(node, Located):
            text = excerpt(json.dumps(node, ensure_ascii=False))
            self.skipped.append(Fault(line, "unreadable row", text))
        elif children := _children(node):
            fields = _inherit(parent, {k: v for k, v in node.items() if k not in children})
            if node is self.document and not _names_an_artist(fields):
                fields = {}  # A wrapper's own title and date say nothing about the songs.
            is_index = len(children) == len(node) > 1
            for key, child in children.items():
                yield from self.records(
                    child, fields, (*keys, key) if is_index or keys else (), line
                )
        else:
            fields = _inherit(parent, node)
            if len(keys) > 1 and not any(_role(key) in ("song", "song_id") for key in fields):
                fields["song_id"] = keys[-2]  # {song: {performance: record}}
            yield node.line, fields


def _names_an_artist(fields: Fields) -> bool:
    return any(_role(key) in _CREDIT_ROLES for key in fields)


def _children(node: Located) -> Fields:
    """The members that hold records, rather than details of this one."""
    is_record = _names_an_artist(node)
    is_index = not is_record and all(isinstance(value, dict | list) for value in node.values())

    def holds_records(key: str, value: Any) -> bool:
        if isinstance(value, dict):
            return is_index or (
                not is_record and any(holds_records(*item) for item in value.items())
            )
        if not isinstance(value, list) or not any(isinstance(item, dict) for item in value):
            return False
        if not is_record:
            return is_index or any(isinstance(i, dict) and any(map(_role, i)) for i in value)
        return _role(key) not in _CREDIT_ROLES and key.lower().endswith(
            ("covers", "versions", "performances", "recordings", "songs", "tracks")
        )

    return {k: v for k, v in node.items() if isinstance(v, dict | list) and holds_records(k, v)}


def _inherit(parent: Fields, own: Fields) -> Fields:
    fields: Fields = {}
    for key, value in own.items():
        if isinstance(value, dict):  # {"artist": {"id": 7}} is the column "artist id".
            named = {key if k == "name" else f"{key} {k}": v for k, v in value.items()}
            fields |= {column: v for column, v in named.items() if _role(column)}
        else:
            fields[key] = value
    if any(_role(key) == "artist" for key in parent) and any(_role(k) == "artist" for k in fields):
        # A song with an artist, above a list with artists of its own: the original and its covers.
        parent = {_AS_ORIGINAL.get(_role(key) or "", key): value for key, value in parent.items()}
    return parent | fields
