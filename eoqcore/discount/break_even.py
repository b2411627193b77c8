"""The flat price at which defect-free lots cost as much as a given policy."""

import numpy as np

from eoqcore.arrays import Numbers, anywhere, where
from eoqcore.discount.breaks import Tier
from eoqcore.discount.limits import Limits

# Each pass about doubles the correct digits.
_MOST_PASSES = 20


def break_even_price(
    total_cost: Numbers,
    demand: Numbers,
    order_cost: Numbers,
    holding_rate: Numbers,
    backorder_cost: Numbers | None,
    safety_stock: Numbers,
    limits: Limits,
    tiers: list[Tier],
) -> Numbers:
    """The highest price that any orderable lot can bear within total_cost, or 0 if none can.

    A lot y leaves R = total_cost − DK/y to spend, and bears the price p with pU + y·r'p/2 = R,
    where U = D + r·safety_stock. Without backorders r' is the holding rate, and the best y has a closed
    form. With them r' = rb/(rp + b) depends on p, so the same step is repeated
    until p settles.
    """
    DK, r = demand * order_cost, holding_rate
    U = demand + r * safety_stock
    if all(tier.multiple is tiers[0].multiple for tier in tiers):
        # At a flat price, only a change of multiple tells one tier from the next.
        tiers = [tiers[0]._replace(end=np.inf)]
    relief = 0.0 if backorder_cost is None else r / backorder_cost
    price = np.float64(0)
    for _ in range(_MOST_PASSES):
        before, rate = price, r / (1 + relief * price)
        ideal = (DK + np.sqrt(DK * (DK + 2 * total_cost * U / rate))) / total_cost
        for lot in (lot for tier in tiers for lot in limits.nearest(ideal, tier)):
            left = total_cost - DK / lot
            units = U + lot * r / 2
            if backorder_cost is not None:
                middle = units - left * relief
                units = (middle + np.sqrt(middle**2 + 4 * U * relief * left)) / 2
            borne = left / units
            price = where(borne > price, borne, price)
        if backorder_cost is None or not anywhere(price - before > 1e-9 * price):
            break
    return price
