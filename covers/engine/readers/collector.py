"""Where every format's edges go: checked, numbered, and kept in memory or on disk."""

import math
import os
import re
import unicodedata
from array import array
from collections.abc import Hashable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy import sparse

from covers.engine.arrays import Indices
from covers.engine.errors import InputError
from covers.engine.graph import WEIGHT_RULE, Edges, Graph, Labels
from covers.engine.readers.text import Block, Text, shown
from covers.engine.streamed import Spool, StreamedGraph
from covers.tables.edges import edge_columns, edge_role
from covers.tables.numbers import has_decimal_comma, parse_numbers

# An integer in its one spelling, exact as a float too. "007" and "+7" are other labels than "7".
INTEGER = r"(?:[1-9][0-9]{0,14}+|0)"
is_integer = re.compile(INTEGER).fullmatch
_FRACTION = re.compile(r"[0-9]+[.,][0-9]+")
_WHOLE_FLOAT = re.compile(r"[0-9]{1,15}\.0+|[0-9](\.[0-9]+)?[eE]\+?[01]?[0-9]")

_WEIGHT = r"[0-9]{1,20}+(?:\.[0-9]*+)?+(?:[eE][-+]?[0-9]{1,2}+)?+"
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NO_EDGES = Edges(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))
_PENDING_EDGES = 100_000
_BYTES_A_NODE = 200
_MOST_NODES = 2**31 - 2
# Integer labels below this are looked up in a flat table, of which only the used pages are real.
_TABLE_SIZE = 1 << 26


class Numbering:
    def __init__(self) -> None:
        self._table = np.zeros(_TABLE_SIZE, dtype=np.int32)  # Position + 1, or 0 if unseen.
        self._by_text: dict[str, int] = {}
        self._integers = array("q")  # By position: the label, or -1 if it is no integer.

    def __len__(self) -> int:
        return len(self._integers)

    def of_integers(self, labels: Indices) -> Indices:
        if labels.max(initial=0) >= _TABLE_SIZE:
            distinct, back = np.unique(labels, return_inverse=True)
            return np.array([self.of_text(str(x)) for x in distinct.tolist()], np.int32)[back]
        found = self._table[labels]
        unseen = labels[found == 0]
        if unseen.size:
            ordered = np.sort(unseen).astype(np.int64)
            fresh = ordered[np.diff(ordered, prepend=-1) > 0]
            self._table[fresh] = np.arange(len(self), len(self) + len(fresh)) + 1
            self._integers.frombytes(fresh.tobytes())
            found[found == 0] = self._table[unseen]
        return found - 1

    def of_text(self, label: str) -> int:
        known = self._by_text.get(label)
        if known is not None:
            return known
        value = int(label) if is_integer(label) else -1
        if 0 <= value < _TABLE_SIZE:
            if not self._table[value]:
                self._integers.append(value)
                self._table[value] = len(self)
            return int(self._table[value]) - 1
        self._by_text[label] = len(self)
        self._integers.append(value)
        return len(self) - 1

    def integers(self) -> Indices | None:
        """The labels by position, if all are integers."""
        values = np.array(self._integers)
        return values if values.min(initial=0) >= 0 else None

    def doubt(self) -> str | None:
        """Labels count as typed, so a slip of spelling makes a node. Name one likely slip."""
        texts = [text for text in self._by_text if not is_integer(text)]
        first_spelling: dict[str, str] = {}
        for text in texts:
            plain = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
            plain = str(int(float(plain))) if _WHOLE_FLOAT.fullmatch(plain) else plain
            twin = plain if is_integer(plain) else first_spelling.setdefault(plain, text)
            if twin != text and twin in self:
                return f"{text[:60]!a} and {twin[:60]!a} look alike, but count as two nodes."
        fraction = next(filter(_FRACTION.fullmatch, texts), None)
        if fraction and any(text[0].isalpha() for text in texts):
            return f"{fraction[:60]!r} looks like a weight, but stands where a node does."
        if texts and 4 * len(texts) <= len(self):
            return f"Most labels are integers, but {texts[0][:60]!r} is not. It counts as a node."
        return None

    def __contains__(self, label: str) -> bool:
        in_table = is_integer(label) and int(label) < _TABLE_SIZE and self._table[int(label)]
        return bool(in_table) or label in self._by_text

    def labels(self) -> Labels:
        if self.integers() is not None:
            return self._integers
        texts = {place: text for text, place in self._by_text.items()}
        return [texts.get(place) or str(value) for place, value in enumerate(self._integers)]


