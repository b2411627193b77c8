"""What each item would cost without this analysis: today's policy, and buying on list price.

In both the buyer inspects, unless the quote's defect rate is 0.
"""

from dataclasses import dataclass

import numpy as np

from eoqcore.arrays import Numbers
from eoqcore.discount import discount_lot
from eoqcore.errors import attempt
from eoqcore.sourcing.case import NOBODY, Columns, Facts
from eoqcore.sourcing.groups import first_in, least_in, pick, spread
from eoqcore.sourcing.offers import Offers, Way
from eoqcore.sourcing.options import Options

_LIMITS = ("min_order", "multiple", "max_order")


@dataclass(frozen=True)
class Baseline(Columns):
    """For each item, or NOBODY and NaN."""

    quote: Numbers
    total_cost: Numbers


def at_list_price(facts: Facts, offers: Offers, options: Options) -> Baseline:
    """The supplier with the lowest first price, and the orderable lot nearest the plain EOQ."""
    items, price = len(facts.items), offers["break_prices"][options.quote, 0]
    is_lowest = price == least_in(options.item, items, price)[options.item]
    quote = pick(options.quote, first_in(options.item, items, is_lowest))
    listed = offers.rows(quote[quote != NOBODY])
    terms = {n: listed[n] for n in ("demand", "order_cost", "holding_rate", *_LIMITS)}
    first_break = {name: listed[name][:, :1] for name in ("break_quantities", "break_prices")}
    plain, _ = attempt(discount_lot, **terms, **first_break)
    return _costed(quote, listed.changed(lot=plain.lot))


def as_today(facts: Facts, offers: Offers, options: Options) -> Baseline:
    """Without current_lot, today's supplier is given its best lot."""
    items, quotes = facts.items, facts.quotes
    is_sole = np.bincount(quotes.item, minlength=len(items)) == 1
    is_implied = is_sole & (items.current_supplier == NOBODY) & (items.current_lot > 0)
    is_current = quotes.supplier[options.quote] == items.current_supplier[options.item]
    todays = first_in(options.item, len(items), is_current | is_implied[options.item])
    quote = pick(options.quote, todays)
    today, lot = offers.rows(quote[quote != NOBODY]), items.current_lot[quote != NOBODY]
    # A lot that is being ordered is orderable, whatever the new quote says.
    starts = today["break_quantities"].copy()
    starts[lot > 0, 0] = 0
    limits = {name: np.where(lot > 0, 0.0, today[name]) for name in _LIMITS}
    return _costed(quote, today.changed(lot=np.nan_to_num(lot), break_quantities=starts, **limits))


def _costed(quote: Numbers, offers: Offers) -> Baseline:
    screened, unscreened = (offers.cost(way)[0].total_cost for way in (Way.BUYER, Way.NONE))
    costs = np.where(offers["defect_rate"] == 0, unscreened, screened)
    return Baseline(quote, spread(costs, quote != NOBODY, quote.size))
