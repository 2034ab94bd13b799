"""Tables of typed columns: Parquet files."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import arrow_buffer, text_scalar
from covers.errors import CoversError
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.table import HEAD_ROWS, Body, Column, Table, as_cell, as_column, shown

_DATASET_KEY = b"covers.format_version"


def is_parquet(file: File) -> bool:
    return file.magic.startswith(b"PAR1")


def is_dataset(file: File) -> bool:
    return is_parquet(file) and _DATASET_KEY in (_open(file).metadata.metadata or {})


def read_parquet(file: File) -> list[Table]:
    if is_dataset(file):
        raise NoTableError(f"{file.name} is a built dataset, not input. Name it with --dataset.")
    parquet = _open(file)
    with _reading(file.name):
        names = parquet.schema_arrow.names
        first = next(parquet.iter_batches(HEAD_ROWS), None)
        head = [map(shown, _as_text(cells).to_pylist()) for cells in first.columns] if first else []
        lines = np.arange(1, parquet.metadata.num_rows + 1, dtype=np.int32)

    @cache
    def column(index: int) -> Column:
        with _reading(file.name):
            if names.count(names[index]) > 1:
                return _as_text(parquet.read().column(index))
            return _as_text(parquet.read([names[index]])[names[index]])

    return [Table(file.name, names, [*zip(*head, strict=True)], lambda *_: Body(lines, column))]


def _open(file: File) -> Any:
    import pyarrow.parquet as pq

    with _reading(file.name):
        source = pa.OSFile(bytes(file.path)) if file.path else arrow_buffer(file.read())
        return pq.ParquetFile(source)


def _as_text(column: Column) -> Column:
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    if kind in (pa.string(), pa.large_string(), pa.string_view()) or pa.types.is_integer(kind):
        text = pc.coalesce(column.cast(pa.string()), text_scalar(""))
        text.validate(full=True)
        return text
    if pa.types.is_timestamp(kind):  # Nanoseconds would need pandas.
        column = column.cast(pa.timestamp("us", kind.tz), safe=False)
    return as_column([*map(as_cell, column.to_pylist())])


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        reason = str(error).partition("\n")[0]
        raise CoversError(f"{name} is damaged Parquet ({reason}). Export it again.") from None
