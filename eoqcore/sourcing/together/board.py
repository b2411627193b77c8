"""What every quote would cost under every rhythm that its supplier could be given."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.case import Columns
from eoqcore.sourcing.together.cover import cover
from eoqcore.sourcing.together.rhythms import Rhythms

# Of two plans whose costs differ by less than this share, the one at hand is kept.
CLEARLY = 1e-11


@dataclass(frozen=True)
class Lines(Columns):
    """A row for each quote and a column for each rhythm."""

    # The yearly cost without what is shared: on the calendar, or alone if that is cheaper.
    cost: Numbers
    # What joining every order adds to that cost, and the least that it then adds to an order.
    extra: Numbers
    value: Numbers
    # Whether `cost` is that on the calendar.
    joins: Flags


class Rhythm(NamedTuple):
    """The best way to buy some lines from one supplier."""

    column: int
    cost: float
    # The lines that join every order.
    always: Flags


@dataclass(frozen=True)
class Board:
    # For each quote: its row in the facts, and its item, counted from 0 and in rising order.
    quote: Numbers
    item: Numbers
    supplier: Numbers
    lines: Lines
    # For each supplier.
    rhythms: Rhythms
    yearly_cost: Numbers
    # Stands for the cost of what cannot be ordered, where infinity would spoil a subtraction.
    prohibitive: float

    @cached_property
    def quotes_of(self) -> list[Numbers]:
        order = self.supplier.argsort(kind="stable")
        counts = np.bincount(self.supplier, minlength=len(self.rhythms))
        return np.split(order, counts.cumsum()[:-1])

    @cached_property
    def rivals(self) -> Numbers:
        """For each item, its quotes. A short list is padded with its first."""
        counts = np.bincount(self.item)
        places = np.arange(counts.max(initial=1))
        return (counts.cumsum() - counts)[:, None] + np.where(places < counts[:, None], places, 0)

    @cached_property
    def has_calendar(self) -> Flags:
        return self.rhythms.can_share

    def only(self, quotes: Numbers) -> "Board":
        """With just those quotes, and the items that still have one."""
        return replace(
            self,
            quote=self.quote[quotes],
            item=np.unique(self.item[quotes], return_inverse=True)[1],
            supplier=self.supplier[quotes],
            lines=self.lines.rows(quotes),
        )

    def rhythm_costs(
        self, supplier: int, cost: Numbers, extra: Numbers, value: Numbers, *, every: bool = False
    ) -> tuple[Numbers, Flags]:
        """The cost of some lines under each rhythm, and a row of those that join every order.

        Unless `every` is asked for, a rhythm that cannot be the best may be given as infinite.
        """
        need, always = self.rhythms.threshold[supplier], (extra == 0).T
        totals = self.rhythms.shared[supplier] + cost.sum(axis=0)
        is_short = (value * always.T).sum(axis=0) < need
        to_beat = np.inf if every else totals[~is_short].min()
        hopeful = np.flatnonzero(is_short & (totals < to_beat))
        added = np.where(is_short, np.inf, 0.0)
        if hopeful.size:
            added[hopeful], always[hopeful] = cover(
                extra.T[hopeful], value.T[hopeful], need[hopeful]
            )
        return totals + added, always

    def best_rhythm(self, supplier: int, quotes: Numbers) -> Rhythm:
        lines = self.lines
        totals, always = self.rhythm_costs(
            supplier, lines.cost[quotes], lines.extra[quotes], lines.value[quotes]
        )
        best = int(totals.argmin())
        return Rhythm(best, totals[best], always[best])

    def best_rhythms(self, wins: Flags) -> tuple[Numbers, Flags]:
        """Each supplier's, for those quotes, and which of them then join every order."""
        quotes, totals = np.flatnonzero(wins), self.rhythms.shared.copy()
        supplier, always = self.supplier[quotes], np.zeros(wins.size, dtype=bool)
        for total, costs in zip(totals.T, self.lines.cost[quotes].T, strict=True):
            total += np.bincount(supplier, costs, total.size)
        rhythm = totals.argmin(axis=1)
        always[quotes] = self.lines.extra[quotes, rhythm[supplier]] == 0
        sure = np.bincount(self.supplier, always * self.under(rhythm).value, rhythm.size)
        for short in np.flatnonzero(sure < self.rhythms.picked(rhythm).threshold).tolist():
            won = self.quotes_of[short][wins[self.quotes_of[short]]]
            rhythm[short], _, always[won] = self.best_rhythm(short, won)
        return rhythm, always

    def under(self, rhythm: Numbers) -> Lines:
        """Each quote's line, given a rhythm for each supplier."""
        return self.lines.rows((np.arange(self.item.size), rhythm[self.supplier]))

    def cheapest(self, costs: Numbers) -> Numbers:
        """For each item a quote, given a cost for each quote."""
        return self.rivals[np.arange(len(self.rivals)), costs[self.rivals].argmin(axis=1)]
