"""Facts made in memory, from a dict for each row."""

import random
from dataclasses import fields

import numpy as np

from eoqcore.sourcing.case import NOBODY, Facts, Items, Policy, Quotes, Receipts, Suppliers

SUPPLIERS = 6
_ITEM = {"demand": 6000, "order_cost": 50, "holding_rate": 0.25}
_ITEM |= {"current_supplier": NOBODY, "current_inspection": ""}
_QUOTE = {"item": 0, "supplier": 0, "incremental": False, "defect_rate": 0}
_KINDS = {"item": int, "supplier": int, "current_supplier": int}
_KINDS |= {"current_inspection": str, "incremental": bool}


def facts_of(items, quotes, receipts=(), todays=None, **policy):
    """A quote has a `price`, or `breaks` as {start: price}. Today's quotes default to the present."""
    items, quotes = [_ITEM | item for item in items], [_QUOTE | quote for quote in quotes]
    if todays is None:
        todays = [q for q in quotes if q["supplier"] == items[q["item"]]["current_supplier"]]
    lots = [dict(zip((f.name for f in fields(Receipts)), lot, strict=True)) for lot in receipts]
    return Facts(
        _table(Items, items),
        _quotes(quotes),
        _quotes([_QUOTE | quote for quote in todays]),
        _table(Receipts, lots),
        _table(Suppliers, [{}] * SUPPLIERS),
        Policy(**policy),
    )


def random_catalogue(seed, count=60):
    """Items, quotes and receipts in which every term turns up, and supplier 0 sells today."""
    rng = random.Random(seed)

    def some(**terms):
        return {name: value for name, value in terms.items() if rng.random() < 0.4}

    items, quotes, receipts = [], [], []
    for item in range(count):
        price, demand = rng.uniform(2, 60), rng.choice([300, 4000, 30_000])
        items.append(
            {"demand": demand, "current_supplier": 0, "screen_cost": price * rng.uniform(0, 0.06)}
            | some(escape_cost=price * rng.uniform(1, 12), salvage=price / 9, demand_sd=demand / 15)
            | some(current_lot=demand // 10, current_price=price, backorder_cost=price * 2)
            | some(false_reject=0.004, false_accept=0.03, screen_rate=400_000, shelf_life_days=200)
            | some(current_inspection=rng.choice(["none", "buyer", "supplier", "sample"]))
        )
        for supplier in range(rng.randint(1, 3)):
            level, rate = price * rng.uniform(0.95, 1.05), rng.choice([0, 0.004, 0.02, 0.08])
            breaks = {0: level} | dict(rng.sample([(500, level * 0.97), (1500, level * 0.95)], 1))
            quotes.append(
                {"item": item, "supplier": supplier, "breaks": breaks, "defect_rate": rate}
                | some(inspected=1.05, multiple=25, freight=30, reject_credit=0.5, incremental=True)
                | some(lead_time_days=rng.randint(3, 90), lead_time_sd_days=4, defect_sd=rate)
            )
            for _ in range(rng.choice([0, 1, 6])):
                receipts.append((item, supplier, 400, round(400 * rate * rng.expovariate(1))))
    return items, quotes, receipts


def _table(kind, rows, **given):
    names = (field.name for field in fields(kind) if field.name not in given)
    columns = {n: np.array([row.get(n) for row in rows], dtype=_KINDS.get(n, float)) for n in names}
    return kind(**columns, **given)


def _quotes(rows):
    tiers = [sorted(row.get("breaks", {0: row.get("price")}).items()) for row in rows]
    breaks = np.full((4, len(rows), max(map(len, tiers), default=1)), np.nan)
    for n, row in enumerate(rows):
        for tier, (start, price) in enumerate(tiers[n]):
            inspected = price * row.get("inspected", np.nan)
            breaks[:, n, tier] = start, price, inspected, row.get("multiple", 1)
    names = ("break_quantities", "break_prices", "inspected_prices", "multiples")
    return _table(Quotes, rows, **dict(zip(names, breaks, strict=True)))
