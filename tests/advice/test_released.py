"""Without receipts, demand_sd or a newer column, an input is decided as release 997964c decided it.

released.csv holds that release's answers on `released_tables(0)`, and must never be written anew by
a later one.
"""

import csv
import random
from pathlib import Path

from pytest import approx

from runs import SETTINGS, report_on

ANSWERS = Path(__file__).with_name("released.csv")


def released_tables(seed, count=250):
    """Every other column of that release turns up, each on some rows only."""
    rng = random.Random(seed)

    def some(**terms):
        return {name: value for name, value in terms.items() if rng.random() < 0.3}

    items, quotes = [], []
    for number in range(count):
        item, price = f"P{number}", round(0.1 * 2000 ** rng.random(), 2)
        demand, suppliers = rng.choice([40, 900, 6000, 80_000]), rng.sample("ABCDE", 3)
        items.append(
            {"item": item, "demand": demand, "screen_cost": round(price * rng.random() / 20, 4)}
            | some(order_cost=120, holding_rate=0.12, screen_rate=900_000, service_level=0.9)
            | some(salvage=price / 8, backorder_cost=price * 2, escape_cost=price * 4)
            | some(false_reject=0.004, false_accept=0.03)
            | some(current_supplier=suppliers[0], current_lot=demand // 8)
        )
        for supplier in suppliers[: rng.randint(1, 3)]:
            level, rate = price * rng.uniform(0.95, 1.05), rng.choice([0, 0.0005, 0.02, 0.12])
            terms = (
                some(defect_rate=rate, multiple=25, max_order=3000, lead_time_days=30)
                | some(reject_credit=0.5, schedule="incremental", freight=40, order_minimum=120)
                | some(defect_sd=rate / 2)
            )
            margin = rng.choice([None, None, 1.02, 1.1])
            for start in sorted(rng.sample([1, 50, 300, 1000, 2500], rng.randint(1, 3))):
                level *= rng.uniform(0.93, 1.01)
                prices = {"unit_price": round(level, 4)}
                prices["inspected_price"] = margin and round(level * margin, 4)
                quotes.append(
                    {"item": item, "supplier": supplier, "min_quantity": start} | prices | terms
                )
    return {"items": items, "quotes": quotes, "settings": SETTINGS | {"defect_rate": 0.01}}


def test_a_released_input_keeps_its_supplier_lot_and_cost(tmp_path):
    decisions = report_on(tmp_path, **released_tables(0)).decisions
    answers = list(csv.DictReader(ANSWERS.read_text(encoding="utf-8").splitlines()))
    assert [answer["item"] for answer in answers] == list(decisions)
    for answer in answers:
        row = decisions[answer["item"]]
        assert (row["supplier"], row["inspection"]) == (answer["supplier"], answer["inspection"])
        assert row["lot"] == float(answer["lot"])
        assert row["total_cost"] == approx(float(answer["total_cost"]), rel=1e-11)
