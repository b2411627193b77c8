"""What the papers' charts draw, against the costs that they illustrate."""

import numpy as np
import pytest
from pytest import approx

import eoqcore
from printed import LIN, numbers, table
from shipped import PAPERS, opened, plotted, reader, with_inputs

REZAEI, LIN_CHEN, LU, SHAH = PAPERS


def average(days, units):
    assert np.diff(days).min() > -1e-9
    return np.trapezoid(units, days) / days[-1]


def test_rezaeis_stock_costs_as_much_to_hold_as_to_order():
    """As it must at the best lot. The diagram leaves out the spread of the defect rate."""
    [(days, units)] = plotted(opened(REZAEI), "Example 1").values()
    assert 5 * average(days, units) == approx(100 * 2 * 365 / days[-1], rel=2e-4)


@pytest.mark.parametrize(("example", "row"), [(1, 0), (2, 2), (3, 3)])
def test_lins_diagram_holds_and_owes_what_the_model_charges_for(example, row):
    printed = table("lin_chen_examples")[row]
    own = {name: float(printed[name]) for name in ("demand", "order_cost", "defect_rate")}
    breaks = {name: numbers(printed[name]) for name in ("break_quantities", "break_prices")}
    best = eoqcore.discount_lot(**own, **breaks, **LIN)
    stock, owed = plotted(opened(LIN_CHEN), f"Example {example}").values()
    assert 0.2 * best.unit_price * average(*stock) == approx(best.holding)
    assert -20 * average(*owed) == approx(best.shortage)


def test_lins_three_rates_share_one_chart():
    book = opened(LIN_CHEN)
    assert len(book["Sensitivity"]._charts) == 1
    rises = [costs[-1] - costs[0] for _, costs in plotted(book, "Sensitivity").values()]
    assert rises[0] / rises[2] == approx(17, abs=0.5)


@pytest.mark.parametrize("delivery_cost", [50, 400, 15])
def test_lus_stock_costs_as_much_to_hold_as_to_order_and_deliver(delivery_cost):
    book = with_inputs(LU, delivery_cost=delivery_cost)
    good, rejects = plotted(book, "Example", 1).values()
    years, deliveries = good[0][-1] / 365, reader(book)("best_deliveries")
    held = (np.trapezoid(good[1], good[0]) + np.trapezoid(rejects[1], rejects[0])) / 365
    assert years == approx(reader(book)("best_cycle"))
    assert 5 * held == approx(100 + deliveries * delivery_cost, rel=1e-4)


def test_lus_best_and_worst_deliveries_end_over_and_short_by_the_same():
    over, short = (units[-1] for _, units in plotted(opened(LU), "Example").values())
    assert over == approx(-short) == approx(0.02 * 1022.27, abs=0.001)


@pytest.mark.parametrize("number", range(1, 6))
def test_lus_printed_plan_earns_less_than_the_best_once_deliveries_are_paid(number):
    (_, best), (_, papers) = plotted(opened(LU), f"Table {number}").values()
    rows = [row for row in table("lu_mo_wei_tables") if row["table"] == str(number)]
    for row, earned, most in zip(rows, papers, best, strict=True):
        bought = float(row["demand"]) / (1 - float(row["defect_max"]) / 2)
        paid = 50 * bought / float(row["delivery_size"])
        assert earned == approx(float(row["profit"]) - paid, abs=0.2)
        assert earned < most


@pytest.mark.parametrize(("chart", "method"), [(0, "optimal"), (1, "published")])
def test_shahs_stock_runs_from_the_lot_to_nothing(chart, method):
    [(days, units)] = plotted(opened(SHAH), "Example", chart).values()
    assert (units[0], units[-1]) == approx((reader(opened(SHAH))(f"{method}_lot"), 0))
    assert days[-1] == approx(365 * reader(opened(SHAH))(f"{method}_cycle"))
    assert (min(units) < 0) == (method == "published")


@pytest.mark.parametrize(
    ("chart", "profit", "is_peak"), [(0, 9768.05, False), (1, 146132.46, True)]
)
def test_shahs_figure_2_passes_through_each_point(chart, profit, is_peak):
    *lines, (_, [point]) = plotted(opened(SHAH), "Figure 2", chart).values()
    assert max(lines[1][1]) == approx(point) == approx(profit, abs=0.005)
    assert (max(max(profits) for _, profits in lines) == approx(point)) == is_peak


def test_shahs_tornado_is_sorted_and_follows_the_printed_table():
    (names, lower), (_, higher) = plotted(opened(SHAH), "Figures 3 to 6", 3).values()
    lengths = np.abs(np.subtract(higher, lower)).tolist()
    assert lengths == sorted(lengths, reverse=True)
    assert len(set(names)) == 10
    rows = [row for row in table("shah_patel_shah_table1") if row["parameter"] == "demand_scale"]
    first, _, middle, _, last = (float(row["profit"]) for row in rows)
    bar = names.index("Demand scale")
    assert (lower[bar], higher[bar]) == approx((first / middle - 1, last / middle - 1), abs=1e-6)
