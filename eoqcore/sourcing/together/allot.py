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
_PATIENCE = 800
# Choices of suppliers to plan for, and how many of the best of those to search further.
_MOST_CHOICES, _FINALISTS = 40, 3


class Allotment(NamedTuple):
    cost: float
    # For each item, a quote of the board.
    chosen: Numbers
    # False if the choice of suppliers was too large to be solved exactly.
    is_proved: bool = True


@dataclass(frozen=True)
class Allotter:
    """Keeps what plans for one board under several limits have in common."""

    board: Board
    # For a What if: without the solver, and on a large board without looking far.
    quickly: bool = False
    # Suppliers that made a good choice for a plan much like this one.
    hint: Flags | None = None

    @property
    def is_rough(self) -> bool:
        return self.quickly and self.board.item.size > SMALL

    def within(self, most: float) -> Allotment:
        """The cheapest plan found with at most that many suppliers, or with as few as will do."""
        free, is_plain = self._unlimited, not self.board.yearly_cost.any()
        if not free.chosen.size or (is_plain and self.used(free).sum() <= most):
            return free
        starts = [self.used(free)]
        if self.hint is not None and self._serves_all(self.hint):
            starts.append(self.hint)
            if self.is_rough and self.hint.sum() <= most:
                return self._plan(self.hint, 0)._replace(is_proved=False)
        choices = [market.cheapest(most, quickly=self.quickly) for market in self._markets]
        starts += [kept.suppliers for kept in choices]
        most = max(most, min(kept.sum() for kept in starts))
        plans = self._explored([kept for kept in starts if kept.sum() <= most], most)
        plans += [free] * bool(self.used(free).sum() <= most)
        return min(plans, key=_cost)._replace(is_proved=all(kept.is_proved for kept in choices))

    def used(self, plan: Allotment) -> Flags:
        return np.isin(np.arange(len(self.board.rhythms)), self.board.supplier[plan.chosen])

    @cached_property
    def _patience(self) -> int:
        return _PATIENCE if self.board.has_calendar.any() and self.board.item.size <= SMALL else 0

    @cached_property
    def _draft(self) -> Draft:
        return find_plan(self.board, self._patience)

    @cached_property
    def _unlimited(self) -> Allotment:
        return Allotment(self._draft.cost, self._draft.chosen)

    @cached_property
    def _markets(self) -> list[Market]:
        """Rhythms hang on the choice, so guess: as without a limit, none, and as if each won all."""
        board, guesses = self.board, [self._draft.rhythm]
        if board.has_calendar.any() and not self.is_rough:
            winning_all = [board.best_rhythm(*held).column for held in enumerate(board.quotes_of)]
            guesses += [np.full(len(winning_all), NO_CALENDAR), np.array(winning_all)]
        return [
            Market.of(
                board.item,
                board.supplier,
                board.lines.cost[np.arange(board.item.size), rhythm[board.supplier]],
                board.yearly_cost + board.rhythms.picked(rhythm).shared,
            )
            for rhythm in guesses
        ]

    def _explored(self, choices: list[Flags], most: float) -> list[Allotment]:
        """Plans for those choices and, if there is time, for the choices beside the best."""
        plans: dict[tuple[bool, ...], Allotment] = {}
        while choices:
            plans |= {
                key: self._plan(np.array(key), 0) for key in dict.fromkeys(map(_key, choices))
            }
            near = self._beside(self.used(min(plans.values(), key=_cost)), most)
            room = max(_MOST_CHOICES - len(plans), 0) if self._patience else 0
            choices = list(islice((kept for kept in near if _key(kept) not in plans), room))
        finalists = sorted(plans, key=lambda key: plans[key].cost)[
            : _FINALISTS * bool(self._patience)
        ]
        return [*plans.values(), *(self._plan(np.array(key), self._patience) for key in finalists)]

    def _plan(self, kept: Flags, patience: int) -> Allotment:
        if self.is_rough and self.board.has_calendar.any():
            draft = self._draft.without(np.flatnonzero(~kept).tolist())
            return Allotment(draft.cost, draft.chosen)
        quotes = np.flatnonzero(kept[self.board.supplier])
        draft = find_plan(self.board.only(quotes), patience)
        return Allotment(draft.cost, quotes[draft.chosen])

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
