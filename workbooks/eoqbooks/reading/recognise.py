"""Finding a grid's header row, and which table and columns it heads."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath

from eoqbooks.columns import (
    ITEMS,
    LAYOUTS,
    QUOTES,
    RECEIPTS,
    SETTINGS,
    Column,
    Layout,
)
from eoqbooks.problems import Problems
from eoqbooks.reading.files.grid import Grid
from eoqbooks.reading.headers import SUSPICIOUS, Meaning, meaning_of, nearest, squeezed
from eoqbooks.reading.stamps import top_rows

IGNORE = "ignore"


@dataclass(frozen=True)
class Header:
    layout: Layout
    row: int
    # By column position.
    texts: dict[int, str]
    meanings: dict[int, Meaning]

    @property
    def missing(self) -> list[str]:
        found = {meaning.column.name for meaning in self.meanings.values()}
        return [name for name in self.layout.required if name not in found]

    def doubt(self, name: str) -> float:
        """Of the likeliest column with that name. 3 if there is none."""
        return min((m.doubt for m in self.meanings.values() if m.column.name == name), default=3)


def mapping_advice(text: str, column: Column) -> str:
    unit = f", in {column.term.bare_unit}" if column.term.unit else ""
    return (
        f'The nearest known header to "{text}" is {column.name}. If it holds just that{unit},'
        f' give --column "{text}={column.name}".'
    )


def find_header(grid: Grid, renamed: Mapping[str, str], problems: Problems) -> Header | None:
    """`renamed` gives the header to read in place of each squeezed one."""
    named = _named_layout(grid)
    closest: Header | None = None
    for row, texts in top_rows(grid):
        headers = {layout: _header(layout, row, texts, renamed) for layout in LAYOUTS}
        if header := _best_fit(headers, named):
            return header
        for header in [headers[named]] if named else headers.values():
            if not closest or _progress(header) > _progress(closest):
                closest = header
    if named is SETTINGS and grid.rows and closest and not closest.meanings:
        first = min(next(top_rows(grid), (0, {0: ""}))[1])
        return _header(SETTINGS, 0, {first: "setting", first + 1: "value"}, {})
    _explain_failure(grid, closest, named, problems)
    return None


def _best_fit(headers: dict[Layout, Header], named: Layout | None) -> Header | None:
    fitting = [layout for layout, header in headers.items() if not header.missing]
    demand = headers[ITEMS].doubt("demand")
    # A vague header such as Qty makes Items only of a table that is called so and can be nothing else.
    if ITEMS in fitting and demand >= 2 and (named is not ITEMS or len(fitting) > 1):
        fitting.remove(ITEMS)
    # Item masters and receipts often have a supplier and a price too, but are no quotes.
    is_other = min(demand, *map(headers[RECEIPTS].doubt, ("received", "rejected"))) < 2
    if QUOTES in fitting and named is not QUOTES and is_other:
        fitting.remove(QUOTES)
    return headers[named if named and named in fitting else fitting[0]] if fitting else None


def _named_layout(grid: Grid) -> Layout | None:
    """By the sheet's name, or by the file's if the sheet has only a stock name such as Sheet1."""
    for name in (grid.sheet, PurePath(grid.file).stem):
        words = {
            word.removesuffix("s")
            for word in map(str.lower, re.findall("[A-Z]?[a-z]+|[A-Z]+", name))
        }
        for layout in (SETTINGS, *LAYOUTS):
            if words & {word.removesuffix("s") for word in layout.called.split()}:
                return layout
        if grid.sheet and not re.fullmatch(r"[^\W\d]+ ?\d+", grid.sheet):
            break
    return None


def _header(layout: Layout, row: int, texts: dict[int, str], renamed: Mapping[str, str]) -> Header:
    meanings = {}
    for position, text in texts.items():
        if (new := renamed.get(squeezed(text))) is None:
            meaning = meaning_of(text, layout)
        elif meaning := meaning_of(new, layout):
            meaning = meaning._replace(doubt=-1)
        elif new != IGNORE:
            meaning = meaning_of(text, layout)
        if meaning:
            meanings[position] = meaning
    return Header(layout, row, texts, meanings)


def _progress(header: Header) -> tuple[int, int]:
    """How near a row came to being this table's header. One that was turned down comes last."""
    found = len(header.layout.required) - 2 * len(header.missing)
    return found if header.missing else -9, len(header.meanings)


def _explain_failure(
    grid: Grid, closest: Header | None, named: Layout | None, problems: Problems
) -> None:
    if not grid.rows:
        return
    if not closest or not closest.missing or not (named or _looks_close(closest)):
        if not grid.file.lower().endswith(".txt") and grid.sheet != "Guide":
            found = "This is not an Items, Quotes, Receipts or Settings table, and was not used."
            advice = "If it is one, give the sheet or file that name."
            problems.warn(grid.place(), found, advice)
        return
    unknown = {n: text for n, text in closest.texts.items() if n not in closest.meanings}
    for name in closest.missing:
        found = f"This {closest.layout.name} table has no {name} column, and was not read."
        column = [closest.layout.columns[name]]
        position = max(unknown, key=lambda n: nearest(unknown[n], column)[1], default=None)
        if position is None:
            problems.error(grid.place(closest.row), found, f"Add a column headed {name}.")
        else:
            advice = mapping_advice(unknown.pop(position), column[0])
            problems.error(grid.place(closest.row, position), found, advice)


def _looks_close(header: Header) -> bool:
    missing = [header.layout.columns[name] for name in header.missing]
    alike = (nearest(text, missing)[1] >= SUSPICIOUS for text in header.texts.values())
    return len(header.meanings) > 1 or (bool(header.meanings) and any(alike))
