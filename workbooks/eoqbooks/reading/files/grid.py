"""A sheet's cells before they have a meaning, and the limits on their number."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple, TypeAlias

from xlsxwriter.utility import xl_col_to_name

from eoqbooks.problems import Place, Refusal
from eoqbooks.reading.currencies import currency_in

MAX_ROWS = 1_048_576
MAX_BYTES = 2**30
# Blanks to the left of a cell take memory too, so a small file could otherwise fill it.
_MAX_CELLS = 40_000_000
# Some workbooks count their days from 1904, this many days after the usual start.
DAYS_TO_1904 = 1462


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
    # The number counts days as Excel does by default: 1 January 2026 is 46023.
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


class Merge(NamedTuple):
    """Merged cells, ends included. Rows are numbered as in Grid.rows, and columns from 0."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass
class Grid:
    file: str
    sheet: str = ""
    # The rows that hold anything, by their number on the sheet.
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    # A text file's, and empty for a workbook's sheet.
    delimiter: str = ""
    hidden: bool = False
    # Rows that hold something and are hidden or filtered out.
    hidden_rows: set[int] = field(default_factory=set)
    # By row, the columns of its filled cells that are struck through.
    struck: dict[int, set[int]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    _cells: int = 0

    def add(self, number: int, cells: list[Cell], *, hidden: bool = False) -> None:
        if cells.count(None) == len(cells):
            return
        self.rows[number] = cells
        if hidden:
            self.hidden_rows.add(number)
        self._cells += len(cells)
        if len(self.rows) > MAX_ROWS:
            raise PastLimit.rows(self.place())
        if self._cells > _MAX_CELLS:
            raise PastLimit(
                f"{self.place()} spans more than {_MAX_CELLS:,} cells, too many to read."
            )

    def strike(self, number: int, column: int) -> None:
        self.struck.setdefault(number, set()).add(column)

    def merge(self, merge: Merge) -> None:
        """A merged cell stores its value in the first row, but shows it beside them all."""
        self.merges.append(merge)
        top, bottom, column, _ = merge
        first = self.rows.get(top, [])
        for number in range(top + 1, min(bottom, top + 1000) + 1):
            if column < len(first) and (row := self.rows.get(number)):
                row.extend([None] * (column + 1 - len(row)))
                row[column] = first[column]

    def place(self, row: int | None = None, column: int = 0) -> Place:
        return Place(self.file, self.sheet, f"{xl_col_to_name(column)}{row}" if row else "")


def date_cell(iso: str) -> Dressed:
    """From a date such as 2026-01-31 or 2026-01-31T08:30:00, or a time alone."""
    iso = f"1899-12-30T{iso.lstrip('T')}" if ":" in iso[:4] else iso
    moment = datetime.fromisoformat(iso).replace(tzinfo=None)
    return Dressed((moment - datetime(1899, 12, 30)) / timedelta(days=1), Dress(date=True))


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