class FirstEdge(NamedTuple):
    """An example that shows how a file was read."""

    source: str
    target: str
    weight: float
    mutual: bool = False


class Collector:
    """Readers also leave here what they learn: `names`, `notes`, and `both_ways`."""

    def __init__(self, text: Text, stream: bool, header: bool | None) -> None:
        self.text, self.header = text, header
        self.nodes = Numbering()
        self.edge_count = 0
        self.first: FirstEdge | None = None
        self.both_ways = False
        self.names: dict[Hashable, str] = {}
        self.notes: list[str] = []
        self.declared: range | None = None
        """If set, the only nodes."""
        self._store: Spool | list[Edges] = Spool() if stream else [_NO_EDGES]
        self._ends = array("i")
        """The source and target of each edge that waits for its weight to be read."""
        self._cells: list[str] = []
        self._first_lines: dict[str, int] = {}
        self._telling: dict[str, float] = {}

    def node_count(self, line: int, claimed: str) -> int:
        """A header's count, refused before anything of that size is allocated."""
        if not (claimed.isascii() and claimed.isdigit()):
            raise self.unexpected(line, "the number of nodes", [claimed])
        if len(claimed) > 30 or int(claimed) > _most_nodes():
            count = f"{int(claimed):,}" if len(claimed) <= 30 else shown(claimed)
            raise self.text.error(
                line,
                f"the header claims {count} nodes, and this machine can hold about "
                f"{_most_nodes():,}. Correct the header.",
            )
        return int(claimed)

    def add(
        self, line: int, source: str, target: str, weight: str = "1", *, mutual: bool = False
    ) -> None:
        tail, head = self._position(line, source), self._position(line, target)
        self._first_lines.setdefault(weight, line)
        self._ends.extend((tail, head))
        self._cells.append(weight)
        if mutual and tail != head:
            self._ends.extend((head, tail))
            self._cells.append(weight)
        if not self.edge_count:
            self.first = FirstEdge(source, target, np.nan, mutual)  # `_flush` reads its weight.
        self.edge_count += 1
        if len(self._cells) >= _PENDING_EDGES:
            self._flush()

    def add_plain(self, block: Block, widths: tuple[int, ...], gap: str = r"[ \t]++") -> bool:
        """The fast way in, for a block of nothing but integer pairs, or pairs with a weight.

        False leaves the block to be read line by line, which is also how a fault is located.
        """
        for width in widths:
            fields = gap.join([INTEGER, INTEGER, _WEIGHT][:width])
            if re.fullmatch(rf"(?: *+{fields}[ \t]*+\n++)++", block.text):
                if "." in block.text and not self._reads_points(block):
                    return False
                spaced = block.text.replace(",", " ").replace(";", " ").replace("|", " ")
                table = np.fromstring(spaced, np.int64 if width == 2 else np.float64, sep=" ")
                return self._add_table(table.reshape(-1, width))
        return False

    def note_unused(self, names: list[str]) -> None:
        if names:
            unused = ", ".join(map(shown, names[:5]))
            self.notes.append(
                f"Nothing is named weight, so each edge counts 1; {unused} went unused."
            )

    def note_header(self, line: int, names: list[str]) -> None:
        """For a header whose columns are taken in order."""
        if not edge_columns(names) and self.header is None:
            self.notes.append(f"Line {line} was read as a header; --no-header makes it an edge.")
        if len(names) > 2 and edge_role(names[2], vague=True) != "weight":
            self.notes.append(f"The column {shown(names[2])} was read as the weight.")

    def unexpected(self, line: int, shape: str, fields: list[str]) -> InputError:
        fix = "Correct the line, or name another format with --input-format."
        return self.text.error(line, f"expected {shape}, found {shown(' '.join(fields))}. {fix}")

    def graph(self) -> Graph | StreamedGraph:
        self._flush()
        labels = self.nodes.labels() if self.declared is None else self.declared
        if isinstance(self._store, Spool):
            return StreamedGraph(self._store.__iter__, labels)
        sources, targets, weights = (np.concatenate(p) for p in zip(*self._store, strict=True))
        if self.declared is None and (integers := self.nodes.integers()) is not None:
            order = integers.argsort()
            renumbered = order.argsort().astype(np.int32)
            sources, targets = renumbered[sources], renumbered[targets]
            labels = integers[order].tolist()
        shape = (len(labels), len(labels))
        return Graph(sparse.csr_array((weights, (sources, targets)), shape=shape), labels)

    def _reads_points(self, block: Block) -> bool:
        """Whether a weight such as `1.200` has a decimal point, by all that was read so far."""
        self._flush()
        unsure = re.search(r"\b[1-9]\d{0,2}\.\d{3}$", block.text, re.MULTILINE)
        return not unsure or self._weights({unsure[0]: block.first})[unsure[0]] == float(unsure[0])

    def _add_table(self, table: np.ndarray) -> bool:
        ends = table[:, :2].astype(np.int64).T
        if self.declared is None:
            places = self.nodes.of_integers(ends.ravel()).reshape(2, -1)
        elif self.declared.start <= ends.min() and ends.max() < self.declared.stop:
            places = (ends - self.declared.start).astype(np.int32)
        else:
            return False
        weights = table[:, 2].copy() if table.shape[1] == 3 else np.ones(len(table))
        self._store.append(Edges(places[0], places[1], weights))
        self.first = self.first or FirstEdge(str(ends[0, 0]), str(ends[1, 0]), weights[0])
        self.edge_count += len(table)
        return True

    def _position(self, line: int, label: str) -> int:
        nodes = self.declared
        if nodes is None:
            return self.nodes.of_text(label)
        if label.isascii() and label.isdigit() and len(label) < 20 and int(label) in nodes:
            return int(label) - nodes.start
        raise self.text.error(
            line,
            f"{shown(label)} is not a node: the header declares {len(nodes):,}, numbered from "
            f"{nodes.start}. Correct the line or the header.",
        )

    def _flush(self) -> None:
        if not self._cells:
            return
        by_cell = self._weights(self._first_lines)
        weights = np.array([*map(by_cell.__getitem__, self._cells)])
        if self.first and np.isnan(self.first.weight):
            self.first = self.first._replace(weight=weights[0])
        ends = np.array(self._ends, dtype=np.int32)
        self._store.append(Edges(ends[::2], ends[1::2], weights))
        self._ends, self._cells, self._first_lines = array("i"), [], {}

    def _weights(self, first_lines: dict[str, int]) -> dict[str, float]:
        """One batch's distinct cells as numbers. The whole column decides what `1.200` means, so
        a few cells of earlier batches take part, and must keep their values."""
        if "" in first_lines and "" not in self._telling:
            self.notes.append(f"An empty weight counts 1; the first is on line {first_lines['']}.")
        cells = [*self._telling, *first_lines]
        numbers, notes = parse_numbers(cells)
        self.notes += [f"{self.text.name}: {note}" for note in notes if not self._telling]
        weights = dict(zip(cells, numbers, strict=True)) | {"": 1.0}
        if bad := [cell for cell in first_lines if not 0 <= weights[cell] < math.inf]:
            cell = min(bad, key=first_lines.__getitem__)
            kind = {-1: "negative", 1: "infinite"}.get(np.sign(weights[cell]), "not a number")
            problem = f"the weight {shown(cell)} is {kind}. {WEIGHT_RULE}"
            raise self.text.error(first_lines[cell], problem)
        if changed := [cell for cell, value in self._telling.items() if weights[cell] != value]:
            raise self.text.error(
                min(line for other, line in first_lines.items() if has_decimal_comma(other)),
                f"this decimal comma leaves the earlier weight {changed[0]} in doubt. Save the "
                "weights without separators for thousands.",
            )
        for tells in (has_decimal_comma, _MAYBE_THOUSANDS.fullmatch, "".__eq__):
            self._telling |= {cell: weights[cell] for cell in islice(filter(tells, cells), 1)}
        return weights


def _most_nodes() -> int:
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf.
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        return min(memory // _BYTES_A_NODE, _MOST_NODES)
    return _MOST_NODES
