"""From a grid and its header to a table of checked values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from eoqbooks.columns import QUOTES, SETTINGS, Layout
from eoqbooks.problems import Place, Problems
from eoqbooks.reading.body import records
from eoqbooks.reading.files.grid import Cell, Grid
from eoqbooks.reading.headers import Meaning, nearest
from eoqbooks.reading.numbers import COMMA, marks_shown, only_mark
from eoqbooks.reading.recognise import Header
from eoqbooks.reading.stamps import is_form
from eoqbooks.reading.values import BAD, Marks, Misread, read_cell, typed_numbers


class Understood(NamedTuple):
    """How one column was read."""

    place: Place
    table: str
    header: str
    column: str
    unit: str


@dataclass
class Table:
    layout: Layout
    source: Place
    is_reply: bool
    # Each record's row on the sheet.
    rows: list[int]
    letters: dict[str, str] = field(default_factory=dict)
    # By column name: a value, None or BAD for each record.
    values: dict[str, list[Any]] = field(default_factory=dict)
    # By record: the currencies that its cells showed.
    currencies: dict[int, set[str]] = field(default_factory=dict)
    understood: list[Understood] = field(default_factory=list)
    # The decimal mark for a column whose own numbers prove none.
    usual_mark: str | None = None

    def place(self, record: int, name: str = "item") -> Place:
        return Place(*self.source[:2], f"{self.letters.get(name, 'A')}{self.rows[record]}")

    def column(self, name: str) -> list[Any]:
        return self.values.get(name, self._blanks)

    @cached_property
    def _blanks(self) -> list[None]:
        return [None] * len(self.rows)


def marks_in(grid: Grid, header: Header) -> dict[int, set[str]]:
    """The decimal marks that each column of numbers proves."""
    rows = [row for number, row in grid.rows.items() if number > header.row]
    return {
        position: marks_shown(typed_numbers([row[position] for row in rows if position < len(row)]))
        for position, meaning in header.meanings.items()
        if meaning.column.kind not in ("text", "word")
    }


def read_table(grid: Grid, header: Header, usual: Marks, problems: Problems) -> Table:
    """`usual` has the user's decimal mark, and the one that similar files suggest.

    Settings keep their raw cells, since each row has a meaning of its own.
    """
    rows, shown = records(grid, header, problems), marks_in(grid, header)
    table = Table(
        header.layout, grid.place(), header.layout is QUOTES and is_form(grid), list(rows)
    )
    cells = {
        position: [row[position] if position < len(row) else None for row in rows.values()]
        for position in header.meanings
    }
    in_table = set().union(*shown.values())
    table.usual_mark = only_mark(in_table) if in_table else usual.suggested
    for position, text in header.texts.items():
        place = grid.place(header.row or 1, position)
        if not (meaning := header.meanings.get(position)):
            name, likeness = nearest(text, list(header.layout.listed))
            hint = f"The nearest known header is {name}." if likeness > 0.6 else ""
            table.understood.append(Understood(place, header.layout.name, text, "not used", hint))
            continue
        name, own = meaning.column.name, shown.get(position, set())
        marks = Marks(usual.proved or only_mark(own), None if own else table.usual_mark)
        table.letters[name] = place.cell.rstrip("0123456789")
        if header.layout is SETTINGS:
            table.values[name] = cells[position]
        else:
            _read_column(table, cells[position], meaning, marks, problems)
        unit = _unit(meaning, COMMA in own or (position in shown and COMMA in marks))
        table.understood.append(Understood(place, header.layout.name, text, name, unit))
    _count_price_unit_once(table, header)
    if grid.delimiter and header.row:
        _refuse_spilt_rows(table, grid, len(grid.rows[header.row]), problems)
    return table


def _read_column(
    table: Table, cells: Sequence[Cell], meaning: Meaning, marks: Marks, problems: Problems
) -> None:
    name = meaning.column.name
    readings: dict[Cell, tuple[Any, str]] = {}
    misread: dict[Cell, Misread] = {}
    for cell in set(cells):
        try:
            readings[cell] = read_cell(cell, meaning, marks)
        except Misread as error:
            readings[cell], misread[cell] = (BAD, ""), error
    table.values[name] = [readings[cell][0] for cell in cells]
    if misread or any(currency for _, currency in readings.values()):
        for record, cell in enumerate(cells):
            if fault := misread.get(cell):
                problems.error(table.place(record, name), f"{name} is {fault.what}.", fault.advice)
            elif currency := readings[cell][1]:
                table.currencies.setdefault(record, set()).add(currency)
    if meaning.share_sign == "%":
        plain = [
            c for c in readings if isinstance(c, float) or (isinstance(c, str) and "%" not in c)
        ]
        largest = max((v for c in plain if isinstance(v := readings[c][0], float)), default=0)
        if 0 < largest < 0.002:
            found = f"Under its % header, the largest {name} was read as {largest:.3%}."
            advice = (
                f"If {largest * 100:g} means {largest * 100:.1%}, take the % out of the header."
            )
            problems.warn(table.place(0, name), found, advice)


def _count_price_unit_once(table: Table, header: Header) -> None:
    """Under "Price per 100", a row's own price_per takes the place of the 100."""
    over = next((m.over for m in header.meanings.values() if m.column.name == "unit_price"), 1)
    if over != 1 and "price_per" in table.values:
        units = table.values["price_per"]
        table.values["price_per"] = [n / over if isinstance(n, float) else n for n in units]


def _refuse_spilt_rows(table: Table, grid: Grid, width: int, problems: Problems) -> None:
    """An unquoted 1,200 in a comma-separated file shifts every later cell."""
    for record, number in enumerate(table.rows):
        if len(grid.rows[number]) > width and any(grid.rows[number][width:]):
            advice = f'Put quotation marks around any value that holds "{grid.delimiter}".'
            problems.error(
                grid.place(number, width), "The row has more cells than the header.", advice
            )
            table.values[table.layout.required[-1]][record] = BAD


def _unit(meaning: Meaning, decimal_comma: bool) -> str:
    unit = meaning.column.term.unit
    if meaning.is_scaled:
        factor = meaning.times / meaning.over
        unit = meaning.unit + (f", so × {factor:.6g} for {unit}" if factor != 1 else "")
    return ", ".join(filter(None, [unit, meaning.currency, "decimal comma" * decimal_comma]))
