"""Every workbook that people fill in can be read, on paper too, and speaks a buyer's words."""

import re
import zipfile

import openpyxl
import pytest

from eoqbooks.ready import BUILDERS
from runs import eoq
from shipped import FOLDER, ON_THE_ADDIN, opened

WRITTEN = ("sample_sourcing.xlsx", "Brightwater Trading.xlsx", "mapping.xlsx")
A4 = (595, 842)
# Calc draws a column of Calibri this much wider than the file says.
WIDER_IN_CALC = 1.06


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    eoq("demo", folder)
    eoq("forms", folder / WRITTEN[0], "-o", folder)
    eoq("map", folder / WRITTEN[0], "-o", folder / "mapping.xlsx")
    return {name: folder / name for name in WRITTEN} | {name: FOLDER / name for name in BUILDERS}


def print_scale(sheet):
    setup, margins = sheet.page_setup, sheet.page_margins
    if not getattr(sheet.sheet_properties.pageSetUpPr, "fitToPage", False):
        return setup.scale / 100
    columns = (column for column in sheet.column_dimensions.values() if not column.hidden)
    width = sum(5.25 * column.width * (column.max - column.min + 1) for column in columns)
    rows = range(1, max([sheet.max_row, *(c.anchor.to.row for c in sheet._charts)]) + 1)
    height = sum(sheet.row_dimensions[row].height or 15.75 for row in rows)
    across, down = A4[::-1] if setup.orientation == "landscape" else A4
    across -= 72 * (margins.left + margins.right)
    down -= 72 * (margins.top + margins.bottom)
    return min(across / (width * WIDER_IN_CALC), down / height if setup.fitToHeight != 0 else 1)


@pytest.mark.parametrize("name", [*BUILDERS, *WRITTEN])
def test_nothing_prints_below_8_points(name, paths):
    for sheet in openpyxl.load_workbook(paths[name]):
        if sheet.sheet_state == "visible":
            assert print_scale(sheet) * (10 if sheet._charts else 11) >= 8, sheet.title


@pytest.mark.parametrize("name", [*BUILDERS, *WRITTEN])
def test_no_jargon_and_no_path_of_the_machine(name, paths):
    with zipfile.ZipFile(paths[name]) as archive:
        text = "".join(archive.read(part).decode() for part in archive.namelist())
    assert re.findall(r"(?i)\bmoney an? \w+|classic lot|file:/|/tmp/|/home/|\b[a-z]:\\", text) == []


@pytest.mark.parametrize("name", [*ON_THE_ADDIN, "no_install"])
def test_a_number_that_outgrows_its_column_shrinks(name):
    cells = (cell for sheet in opened(name) for row in sheet for cell in row)
    figures = [cell.alignment for cell in cells if cell.number_format != "General"]
    assert {(bool(look.shrink_to_fit), bool(look.wrap_text)) for look in figures} == {(True, False)}
