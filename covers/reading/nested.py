"""Finding the rows of a JSON document, however it nests them.

All objects that lie at one path are judged together, so that their order changes nothing. A row is
an object at the end of a path, with the fields of the objects around it under dotted names.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

from covers.reading.headers import role_of, squash
from covers.reading.nested_fields import (
    CREDITS,
    INDEX,
    LISTS,
    VERSIONS,
    Field,
    plain_header,
    with_hints,
)
from covers.reading.setlists import is_setlist, read_setlist
from covers.tables import limits
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.graph_files import node_link
from covers.tables.json_text import parse_json
from covers.tables.table import (
    Cell,
    Fault,
    Table,
    as_cell,
    check_count,
    column_table,
    excerpt,
    grid_table,
    shown,
)

_DETAIL_DEPTH = 4
_SAMPLED_KEYS = 200
_MOST_DETAILS = 200
_NAME = re.compile(r"(?!https?:|/)(?=.*[^\W\d])")


def read_json(file: File) -> list[Table]:
    document, skipped = parse_json(file)
    if network := node_link(file.name, document, file.notes):
        return [network.edge_table()]
    if table := _as_grid(file, document) or _by_column(file, document):
        return [table]
    root = _Group("", is_many=isinstance(document, list))
    root.add(0, document)
    for line, stray in root.strays:
        skipped.append(
            Fault(line, "unreadable row", excerpt(json.dumps(stray, ensure_ascii=False)))
        )
    if not root.nodes:
        raise NoTableError(f"{file.name} holds no records. Give an array of objects, one a cover.")
    paths = list(_paths_to_rows([root]))
    check_count(file.name, len(paths))
    return [_table(file, path, len(paths) > 1, skipped) for path in paths]


@dataclass(eq=False)
class _Group:
    """All the objects that lie at one path."""

    key: str
    is_many: bool = False
    nodes: list[dict[str, Any]] = field(default_factory=list)
    owners: list[int] = field(default_factory=list)
    """For each, the place of the object that holds it in the group above."""
    index_keys: list[str] = field(default_factory=list)
    strays: list[tuple[int, Any]] = field(default_factory=list)

    def add(self, owner: int, value: Any, index_key: str = "") -> None:
        if isinstance(value, list):
            self.is_many = True
            for item in value:
                self.add(owner, item, index_key)
        elif isinstance(value, dict) or (self.key and value not in (None, "")):
            self.nodes.append(value if isinstance(value, dict) else {"name": value})
            self.owners.append(owner)
            self.index_keys.append(index_key)
        elif not self.key:
            self.strays.append((getattr(self.nodes[-1], "line", 1) if self.nodes else 1, value))

    @cached_property
    def _members(self) -> tuple[list[str], list["_Group"]]:
        keys: dict[str, Any] = {}
        for node in self.nodes:
            for key, value in node.items():
                if keys.get(key) is None:
                    keys[key] = value if type(value) is not str and _nests(key, value) else None
        nested = {key: value for key, value in keys.items() if value is not None}
        if len(self.nodes) == 1 < len(keys) and all(
            type(v) is list for v in self.nodes[0].values()
        ):
            nested = nested or self.nodes[0]  # Lists of names under names.
        indexed = _index_keys(nested, keys.keys() - nested, self.nodes)
        groups = {key: _Group(key) for key in nested if key not in indexed}
        index = _Group(INDEX, is_many=True)
        for owner, node in enumerate(self.nodes if nested else ()):
            for key, value in node.items():
                if key in indexed:
                    index.add(owner, value, key)
                elif key in groups:
                    groups[key].add(owner, value)
        children = [child for child in (*groups.values(), index) if child.nodes]
        return [key for key in keys if key not in nested and key not in indexed], children

    @property
    def keys(self) -> list[str]:
        """Those that hold plain values."""
        return self._members[0]

    @property
    def children(self) -> list["_Group"]:
        return self._members[1]

    def details(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "_Chain"]]:
        """The path of each plain value in and under these objects, with the groups on the way."""
        for key in self.keys:
            yield (*path, key), ()
        for child in self.children if len(path) < _DETAIL_DEPTH else ():
            if child.key != INDEX and len(child.keys) + len(child.children) <= _MOST_DETAILS:
                for found, chain in child.details((*path, child.key)):
                    yield found, (child, *chain)

    @cached_property
    def roles(self) -> set[str | None]:
        """What these objects tell of themselves, leaving out the lists of rows in them."""
        return {
            role_of(plain_header(path)) or squash(path[-1] if len(path) == 1 else "")
            for path, chain in self.details()
            if _is_own(chain)
        }

    @cached_property
    def is_credited(self) -> bool:
        """Whether these are somebody's. A list of artists beside other lists is only a table."""
        direct = [*self.keys, *(child.key for child in self.children if not child.is_many)]
        has_name = bool(self.roles & {"song", "original_song", "name"})
        return bool(self.roles & CREDITS) and (has_name or any(map(_is_credit, direct)))

    def cells(self, key: str, chain: "_Chain") -> list[Cell]:
        """For each object, the value of `key` at the end of a chain of groups under it."""
        if not chain:
            return [c if type(c := n.get(key, "")) is str else as_cell(c) for n in self.nodes]
        below = chain[0]
        if not below.is_many:
            cells: list[Cell] = [""] * len(self.nodes)
            for owner, cell in zip(below.owners, below.cells(key, chain[1:]), strict=True):
                cells[owner] = cell
            return cells
        lists: list[list[str]] = [[] for _ in self.nodes]
        for owner, cell in zip(below.owners, below.cells(key, chain[1:]), strict=True):
            lists[owner] += filter(None, [cell]) if isinstance(cell, str) else cell
        return [*lists]


