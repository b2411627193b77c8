"""lot_schedule against published cases, a search of every stock level, and scipy's milp."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from eoqcore import InputError
from eoqcore.schedule import lot_schedule, search

with (Path(__file__).parent / "tables" / "lot_schedules.csv").open(encoding="utf-8") as table:
    PUBLISHED = list(csv.DictReader(table))


def price_of(order, case):
    return case["break_prices"][np.searchsorted(case["break_quantities"], order, "right") - 1]


def replayed(orders, case):
    """The cost and stock of a plan, which must keep to every rule."""
    stock, total, left = case["on_hand"], 0, []
    for period, order in enumerate(orders):
        if order:
            assert order >= max(case["min_order"], case["break_quantities"][0])
            assert not case["multiple"] or order % case["multiple"] == 0
            total += case["order_cost"][period] + order * price_of(order, case)
        stock += order * (1 - case["defect_rate"]) - case["demands"][period]
        assert stock > -1e-8
        total += stock * case["holding_cost"][period]
        left.append(stock)
    return total, left


def brute_force(case):
    """Try every whole order from every total bought so far."""
    totals = np.arange(400)
    sizes = totals[:, None] - totals
    allowed = (sizes >= max(case["min_order"], case["break_quantities"][0], 1)) & (
        sizes % max(case["multiple"], 1) == 0
    )
    buying = np.where(allowed, sizes * price_of(sizes, case), np.inf)
    cost = np.where(totals == 0, 0, np.inf)
    for period, used in enumerate(case["demands"].cumsum()):
        cost = np.minimum(cost, (cost + buying).min(axis=1) + case["order_cost"][period])
        stock = case["on_hand"] + totals * (1 - case["defect_rate"]) - used
        cost = np.where(stock > -1e-9, cost + stock * case["holding_cost"][period], np.inf)
    return cost.min()


def made_up(random, periods):
    breaks = random.integers(1, 6)
    starts = np.sort(random.choice(70, breaks, replace=False))
    prices = random.uniform(4, 9, breaks).round(1)
    multiple = random.choice([0, 0, 1, 4, 15])
    return {
        "demands": random.integers(0, 25, periods) * (random.random(periods) < 0.8),
        "order_cost": random.choice([0, 5, 30, 80], periods),
        "holding_cost": random.uniform(0.02, 1.5, periods) * (random.random() < 0.9),
        "defect_rate": random.choice([0, 0.04, 0.2]) if multiple else 0,
        "break_quantities": starts - starts[0] * random.integers(2),
        "break_prices": np.sort(prices)[::-1] if random.random() < 0.5 else prices,
        "min_order": random.choice([0, 0, 12, 33]),
        "multiple": multiple,
        "on_hand": random.choice([0, 0, 7, 40]),
    }


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["source"])
def test_published_cases(case):
    given = {name: np.array(case[name].split(), float) for name in list(case)[1:-1] if case[name]}
    assert lot_schedule(**given).total_cost == pytest.approx(float(case["total_cost"]), rel=1e-12)


def test_equals_brute_force():
    random = np.random.default_rng(3)
    for _ in range(250):
        case = made_up(random, random.integers(1, 11))
        best = lot_schedule(**case)
        total, stock = replayed(best.orders, case)
        assert best.stock == pytest.approx(stock, abs=1e-8)
        assert best.total_cost == pytest.approx(total)
        assert total == pytest.approx(brute_force(case), rel=1e-10), case


def test_fractional_orders_equal_milp():
    random = np.random.default_rng(4)
    for _ in range(15):
        case = made_up(random, 6) | {"multiple": 0, "defect_rate": 0.07, "min_order": 0}
        case["break_prices"] = prices = np.sort(case["break_prices"])[::-1]
        # For each period and price: the units ordered, and then whether any are.
        one, running = np.eye(6 * prices.size), np.kron(np.tri(6), np.full(prices.size, 0.93))
        short = case["demands"].cumsum() - case["on_hand"]
        rules = [
            LinearConstraint(np.hstack([running, 0 * running]), lb=short),
            LinearConstraint(np.hstack([one, -one * np.tile(case["break_quantities"], 6)]), lb=0),
            LinearConstraint(np.hstack([one, -one * 200]), ub=0),
        ]
        each = np.tile(prices, 6) + case["holding_cost"] @ running
        whole = np.repeat([0, 1], each.size)
        proved = milp(
            np.append(each, case["order_cost"].repeat(prices.size)),
            constraints=rules,
            integrality=whole,
            bounds=Bounds(0, np.where(whole, 1, 200)),
            options={"mip_rel_gap": 0},
        )
        total, _ = replayed(lot_schedule(**case).orders, case)
        assert total == pytest.approx(proved.fun - case["holding_cost"] @ short, abs=1e-3)


def test_rounding_neither_misses_a_break_nor_adds_a_pack():
    assert lot_schedule([0.7] * 3, 1, 0.01, None, [0, 2.1], [9, 5], None, 0.7).total_cost < 12
    assert lot_schedule([93], 1, 1, 0.07, multiple=100).orders.tolist() == [100]
    assert lot_schedule([0.1, 0.2], 1, 1, on_hand=0.3).orders.tolist() == [0, 0]
    assert lot_schedule([1e9 + 1], 1, 1, multiple=1000).orders.tolist() == [1e9 + 1000]


def test_outputs_lie_as_the_demands_do():
    best = lot_schedule([[10], [20]], 100, 1, break_prices=2)
    assert (best.orders.tolist(), best.stock.tolist()) == ([[30], [0]], [[20], [0]])
    assert best.total_cost == 180


def test_a_single_zero_means_no_prices():
    assert lot_schedule([10, 20], 100, 1, 0, 0, 0, 0, 0, 0).total_cost == 120


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demands": [1, None]}, "demands in row 2 .* is blank"),
        ({"demands": [1, -2]}, "0 or more"),
        ({"demands": [[1, 2], [3, 4]]}, "one row or one column"),
        ({"demands": np.ones(2001)}, "from 1 to 2,000"),
        ({"demands": [1e308, 1e308]}, "too large"),
        ({"order_cost": [1, 2, 3]}, "size of order_cost"),
        ({"defect_rate": 2}, "type 2%"),
        ({"on_hand": [1, 2]}, "size of on_hand"),
        ({"multiple": 1e-15}, "too small"),
        ({"break_quantities": [5]}, "break_prices is blank"),
        ({"break_prices": [2, 1]}, "size of break_prices"),
        ({"break_quantities": [0, 5], "break_prices": [[2, 1], [3, 2]]}, "one list of breaks"),
        (
            {"demands": [1] * 500, "break_quantities": range(50), "break_prices": range(1, 51)},
            "at most 20,000",
        ),
    ],
)
def test_bad_input_fails_the_whole_call(change, message):
    with pytest.raises(InputError, match=message) as raised:
        lot_schedule(**{"demands": [10, 20], "order_cost": 5, "holding_cost": 1} | change)
    assert raised.value.partial is None


def test_too_much_work_is_refused_and_never_cut_short(monkeypatch):
    monkeypatch.setattr(search, "_MOST_WORK", 10)
    with pytest.raises(InputError, match="plan fewer periods"):
        lot_schedule([10] * 12, 50, 1)
