"""Many quotes as columns of discount_lot's arguments, and the ways of inspecting them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from eoqcore.arrays import Flags, Numbers
from eoqcore.discount import DiscountLot, discount_lot
from eoqcore.errors import Fault, attempt
from eoqcore.sourcing.case import Facts, Quotes
from eoqcore.sourcing.rates import Rates


class Way(IntEnum):
    """Who inspects, in the order that settles a tie."""

    NONE = 0
    BUYER = 1
    SUPPLIER = 2


WAYS = tuple(Way)
UNAIDED = (Way.NONE, Way.BUYER)

_OF_THE_ITEM = (
    *("demand", "order_cost", "holding_rate", "backorder_cost", "salvage"),
    *("screen_rate", "screen_cost", "false_reject", "false_accept", "escape_cost"),
)
_OF_THE_QUOTE = ("reject_credit", "min_order", "max_order")
_BREAKS = ("break_quantities", "break_prices", "inspected_prices")
_NO_SCREENING = dict.fromkeys(("screen_rate", "screen_cost", "false_reject"))
_NO_DEFECTS = dict.fromkeys(("defect_rate", "defect_sd"))


@dataclass(frozen=True)
class Offers:
    columns: dict[str, Any]

    @classmethod
    def of(cls, facts: Facts, quotes: Quotes, rates: Rates) -> "Offers":
        items = facts.items.rows(quotes.item)
        columns = {name: np.nan_to_num(getattr(items, name)) for name in _OF_THE_ITEM}
        columns |= {name: np.nan_to_num(getattr(quotes, name)) for name in _OF_THE_QUOTE}
        columns |= {name: getattr(quotes, name) for name in _BREAKS}
        columns["order_cost"] += np.nan_to_num(quotes.freight)
        columns["multiple"] = quotes.multiples[:, 0]
        columns["schedule"] = np.where(quotes.incremental, "incremental", "all_units")
        return cls(columns | {"defect_rate": rates.rate, "defect_sd": rates.sd})

    def __len__(self) -> int:
        return len(self["demand"])

    def __getitem__(self, name: str) -> Numbers:
        return self.columns[name]

    def rows(self, chosen: Any) -> "Offers":
        return Offers({name: column[chosen] for name, column in self.columns.items()})

    def changed(self, **columns: Numbers) -> "Offers":
        return Offers(self.columns | columns)

    def repriced(self, factor: Numbers) -> "Offers":
        names = ("break_prices", "inspected_prices")
        return self.changed(**{name: self[name] * factor[:, None] for name in names})

    def allows(self, way: Way) -> Flags:
        is_rated = ~np.isnan(self["defect_rate"])
        if way is Way.SUPPLIER:
            return is_rated & ~np.isnan(self["inspected_prices"]).all(axis=1)
        if way is Way.NONE:
            return is_rated & ((self["escape_cost"] > 0) | (self["defect_rate"] == 0))
        return is_rated

    def cost(self, way: Way) -> tuple[DiscountLot, dict[int, Fault]]:
        """Every row costed that way, with NaN and a fault where it cannot be."""
        arguments = dict(self.columns)
        inspected = arguments.pop("inspected_prices")
        if way is Way.NONE:
            arguments |= _NO_SCREENING | {"false_accept": 1.0}
        if way is Way.SUPPLIER:
            starts = np.where(np.isnan(inspected), np.nan, self["break_quantities"])
            arguments |= _NO_SCREENING | _NO_DEFECTS
            arguments |= {"break_quantities": starts, "break_prices": inspected}
        result, faults = attempt(discount_lot, **arguments)
        return result, {index[0]: fault for index, fault in faults.items()}

    def lowest_cost(self, ways: Sequence[Way] = WAYS) -> Numbers:
        lowest = np.full(len(self), np.nan)
        for way in ways:
            if (allowed := self.allows(way)).any():
                costs = self.rows(allowed).cost(way)[0].total_cost
                lowest[allowed] = np.fmin(lowest[allowed], costs)
        return lowest
