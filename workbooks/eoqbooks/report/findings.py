"""What deciding found, in words: for Problems, and for the items' notes."""

from collections import defaultdict

from eoqbooks.case.case import Case
from eoqbooks.case.drafts import place_of
from eoqbooks.problems import Place, Problems
from eoqcore.sourcing.plan import Plan


class Findings:
    def __init__(self, case: Case, plan: Plan) -> None:
        self.case, self.plan = case, plan
        self.problems = Problems()
        self.notes: dict[int, list[str]] = defaultdict(list)

    def item_of(self, quote: int) -> int:
        return int(self.case.facts.quotes.item[quote])

    def names(self, quote: int) -> tuple[str, str]:
        """A quote's item and supplier."""
        supplier = self.case.facts.quotes.supplier[quote]
        return self.case.items[self.item_of(quote)].code, self.case.suppliers[supplier].name

    def item_place(self, item: int, column: str) -> Place:
        label = self.case.items[item]
        return place_of(label.origin, column) or label.place

    def note(self, quote: int, sentence: str) -> None:
        self.notes[self.item_of(quote)].append(sentence)
