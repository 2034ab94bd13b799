import numpy as np
import pytest

from covers.codes import sort_pairs


@pytest.mark.parametrize("largest", [5, 2**31 - 1])
def test_pairs_sort_alike_whether_or_not_they_fit_one_number(largest):
    major, minor = np.random.default_rng(0).choice([0, 3, largest], (2, 200)).astype(np.int32)
    pairs = list(zip(major.tolist(), minor.tolist(), strict=True))
    order, is_new = sort_pairs(major, minor)
    assert order.tolist() == sorted(range(200), key=pairs.__getitem__)
    assert [pairs[row] for row in order[is_new]] == sorted(set(pairs))
