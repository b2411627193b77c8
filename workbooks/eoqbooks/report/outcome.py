"""Everything that a report says, as plain tables."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from eoqbooks import progress
from eoqbooks.case.case import Case
from eoqbooks.problems import Problem, counted, folded
from eoqbooks.report.decisions import Decision, decision_rows
from eoqbooks.report.findings import Findings
from eoqbooks.report.words import figures
from eoqcore.sourcing.baselines import Baseline, as_today, at_list_price
from eoqcore.sourcing.case import NOBODY
from eoqcore.sourcing.options import PARTS
from eoqcore.sourcing.plan import Plan, decide
from eoqcore.sourcing.scorecard import score_suppliers


class Score(NamedTuple):
    supplier: str
    defect_rate: float | None
    lots: int
    lots_rejected_whole: int
    items_quoted: int
    items_won: int
    spend: float
    defect_cost: float


class Saving(NamedTuple):
    amount: float
    items: int
    # What those items cost under the other policy.
    before: float

    @property
    def share(self) -> float:
        return self.amount / self.before if self.before else 0.0


@dataclass(frozen=True)
class Outcome:
    case: Case
    plan: Plan
    today: Baseline
    listed: Baseline
    decisions: list[Decision]
    # The gravest first.
    problems: list[Problem]

    @cached_property
    def scores(self) -> list[Score]:
        """The suppliers that quote, with the largest spend first."""
        columns = {n: figures(column) for n, column in vars(score_suppliers(self.plan)).items()}
        columns["supplier"] = [label.name for label in self.case.suppliers]
        columns["items_quoted"] = [label.items_quoted for label in self.case.suppliers]
        scores = map(Score, *(columns[name] for name in Score._fields))
        return sorted((s for s in scores if s.items_quoted), key=lambda score: -score.spend)

    @property
    def awarded(self) -> int:
        """How many items have a supplier."""
        return len(self.plan.winners)

    @property
    def undecided(self) -> int:
        return sum(decision.lot is None for decision in self.decisions)

    @property
    def yearly_cost(self) -> float:
        return float(self.plan.winners.total_cost.sum())

    @property
    def parts(self) -> dict[str, float]:
        return {part: float(getattr(self.plan.winners, part).sum()) for part in PARTS}

    @property
    def inspections(self) -> Counter[str | None]:
        return Counter(decision.inspection for decision in self.decisions)

    @property
    def switches(self) -> int:
        before, after = self.case.facts.items.current_supplier, self.plan.suppliers
        return int(((before != after) & (before != NOBODY) & (after != NOBODY)).sum())

    def saving(self, column: str) -> Saving:
        """Against today's policy or list price, over the items for which that is known."""
        pairs = [(getattr(d, column), d.total_cost or 0.0) for d in self.decisions]
        known = [(saved, cost) for saved, cost in pairs if saved is not None]
        amount = sum(saved for saved, _ in known)
        return Saving(amount, len(known), amount + sum(cost for _, cost in known))

    def count(self, severity: str) -> int:
        return sum(problem.severity == severity for problem in self.problems)

    @property
    def problem_counts(self) -> str:
        return f"{counted(self.count('error'), 'error')} and {counted(self.count('warning'), 'warning')}"


def work_out(case: Case) -> Outcome:
    progress.show(f"Costing {len(case.quotes):,} quotes")
    plan = decide(case.facts)
    today = as_today(case.facts, plan.offers, plan.options)
    listed = at_list_price(case.facts, plan.offers, plan.options)
    found = Findings(case, plan, today)
    decisions = decision_rows(case, plan, today, listed, found.notes)
    return Outcome(case, plan, today, listed, decisions, folded([*case.problems, *found.problems]))
