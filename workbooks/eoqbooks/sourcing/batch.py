"""Many quotes as columns of discount_lot's arguments, and the three ways of inspecting them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from eoqbooks.case.drafts import Quote
from eoqcore import DiscountLot, Fault, attempt, discount_lot
from eoqcore.arrays import Flags, Numbers

Way = Literal["none", "buyer", "supplier"]
# In the order that settles a tie.
WAYS: tuple[Way, ...] = ("none", "buyer", "supplier")
UNAIDED: tuple[Way, ...] = ("none", "buyer")

_OF_THE_ITEM = """demand order_cost holding_rate screen_rate screen_cost backorder_cost false_reject
    false_accept escape_cost salvage"""
_OF_THE_QUOTE = "defect_rate defect_sd reject_credit multiple max_order freight order_minimum"
_NO_SCREENING = dict.fromkeys(("screen_rate", "screen_cost", "false_reject"))
_NO_DEFECTS = dict.fromkeys(("defect_rate", "defect_sd"))


@dataclass(frozen=True)
class Batch:
    columns: dict[str, Any]

    @classmethod
    def of(cls, quotes: Sequence[Quote]) -> "Batch":
        def column(records: Sequence[object], name: str) -> Numbers:
            return np.array([getattr(record, name) or 0.0 for record in records])

        items = [quote.item for quote in quotes]
        columns = {name: column(items, name) for name in _OF_THE_ITEM.split()}
        columns |= {name: column(quotes, name) for name in _OF_THE_QUOTE.split()}
        columns["order_cost"] += columns.pop("freight")
        columns["min_order"] = columns.pop("order_minimum")
        columns["multiple"] = np.where(columns["multiple"] > 0, columns["multiple"], 1.0)
        columns["schedule"] = np.array([quote.schedule for quote in quotes], dtype=object)

        width = max((len(quote.breaks) for quote in quotes), default=1)
        padded = [[*quote.breaks, *[(None,) * 3] * (width - len(quote.breaks))] for quote in quotes]
        breaks = np.array(padded, dtype=float).reshape(len(quotes), width, 3).transpose(2, 0, 1)
        names = ("break_quantities", "break_prices", "inspected_prices")
        return cls(columns | dict(zip(names, breaks, strict=True)))

    def __getitem__(self, name: str) -> Numbers:
        return self.columns[name]

    def rows(self, chosen: Any) -> "Batch":
        return Batch({name: column[chosen] for name, column in self.columns.items()})

    def changed(self, **columns: Numbers) -> "Batch":
        return Batch(self.columns | columns)

    def repriced(self, factor: Numbers) -> "Batch":
        names = ("break_prices", "inspected_prices")
        return self.changed(**{name: self[name] * factor[:, None] for name in names})

    def allows(self, way: Way) -> Flags:
        if way == "supplier":
            return ~np.isnan(self["inspected_prices"]).all(axis=1)
        return (way == "buyer") | (self["escape_cost"] > 0) | (self["defect_rate"] == 0)

    def cost(self, way: Way) -> tuple[DiscountLot, dict[int, Fault]]:
        """Every row costed that way, with NaN and a fault where it cannot be."""
        arguments = dict(self.columns)
        inspected = arguments.pop("inspected_prices")
        if way == "none":
            arguments |= _NO_SCREENING | {"false_accept": 1.0}
        if way == "supplier":
            starts = np.where(np.isnan(inspected), np.nan, self["break_quantities"])
            arguments |= _NO_SCREENING | _NO_DEFECTS
            arguments |= {"break_quantities": starts, "break_prices": inspected}
        result, faults = attempt(discount_lot, **arguments)
        return result, {index[0]: fault for index, fault in faults.items()}

    def lowest_cost(self, ways: Sequence[Way] = WAYS) -> Numbers:
        lowest = np.full(len(self["demand"]), np.nan)
        for way in ways:
            if (allowed := self.allows(way)).any():
                costs = self.rows(allowed).cost(way)[0].total_cost
                lowest[allowed] = np.fmin(lowest[allowed], costs)
        return lowest
