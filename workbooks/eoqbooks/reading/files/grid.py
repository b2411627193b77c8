"""A sheet's cells before they have a meaning, and the limits on their number."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, TypeAlias

from xlsxwriter.utility import xl_col_to_name

from eoqbooks.problems import Place, Refusal
from eoqbooks.reading.currencies import currency_in

MAX_ROWS = 1_048_576
MAX_BYTES = 2**30
# Blanks to the left of a cell take memory too, so a small file could otherwise fill it.
_MAX_CELLS = 40_000_000


class PastLimit(Refusal):
    """Input too large to read. Unlike a damaged file, it stops the whole run."""

    @classmethod
    def rows(cls, where: object) -> "PastLimit":
        return cls(f"{where} has more than {MAX_ROWS:,} rows, the most that a table can have.")

    @classmethod
    def size(cls, where: object) -> "PastLimit":
        return cls(f"{where} is larger than 1 GB unpacked, the most that can be read.")


class Dress(NamedTuple):
    """What a number format adds to a number's meaning."""

    percent: bool = False
    # A unit that is only printed: the cell holds 2 and shows 2% or 2 weeks.
    unit: str = ""
    currency: str = ""
    # Leading zeros fill the number to this many digits.
    digits: int = 0
    date: bool = False


class Dressed(NamedTuple):
    value: float
    dress: Dress


class Unreadable(NamedTuple):
    what: str
    advice: str

    @classmethod
    def error(cls, code: str) -> "Unreadable":
        return cls(f"the error {code}", "Mend the formula, or type the value.")


UNSAVED_FORMULA = Unreadable(
    "a formula that was saved without its value",
    "Open the file in Excel or Calc and save it, or type the value.",
)
Cell: TypeAlias = str | float | Dressed | Unreadable | None


@dataclass
class Grid:
    file: str
    sheet: str = ""
    # The rows that hold anything, by their number on the sheet.
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    # A text file's, and empty for a workbook's sheet.
    delimiter: str = ""
    hidden: bool = False
    _cells: int = 0

    def add(self, number: int, cells: list[Cell]) -> None:
        if cells.count(None) == len(cells):
            return
        self.rows[number] = cells
        self._cells += len(cells)
        if len(self.rows) > MAX_ROWS:
            raise PastLimit.rows(self.place())
        if self._cells > _MAX_CELLS:
            raise PastLimit(
                f"{self.place()} spans more than {_MAX_CELLS:,} cells, too many to read."
            )

    def merge_down(self, top: int, bottom: int, column: int) -> None:
        """A merged cell stores its value in the first row, but shows it beside them all."""
        first = self.rows.get(top, [])
        for number in range(top + 1, min(bottom, top + 1000) + 1):
            if column < len(first) and (row := self.rows.get(number)):
                row.extend([None] * (column + 1 - len(row)))
                row[column] = first[column]

    def place(self, row: int | None = None, column: int = 0) -> Place:
        return Place(self.file, self.sheet, f"{xl_col_to_name(column)}{row}" if row else "")


def printed_unit(text: str) -> str:
    """What follows a number as it is shown, if that could change its size."""
    found = re.search(r"%|ppm|(?:(?:per|/) ?)?(?:weeks?|wks?|months?)|(?:per|/) ?10+", text.lower())
    return found[0] if found else ""


@cache
def dress_of(number_format: str) -> Dress | None:
    """None for a format that changes nothing about what its number means."""
    positive = number_format.partition(";")[0]
    positive = re.sub(r"[_*].|\[(?!\$)[^]]*]|-\w+(?=])|General", "", positive)
    literal = r'"[^"]*"|\\.|\[\$[^]]*]'
    printed = re.sub(r'["\\\]]|\[\$', "", "".join(re.findall(literal, positive)))
    codes = re.sub(literal, "", positive)
    currency = currency_in(printed) or currency_in(re.sub(r"[#0,.?]", " ", codes))
    dress = Dress(
        percent="%" in codes,
        unit=printed_unit(printed),
        currency=currency,
        digits=len(codes) if re.fullmatch("00+", codes) else 0,
        date=not currency and bool(re.search("[dmyhs]", codes, re.IGNORECASE)),
    )
    return dress if any(dress) else None
