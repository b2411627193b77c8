"""The Items table, and finding an item by its code."""

import difflib
import re
from collections import defaultdict

from eoqbooks.case.drafts import Item, item_key, place_of
from eoqbooks.case.settings import Settings
from eoqbooks.columns import ITEMS
from eoqbooks.problems import Problems
from eoqbooks.reading.inputs import Inputs
from eoqbooks.reading.tables import Table
from eoqbooks.reading.values import BAD

_TERMS = [name for name in ITEMS.columns if name != "item"]
# Searching for a similar code is slow, and a few hints are enough to show a pattern.
_MOST_HINTS = 20


class Catalogue:
    def __init__(self, inputs: Inputs, settings: Settings) -> None:
        self._by_key: dict[str, Item] = {}
        for table in inputs.of(ITEMS):
            for record, code in enumerate(table.column("item")):
                if code is None:
                    inputs.problems.error(table.place(record), "item is blank.", "Type its code.")
                elif code is not BAD:
                    self._add(code, table, record, settings, inputs.problems)
        self.items = list(self._by_key.values())
        self._by_number = defaultdict(list)
        for key, item in self._by_key.items():
            if digits := re.fullmatch(r"0*(\d+)", key):
                self._by_number[digits[1]].append(item)
        self._hints = 0

    def find(self, code: str) -> Item | None:
        """A code that was stored as a number has lost its zeros, and matches the one item it can."""
        if item := self._by_key.get(item_key(code)):
            return item
        if not (digits := re.fullmatch(r"(0*)(\d+)(?:\.0)?", code)):
            return None
        alike = self._by_number.get(digits[2], [])
        return alike[0] if len(alike) == 1 and not (digits[1] and alike[0].code[0] == "0") else None

    def hint(self, code: str) -> str:
        self._hints += 1
        if self._hints > _MOST_HINTS:
            return ""
        similar = difflib.get_close_matches(item_key(code), self._by_key, 1, 0.8)
        return f" The nearest is {self._by_key[similar[0]].code}." if similar else ""

    def _add(
        self, code: str, table: Table, record: int, settings: Settings, problems: Problems
    ) -> None:
        if first := self._by_key.get(item_key(code)):
            found = f"Item {code} is already listed at {first.place}."
            problems.error(table.place(record), found, "Keep one row for it.")
            first.give_up("the item is listed twice")
            return
        item = self._by_key[item_key(code)] = Item(code, [(table, record)])
        for name in _TERMS:
            value = table.values[name][record] if name in table.values else None
            if value is None and name in settings:
                value = settings[name].value
            if value is BAD and name != "description":
                item.give_up(
                    f"{name} at {place_of(item.origin, name) or settings[name].place} is unusable"
                )
            elif value is None and name == "demand":
                problems.error(
                    table.place(record, name), "demand is blank.", "Type a number, or 0."
                )
                item.give_up("demand is blank")
            elif value is not BAD:
                setattr(item, name, value)


def require_costs(item: Item, problems: Problems) -> None:
    lacking = {"order_cost": item.order_cost is None, "holding_rate": not item.holding_rate}
    for (name, is_lacking), example in zip(lacking.items(), ("50", "25%"), strict=True):
        if is_lacking:
            advice = f"Give it in Items or Settings, or with --set {name}={example}."
            problems.error(item.place, f"Item {item.code} has no {name}.", advice)
            item.give_up(f"it has no {name}")