_Chain = tuple[_Group, ...]


def _nests(key: str, value: Any) -> bool:
    """Whether it holds objects. Each name in `"covers": ["A", "B"]` counts as one."""
    if isinstance(value, dict):
        return bool(value)
    return isinstance(value, list) and any(
        _nests(key, item)
        or (isinstance(item, str) and VERSIONS.search(squash(key)) and bool(_NAME.match(item)))
        for item in value
    )


def _index_keys(nested: dict[str, Any], plain: set[str], nodes: list[dict[str, Any]]) -> set[str]:
    """The keys that are data: several, without meanings, over values of one kind."""
    members = nested
    # Beside a plain field, objects such as `venue` and `tour` are details, however alike.
    if plain and any(type(node[key]) is str for node in nodes for key in plain & node.keys()):
        members = {key: value for key, value in nested.items() if isinstance(value, list)}
    sample = sorted(members)[:_SAMPLED_KEYS]
    meant = sum(bool(role_of(key) or LISTS.search(squash(key))) for key in sample)
    if len(sample) < 2 or meant * 2 >= len(sample):
        return set()
    first, *others = (_signature(members[key]) for key in sample)
    alike = sum(len(first & other) * 2 >= min(len(first), len(other)) for other in others)
    return set(members) if alike > 0.7 * len(others) else set()


def _signature(value: Any) -> set[str]:
    """The keys of the first object that has a plain value."""
    while isinstance(value, list | dict) and value:
        items = list(value.values() if isinstance(value, dict) else value)
        if isinstance(value, dict) and not all(isinstance(item, list | dict) for item in items):
            return set(value)
        value = next(filter(None, items), None)
    return {""}


def _is_credit(key: str) -> bool:
    return role_of(key) in CREDITS and not VERSIONS.search(squash(key))


def _paths_to_rows(path: list[_Group]) -> Iterator[list[_Group]]:
    """Each way down from the last group to a list of rows; or `path`, if these are the rows."""
    group = path[-1]
    is_wrapper = not any(above.is_many for above in path) and not group.is_credited
    has_song = bool(group.roles & {"song", "original_song", "name"})
    below = [child for child in group.children if _leads_to_rows(child, is_wrapper, has_song)]
    listed = [child for child in below if LISTS.search(squash(child.key))]
    if group.roles >= {"source", "target"}:
        below = []
    elif group.roles >= {"artist", "original_artist"}:
        below = [child for child in listed if VERSIONS.search(squash(child.key))]
    elif not is_wrapper and (listed or (has_song and group.roles & CREDITS)):
        below = listed
    if not below:
        yield path
    for child in below:
        yield from _paths_to_rows([*path, child])


def _is_own(chain: _Chain) -> bool:
    """Whether the value at its end tells of the object at its start, as a list of credits does."""
    return all(not group.is_many or _is_credit(group.key) for group in chain)


def _leads_to_rows(group: _Group, from_wrapper: bool, from_song: bool) -> bool:
    if group.key == "schema":  # pandas and Frictionless describe the columns there.
        return False
    if not from_wrapper and from_song and _is_credit(group.key):
        return False
    if group.is_many and (from_wrapper or LISTS.search(squash(group.key))):
        return True
    if group.is_many and group.roles & {"song", "original_song", *CREDITS}:
        return not _is_credit(group.key) or "song" in group.roles
    is_wrapper = from_wrapper and not group.is_many and not group.is_credited
    from_song = from_song or "song" in group.roles
    return any(_leads_to_rows(child, is_wrapper, from_song) for child in group.children)


