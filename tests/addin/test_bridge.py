"""From the add-in's wrappers to Python and back. On Windows that is through the real DLL and COM."""

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from eoqaddin.declaration import FUNCTIONS

NUM, VALUE = VBAErrorValue(2036), VBAErrorValue(2015)


def test_every_function_gives_its_known_answer(addin):
    assert addin.wrong_answers() == {}


# With these costs the plain EOQ is 10·√demand.
@pytest.mark.parametrize(
    ("call", "answer"),
    [
        ('EOQ_CLASSIC(Range("A1:A5"),50,1)', [[20], [VALUE], [NUM], [VALUE], [VALUE]]),
        ('EOQ_CLASSIC(Range("A1:B1"),50,1)', [20, 10]),
        ('EOQ_CLASSIC(Range("B1:B2"),{50,200},1)', [[10, 20], [20, 40]]),
        ('EOQ_CLASSIC(4,50,1,{"lot","cycle"})', [20, 5]),
        ('EOQ_CLASSIC(Range("A3"),50,1,"why")', "demand is -1, but it must be 0 or more"),
        ('EOQ_CLASSIC(Range("A4"),50,1)', VALUE),
        ("EOQ_CLASSIC(CVErr(2042),50,1)", VALUE),
        ("EOQ_CLASSIC(4,50,1,,CVErr(2045))", VALUE),
        ('SOURCE_CHOICE(Range("B1:B2"),2)', [["buyer inspects"], ["supplier inspects"]]),
    ],
)
def test_ranges_and_errors(addin, call, answer):
    addin.excel.add_workbook()
    cells = {"A1": 4, "A2": "Zoë 供", "A3": -1, "A5": True, "B1": 1, "B2": 4}
    for cell, value in cells.items():
        addin.excel.sheet().set_value(cell, value)
    assert addin.calculate(f"={call}") == answer


def test_a_long_column(addin):
    addin.excel.add_workbook()
    addin.run('Range("A1:A2000").Value = 9')
    assert addin.calculate('=EOQ_CLASSIC(Range("A1:A2000"),50,1)') == [[30]] * 2000


def test_a_currency_cell_keeps_its_digits(addin):
    addin.excel.add_workbook()
    body = 'Range("A1").Value2 = 0.123456\nRange("A1").NumberFormat = "$0.00"\n'
    assert addin.run(body + 'Probe = Plain(Range("A1"))') == 0.123456


def test_explain_error_gives_the_reason(addin, monkeypatch):
    """The model calls no VBA from a cell, so here Calculate does."""
    addin.excel.add_workbook()
    addin.run('Range("A1").Formula = "=EOQ_CLASSIC(-1,50,1)"')
    cell = addin.excel.evaluate("ActiveCell")
    spec = cell.vba_member("Calculate")
    monkeypatch.setattr(spec, "getter", lambda cell: addin.calculate(cell.vba_get("Formula")))
    assert addin.click("Formulas", "Explain error") == ["demand is -1, but it must be 0 or more"]
    addin.run('Range("A1").Formula = "=EOQ_CLASSIC(1,50,1)"')
    assert "No eoqcore function fails" in addin.click("Formulas", "Explain error")[0]


def test_help_that_excel_refuses_costs_no_other_function_its_help(addin):
    first, *others = FUNCTIONS.values()
    addin.refuses_help = (first.name,)
    addin.raise_event("Workbook_Open")
    assert addin.help == {f.name: [f.help, *(a.help for a in f.arguments)] for f in others}
    assert addin.excel.workbooks() == []
