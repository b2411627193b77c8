"""The root finder, against known roots and scipy's."""

import numpy as np
import pytest
from scipy.optimize.elementwise import find_root

from eoqcore.roots import root

CURVES = {
    "smooth": lambda x, k: x**3 - k**3,
    "flat": lambda x, k: (x - k) ** 9,
    "steep": lambda x, k: np.cbrt(k - x),
    "kinked": lambda x, k: np.maximum(x - k, (x - k) / 1000),
    "a jump": lambda x, k: np.where(x < k, -1.0, 2.0),
    "endless": lambda x, k: np.where(x > 2 * k, np.inf, x - k),
}


@pytest.mark.parametrize("curve", CURVES.values(), ids=CURVES)
def test_known_roots_take_no_more_steps_than_with_scipy(curve):
    known, sizes = np.geomspace(1e-6, 1e6, 200), []

    def counted(x, k):
        sizes.append(x.size)
        return curve(x, k)

    np.testing.assert_allclose(root(counted, 0, 2e6, known), known, rtol=2e-13)
    with np.errstate(all="ignore"):
        theirs = find_root(curve, (0, 2e6), args=(known,), tolerances={"xrtol": 1e-13})
    assert sum(sizes) <= 1.01 * theirs.nfev.sum()


def test_a_root_at_an_end_counts_and_a_row_without_one_is_nan():
    low, high = [2, 0, 3, 3, np.nan, 0, 0], [5, 2, 5, 0, 5, np.inf, 5]
    found = root(np.subtract, low, high, [2, 2, 2, 2, 2, 2, np.nan])
    np.testing.assert_array_equal(found, [2, 2, *[np.nan] * 5])


def test_shapes():
    assert isinstance(root(np.subtract, -1, 3, 0), float)
    assert root(np.subtract, np.zeros(0), 1, 0.5).shape == (0,)
    np.testing.assert_allclose(root(np.subtract, [0, 1], 9, [[2], [3]]), [[2, 2], [3, 3]])
