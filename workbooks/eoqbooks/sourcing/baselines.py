"""What each item would cost without this analysis: today's policy, and buying on list price.

In both the buyer inspects, unless the quote's defect rate is 0.
"""

import numpy as np

from eoqbooks.case.assemble import Case
from eoqbooks.case.drafts import Item, Quote, place_of
from eoqbooks.sourcing.batch import Batch
from eoqbooks.sourcing.options import Option
from eoqcore import attempt, discount_lot
from eoqcore.arrays import Numbers

_LIMITS = ("min_order", "multiple", "max_order")


def lowest_listed(options: list[Option]) -> Quote:
    return min(options, key=lambda option: option.quote.breaks[0].unit_price).quote


def list_price_costs(options: dict[Item, list[Option]]) -> dict[Item, float]:
    """The supplier with the lowest first price, and the orderable lot nearest the classic one."""
    quotes = [lowest_listed(ranked) for ranked in options.values()]
    if not quotes:
        return {}
    batch = Batch.of(quotes)
    terms = {n: batch[n] for n in ("demand", "order_cost", "holding_rate", *_LIMITS)}
    first_break = {name: batch[name][:, :1] for name in ("break_quantities", "break_prices")}
    classic, _ = attempt(discount_lot, **terms, **first_break)
    return _costs(quotes, batch.changed(lot=classic.lot))


def todays_costs(case: Case, options: dict[Item, list[Option]]) -> dict[Item, float]:
    """Without current_lot, today's supplier is given its best lot."""
    quotes = [quote for item, ranked in options.items() if (quote := _todays(case, item, ranked))]
    if not quotes:
        return {}
    batch = Batch.of(quotes)
    lot = np.array([quote.item.current_lot or 0.0 for quote in quotes])
    # A lot that is being ordered is orderable, whatever the new quote says.
    starts = batch["break_quantities"].copy()
    starts[lot > 0, 0] = 0
    limits = {name: np.where(lot > 0, 0.0, batch[name]) for name in _LIMITS}
    return _costs(quotes, batch.changed(lot=lot, break_quantities=starts, **limits))


def cost_of_largest_orders(winners: list[Option]) -> list[float]:
    """What each item held back by its supplier's max_order would save a year without it."""
    if not (capped := [best for best in winners if best.quote.max_order]):
        return []
    free = Batch.of([best.quote for best in capped]).changed(max_order=np.zeros(len(capped)))
    savings = np.array([best.total_cost for best in capped]) - free.lowest_cost()
    return [saving for saving in savings.tolist() if saving > 0.005]


def _todays(case: Case, item: Item, ranked: list[Option]) -> Quote | None:
    if not item.current_supplier:
        return ranked[0].quote if item.current_lot and len(item.quotes) == 1 else None
    quote = next((option.quote for option in ranked if option.quote.is_current), None)
    if not quote:
        found = f"{item.current_supplier} has no usable quote for {item.code}, so today's cost is unknown."
        place = place_of(item.origin, "current_supplier") or item.place
        case.problems.warn(place, found, "Add today's price to Quotes.")
    return quote


def _costs(quotes: list[Quote], batch: Batch) -> dict[Item, float]:
    screened, unscreened = (batch.cost(way)[0].total_cost for way in ("buyer", "none"))
    costs: Numbers = np.where(batch["defect_rate"] == 0, unscreened, screened)
    return {q.item: cost for q, cost in zip(quotes, costs.tolist(), strict=True) if cost == cost}
