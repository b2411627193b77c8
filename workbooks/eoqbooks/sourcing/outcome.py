"""Everything that a report says, as plain tables."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from eoqbooks import progress
from eoqbooks.case.assemble import Case, assemble
from eoqbooks.case.drafts import Item
from eoqbooks.problems import Problem, counted
from eoqbooks.reading.inputs import Inputs
from eoqbooks.sourcing.decisions import Decision, decide
from eoqbooks.sourcing.options import PARTS, Option, rank_options
from eoqbooks.sourcing.scorecard import Score, score_suppliers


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
    options: dict[Item, list[Option]]
    decisions: list[Decision]
    scores: list[Score]

    @cached_property
    def winners(self) -> list[Option]:
        return [ranked[0] for ranked in self.options.values()]

    @cached_property
    def problems(self) -> list[Problem]:
        """The gravest first."""
        found = self.case.problems
        return list(dict.fromkeys([*found.of("error"), *found.of("warning"), *found.of("note")]))

    @property
    def undecided(self) -> int:
        return sum(decision.lot is None for decision in self.decisions)

    @property
    def yearly_cost(self) -> float:
        return sum(best.total_cost for best in self.winners)

    @property
    def parts(self) -> dict[str, float]:
        return {part: sum(getattr(best, part) for best in self.winners) for part in PARTS}

    @property
    def inspections(self) -> Counter[str]:
        return Counter(best.inspection for best in self.winners)

    @property
    def switches(self) -> int:
        return sum(
            bool(b.quote.item.current_supplier) and not b.quote.is_current for b in self.winners
        )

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


def work_out(inputs: Inputs) -> Outcome:
    progress.show("Joining the tables")
    case = assemble(inputs)
    progress.show(f"Costing {len(case.quotes):,} quotes")
    options = rank_options(case)
    scores = score_suppliers(case, [ranked[0] for ranked in options.values()])
    return Outcome(case, options, decide(case, options), scores)
