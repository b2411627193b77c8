"""JOINT_ORDER and LOT_SCHEDULE in a sheet: through xlwings's call path, and in a real Calc."""

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx

from eoqaddin.declaration import FUNCTIONS

# Silver, Pyke and Peterson's four items, with a blank row among them and one after.
ITEMS = (86_000.0, 12_500.0, None, 1400.0, 3000.0, None)
EVERY = [1, 1, "", 4, 3, ""]
COST = approx(2067.6508)
# Snyder and Shen's example 3.9.
PERIODS = (90.0, 120.0, 80.0, 70.0, None)


def column(*cells):
    return tuple((cell,) for cell in cells)


@pytest.fixture
def excel(xlwings_server):
    def call(name, *arguments):
        blanks = [None] * (len(FUNCTIONS[name].arguments) - len(arguments))
        return xlwings_server(("eoqaddin.udfs", name, (*arguments, *blanks)))

    return call


@pytest.fixture
def joint(excel):
    def call(output, demand=None, order_cost=15.0):
        return excel("JOINT_ORDER", 40.0, demand or column(*ITEMS), order_cost, 0.24, output)

    return call


def test_an_output_for_each_item_lies_beside_it_and_one_for_the_group_is_one_cell(joint):
    assert joint("every") == [[every] for every in EVERY]
    assert joint("every", (ITEMS,)) == EVERY
    assert joint("total_cost") == COST
    assert joint("why") == "OK"


def test_one_item_alone_is_the_plain_eoq(joint):
    assert joint("lot", 1200.0) == approx((2 * 55 * 1200 / 0.24) ** 0.5)


def test_the_groups_figures_stand_once_in_a_table(joint):
    header, first, *others = joint("all")
    assert header == ["lot", "every", "cycle", "total_cost", "saving"]
    assert (first[1], first[3]) == (1, COST)
    assert [row[1:] for row in others] == [[every, "", "", ""] for every in EVERY[1:]]
    assert joint("all", (ITEMS,))[3] == ["total_cost", COST, *[""] * 5]
    assert joint((("every", "total_cost"),))[:2] == [[1, COST], [1, ""]]
    assert joint(column("total_cost", "why")) == [[COST], ["OK"]]


@pytest.mark.parametrize(
    ("demand", "order_cost", "error"),
    [
        (column(5.0, None, -1.0), 1.0, "#NUM! demand in row 3 is -1, but it must be 0 or more"),
        (((5.0, None, "x"),), 1.0, '#VALUE! demand in column 3 is "x"'),
        (column(5.0, None), column(1.0, 2.0), "#VALUE! demand in row 2 is blank"),
        (column(5.0, 6.0), column(1.0, None), "#VALUE! order_cost in row 2 is blank"),
        (column(None, None), 1.0, "#VALUE! demand in row 1 is blank"),
        (column(5.0, 6.0), "x", '#VALUE! order_cost is "x"'),
        (column(5.0, 6.0), column(1.0, 2.0, 3.0), '#VALUE! the size of order_cost is "3 by 1"'),
        (((5.0, 6.0), (7.0, 8.0)), 1.0, '#VALUE! the table of items is "2 by 2"'),
        (column(*[1.0] * 50_001), 1.0, "#NUM! the number of items is 50001, but"),
    ],
    ids=range(9),
)
def test_one_bad_item_fails_the_order_and_is_named(joint, demand, order_cost, error):
    assert joint("lot", demand, order_cost).startswith(error)


def test_a_schedule_ends_at_its_last_period(excel):
    table = excel("LOT_SCHEDULE", column(*PERIODS), 500.0, 2.0, "all")
    assert table == [
        ["orders", "stock", "total_cost"],
        *([210, 120, 1380], [0, 0, ""], [150, 70, ""], [0, 0, ""], ["", "", ""]),
    ]
    # A pack of 10 leaves 7 over, which are held for one period and not for the blank ones.
    packed = (column(3.0, None, None), 5.0, 1.0, "total_cost", None, None, None, None, 10.0)
    assert excel("LOT_SCHEDULE", *packed) == 5 + 7


@pytest.mark.parametrize("none", [None, 0.0, column(None, None)], ids=["blank", "0", "range"])
def test_blank_breaks_are_no_breaks(excel, none):
    assert excel("LOT_SCHEDULE", (PERIODS,), 500.0, 2.0, "total_cost", None, none, none) == 1380


def test_a_schedule_buys_more_to_reach_a_break(excel):
    breaks = column(0.0, 100.0, None), column(10.0, 8.0, None)
    assert excel("LOT_SCHEDULE", column(50.0, 45.0), 5.0, 1.0, None, None, *breaks) == [[100], [0]]


def test_bad_schedules(excel):
    gap = excel("LOT_SCHEDULE", column(5.0, None, 5.0), 5.0, 1.0)
    assert gap == "#VALUE! demands in row 2 is blank, but it must be a number"
    assert "from 1 to 2,000" in excel("LOT_SCHEDULE", column(*[1.0] * 2001), 5.0, 1.0, "why")
    two_rates = excel("LOT_SCHEDULE", column(5.0, 5.0), 5.0, 1.0, None, column(0.1, "x"))
    assert two_rates.startswith("#VALUE! the size of defect_rate")


def test_in_calc(calc, tmp_path):
    book = openpyxl.Workbook()
    for row, (demand, period) in enumerate(zip(ITEMS, (*PERIODS, None), strict=True), 1):
        book.active[f"A{row}"], book.active[f"B{row}"] = demand, period
    cases = {
        "C1:C6": ('=JOINT_ORDER(40,A1:A6,15,0.24,"every")', EVERY),
        "D1:D1": ('=JOINT_ORDER(40,A1:A6,15,0.24,"total_cost")', [COST]),
        "E1:E1": ('=INDEX(JOINT_ORDER(40,A1:A6,15,0.24,"every"),4)', [4]),
        "F1:F1": ("=JOINT_ORDER(0,A1:A6,15,0.24)", ["#NUM!"]),
        "G1:I2": (
            '=LOT_SCHEDULE(B1:B6,500,2,"all")',
            ["orders", "stock", "total_cost", 210, 120, 1380],
        ),
        "J1:J1": ('=LOT_SCHEDULE(B1:B6,500,2,"total_cost",Z1,Z1,Z1,Z1,Z1,Z1)', [1380]),
        "K1:L1": ("=LOT_SCHEDULE({50,45},5,1,,,{0,100},{10,8})", [100, 0]),
        "M1:M1": ("=LOT_SCHEDULE(ROW(A1:A2001),5,1)", ["#NUM!"]),
    }
    for cells, (formula, _) in cases.items():
        book.active[cells.partition(":")[0]] = ArrayFormula(cells, formula)
    book.save(tmp_path / "series.xlsx")

    [saved] = calc.convert([tmp_path / "series.xlsx"], "xlsx", tmp_path / "saved")
    sheet = openpyxl.load_workbook(saved, data_only=True).active
    for cells, (formula, expected) in cases.items():
        values = [cell.value for row in sheet[cells] for cell in row]
        assert ["" if value is None else value for value in values] == expected, formula
