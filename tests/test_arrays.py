import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest

from covers.arrays import from_numpy, from_texts, take, to_numpy


@pytest.mark.parametrize("kind", ["bool", "int8", "uint64", "int32", "float32", "float64"])
@pytest.mark.parametrize("count", [0, 1, 21])
def test_numbers_convert_as_arrow_converts_them(kind, count):
    values = (np.arange(2 * count) % 3).astype(kind)[::2]
    assert from_numpy(values).equals(pa.array(values))
    assert from_numpy(values, values == 0).equals(pa.array(values, mask=values == 0))
    for array in (pa.array(values)[3:], pa.chunked_array([values[:2], values[2:]])[3:]):
        assert to_numpy(array).dtype == values.dtype
        assert to_numpy(array).tolist() == values[3:].tolist()


@pytest.mark.parametrize("texts", [[], [""], ["Björk", "", "坂本九", "a\0b"]])
def test_texts_convert_as_arrow_converts_them(texts):
    assert from_texts(texts).equals(pa.array(texts, pa.string()))


def test_take_accepts_positions_and_masks():
    texts = from_texts("abc")
    assert take(texts, np.array([2, 0])).to_pylist() == ["c", "a"]
    assert take(texts, np.array([True, False, True])).to_pylist() == ["a", "c"]


def test_pandas_is_not_imported():
    script = (
        "import sys, numpy as np; from covers.arrays import *; text_scalar('a');"
        "to_numpy(take(from_numpy(np.arange(3)), np.arange(2))); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
