"""Columns of numbers and codes as a report's cells."""

from typing import Any

import numpy as np

from eoqbooks.case.case import Case
from eoqcore.arrays import Numbers
from eoqcore.sourcing.offers import WAYS
from eoqcore.sourcing.rates import Rates, Source

INSPECTIONS = tuple(way.name.lower() for way in WAYS)


def figures(column: Numbers) -> list[Any]:
    """Plain numbers, with None for NaN."""
    cells: list[Any] = np.where(np.isnan(column), None, column).tolist()  # type: ignore[call-overload]
    return cells


def named(names: Any, positions: Numbers) -> list[Any]:
    """The name at each position, with None for NOBODY."""
    cells: list[Any] = np.array([*names, None], dtype=object)[positions].tolist()
    return cells


def supplier_names(case: Case, suppliers: Numbers) -> list[Any]:
    return named([label.name for label in case.suppliers], suppliers)


def defect_sources(rates: Rates) -> list[str]:
    columns = (rates.source, rates.lots, rates.rejected_whole)
    return list(map(_defect_source, *(column.tolist() for column in columns)))


def _defect_source(source: int, lots: int, whole: int) -> str:
    if not lots:
        return "the quote" if source == Source.QUOTE else "Settings"
    of_what = "this item" if source == Source.OWN_RECEIPTS else "all items"
    return f"{lots:,} receipts of {of_what}" + f", {whole:,} rejected whole" * bool(whole)
