"""Global maxima and first minima for whole columns at once, with no starting guess."""

import numpy as np

from eoqcore.arrays import Numbers
from eoqcore.roots import Curve, flattened, root

# Rows scanned at a time, so that a scan's temporary arrays stay in the processor's cache.
_BLOCK = 512


def highest_point(
    height: Curve, slope: Curve, low: Numbers, high: Numbers, steps: int, *terms: Numbers
) -> Numbers:
    """Where `height` is greatest between `low` and `high`, both above 0.

    `slope` has the sign of the height's derivative. It is scanned in `steps` geometric steps, every
    summit is refined, and the highest of them and the two ends wins.
    """
    shape, (low, high, *columns) = flattened(low, high, *terms)
    row, summits = _turns(slope, low, high, steps, columns, to_rising=False)
    every_row = np.arange(low.size)
    row, places = np.concatenate([row, every_row, every_row]), np.concatenate([summits, low, high])
    heights = height(places, *(column[row] for column in columns))
    greatest = np.full(low.size, np.nan)
    np.fmax.at(greatest, row, heights)
    best = np.full(low.size, np.nan)
    wins = heights == greatest[row]
    best[row[wins]] = places[wins]
    return best.reshape(shape)[()]


def first_valley(slope: Curve, low: Numbers, high: Numbers, steps: int, *terms: Numbers) -> Numbers:
    """The first local minimum between `low` and `high`. NaN where there is none."""
    shape, (low, high, *columns) = flattened(low, high, *terms)
    row, valleys = _turns(slope, low, high, steps, columns, to_rising=True)
    first = np.full(low.size, np.nan)
    np.fmin.at(first, row, valleys)
    return first.reshape(shape)[()]


def _turns(
    slope: Curve, low: Numbers, high: Numbers, steps: int, terms: list[Numbers], *, to_rising: bool
) -> tuple[Numbers, Numbers]:
    """Every place where the slope turns the given way, and the row that it belongs to."""
    fractions = np.linspace(0, 1, steps + 1)[:, None]
    grid = low * np.exp(fractions * np.log(high / low))
    slopes = np.empty_like(grid)
    for start in range(0, low.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        slopes[:, block] = slope(grid[:, block], *(term[block] for term in terms))
    if to_rising:
        slopes = -slopes
    step, row = np.nonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    return row, root(slope, grid[step, row], grid[step + 1, row], *(term[row] for term in terms))
