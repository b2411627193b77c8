"""Defect rates from the lots received, and which rate each quote gets."""

from typing import NamedTuple

from eoqbooks.case.drafts import Item, supplier_key
from eoqbooks.case.items import Catalogue
from eoqbooks.columns import RECEIPTS
from eoqbooks.problems import Place, Problems, counted
from eoqbooks.reading.tables import Table
from eoqbooks.reading.values import BAD


class _Lot(NamedTuple):
    item: Item | None
    supplier: str
    received: float
    rejected: float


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
