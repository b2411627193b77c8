"""The demo's data: a made-up bicycle workshop with made-up suppliers."""

import random
from typing import Any, NamedTuple

from eoqbooks.templates import sourcing


class _Supplier(NamedTuple):
    name: str
    # Against the item's usual price.
    price_level: float
    defect_rate: float
    lead_time_days: int
    lead_time_sd_days: int
    # The extra share of the price for inspected lots, if it offers them.
    inspection: float | None = None
    in_boxes_and_euros: bool = False


_EURO = 1.08
_SUPPLIERS = {
    "A": _Supplier("Alder Components", 1.00, 0.012, 14, 1),
    "B": _Supplier("Brightwater Trading", 0.915, 0.06, 42, 9),
    "C": _Supplier("Corvid Precision", 1.06, 0.002, 10, 1),
    "D": _Supplier("Dunmore Metalworks", 0.97, 0.045, 21, 3, inspection=0.085),
    "E": _Supplier("Eastgate Rubber", 0.95, 0.03, 28, 2, inspection=0.09, in_boxes_and_euros=True),
}
_SUPPLIER_TERMS: dict[str, dict[str, Any]] = {
    "A": {"freight": 45, "free_freight_from": 8000, "reject_credit": 1.0},
    "B": {"freight": 120, "min_order_value": 1000},
    "C": {"freight": 15, "reject_credit": 1.0},
    "D": {"freight": 60},
    "E": {"freight": 60, "currency": "EUR", "reject_credit": 0.5},
}
# Code, description, yearly demand, usual price, pack size, screening cost, cost of an escape, and
# who quotes, with today's supplier first.
_ITEMS = (
    ("BR-101", "Brake caliper", 5200, 18.40, 20, 0.45, 240, "BAD"),
    ("BR-102", "Brake lever", 5200, 7.90, 50, 0.30, 120, "BA"),
    ("BR-110", "Brake rotor, 160 mm", 5200, 6.20, 25, 0.40, 180, "DBC"),
    ("BR-120", "Brake pads, pair", 9600, 3.10, 100, 0.08, 90, "EB"),
    ("DR-201", "Chain, 11-speed", 3100, 11.50, 25, 0.35, 60, "BD"),
    ("DR-205", "Cassette, 11-34", 2600, 24.00, 10, 0.50, 75, "ABD"),
    ("DR-210", "Crankset", 2600, 41.00, 10, 0.90, 160, "DBC"),
    ("DR-215", "Bottom bracket", 2600, 12.80, 20, 1.10, 110, "BCD"),
    ("DR-220", "Pedals, pair", 2900, 8.60, 50, 0.25, 30, "BA"),
    ("FR-301", "Fork, alloy", 2600, 52.00, 5, 2.40, 900, "DAC"),
    ("FR-305", "Headset bearing", 5400, 2.70, 100, 0.22, 45, "BC"),
    ("FR-310", "Handlebar", 2600, 13.20, 20, 0.60, 600, "DA"),
    ("FR-315", "Stem, 90 mm", 2600, 9.40, 25, 0.55, 500, "BDA"),
    ("FR-320", "Seat post", 2600, 8.10, 25, 0.20, 140, "AB"),
    ("FR-325", "Saddle", 2750, 12.00, 20, 0.15, 25, "BE"),
    ("HW-401", "Bolt, M5 × 16", 48000, 0.06, 1000, 0.02, 0.4, "BD"),
    ("HW-405", "Cable end cap", 21000, 0.03, 1000, 0.02, 0.1, "AB"),
    ("HW-410", "Grips, pair", 2800, 2.90, 50, 0.18, 4, "EB"),
    ("HW-415", "Bell", 2600, 1.60, 100, 0.20, 2.5, "BA"),
    ("WH-501", "Rim, 700c", 5200, 15.50, 20, 0.70, 130, "DB"),
    ("WH-505", "Front hub", 2600, 14.30, 20, 0.80, 95, "BAC"),
    ("WH-506", "Rear hub", 2600, 27.60, 20, 1.20, 150, "ADC"),
    ("WH-510", "Spoke, 292 mm", 170000, 0.14, 500, 0.01, 3, "DB"),
    ("WH-515", "Tyre, 700 × 35", 5600, 10.90, 25, 0.30, 55, "EB"),
    ("WH-520", "Inner tube", 6400, 2.20, 50, 0.28, 18, "BE"),
)
_SETTINGS = {"order_cost": 40, "holding_rate": 0.24, "screen_rate": 600_000, "service_level": 0.95}
_POLICY = {"sampling": "yes", "switch_cost": 400, "currency": "USD"}
# What only some items have: a price that has since been cut or raised, and rubber that ages.
_ITEM_TERMS: dict[str, dict[str, Any]] = {
    "DR-205": {"current_price": 24.90},
    "FR-320": {"current_price": 8.45, "on_hand": 100, "on_order": 25},
    "BR-120": {"current_price": 2.95, "on_hand": 900},
    "HW-405": {"current_inspection": "none"},
    "WH-520": {"shelf_life_days": 120},
}
_QUOTE_TERMS: dict[tuple[str, str], dict[str, Any]] = {
    ("FR-301", "A"): {"capacity": 1500},
    ("BR-110", "B"): {"defect_rate": 0.025},
}
_INSPECTION_ERRORS = {"false_reject": 0.003, "false_accept": 0.02}


