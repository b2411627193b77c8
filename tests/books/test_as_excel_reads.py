"""How the ready workbooks' formulas are stored, as pyOpenVBA's model of Excel reads them."""

import re

import openpyxl
import pytest
from pyopenvba.apps.excel import ExcelApplication

from eoqbooks.sheets.live import LiveBook
from sheet_engine import formula_places
from shipped import ON_THE_ADDIN, path_of, rewrite_sheets

LIVE = [*ON_THE_ADDIN, "no_install"]


def with_an_at_sign(path):
    excel = ExcelApplication.open(path, with_vba=False)
    places = formula_places(openpyxl.load_workbook(path))
    typed = 'Worksheets("{}").Range("{}").Formula2'
    return [place for place in places if "@" in excel.evaluate(typed.format(*place))]


def without_the_flag(xml):
    return re.sub(r' cm="1"| t="array" ref="\w+"', "", xml)


@pytest.mark.parametrize("name", LIVE)
def test_no_formula_gets_an_at_sign(name):
    assert with_an_at_sign(path_of(name)) == []


def test_without_the_flag_they_would(tmp_path):
    plain = rewrite_sheets(path_of("supplier_comparison"), tmp_path / "a.xlsx", without_the_flag)
    assert with_an_at_sign(plain)


@pytest.mark.parametrize(("change", "beside"), [(str, 20), (without_the_flag, None)])
def test_all_spills_from_a_stored_call(change, beside, tmp_path):
    """That model runs no add-in, so the call is of the LAMBDA, which is stored in the same way."""
    book = LiveBook("One call", carries_lambdas=True)
    book.sheet("Call")
    book.put("Call", 0, 0, '=EOQ_CLASSIC(4,50,1,"lot")', "plain")
    (tmp_path / "a.xlsx").write_bytes(book.finish())

    def ask_for_all(xml):
        return change(re.sub(r'"lot"\)</f><v>20.*?</v>', '"all")</f>', xml))

    path = rewrite_sheets(tmp_path / "a.xlsx", tmp_path / "b.xlsx", ask_for_all)
    sheet = ExcelApplication.open(path, with_vba=False).sheet("Call")
    assert (sheet.value("A1"), sheet.value("B1")) == ("lot", beside)


@pytest.mark.parametrize("name", LIVE)
def test_no_array_formula_is_in_a_merged_cell(name):
    for sheet in openpyxl.load_workbook(path_of(name)):
        merged = {cells.start_cell.coordinate for cells in sheet.merged_cells.ranges}
        assert not merged & set(sheet.array_formulae)
