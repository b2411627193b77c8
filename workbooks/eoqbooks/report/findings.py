"""What deciding found wrong, in words: for Problems, and for the items' notes."""

from collections import defaultdict

import numpy as np

from eoqbooks.case.case import Case
from eoqbooks.case.drafts import place_of
from eoqbooks.problems import Place, Problems
from eoqbooks.report.words import INSPECTIONS
from eoqcore import Fault
from eoqcore.sourcing.baselines import Baseline
from eoqcore.sourcing.case import NOBODY
from eoqcore.sourcing.plan import Plan

_ADVICE = {
    "screen_rate": "Give screen_rate in units a year: one a minute is 175200.",
    "max_order": "Check min_quantity, multiple and max_order.",
    "defect_rate": "Check whether every lot was really rejected.",
}


class Findings:
    def __init__(self, case: Case, plan: Plan, today: Baseline) -> None:
        self.case, self.plan = case, plan
        self.problems = Problems()
        self.notes: dict[int, list[str]] = defaultdict(list)
        self._unrated_quotes()
        self._failures()
        self._unknown_today(today)

    def _names(self, quote: int) -> tuple[str, str]:
        """A quote's item and supplier."""
        case, quotes = self.case, self.case.facts.quotes
        return case.items[quotes.item[quote]].code, case.suppliers[quotes.supplier[quote]].name

    def _item_place(self, item: int, column: str) -> Place:
        label = self.case.items[item]
        return place_of(label.origin, column) or label.place

    def _note(self, quote: int, sentence: str) -> None:
        self.notes[int(self.case.facts.quotes.item[quote])].append(sentence)

    def _drop(self, quote: int, reason: str) -> None:
        self._note(quote, f"The quote from {self._names(quote)[1]} was dropped: {reason}.")

    def _unrated_quotes(self) -> None:
        advice = "Give defect_rate in the quote or in Settings, or with --set defect_rate=2%."
        for quote in np.flatnonzero(np.isnan(self.plan.rates.rate)).tolist():
            code, supplier = self._names(quote)
            found = f"{supplier} has no defect rate for {code}, and too few receipts."
            self.problems.error(self.case.quotes[quote].place, found, advice, "no defect rate")
            self._drop(quote, "it has no defect rate")

    def _failures(self) -> None:
        failed: dict[int, dict[Fault, list[str]]] = defaultdict(lambda: defaultdict(list))
        for quote, way, fault in self.plan.failures:
            failed[quote][fault].append(INSPECTIONS[way])
        is_costed = self.plan.options.best_by_quote(len(self.case.quotes)) != NOBODY
        for quote, faults in failed.items():
            code, supplier = self._names(quote)
            for fault, ways in faults.items():
                found = f"For {code} from {supplier}, {fault.describe()}."
                place = self.case.place_of(quote, fault.argument)
                advice = _ADVICE.get(fault.argument, "")
                self.problems.error(place, found, advice, f"cannot cost {fault.argument}")
                if is_costed[quote]:
                    note = f"{supplier} could not be costed with inspection {' or '.join(ways)}"
                    self._note(quote, f"{note}: {fault.describe()}.")
            if not is_costed[quote]:
                self._drop(quote, next(iter(faults)).describe())

    def _unknown_today(self, today: Baseline) -> None:
        current = self.case.facts.items.current_supplier
        is_unknown = (current != NOBODY) & (today.quote == NOBODY) & (self.plan.suppliers != NOBODY)
        for item in np.flatnonzero(is_unknown).tolist():
            code, supplier = self.case.items[item].code, self.case.suppliers[current[item]].name
            found = f"{supplier} has no usable quote for {code}, so today's cost is unknown."
            place = self._item_place(item, "current_supplier")
            self.problems.warn(place, found, "Add today's price to Quotes.", "today unknown")