def build() -> bytes:
    chance = random.Random(1).random
    stock = random.Random(2).random
    tables: dict[str, list[dict[str, Any]]] = {"Items": [], "Quotes": [], "Receipts": []}
    tables["Suppliers"] = [
        {"supplier": each.name} | _SUPPLIER_TERMS[letter] for letter, each in _SUPPLIERS.items()
    ]
    tables["Rates"] = [{"currency": "EUR", "rate": _EURO}]
    for code, description, demand, price, pack, screen_cost, escape_cost, quoted_by in _ITEMS:
        monthly = round(demand / 12 / pack) * pack
        today = _SUPPLIERS[quoted_by[0]]
        tables["Items"].append(
            {"item": code, "description": description, "demand": demand, "demand_sd": demand // 25}
            | {"screen_cost": screen_cost, "escape_cost": escape_cost}
            | {"current_supplier": today.name, "current_lot": monthly}
            | {"on_hand": round(monthly * (1.7 + 2.5 * stock()))}
            | _ITEM_TERMS.get(code, {})
        )
        for letter in quoted_by:
            supplier = _SUPPLIERS[letter]
            listed = price * supplier.price_level * (0.98 + 0.04 * chance())
            rows = _quote(code, supplier, listed, pack, monthly)
            rows[0] |= _QUOTE_TERMS.get((code, letter), {})
            tables["Quotes"] += rows
        for _ in range(12):
            # A good supplier's defects come in a few bad lots, and a poor one's in every lot.
            luck = 7 * chance() ** 6 if today.defect_rate < 0.02 else 0.6 + 0.8 * chance()
            rejected = round(monthly * today.defect_rate * luck)
            lot = {"item": code, "supplier": today.name, "received": monthly, "rejected": rejected}
            tables["Receipts"].append(lot)
    remark = "This is a sample. Its items, suppliers and figures are all made up."
    return sourcing.build(tables, _SETTINGS | _POLICY | _INSPECTION_ERRORS, remark)


def _quote(
    code: str, supplier: _Supplier, listed: float, pack: int, monthly: int
) -> list[dict[str, Any]]:
    is_boxed = supplier.in_boxes_and_euros
    size, rate = (pack, _EURO) if is_boxed else (1, 1.0)
    rows: list[dict[str, Any]] = []
    for start, discount in ((pack, 0), (2 * monthly, 0.012), (6 * monthly, 0.03)):
        price = listed * (1 - discount) * size / rate
        places = 2 if listed * size > 1 else 4
        inspected = supplier.inspection and round(price * (1 + supplier.inspection), places)
        prices = {"unit_price": round(price, places), "inspected_price": inspected}
        rows.append(
            {"item": code, "supplier": supplier.name, "min_quantity": start // size} | prices
        )
    traits = ("defect_rate", "lead_time_days", "lead_time_sd_days")
    rows[0] |= {name: getattr(supplier, name) for name in traits}
    rows[0] |= {"unit": "box", "unit_size": size, "multiple": 1} if is_boxed else {"multiple": pack}
    return rows
