"""Costing lots that are sampled, and screened only if the sample fails."""

from dataclasses import replace

import numpy as np

from eoqcore.arrays import Numbers, quietly
from eoqcore.sampling import USUAL_SIZES, Inspection
from eoqcore.sourcing.case import rows_of
from eoqcore.sourcing.costing import Costs, Terms
from eoqcore.sourcing.together.terms import cost_orders

# The lot and the plan nearly always settle in two.
_MOST_PASSES = 6


@quietly
def cost_sampled(terms: Terms) -> Costs:
    """Each row's best lot and plan, or the given ones. NaN where all or none beats any sample."""
    start, _ = cost_orders(terms | {"screen_rate": 0.0, "capacity": np.zeros_like(terms["lot"])})
    lot, price = start.lot.copy(), start.unit_price.copy()
    size, accept = terms["sample_size"].copy(), terms["accept_number"].copy()
    rows = np.flatnonzero((lot > 0) & (size == 0))
    for _ in range(_MOST_PASSES):
        if not rows.size:
            break
        plan = _inspection(rows_of(terms, rows), lot[rows], price[rows]).cheapest(USUAL_SIZES)
        size[rows], accept[rows] = plan.sample_size, plan.accept_number
        rows = rows[(size[rows] > 0) & (size[rows] < lot[rows])]
        best = _best_lot(rows_of(terms, rows), lot[rows], price[rows], size[rows], accept[rows])
        has_moved = best.lot != lot[rows]
        lot[rows], price[rows] = np.where(best.total_cost > 0, best.lot, np.nan), best.unit_price
        rows = rows[has_moved & (lot[rows] > 0)]

    rows = np.flatnonzero((size > 0) & (size < lot))
    some = rows_of(terms, rows)
    plan = _inspection(some, lot[rows], price[rows]).plan(size[rows], accept[rows])
    screened = _screening(some, plan.inspected_share, plan.unseen_share)
    costs, _ = cost_orders(screened | {"lot": lot[rows]})
    bought = costs.purchase / costs.unit_price
    is_short = (some["lot"] == 0) & (some["capacity"] > 0) & (bought > some["capacity"])
    costs = replace(costs, sample_size=size[rows], accept_number=accept[rows])
    return Costs.gathered(lot.size, [(rows[~is_short], costs.rows(~is_short))])


def _inspection(terms: Terms, lot: Numbers, price: Numbers) -> Inspection:
    """What it costs to look at a unit and to miss a defect, counting the loss on each reject."""
    loss = price * (1 - terms["reject_credit"]) - terms["salvage"]
    wasted = terms["false_reject"] * loss
    to_look = np.maximum(terms["screen_cost"] + wasted, 0.0)
    to_miss = (1 - terms["false_accept"]) * (terms["escape_cost"] - loss) + wasted
    return Inspection.of(lot, terms["defect_rate"], terms["defect_sd"], to_look, to_miss)


def _best_lot(terms: Terms, lot: Numbers, price: Numbers, size: Numbers, accept: Numbers) -> Costs:
    """A sample costs the same whatever the lot, so it acts as part of the order cost."""
    lots = _inspection(terms, lot, price)
    plan = lots.plan(size, accept)
    unseen = plan.unseen_share / (1 - size / lot)
    per_unit = (
        lots.screen_cost * plan.pass_chance - lots.escape_cost * terms["defect_rate"] * unseen
    )
    order_cost = terms["order_cost"] + size * np.maximum(per_unit, 0.0)
    screened = _screening(terms, 1 - plan.pass_chance, unseen)
    return cost_orders(screened | {"order_cost": order_cost})[0]


def _screening(terms: Terms, inspected: Numbers, unseen: Numbers) -> Terms:
    """The full screening that does the same as seeing only a share of the units and defects."""
    rate = terms["defect_rate"]
    good_seen = np.maximum(inspected - rate * (1 - unseen), 0.0) / (1 - rate)
    return terms | {
        "screen_cost": terms["screen_cost"] * inspected,
        "screen_rate": np.where(inspected > 0, terms["screen_rate"] / inspected, 0.0),
        "false_accept": np.minimum(unseen + terms["false_accept"] * (1 - unseen), 1.0),
        "false_reject": terms["false_reject"] * good_seen,
    }
