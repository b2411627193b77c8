"""Past order lines, as demand, today's policy, a quote for each supplier, lead times and receipts."""

from datetime import date
from typing import Any

import numpy as np

from eoqbooks.columns import ITEMS, QUOTES, RECEIPTS
from eoqbooks.reading.keys import supplier_key
from eoqbooks.reading.shapes.derived import Derived, rows_by_group
from eoqbooks.reading.shapes.given import Given
from eoqbooks.reading.shapes.history import Lines
from eoqbooks.reading.shapes.purchases import Purchases, purchases_in
from eoqbooks.reading.tables import Rank, Table
from eoqcore.arrays import Flags, Numbers

_COPIED = ("unit", "unit_size", "currency", "discount")


def from_orders(lines: Lines, given: Given, today: date) -> Derived:
    derived = Derived()
    if bought := purchases_in(lines, given, today, derived.problems):
        _add_items(bought, lines, given, derived)
        _add_quotes(bought, lines, given, derived)
        _add_receipts(bought, lines, given, derived)
    return derived


def _add_items(bought: Purchases, lines: Lines, given: Given, derived: Derived) -> None:
    tally, year = bought.tally, bought.tally.year
    good = tally.units - np.nan_to_num(bought.rejected * tally.size)
    totals = np.bincount(tally.item[year.holds], good[year.holds], len(tally.keys)).tolist()
    orders = np.bincount(tally.item[bought.in_year], minlength=len(tally.keys)).tolist()
    current, lots = (
        _current_pairs(bought, given),
        _medians(bought.pair, tally.units, bought.in_year),
    )
    of_item, of_pair = (
        rows_by_group(lines, tally.item, year.holds),
        rows_by_group(lines, bought.pair, bought.in_year),
    )
    method = f"The units ordered {year}" + ", less rejects" * bool(np.nansum(bought.rejected)) + "."
    rows = []
    for number, (key, code) in enumerate(zip(tally.keys, tally.codes, strict=True)):
        row, typed = (
            tally.item_row(number, totals[number], given, "ordered"),
            given.items.get(key, {}),
        )
        if isinstance(row.get("demand"), float):
            derived.trace(code, None, "demand", row["demand"], method, of_item.get(number, ()))
        if (pair := current.get(number)) is not None:
            supplier = bought.pairs[pair][3]
            if "current_supplier" not in typed:
                row["current_supplier"] = supplier
                derived.trace(
                    code,
                    supplier,
                    "current_supplier",
                    supplier,
                    "The most units in the last year.",
                    of_pair[pair],
                )
            if "current_lot" not in typed:
                row["current_lot"] = lots[pair]
                row |= {"past_orders": orders[number] * year.scale} if "demand" in row else {}
                derived.trace(
                    code,
                    supplier,
                    "current_lot",
                    lots[pair],
                    "Its median order in the last year.",
                    of_pair[pair],
                )
        rows.append(row)
    derived.add(ITEMS, lines, tally.first_lines, rows)


def _current_pairs(bought: Purchases, given: Given) -> dict[int, int]:
    """By item: the supplier that Items names, or else the one with the most units, and then the latest."""
    latest = np.zeros(len(bought.pairs))
    np.maximum.at(latest, bought.pair[bought.in_year], bought.days[bought.in_year])
    current = {}
    for pair in np.lexsort((latest, bought.pair_units)).tolist():
        item, key, supplier, _ = bought.pairs[pair]
        typed = given.items.get(key, {}).get("current_supplier")
        if latest[pair] and (not isinstance(typed, str) or supplier_key(typed) == supplier):
            current[item] = pair
    return current


