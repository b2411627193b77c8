"""Every quote costed in every way that it allows, ranked within its item."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from eoqbooks.case.assemble import Case
from eoqbooks.case.drafts import Item, Quote
from eoqbooks.sourcing.batch import WAYS, Batch, Way
from eoqcore import Fault

PARTS = ("purchase", "ordering", "holding", "shortage", "screening", "escapes", "recovery")
_ADVICE = {
    "screen_rate": "Give screen_rate in units a year: one a minute is 175200.",
    "max_order": "Check min_quantity, multiple and max_order.",
    "defect_rate": "Check whether every lot was really rejected.",
}


class Option(NamedTuple):
    quote: Quote
    inspection: Way
    lot: float
    unit_price: float
    total_cost: float
    backorder: float
    cycle: float
    purchase: float
    ordering: float
    holding: float
    shortage: float
    screening: float
    escapes: float
    recovery: float
    max_price: float


def rank_options(case: Case) -> dict[Item, list[Option]]:
    """Cheapest first. A quote that cannot be costed in any way is dropped."""
    quotes = [quote for quote in case.quotes if quote.is_live]
    batch = Batch.of(quotes)
    options: dict[Item, list[Option]] = defaultdict(list)
    failed: dict[Quote, dict[Fault, list[Way]]] = defaultdict(lambda: defaultdict(list))
    for way in WAYS:
        if not (rows := np.flatnonzero(batch.allows(way))).size:
            continue
        result, faults = batch.rows(rows).cost(way)
        columns = (getattr(result, name).tolist() for name in Option._fields[2:])
        for position, (row, *numbers) in enumerate(zip(rows.tolist(), *columns, strict=True)):
            if position in faults:
                failed[quotes[row]][faults[position]].append(way)
            else:
                options[quotes[row].item].append(Option(quotes[row], way, *numbers))
    for quote, ways_by_fault in failed.items():
        is_costed = any(option.quote is quote for option in options.get(quote.item, []))
        for fault, ways in ways_by_fault.items():
            _report(case, quote, fault, ways, is_costed)
    for ranked in options.values():
        ranked.sort(key=_rank)
    return dict(options)


def max_prices(options: list[Option]) -> dict[Quote, float]:
    """For each quote, that of its best way without the supplier's inspection."""
    return {o.quote: o.max_price for o in reversed(options) if o.inspection != "supplier"}


def runner_up(options: list[Option], quote: Quote) -> Option | None:
    """The best option of any other supplier."""
    return next((option for option in options if option.quote is not quote), None)


def _rank(option: Option) -> tuple[float, bool, int, str]:
    """Costs that differ only by rounding tie, and a tie stays with today's supplier."""
    quote, cost = option.quote, float(f"{option.total_cost:.12g}")
    return cost, not quote.is_current, WAYS.index(option.inspection), quote.supplier


def _report(case: Case, quote: Quote, fault: Fault, ways: list[Way], is_costed: bool) -> None:
    found = f"For {quote.item.code} from {quote.supplier}, {fault.describe()}."
    case.problems.error(
        case.place_of(quote, fault.argument), found, _ADVICE.get(fault.argument, "")
    )
    if is_costed:
        note = f"{quote.supplier} could not be costed with inspection {' or '.join(ways)}"
        quote.item.notes.append(f"{note}: {fault.describe()}.")
    else:
        quote.drop(fault.describe())
