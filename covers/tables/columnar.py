"""Tables of typed columns: Parquet files, and the frames of pandas, polars and Arrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import arrow_buffer, text_scalar
from covers.errors import CoversError
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.frames import Frame
from covers.tables.table import HEAD_ROWS, Body, Column, Table, as_cell, as_column, coded, shown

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
            cells = _as_text(parquet.read([names[index]])[names[index]])
        # It is kept, and codes take a fraction of the memory that text does.
        return coded(cells)

    return [Table(file.name, names, [*zip(*head, strict=True)], lambda *_: Body(lines, column))]


def read_frame(frame: Frame) -> Table:
    data = frame.data
    try:
        if hasattr(type(data), "iloc"):
            if any(data.index.names):
                data = data.reset_index(allow_duplicates=True)
            names = ["" if isinstance(name, int) else str(name) for name in data.columns]
            columns = [_from_pandas(data.iloc[:, at]) for at in range(len(names))]
        else:
            table = pa.table(data)
            names, columns = table.column_names, [*map(_as_text, table.columns)]
    except (pa.ArrowException, ValueError, TypeError, OverflowError) as error:
        raise CoversError(f"{frame} cannot be read ({error}). Make its columns text.") from None
    if not columns or not len(columns[0]):
        raise NoTableError(f"{frame} is empty. Give a table with a row a cover.")
    head = zip(*(map(shown, cells[:HEAD_ROWS].to_pylist()) for cells in columns), strict=True)
    body = Body(np.arange(1, len(columns[0]) + 1, dtype=np.int32), columns.__getitem__)
    return Table(frame.name, names if any(names) else None, list(head), partial(_from_row, body))


def _from_row(body: Body, start: int, width: int) -> Body:
    """A frame whose columns are only numbered may have its header in its first row."""
    return Body(body.lines[start:], lambda index: body.stored(index)[start:])


def _from_pandas(series: Any) -> Column:
    """One column at a time, as Arrow refuses a whole frame for one that mixes types."""
    try:
        return _as_text(pa.array(series, from_pandas=True))
    except (pa.ArrowException, ValueError, TypeError, OverflowError):
        cells = series.astype(object).where(series.notna(), None)
        return as_column([as_cell(c.tolist() if isinstance(c, np.ndarray) else c) for c in cells])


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
