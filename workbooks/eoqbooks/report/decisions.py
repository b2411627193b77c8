"""A row for each item: what to order from whom, or why that cannot be said."""

from collections.abc import Mapping
from typing import NamedTuple

from eoqbooks.case.case import Case, ItemLabel
from eoqbooks.report.words import INSPECTIONS, defect_sources, figures, named, supplier_names
from eoqcore.sourcing.baselines import Baseline
from eoqcore.sourcing.bounds import Bound, what_bound
from eoqcore.sourcing.groups import pick
from eoqcore.sourcing.offers import Way
from eoqcore.sourcing.plan import Plan

_BOUNDS = {
    Bound.NOTHING: "",
    Bound.LARGEST_ORDER: "Held to the largest order, {}.",
    Bound.MINIMUM_ORDER: "Raised to the minimum order, {}.",
    Bound.PRICE_BREAK: "Raised to the price break at {}.",
    Bound.DEARER_PRICE: "Held below the dearer price from {}.",
    Bound.MULTIPLE: "In multiples of {}.",
}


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


def decision_rows(
    case: Case, plan: Plan, today: Baseline, listed: Baseline, notes: Mapping[int, list[str]]
) -> list[Decision]:
    options, award, best = plan.options, plan.award, plan.winners
    numbers = {
        "lot": plan.by_item(best.lot),
        "unit_price": plan.by_item(best.unit_price),
        "total_cost": plan.by_item(best.total_cost),
        "cost_per_good_unit": plan.by_item(best.total_cost / case.facts.items.demand[best.item]),
        "orders_per_year": plan.by_item(1 / best.cycle),
        "reorder_point": plan.reorder_points(),
        "max_price": plan.by_item(plan.max_prices()[best.quote]),
        "saving": plan.saving_against(pick(options.total_cost, award.runner_up)),
        "saving_vs_today": plan.saving_against(today.total_cost),
        "saving_vs_list": plan.saving_against(listed.total_cost),
    }
    rivals = pick(case.facts.quotes.supplier, pick(options.quote, award.runner_up))
    columns = {name: figures(column) for name, column in numbers.items()} | {
        "item": [label.code for label in case.items],
        "description": [label.description for label in case.items],
        "supplier": supplier_names(case, plan.suppliers),
        "inspection": named(INSPECTIONS, pick(options.way, award.winner)),
        "runner_up": supplier_names(case, rivals),
        "note": _notes(case, plan, notes),
    }
    rows = map(Decision, *(columns[name] for name in Decision._fields))
    return [
        row
        if demand or label.undecided
        else row._replace(lot=0.0, total_cost=0.0, orders_per_year=0.0)
        for row, label, demand in zip(rows, case.items, case.facts.items.demand, strict=True)
    ]


def _notes(case: Case, plan: Plan, found: Mapping[int, list[str]]) -> list[str]:
    won, notes = _winners_notes(case, plan), []
    for item, (label, demand) in enumerate(zip(case.items, case.facts.items.demand, strict=True)):
        first = won.get(item) or [_why_no_supplier(label, demand)]
        notes.append(" ".join(filter(None, [*first, *found.get(item, ()), *label.notes])))
    return notes


def _why_no_supplier(label: ItemLabel, demand: float) -> str:
    if label.undecided or demand:
        return f"No decision: {label.undecided or 'no quote could be used'}."
    return label.idle


def _winners_notes(case: Case, plan: Plan) -> dict[int, list[str]]:
    best, notes = plan.winners, {}
    columns = (best.item, best.quote, best.way, *what_bound(best, plan.offers))
    sources = defect_sources(plan.rates.rows(best.quote))
    for item, quote, way, bound, quantity, source in zip(
        *(column.tolist() for column in columns), sources, strict=True
    ):
        limit = _BOUNDS[bound].format(f"{quantity:,.10g}")
        notes[item] = [limit, _doubt(way, source), case.quotes[quote].caveat]
    return notes


def _doubt(way: int, source: str) -> str:
    if way != Way.SUPPLIER and source == "Settings":
        return "The defect rate is the default from Settings."
    return f"The defect rate is from {source}." if source.endswith("rejected whole") else ""
