"""All tables joined into one case: items with their quotes, checked against each other."""

from eoqbooks.case.drafts import Item, Quote, currencies_of, place_of
from eoqbooks.case.settings import Settings
from eoqbooks.problems import Place, Problems
from eoqbooks.reading.currencies import could_be_one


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
