"""Items and quotes, with their defaults filled in. A term that nobody gave is None."""

import unicodedata
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from eoqbooks.problems import Place
from eoqbooks.reading.currencies import currency_in
from eoqbooks.reading.tables import Table

# The records of a table that an item or a quote was read from.
Origin = list[tuple[Table, int]]


def item_key(code: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", code).casefold().split())


@cache
def supplier_key(name: str) -> str:
    """Acme, Inc. and ACME INC are one supplier, and so are 0042 and 42."""
    key = item_key(name.replace(".", "").replace(",", " "))
    return key.lstrip("0") if key.isdigit() else key


def place_of(origin: Origin, column: str) -> Place | None:
    """The first cell of that column in which something was typed."""
    cells = (table.place(n, column) for table, n in origin if table.column(column)[n] is not None)
    return next(cells, None)


def currencies_of(origin: Origin) -> dict[str, Place]:
    rows = ((table, n) for table, n in reversed(origin) if n in table.currencies)
    return {sign: table.place(n, "unit_price") for table, n in rows for sign in table.currencies[n]}


@dataclass(eq=False, slots=True)
class Item:
    code: str
    origin: Origin
    demand: float = 0.0
    description: str | None = None
    order_cost: float | None = None
    holding_rate: float | None = None
    screen_cost: float | None = None
    screen_rate: float | None = None
    salvage: float | None = None
    backorder_cost: float | None = None
    false_reject: float | None = None
    false_accept: float | None = None
    escape_cost: float | None = None
    demand_sd: float | None = None
    service_level: float | None = None
    current_supplier: str | None = None
    current_lot: float | None = None
    # Why it cannot be decided, or empty.
    undecided: str = ""
    quotes: list["Quote"] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return self.origin[0][0].place(self.origin[0][1])

    def give_up(self, reason: str) -> None:
        self.undecided = self.undecided or reason


class Break(NamedTuple):
    start: float
    unit_price: float
    inspected_price: float | None


@dataclass(eq=False, slots=True)
class Quote:
    item: Item
    supplier: str
    origin: Origin
    breaks: list[Break] = field(default_factory=list)
    defect_rate: float | None = None
    defect_sd: float | None = None
    multiple: float | None = None
    max_order: float | None = None
    lead_time_days: float | None = None
    reject_credit: float | None = None
    schedule: str | None = None
    freight: float | None = None
    currency: str | None = None
    price_per: float | None = None
    order_minimum: float | None = None
    defect_source: str = ""
    # For the decision's note, if this quote wins.
    remark: str = ""
    # Why it cannot be used, or empty.
    dropped: str = ""

    @property
    def place(self) -> Place:
        return self.origin[0][0].place(self.origin[0][1])

    @property
    def currencies(self) -> dict[str, Place]:
        """Each currency that its rows show, and where."""
        shown = currencies_of(self.origin)
        if self.currency:
            shown.setdefault(currency_in(self.currency) or self.currency.upper(), self.place)
        return shown

    @property
    def is_live(self) -> bool:
        """Whether it is to be costed."""
        return not (self.dropped or self.item.undecided) and self.item.demand > 0

    @property
    def is_current(self) -> bool:
        return supplier_key(self.supplier) == supplier_key(self.item.current_supplier or "")

    def drop(self, reason: str) -> None:
        self.dropped = self.dropped or reason
