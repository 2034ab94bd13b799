"""Between Arrow, numpy and lists without importing pandas, which takes a fifth of a second.

`pa.array`, `pa.scalar`, `to_numpy`, `np.asarray` and a Python value given to a kernel all import
it. What is made here lives in Arrow's own memory, so that its threads may release it at any time.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


def to_numpy(array: pa.Array | pa.ChunkedArray) -> NDArray[Any]:
    """Numbers, as a read-only view, or flags. What a null gives is undefined."""
    if isinstance(array, pa.ChunkedArray):
        array = pa.concat_arrays(array.chunks or [pa.nulls(0, array.type)])
    data, end = array.buffers()[1] or b"", array.offset + len(array)
    if pa.types.is_boolean(array.type):
        bits = np.unpackbits(np.frombuffer(data, np.uint8), count=end, bitorder="little")
        return bits[array.offset :].view(bool)
    kind = {"double": "float64", "float": "float32"}.get(str(array.type), str(array.type))
    values = np.frombuffer(data, kind, count=end)[array.offset :]
    values.flags.writeable = False
    return values


def from_numpy(values: NDArray[Any], nulls: NDArray[np.bool_] | None = None) -> pa.Array:
    """Numbers or flags; `nulls` marks the missing ones."""
    valid = None if nulls is None else _bits(~nulls)
    data = _bits(values) if values.dtype == bool else arrow_buffer(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [valid, data])


def from_texts(texts: Iterable[str]) -> pa.Array:
    encoded = list(map(str.encode, texts))
    offsets = np.zeros(len(encoded) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, encoded), np.int64, len(encoded)), out=offsets[1:])
    buffers = [None, arrow_buffer(offsets), arrow_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.large_string(), len(encoded), buffers).cast(pa.string())


def text_scalar(text: str) -> pa.Scalar:
    """For a kernel's argument, as in `pc.equal(cells, text_scalar(""))`."""
    return from_texts([text])[0]


def take(array: pa.Array, positions: NDArray[Any]) -> pa.Array:
    """`array[positions]`, for positions or for a mask."""
    chosen = from_numpy(positions)
    return array.filter(chosen) if positions.dtype == bool else array.take(chosen)


def matches(texts: pa.Array, pattern: str) -> NDArray[np.bool_]:
    """Which texts hold a match of the pattern, in RE2's syntax."""
    import pyarrow.compute as pc

    return to_numpy(pc.match_substring_regex(texts, pattern))


def is_filled(values: pa.Array) -> NDArray[np.bool_]:
    """Which texts or lists are not empty."""
    offsets = np.frombuffer(values.buffers()[1] or b"", np.int32)[values.offset :]
    return np.diff(offsets[: len(values) + 1]) > 0


def encode(texts: pa.Array | pa.ChunkedArray) -> tuple[NDArray[np.int32], pa.Array]:
    """A code for each text, 0 for the empty one, and the distinct texts."""
    chunks = chained(from_texts([""]), texts).dictionary_encode().chunks
    return to_numpy(chained(*(chunk.indices for chunk in chunks)))[1:], chunks[-1].dictionary


def chained(*arrays: pa.Array | pa.ChunkedArray) -> pa.ChunkedArray:
    """The arrays end to end, without a copy."""
    chunks = [chunk for array in arrays for chunk in getattr(array, "chunks", [array])]
    return pa.chunked_array(chunks, arrays[0].type)


def put(texts: pa.Array, where: NDArray[np.bool_], new: Iterable[str]) -> pa.Array:
    """A copy with `new` in the places that the mask marks."""
    import pyarrow.compute as pc

    return pc.replace_with_mask(texts, from_numpy(where), from_texts(new)) if where.any() else texts


def _bits(flags: NDArray[np.bool_]) -> pa.Buffer:
    return arrow_buffer(np.packbits(flags, bitorder="little"))


def arrow_buffer(values: NDArray[Any] | bytes) -> pa.Buffer:
    values = np.frombuffer(values, np.uint8) if isinstance(values, bytes) else values
    buffer = pa.allocate_buffer(values.nbytes)
    np.frombuffer(buffer, values.dtype)[:] = values
    return buffer
