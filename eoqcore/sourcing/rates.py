"""The defect rate at which each quote is costed."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from eoqcore.arrays import Numbers
from eoqcore.defects import defect_stats_by
from eoqcore.sourcing.case import Columns, Facts, Quotes, Receipts

ENOUGH_LOTS = 5


class Source(IntEnum):
    NOTHING = 0
    OWN_RECEIPTS = 1
    QUOTE = 2
    SUPPLIERS_RECEIPTS = 3
    POLICY = 4


@dataclass(frozen=True)
class Record(Columns):
    """What receipts show."""

    rate: Numbers
    sd: Numbers
    lots: Numbers
    rejected_whole: Numbers


@dataclass(frozen=True)
class Rates(Record):
    """A row for each quote. The rate is NaN where nothing tells of it."""

    source: Numbers


def record_by(group: Numbers, groups: int, receipts: Receipts) -> Record:
    stats = defect_stats_by(group, groups, receipts.examined, receipts.rejected)
    whole = np.bincount(group[receipts.rejected == receipts.examined], minlength=groups)
    return Record(stats.rate, stats.sd, stats.lots, whole)


def rate_quotes(facts: Facts, quotes: Quotes) -> Rates:
    receipts, policy, suppliers = facts.receipts, facts.policy, len(facts.suppliers)
    keys = [rows.item * suppliers + rows.supplier for rows in (quotes, receipts)]
    pairs, pair = np.unique(np.concatenate(keys), return_inverse=True)
    own = record_by(pair[len(quotes) :], pairs.size, receipts).rows(pair[: len(quotes)])
    overall = record_by(receipts.supplier, suppliers, receipts).rows(quotes.supplier)
    cases = [own.lots >= ENOUGH_LOTS, ~np.isnan(quotes.defect_rate), overall.lots >= ENOUGH_LOTS]
    rate = np.select(cases, [own.rate, quotes.defect_rate, overall.rate], policy.defect_rate)
    sd = np.select(cases, [own.sd, quotes.defect_sd, overall.sd], quotes.defect_sd)
    # One default cannot suit every rate: a supplier with no defects has no spread.
    usual_sd = np.minimum(np.nan_to_num(policy.defect_sd), np.sqrt(rate * (1 - rate)))
    return Rates(
        rate,
        np.where(np.isnan(sd), usual_sd, sd),
        np.select(cases, [own.lots, 0, overall.lots]),
        np.select(cases, [own.rejected_whole, 0, overall.rejected_whole]),
        np.select([*cases, ~np.isnan(rate)], list(Source)[1:]),
    )
