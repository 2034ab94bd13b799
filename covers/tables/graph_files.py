"""GraphML, GEXF, Pajek and node-link JSON, each read into a table of nodes and one of edges."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any
from xml.parsers import expat

import numpy as np

from covers.errors import CoversError
from covers.tables import limits
from covers.tables.edges import edge_role, graph_format, is_undirected, weight_header
from covers.tables.files import File
from covers.tables.table import HEAD_ROWS, Body, Fault, Table, as_cell, excerpt, shown, text_array

MOST_PAJEK_VERTICES = 10_000_000
UNKNOWN_ID = "unknown id"

_NAMES = ("label", "name", "artist", "artistname", "title")
_PLAIN_ID = re.compile(r"[\w:-]+", re.ASCII)
_WITH_TEXT = ("data", "default", "nodelabel")  # The last is yEd's.
_PAJEK_FIELD = re.compile(r'"(.*?)"(?=\s+[-\d.]|\s*$)|"([^"]*)"|(\S+)')


@dataclass
class Rows:
    """Nodes or edges, a column an attribute. A column ends at its last value."""

    lines: list[int] = field(default_factory=list)
    columns: dict[str, list[str]] = field(default_factory=dict)

    def add(self, line: int, cells: Mapping[str, str]) -> None:
        for name, text in cells.items():
            column = self.columns.setdefault(name, [])
            if len(column) < len(self.lines):
                column += [""] * (len(self.lines) - len(column))
            column.append(text)
        self.lines.append(line)

    def __getitem__(self, name: str) -> list[str]:
        column = self.columns.get(name, [])
        return column + [""] * (len(self.lines) - len(column))

    def keep(self, chosen: Sequence[int]) -> "Rows":
        columns = {name: [*map(self[name].__getitem__, chosen)] for name in self.columns}
        return Rows([self.lines[row] for row in chosen], columns)


@dataclass(frozen=True)
class Network:
    """`nodes` have a distinct `id` and a `label`. `edges` have `source` and `target`, which are
    labels, `source_id`, `target_id`, `type`, and maybe `weight`. Other attributes follow."""

    name: str
    nodes: Rows
    edges: Rows
    skipped: Sequence[Fault]
    """Edges with an end that is no node."""
    notes: Sequence[str]

    def edge_table(self) -> Table:
        header, cells = list(self.edges.columns), [*map(self.edges.__getitem__, self.edges.columns)]
        lines = np.array(self.edges.lines, dtype=np.int32)
        body = Body(lines, lambda index: text_array(cells[index]), self.skipped, notes=self.notes)
        head = list(islice(zip(*cells, strict=True), HEAD_ROWS))
        return Table(self.name, header, head, lambda *_: body, "edges")


def is_graph_file(file: File) -> bool:
    """Node-link JSON shows only once it is parsed: see `node_link`."""
    return graph_format(file.start) in ("graphml", "gexf", "pajek")


def read_graph_file(file: File, format: str | None = None) -> Network:
    """GraphML, GEXF or Pajek."""
    parts = _Parts(file.name)
    if (format or graph_format(file.start)) == "pajek":
        _read_pajek(file, parts)
    else:
        _XmlReader(parts).read(file)
    parts.notes[:0] = file.notes
    return parts.network()


def node_link(name: str, document: Any, notes: Sequence[str] = ()) -> Network | None:
    """The graph in parsed JSON, as D3, networkx, Cytoscape, sigma or vis.js write it, if any."""
    graph = _fields(document)
    graph |= _fields(graph.get("elements")) | _fields(graph.get("options"))
    graph = graph if "nodes" in graph else _fields(graph.get("graph"))
    nodes, edges = graph.get("nodes"), graph.get("links", graph.get("edges", graph.get("arcs")))
    if not (isinstance(nodes, list | dict) and isinstance(edges, list)):
        return None
    parts = _Parts(name, notes=list(notes), by_position=True)
    line = getattr(document, "line", 1)
    for key, node in nodes.items() if isinstance(nodes, dict) else ((None, n) for n in nodes):
        cells = _flat(node) if isinstance(node, dict) else {"label": _text(node)}
        own = next((cells.pop(word) for word in ("id", "key") if word in cells), "")
        parts.add_node(getattr(node, "line", line), key or own, cells)
    mutual = _is_false(graph.get("directed")) or is_undirected(_text(graph.get("type")))
    for edge in edges:
        listed = (
            zip(("source", "target", "weight"), edge, strict=False) if type(edge) is list else ()
        )
        cells = _flat(edge) or {key: _text(value) for key, value in listed}
        named = {edge_role(key, vague=True): key for key in sorted(cells, key=len, reverse=True)}
        ends = [r if r in cells else named.get(r) for r in ("source", "target")]
        if None in ends and not parts.edges.lines:
            return None
        source, target = (cells.pop(end or "", "") for end in ends)
        parts.add_edge(getattr(edge, "line", line), source, target, cells, mutual)
    return parts.network()


@dataclass
class _Parts:
    """A graph as its file states it, before each edge's ends are looked up."""

    name: str
    nodes: Rows = field(default_factory=Rows)
    edges: Rows = field(default_factory=Rows)
    notes: list[str] = field(default_factory=list)
    by_position: bool = False
    """Whether an end may be a node's place in the list."""

    def error(self, line: int, problem: str) -> CoversError:
        return CoversError(f"{self.name}, line {line}: {problem}")

    def add_node(self, line: int, id: str, cells: dict[str, str]) -> None:
        self._add(self.nodes, line, cells | {"id": id})

    def add_edge(
        self, line: int, source: str, target: str, cells: dict[str, str], mutual: bool
    ) -> None:
        """`mutual` is the file's default, which the edge's own attributes outrank."""
        kind, directed = cells.get("type", ""), cells.pop("directed", "")
        if "undirected" in cells:
            mutual = not _is_false(cells.pop("undirected"))
        elif directed or kind:
            mutual = _is_false(directed) if directed else mutual and kind.lower() != "directed"
        cells |= {"source": source, "target": target, "type": "undirected" if mutual else kind}
        self._add(self.edges, line, cells)

    def _add(self, rows: Rows, line: int, cells: dict[str, str]) -> None:
        rows.add(line, cells)
        width = len(rows.columns)
        if width > limits.COLUMNS or width * len(rows.lines) > limits.SHEET_CELLS:
            raise self.error(
                line,
                f"too many attributes; the limits are {limits.COLUMNS:,} names and "
                f"{limits.SHEET_CELLS:,} values. Keep the ones that matter.",
            )

    def network(self) -> Network:
        ends = dict.fromkeys(self.edges["source"] + self.edges["target"])
        ends.pop("", None)
        named_by = self._name_attribute()
        place = self._places(ends, self.nodes[named_by])
        if named_by == "id" and not any(map(str.isdecimal, place)):
            unlisted = [end for end in ends if end not in place]  # Each says who it is.
            if unlisted and place:
                self.notes.append(
                    f"{self.name}: {excerpt(unlisted[0])!r} is not among the nodes; it was added."
                )
            for end in unlisted:
                place[end] = len(self.nodes.lines)
                self.nodes.add(1, {"id": end})
        ids = [id or str(at) for at, id in enumerate(self.nodes["id"])]
        labels = [label or id for label, id in zip(self.nodes[named_by], ids, strict=True)]
        if not all(map(_PLAIN_ID.fullmatch, ids)) or len(set(ids)) < len(ids):
            ids = [str(at + 1) for at in range(len(ids))]  # In a table, `A, B` would be two ids.
        others = {k: v for k, v in self.nodes.columns.items() if k not in ("id", "label", named_by)}
        nodes = Rows(self.nodes.lines, {"id": ids, "label": labels, **others})

        edges, skipped = self.edges, []
        pairs = list(zip(edges["source"], edges["target"], strict=True))
        if lost := [row for row, (a, b) in enumerate(pairs) if a not in place or b not in place]:
            skipped = [
                Fault(edges.lines[r], UNKNOWN_ID, excerpt(" -> ".join(pairs[r]))) for r in lost
            ]
            edges = edges.keep(sorted(set(range(len(pairs))) - set(lost)))
        columns = {}
        for suffix, texts in (("", labels), ("_id", ids)):
            for end in ("source", "target"):
                columns[end + suffix] = [texts[place[key]] for key in edges[end]]
        columns["type"] = edges["type"]
        if weight := weight_header(list(edges.columns)):
            columns["weight"] = edges[weight]
        columns |= {k: v for k, v in edges.columns.items() if not edge_role(k) and k != weight}
        return Network(self.name, nodes, Rows(edges.lines, columns), skipped, self.notes)

    def _name_attribute(self) -> str:
        """The one that best tells nodes apart: a `label` that many share is a kind, not a name."""
        ids = self.nodes["id"]
        are_numbered = all(id.isdecimal() or not id for id in ids)
        counts = {}
        for word in _NAMES:
            for name in self.nodes.columns:
                texts = self.nodes[name] if re.sub(r"[\W_]", "", name) == word else []
                distinct, filled = len(set(texts) - {""}), len(texts) - texts.count("")
                if distinct and (are_numbered or 2 * distinct >= filled):
                    counts[name] = distinct * (texts != ids or not are_numbered)
        best = max(counts, key=counts.__getitem__, default="id")
        return "id" if self.nodes[best] == ids else best

    def _places(self, ends: Mapping[str, None], labels: list[str]) -> dict[str, int]:
        """Each node by whatever the edges call it: its id, its label, or its place in the list."""
        by_id: dict[str, int] = {}
        for at, id in enumerate(self.nodes["id"]):
            if id and by_id.setdefault(id, at) != at:
                problem = f"a second node has the id {excerpt(id)!r}. Give each its own."
                raise self.error(self.nodes.lines[at], problem)
        if ends.keys() <= by_id.keys():
            return by_id
        uses = Counter(labels)
        ways = [by_id, {label: at for at, label in enumerate(labels) if label and uses[label] == 1}]
        if self.by_position and not any(map(str.isdecimal, by_id)):
            first = int(str(len(labels)) in ends and "0" not in ends)
            ways.append({str(at + first): at for at in range(len(labels))})
        best = max(ways, key=lambda way: len(way.keys() & ends.keys()))
        if len(ways) == 3 and best is ways[2] and first:
            self.notes.append(f"{self.name}: the edges were taken to count the nodes from 1.")
        return best


