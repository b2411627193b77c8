"""What one item adds to the cost of buying from a supplier, whose rhythm is chosen anew."""

from dataclasses import dataclass, replace

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.sourcing.together.board import CLEARLY, Board, Lines
from eoqcore.sourcing.together.cover import cover, cover_at_least
from eoqcore.sourcing.together.rhythms import NO_CALENDAR

# Cells that one call of `cover` may take.
_BLOCK = 500_000


@dataclass(frozen=True)
class Margins:
    # For each item.
    chosen: Numbers
    # For each quote: what its supplier costs with the item, less what it costs without.
    added: Numbers
    # For each quote: its supplier's rhythm with the item.
    rhythm: Numbers
    # The quotes that could take their item, within the limit on suppliers.
    is_open: Flags


def settle_margins(board: Board, chosen: Numbers, most_suppliers: float) -> Margins:
    """Move single items for as long as that pays, so that no runner-up beats its winner."""
    chosen, count = chosen.copy(), len(board.rhythms)
    added = board.lines.cost[:, NO_CALENDAR].copy()
    rhythm, scale = np.full(added.size, NO_CALENDAR), np.zeros(count)
    stale = set(range(count))
    while True:
        for supplier in stale:
            if board.has_calendar[supplier] and (quotes := board.quotes_of[supplier]).size:
                added[quotes], rhythm[quotes], scale[supplier] = _margins(board, supplier, chosen)
        holder = chosen[board.item]
        loser, wins = board.supplier[holder], holder == np.arange(added.size)
        held = np.bincount(board.supplier[chosen], minlength=count)
        is_only = held[board.supplier] == wins
        whole = added + is_only * board.yearly_cost[board.supplier]
        is_open = wins | ~is_only | (held[loser] == 1) | (np.count_nonzero(held) < most_suppliers)
        gain = whole[holder] - whole
        noise = CLEARLY * (scale[board.supplier] + scale[loser] + abs(whole))
        moves = np.flatnonzero(is_open & (gain > noise))
        if not moves.size:
            return Margins(
                chosen, whole, rhythm, is_open & (wins | (-gain < board.prohibitive / 2))
            )
        # A margin holds only while both suppliers' other items stay, and so does the head count.
        stale, has_grown = set(), False
        for quote in moves[(-gain[moves]).argsort(kind="stable")].tolist():
            pair, item = {board.supplier[quote], loser[quote]}, board.item[quote]
            if not stale & pair and not (has_grown and is_only[quote]):
                chosen[item], stale, has_grown = quote, stale | pair, has_grown or is_only[quote]


def _margins(board: Board, supplier: int, chosen: Numbers) -> tuple[Numbers, Numbers, float]:
    quotes = board.quotes_of[supplier]
    wins, lines = chosen[board.item[quotes]] == quotes, board.lines.rows(quotes)
    now, leaves = board.best_rhythm(supplier, quotes[wins]), wins[:, None]
    toggled = replace(lines, cost=lines.cost * ~leaves, extra=np.where(leaves, np.inf, lines.extra))
    cost, rhythm = with_each(board, quotes[wins], quotes, toggled)
    added = np.where(wins, now.cost - cost, cost - now.cost)
    return added, np.where(wins, now.column, rhythm), abs(now.cost)


def with_each(board: Board, won: Numbers, quotes: Numbers, lines: Lines) -> tuple[Numbers, Numbers]:
    """A supplier's least cost and its rhythm, as each of `quotes` in turn is given a new line.

    `won` are the quotes that it holds. A line joins them, or replaces the quote's own among them.
    """
    supplier, held, own = board.supplier[quotes[0]], board.lines.rows(won), board.lines.rows(quotes)
    need, is_held = board.rhythms.threshold[supplier], np.isin(quotes, won)[:, None]
    totals = (
        board.rhythms.shared[supplier] + held.cost.sum(axis=0) - is_held * own.cost + lines.cost
    )
    lost = is_held * _sure_value(own)
    is_short = _sure_value(held).sum(axis=0) - lost + _sure_value(lines) < need
    costs = np.where(is_short, np.inf, totals)

    to_beat = costs.min(axis=1)
    is_hopeful = is_short & (totals < to_beat[:, None])
    for k in np.flatnonzero(is_hopeful.any(axis=0)).tolist():
        helps = lines.value[:, k] * (lines.extra[:, k] < np.inf)
        least = cover_at_least(held.extra[:, k], held.value[:, k], need[k] + lost[:, k] - helps)
        is_hopeful[:, k] &= totals[:, k] + least < to_beat
    pairs = np.argwhere(is_hopeful)
    step = _BLOCK // (won.size + 256) + 1
    for start in range(0, len(pairs), step):
        line, k = pairs[start : start + step].T
        others = np.where(won == quotes[line, None], np.inf, held.extra.T[k])
        extra = np.column_stack([others, lines.extra[line, k]])
        value = np.column_stack([held.value.T[k], lines.value[line, k]])
        costs[line, k] = totals[line, k] + cover(extra, value, need[k])[0]
    return costs.min(axis=1), costs.argmin(axis=1)


def _sure_value(lines: Lines) -> Numbers:
    """The value of the lines that join every order of their own accord."""
    return lines.value * (lines.extra == 0)
