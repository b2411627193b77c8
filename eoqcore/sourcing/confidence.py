"""The chance that each winner is really cheaper than its runner-up."""

import numpy as np
import scipy

from eoqcore.arrays import Numbers, quietly
from eoqcore.evidence import Belief
from eoqcore.sourcing.case import NOBODY
from eoqcore.sourcing.groups import spread
from eoqcore.sourcing.options import Options
from eoqcore.sourcing.plan import Plan

CLOSE_CALL = 0.8
# The normal scores of the quantiles at which a plan is costed. Between them, its cost is a line.
_SCORES = np.array([-2.8, -1.6, -0.8, 0.0, 0.5, 1.0, 1.5, 2.0, 2.8])
# A lattice of points that fills a cube evenly: a side for each rate, and one for the prices.
_POINTS, _STRIDES = 401, (1, 114, 164)
# Items at a time, so that the temporary arrays stay small.
_BLOCK = 1000


def confidence(plan: Plan) -> Numbers:
    """For each item with a runner-up. Lots and plans stay, while rates and past prices vary."""
    item = np.flatnonzero(plan.award.runner_up != NOBODY)
    winner, rival = (plan.options.rows(rows[item]) for rows in vars(plan.award).values())
    lead = rival.total_cost + rival.switch_cost - winner.total_cost - winner.switch_cost
    price_sd = np.hypot(_price_sd(plan, winner), _price_sd(plan, rival))
    terms = np.column_stack([-_surprises(plan, winner), _surprises(plan, rival), price_sd, lead])

    shares = (np.outer(_STRIDES, np.arange(_POINTS)) % _POINTS + 0.5) / _POINTS
    first, second, third = scipy.special.ndtri(shares)
    weights = np.vstack([_between_scores(first), _between_scores(second), third, np.ones(_POINTS)])
    chance, rounding = np.empty(item.size), abs(winner.total_cost[:, None]) * 1e-11
    for start in range(0, item.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        leads = terms[block] @ weights
        # A tie counts half.
        chance[block] = (leads > rounding[block]).mean(1) + (leads >= -rounding[block]).mean(1)
    return spread((chance / 2).round(2), item, len(plan.award))


def _between_scores(scores: Numbers) -> Numbers:
    return np.array([np.interp(scores, _SCORES, unit) for unit in np.eye(_SCORES.size)])


def _price_sd(plan: Plan, chosen: Options) -> Numbers:
    bought = chosen.purchase / chosen.unit_price
    return bought * np.nan_to_num(plan.facts.quotes.price_sd[chosen.quote])


@quietly
def _surprises(plan: Plan, chosen: Options) -> Numbers:
    """How much more each option costs if its defect rate lies at each of the quantiles."""
    rates, offers = plan.rates.rows(chosen.quote), plan.offers.rows(chosen.quote).held_to(chosen)
    belief = Belief(rates.rate, rates.sd, np.nan, rates.strength)
    clustering = np.nan_to_num(rates.sd**2 / (rates.rate * (1 - rates.rate)))
    costs = []
    for chance in scipy.special.ndtr(_SCORES):
        rate = belief.quantile(chance)
        sd = np.sqrt(np.minimum(clustering, 1) * rate * (1 - rate))
        costs.append(
            offers.changed(defect_rate=rate, defect_sd=sd).cost_each(chosen.way).total_cost
        )
    extra = np.column_stack(costs) - offers.cost_each(chosen.way).total_cost[:, None]
    # At a rate that screening cannot keep up with, the plan fails.
    return np.where(np.isnan(extra), abs(chosen.total_cost[:, None]), extra)
