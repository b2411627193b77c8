"""A sheet's cells before they have a meaning, and the limits on their number."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple, TypeAlias

from xlsxwriter.utility import xl_col_to_name

from eoqbooks.problems import Place, Refusal

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_BYTES = 2**30
# Blanks to the left of a cell take memory too, so a small file could otherwise fill it.
MAX_CELLS = 40_000_000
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

    @classmethod
    def cells(cls, where: object) -> "PastLimit":
        return cls(f"{where} spans more than {MAX_CELLS:,} cells, too many to read.")


class NoTable(Refusal):
    """A file with nothing like a table in it, so that no number is lost with it."""


class Dress(NamedTuple):
    """What a number format adds to a number's meaning."""

    percent: bool = False
    # A unit that is only printed: the cell holds 2 and shows 2% or 2 weeks. See units.py.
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
    # On a report or another workbook that eoqcore wrote for reading only.
    is_output: bool = False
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
        if len(self.rows) > MAX_ROWS:
            raise PastLimit.rows(self.place())
        self.count_cells(len(cells))

    def count_cells(self, more: int) -> None:
        self._cells += more
        if self._cells > MAX_CELLS:
            raise PastLimit.cells(self.place())

    def strike(self, number: int, column: int) -> None:
        self.struck.setdefault(number, set()).add(column)

    def merge(self, merge: Merge) -> None:
        """A merged cell stores its value in the first row, but shows it beside them all."""
        self.merges.append(merge)
        top, bottom, column, _ = merge
        first = self.rows.get(top, [])
        if column >= len(first) or first[column] is None:
            return
        below = range(top + 1, min(bottom, next(reversed(self.rows))) + 1)
        self.count_cells(len(below))
        for number in below:
            if row := self.rows.get(number):
                self.count_cells(max(column - len(row), 0))
                row.extend([None] * (column + 1 - len(row)))
                row[column] = first[column]
                if column in self.struck.get(top, ()):
                    self.strike(number, column)

    def place(self, row: int | None = None, column: int = 0) -> Place:
        return Place(self.file, self.sheet, f"{xl_col_to_name(column)}{row}" if row else "")


def date_cell(iso: str) -> Dressed:
    """From a date such as 2026-01-31 or 2026-01-31T08:30:00, or a time alone."""
    iso = f"1899-12-30T{iso.lstrip('T')}" if ":" in iso[:4] else iso
    moment = datetime.fromisoformat(iso).replace(tzinfo=None)
    return Dressed((moment - datetime(1899, 12, 30)) / timedelta(days=1), Dress(date=True))


def number_cell(number: float, dress: Dress | None, epoch: int = 0) -> float | Dressed:
    """`epoch` is the day from which the workbook counts its dates."""
    return Dressed(number + epoch * dress.date, dress) if dress else number


def distrust_formulas(formulas: list[tuple[list[Cell], int]]) -> None:
    """Programs that cannot calculate store 0 or nothing for each formula, given as row and column."""
    results = (row[column] for row, column in formulas)
    blanks = (0, None, UNSAVED_FORMULA)
    if all((cell.value if isinstance(cell, Dressed) else cell) in blanks for cell in results):
        for row, column in formulas:
            row[column] = UNSAVED_FORMULA
