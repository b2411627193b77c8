"""Small made-up files that were once misread, each beside the plain tables that it needs."""

import shutil
from pathlib import Path

import pytest

from eoqbooks.reading.files.grid import Dress, Dressed
from files.made import read
from runs import report, write_tables

CASES = Path(__file__).with_name("cases")
SETTINGS = {"order_cost": 60, "holding_rate": "25%", "screen_cost": 0.05, "defect_rate": "1%"}
QUOTES = [
    {"item": "A1", "supplier": "Acme", "unit_price": 2.5},
    {"item": "A1", "supplier": "Borg", "unit_price": 2.4},
]


def run_case(folder, case):
    tables = {"items": [{"item": "A1", "demand": 12000}], "quotes": QUOTES}
    own = {path.stem for path in (CASES / case).iterdir()}
    write_tables(
        folder, SETTINGS, **{name: rows for name, rows in tables.items() if name not in own}
    )
    shutil.copytree(CASES / case, folder, dirs_exist_ok=True)
    return report(folder)


@pytest.mark.parametrize(
    ("case", "supplier", "price"),
    [
        ("codepage-czech", "Dvořák a syn", 2.4),
        ("codepage-greek", "Χαλυβουργική ΑΕ", 2.4),
        ("ditto-swallows-rows", "Cheap", 1.9),
        ("empty-sheet-id", "Borg", 2.4),
        ("lowercase-escape", "Borg", 2.4),
        ("mhtml-xls", "Borg", 1.5),
        ("mixed-r", "Borg", 2.4),
        ("ods-drawing-text", "Borg", 2.4),
    ],
)
def test_the_winner(tmp_path, case, supplier, price):
    run = run_case(tmp_path, case)
    decision = run.decisions["A1"]
    assert (run.status, decision["supplier"], decision["unit_price"]) == (0, supplier, price)


@pytest.mark.parametrize(
    ("case", "cell", "words"),
    [
        ("builtin-date-cjk", "C3", "a date"),
        ("xls-formula-no-value", "D3", "saved without its value"),
    ],
)
def test_a_cell_that_is_no_number(tmp_path, case, cell, words):
    run = run_case(tmp_path, case)
    [problem] = run.problems()
    assert (problem["cell"], run.decisions["A1"]["supplier"]) == (cell, "Acme")
    assert words in problem["found"]


def test_a_value_stored_twice_counts_once(tmp_path):
    decision = run_case(tmp_path, "inline-v-and-is").decisions["A1"]
    assert decision["total_cost"] / decision["cost_per_good_unit"] == pytest.approx(1200)


@pytest.mark.parametrize(
    ("case", "named"),
    [
        ("txt-dropped", {"quotes2.txt"}),
        ("report-copy-with-sheet", {"mine.xlsx"}),
        ("unread-suffix", {"Cheap.fods", "Cheap.htm", "Cheap.xml", "EXPORT.MHTML"}),
    ],
)
def test_no_file_vanishes(tmp_path, case, named):
    run = run_case(tmp_path, case)
    assert named <= {problem["file"] for problem in run.problems() + run.problems("warning")}
    assert run.decisions["A1"]["supplier"] == ("Cheap" if case == "unread-suffix" else "Borg")


def test_what_later_steps_need_is_on_the_grid():
    def grid(file):
        return read(CASES / file)[0][0]

    assert grid("hidden-row/quotes.xlsx").hidden_rows == {4}
    assert grid("struck-row/quotes.xlsx").struck == {4: {0, 1, 2}}
    assert grid("format-per-1000/quotes.xlsx").rows[3][2] == Dressed(2400, Dress(unit="per 1000"))
    assert grid("format-working-days/quotes.xlsx").rows[2][3] == Dressed(
        10, Dress(unit="working days")
    )
    assert grid("sap-list/items.txt").rows == {
        2: ["Material", "Usage"],
        4: ["A1", "12.000,000"],
        5: ["*", "12.000,000"],
    }
