"""A row for each supplier."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

import numpy as np

from eoqbooks.case.assemble import Case
from eoqbooks.case.drafts import Quote, supplier_key
from eoqbooks.sourcing.batch import Batch
from eoqbooks.sourcing.options import Option


class Score(NamedTuple):
    supplier: str
    defect_rate: float | None
    lots: int
    lots_rejected_whole: int
    items_quoted: int
    items_won: int
    spend: float
    defect_cost: float


def score_suppliers(case: Case, winners: list[Option]) -> list[Score]:
    """Largest spend first."""
    quoted: dict[str, list[Quote]] = defaultdict(list)
    for quote in case.quotes:
        quoted[quote.supplier].append(quote)
    won: dict[str, list[tuple[Option, float]]] = defaultdict(list)
    for best, defect_cost in zip(winners, _defect_costs(winners), strict=True):
        won[best.quote.supplier].append((best, defect_cost))

    scores = []
    for supplier, quotes in quoted.items():
        record = case.history.of_supplier.get(supplier_key(supplier))
        rates = [quote.defect_rate or 0.0 for quote in quotes if quote.is_live]
        scores.append(
            Score(
                supplier,
                defect_rate=record.rate if record else fmean(rates) if rates else None,
                lots=record.lots if record else 0,
                lots_rejected_whole=record.rejected_whole if record else 0,
                items_quoted=len(quotes),
                items_won=len(won[supplier]),
                spend=sum(best.purchase for best, _ in won[supplier]),
                defect_cost=sum(cost for _, cost in won[supplier]),
            )
        )
    return sorted(scores, key=lambda score: (-score.spend, score.supplier))


def _defect_costs(winners: list[Option]) -> list[float]:
    """How much less each would cost if its lots were perfect, at the ordinary price."""
    if not winners:
        return []
    zeros = np.zeros(len(winners))
    batch = Batch.of([best.quote for best in winners]).changed(defect_rate=zeros, defect_sd=zeros)
    extra = np.array([best.total_cost for best in winners]) - batch.cost("none")[0].total_cost
    return list(map(float, extra.round(8)))
