"""Choosing one supplier's rhythm at a time, while items move to and from their next best source."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.together.board import CLEARLY, Board
from eoqcore.sourcing.together.rhythms import NO_CALENDAR

# How many of a supplier's most promising rhythms are forced on it, in search of a better plan.
_TRIES = 4


@dataclass(frozen=True)
class Draft:
    """A plan in the making. Its arrays are changed in place."""

    board: Board
    # For each supplier.
    rhythm: Numbers
    # For each quote: its cost under its supplier's rhythm.
    offered: Numbers
    # For each item: its quote, its cost, and whether its supplier's threshold counts on it.
    chosen: Numbers
    paid: Numbers
    pinned: Flags

    @classmethod
    def alone(cls, board: Board) -> "Draft":
        offered = board.lines.cost[:, NO_CALENDAR].copy()
        chosen = board.cheapest(offered)
        rhythm = np.full(len(board.rhythms), NO_CALENDAR)
        return cls(board, rhythm, offered, chosen, offered[chosen], np.zeros(chosen.size, bool))

    @classmethod
    def following(cls, board: Board, rhythm: Numbers) -> "Draft":
        """With those rhythms, wherever their thresholds can be met."""
        draft = cls.alone(board)
        draft.offered[:] = board.under(rhythm).cost
        for supplier in np.unique(board.supplier[rhythm[board.supplier] != NO_CALENDAR]).tolist():
            review = Review(draft, supplier, bold=True)
            can_keep = review.totals[rhythm[supplier]] < np.inf
            review.adopt(rhythm[supplier] if can_keep else NO_CALENDAR)
        return draft

    def copy(self) -> "Draft":
        return replace(self, **{n: a.copy() for n, a in vars(self).items() if n != "board"})

    @property
    def cost(self) -> float:
        board = self.board
        shared = board.rhythms.shared[np.arange(self.rhythm.size), self.rhythm].sum()
        kept = np.unique(board.supplier[self.chosen])
        return float(self.paid.sum() + shared + board.yearly_cost[kept].sum())

    def settle(self, suppliers: Iterable[int]) -> int:
        """Review those suppliers, and all whom a change touches, and return how many that was."""
        waiting = deque(suppliers)
        is_waiting, reviews = set(waiting), 0
        while waiting:
            supplier = waiting.popleft()
            is_waiting.remove(supplier)
            review, reviews = Review(self, supplier), reviews + 1
            if review.totals.min() < review.present - CLEARLY * abs(review.present):
                touched = [s for s in review.adopt(review.totals.argmin()) if s not in is_waiting]
                waiting.extend(touched)
                is_waiting.update(touched)
        return reviews


class Review:
    """One supplier's rhythms, with all others' as they are.

    A `bold` review may take items that another supplier's threshold counts on.
    """

    def __init__(self, draft: Draft, supplier: int, *, bold: bool = False) -> None:
        board, lines = draft.board, draft.board.lines
        self.draft, self.supplier = draft, supplier
        self.quotes = quotes = board.quotes_of[supplier]
        self.items = items = board.item[quotes]
        self.rivals = rivals = board.rivals[items]
        self.is_held = (draft.chosen[items] != quotes) & draft.pinned[items]
        offered = np.where(rivals == quotes[:, None], np.inf, draft.offered[rivals])
        cheapest = rivals[np.arange(quotes.size), offered.argmin(axis=1)]
        self.next_best = np.where(self.is_held, draft.chosen[items], cheapest)
        self.elsewhere = np.where(self.is_held, draft.paid[items], offered.min(axis=1))

        self.own = lines.cost[quotes]
        if not bold:
            self.own[self.is_held] = np.inf
        cost = np.minimum(self.own, self.elsewhere[:, None])
        extra = lines.extra[quotes] + (self.own - cost)
        self.totals, self.always = board.rhythm_costs(
            supplier, cost, extra, lines.value[quotes], every=bold
        )
        self.present = (
            draft.paid[items].sum() + board.rhythms.shared[supplier, draft.rhythm[supplier]]
        )

    def adopt(self, rhythm: int) -> list[int]:
        """Give the supplier that rhythm. Returns the others who may now do better."""
        draft, board, quotes = self.draft, self.draft.board, self.quotes
        own, extra = self.own[:, rhythm], board.lines.extra[quotes, rhythm]
        pins = self._pins(rhythm)
        keeps = (own == self.elsewhere) & (draft.chosen[self.items] == quotes)
        wins = pins | keeps | (own < self.elsewhere)
        draft.rhythm[self.supplier] = rhythm
        draft.offered[quotes] = board.lines.cost[quotes, rhythm]
        draft.chosen[self.items] = np.where(wins, quotes, self.next_best)
        draft.paid[self.items] = np.where(wins, own + np.where(pins, extra, 0.0), self.elsewhere)
        draft.pinned[self.items] = np.where(wins, pins, self.is_held)

        for robbed in np.unique(board.supplier[self.next_best[wins & self.is_held]]).tolist():
            Review(draft, robbed).adopt(NO_CALENDAR)
        others = np.unique(board.supplier[self.rivals])
        return [*others[board.has_calendar[others] & (others != self.supplier)].tolist()]

    def _pins(self, rhythm: int) -> Flags:
        """Just enough lines to reach the threshold, those that others want least first."""
        board, always = self.draft.board, np.flatnonzero(self.always[rhythm])
        value = board.lines.value[self.quotes[always], rhythm]
        order = ((self.own[always, rhythm] - self.elsewhere[always]) / value).argsort(kind="stable")
        before = value[order].cumsum() - value[order]
        pins = np.zeros(self.quotes.size, dtype=bool)
        pins[always[order]] = before < board.rhythms.threshold[self.supplier, rhythm]
        return pins


# Changed copies of a draft, each with the suppliers that are then to be reviewed, in turn.
Trials = Iterator[tuple[Draft, list[int]]]


def find_plan(board: Board, patience: int, guess: Numbers | None = None) -> Draft:
    """From each item alone, and from a guess at the rhythms, until nothing improves.

    Then shake the better plan, for up to `patience` reviews.
    """
    suppliers = [s for s in np.flatnonzero(board.has_calendar).tolist() if board.quotes_of[s].size]
    drafts = [Draft.alone(board), *([] if guess is None else [Draft.following(board, guess)])]
    patience -= sum(draft.settle(suppliers) for draft in drafts)
    best = min(drafts, key=lambda draft: draft.cost)
    for shake in (_other_rhythms, _in_a_rivals_place):
        turns, in_vain = deque(suppliers), 0
        while in_vain < len(suppliers) and patience > 0:
            supplier, in_vain = turns[0], in_vain + 1
            turns.rotate(-1)
            for trial, touched in shake(best, supplier):
                patience -= 1 + trial.settle(dict.fromkeys(touched))
                if trial.cost < best.cost - CLEARLY * abs(best.cost):
                    best, in_vain = trial, 0
                    break
    return best


def _other_rhythms(draft: Draft, supplier: int) -> Trials:
    for rhythm in dict.fromkeys([NO_CALENDAR, *_promising(draft, supplier, _TRIES)]):
        trial = draft.copy()
        yield trial, [*Review(trial, supplier, bold=True).adopt(rhythm), supplier]


def _in_a_rivals_place(draft: Draft, supplier: int) -> Trials:
    """Two calendars may each need the same items, so that neither can give way a step at a time."""
    board = draft.board
    rivals = np.unique(board.supplier[board.rivals[board.item[board.quotes_of[supplier]]]])
    for rival in rivals[(draft.rhythm[rivals] != NO_CALENDAR) & (rivals != supplier)].tolist():
        closed = draft.copy()
        freed = [s for s in Review(closed, rival).adopt(NO_CALENDAR) if s != supplier]
        for rhythm in _promising(closed, supplier, _TRIES // 2):
            trial = closed.copy()
            touched = Review(trial, supplier, bold=True).adopt(rhythm)
            yield trial, [*(s for s in (*touched, *freed) if s != rival), supplier, rival]


def _promising(draft: Draft, supplier: int, count: int) -> list[int]:
    """Its cheapest calendars, if it could take any item."""
    totals = Review(draft, supplier, bold=True).totals
    order = totals.argsort(kind="stable")
    return [*order[(totals[order] < np.inf) & (order != NO_CALENDAR)][:count].tolist()]
