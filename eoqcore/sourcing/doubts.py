"""Figures that are possible, but more often a mistake."""

from dataclasses import dataclass

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.case import NOBODY, Columns, Facts
from eoqcore.sourcing.groups import first_in, most_in, pick
from eoqcore.sourcing.plan import Plan

LONGEST_LIKELY_YEARS = 2


@dataclass(frozen=True)
class Prices(Columns):
    price: Numbers
    # NOBODY for today's price.
    quote: Numbers


def is_far(price: Numbers, other: Numbers) -> Flags:
    return (price > 2 * other) | (other > 2 * price)


def price_gaps(facts: Facts, todays_prices: Numbers) -> tuple[Prices, Prices]:
    """For each item, the two of its prices that lie furthest apart with no other between them."""
    quotes, items = facts.quotes, len(facts.items)
    quote, tier = np.nonzero(~np.isnan(quotes.break_prices))
    bought = np.flatnonzero(~np.isnan(todays_prices))
    item = np.concatenate([quotes.item[quote], bought])
    price = np.concatenate([quotes.break_prices[quote, tier], todays_prices[bought]])
    order = np.lexsort((price, item))
    item, price, quote = item[order], price[order], np.append(quote, bought * 0 + NOBODY)[order]
    step = np.where(item[1:] == item[:-1], price[1:] / price[:-1], np.nan)
    low = first_in(item[1:], items, step == most_in(item[1:], items, step)[item[1:]])
    high = np.where(low == NOBODY, NOBODY, low + 1)
    return Prices(pick(price, low), pick(quote, low)), Prices(pick(price, high), pick(quote, high))


def losses_above_escape_cost(plan: Plan) -> Numbers:
    """For each winner, the loss on a reject where an escaped defect is said to cost less. Else NaN."""
    terms = plan.offers.rows(plan.winners.quote)
    loss = plan.winners.unit_price * (1 - terms["reject_credit"]) - terms["salvage"]
    is_low = (terms["escape_cost"] > 0) & (terms["escape_cost"] < loss) & (terms["defect_rate"] > 0)
    return np.where(is_low, loss, np.nan)
