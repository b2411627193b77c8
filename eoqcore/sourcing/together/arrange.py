"""From a board to offers that carry their calendar and their part of what is shared."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.case import NOBODY, Facts
from eoqcore.sourcing.groups import pick
from eoqcore.sourcing.offers import Offers
from eoqcore.sourcing.options import Failure, Options, Standing, cost_options, ranked
from eoqcore.sourcing.together.allot import Allotter, Hint
from eoqcore.sourcing.together.board import Board
from eoqcore.sourcing.together.margins import Margins, settle_margins
from eoqcore.sourcing.together.ordering import Ordering
from eoqcore.sourcing.together.packs import usual_lot
from eoqcore.sourcing.together.rhythms import Rhythms


@dataclass(frozen=True)
class Sharing:
    """How a plan was put together."""

    ordering: Ordering
    board: Board
    # For each of the board's items, a quote of the board.
    chosen: Numbers
    # One for each supplier.
    rhythms: Rhythms
    # False if the choice of suppliers was too large to be solved exactly.
    is_proved: bool

    @property
    def kept(self) -> Flags:
        return np.isin(np.arange(len(self.rhythms)), self.board.supplier[self.chosen])

    @cached_property
    def hint(self) -> Hint:
        board = self.board
        rhythm, _ = board.best_rhythms(np.isin(np.arange(board.item.size), self.chosen))
        is_dearer = self.chosen != board.cheapest(board.under(rhythm).cost)
        return Hint(self.kept, board.quote[self.chosen], board.quote[self.chosen[is_dearer]])


class Arranged(NamedTuple):
    offers: Offers
    options: Options
    failures: list[Failure]
    sharing: Sharing


def arrange(facts: Facts, ordering: Ordering, allotter: Allotter, most: float) -> Arranged:
    """A quick allotter's plan has options only for the winners."""
    board, allotted = allotter.board, allotter.within(most)
    chosen, margins = allotted.chosen, None
    if not allotter.is_rough:
        margins = settle_margins(board, chosen, most)
        chosen = margins.chosen
    rhythm, always = board.best_rhythms(np.isin(np.arange(board.item.size), chosen))
    under = rhythm[board.supplier] if margins is None else margins.rhythm
    own = board.lines.cost[np.arange(under.size), under]
    if (is_stranded := own[chosen] >= board.prohibitive).any():
        # Such an item can be bought only on a calendar that its suppliers do not have.
        rest = board.only(np.flatnonzero(~is_stranded[board.item]))
        return arrange(facts, ordering, replace(allotter, board=rest), most)

    joins = always | board.lines.joins[np.arange(under.size), under]
    picked = board.rhythms.rows((board.supplier, under))
    terms = (picked.weeks * joins, picked.is_free, always)
    offers = ordering.timed(*(_by_quote(facts, board, column) for column in terms))
    sharing = Sharing(ordering, board, chosen, board.rhythms.picked(rhythm), allotted.is_proved)
    wanted = np.isin(np.arange(len(offers)), board.quote[chosen]) | (not allotter.quickly)
    options, failures = cost_options(facts, offers, wanted)
    shared, standing = _shares(facts, sharing, offers, options, margins)
    options = replace(
        options,
        lot=usual_lot(offers.rows(options.quote).columns, options.lot),
        ordering=options.ordering + shared[options.quote],
        total_cost=options.total_cost + shared[options.quote],
        standing=standing,
    )
    return Arranged(offers.changed(shared_cost=shared), ranked(facts, options), failures, sharing)


def by_value(amounts: Numbers, supplier: Numbers, purchases: Numbers) -> Numbers:
    """Each supplier's amount, spread over its items by what is spent on them."""
    spent = np.bincount(supplier, purchases, amounts.size)[supplier]
    return amounts[supplier] * purchases / np.where(spent > 0, spent, 1.0)


def _shares(
    facts: Facts, sharing: Sharing, offers: Offers, options: Options, margins: Margins | None
) -> tuple[Numbers, Numbers]:
    """Each quote's shared cost, and each option's Standing.

    A loser's is what makes it dearer than the winner by as much as moving the item would cost.
    """
    board, best = sharing.board, options.best_by_quote(len(offers))
    won = board.quote[sharing.chosen]
    supplier, purchases = facts.quotes.supplier[won], options.purchase[best[won]]
    shared, is_open = np.zeros(len(offers)), np.zeros(len(offers), dtype=bool)
    shared[won] = by_value(
        sharing.rhythms.shared, supplier, purchases * (offers["period"][won] > 0)
    )
    shared[won] += by_value(board.yearly_cost, supplier, purchases)
    if margins is not None:
        cost, holder = (
            pick(options.total_cost + options.switch_cost, best),
            sharing.chosen[board.item],
        )
        dearer = np.maximum(margins.added - margins.added[holder], 0.0)
        rival = np.flatnonzero(margins.is_open & (best[board.quote] != NOBODY))
        quote, winner = board.quote[rival], board.quote[holder[rival]]
        shared[quote] = shared[winner] + (dearer[rival] - (cost[quote] - cost[winner]))
        # What is left of a difference that is really 0 would show in Options.
        shared[abs(shared) < abs(cost) * 1e-10] = 0
        is_open[quote] = True
    standing = np.where(is_open[options.quote], Standing.RIVAL, Standing.BARRED)
    standing[best[won]] = Standing.WINNER
    return shared, standing


def _by_quote(facts: Facts, board: Board, column: Numbers) -> Numbers:
    whole = np.zeros(len(facts.quotes), dtype=column.dtype)
    whole[board.quote] = column
    return whole
