"""Defect rates from the lots received, and which rate each quote gets."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from eoqbooks.case.drafts import Item, Quote, supplier_key
from eoqbooks.case.items import Catalogue
from eoqbooks.case.settings import Settings
from eoqbooks.columns import RECEIPTS
from eoqbooks.problems import Place, Problems, counted
from eoqbooks.reading.inputs import Inputs
from eoqbooks.reading.tables import Table
from eoqbooks.reading.values import BAD
from eoqcore.defects import defect_stats_by

Key = TypeVar("Key", bound=Hashable)
ENOUGH_LOTS = 5


class Record(NamedTuple):
    rate: float
    sd: float
    lots: int
    rejected_whole: int

    def describe(self, of_what: str) -> str:
        whole = f", {self.rejected_whole:,} rejected whole" if self.rejected_whole else ""
        return f"{self.lots:,} receipts of {of_what}{whole}"


class _Lot(NamedTuple):
    item: Item | None
    supplier: str
    received: float
    rejected: float


class History:
    """Suppliers are known here by their supplier_key."""

    def __init__(self, inputs: Inputs, catalogue: Catalogue, suppliers: set[str]) -> None:
        tables, problems = inputs.of(RECEIPTS), inputs.problems
        lots = [lot for table in tables for lot in _lots(table, catalogue, suppliers, problems)]
        self.of_item = _records([(lot.item, lot.supplier) for lot in lots], lots)
        self.of_supplier = _records([lot.supplier for lot in lots], lots)

    def assign_rate(self, quote: Quote, settings: Settings, problems: Problems) -> None:
        supplier = supplier_key(quote.supplier)
        own, overall = self.of_item.get((quote.item, supplier)), self.of_supplier.get(supplier)
        if own and own.lots >= ENOUGH_LOTS:
            quote.defect_rate, quote.defect_sd = own.rate, own.sd
            quote.defect_source = own.describe("this item")
        elif quote.defect_rate is not None:
            quote.defect_source = "the quote"
        elif overall and overall.lots >= ENOUGH_LOTS:
            quote.defect_rate, quote.defect_sd = overall.rate, overall.sd
            quote.defect_source = overall.describe("all items")
        elif "defect_rate" in settings:
            quote.defect_rate, quote.defect_source = settings["defect_rate"].value, "Settings"
        else:
            found = (
                f"{quote.supplier} has no defect rate for {quote.item.code}, and too few receipts."
            )
            advice = "Give defect_rate in the quote or in Settings, or with --set defect_rate=2%."
            problems.error(quote.place, found, advice)
            quote.drop("it has no defect rate")
            return
        usual_sd = settings["defect_sd"].value if "defect_sd" in settings else 0.0
        if quote.defect_rate is BAD or (quote.defect_sd is None and usual_sd is BAD):
            quote.drop("the defect rate in Settings is unusable")
        elif quote.defect_sd is None:
            # One default cannot suit every rate: a supplier with no defects has no spread.
            rate = quote.defect_rate or 0.0
            quote.defect_sd = min(usual_sd, math.sqrt(rate * (1 - rate)))


def _lots(
    table: Table, catalogue: Catalogue, suppliers: set[str], problems: Problems
) -> list[_Lot]:
    codes, names, received, rejected = map(table.column, RECEIPTS.required)
    items = {code: catalogue.find(code) for code in set(codes) if isinstance(code, str)}
    keys = {name: supplier_key(name) for name in set(names) if isinstance(name, str)}
    lots = []
    for record, row in enumerate(zip(codes, names, received, rejected, strict=True)):
        code, name, units, rejects = row
        if BAD in row or None in row[:3] or (rejects or 0) > units:
            _refuse(table, record, row, problems)
            if item := items.get(code):
                item.notes.append(f"The receipt at {table.place(record)} was left out.")
        elif units:
            lots.append(_Lot(items[code], keys[name], units, rejects or 0.0))

    if blanks := rejected.count(None):
        found = f"rejected is blank in {counted(blanks, 'row')}, which counted as none rejected."
        problems.warn(
            table.place(rejected.index(None), "rejected"), found, "Type 0 if that is right."
        )
    if whole := sum(lot.rejected == lot.received for lot in lots):
        found = f"{counted(whole, 'lot')} rejected whole counted in the defect rates."
        problems.note(table.source, found, "Take out any that were returned for another reason.")
    if strays := sorted(name for name, key in keys.items() if key not in suppliers):
        _note_strays(table.source, strays, "suppliers that have no quote", problems)
    if strays := sorted(code for code, item in items.items() if not item):
        _note_strays(table.source, strays, "items that are not in Items", problems)
    return lots


def _refuse(table: Table, record: int, row: tuple[object, ...], problems: Problems) -> None:
    if None in row[:3]:
        name = RECEIPTS.required[row.index(None)]
        problems.error(table.place(record, name), f"{name} is blank.", "Type it in every row.")
    elif BAD not in row:
        found = f"More were rejected ({row[3]:g}) than received ({row[2]:g})."
        problems.error(table.place(record, "rejected"), found, "Correct one of the two.")


def _note_strays(place: Place, names: list[str], what: str, problems: Problems) -> None:
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")
    problems.warn(place, f"There are receipts for {what}: {listed}.", "Check their spelling.")


def _records(keys: Sequence[Key], lots: list[_Lot]) -> dict[Key, Record]:
    numbers: dict[Key, int] = {}
    group = np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp)
    received, rejected = (np.array([lot[column] for lot in lots]) for column in (2, 3))
    stats = defect_stats_by(group, len(numbers), received, rejected)
    whole = np.bincount(group[rejected == received], minlength=len(numbers))
    columns = (column.tolist() for column in (stats.rate, stats.sd, stats.lots, whole))
    return dict(zip(numbers, map(Record, *columns), strict=True))
