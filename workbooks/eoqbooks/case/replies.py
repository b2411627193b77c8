"""Putting a supplier's reply in place of its earlier quotes."""

from eoqbooks.case.drafts import Item, Origin, Quote, place_of
from eoqbooks.case.quote_rows import TERMS, quote_from
from eoqbooks.case.settings import Settings
from eoqbooks.problems import Problems
from eoqbooks.reading.currencies import could_be_one

Key = tuple[Item, str]
# A form does not show these, so a blank in a reply cannot mean that they are gone.
_CARRIED_OVER = ("defect_rate", "defect_sd", "freight", "reject_credit", "order_minimum")


def take_reply(
    reply: dict[Key, Origin], quotes: dict[Key, Quote], settings: Settings, problems: Problems
) -> None:
    priced = {key for key, origin in reply.items() if place_of(origin, "unit_price")}
    for key, origin in reply.items():
        old = quotes.get(key)
        if key not in priced:
            _pass_over(Quote(*key, origin), old, problems)
            if old and priced:
                old.remark = (
                    f"{old.supplier} replied without a price: check that it still supplies this."
                )
            continue
        new = quote_from(*key, origin, settings, problems)
        # A form asks for the price of one unit, whatever Settings says.
        new.price_per = new.price_per or 1.0
        if old and old.origin[0][0].is_reply:
            _require_agreement(old, new, problems)
            continue
        quotes[key] = new
        if old:
            _replace(old, new, problems)


def _pass_over(blank: Quote, old: Quote | None, problems: Problems) -> None:
    found = f"{blank.supplier} gave no unit price for {blank.item.code}."
    stands = "The earlier quote stands." if old else ""
    changed = [
        name
        for name in ("inspected_price", *TERMS)
        if name != "currency"
        and any(
            table.column(name)[n] not in (None, getattr(old, name, None))
            for table, n in blank.origin
        )
    ]
    if changed:
        found += f" So its {', '.join(changed)} did not count."
        problems.warn(blank.place, found, f"Type the price to use them. {stands}")
    else:
        problems.note(blank.place, found, stands)


def _require_agreement(old: Quote, new: Quote, problems: Problems) -> None:
    same = all(getattr(new, name) in (None, getattr(old, name)) for name in TERMS)
    if not same or new.breaks != old.breaks:
        found = f"{new.supplier} also quotes {new.item.code} in {old.place.file}, on other terms."
        problems.error(new.place, found, "Take the older reply out of the folder.")
        old.drop("two replies disagree")


def _replace(old: Quote, new: Quote, problems: Problems) -> None:
    kept = [n for n in _CARRIED_OVER if getattr(new, n) is None and getattr(old, n) is not None]
    if "defect_sd" in kept and new.defect_rate is not None:
        kept.remove("defect_sd")
    for name in kept:
        setattr(new, name, getattr(old, name))
    if "freight" in kept and not could_be_one({*old.currencies, *new.currencies}):
        found = f"The reply for {new.item.code} changes the currency, and gives no freight."
        problems.error(new.place, found, "Type the freight in the new currency, or 0.")
        new.drop("its freight is in another currency")
    new.item.notes.append(f"The reply from {new.supplier} replaces its earlier quote.")
    found = f"This reply replaces the quote from {new.supplier} for {new.item.code} at {old.place}."
    problems.note(new.place, found, f"Kept from that quote: {', '.join(kept)}." if kept else "")
