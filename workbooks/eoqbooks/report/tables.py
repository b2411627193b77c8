"""The report's tables. Their column names are the same in the workbook, in CSV and in JSON."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eoqaddin.glossary import TERMS
from eoqbooks.report.outcome import Outcome
from eoqbooks.report.words import INSPECTIONS, defect_sources, figures, named, supplier_names
from eoqbooks.sheets import style
from eoqbooks.sheets.listing import Field
from eoqcore.sourcing.options import PARTS


class Listing(NamedTuple):
    name: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]]


_ITEM = Field("item", "The item's code.")
_SUPPLIER = Field("supplier", "The supplier.")
_INSPECTION = Field("inspection", "Who inspects: buyer, supplier or none.")
_LOT = Field("lot", "The units to order at a time.", style.WHOLE)
_PRICE = Field("unit_price", "The average price of a unit in that lot.", style.PRICE)
_COST = Field("total_cost", "A year's purchases, ordering, stock and defects.", style.MONEY)
_MAX_PRICE = Field("max_price", "The most to pay this supplier for inspected lots.", style.PRICE)

DECISIONS = (
    _ITEM,
    Field("supplier", "Who to buy from."),
    _INSPECTION,
    _LOT,
    _PRICE,
    _COST,
    Field("cost_per_good_unit", "total_cost over demand.", style.PRICE),
    Field("orders_per_year", "How often you order.", style.DECIMAL),
    Field("reorder_point", TERMS["reorder_point"].meaning + " It needs a lead time.", style.WHOLE),
    _MAX_PRICE,
    Field("runner_up", "The next best supplier."),
    Field("saving", "A year's saving against the runner-up.", style.MONEY),
    Field("note", "What bound the lot, or why there is no decision."),
    Field("description", "From Items."),
    Field(
        "saving_vs_today", "A year's saving against current_supplier and current_lot.", style.MONEY
    ),
    Field(
        "saving_vs_list",
        "A year's saving against the lowest list price and the classic lot.",
        style.MONEY,
    ),
)
OPTIONS = (
    _ITEM,
    Field("rank", "1 is the cheapest for the item.", style.WHOLE),
    _SUPPLIER,
    _INSPECTION,
    _LOT,
    _PRICE,
    _COST,
    *(Field(part, TERMS[part].help, style.MONEY) for part in PARTS),
    _MAX_PRICE,
    Field("defect_rate", "The quote's defect rate, before any inspection.", style.PERCENT),
    Field("defect_sd", TERMS["defect_sd"].meaning, style.PERCENT),
    Field("defect_source", "Where that rate comes from."),
)
SUPPLIERS = (
    _SUPPLIER,
    Field(
        "defect_rate", "Over all its receipts. With none, the mean of its quotes.", style.PERCENT
    ),
    Field("lots", "Its receipts.", style.WHOLE),
    Field("lots_rejected_whole", "These count in its defect rate.", style.WHOLE),
    Field("items_quoted", "The items that it quotes.", style.WHOLE),
    Field("items_won", "The items to buy from it.", style.WHOLE),
    Field("spend", "A year's purchases of the items won.", style.MONEY),
    Field(
        "defect_cost", "What those items cost a year beyond perfect lots at its price.", style.MONEY
    ),
)
_PLACE = (
    Field("file", "The input file."),
    Field("sheet", "Its sheet."),
    Field("cell", "Its cell."),
)
PROBLEMS = (
    Field("severity", "error: something was left out. warning: check it. note: for the record."),
    *_PLACE,
    Field("found", "What was found."),
    Field("advice", "What to type or do instead."),
)
COLUMNS = (
    *_PLACE,
    Field("table", "The table that the sheet was read as."),
    Field("header", "The header as typed."),
    Field("read_as", "The column that it was read as."),
    Field("unit", "The unit of its numbers."),
)


def listings(outcome: Outcome) -> list[Listing]:
    problems = [(p.severity, *p.place, p.found, p.advice) for p in outcome.problems]
    columns = [(*u.place, *u[1:]) for u in outcome.case.columns]
    return [
        Listing("Decisions", _with_lot_format(DECISIONS, outcome), outcome.decisions),
        Listing("Options", _with_lot_format(OPTIONS, outcome), _options(outcome)),
        Listing("Suppliers", SUPPLIERS, outcome.scores),
        Listing("Problems", PROBLEMS, problems),
        Listing("Columns", COLUMNS, columns),
    ]


def lot_format(outcome: Outcome) -> str:
    """Lots are whole unless a multiple is not."""
    return style.PRICE if (outcome.case.facts.quotes.multiples % 1 > 0).any() else style.WHOLE


def _with_lot_format(fields: Sequence[Field], outcome: Outcome) -> list[Field]:
    lot = _LOT._replace(number_format=lot_format(outcome))
    return [lot if field is _LOT else field for field in fields]


def _options(outcome: Outcome) -> list[Sequence[Any]]:
    case, plan, options = outcome.case, outcome.plan, outcome.plan.options
    rates = plan.rates.rows(options.quote)
    numbers = (
        *(getattr(options, name) for name in ("lot", "unit_price", "total_cost", *PARTS)),
        *(plan.max_prices()[options.quote], rates.rate, rates.sd),
    )
    columns = (
        named([label.code for label in case.items], options.item),
        (np.arange(len(options)) - np.searchsorted(options.item, options.item) + 1).tolist(),
        supplier_names(case, case.facts.quotes.supplier[options.quote]),
        named(INSPECTIONS, options.way),
        *map(figures, numbers),
        defect_sources(rates),
    )
    return list(zip(*columns, strict=True))
