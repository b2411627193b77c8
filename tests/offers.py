"""Seeded inputs for the supplier comparison: one item, five suppliers and their lots."""

from quotes import random_quote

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


def random_case(rng):
    """The same inputs as the workbook's named cells and as the report's tables."""

    def sometimes(value, chance=0.6):
        return value if rng.random() < chance else None

    item = random_quote(rng)
    item |= {"demand_sd": sometimes(item["demand"] / 8), "service_level": sometimes(0.98)}
    item["screen_rate"] = sometimes(item["demand"] * float(rng.choice([1.05, 3, 20])))
    item = {name: item.get(name) for name in ITEM} | {"salvage": sometimes(0.5, 0.3)}
    cells = {f"item_{name}": value for name, value in item.items()}
    tables = {"items": [{"item": "A"} | item], "quotes": [], "receipts": []}
    for slot in range(1, 6):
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
        }
        cells |= {f"{name}_{slot}": value for name, value in terms.items()}
        cells |= {
            f"break_quantities_{slot}": quote["break_quantities"],
            f"break_prices_{slot}": prices,
        }
        for start, price in zip(quote["break_quantities"], prices, strict=True):
            tables["quotes"].append(
                {"item": "A", "min_quantity": start, "unit_price": price} | terms
            )
        for block, code in (("own", "A"), ("other", "B")):
            received, rejected = random_lots(rng)
            cells |= {f"{block}_received_{slot}": received, f"{block}_rejected_{slot}": rejected}
            tables["receipts"] += [
                {"item": code, "supplier": f"S{slot}", "received": units, "rejected": bad}
                for units, bad in zip(received, rejected, strict=True)
            ]
    return cells, tables
