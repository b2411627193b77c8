"""The eoqcore menu in Calc's real window."""

import pytest
import xlsxwriter

from calc_window import calc_window
from eoqaddin.buttons import GROUPS
from purchases import all_templates_but_sourcing, answer_mapping, lot_in, write_purchases

ITEMS = [*((b.action, b.source) for group in GROUPS.values() for b in group), ("explain", "")]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("Zoë's home")


@pytest.fixture(scope="module")
def window(screen, calc, home):
    """Calc, open on a protected sheet of errors. A5 is sound, and A6 fails at each recalculation."""
    with xlsxwriter.Workbook(home / "errors.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", '=IFERROR(EOQ_CLASSIC(-1,50,1),"-")', None, "")
        sheet.write_array_formula("A2:A4", "{=EOQ_CLASSIC({-2;4;-3},50,1)}", None, "")
        sheet.write_formula("A5", "=EOQ_CLASSIC(1,50,1)", None, "")
        sheet.write_formula("A6", "=EOQ_CLASSIC(-7+0*NOW(),50,1)", None, "")
        sheet.protect()
    with calc_window(calc, home / "errors.xlsx") as window:
        yield window


def choose(window, title, action, source=""):
    window.press(title, "alt+c", *["Down"] * ITEMS.index((action, source)), "Return")


def test_explain_error(window):
    def explained(*keys):
        window.press("^errors.xlsx", "ctrl+Home", *keys)
        choose(window, "^errors.xlsx", "explain")
        return window.answer()

    assert explained().startswith("demand is -1, but it must be 0 or more")
    assert explained(*["Down"] * 3).startswith("demand is -3")
    assert explained(*["Down"] * 4).startswith("No eoqcore function fails in this cell")


def test_a_buyer_gives_a_missing_setting_and_gets_the_report(window, home):
    book = write_purchases(home / "round" / "Parts.xlsx", without="order_cost")
    window.open(book)
    choose(window, "^Parts.xlsx", "report", "workbook")
    assert "Open the mapping workbook" in window.answer("alt+y")
    assert "Settings sheet" in window.answer()
    window.close("^mapping.xlsx")
    answer_mapping(book.with_name("mapping.xlsx"), "order_cost", 200)
    # A demand of 3,600 is typed in, and not saved.
    window.press("^Parts.xlsx", "ctrl+Home", "Down", "Right", *"3600", "Return")
    choose(window, "^Parts.xlsx", "report", "workbook")
    assert "Decided 1 of 1 item" in window.answer()
    assert lot_in(book.with_name("Parts report.xlsx")) == 1200
    window.close("^Parts report.xlsx")


def test_quote_forms_from_a_folder(window, home):
    folder = write_purchases(home / "exports" / "Bolts.xlsx").parent
    choose(window, "^errors.xlsx", "forms", "folder")
    window.type("^Choose the folder", "exports/")
    window.type("^eoqcore$", "Nuts")
    assert str(folder / "exports quote forms") in window.answer()
    assert sorted(path.stem for path in folder.glob("*forms/*")) == ["Acme", "Nuts"]


def test_templates(window, home):
    folder = all_templates_but_sourcing(home)
    choose(window, "^errors.xlsx", "templates")
    assert f"The ready workbooks are in {folder}." in window.answer()
    assert [path.name for path in folder.iterdir() if path.stat().st_size] == ["sourcing.xlsx"]
