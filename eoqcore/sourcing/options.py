"""Every quote costed in every way that it allows, ranked within its item."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from eoqcore.arrays import Numbers, quietly
from eoqcore.errors import Fault
from eoqcore.sourcing.case import NOBODY, Facts
from eoqcore.sourcing.costing import Costs
from eoqcore.sourcing.groups import first_in
from eoqcore.sourcing.offers import WAYS, Offers, Way

PARTS = ("purchase", "ordering", "holding", "shortage", "screening", "escapes", "recovery")


@dataclass(frozen=True)
class Options(Costs):
    """In the order of the items, and within each the best first."""

    item: Numbers
    quote: Numbers
    way: Numbers
    # What it must save to be worth a change from today's supplier. It is no part of total_cost.
    switch_cost: Numbers

    def best_by_quote(self, quotes: int) -> Numbers:
        return first_in(self.quote, quotes)

    def best_unaided_by_quote(self, quotes: int) -> Numbers:
        """Each quote's best option without the supplier's inspection."""
        return first_in(self.quote, quotes, self.way != Way.SUPPLIER)


class Failure(NamedTuple):
    """A way in which a quote could not be costed."""

    quote: int
    way: Way
    fault: Fault


def cost_options(facts: Facts, offers: Offers) -> tuple[Options, list[Failure]]:
    items, quotes = facts.items.rows(facts.quotes.item), facts.quotes
    is_change = (items.current_supplier != NOBODY) & (items.current_supplier != quotes.supplier)
    switch_cost = np.nan_to_num(items.switch_cost) * is_change
    blocks, failures = [], []
    for way in WAYS:
        quote = np.flatnonzero(offers.allows(way))
        costs, faults = offers.rows(quote).cost(way)
        failures += [Failure(int(quote[row]), way, fault) for row, fault in sorted(faults.items())]
        keys = {"item": quotes.item[quote], "quote": quote, "way": np.full(quote.size, way)}
        blocks.append(vars(costs) | keys | {"switch_cost": switch_cost[quote]})
    options = Options(*(np.concatenate([b[f.name] for b in blocks]) for f in fields(Options)))
    return ranked(facts, options.rows(~np.isnan(options.total_cost))), failures


def ranked(facts: Facts, options: Options) -> Options:
    """Costs that differ only by rounding tie, and a tie stays with today's supplier."""
    supplier = facts.quotes.supplier[options.quote]
    is_change = supplier != facts.items.current_supplier[options.item]
    cost = _to_twelve_digits(options.total_cost + options.switch_cost)
    return options.rows(np.lexsort((supplier, options.way, is_change, cost, options.item)))


@quietly
def _to_twelve_digits(cost: Numbers) -> Numbers:
    scale = 10 ** (11 - np.floor(np.log10(abs(cost))))
    return np.where(np.isfinite(scale), np.rint(cost * scale) / scale, cost)
