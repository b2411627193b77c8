"""The Quotes tables: rows grouped by item and supplier, with replies last."""

from collections import defaultdict

from eoqbooks.case.drafts import Break, Origin, Quote, supplier_key
from eoqbooks.case.items import Catalogue
from eoqbooks.case.quote_rows import TERMS, quote_from
from eoqbooks.case.replies import Key, take_reply
from eoqbooks.case.settings import Settings
from eoqbooks.columns import QUOTES
from eoqbooks.problems import Problems
from eoqbooks.reading.inputs import Inputs
from eoqbooks.reading.tables import Table
from eoqbooks.reading.values import BAD


def read_quotes(inputs: Inputs, catalogue: Catalogue, settings: Settings) -> list[Quote]:
    """Each item also gets its own. Terms are as typed: `fill_defaults` completes them."""
    problems = inputs.problems
    names: dict[str, str] = {}
    earlier: dict[Key, Origin] = defaultdict(list)
    replies: list[dict[Key, Origin]] = []
    for table in sorted(inputs.of(QUOTES), key=lambda table: table.is_reply):
        if table.is_reply:
            replies.append(defaultdict(list))
        _group(table, replies[-1] if table.is_reply else earlier, catalogue, names, problems)

    quotes = {key: quote_from(*key, origin, settings, problems) for key, origin in earlier.items()}
    for reply in replies:
        take_reply(reply, quotes, settings, problems)
    for quote in quotes.values():
        quote.item.quotes.append(quote)
    return list(quotes.values())


def fill_defaults(quote: Quote, settings: Settings) -> None:
    for name in TERMS:
        if name in settings and getattr(quote, name) is None and not name.startswith("defect"):
            if settings[name].value is BAD:
                quote.drop(f"{name} at {settings[name].place} is unusable")
            else:
                setattr(quote, name, settings[name].value)
    if per := quote.price_per:
        quote.breaks = [Break(s, p / per, i and i / per) for s, p, i in quote.breaks]


def _group(
    table: Table,
    groups: dict[Key, Origin],
    catalogue: Catalogue,
    names: dict[str, str],
    problems: Problems,
) -> None:
    rows = zip(*map(table.column, ("item", "supplier", "unit_price")), strict=True)
    above, item = (None, None), None
    for record, (code, supplier, price) in enumerate(rows):
        if table.is_reply:
            # Suppliers add rows for more breaks, and leave our columns blank in them.
            code, supplier = above = (code or above[0], supplier or above[1])
        if item and code is None and price is not None:
            item.notes.append(f"The row at {table.place(record)} has no item, and was left out.")
        item = catalogue.find(code) if isinstance(code, str) else None
        if item and isinstance(supplier, str):
            groups[item, names.setdefault(supplier_key(supplier), supplier)].append((table, record))
            continue
        if table.is_reply and price is None:
            continue
        for name, value in (("item", code), ("supplier", supplier)):
            if value is None:
                problems.error(
                    table.place(record, name), f"{name} is blank.", "Type it in every row."
                )
        if item:
            item.notes.append(
                f"The quote at {table.place(record)} was dropped: it has no supplier."
            )
        elif isinstance(code, str):
            advice = f"Add it to Items, or correct the code.{catalogue.hint(code)}"
            problems.error(
                table.place(record), f"Item {code} is quoted, but is not in Items.", advice
            )
