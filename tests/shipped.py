"""The workbooks that the repository ships."""

import re
import zipfile
from functools import cache
from itertools import zip_longest

import openpyxl

from printed import ROOT
from sheet_engine import evaluator, flat

FOLDER = ROOT / "workbooks"
INPUT = "FFFFF8DC"
PAPERS = ["rezaei_salimi_2012", "lin_chen_2011", "lu_mo_wei_2016", "shah_patel_shah"]
ON_THE_ADDIN = [*PAPERS, "supplier_comparison", "planning"]


def path_of(name):
    return FOLDER / f"{name}.xlsx"


@cache
def opened(name):
    """Shared between tests, so not to be changed."""
    return openpyxl.load_workbook(path_of(name))


def with_inputs(name, **inputs):
    """A list fills a named range from its top, and leaves the rest of it blank."""
    book = openpyxl.load_workbook(path_of(name))
    for key, value in inputs.items():
        [(sheet, area)] = book.defined_names[key].destinations
        cells = list(flat(cells_in(book[sheet], area)))
        for cell, content in zip_longest(cells, value if isinstance(value, list) else [value]):
            cell.value = content
    return book


def cells_in(sheet, area):
    area = area.replace("$", "")
    return [list(row) for row in sheet[area if ":" in area else f"{area}:{area}"]]


def reader(book):
    """A function that calculates a named cell, or the list of a named range."""
    value_of = evaluator(book)

    def read(name):
        [(sheet, area)] = book.defined_names[name].destinations
        values = [value_of(sheet, cell.coordinate) for cell in flat(cells_in(book[sheet], area))]
        return values if ":" in area else values[0]

    return read


def plotted(book, sheet, chart=0):
    """Each series of a chart, by name, as its x and y values."""
    value_of = evaluator(book)

    def cells(source):
        name, _, area = (source.numRef or source.strRef).f.rpartition("!")
        page = book[name.strip("'")]
        return [value_of(page.title, cell.coordinate) for cell in flat(cells_in(page, area))]

    parts = book[sheet]._charts[chart]._charts
    return {
        series.tx.v: (cells(series.xVal or series.cat), cells(series.yVal or series.val))
        for part in parts
        for series in part.series
    }


def rewrite_sheets(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for part in old.namelist():
            content = old.read(part)
            is_sheet = part.startswith("xl/worksheets/sheet")
            new.writestr(part, change(content.decode()) if is_sheet else content)
    return target


def without_values(name, folder):
    def strip(xml):
        xml = re.sub(r"</f><v>[^<]*</v>", "</f>", xml)
        return re.sub(r' t="str"(?=[^<]*<f)', "", xml)

    return rewrite_sheets(path_of(name), folder / f"{name}.xlsx", strip)
