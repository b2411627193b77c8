"""What kept a lot from being the one that costs alone would choose."""

from enum import IntEnum

import numpy as np

from eoqcore.arrays import Numbers
from eoqcore.sourcing.offers import Offers, Way
from eoqcore.sourcing.options import Options


class Bound(IntEnum):
    NOTHING = 0
    LARGEST_ORDER = 1
    MINIMUM_ORDER = 2
    PRICE_BREAK = 3
    DEARER_PRICE = 4
    MULTIPLE = 5


def what_bound(chosen: Options, offers: Offers) -> tuple[Numbers, Numbers]:
    """For each option a Bound, and the quantity at which it lies."""
    terms = offers.rows(chosen.quote)
    lot, step, most = chosen.lot, terms["multiple"], terms["max_order"]
    unpriced = np.isnan(terms["inspected_prices"]) & (chosen.way == Way.SUPPLIER)[:, None]
    starts, priced = terms["break_quantities"].T, np.where(unpriced, np.nan, 1).T
    first = np.fmin.reduce(starts * priced)
    least = np.maximum(first, terms["min_order"])
    is_reached = (starts * priced > first) & (lot - step < starts) & (starts <= lot)
    is_reached &= terms["schedule"] != "incremental"
    is_shunned = (chosen.unit_price < terms["break_prices"].T) & (lot < starts)
    is_shunned &= starts <= lot + step
    reached, shunned = (
        np.fmin.reduce(np.where(f, starts, np.nan)) for f in (is_reached, is_shunned)
    )
    cases = {
        Bound.LARGEST_ORDER: ((most > 0) & (lot + step > most), most),
        Bound.MINIMUM_ORDER: ((least > step) & (lot - step < least), least),
        Bound.PRICE_BREAK: (reached > 0, reached),
        Bound.DEARER_PRICE: (shunned > 0, shunned),
        Bound.MULTIPLE: (step != 1, step),
    }
    holds, quantities = zip(*cases.values(), strict=True)
    return np.select(holds, list(cases)), np.select(holds, quantities)


def cost_of_largest_orders(chosen: Options, offers: Offers) -> Numbers:
    """What each option that its supplier's max_order holds back would save a year without it."""
    capped = chosen.rows(offers["max_order"][chosen.quote] > 0)
    free = offers.rows(capped.quote).changed(max_order=np.zeros(len(capped)))
    savings = capped.total_cost - free.lowest_cost()
    return savings[savings > 0.005]
