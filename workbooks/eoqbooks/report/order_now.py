"""The Order now sheet: today's lines for each supplier, in its own units and currency."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from eoqbooks.case.case import Case
from eoqbooks.problems import counted
from eoqbooks.report.page import Headers, Page
from eoqbooks.report.words import money, quoted_unit
from eoqbooks.sheets import style
from eoqbooks.sheets.book import Book
from eoqcore.sourcing.offers import Way
from eoqcore.sourcing.plan import Plan
from eoqcore.sourcing.together.order_now import OrderLines, order_lines

_WIDTHS = (30, 11, 14, 12, 12, 12, 12, 12, 44)
_RULE = (
    "An item is due when its stock, with what is on order, has fallen to its reorder point. If it is on a"
    " calendar, the supplier's other items that would not last until the next order go with it. Prices"
    " are as quoted, before any discount or duty."
)


class Line(NamedTuple):
    supplier: str
    item: str
    description: str | None
    # These six are in the supplier's own terms. `price` buys `price_per` of `unit`.
    quantity: float
    unit: str
    price: float
    price_per: float
    currency: str | None
    amount: float
    # These are in stock units and your own currency.
    stock_units: float
    value: float
    on_hand_and_on_order: float
    reorder_point: float
    # What the supplier's whole order lacks of its threshold.
    order_shortfall: float
    note: str


def has_stock(plan: Plan) -> bool:
    return not np.isnan(plan.facts.items.on_hand[plan.winners.item]).all()


def order_rows(case: Case, plan: Plan) -> list[Line]:
    lines = order_lines(plan)
    return [_line(case, plan, lines, row) for row in range(len(lines))]


def add_order_now(book: Book, plan: Plan, lines: list[Line]) -> None:
    page = Page(book, "Order now", _WIDTHS, one_page=False)
    page.title("Order now")
    page.line(order_sentence(lines))
    page.line(_RULE, "remark")
    if unknown := int(np.isnan(plan.facts.items.on_hand[plan.winners.item]).sum()):
        page.line(f"Left out for want of on_hand: {counted(unknown, 'item')}.", "alert")
    is_whole = all(line.quantity.is_integer() for line in lines)
    headers: Headers = {
        "Item": None,
        "Quantity": style.WHOLE if is_whole else style.PRICE,
        "Unit": None,
        "Price": style.PRICE,
        "Amount": style.MONEY,
        "Currency": None,
        "On hand and on order": style.WHOLE,
        "Reorder point": style.WHOLE,
        "Note": None,
    }
    if lines:
        page.sheet.repeat_rows(page.row)
        page.table(headers, [])
    for supplier, group in groupby(lines, lambda line: line.supplier):
        order = list(group)
        page.heading(f"{supplier}: {counted(len(order), 'line')}, {_total(order)}")
        if short := order[0].order_shortfall:
            lack = (
                f"This order is {money(short)} short of the threshold that the calendar counts on."
            )
            page.line(f"{lack} Add to it, or give on_hand for all its items.", "alert")
        for line in order:
            name = f"{line.item}  {line.description or ''}".strip()
            terms = line.quantity, line.unit, line.price, line.amount, line.currency
            stock = line.on_hand_and_on_order, line.reorder_point
            page.cells([name, *terms, *stock, line.note], headers)


def order_sentence(lines: list[Line]) -> str:
    if not lines:
        return "Nothing is due to be ordered today."
    suppliers = counted(len({line.supplier for line in lines}), "supplier")
    value = sum(line.value for line in lines)
    return f"Order {counted(len(lines), 'line')} today from {suppliers}, for {value:,.0f} in all."


def _total(order: list[Line]) -> str:
    totals: dict[str, float] = {}
    for line in order:
        totals[line.currency or ""] = totals.get(line.currency or "", 0.0) + line.amount
    return " and ".join(f"{amount:,.2f} {currency}".strip() for currency, amount in totals.items())


def _line(case: Case, plan: Plan, lines: OrderLines, row: int) -> Line:
    quote, units = lines.quote[row], float(lines.quantity[row])
    item, label = case.items[lines.item[row]], case.quotes[quote]
    price, per = label.as_quoted(units, float(lines.unit_price[row]))
    # Taking the conversion back must give the digits that were typed.
    quantity, price = (float(f"{figure:.12g}") for figure in (units / label.unit_size, price))
    way = plan.options.way[plan.award.winner[lines.item[row]]]
    notes = {
        "Stock may run out before this arrives.": lines.is_late[row],
        "Not yet due, but would not last until the next order.": lines.rides_along[row]
        and not lines.is_raised[row],
        "Raised to its usual lot, to reach the order's threshold.": lines.is_raised[row],
        "More is needed than one order may hold, so order again soon.": lines.is_capped[row],
        "No lead time is known, so it falls due only as stock runs out.": np.isnan(
            plan.reserves.lead_time_days[quote]
        ),
        "Ask for inspected lots.": way == Way.SUPPLIER,
        f"The price is for {per:,.10g}.": per != 1,
    }
    return Line(
        *(case.suppliers[lines.supplier[row]].name, item.code, item.description),
        *(quantity, quoted_unit(label, item.unit), price, float(per), label.currency or None),
        *(quantity * price / per, units, float(lines.value[row])),
        *(float(column[row]) for column in (lines.position, lines.level, lines.shortfall)),
        " ".join(note for note, applies in notes.items() if applies),
    )
