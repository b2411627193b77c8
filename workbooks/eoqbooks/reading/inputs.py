"""All of a run's input files, as tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from eoqbooks.columns import ITEMS, LAYOUTS, Layout
from eoqbooks.problems import Place, Problems, Refusal
from eoqbooks.reading import recognise
from eoqbooks.reading.body import split_off_next_table
from eoqbooks.reading.files.folders import grids_in
from eoqbooks.reading.files.grid import MAX_ROWS, Grid, PastLimit
from eoqbooks.reading.headers import is_known, nearest, squeezed
from eoqbooks.reading.leftovers import warn_of_leftovers
from eoqbooks.reading.numbers import POINT, only_mark
from eoqbooks.reading.settle import settle
from eoqbooks.reading.stamps import is_form
from eoqbooks.reading.tables import Table, marks_in, read_table
from eoqbooks.reading.values import Marks

Found = tuple[Grid, recognise.Header]


@dataclass(frozen=True)
class Hints:
    """What the user says about the files, in place of editing them."""

    # The header to read in place of each header.
    columns: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None


@dataclass
class Inputs:
    hints: Hints
    tables: list[Table] = field(default_factory=list)
    # The files that no output may replace.
    files: list[Path] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)

    def of(self, layout: Layout) -> list[Table]:
        return [table for table in self.tables if table.layout is layout]


def read_inputs(paths: Sequence[Path], hints: Hints) -> Inputs:
    inputs = Inputs(hints, files=list(paths))
    problems, renamed = inputs.problems, _checked_names(hints.columns)
    grids = grids_in(paths, hints.encoding, inputs.files, problems)
    found = [table for grid in grids for table in _tables_on(grid, renamed, problems)]
    usual = _usual_marks(found)
    for grid, header in found:
        table = read_table(grid, header, Marks(hints.decimal, usual.get(grid.delimiter)), problems)
        if twin := next((t for t in inputs.tables if t.rows and t.values == table.values), None):
            problems.warn(
                table.source, f"This is a copy of {twin.source}, and was not counted again."
            )
        else:
            inputs.tables.append(table)
    headers = {squeezed(text) for _, header in found for text in header.texts.values()}
    for old in hints.columns:
        if not any(header.startswith(squeezed(old)) for header in headers):
            problems.warn(Place("--column"), f'No table that was read has the header "{old}".')
    for layout in LAYOUTS:
        if sum(len(table.rows) for table in inputs.of(layout)) > MAX_ROWS:
            raise PastLimit.rows(f"The {layout.name} table")
    require_table(inputs, ITEMS)
    return inputs


def require_table(inputs: Inputs, layout: Layout) -> None:
    if inputs.of(layout):
        return
    if errors := inputs.problems.of("error"):
        raise Refusal("\n".join(map(str, errors[:10])))
    columns = ", ".join(layout.required)
    absent = f"No {layout.name} table was found: a sheet or CSV file with the columns {columns}."
    others = (f"{table.source} was read as {table.layout.name}." for table in inputs.tables[:10])
    raise Refusal("\n".join([absent, *others]))


def _tables_on(grid: Grid, renamed: Mapping[str, str], problems: Problems) -> Iterator[Found]:
    if grid.hidden and grid.rows:
        problems.warn(grid.place(), "This hidden sheet was not read.", "Unhide it to use it.")
        return
    rest: Grid | None = grid
    while rest and (header := recognise.find_header(rest, renamed, problems)):
        own, rest = rest, split_off_next_table(rest, header)
        if settled := settle(header, own, problems):
            warn_of_leftovers(settled, own, renamed, problems)
            yield own, settled


def _usual_marks(found: Sequence[Found]) -> dict[str, str | None]:
    """By delimiter. Text files that share one most likely came from one program."""
    shown: dict[str, set[str]] = {",": {POINT}}
    for grid, header in found:
        if grid.delimiter not in ("", ",") and not is_form(grid):
            shown.setdefault(grid.delimiter, set()).update(*marks_in(grid, header).values())
    return {delimiter: only_mark(marks) for delimiter, marks in shown.items()}


def _checked_names(columns: Mapping[str, str]) -> dict[str, str]:
    for new in columns.values():
        if new != recognise.IGNORE and not is_known(new):
            name, _ = nearest(new, [column for layout in LAYOUTS for column in layout.listed])
            raise Refusal(
                f'--column names "{new}", which is no known column. The nearest is {name}.'
            )
    return {squeezed(old): new for old, new in columns.items()}
