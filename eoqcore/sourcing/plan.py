"""The line of steps from the facts to a plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.award import Award, award_items
from eoqcore.sourcing.case import NOBODY, Facts
from eoqcore.sourcing.groups import pick, spread
from eoqcore.sourcing.offers import Offers
from eoqcore.sourcing.options import Failure, Options, cost_options
from eoqcore.sourcing.rates import Rates, rate_quotes
from eoqcore.sourcing.reserves import Reserves, reserve_stock


@dataclass(frozen=True)
class Plan:
    facts: Facts
    # These three have a row for each quote.
    rates: Rates
    reserves: Reserves
    offers: Offers
    options: Options
    failures: list[Failure]
    award: Award

    @cached_property
    def winners(self) -> Options:
        """A row for each item that has one."""
        return self.options.rows(self.award.winner[self.award.winner != NOBODY])

    @cached_property
    def suppliers(self) -> Numbers:
        """Who wins each item."""
        return self._suppliers_of(self.award.winner)

    @property
    def rivals(self) -> Numbers:
        return self._suppliers_of(self.award.runner_up)

    @property
    def is_change(self) -> Flags:
        """Whether each item goes from today's supplier to another."""
        before, after = self.facts.items.current_supplier, self.suppliers
        return (before != after) & (before != NOBODY) & (after != NOBODY)

    def by_item(self, values: Numbers) -> Numbers:
        """A figure of the winners as a column of the items."""
        return spread(values, self.winners.item, len(self.facts.items))

    def saving_against(self, other_costs: Numbers) -> Numbers:
        saving = other_costs - self.by_item(self.winners.total_cost)
        return np.where(abs(saving) <= abs(other_costs) * 1e-12, 0.0, saving)

    def max_prices(self) -> Numbers:
        """For each quote, that of its best way without the supplier's inspection."""
        return pick(self.options.max_price, self.options.best_unaided_by_quote(len(self.offers)))

    def reorder_points(self) -> Numbers:
        return self.by_item(
            self.reserves.reorder_point[self.winners.quote] - self.winners.backorder
        )

    def safety_stocks(self) -> Numbers:
        """NaN for an item that has none for want of a lead time."""
        held = self.reserves.rows(self.winners.quote)
        is_known = (held.safety_stock > 0) | ~np.isnan(held.lead_time_days)
        return self.by_item(np.where(is_known, held.safety_stock, np.nan))

    def _suppliers_of(self, options: Numbers) -> Numbers:
        return pick(self.facts.quotes.supplier, pick(self.options.quote, options))


def decide(facts: Facts, rates: Rates | None = None) -> Plan:
    """`rates` may come from an earlier plan for the same quotes and receipts."""
    rates = rate_quotes(facts, facts.quotes) if rates is None else rates
    reserves = reserve_stock(facts, facts.quotes)
    offers = Offers.of(facts, facts.quotes, rates, reserves)
    options, failures = cost_options(facts, offers)
    return Plan(facts, rates, reserves, offers, options, failures, award_items(facts, options))
