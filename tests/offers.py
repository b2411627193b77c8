"""Seeded inputs for the supplier comparison: one item, five suppliers and their lots."""

from quotes import random_quote
from sheet_engine import unblank

SLOTS = range(1, 6)
# The item that each block of receipts is of.
CODES = {"own": "A", "other": "B"}
ITEM = (
    *("demand", "order_cost", "holding_rate", "screen_cost", "screen_rate", "false_reject"),
    *("false_accept", "escape_cost", "salvage", "backorder_cost", "demand_sd", "service_level"),
)
TERMS = (
    *("supplier", "defect_rate", "defect_sd", "multiple", "max_order", "reject_credit", "schedule"),
    *("freight", "inspected_price", "lead_time_days", "lead_time_sd_days"),
)


def random_lots(rng):
    """None, or lots whose defects are absent, scattered or clustered."""
    sizes = rng.choice([20, 300, 5000], rng.choice([0, 0, 1, 4, 12]))
    rate = rng.choice([0, 0.02, 0.15])
    rates = rate * rng.uniform(0, 2, sizes.size) if rng.random() < 0.5 else rate
    return sizes.tolist(), rng.binomial(sizes, rates).tolist()


def random_cells(rng):
    """Inputs for the workbook, by their cells' names."""

    def sometimes(value, chance=0.6):
        return value if rng.random() < chance else None

    item = random_quote(rng)
    item |= {"demand_sd": sometimes(item["demand"] / 8), "service_level": sometimes(0.98)}
    item["screen_rate"] = sometimes(item["demand"] * float(rng.choice([1.05, 3, 20])))
    item = {name: item.get(name) for name in ITEM} | {"salvage": sometimes(0.5, 0.3)}
    cells = {f"item_{name}": value for name, value in item.items()}
    for slot in SLOTS:
        quote = random_quote(rng)
        prices = [
            round(20 * price / quote["break_prices"][0], 2) for price in quote["break_prices"]
        ]
        terms = {name: quote.get(name) for name in TERMS} | {
            "supplier": f"S{slot}",
            "defect_rate": sometimes(quote["defect_rate"] * float(rng.choice([0.01, 1])), 0.8),
            "defect_sd": sometimes(0.002, 0.3),
            "freight": 10 * slot,
            "inspected_price": sometimes(23, 0.4),
            "lead_time_days": sometimes(int(rng.integers(3, 90))),
            "lead_time_sd_days": sometimes(4, 0.2),
            "break_quantities": quote["break_quantities"],
            "break_prices": prices,
        }
        for block in CODES:
            terms[f"{block}_received"], terms[f"{block}_rejected"] = random_lots(rng)
        cells |= {f"{name}_{slot}": value for name, value in terms.items()}
    return cells


def as_tables(read):
    """The report's tables, with the inputs that `read` finds in a workbook."""

    def typed(name):
        return unblank(read(name))

    item = {"item": "A"} | {name: typed(f"item_{name}") for name in ITEM}
    quotes, receipts = [], []
    for slot in SLOTS:
        terms = {"item": "A"} | {name: typed(f"{name}_{slot}") for name in TERMS}
        breaks = zip(typed(f"break_quantities_{slot}"), typed(f"break_prices_{slot}"), strict=True)
        quotes += [terms | {"min_quantity": n, "unit_price": price} for n, price in breaks if price]
        for block, code in CODES.items():
            lots = zip(
                *(typed(f"{block}_{n}_{slot}") for n in ("received", "rejected")), strict=True
            )
            receipts += [
                {"item": code, "supplier": terms["supplier"], "received": units, "rejected": bad}
                for units, bad in lots
                if units
            ]
    return {"items": [item], "quotes": quotes} | ({"receipts": receipts} if receipts else {})
