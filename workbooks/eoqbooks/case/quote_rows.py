"""One quote from its rows."""

from typing import Any

from eoqbooks.case.drafts import Break, Item, Origin, Quote
from eoqbooks.case.settings import Settings
from eoqbooks.columns import OF_A_BREAK, QUOTES
from eoqbooks.problems import Place, Problems
from eoqbooks.reading.values import BAD, as_text
from eoqcore.rules import MAX_BREAKS

TERMS = [n for n in QUOTES.columns if n not in ("item", "supplier", "max_quantity", *OF_A_BREAK)]


def quote_from(
    item: Item, supplier: str, origin: Origin, settings: Settings, problems: Problems
) -> Quote:
    quote = Quote(item, supplier, origin)
    breaks: dict[float, Break] = {}
    ends: list[tuple[float, float, Place]] = []
    for table, record in origin:
        cells = {name: values[record] for name, values in table.values.items()}
        for name, value in cells.items():
            if value is BAD:
                quote.drop(f"{name} at {table.place(record, name)} is unusable")
            elif value is not None and name in TERMS and getattr(quote, name) != value:
                _take_term(quote, name, value, table.place(record, name), problems)
        start, price, inspected = (_or_default(cells, name, settings) for name in OF_A_BREAK)
        if BAD in cells.values() or (
            table.is_reply and not price and not cells.get("inspected_price")
        ):
            continue
        if BAD in (start, inspected):
            quote.drop("a setting that it needs is unusable")
        elif price is None:
            problems.error(
                table.place(record, "unit_price"), "unit_price is blank.", "Type the price."
            )
            quote.drop("a price is blank")
        else:
            new = Break(start or 0.0, price, inspected or None)
            if breaks.setdefault(new.start, new) != new:
                found = f"{supplier} has two prices for {item.code} from {new.start:g} units."
                advice = "Keep one, or give each its own min_quantity."
                problems.error(table.place(record, "unit_price"), found, advice)
                quote.drop("one break has two prices")
            if cells.get("max_quantity"):
                ends.append((new.start, cells["max_quantity"], table.place(record, "max_quantity")))
    quote.breaks = sorted(breaks.values())
    if len(breaks) > MAX_BREAKS:
        found = f"{supplier} has {len(breaks)} breaks for {item.code}."
        problems.error(quote.place, found, f"Keep at most {MAX_BREAKS}.")
        quote.drop(f"it has more than {MAX_BREAKS} breaks")
    else:
        for end in ends:
            _take_end(quote, *end, problems)
    _warn_if_pieced_together(quote, problems)
    return quote


def _take_term(quote: Quote, name: str, value: Any, place: Place, problems: Problems) -> None:
    if (before := getattr(quote, name)) not in (None, value):
        found = (
            f"{name} is {as_text(value)} here, but {as_text(before)} in another row of the quote."
        )
        problems.error(place, found, "Give it once.")
        quote.drop(f"its rows disagree on {name}")
    setattr(quote, name, value)


def _take_end(quote: Quote, start: float, end: float, place: Place, problems: Problems) -> None:
    """A break's end says nothing new if the next break follows on. Past that, it is the largest order."""
    following = next((later.start for later in quote.breaks if later.start > start), None)
    if following is None or end > following:
        _take_term(quote, "max_order", end, place, problems)
    elif end < following - 1:
        found = f"This break ends at {end:g}, but the next starts at {following:g}."
        problems.error(place, found, "Close the gap, or head the column max_order.")
        quote.drop("its breaks leave a gap")


def _warn_if_pieced_together(quote: Quote, problems: Problems) -> None:
    """An export of old orders has an item, a supplier and a price too, and would add false breaks."""
    (first, _), (last, record) = quote.origin[0], quote.origin[-1]
    if first is not last and len(quote.breaks) > 1:
        found = f"{quote.supplier}'s breaks for {quote.item.code} come from here and from {first.source}."
        problems.warn(last.place(record), found, "Take out any file that is not a current quote.")
        quote.remark = f"This quote was pieced together from {first.source} and {last.source}."


def _or_default(cells: dict[str, Any], name: str, settings: Settings) -> Any:
    value = cells.get(name)
    return settings[name].value if value is None and name in settings else value
