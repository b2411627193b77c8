"""A quote form for each supplier.

It holds only the items, their volumes and that supplier's own order terms. Prices are left blank,
so a form that comes back untouched changes nothing.
"""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from eoqbooks import progress
from eoqbooks.case.build import join_tables
from eoqbooks.case.drafts import Item, Quote
from eoqbooks.columns import FORM_VOLUME, FORMAT_VERSION, OF_A_BREAK, QUOTES
from eoqbooks.reading.inputs import Inputs
from eoqbooks.reading.keys import supplier_key
from eoqbooks.saving import file_names
from eoqbooks.sheets import style
from eoqbooks.sheets.book import Book, height_for
from eoqbooks.templates.entry import entry_format, guide_entry

_OURS = {"Item": 15, "Description": 28, FORM_VOLUME: 11, "Supplier": 22}
# By column: its header, and its help in words for a supplier.
_THEIRS = {
    "min_quantity": ("Min quantity", "The price applies from this many units."),
    "unit_price": ("Unit price", "For one unit."),
    "inspected_price": ("Inspected price", "For one unit, if you take out all defects first."),
    "defect_rate": ("Defect rate", "Without that inspection, such as 2%."),
    "multiple": ("Multiple", "Pack size."),
    "max_order": ("Max order", "The largest order."),
    "lead_time_days": ("Lead time (days)", "Calendar days."),
    "freight": ("Freight", "For each order."),
    "reject_credit": ("Reject credit", "Share of the price refunded on a reject."),
    "schedule": ("Schedule", "Does a break apply to all_units, or is it incremental?"),
    "currency": ("Currency", "Such as EUR."),
}
_PREFILLED = ("multiple", "max_order", "lead_time_days", "schedule")
_INSTRUCTIONS = (
    "Please fill in the yellow cells and send this file back. Use a row for each price break, and"
    " insert rows if you need more. Give a unit price for each item that you quote, even an unchanged"
    " one, and correct any term that has changed. Tell us if you no longer supply an item."
)
_HEADER_ROW, _WIDTH, _ROWS_AN_ITEM = 4, 14, 3

Asked = dict[Item, Quote | None]


def forms(inputs: Inputs, folder: Path, asked_for_all: Sequence[str] = ()) -> dict[Path, bytes]:
    """A supplier is asked about the items that it quotes. Those in `asked_for_all` get every item."""
    catalogue, _, _, quotes = join_tables(inputs)
    asked: dict[str, Asked] = defaultdict(dict)
    for quote in quotes:
        if quote.item.terms.get("demand"):
            asked[quote.supplier][quote.item] = quote
    known = {supplier_key(supplier): supplier for supplier in asked}
    for supplier in (known.get(supplier_key(name), name) for name in asked_for_all):
        asked[supplier] = {
            item: asked[supplier].get(item) for item in catalogue.items if item.terms.get("demand")
        }

    names = file_names(asked, ".xlsx")
    files: dict[Path, bytes] = {}
    for supplier, items in asked.items():
        progress.show(f"Writing form {len(files) + 1:,} of {len(asked):,}")
        files[folder / names[supplier]] = _form(supplier, items)
    return files


def _form(supplier: str, items: Asked) -> bytes:
    book = Book("Request for quotation", is_input=True)
    sheet = book.sheet("Quote")
    _write_top(book, sheet, supplier)
    row = _HEADER_ROW + 1
    for item, quote in items.items():
        starts = [start or None for start, *_ in quote.breaks] if quote else []
        for line in range(max(len(starts), _ROWS_AN_ITEM)):
            first = line == 0
            ours = (
                item.code,
                item.terms.get("description") if first else None,
                item.terms["demand"] if first else None,
                supplier,
            )
            sheet.set_row(row, max(height_for(ours[1] or "", 26), height_for(supplier, 20)))
            for position, value in enumerate(ours):
                role = ("cell" if first else "printed") + " wrapped" + " inset" * (position != 2)
                shown = book.format(role, style.WHOLE if position == 2 else style.TEXT)
                sheet.write(row, position, value, shown)
            typed: dict[str, Any] = (
                {n: quote.terms.get(n) for n in _PREFILLED} if quote and first else {}
            )
            if quote and first:
                typed["currency"] = quote.terms.get("currency")
                typed["multiple"] = quote.breaks[0].multiple if quote.breaks else None
            typed["min_quantity"] = starts[line] if line < len(starts) else None
            for position, name in enumerate(_THEIRS, len(_OURS)):
                role = "input" if first or name in OF_A_BREAK else "cell"
                shown = book.format(role, entry_format(QUOTES.columns[name]))
                sheet.write(row, position, typed.get(name), shown)
            row += 1
    for position, (name, (_, text)) in enumerate(_THEIRS.items(), len(_OURS)):
        guide_entry(sheet, (_HEADER_ROW + 1, position, row, position), QUOTES.columns[name], text)
    return book.finish()


def _write_top(book: Book, sheet: Any, supplier: str) -> None:
    last = len(_OURS) + len(_THEIRS) - 1
    sheet.merge_range(0, 0, 0, last, f"Request for quotation: {supplier}", book.format("title"))
    sheet.merge_range(1, 0, 1, 9, _INSTRUCTIONS, book.format("text"))
    sheet.write_string(3, 0, f"eoqcore form format {FORMAT_VERSION}", book.format("remark"))
    for row, height in enumerate((26, 32, 4, 64, 32)):
        sheet.set_row(row, height)
    for position, (header, width) in enumerate(_OURS.items()):
        sheet.set_column(position, position, width)
        sheet.write_string(_HEADER_ROW, position, header, book.format("header inset"))
    for position, (header, text) in enumerate(_THEIRS.values(), len(_OURS)):
        sheet.set_column(position, position, _WIDTH)
        sheet.write_string(_HEADER_ROW - 1, position, text, book.format("remark"))
        sheet.write_string(_HEADER_ROW, position, header, book.format("header"))
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.repeat_rows(_HEADER_ROW)
