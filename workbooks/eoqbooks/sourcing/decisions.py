"""A row for each item: what to order from whom, or why that cannot be said."""

from typing import NamedTuple

import numpy as np

from eoqbooks.case.assemble import Case
from eoqbooks.case.drafts import Item
from eoqbooks.sourcing.baselines import list_price_costs, todays_costs
from eoqbooks.sourcing.options import Option, max_prices, runner_up
from eoqcore import reorder_point

DAYS_A_YEAR = 365


class Decision(NamedTuple):
    item: str
    supplier: str | None = None
    inspection: str | None = None
    lot: float | None = None
    unit_price: float | None = None
    total_cost: float | None = None
    cost_per_good_unit: float | None = None
    orders_per_year: float | None = None
    reorder_point: float | None = None
    max_price: float | None = None
    runner_up: str | None = None
    saving: float | None = None
    note: str = ""
    description: str | None = None
    saving_vs_today: float | None = None
    saving_vs_list: float | None = None


def decide(case: Case, options: dict[Item, list[Option]]) -> list[Decision]:
    today, listed = todays_costs(case, options), list_price_costs(options)
    levels = _reorder_points([ranked[0] for ranked in options.values()])
    decisions = []
    for item in case.items:
        if item not in options:
            decisions.append(_without_supplier(item))
            continue
        ranked, best = options[item], options[item][0]
        second = runner_up(ranked, best.quote)
        decisions.append(
            Decision(
                item=item.code,
                supplier=best.quote.supplier,
                inspection=best.inspection,
                lot=best.lot,
                unit_price=best.unit_price,
                total_cost=best.total_cost,
                cost_per_good_unit=best.total_cost / item.demand,
                orders_per_year=1 / best.cycle,
                reorder_point=levels.get(item),
                max_price=max_prices(ranked).get(best.quote),
                runner_up=second.quote.supplier if second else None,
                saving=_saving(second.total_cost if second else None, best),
                note=_note(item, _what_bound(best), _doubt(best), best.quote.remark),
                description=item.description,
                saving_vs_today=_saving(today.get(item), best),
                saving_vs_list=_saving(listed.get(item), best),
            )
        )
    return decisions


def _without_supplier(item: Item) -> Decision:
    row = Decision(item.code, description=item.description)
    if item.undecided or item.demand:
        reason = item.undecided or "no quote could be used"
        return row._replace(note=_note(item, f"No decision: {reason}."))
    note = _note(item, "There is no demand, so order nothing.")
    return row._replace(lot=0.0, total_cost=0.0, orders_per_year=0.0, note=note)


def _note(item: Item, *first: str) -> str:
    dropped = (
        f"The quote from {q.supplier} was dropped: {q.dropped}." for q in item.quotes if q.dropped
    )
    return " ".join(filter(None, [*first, *dropped, *item.notes[:10]]))


def _saving(other: float | None, best: Option) -> float | None:
    if other is None:
        return None
    return other - best.total_cost if abs(other - best.total_cost) > abs(other) * 1e-12 else 0.0


def _what_bound(best: Option) -> str:
    quote, step = best.quote, best.quote.multiple or 1
    first, *later = (
        b.start for b in quote.breaks if b.inspected_price or best.inspection != "supplier"
    )
    first = max(first, quote.order_minimum or 0)
    if quote.max_order and best.lot + step > quote.max_order:
        return f"Held to the largest order, {quote.max_order:,.10g}."
    if first > step and best.lot - step < first:
        return f"Raised to the minimum order, {first:,.10g}."
    for start in later if quote.schedule != "incremental" else []:
        if best.lot - step < start <= best.lot:
            return f"Raised to the price break at {start:,.10g}."
    rises = (b.start for b in quote.breaks[1:] if b.unit_price > best.unit_price)
    if start := next((start for start in rises if best.lot < start <= best.lot + step), 0):
        return f"Held below the dearer price from {start:,.10g}."
    return f"In multiples of {step:,.10g}." if step != 1 else ""


def _doubt(best: Option) -> str:
    source = best.quote.defect_source
    if best.inspection != "supplier" and source == "Settings":
        return "The defect rate is the default from Settings."
    return f"The defect rate is from {source}." if source.endswith("rejected whole") else ""


def _reorder_points(winners: list[Option]) -> dict[Item, float]:
    timed = [best for best in winners if best.quote.lead_time_days is not None]
    items = [best.quote.item for best in timed]
    levels = reorder_point(
        demand=[item.demand for item in items],
        lead_time=np.array([best.quote.lead_time_days for best in timed]) / DAYS_A_YEAR,
        demand_sd=[item.demand_sd or 0.0 for item in items],
        service_level=[item.service_level or 0.0 for item in items],
        backorder=[best.backorder for best in timed],
    )
    return dict(zip(items, levels.tolist(), strict=True))
