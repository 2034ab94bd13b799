"""Matrix Market and MATLAB files. Nodes count from 1, and an entry is an edge row → column."""

import io
import re
from collections.abc import Iterator
from typing import Any

from covers.engine.errors import InputError
from covers.engine.graph import Graph
from covers.engine.readers.collector import Collector
from covers.engine.readers.text import shown
from covers.tables.numbers import parse_number

_BANNER = re.compile(
    r"%%?matrixmarket matrix (coordinate|array) (pattern|integer|real|double) (general|symmetric)"
)


def read_matrix_market(into: Collector) -> None:
    """Not scipy's mmread, which cannot stream, and allocates whatever a header claims."""
    text = into.text
    layout, width = _banner(into)
    after, sizes = next(text.head.rows(), (1, []))
    wanted = 3 if layout == "coordinate" else 2
    if len(sizes) != wanted or not all(size.isascii() and size.isdigit() for size in sizes):
        raise into.unexpected(after, repr(" ".join(["rows", "columns", "entries"][:wanted])), sizes)
    size = into.node_count(after, sizes[0])
    if into.node_count(after, sizes[1]) != size:
        raise text.error(after, f"the matrix is {size} by {sizes[1]}. A graph's must be square.")
    into.declared = range(1, size + 1)
    if layout == "coordinate":
        promised, found = sizes[2], _read_entries(into, after, width)
    else:
        promised = str(size * (size + 1) // 2 if into.both_ways else size * size)
        found = _read_columns(into, after, size)
    if promised.lstrip("0") != str(found).lstrip("0"):
        raise text.error(
            after,
            f"the header promises {promised[:30]} entries, but the file holds {found}. "
            "Correct the header, or get a whole copy.",
        )


def _banner(into: Collector) -> tuple[str, int]:
    line, banner = next(((n, x) for n, x in into.text.head.lines() if x.strip()), (1, ""))
    if found := _BANNER.fullmatch(" ".join(banner.lower().split())):
        into.both_ways = found[3] == "symmetric"
        return found[1], 2 if found[2] == "pattern" else 3
    raise into.text.error(
        line,
        "expected '%%MatrixMarket matrix', then coordinate or array, then pattern, integer or "
        f"real, then general or symmetric; found {shown(banner)}.",
    )


def _read_entries(into: Collector, after: int, width: int) -> int:
    for block in into.text.blocks(after):
        if into.add_plain(block, (width,)):
            continue
        for line, fields in block.rows():
            if len(fields) != width:
                shape = " ".join(["row", "column", "value"][:width])
                raise into.unexpected(line, repr(shape), fields)
            into.add(line, *fields)
    return into.edge_count


def _read_columns(into: Collector, after: int, size: int) -> int:
    places: Iterator[tuple[int, int]] = (
        (row, column)
        for column in range(1, size + 1)
        for row in range(column if into.both_ways else 1, size + 1)
    )
    count = 0
    for block in into.text.blocks(after):
        for line, fields in block.rows():
            for value in fields:
                count += 1
                place = next(places, None)
                if place and parse_number(value, "," in value) != 0:
                    into.add(line, str(place[0]), str(place[1]), value)
    return count


def read_matlab(name: str, stream: io.BufferedReader) -> Graph:
    """The file's one square matrix, or the one called A."""
    from scipy.io import loadmat

    content: Any = io.BytesIO(stream.read())
    try:
        variables = loadmat(content)
    except Exception as error:  # scipy signals damage with half a dozen kinds of error.
        raise InputError(
            f"Cannot read {name} as a MATLAB file ({error}). Save it again with -v7."
        ) from error
    if "Problem" in variables and "A" in (variables["Problem"].dtype.names or ()):
        variables = {"A": variables["Problem"]["A"].item()}  # As SuiteSparse packs it.
    square: dict[str, Any] = {
        key: value
        for key, value in variables.items()
        if hasattr(value, "dtype")
        and value.dtype.kind in "biuf"
        and value.shape[0] == value.shape[-1] > 1
    }
    if "A" not in square and len(square) != 1:
        raise InputError(f"{name} holds {len(square)} square matrices. Save the graph's as A.")
    matrix = square["A"] if "A" in square else next(iter(square.values()))
    try:
        return Graph(matrix, range(1, matrix.shape[0] + 1))
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