def _add_quotes(bought: Purchases, lines: Lines, given: Given, derived: Derived) -> None:
    pair, count = bought.pair, len(bought.pairs)
    priced = np.flatnonzero(bought.is_order & (bought.price > 0))
    priced = priced[np.argsort(bought.days[priced], kind="stable")]
    latest = np.full(count, -1)
    latest[pair[priced]] = priced
    # Against its latest price, so that no currency need be converted here.
    each = bought.price * (1 - lines.numbers("discount", 0)) / bought.price_per / bought.tally.size
    currency = lines.numbered("currency", str.upper)[0]
    alike = bought.in_year & (each > 0) & (currency == currency[latest[pair]])
    ratio = each / each[latest[pair]] if count else each
    level, _ = _means(pair, ratio, alike, count, bought.tally.units)
    _, spread = _means(pair, ratio, alike, count)
    lead, lead_sd = _means(pair, bought.lead_time, ~np.isnan(bought.lead_time), count)
    timed = rows_by_group(lines, pair, ~np.isnan(bought.lead_time))
    first_lines = np.unique(pair, return_index=True)[1][int((pair < 0).any()) :].tolist()

    at, rows = [], []
    for number, (item, key, supplier, name) in enumerate(bought.pairs):
        code, line = bought.tally.codes[item], int(latest[number])
        typed = given.quotes.get(("", supplier), {}) | given.quotes.get((key, supplier), {})
        row: dict[str, Any] = {"item": code, "supplier": name}
        if bought.pair_units[number] > 0 and line >= 0:
            table, record = lines.at(line)
            row |= {
                column: table.column(column)[record] for column in _COPIED if column in table.values
            }
            row |= {
                "unit_price": float(bought.price[line]),
                "price_per": float(bought.price_per[line]),
            }
            row |= {"units": float(bought.pair_units[number]), "price_level": level[number] or 1.0}
            day = date.fromordinal(int(bought.days[line]))
            row |= {
                "price_spread": spread[number] or 0.0,
                "note": f"The price is that of the order of {day}.",
            }
            derived.trace(
                code,
                name,
                "unit_price",
                row["unit_price"],
                "Its latest price above 0, as typed.",
                [(table.source, str(lines.rows[line]))],
            )
        elif (
            bought.pair_units[number] > 0
            and "unit_price" not in typed
            and lines.has("unit_price").any()
        ):
            found = f"{name} has no price above 0 for {code}, so it has no quote."
            derived.problems.warn(
                lines.place(first_lines[number], "unit_price"), found, "", "no price"
            )
        if "unit_price" not in row and "unit_price" not in typed:
            continue
        for figure, values, method in (
            ("lead_time_days", lead, "The mean days from order to delivery, over all years."),
            ("lead_time_sd_days", lead_sd, "The standard deviation of those days."),
        ):
            if values[number] is not None and figure not in typed:
                row[figure] = values[number]
                derived.trace(
                    code, name, figure, row[figure], method, timed[number] if row[figure] else ()
                )
        at.append(line if line >= 0 else first_lines[number])
        rows.append(row)
    quotes = derived.add(QUOTES, lines, at, rows)
    shown = (
        (lines.at(line) for line in at) if any(table.currencies for table in lines.tables) else ()
    )
    quotes.currencies = {
        n: t.currencies[record] for n, (t, record) in enumerate(shown) if record in t.currencies
    }


def _add_receipts(bought: Purchases, lines: Lines, given: Given, derived: Derived) -> None:
    is_new = np.array(
        [(key, supplier) not in given.received for _, key, supplier, _ in bought.pairs] + [False]
    )
    is_lot = (bought.examined > 0) & is_new[bought.pair]
    if not (at := np.flatnonzero(is_lot).tolist()):
        return
    values = {name: list(map(lines.column(name).__getitem__, at)) for name in ("item", "supplier")}
    values |= {"received": bought.examined[at].tolist(), "rejected": bought.rejected[at].tolist()}
    source = lines.tables[0].source
    derived.tables.append(
        Table(RECEIPTS, source, lambda n, name: lines.place(at[n], name), values, Rank.HISTORY)
    )
    examined, rejected = (
        np.bincount(bought.pair[is_lot], c[is_lot]).tolist()
        for c in (bought.examined, bought.rejected)
    )
    for number, rows in rows_by_group(lines, bought.pair, is_lot).items():
        item, _, _, name = bought.pairs[number]
        method = f"Of {examined[number]:,.10g} units examined, over all years."
        derived.trace(bought.tally.codes[item], name, "rejected", rejected[number], method, rows)


def _means(
    group: Numbers, values: Numbers, among: Flags, groups: int, weights: Numbers = None
) -> tuple[list[float | None], list[float | None]]:
    """Each group's mean and its sample standard deviation. None where it has too few values."""
    group, values = group[among], values[among]
    weights = np.ones(len(group)) if weights is None else weights[among]
    total = np.bincount(group, weights, groups)
    with np.errstate(all="ignore"):
        mean = np.bincount(group, weights * values, groups) / total
        sd = np.sqrt(
            np.bincount(group, weights * (values - mean[group]) ** 2, groups) / (total - 1)
        )
    sd[total < 2] = np.nan
    means, sds = (
        [None if v != v else v for v in column.round(9).tolist()] for column in (mean, sd)
    )
    return means, sds


def _medians(group: Numbers, values: Numbers, among: Flags) -> dict[int, float]:
    order = np.lexsort((values[among], group[among]))
    ranked = values[among][order]
    groups, starts, sizes = np.unique(group[among][order], return_index=True, return_counts=True)
    middles = (ranked[starts + (sizes - 1) // 2] + ranked[starts + sizes // 2]) / 2
    return dict(zip(groups.tolist(), middles.tolist(), strict=True))
