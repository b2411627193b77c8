"""Other inputs in the live workbooks, calculated by a real LibreOffice Calc."""

import numpy as np
import pytest

from offers import random_cells
from sheet_engine import differences, formula_places, recalculated, stored
from shipped import with_inputs

CHANGED = {
    "receipts": ("supplier_comparison", random_cells(np.random.default_rng(1))),
    "no demand": ("supplier_comparison", {"item_demand": 0}),
    "blanks": (
        "planning",
        {"joint_order_cost": [8], "period_demands": [90, 120, 0, 70], "period_multiple": None}
        | {"sampled_producer_risk": None, "sampled_accept_number": 1},
    ),
}


@pytest.fixture(scope="module")
def saved(calc, tmp_path_factory):
    folder = tmp_path_factory.mktemp("changed")
    for case, (name, inputs) in CHANGED.items():
        with_inputs(name, **inputs).save(folder / f"{case}.xlsx")
    return {path.stem: path for path in calc.convert(list(folder.iterdir()), "xlsx", folder / "to")}


@pytest.mark.parametrize("case", CHANGED)
def test_calc_agrees_with_the_other_engine(saved, case):
    name, inputs = CHANGED[case]
    book = with_inputs(name, **inputs)
    assert differences(stored(saved[case], formula_places(book)), recalculated(book)) == {}
