"""The line of steps from the facts to a plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eoqcore.arrays import Numbers
from eoqcore.reorder import reorder_point
from eoqcore.sourcing.award import Award, award_items
from eoqcore.sourcing.case import DAYS_A_YEAR, NOBODY, Facts
from eoqcore.sourcing.groups import pick, spread
from eoqcore.sourcing.offers import Offers
from eoqcore.sourcing.options import Failure, Options, cost_options
from eoqcore.sourcing.rates import Rates, rate_quotes


@dataclass(frozen=True)
class Plan:
    facts: Facts
    # These two have a row for each quote.
    rates: Rates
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
        return pick(self.facts.quotes.supplier, pick(self.options.quote, self.award.winner))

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
        days = self.facts.quotes.lead_time_days[self.winners.quote]
        items = self.facts.items.rows(self.winners.item)
        levels = reorder_point(
            demand=items.demand,
            lead_time=np.nan_to_num(days) / DAYS_A_YEAR,
            demand_sd=np.nan_to_num(items.demand_sd),
            service_level=np.nan_to_num(items.service_level),
            backorder=self.winners.backorder,
        )
        return self.by_item(np.where(np.isnan(days), np.nan, levels))


def decide(facts: Facts) -> Plan:
    rates = rate_quotes(facts, facts.quotes)
    offers = Offers.of(facts, facts.quotes, rates)
    options, failures = cost_options(facts, offers)
    return Plan(facts, rates, offers, options, failures, award_items(facts, options))
