"""All tables joined into one case: items with their quotes, checked against each other."""

from dataclasses import dataclass

from eoqbooks.case.drafts import Item, Quote, currencies_of, place_of, supplier_key
from eoqbooks.case.items import Catalogue, require_costs
from eoqbooks.case.quotes import fill_defaults, read_quotes
from eoqbooks.case.receipts import History
from eoqbooks.case.settings import Settings, read_settings
from eoqbooks.columns import QUOTES
from eoqbooks.problems import Place, Problems
from eoqbooks.reading.currencies import could_be_one
from eoqbooks.reading.inputs import Inputs, require_table


@dataclass(frozen=True)
class Case:
    inputs: Inputs
    settings: Settings
    items: list[Item]
    quotes: list[Quote]
    history: History

    @property
    def problems(self) -> Problems:
        return self.inputs.problems

    def place_of(self, quote: Quote, column: str) -> Place:
        """Where a value that went into a quote's cost was typed."""
        typed = place_of(quote.origin, column) or place_of(quote.item.origin, column)
        is_default = column in self.settings and column != "defect_rate"
        return typed or (self.settings[column].place if is_default else quote.place)


def assemble(inputs: Inputs) -> Case:
    require_table(inputs, QUOTES)
    problems, settings = inputs.problems, read_settings(inputs)
    catalogue = Catalogue(inputs, settings)
    quotes = read_quotes(inputs, catalogue, settings)
    history = History(inputs, catalogue, {supplier_key(quote.supplier) for quote in quotes})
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
            if quote.is_live:
                history.assign_rate(quote, settings, problems)
                _warn_of_unlikely_prices(quote, problems)
    if not could_be_one(currencies):
        found = f"Items are priced in different currencies ({', '.join(sorted(currencies))})."
        problems.warn(Place(), found, "Totals add them up unconverted.")
    return Case(inputs, settings, catalogue.items, quotes, history)


def _require_one_currency(item: Item, settings: Settings, problems: Problems) -> set[str]:
    seen: dict[str, Place] = {
        setting.currency: setting.place
        for name, setting in settings.items()
        if setting.currency and not place_of(item.origin, name)
    }
    quoted = {quote: quote.currencies for quote in item.quotes}
    for shown in (currencies_of(item.origin), *quoted.values()):
        seen |= {sign: place for sign, place in shown.items() if sign not in seen}
    stated = next((quote for quote, shown in quoted.items() if shown), None)
    if stated and not all(quoted.values()) and len(seen) == 1:
        found = f"{stated.supplier} quotes {item.code} in {min(seen)}, and another quote names no currency."
        problems.warn(
            stated.place, found, "They were taken as one. Give --set currency=… to check."
        )
    if could_be_one(set(seen)):
        return set(seen)
    places = "; ".join(f"{currency} at {place}" for currency, place in seen.items())
    found = f"Item {item.code} has more than one currency: {places}."
    problems.error([*seen.values()][-1], found, "Convert them to one.")
    item.give_up(f"it is priced in two currencies ({' and '.join(seen)})")
    return set()


def _warn_of_unlikely_prices(quote: Quote, problems: Problems) -> None:
    for _, price, inspected in quote.breaks:
        refund = (quote.item.salvage or 0) + (quote.reject_credit or 0) * price
        if refund > price:
            found = f"A reject of {quote.item.code} brings back {refund:g}, more than its price {price:g}."
            problems.warn(quote.place, found, "Check salvage and reject_credit.")
            return
        if inspected and not price / 2 <= inspected <= price * 5:
            found = f"The inspected price {inspected:g} is far from the unit price {price:g}."
            problems.warn(
                quote.place, found, "Give the whole price, in the same unit, not a surcharge."
            )
            return
