"""Reading PostgreSQL's COPY text format, a block at a time."""

import re
from collections.abc import Iterator
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as pacsv

from scrapers.dump.tables import Layout
from scrapers.errors import ScrapeError

_BLOCK = 8 * 2**20
_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "b": "\b", "f": "\f", "v": "\v"}
_NULL = b"\\N"


def schema(layout: Layout) -> Any:
    numbers = [(name, pa.int32()) for name in layout.numbers]
    return pa.schema([*numbers, *((name, pa.string()) for name in layout.texts)])


def blocks(stream: IO[bytes], layout: Layout, place: str, *, any_width: bool) -> Iterator[Any]:
    """Arrow tables of the kept columns. `place` names the table in an error."""
    kept = {at: name for name, at in (layout.numbers | layout.texts).items()}
    target = schema(layout)
    width, lines_before = layout.width, 0
    while block := stream.read(_BLOCK):
        block += stream.readline(_BLOCK)
        if any_width and not lines_before:
            width = max(block.partition(b"\n")[0].count(b"\t"), *kept) + 1
        try:
            table = pacsv.read_csv(
                pa.BufferReader(block),
                pacsv.ReadOptions(
                    column_names=[kept.get(at, str(at)) for at in range(width)], use_threads=False
                ),
                pacsv.ParseOptions(delimiter="\t", quote_char=False),
                pacsv.ConvertOptions(
                    column_types=target,
                    include_columns=target.names,
                    null_values=[_NULL],
                    strings_can_be_null=True,
                ),
            )
        except pa.ArrowInvalid as error:
            line, fault = _first_fault(block, layout, width)
            raise ScrapeError(
                f"{place}, line {lines_before + line}: {fault}. "
                "Check the download against SHA256SUMS; a new schema needs a newer covers."
            ) from error
        lines_before += table.num_rows
        columns = [_unescaped(table[n]) if n in layout.texts else table[n] for n in target.names]
        yield pa.table(columns, schema=target)


def _unescaped(column: Any) -> Any:
    escaped = pc.match_substring(column, "\\").fill_null(False).combine_chunks()
    if not escaped.true_count:
        return column
    plain = [
        re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)
        for text in column.filter(escaped).to_pylist()
    ]
    return pc.replace_with_mask(column.combine_chunks(), escaped, pa.array(plain, pa.string()))


def _first_fault(block: bytes, layout: Layout, width: int) -> tuple[int, str]:
    """Arrow says that a block is bad, but not on which line."""
    for number, line in enumerate(block.splitlines(), 1):
        fields = line.split(b"\t")
        if not line:
            continue
        if len(fields) != width:
            return number, f"{len(fields)} columns in place of {width}"
        for at in layout.numbers.values():
            is_number = re.fullmatch(rb"-?\d{1,10}", fields[at]) and abs(int(fields[at])) < 2**31
            if fields[at] != _NULL and not is_number:
                return number, f"column {at + 1} is not a number"
        try:
            line.decode()
        except UnicodeDecodeError:
            return number, "the text is not UTF-8"
    return 1, "this or a following row cannot be read"
