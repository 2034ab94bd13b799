"""Where every format's edges go: checked, numbered, and kept in memory or on disk."""

import math
import os
import re
from collections.abc import Hashable
from contextlib import suppress

import numpy as np
from scipy import sparse

from covers.engine.graph import WEIGHT_RULE, Graph
from covers.engine.readers.labels import INTEGER, Numbering
from covers.engine.readers.text import Block, Text, shown
from covers.engine.streamed import Edges, Spool, StreamedGraph

_WEIGHT = r"[0-9]{1,20}+(?:\.[0-9]*+)?+(?:[eE][-+]?[0-9]{1,2}+)?+"
_PENDING_EDGES = 100_000
_BYTES_A_NODE = 200
_MOST_NODES = 2**31 - 2


class Collector:
    """Readers also leave here what they learn: `names`, `notes`, and `both_ways`."""

    def __init__(self, text: Text, stream: bool, header: bool | None) -> None:
        self.text, self.header = text, header
        self.nodes = Numbering()
        self.edge_count = 0
        self.both_ways = False
        self.names: dict[Hashable, str] = {}
        self.notes: list[str] = []
        self._declared: range | None = None
        self._store: Spool | list[Edges] = Spool() if stream else []
        self._pending: list[tuple[int, int, float]] = []

    def node_count(self, line: int, claimed: str) -> int:
        """A header's count, refused before anything of that size is allocated."""
        if not (claimed.isascii() and claimed.isdigit()):
            raise self.text.error(line, f"expected the number of nodes, found {shown(claimed)}.")
        if len(claimed) > 30 or int(claimed) > _most_nodes():
            count = f"{int(claimed):,}" if len(claimed) <= 30 else shown(claimed)
            raise self.text.error(
                line,
                f"the header claims {count} nodes, and this machine can hold about "
                f"{_most_nodes():,}. Correct the header.",
            )
        return int(claimed)

    def declare(self, nodes: range) -> None:
        """From here on these are the only nodes."""
        self._declared = nodes

    def add(self, line: int, source: str, target: str, weight: str = "1") -> None:
        ends = self._position(line, source), self._position(line, target)
        self._pending.append((*ends, self.weight(line, weight)))
        self.edge_count += 1
        if len(self._pending) >= _PENDING_EDGES:
            self._flush()

    def add_plain(self, block: Block, widths: tuple[int, ...], gap: str = r"[ \t]++") -> bool:
        """The fast way in, for a block of nothing but integer pairs, or pairs with a weight.

        False leaves the block to be read line by line, which is also how a fault is located.
        """
        for width in widths:
            fields = gap.join([INTEGER, INTEGER, _WEIGHT][:width])
            if re.fullmatch(rf"(?: *+{fields}[ \t]*+\n++)++", block.text):
                spaced = block.text.replace(",", " ").replace(";", " ").replace("|", " ")
                table = np.fromstring(spaced, np.int64 if width == 2 else np.float64, sep=" ")
                return self._add_table(table.reshape(-1, width))
        return False

    def weight(self, line: int, field: str) -> float:
        try:
            weight = float(field.replace("_", "?"))  # Python alone reads 1_0 as ten.
        except ValueError:
            problem = f"the weight {shown(field)} is not a number. Write it like 2 or 1234.5."
            raise self.text.error(line, problem) from None
        if not 0 <= weight < math.inf:
            kind = "negative" if weight < 0 else "NaN" if math.isnan(weight) else "infinite"
            raise self.text.error(line, f"the weight {shown(field)} is {kind}. {WEIGHT_RULE}")
        return weight

    def graph(self) -> Graph | StreamedGraph:
        self._flush()
        labels = self.nodes.labels() if self._declared is None else self._declared
        if isinstance(self._store, Spool):
            return StreamedGraph(self._store.__iter__, labels)
        sources, targets, weights = (np.concatenate(p) for p in zip(*self._store, strict=True))
        if self._declared is None and (integers := self.nodes.integers()) is not None:
            order = integers.argsort()
            renumbered = order.argsort().astype(np.int32)
            sources, targets = renumbered[sources], renumbered[targets]
            labels = integers[order].tolist()
        shape = (len(labels), len(labels))
        return Graph(sparse.csr_array((weights, (sources, targets)), shape=shape), labels)

    def _add_table(self, table: np.ndarray) -> bool:
        ends = table[:, :2].astype(np.int64).T
        if self._declared is None:
            places = self.nodes.of_integers(ends.ravel()).reshape(2, -1)
        elif self._declared.start <= ends.min() and ends.max() < self._declared.stop:
            places = (ends - self._declared.start).astype(np.int32)
        else:
            return False
        weights = table[:, 2].copy() if table.shape[1] == 3 else np.ones(len(table))
        self._store.append(Edges(places[0], places[1], weights))
        self.edge_count += len(table)
        return True

    def _position(self, line: int, label: str) -> int:
        nodes = self._declared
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
        table = np.array(self._pending, dtype=np.float64).reshape(-1, 3).T
        sources, targets = table[:2].astype(np.int32)
        self._store.append(Edges(sources, targets, table[2].copy()))
        self._pending.clear()


def _most_nodes() -> int:
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf.
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        return min(memory // _BYTES_A_NODE, _MOST_NODES)
    return _MOST_NODES
