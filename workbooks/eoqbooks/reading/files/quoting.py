"""Delimited lines as rows, where a quotation mark may open a cell or be a mere ditto sign."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator

from eoqbooks.problems import Problems, Refusal
from eoqbooks.reading.files.grid import Grid

_MOST_LINES_IN_A_ROW = 2000
# No text holds this, so it can stand in for a quotation mark.
_STAND_IN = "\0"


def split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


class Records:
    def __init__(self, lines: Iterator[str], grid: Grid, problems: Problems) -> None:
        self._lines, self._grid, self._problems = lines, grid, problems
        self._taken: list[str] = []
        self._given_back: deque[str] = deque()
        self._is_cut_short = False

    def __iter__(self) -> Iterator[list[str]]:
        reader, number = split(self._feed(), self._grid.delimiter), 0
        while True:
            number += 1
            self._taken.clear()
            try:
                row = next(reader)
            except StopIteration:
                return
            except csv.Error:
                if '"' not in "".join(self._taken):
                    raise
                row, self._is_cut_short = [], True
            if self._is_cut_short or len(self._taken) > 1:
                row = self._checked(row, number)
                reader, self._is_cut_short = split(self._feed(), self._grid.delimiter), False
            yield row

    def _feed(self) -> Iterator[str]:
        while len(self._taken) < _MOST_LINES_IN_A_ROW:
            line = self._given_back.popleft() if self._given_back else next(self._lines, None)
            if line is None:
                break
            self._taken.append(line)
            yield line
        self._is_cut_short = bool(self._taken)

    def _checked(self, row: list[str], number: int) -> list[str]:
        """A cell that runs over several lines may have swallowed the rows below it."""
        first, *below = self._taken
        alone = self._alone(first)
        column = next((n for n, cell in enumerate(alone) if cell.startswith('"')), 0)
        place = self._grid.place(number, column)
        rows_below = [self._alone(line) for line in below[:20] if line.strip()]
        is_ditto = len(alone) > 1 and alone[column].strip() == '"'
        are_rows = all(_is_like(alone, other) for other in rows_below)
        if are_rows and (is_ditto if self._is_cut_short else rows_below):
            found = "This quotation mark was read as plain text, since whole rows follow it."
            self._problems.warn(place, found, "Check the row, and remove the mark.")
            self._given_back.extendleft(reversed(below))
            return alone
        if self._is_cut_short:
            raise Refusal(
                f"{place.file} has a quotation mark in row {number} that is never closed."
            )
        if len(row) > 2 and any(
            len(other) >= len(row) and any(_figures(other)) for other in rows_below
        ):
            found = "This cell runs over several lines, and may have swallowed rows."
            self._problems.warn(place, found, "If it has, remove its quotation marks.")
        return row

    def _alone(self, line: str) -> list[str]:
        """A line's cells, with the quotation mark that it leaves open taken as text."""
        cells = next(split([line.rstrip("\r\n")[:100_000] + "\n"], self._grid.delimiter), [])
        if cells and cells[-1].endswith("\n"):
            mended = _STAND_IN.join(line[:100_000].rsplit('"', 1))
            cells = next(split([mended], self._grid.delimiter))
        return [cell.replace(_STAND_IN, '"') for cell in cells]


def _is_like(row: list[str], other: list[str]) -> bool:
    """As wide, and with a figure in the same column."""
    return len(row) == len(other) > 1 and any(map(min, _figures(row), _figures(other)))


def _figures(row: list[str]) -> list[bool]:
    return [cell.strip(" $€£%").replace(".", "").replace(",", "").isdigit() for cell in row]
