"""A row for each supplier."""

from dataclasses import dataclass

import numpy as np

from eoqcore.arrays import Numbers, quietly
from eoqcore.sourcing.case import Columns
from eoqcore.sourcing.offers import Way
from eoqcore.sourcing.plan import Plan
from eoqcore.sourcing.rates import record_by


@dataclass(frozen=True)
class Scorecard(Columns):
    # Over all its receipts. With none, the mean of its quotes.
    defect_rate: Numbers
    lots: Numbers
    lots_rejected_whole: Numbers
    items_won: Numbers
    spend: Numbers
    defect_cost: Numbers


@quietly
def score_suppliers(plan: Plan) -> Scorecard:
    facts, count = plan.facts, len(plan.facts.suppliers)
    record = record_by(facts.receipts.supplier, count, facts.receipts)
    costed = np.unique(plan.options.quote)
    quoting, winning = (facts.quotes.supplier[rows] for rows in (costed, plan.winners.quote))
    mean_rate = np.bincount(quoting, plan.rates.rate[costed], count)
    mean_rate = mean_rate / np.bincount(quoting, minlength=count)
    return Scorecard(
        defect_rate=np.where(record.lots > 0, record.rate, mean_rate),
        lots=record.lots,
        lots_rejected_whole=record.rejected_whole,
        items_won=np.bincount(winning, minlength=count),
        spend=np.bincount(winning, plan.winners.purchase, count),
        defect_cost=np.bincount(winning, _defect_costs(plan), count),
    )


def _defect_costs(plan: Plan) -> Numbers:
    """How much less each winner would cost if its lots were perfect, at the ordinary price."""
    zeros = np.zeros(len(plan.winners))
    perfect = plan.offers.rows(plan.winners.quote).changed(defect_rate=zeros, defect_sd=zeros)
    return (plan.winners.total_cost - perfect.cost(Way.NONE)[0].total_cost).round(8)
