"""Parquet tables."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from covers.errors import CoversError
from covers.reading.options import ReadOptions
from covers.reading.records import Cells, NoRecordsError, Records, text_array
from covers.reading.tables import HEAD_ROWS, cell_text, layout_with_header

_DATASET_KEY = b"covers.format_version"


def read_parquet(name: str, data: bytes, options: ReadOptions) -> Records:
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        if _DATASET_KEY in (file.metadata.metadata or {}):
            raise NoRecordsError(f"{name} is a built dataset, not input. Name it with --dataset.")
        headers = file.schema_arrow.names
        first = next(file.iter_batches(HEAD_ROWS), None)
        columns = [column.to_pylist() for column in first.columns] if first else []
        head = [[*map(cell_text, row)] for row in zip(*columns, strict=True)]
        layout = layout_with_header(name, headers, head, options)
        unique = len(set(headers)) == len(headers)
        table = file.read([headers[index] for index in layout.needed] if unique else None)
        return layout.records(
            lambda index: _as_text(table[headers[index] if unique else index]),
            np.arange(1, table.num_rows + 1),
        )
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        reason = str(error).partition("\n")[0]
        raise CoversError(f"{name} is damaged Parquet ({reason}). Export it again.") from None


def _as_text(column: pa.ChunkedArray) -> Cells:
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        text = column.cast(pa.string()).fill_null("")
        text.validate(full=True)
        return text
    return text_array(map(cell_text, column.to_pylist()))
