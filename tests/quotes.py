"""Seeded random arguments for discount_lot, with each option present about half the time."""

import numpy as np


def random_quote(rng):
    count = rng.integers(1, 6)
    starts = rng.choice(np.arange(10, 3000, 10), count, replace=False).astype(float)
    starts.sort()
    if rng.random() < 0.7:
        starts[0] = 0
    moves = rng.uniform(0.9, 1.0, count) if rng.random() < 0.6 else rng.uniform(0.7, 1.4, count)
    prices = (rng.uniform(2, 60) * moves.cumprod()).round(2)
    order = rng.permutation(count)
    demand, rate = round(10 ** rng.uniform(2, 4.5)), rng.uniform(0, 0.2)
    options = {
        "screen_rate": demand * rng.uniform(1.5, 20),
        "screen_cost": rng.uniform(0, 1),
        "backorder_cost": 10 ** rng.uniform(-0.3, 1.7),
        "false_reject": rng.uniform(0, 0.1),
        "false_accept": rng.uniform(0, 0.3),
        "escape_cost": rng.uniform(0, 80),
        "salvage": rng.uniform(0, 0.5) * prices.min(),
        "reject_credit": rng.uniform(0, 0.5),
        "defect_sd": rate * rng.uniform(0, 1),
        "min_order": float(rng.integers(1, 1500)),
        "multiple": float(rng.choice([1, 6, 25, 144, 500])),
        "max_order": float(rng.integers(200, 5000)),
        "schedule": "incremental",
    }
    return {
        "demand": demand,
        "order_cost": rng.uniform(5, 400),
        "holding_rate": rng.uniform(0.1, 0.4),
        "break_quantities": starts[order].tolist(),
        "break_prices": prices[order].tolist(),
        "defect_rate": rate,
        **{name: value for name, value in options.items() if rng.random() < 0.5},
    }


def stocked_quote(rng):
    """The same, perhaps with a safety_stock."""
    quote = random_quote(rng)
    if rng.random() < 0.5:
        quote["safety_stock"] = quote["demand"] * rng.uniform(0, 0.5)
    return quote