def _fields(path: list[_Group], first_list: int) -> tuple[list[Field], list[int]]:
    """The fields of each row and of the objects around it, outermost first; and each row's line."""
    fields: list[Field] = []
    places = list(range(len(path[-1].nodes)))  # Of each row's object, at the level in hand.
    lines = [0] * len(places)
    for level in reversed(range(len(path))):
        group, below = path[level], next(iter(path[level + 1 :]), None)
        is_wrapper = below and level < first_list and not group.is_credited
        own = [
            Field(level, names, group.cells(names[-1], chain), _is_own(chain))
            for names, chain in islice(group.details(), limits.COLUMNS + 1)
            if below not in chain and not (is_wrapper and any(link.is_many for link in chain))
        ]
        if group.key == INDEX:
            own.append(Field(level, (INDEX,), [*group.index_keys], is_own=False))
        if below:
            for each in own:
                each.cells = [each.cells[at] for at in places]
            fields.append(Field(level, (), [str(at + 1) for at in places], is_own=False))
        fields[:0] = own
        nodes = (group.nodes[at] for at in places)
        lines = [line or getattr(node, "line", 0) for line, node in zip(lines, nodes, strict=True)]
        places = [group.owners[at] for at in places]
    return fields, lines


def _table(file: File, path: list[_Group], is_one_of_many: bool, skipped: list[Fault]) -> Table:
    keys = [group.key for group in path]
    first_list = next((level for level, group in enumerate(path) if group.is_many), len(path))
    fields, lines = _fields(path, first_list)
    skipped = [*skipped, *(fault for pair in pairwise(path) for fault in _without_rows(*pair))]
    if is_setlist(keys, fields):
        fields, tapes = read_setlist(fields, len(path) - 1)
        skipped += [Fault(lines[row], "tape", excerpt(title)) for row, title in tapes.items()]
        lines = [line for row, line in enumerate(lines) if row not in tapes]
        for each in fields:
            each.cells = [cell for row, cell in enumerate(each.cells) if row not in tapes]
    else:
        fields = with_hints(fields, keys, first_list)
    # The way to the first list is spelled out only where something beside it is used.
    start = first_list + 1 if all(each.level >= first_list for each in fields) else 1
    header = [_dotted([*keys[start : each.level + 1], *each.names]) for each in fields]
    title = ".".join(key for key in keys if key not in ("", INDEX)) * is_one_of_many
    return column_table(
        f"{file.name}[{title}]" if title else file.name,
        header,
        [each.cells for each in fields],
        lines,
        title=title,
        hints={at: each.hint for at, each in enumerate(fields)},
        skipped=sorted(skipped),
        notes=file.notes,
    )


def _dotted(keys: list[str]) -> str:
    *way, last = keys
    return ".".join([*(key for key in way if key != INDEX), "key" if last == INDEX else last])


def _without_rows(group: _Group, below: _Group) -> Iterator[Fault]:
    """Such as a concert with no songs."""
    for at in set(range(len(group.nodes))).difference(below.owners):
        node = group.nodes[at]
        name = shown(as_cell(node)) or group.index_keys[at]
        yield Fault(getattr(node, "line", 1), "nothing listed", excerpt(name))


def _as_grid(file: File, document: Any) -> Table | None:
    """A list of rows, maybe beside its `columns`, as pandas and spreadsheets' services write it."""
    header = None
    if isinstance(document, dict):
        header = document.get("columns") if isinstance(document.get("columns"), list) else None
        document = next((document[k] for k in ("data", "rows", "values") if k in document), None)
    if not (document and isinstance(document, list) and all(type(r) is list for r in document)):
        return None
    if any(isinstance(cell, dict) for cell in document[0]):
        return None
    names = header and [shown(as_cell(name)) for name in header]
    return grid_table(file.name, enumerate(document, 1), names or None, notes=file.notes)


def _by_column(file: File, document: Any) -> Table | None:
    """`{"song": [...], "artist": [...]}`, or its twin that pandas writes."""
    if not isinstance(document, dict) or sum(bool(role_of(key)) for key in document) < 2:
        return None
    rows: dict[Any, dict[str, Any]] = {}
    for key, cells in document.items():
        if not isinstance(cells, list | dict):
            return None
        for index, cell in cells.items() if isinstance(cells, dict) else enumerate(cells):
            if isinstance(cell, dict):
                return None
            rows.setdefault(index, {})[key] = cell
    line = getattr(document, "line", 1)
    grid = ((line, [row.get(key) for key in document]) for row in rows.values())
    return grid_table(file.name, grid, list(document), notes=file.notes)
