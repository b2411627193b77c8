"""The comparison's input cells, named item_demand, defect_rate_1 and so on, and made-up values."""

from collections.abc import Sequence
from typing import Any

from eoqaddin import glossary
from eoqaddin.glossary import EACH, PER_ORDER, SHARE, UNITS, Term
from eoqbooks.sheets.page import Page, padded
from eoqbooks.templates.comparison.slots import SLOTS, TWO_LINES, add_headers

ITEM = {
    "demand": 5200,
    "order_cost": 55,
    "holding_rate": 0.24,
    "screen_cost": 0.45,
    "screen_rate": 175_200,
    "false_reject": None,
    "false_accept": 0.02,
    "escape_cost": 90,
    "salvage": None,
    "backorder_cost": None,
    "demand_sd": 400,
    "service_level": 0.95,
}
# A row for each break, with a value for each supplier from the left.
BREAKS: dict[str, Sequence[Sequence[Any]]] = {
    "break_quantities": ((0, 300, 0, 0, 0), (500, 1000, 800), (None, 3000), (), ()),
    "break_prices": ((18.6, 17.3, 17.9), (18.35, 16.9, 17.6), (None, 16.6), (), ()),
}
OFFER: dict[str, Sequence[Any]] = {
    "inspected_price": (None, None, 18.6),
    "lead_time_days": (14, 45, 21),
    "lead_time_sd_days": (None, 7, 2),
    "freight": (25, 120, 45),
    "multiple": (20, 100, 20),
    "max_order": (),
    "reject_credit": (1,),
    "defect_sd": (),
}
TERMS = glossary.TERMS | {
    "supplier": Term("Name", "", "The supplier's name. About 25 letters show."),
    "defect_rate": Term(
        "Stated defect rate",
        SHARE,
        "What the supplier claims, or you expect. The lots on the Receipts sheet are blended in.",
    ),
    "inspected_price": Term("Price of inspected lots", EACH, "One price, if they are on offer."),
    "lead_time_days": Term(
        "Lead time", "days", "Calendar days from order to delivery. It sets the safety stock."
    ),
    "lead_time_sd_days": Term(
        "Spread of the lead time", "days", "The standard deviation of the lead time."
    ),
    "multiple": Term("Pack size", UNITS, "Lots come in multiples of this. 1 if not given."),
    "freight": Term("Freight", PER_ORDER, "Added to your own order cost."),
}
_BREAK_HELP = (
    "Each price needs the quantity at which it starts. Start at 0, or at the minimum order."
)


def add_item(page: Page) -> None:
    page.headers(["The item", "Value", ""], ["", "right", ""])
    page.book.name("item_figures", page.here(1, len(ITEM)))
    for name, value in ITEM.items():
        page.named_input(f"item_{name}", name, value)


def add_suppliers(page: Page) -> None:
    add_headers(page, "The suppliers", [f"Supplier {slot}" for slot in SLOTS])
    page.printout.make_room(page.row, TWO_LINES)
    _add_term(page, "supplier", ("Alder", "Brightwater", "Dunmore"))
    _name_cells(page, "figures", 1 + sum(map(len, BREAKS.values())) + len(OFFER))
    _add_term(page, "defect_rate", (0.012, 0.085, 0.045))
    for (name, rows), label in zip(BREAKS.items(), (" starts at", ""), strict=True):
        _name_cells(page, name, len(rows))
        page.book.name(f"all_{name}", page.here(1, len(rows), len(SLOTS)))
        for number, values in enumerate(rows, 1):
            term = Term(f"Price {number}{label}", TERMS[name].unit, _BREAK_HELP)
            _add_row(page, name, term, values)
    for name, offered in (OFFER | {"schedule": ()}).items():
        _add_term(page, name, offered)


def _add_term(page: Page, name: str, values: Sequence[Any]) -> None:
    _name_cells(page, name, rows=1)
    _add_row(page, name, TERMS[name], values)


def _name_cells(page: Page, name: str, rows: int) -> None:
    for slot in SLOTS:
        page.book.name(f"{name}_{slot}", page.here(slot, rows))


def _add_row(page: Page, name: str, term: Term, values: Sequence[Any]) -> None:
    page.put(0, term.label, "cell inset")
    for slot, value in zip(SLOTS, padded(values, len(SLOTS)), strict=True):
        page.input(slot, name, value, term)
    page.put(len(SLOTS) + 1, term.bare_unit, "unit")
    page.row += 1
