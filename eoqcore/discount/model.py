"""discount_lot: the cheapest lot that can be ordered."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from eoqcore.arrays import Numbers, anywhere, endless_if_none, larger, quietly, where
from eoqcore.discount.break_even import break_even_price
from eoqcore.discount.breaks import ByBreak, Tier, read_tiers
from eoqcore.discount.cost import LotCost
from eoqcore.discount.limits import Limits
from eoqcore.rows import Rows
from eoqcore.screening import require_possible_spread, require_screening_keeps_up, stock_factor

# Of two lots whose costs differ only by rounding, the smaller wins on every machine.
_CLEARLY_BELOW = 1 - 1e-14


@dataclass(frozen=True)
class DiscountLot:
    lot: Numbers
    unit_price: Numbers
    total_cost: Numbers
    backorder: Numbers
    cycle: Numbers
    # These seven add up to total_cost. recovery is salvage and credit, so it is 0 or negative.
    purchase: Numbers
    ordering: Numbers
    holding: Numbers
    shortage: Numbers
    screening: Numbers
    escapes: Numbers
    recovery: Numbers
    # The flat price at which defect-free lots, under the same order limits, cost as much.
    max_price: Numbers


@quietly
def discount_lot(
    demand: ArrayLike,
    order_cost: ArrayLike,
    holding_rate: ArrayLike,
    break_quantities: ArrayLike,
    break_prices: ArrayLike,
    defect_rate: ArrayLike | None = None,
    screen_rate: ArrayLike | None = None,
    screen_cost: ArrayLike | None = None,
    backorder_cost: ArrayLike | None = None,
    false_reject: ArrayLike | None = None,
    false_accept: ArrayLike | None = None,
    escape_cost: ArrayLike | None = None,
    salvage: ArrayLike | None = None,
    reject_credit: ArrayLike | None = None,
    defect_sd: ArrayLike | None = None,
    min_order: ArrayLike | None = None,
    multiple: ArrayLike | ByBreak | None = None,
    max_order: ArrayLike | None = None,
    schedule: ArrayLike | None = None,
    lot: ArrayLike | None = None,
    safety_stock: ArrayLike | None = None,
) -> DiscountLot:
    """The cheapest orderable lot under price breaks, or the cost of a given `lot`.

    The breaks are one list for all items, or a row per item padded with NaN or None. For a lot y
    at average price c, with H = holding_rate·c, α = false_reject, β = false_accept, m = escape_cost
    and the other symbols of `eoq_smj`:

        φ = α + μ(1 − α − β)        Ω = 1 − φ        A = Ω − D/x
        θ = Ω² + (1 − α − β)²σ² + 2φD/x              backorder = HyA/(H + b)
        total_cost = D[c + d + mβμ − (v + reject_credit·c)φ]/Ω + DK/(yΩ)
                     + Hθy/(2Ω) − yH²A/(2(H + b)) + H·safety_stock

    >>> best = discount_lot(1300, 8, 0.3, [0, 400, 800], [0.75, 0.72, 0.68])
    >>> best.lot, round(best.total_cost, 2)
    (800.0, 978.6)
    """
    rows = Rows()
    D, K, r = rows.required(demand=demand, order_cost=order_cost, holding_rate=holding_rate)
    incremental = rows.says("incremental", "schedule", schedule)
    tiers = read_tiers(rows, break_quantities, break_prices, incremental, multiple)
    mean, sd, x = rows.optional(
        defect_rate=defect_rate, defect_sd=defect_sd, screen_rate=screen_rate
    )
    d, b = rows.optional(screen_cost=screen_cost, backorder_cost=backorder_cost)
    alpha, beta = rows.optional(false_reject=false_reject, false_accept=false_accept)
    m, v, credit = rows.optional(
        escape_cost=escape_cost, salvage=salvage, reject_credit=reject_credit
    )
    least, most = rows.optional(min_order=min_order, max_order=max_order)
    given, reserve = rows.optional(lot=lot, safety_stock=safety_stock)

    x = endless_if_none(x)
    rejected = alpha + mean * (1 - alpha - beta)
    accepted = 1 - rejected
    require_possible_spread(rows, mean, sd)
    require_screening_keeps_up(rows, D, rejected, x)

    bought = D / accepted
    limits = Limits(larger(least, tiers[0].start), endless_if_none(most))
    cost = LotCost(
        paid_units=bought * (1 - credit * rejected) + r * reserve,
        fixed=bought * K,
        holding_rate=r,
        stock=stock_factor(D, rejected, (1 - alpha - beta) * sd, x) / accepted,
        surplus=accepted - D / x,
        backorder_cost=endless_if_none(b) if anywhere(b > 0) else None,
    )
    y, c = _cheapest(cost, tiers, limits)
    idle = D == 0
    rule = "no lot fits within it, the minimum order and the multiple"
    rows.require(idle | (y > 0) | (most == 0), "max_order", most, rule)
    if anywhere(given > 0):
        rule = "it must fit the first break, min_order, multiple and max_order"
        price, pack = _terms_of(given, tiers)
        rows.require(idle | (given == 0) | limits.allows(given, pack), "lot", given, rule)
        y, c = where(given > 0, given, y), where(given > 0, price, c)
    if anywhere(idle):
        y, c = where(idle, 0.0, y), where(idle, tiers[0].price, c)

    backorder = y * cost.surplus * cost.share_short(c)
    shortage = b * backorder * cost.share_short(c) / 2
    parts = {
        "purchase": bought * c,
        "ordering": where(idle, 0.0, cost.fixed / y),
        "holding": r * c * ((y * cost.stock - backorder) / 2 + reserve) - shortage,
        "shortage": shortage,
        "screening": bought * d,
        "escapes": bought * (m * beta * mean),
        "recovery": 0.0 - bought * rejected * (v + credit * c),
    }
    total = sum(parts.values())
    return rows.result(
        DiscountLot,
        lot=y,
        unit_price=c,
        total_cost=total,
        backorder=backorder,
        cycle=where(idle, 0.0, y / bought),
        max_price=where(
            idle, 0.0, break_even_price(total, D, K, r, cost.backorder_cost, reserve, limits, tiers)
        ),
        **parts,
    )


def _cheapest(cost: LotCost, tiers: list[Tier], limits: Limits) -> tuple[Numbers, Numbers]:
    """The best lot and its average price. NaN where the limits leave no lot."""
    best_lot = best_price = np.float64(np.nan)
    lowest = np.float64(np.inf)
    for tier in tiers:
        for ideal in cost.ideal_lots(tier):
            for lot in limits.nearest(ideal, tier):
                price = tier.average_price(lot)
                total = cost.at(lot, price)
                wins = total < lowest * _CLEARLY_BELOW
                lowest = where(wins, total, lowest)
                best_lot, best_price = where(wins, lot, best_lot), where(wins, price, best_price)
    return best_lot, best_price


def _terms_of(lot: Numbers, tiers: list[Tier]) -> tuple[Numbers, Numbers]:
    """A lot's average price, and the multiple of its tier."""
    price = multiple = np.float64(np.nan)
    for tier in tiers:
        price = where(lot >= tier.start, tier.average_price(lot), price)
        multiple = where(lot >= tier.start, tier.multiple, multiple)
    return price, multiple
