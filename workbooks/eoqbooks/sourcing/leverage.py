"""What a buyer should know before talking to a supplier about an item."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eoqbooks.case.drafts import Item
from eoqbooks.sourcing.batch import UNAIDED, WAYS, Batch, Way
from eoqbooks.sourcing.options import Option, max_prices, runner_up
from eoqcore.arrays import Numbers
from eoqcore.search import root

POINT = 0.01


class Leverage(NamedTuple):
    item: str
    description: str | None
    standing: str
    rival: str | None
    lot: float
    inspection: str
    unit_price: float
    tipping_price: float | None
    tipping_change: float | None
    max_price: float | None
    defect_rate: float | None
    point_worth: float | None
    point_premium: float | None


def leverage_by_supplier(options: dict[Item, list[Option]]) -> dict[str, list[Leverage]]:
    """Each supplier's items, with the most money first."""
    bests = [o for ranked in options.values() for o in {o.quote: o for o in ranked[::-1]}.values()]
    if not bests:
        return {}
    bests.sort(key=lambda option: -option.total_cost)
    rivals = [runner_up(options[best.quote.item], best.quote) for best in bests]
    batch = Batch.of([best.quote for best in bests])
    tipping = _price_factor(
        batch, [rival.total_cost if rival else np.nan for rival in rivals], WAYS
    )

    rate = np.maximum(batch["defect_rate"] - POINT, 0).round(12)
    sd = np.minimum(batch["defect_sd"], np.sqrt(rate * (1 - rate)))
    improved = batch.changed(defect_rate=rate, defect_sd=sd)
    unaided = np.where(batch["defect_rate"] > 0, batch.lowest_cost(UNAIDED), np.nan)
    worth, premium = (
        unaided - improved.lowest_cost(UNAIDED),
        _price_factor(improved, unaided, UNAIDED) - 1,
    )

    briefs = defaultdict(list)
    for row, (best, rival) in enumerate(zip(bests, rivals, strict=True)):
        quote, ranked = best.quote, options[best.quote.item]
        plain = next((o for o in ranked if o.quote is quote and o.inspection in UNAIDED), best)
        briefs[quote.supplier].append(
            Leverage(
                item=quote.item.code,
                description=quote.item.description,
                standing=_standing(best is ranked[0], rival, tipping[row]),
                rival=rival.quote.supplier if rival else None,
                lot=best.lot,
                inspection=best.inspection,
                unit_price=best.unit_price,
                tipping_price=_known(best.unit_price * tipping[row]),
                tipping_change=_known(tipping[row] - 1),
                max_price=max_prices(ranked).get(quote),
                defect_rate=quote.defect_rate,
                point_worth=_known(worth[row]),
                point_premium=_known(plain.unit_price * premium[row]),
            )
        )
    return dict(briefs)


def _price_factor(batch: Batch, target: Sequence[float] | Numbers, ways: Sequence[Way]) -> Numbers:
    """The factor on all of a quote's prices at which it costs `target`. NaN if none does."""
    goals = np.asarray(target)
    factors = np.full(goals.size, np.nan)

    def excess(factor: Numbers, rows: Numbers) -> Numbers:
        rows = rows.astype(int)
        return batch.rows(rows).repriced(factor).lowest_cost(ways) - goals[rows]

    if (rows := np.flatnonzero(np.isfinite(goals))).size:
        factors[rows] = root(excess, np.full(rows.size, 1e-6), np.full(rows.size, 1e6), rows)
    return factors


def _standing(wins: bool, rival: Option | None, tipping: float) -> str:
    if wins:
        return "wins" if rival else "only quote"
    return "loses at any price" if np.isnan(tipping) else "loses"


def _known(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
