"""Which column names the item, and how the spellings of one item or supplier are matched."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from eoqbooks.reading.evidence import is_generic
from eoqbooks.reading.headers import VAGUE
from eoqbooks.reading.raw import SAMPLED, RawColumn, RawTable
from eoqbooks.reading.values import as_text
from eoqbooks.reading.vocabulary import is_word


def item_key(code: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", code).casefold().split())


@lru_cache(maxsize=100_000)
def supplier_key(name: str) -> str:
    """Acme, Inc. and ACME INC are one supplier, and so are 0042 and 42."""
    key = item_key(name.replace(".", "").replace(",", " "))
    return key.lstrip("0") if key.isdigit() else key


def without_legal_form(key: str) -> str:
    """Of a supplier's key. Keld and Keld Ltd may be one firm, and may be two."""
    names = key.replace("-", " ").split()
    while len(names) > 1 and is_word(names[-1], "legal_forms"):
        names.pop()
    return "".join(names)


class Codes:
    """The codes of the items that are listed."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._by_key: dict[str, str] = {}
        self._by_number = defaultdict(list)
        for code in codes:
            key = item_key(code)
            if key not in self._by_key and (digits := re.fullmatch(r"0*(\d+)", key)):
                self._by_number[digits[1]].append(key)
            self._by_key.setdefault(key, code)

    def key_of(self, code: str) -> str:
        """A code that was stored as a number has lost its zeros, and matches the one item it can."""
        if (key := item_key(code)) in self._by_key:
            return key
        if not (digits := re.fullmatch(r"(0*)(\d+)(?:\.0)?", code)):
            return key
        alike = self._by_number.get(digits[2], [])
        return alike[0] if len(alike) == 1 and not (digits[1] and alike[0][0] == "0") else key


def with_the_item_known(table: RawTable) -> RawTable:
    """A column headed Item or ID may only number the lines. Some exports have just a description."""
    names = [*dict.fromkeys([*table.candidates("item"), *table.candidates("description")])]
    for column in table.candidates("item"):
        others = [other for other in names if other is not column and other.distinct]
        if column.doubt("item") >= 0 and others and _numbers_the_lines(column, others[0], table):
            names.remove(column)
            table = table.changed({column: column.without("item")})
    description = table.best("description")
    is_of_items = table.has("demand", "unit_price", "quantity", "received")
    if not table.has("item") and description and is_of_items:
        return table.changed({description: description.read_as("item", VAGUE)})
    return table


def _numbers_the_lines(column: RawColumn, other: RawColumn, table: RawTable) -> bool:
    pairs = set(zip(column.cells[:SAMPLED], other.cells[:SAMPLED], strict=True))
    pairs = {(own, name) for own, name in pairs if own is not None and name is not None}
    owns, names = (len({pair[side] for pair in pairs}) for side in (0, 1))
    is_history = table.has("date", "delivered_on") and table.has("quantity", "received")
    if is_generic(column) and is_history:
        # One for each line, or for each order.
        return owns < len(pairs) * 0.75 or names < owns == min(len(table), SAMPLED)
    is_small = all(re.fullmatch(r"0*\d{1,4}", as_text(own)) for own, _ in pairs)
    is_in_an_order = is_history and table.has("order") and "description" not in other.meanings
    return is_small and "item" in other.meanings and (owns < len(pairs) * 0.9 or is_in_an_order)
