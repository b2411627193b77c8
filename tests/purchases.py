"""A small made-up workbook for the buttons to read."""

import openpyxl
import xlsxwriter

from eoqbooks.ready import BUILDERS
from runs import SETTINGS

# With no defects and these settings, the lot is √(2·900·50 / (0.25·4)) = 300.
TABLES = {
    "Items": [["item", "demand"], ["Bolt", 900]],
    "Quotes": [["item", "supplier", "unit_price", "defect_rate"], ["Bolt", "Acme", 4, 0]],
    "Settings": [["setting", "value"], *SETTINGS.items()],
}


def write_purchases(path, *, without=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    with xlsxwriter.Workbook(path) as book:
        for name, rows in TABLES.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(row for row in rows if row[0] != without):
                sheet.write_row(number, 0, row)
    return path


def answer_mapping(path, setting, value):
    book = openpyxl.load_workbook(path)
    [row] = [row for row in book["Settings"].rows if row[-1].value == setting]
    row[1].value = value
    book.save(path)


def all_templates_but_sourcing(documents):
    """Empty files that stand for the user's own, and must be left as they are."""
    (folder := documents / "eoqcore").mkdir()
    for name in set(BUILDERS) - {"sourcing.xlsx"}:
        (folder / name).touch()
    return folder


def lot_in(report):
    rows = openpyxl.load_workbook(report, data_only=True)["Decisions"].values
    header = next(row for row in rows if "lot" in row)
    return next(rows)[header.index("lot")]
