"""Warnings about what a sheet holds besides its table's columns, where that could change a number."""

import itertools
import re
from collections.abc import Collection

from eoqbooks.columns import DEFAULTS, FORM_VOLUME, ITEMS, QUOTES, RECEIPTS, SETTINGS
from eoqbooks.problems import Problems
from eoqbooks.reading import numbers
from eoqbooks.reading.files.grid import Cell, Grid
from eoqbooks.reading.headers import SUSPICIOUS, meaning_of, nearest, squeezed
from eoqbooks.reading.recognise import Header, mapping_advice

_ROWS_SAMPLED = 1000
_A_SCALE = re.compile(
    r"(per|/) ?(1,?0{2,3}\b|hundred|thousand|month|week)|\b(monthly|weekly|thousands)\b|^(weeks?|months?)$",
    re.IGNORECASE,
)
_TELLING_WORDS = {
    ITEMS: "demand|usage|consumption|holding|carrying",
    QUOTES: "price|discount|rebate|surcharge|freight|defect",
}


def warn_of_leftovers(
    header: Header, grid: Grid, renamed: Collection[str], problems: Problems
) -> None:
    if header.layout is SETTINGS:
        return
    body = [row for n, row in itertools.islice(grid.rows.items(), _ROWS_SAMPLED) if n > header.row]
    unused = {
        position: [
            row[position] for row in body if position < len(row) and row[position] is not None
        ]
        for position, text in header.texts.items()
        if position not in header.meanings
        and squeezed(text) not in (*renamed, squeezed(FORM_VOLUME))
    }
    for position, cells in unused.items():
        if cells and (complaint := _complaint(header, header.texts[position], cells)):
            problems.warn(grid.place(header.row, position), *complaint)
    if any(any(map(_is_number, cells)) for cells in unused.values()):
        _warn_of_vague_headers(header, grid, problems)
    if header.layout is not RECEIPTS and not any(m.is_scaled for m in header.meanings.values()):
        _warn_of_scales(header, grid, unused, problems)


def _complaint(header: Header, text: str, cells: list[Cell]) -> tuple[str, str] | None:
    found = f'The column "{text}" was not used.'
    if header.layout in _TELLING_WORDS and (other := meaning_of(text, DEFAULTS)):
        column = other.column
        if other.doubt < 2 and column.kind != "text" and column not in header.layout.listed:
            home = QUOTES if header.layout is ITEMS else ITEMS
            return found, f"{column.name} belongs in the {home.name} table, or in Settings."
    present = [meaning.column for meaning in header.meanings.values()]
    if absent := [column for column in header.layout.listed if column not in present]:
        name, likeness = nearest(text, absent)
        if likeness >= SUSPICIOUS:
            return found, mapping_advice(text, header.layout.columns[name])
    words = _TELLING_WORDS.get(header.layout)
    if words and re.search(words, text, re.IGNORECASE) and any(map(_is_number, cells)):
        return found, f"If it should count, work it into one of the {header.layout.name} columns."
    return None


def _warn_of_vague_headers(header: Header, grid: Grid, problems: Problems) -> None:
    for position, meaning in header.meanings.items():
        if meaning.doubt >= 2 and meaning.column.kind != "text":
            name = meaning.column.name
            found = f'"{header.texts[position]}" was read as {name}. Other numbers were not used.'
            problems.warn(
                grid.place(header.row, position),
                found,
                f'If one is {name}, give --column "ITS HEADER={name}".',
            )


def _warn_of_scales(
    header: Header, grid: Grid, unused: dict[int, list[Cell]], problems: Problems
) -> None:
    titles = itertools.takewhile(lambda pair: pair[0] < header.row, grid.rows.items())
    places = [(grid.place(row, n), [cell]) for row, cells in titles for n, cell in enumerate(cells)]
    places += [(grid.place(header.row, position), cells) for position, cells in unused.items()]
    for place, cells in places:
        if text := next((c for c in cells if isinstance(c, str) and _A_SCALE.search(c)), None):
            advice = (
                'If it is a unit, put it in a header, as in "Price per 100" or "Monthly demand".'
            )
            problems.warn(place, f'"{text[:60]}" was not applied to any number.', advice)


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or numbers.parse(cell) is not None
