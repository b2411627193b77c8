"""aql_plan: the smallest sample that tells good lots from bad ones."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from eoqcore.arrays import Flags, Numbers, quietly, where
from eoqcore.rows import Rows
from eoqcore.rules import ROUNDING

DEFAULT_PRODUCER_RISK = 0.05
DEFAULT_CONSUMER_RISK = 0.10
LARGEST_ACCEPT_NUMBER = 1000


@dataclass(frozen=True)
class AqlPlan:
    sample_size: Numbers
    accept_number: Numbers


@quietly
def aql_plan(
    good_rate: ArrayLike,
    bad_rate: ArrayLike,
    producer_risk: ArrayLike | None = None,
    consumer_risk: ArrayLike | None = None,
) -> AqlPlan:
    """The smallest binomial plan that meets both risks.

    Lots at good_rate fail with chance producer_risk (5%) at most, and lots at bad_rate pass with
    chance consumer_risk (10%) at most. Each accept number needs a larger sample than the one before
    to stop the bad lots, so the first one that also passes the good lots is the answer.

    >>> aql_plan(good_rate=0.015, bad_rate=0.10)
    AqlPlan(sample_size=52.0, accept_number=2.0)
    """
    rows = Rows()
    low, high = rows.required(good_rate=good_rate, bad_rate=bad_rate)
    alpha, beta = rows.optional(producer_risk=producer_risk, consumer_risk=consumer_risk)
    alpha = where(alpha > 0, alpha, DEFAULT_PRODUCER_RISK)
    beta = where(beta > 0, beta, DEFAULT_CONSUMER_RISK)
    rows.require(high > low, "bad_rate", high, "it must be above good_rate")
    _, has_plan = _smallest_sample(LARGEST_ACCEPT_NUMBER, low, high, alpha, beta)
    rule = f"it is so near good_rate that the accept number would pass {LARGEST_ACCEPT_NUMBER:,}"
    rows.require(has_plan, "bad_rate", high, rule)

    good = rows.good()
    terms = [np.broadcast_to(term, good.shape)[good] for term in (low, high, alpha, beta)]
    n, c = np.full((2, good.sum()), np.nan)
    open_rows = np.arange(n.size)
    for accepted in range(LARGEST_ACCEPT_NUMBER + 1):
        if not open_rows.size:
            break
        size, fits = _smallest_sample(accepted, *(term[open_rows] for term in terms))
        n[open_rows], c[open_rows] = size, accepted
        open_rows = open_rows[~fits]
    return rows.result_of_good(AqlPlan, good, sample_size=n, accept_number=c)


def _smallest_sample(
    c: int, good_rate: Numbers, bad_rate: Numbers, producer_risk: Numbers, consumer_risk: Numbers
) -> tuple[Numbers, Flags]:
    """The smallest sample that stops bad lots, and whether it also passes good ones."""
    special = scipy.special
    # Were defects to arrive in continuous time, this many units would do. Waiting for a whole unit
    # adds less than one for each of the c + 1 defects, so only a few sizes are left to halve.
    unrounded = special.gammainccinv(c + 1, consumer_risk) / -np.log1p(-bad_rate)
    too_few = np.maximum(np.floor(unrounded) - 1, c)
    for step in 2.0 ** np.arange((c + 3).bit_length())[::-1]:
        passes = special.betaincc(c + 1, too_few + step - c, bad_rate)
        too_few = too_few + step * (passes > consumer_risk * (1 + ROUNDING))
    n = too_few + 1
    return n, special.betainc(c + 1, n - c, good_rate) <= producer_risk * (1 + ROUNDING)
