"""Rows that belong to groups, as quotes belong to items."""

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.case import NOBODY


def first_in(group: Numbers, groups: int, eligible: Flags = True) -> Numbers:
    """Each group's first eligible row, or NOBODY."""
    rows = np.flatnonzero(np.broadcast_to(eligible, group.shape))
    first = np.full(groups, group.size)
    np.minimum.at(first, group[rows], rows)
    return np.where(first < group.size, first, NOBODY)


def least_in(group: Numbers, groups: int, values: Numbers) -> Numbers:
    """Each group's least value, or NaN."""
    least = np.full(groups, np.nan)
    np.fmin.at(least, group, values)
    return least


def most_in(group: Numbers, groups: int, values: Numbers) -> Numbers:
    return -least_in(group, groups, -values)


def pick(column: Numbers, rows: Numbers) -> Numbers:
    """The column at those rows, and a blank at NOBODY."""
    return np.append(column, _blank(column))[rows]


def spread(values: Numbers, rows: Numbers, size: int) -> Numbers:
    """A column with the values at those rows, and blanks elsewhere."""
    column = np.full(size, _blank(values))
    column[rows] = values
    return column


def _blank(column: Numbers) -> float:
    """NaN for a figure, False for a flag, and NOBODY for a position."""
    return {"f": np.nan, "b": False}.get(column.dtype.kind, NOBODY)
