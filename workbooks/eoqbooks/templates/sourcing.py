"""sourcing.xlsx: the four tables that `eoq report` reads."""

from collections.abc import Mapping, Sequence
from typing import Any

from eoqbooks.columns import DEFAULTS, FORMAT_VERSION, ITEMS, QUOTES, RECEIPTS, Layout
from eoqbooks.reading.files.grid import MAX_ROWS
from eoqbooks.sheets.book import Book, height_for
from eoqbooks.templates.entry import entry_format, guide_entry

Rows = Sequence[Mapping[str, Any]]

_GUIDE = (
    "Fill in the other sheets, save, and run:  eoq report sourcing.xlsx -o report.xlsx",
    "Items has a row for each item. Quotes has a row for each price break of each supplier. Terms"
    " other than the prices and min_quantity need stand on only one of a quote's rows.",
    "Receipts is optional, with a row for each lot received. Five or more give a defect rate.",
    "Settings holds a default for any blank cell. order_cost and holding_rate must come from Items or"
    " from there. A quote with no defect rate from anywhere is an error, not a perfect supplier.",
    "Dark headers are required and light ones optional. Select a cell to see its help. Time is in"
    " years, and all money is in one currency.",
)
_NO_DEFAULT = (
    "description",
    "current_lot",
    "min_quantity",
    "inspected_price",
    "price_per",
    "order_minimum",
)


def build(
    tables: Mapping[str, Rows] | None = None,
    settings: Mapping[str, Any] | None = None,
    remark: str = "",
) -> bytes:
    book = Book("Sourcing tables", is_input=True)
    _add_guide(book, remark)
    for layout in (ITEMS, QUOTES, RECEIPTS):
        _add_table(book, layout, (tables or {}).get(layout.name, []))
    _add_settings(book, settings or {})
    return book.finish()


def _add_guide(book: Book, remark: str) -> None:
    sheet, width = book.sheet("Guide"), 110
    sheet.set_column(0, 0, width)
    lines = [("Sourcing tables", "title"), *[(remark, "alert")] * bool(remark)]
    lines += [
        *((text, "text") for text in _GUIDE),
        (f"eoqcore sourcing format {FORMAT_VERSION}", "remark"),
    ]
    for row, (text, role) in enumerate(lines):
        sheet.set_row(row, height_for(text, width) + 10)
        sheet.write_string(row, 0, text, book.format(role))


def _add_table(book: Book, layout: Layout, rows: Rows) -> None:
    sheet = book.sheet(layout.name, gridlines=True)
    sheet.set_row(0, 32)
    sheet.set_row(1, 22)
    for position, column in enumerate(layout.listed):
        width = (
            26
            if column.name.endswith(("description", "supplier"))
            else max(len(column.name) + 3, 13)
        )
        side = " inset" if column.kind in ("text", "word") else " right"
        body = book.format(side, entry_format(column))
        sheet.set_column(position, position, width, body)
        sheet.write_string(0, position, column.term.unit, book.format(f"remark{side}"))
        role = "header" if column.required else "optional_header"
        sheet.write_string(1, position, column.name, book.format(role + side))
        guide_entry(sheet, (1, position, MAX_ROWS - 1, position), column)
        for number, row in enumerate(rows, 2):
            if row.get(column.name) is not None:
                sheet.write(number, position, row[column.name], body)
    sheet.freeze_panes(2, 1)
    sheet.repeat_rows(0, 1)


def _add_settings(book: Book, settings: Mapping[str, Any]) -> None:
    sheet = book.sheet("Settings")
    for position, (header, width) in enumerate(
        {"setting": 20, "value": 16, "unit": 26, "help": 95}.items()
    ):
        sheet.set_column(position, position, width)
        sheet.write_string(0, position, header, book.format("header" + " inset" * (position > 1)))
    columns = (column for column in DEFAULTS.listed if column.name not in _NO_DEFAULT)
    for row, column in enumerate(columns, 1):
        sheet.set_row(row, height_for(column.term.meaning, 93))
        sheet.write_string(row, 0, column.name, book.format("cell"))
        sheet.write(row, 1, settings.get(column.name), book.format("input", entry_format(column)))
        sheet.write_string(row, 2, column.term.unit, book.format("unit"))
        sheet.write_string(row, 3, column.term.meaning, book.format("unit wrapped"))
        guide_entry(sheet, (row, 1, row, 1), column)
    sheet.freeze_panes(1, 0)
