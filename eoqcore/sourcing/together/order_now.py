"""Today's order lines, from the stock on hand and on order."""

from dataclasses import dataclass

import numpy as np

from eoqcore.arrays import Flags, Numbers, endless_if_none, quietly
from eoqcore.rules import ROUNDING
from eoqcore.sourcing.case import DAYS_A_YEAR, Columns
from eoqcore.sourcing.costing import Terms
from eoqcore.sourcing.offers import Offers
from eoqcore.sourcing.options import Options
from eoqcore.sourcing.plan import Plan
from eoqcore.sourcing.together import packs
from eoqcore.sourcing.together.rhythms import NOT_EMPTY


@dataclass(frozen=True)
class OrderLines(Columns):
    """By supplier. Quantities are in stock units, and prices are landed."""

    item: Numbers
    quote: Numbers
    supplier: Numbers
    quantity: Numbers
    unit_price: Numbers
    # What the supplier is paid for the line.
    value: Numbers
    # The stock on hand and on order, and the level at which an order is due.
    position: Numbers
    level: Numbers
    # It is not due itself, but would not last until the calendar's next order.
    rides_along: Flags
    # It was raised to its usual lot, to help the order reach its threshold.
    is_raised: Flags
    # A largest order or a shelf life keeps it below what is needed.
    is_capped: Flags
    # At the usual demand, the stock will be gone before this order arrives.
    is_late: Flags
    # What the whole order lacks of its calendar's threshold, or 0.
    shortfall: Numbers


@quietly
def order_lines(plan: Plan) -> OrderLines:
    """An item ordered alone is due at its reorder point, and gets whole lots that lift it above.

    A calendar's order is due when any of its items is. Each that would not last until the next
    order then gets enough to last until its next turn.
    """
    best = plan.winners.rows(~np.isnan(plan.facts.items.on_hand[plan.winners.item]))
    items, reserves = plan.facts.items.rows(best.item), plan.reserves.rows(best.quote)
    offers, supplier = plan.offers.rows(best.quote), plan.suppliers[best.item]
    period = offers.columns.get("period", np.zeros(len(best)))
    lead_time = np.nan_to_num(reserves.lead_time_days) / DAYS_A_YEAR
    level = items.demand * lead_time + reserves.safety_stock - best.backorder
    position = items.on_hand + np.nan_to_num(items.on_order)
    is_due, is_timed = position <= level, period > 0
    is_joining = is_timed & np.isin(supplier, supplier[is_due & is_timed])

    # In units bought, of which some will be rejected.
    bought = best.purchase / best.unit_price
    lacking = (level - position) * bought / items.demand
    needed = np.where(
        is_timed, lacking + bought * best.cycle, (np.floor(lacking / best.lot) + 1) * best.lot
    )
    least, most = _limits(offers.columns, best, bought)
    quantity = np.minimum(packs.rounded_up(offers.columns, np.maximum(needed, least)), most)
    quantity *= is_due | (is_joining & (position < level + items.demand * period))

    landed = 1 + np.nan_to_num(plan.facts.quotes.duty[best.quote])
    value = quantity * _prices(offers, best, quantity) / landed
    usual = np.maximum(packs.rounded_up(offers.columns, bought * best.cycle), quantity)
    usual = np.where(np.rint(best.cycle / period) == 1, np.minimum(usual, most), quantity)
    gain = usual * _prices(offers, best, usual) / landed - value
    is_raised, shortfall = np.zeros(len(best), dtype=bool), np.zeros(len(best))
    for one in np.unique(supplier[is_joining]).tolist() if plan.sharing else ():
        rows = np.flatnonzero(is_joining & (supplier == one))
        rows = rows[(-lacking / bought)[rows].argsort(kind="stable")]
        short = plan.sharing.rhythms.threshold[one] - value[supplier == one].sum()  # type: ignore[union-attr]
        more = np.maximum(gain[rows], 0.0)
        is_raised[rows] = (more > 0) & (more.cumsum() - more < short)
        shortfall[supplier == one] = short - more.sum() if short - more.sum() > NOT_EMPTY else 0

    quantity = np.where(is_raised, usual, quantity)
    price = _prices(offers, best, quantity)
    lines = OrderLines(
        *(best.item, best.quote, supplier, quantity, price, quantity * price / landed),
        *(position, level, ~is_due, is_raised),
        is_capped=needed * (1 - ROUNDING) > most,
        is_late=position < items.demand * lead_time - best.backorder,
        shortfall=shortfall,
    )
    order = supplier.argsort(kind="stable")
    return lines.rows(order[quantity[order] > 0])


def _limits(terms: Terms, best: Options, bought: Numbers) -> tuple[Numbers, Numbers]:
    """The least order that keeps the plan's price and a line's own thresholds, and the largest."""
    starts = terms["break_quantities"]
    tier = np.where(starts <= best.lot[:, None], starts, 0.0).max(axis=1, initial=0)
    least = np.maximum(terms["min_order"], np.where(terms["incremental"], starts[:, 0], tier))
    if "period" in terms:
        has_threshold = (terms["min_order_value"] > 0) | terms["waived"].any(axis=1)
        least = np.where(has_threshold, best.lot, least)
    fresh = endless_if_none(bought * terms["shelf_life_days"] / DAYS_A_YEAR)
    most = packs.rounded_down(terms, np.minimum(endless_if_none(terms["max_order"]), fresh))
    return least, np.maximum(most, best.lot)


def _prices(offers: Offers, best: Options, quantity: Numbers) -> Numbers:
    return offers.prices_at(np.where(quantity > 0, quantity, best.lot), best.way)