class _XmlReader:
    """GraphML and GEXF, whose elements differ but never clash. Read as a stream, in any case."""

    def __init__(self, parts: _Parts) -> None:
        self._parts = parts
        self._parser = expat.ParserCreate("utf-8")  # The file's blocks are decoded already.
        self._open: list[tuple[str, dict[str, str]]] = []
        self._items: list[tuple[int, dict[str, str]]] = []
        """The line and the attributes of each node or edge that is open."""
        self._mutual: list[bool] = []
        self._keys: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._text: list[str] = []
        self._has_graph = False

    def read(self, file: File) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        try:
            for number, block in enumerate(file.blocks()):
                # Space before the declaration is not XML, but it is a common slip.
                parser.Parse(block if number else re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", block))
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            problem = f"not valid XML ({expat.ErrorString(error.code)}). Save the file again."
            raise self._parts.error(error.lineno, problem) from None
        if not self._has_graph:
            raise self._parts.error(1, "there is no <graph>. Save the file as GraphML or GEXF.")

    def _error(self, problem: str) -> CoversError:
        return self._parts.error(self._parser.CurrentLineNumber, problem)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._error(f"the entity &{excerpt(name)}; is never expanded. Write its text out.")

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        fields = {key.lower(): value.strip() for key, value in given.items()}
        self._open.append((tag, fields))
        if tag in _WITH_TEXT:
            self._text.clear()
        if tag in ("node", "edge") and self._mutual:
            self._items.append((self._parser.CurrentLineNumber, dict(self._defaults[tag])))
        elif tag == "graph":
            self._start_graph(fields)
        elif tag in ("key", "attribute"):
            name = fields.get("attr.name") or fields.get("title") or fields.get("id", "")
            self._keys |= {(kind, fields.get("id", "")): name.lower() for kind in self._kinds()}
        elif tag == "hyperedge":
            raise self._error("hyperedges are not read. Save each as edges between two nodes.")
        if len(self._open) > limits.JSON_DEPTH:
            raise self._error(f"nested too deep; the limit is {limits.JSON_DEPTH} levels.")

    def _start_graph(self, fields: dict[str, str]) -> None:
        if self._has_graph and not self._mutual:
            raise self._error("a second graph starts here. Save each in a file of its own.")
        self._has_graph = True
        unstated = "undirected" if self._open[0][0] == "gexf" else ""  # As each standard has it.
        stated = fields.get("edgedefault") or fields.get("defaultedgetype")
        self._mutual.append(is_undirected(stated or unstated))

    def _kinds(self) -> list[str]:
        """What the attribute that is being declared is for."""
        scopes = (fields.get("for") or fields.get("class") for _, fields in self._open[-2:])
        stated = next(filter(None, scopes), "all").lower()
        return [kind for kind in ("node", "edge") if stated in (kind, "all")]

    def _end(self, _: str) -> None:
        tag, fields = self._open.pop()
        text = "".join(self._text).strip() if tag in _WITH_TEXT else ""
        if text or tag in ("node", "edge"):
            self._text.clear()
        if tag in ("node", "edge") and self._mutual:
            line, cells = self._items.pop()
            cells |= {k: fields[k] for k in ("label", "weight", "type", "directed") if k in fields}
            if tag == "node":
                self._parts.add_node(line, fields.get("id", ""), cells)
            else:
                ends = fields.get("source", ""), fields.get("target", "")
                self._parts.add_edge(line, *ends, cells, self._mutual[-1])
        elif tag in ("data", "attvalue", "nodelabel") and self._items:
            kind = next(tag for tag, _ in reversed(self._open) if tag in ("node", "edge"))
            key = fields.get("key") or fields.get("for") or fields.get("id", "label")
            if value := fields.get("value", text):
                self._items[-1][1][self._keys.get((kind, key), key.lower())] = value
        elif tag == "default" and self._open and self._open[-1][0] in ("key", "attribute"):
            for kind in self._kinds():
                self._defaults[kind][self._keys[kind, self._open[-1][1].get("id", "")]] = text
        elif tag == "graph":
            self._mutual.pop()


def _read_pajek(file: File, parts: _Parts) -> None:
    section, count, first_side, row = "", -1, 0, 0
    labels: dict[str, tuple[int, str]] = {}
    for line, fields in _pajek_lines(file):
        if fields[0].startswith("*"):
            word = fields[0].lower()
            if word == "*vertices" and section in ("", "*network"):
                count, first_side = _vertex_counts(parts, line, fields[1:], is_second=count >= 0)
            elif word == "*vertices":
                continue  # It sizes a partition or a vector.
            section, row = word, 0
        elif section == "*vertices":
            if not _is_vertex(fields[0], count) or fields[0] in labels:
                problem = f"expected a new vertex from 1 to {count}, found {excerpt(fields[0])!r}."
                raise parts.error(line, f"{problem} Correct the line or the count.")
            labels[fields[0]] = line, "".join(fields[1:2]).replace("&#34;", '"')
        elif section not in ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy"):
            row += 1
            for source, target, weight in _pajek_edges(
                parts, line, section, fields, row, first_side
            ):
                parts.add_edge(line, source, target, {"weight": weight}, "edges" in section)
    for id in map(str, range(1, count + 1)):
        line, label = labels.get(id, (1, ""))
        parts.add_node(line, id, {"label": label})


def _pajek_lines(file: File) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(file.text().split("\n"), 1):
        if len(line) > limits.LINE_CHARACTERS or line.count('"') > limits.COLUMNS:
            raise CoversError(f"{file.name}, line {number}: too long. Shorten or remove it.")
        fields = [*map("".join, _PAJEK_FIELD.findall(line))] if '"' in line else line.split()
        if fields and not fields[0].startswith(("%", "#")):
            yield number, fields


def _is_vertex(text: str, count: int) -> bool:
    return bool(re.fullmatch("[1-9][0-9]{0,9}", text)) and int(text) <= count


def _vertex_counts(parts: _Parts, line: int, sizes: list[str], is_second: bool) -> tuple[int, int]:
    """All vertices, and those of the first kind in a two-mode network."""
    if is_second:
        raise parts.error(line, "a second network starts here. Save each in a file of its own.")
    if not sizes or not all(n == "0" or _is_vertex(n, MOST_PAJEK_VERTICES) for n in sizes[:2]):
        problem = f"expected the number of vertices, at most {MOST_PAJEK_VERTICES:,}. Correct it."
        raise parts.error(line, problem)
    return int(sizes[0]), int(sizes[1]) if sizes[1:] else 0


def _pajek_edges(
    parts: _Parts, line: int, section: str, fields: list[str], row: int, first_side: int
) -> list[tuple[str, str, str]]:
    if section == "*matrix":
        cells = enumerate(fields, first_side + 1)
        return [(str(row), str(at), w) for at, w in cells if not re.fullmatch(r"0+([.,]0*)?", w)]
    if section in ("*arcslist", "*edgeslist"):
        return [(fields[0], target.removeprefix("-"), "1") for target in fields[1:]]
    if section not in ("*arcs", "*edges") or len(fields) < 2:
        found = excerpt(" ".join(fields))
        raise parts.error(line, f"expected two vertices under *Arcs or *Edges, found {found!r}.")
    # Drawing options, such as `c Blue`, may follow the ends at once.
    has_weight = len(fields) == 3 or (len(fields) > 3 and not fields[2][:1].isalpha())
    return [(fields[0], fields[1], fields[2] if has_weight else "1")]


def _fields(value: Any) -> dict[str, Any]:
    return {key.strip().lower(): v for key, v in value.items()} if isinstance(value, dict) else {}


def _flat(item: Any) -> dict[str, str]:
    """An object's fields as text, with those that some programs wrap one level down."""
    fields = _fields(item)
    for wrapper in ("data", "attributes", "metadata", "properties"):
        if isinstance(fields.get(wrapper), dict):
            fields = _fields(fields.pop(wrapper)) | fields
    return {key: _text(value) for key, value in fields.items()}


def _text(value: Any) -> str:
    """D3 replaces an edge's ends by the nodes themselves, which then stand for their ids."""
    return shown(as_cell(value.get("id", value) if isinstance(value, dict) else value)).strip()


def _is_false(value: Any) -> bool:
    return str(value).lower() in ("false", "0", "no")
