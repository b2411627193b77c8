"""One made-up price list with everything that a reader must see, and the grid that it should give.

The copies in saved_by_calc/ are `write`'s workbook after `soffice --headless --convert-to`.
"""

from datetime import date

import xlsxwriter

from eoqbooks.reading.files.grid import Dress, Dressed, Merge, Unreadable

HEADER = ["item", "supplier", "unit_price", "defect_rate", "lead time", "valid until"]
ROWS = {
    1: ["Prices for spring"],
    2: HEADER,
    3: [
        Dressed(42, Dress(digits=4)),
        "Größe & Söhne",
        Dressed(2400.125, Dress(unit="per 1000")),
        Dressed(0.025, Dress(percent=True)),
        Dressed(10, Dress(unit="working days")),
        Dressed(46023, Dress(date=True)),
    ],
    4: ["B-7", "Old", 1.9],
    5: ["B-7", "Dvořák", Dressed(2.5, Dress(currency="€")), Dressed(2, Dress(unit="%"))],
    7: ["C-1", "Hidden", Unreadable.error("#DIV/0!"), None, 12000],
    8: ["C-1", "was this, now that", -3],
}
STRUCK = {4: {1, 2}}
HIDDEN_ROWS = {7}
MERGES = [Merge(1, 1, 0, 5), Merge(4, 5, 0, 0)]


def write(path, **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet("Quotes")
        struck = book.add_format({"font_strikeout": True})
        bold_struck = book.add_format({"font_strikeout": True, "bold": True})

        def shown(code):
            return book.add_format({"num_format": code})

        sheet.set_column(0, 5, 24)
        sheet.merge_range("A1:F1", "Prices for spring")
        sheet.write_row("A2", HEADER)
        sheet.write("A3", 42, shown("0000"))
        sheet.write("B3", "Größe & Söhne")
        sheet.write("C3", 2400.125, shown('#,##0.00" per 1,000"'))
        sheet.write("D3", 0.025, shown("0%"))
        sheet.write("E3", 10, shown('0" Arbeitstage"'))
        sheet.write("F3", date(2026, 1, 1), shown("dd/mm/yyyy"))
        sheet.merge_range("A4:A5", "B-7")
        sheet.write_rich_string("B4", struck, "O", bold_struck, "ld")
        sheet.write("C4", 1.9, struck)
        sheet.write("B5", "Dvořák")
        sheet.write("C5", 2.5, shown("0.00 [$€-407]"))
        sheet.write("D5", 2, shown('0.0"%"'))
        sheet.set_row(6, None, None, {"hidden": True})
        sheet.write_row("A7", ["C-1", "Hidden"])
        sheet.write_formula("C7", "=1/0", None, "#DIV/0!")
        sheet.write("E7", 12000, shown('0,"k"'))
        sheet.write("A8", "C-1")
        sheet.write_rich_string("B8", struck, "was this", ", now that")
        sheet.write("C8", -3)
        notes = book.add_worksheet("Old")
        notes.write("A1", "last year")
        notes.hide()
