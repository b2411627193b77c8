"""Which quote wins each item, when orders are shared and suppliers are limited."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.together.board import Board
from eoqcore.sourcing.together.market import Market
from eoqcore.sourcing.together.rhythms import NO_CALENDAR
from eoqcore.sourcing.together.search import Draft, find_plan

# Up to this many quotes, there is time to search beyond the first plan that nothing improves.
SMALL = 1000


class Effort(NamedTuple):
    # Reviews of a supplier: in shaking one plan, and in planning for other choices of suppliers.
    patience: int
    exploring: int
    # How many of the best choices are shaken.
    finalists: int


_THOROUGH, _QUICK, _LEAST = Effort(1500, 1500, 3), Effort(60, 60, 1), Effort(0, 0, 0)


class Allotment(NamedTuple):
    cost: float
    # For each item, a quote of the board.
    chosen: Numbers
    # False if the choice of suppliers was too large to be solved exactly.
    is_proved: bool = True


class Hint(NamedTuple):
    """A plan much like the one that is wanted."""

    kept: Flags
    # Rows of the facts' quotes: its winners, and those that win only for the sake of other items.
    won: Numbers
    held: Numbers


@dataclass(frozen=True)
class Allotter:
    """Keeps what plans for one board under several limits have in common."""

    board: Board
    # For a What if: without the solver, and on a large board by only adjusting the hint.
    quickly: bool = False
    hint: Hint | None = None

    @property
    def is_rough(self) -> bool:
        return self.quickly and self.board.item.size > SMALL

    def within(self, most: float) -> Allotment:
        """The cheapest plan found with at most that many suppliers, or with as few as will do."""
        free, is_plain = self._unlimited, not self.board.yearly_cost.any()
        if not free.chosen.size or (is_plain and self.used(free).sum() <= most):
            return free
        starts = [self.used(free)]
        if self.hint and self._serves_all(self.hint.kept):
            starts.append(self.hint.kept)
            if self.is_rough and self.hint.kept.sum() <= most:
                return self._adjusted(self.hint.kept)._replace(is_proved=False)
        choices = [market.cheapest(most, quickly=self.quickly) for market in self._markets]
        starts += [kept.suppliers for kept in choices]
        most = max(most, min(kept.sum() for kept in starts))
        plans = self._explored([kept for kept in starts if kept.sum() <= most], most)
        plans += [free] * bool(self.used(free).sum() <= most)
        return min(plans, key=_cost)._replace(is_proved=all(kept.is_proved for kept in choices))

    def used(self, plan: Allotment) -> Flags:
        return np.isin(np.arange(len(self.board.rhythms)), self.board.supplier[plan.chosen])

    @cached_property
    def _effort(self) -> Effort:
        if self.board.item.size > SMALL or not self.board.has_calendar.any():
            return _LEAST
        return _QUICK if self.quickly else _THOROUGH

    @cached_property
    def _guess(self) -> Numbers | None:
        """Each supplier's best rhythm for the items that the hint gives it."""
        if not self.hint:
            return None
        return self.board.best_rhythms(np.isin(self.board.quote, self.hint.won))[0]

    @cached_property
    def _draft(self) -> Draft:
        return find_plan(self.board, self._effort.patience, self._guess)

    @cached_property
    def _unlimited(self) -> Allotment:
        if self.is_rough:
            return self._adjusted(np.ones(len(self.board.rhythms), dtype=bool))
        return Allotment(self._draft.cost, self._draft.chosen)

    @cached_property
    def _rhythm(self) -> Numbers:
        """Each supplier's, before any is dropped."""
        if not self.is_rough:
            return self._draft.rhythm
        return np.full(len(self.board.rhythms), NO_CALENDAR) if self._guess is None else self._guess

    @cached_property
    def _markets(self) -> list[Market]:
        """Rhythms hang on the choice, so guess: as without a limit, none, and as if each won all."""
        board, guesses = self.board, [self._rhythm]
        if board.has_calendar.any() and not self.is_rough:
            winning_all, _ = board.best_rhythms(np.ones(board.item.size, dtype=bool))
            guesses += [np.full(winning_all.size, NO_CALENDAR), winning_all]
        return [
            Market.of(
                board.item,
                board.supplier,
                board.under(rhythm).cost,
                board.yearly_cost + board.rhythms.picked(rhythm).shared,
            )
            for rhythm in guesses
        ]

    def _explored(self, choices: list[Flags], most: float) -> list[Allotment]:
        """Plans for those choices and, if there is time, for the choices beside the best."""
        plans: dict[tuple[bool, ...], Allotment] = {}
        effort = self._effort
        while choices:
            plans |= {
                key: self._plan(np.array(key), 0) for key in dict.fromkeys(map(_key, choices))
            }
            near = self._beside(self.used(min(plans.values(), key=_cost)), most)
            room = max(effort.exploring // int(choices[0].sum()) - len(plans), 0)
            choices = list(islice((kept for kept in near if _key(kept) not in plans), room))
        finalists = sorted(plans, key=lambda key: plans[key].cost)[: effort.finalists]
        return [*plans.values(), *(self._plan(np.array(key), effort.patience) for key in finalists)]

    def _plan(self, kept: Flags, patience: int) -> Allotment:
        if self.is_rough:
            return self._adjusted(kept)
        quotes = np.flatnonzero(kept[self.board.supplier])
        draft = find_plan(self.board.only(quotes), patience, self._guess if patience else None)
        return Allotment(draft.cost, quotes[draft.chosen])

    def _adjusted(self, kept: Flags) -> Allotment:
        """Each item goes to the cheapest of those suppliers as their calendars stand."""
        board, costs = self.board, self.board.under(self._rhythm).cost
        is_held = np.isin(board.quote, self.hint.held if self.hint else ())
        is_held &= costs < board.prohibitive
        chosen = board.cheapest(
            np.select([~kept[board.supplier], is_held], [np.inf, -np.inf], costs)
        )
        fixed = board.yearly_cost + board.rhythms.picked(self._rhythm).shared
        return Allotment(
            costs[chosen].sum() + fixed[np.unique(board.supplier[chosen])].sum(), chosen
        )

    def _beside(self, kept: Flags, most: float) -> Iterator[Flags]:
        """The choices with one supplier less, one more, or one exchanged, that serve every item."""
        board, suppliers = self.board, np.arange(kept.size)
        others = np.unique(board.supplier[~kept[board.supplier]])
        for added, dropped in product([None, *others], [None, *suppliers[kept]]):
            near = (kept & (suppliers != dropped)) | (suppliers == added)
            if near.sum() <= most and self._serves_all(near):
                yield near

    def _serves_all(self, kept: Flags) -> bool:
        return bool(kept[self.board.supplier[self.board.rivals]].any(axis=1).all())


def _cost(plan: Allotment) -> float:
    return plan.cost


def _key(kept: Flags) -> tuple[bool, ...]:
    return tuple(kept.tolist())
