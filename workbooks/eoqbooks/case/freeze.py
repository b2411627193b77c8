"""From drafts, which the joining steps complete, to the case that nothing changes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np

from eoqbooks.case.assemble import _require_one_currency, _warn_of_unlikely_prices
from eoqbooks.case.case import Case, ItemLabel, QuoteLabel, SupplierLabel
from eoqbooks.case.drafts import Item, Quote, supplier_key
from eoqbooks.case.items import Catalogue, require_costs
from eoqbooks.case.quotes import fill_defaults, read_quotes
from eoqbooks.case.receipts import _lots
from eoqbooks.case.settings import read_settings
from eoqbooks.columns import QUOTES, RECEIPTS
from eoqbooks.problems import Place
from eoqbooks.reading.currencies import could_be_one
from eoqbooks.reading.inputs import Inputs, require_table
from eoqbooks.reading.values import BAD
from eoqcore.sourcing.case import NOBODY, Columns, Facts, Items, Policy, Quotes, Receipts, Suppliers

Table = TypeVar("Table", bound=Columns)


def build_case(inputs: Inputs) -> Case:
    require_table(inputs, QUOTES)
    problems, settings = inputs.problems, read_settings(inputs)
    catalogue = Catalogue(inputs, settings)
    quotes = read_quotes(inputs, catalogue, settings)
    quoting = {supplier_key(quote.supplier) for quote in quotes}
    lots = [lot for t in inputs.of(RECEIPTS) for lot in _lots(t, catalogue, quoting, problems)]
    usual = {n: settings[n].value for n in ("defect_rate", "defect_sd") if n in settings}
    currencies: set[str] = set()
    for item in catalogue.items:
        for quote in item.quotes:
            fill_defaults(quote, settings)
        if item.undecided or not item.demand:
            continue
        require_costs(item, problems)
        currencies |= _require_one_currency(item, settings, problems)
        if not item.quotes:
            problems.error(item.place, f"Item {item.code} has no quote.", "Add one to Quotes.")
            item.give_up("it has no quote")
        for quote in item.quotes:
            if any(value is BAD and getattr(quote, n) is None for n, value in usual.items()):
                quote.drop("the defect rate in Settings is unusable")
            if quote.is_live:
                _warn_of_unlikely_prices(quote, problems)
    if not could_be_one(currencies):
        found = f"Items are priced in different currencies ({', '.join(sorted(currencies))})."
        problems.warn(Place(), found, "Totals add them up unconverted.")

    items, live = catalogue.items, [quote for quote in quotes if quote.is_live]
    named = [q.supplier for q in quotes] + [i.current_supplier or "" for i in items]
    names = {
        supplier_key(name): name
        for name in reversed(named + [lot.supplier for lot in lots])
        if name
    }
    suppliers = sorted(names.values())
    number = {supplier_key(name): n for n, name in enumerate(suppliers)}
    position: dict[Item | None, int] = {item: n for n, item in enumerate(items)}
    current = [number.get(supplier_key(item.current_supplier or ""), NOBODY) for item in items]
    counts = Counter(quote.supplier for quote in quotes)
    facts = Facts(
        items=_columns(
            Items,
            items,
            current_supplier=np.array(current, dtype=np.intp),
            current_inspection=np.array([""] * len(items), dtype=str),
        ),
        quotes=_quotes(live, position, number),
        todays_quotes=_quotes([quote for quote in live if quote.is_current], position, number),
        receipts=Receipts(
            np.array([position.get(lot.item, NOBODY) for lot in lots], dtype=np.intp),
            np.array([number[lot.supplier] for lot in lots], dtype=np.intp),
            np.array([lot.received for lot in lots]),
            np.array([lot.rejected for lot in lots]),
        ),
        suppliers=_columns(Suppliers, suppliers),
        policy=Policy(**{name: value for name, value in usual.items() if value is not BAD}),
    )
    return Case(
        facts,
        items=tuple(map(_item_label, items)),
        quotes=tuple(map(_quote_label, live)),
        suppliers=tuple(SupplierLabel(name, counts[name], Place()) for name in suppliers),
        settings=MappingProxyType(settings),
        problems=tuple(problems),
        columns=tuple(column for table in inputs.tables for column in table.understood),
        derivations=(),
        files=tuple(inputs.files),
    )


def _columns(kind: type[Table], records: Sequence[object], **given: Any) -> Table:
    numbers = {
        field.name: np.array([getattr(record, field.name, None) for record in records], dtype=float)
        for field in fields(kind)
        if field.name not in given
    }
    return kind(**numbers, **given)


def _quotes(
    quotes: list[Quote], position: dict[Item | None, int], number: dict[str, int]
) -> Quotes:
    width = max((len(quote.breaks) for quote in quotes), default=1)
    padded = [
        [
            *((*b, quote.multiple or 1) for b in quote.breaks),
            *[(None,) * 4] * (width - len(quote.breaks)),
        ]
        for quote in quotes
    ]
    breaks = np.array(padded, dtype=float).reshape(len(quotes), width, 4).transpose(2, 0, 1)
    names = ("break_quantities", "break_prices", "inspected_prices", "multiples")
    return _columns(
        Quotes,
        quotes,
        item=np.array([position[quote.item] for quote in quotes], dtype=np.intp),
        supplier=np.array([number[supplier_key(q.supplier)] for q in quotes], dtype=np.intp),
        incremental=np.array([quote.schedule == "incremental" for quote in quotes], dtype=bool),
        min_order=np.array([quote.order_minimum for quote in quotes], dtype=float),
        **dict(zip(names, breaks, strict=True)),
    )


def _item_label(item: Item) -> ItemLabel:
    dropped = (
        f"The quote from {q.supplier} was dropped: {q.dropped}." for q in item.quotes if q.dropped
    )
    notes = (*dropped, *item.notes[:10])
    idle = "There is no demand, so order nothing."
    return ItemLabel(item.code, item.description, "", item.undecided, idle, notes, item.origin)


def _quote_label(quote: Quote) -> QuoteLabel:
    tiers = tuple((b.start, quote.price_per or 1.0, quote.price_per or 1.0) for b in quote.breaks)
    return QuoteLabel(
        quote.remark, "", min(quote.currencies, default=""), "", 1.0, tiers, quote.origin
    )
