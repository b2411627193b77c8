"""A header row made final: units from the rows beside it, and one column of each name."""

from dataclasses import replace

from xlsxwriter.utility import xl_col_to_name

from eoqbooks.columns import QUOTES
from eoqbooks.problems import Problems
from eoqbooks.reading import numbers
from eoqbooks.reading.files.grid import Grid
from eoqbooks.reading.headers import Meaning, meaning_of, squeezed
from eoqbooks.reading.recognise import IGNORE, Header

_KEYS = ("item", "supplier")


def settle(header: Header, grid: Grid, problems: Problems) -> Header | None:
    """None if the table cannot be read without guessing."""
    header = _with_minimum_apart(_with_units_above(header, grid))
    with_units = _with_units_below(header, grid, problems)
    return with_units and _one_of_each(with_units, grid, problems)


def _with_unit(header: Header, position: int, unit: object) -> Header | None:
    """None if that is no unit for this column."""
    text, old = f"{header.texts[position]} ({unit})", header.meanings[position]
    new = meaning_of(text, header.layout) if old.doubt >= 0 else old
    if not new or new.column != old.column:
        return None
    meanings = header.meanings | {position: new._replace(doubt=old.doubt)}
    return replace(header, texts=header.texts | {position: text}, meanings=meanings)


def _with_units_above(header: Header, grid: Grid) -> Header:
    for position, unit in enumerate(grid.rows.get(header.row - 1, [])):
        if isinstance(unit, str) and position in header.meanings:
            new = _with_unit(header, position, unit)
            header = new if new and new.meanings[position].is_scaled else header
    return header


def _with_units_below(header: Header, grid: Grid, problems: Problems) -> Header | None:
    below = dict(enumerate(grid.rows.get(header.row + 1, [])))
    units = {
        position: below[position] for position in header.meanings if below.get(position) is not None
    }
    is_data = any(
        header.meanings[position].column.kind == "text"
        or not isinstance(unit, str)
        or numbers.parse(unit)
        for position, unit in units.items()
    )
    if is_data:
        return header
    for position, unit in units.items():
        if not (new := _with_unit(header, position, unit)):
            found = (
                f'"{unit}" is no known unit of {header.texts[position]}. The table was not read.'
            )
            problems.error(
                grid.place(header.row + 1, position), found, "Correct it, or delete the row."
            )
            return None
        header = new
    grid.rows.pop(header.row + 1, None)
    return header


def _with_minimum_apart(header: Header) -> Header:
    """Beside another column of break quantities, MOQ is a limit on the whole quote."""
    starts = [n for n, meaning in header.meanings.items() if meaning.column.name == "min_quantity"]
    minimums = [n for n in starts if squeezed(header.texts[n]).startswith(("moq", "minorder"))]
    if (len(starts), len(minimums)) != (2, 1):
        return header
    meaning = header.meanings[minimums[0]]._replace(column=QUOTES.columns["order_minimum"])
    return replace(header, meanings=header.meanings | {minimums[0]: meaning})


def _one_of_each(header: Header, grid: Grid, problems: Problems) -> Header | None:
    best: dict[str, int] = {}
    for position, meaning in sorted(header.meanings.items(), key=lambda pair: pair[1].doubt):
        first = best.setdefault(meaning.column.name, position)
        if first == position or not _is_rival(meaning, header.meanings[first]):
            continue
        text, chosen = header.texts[position], header.texts[first]
        place = grid.place(header.row, position)
        found = f'"{text}" and "{chosen}" in column {xl_col_to_name(first)} both mean {meaning.column.name}.'
        if meaning.column.kind != "text" and meaning.doubt == header.meanings[first].doubt:
            advice = f'Rename one, or drop one with --column "{text}={IGNORE}".'
            problems.error(place, f"{found} The table was not read.", advice)
            return None
        advice = f'To use the other, give --column "{text}={meaning.column.name}".'
        problems.warn(place, f'{found} "{chosen}" was used.', advice)
    return replace(header, meanings={n: header.meanings[n] for n in sorted(best.values())})


def _is_rival(meaning: Meaning, chosen: Meaning) -> bool:
    """Whether the user could have meant this column in place of the chosen one."""
    if chosen.doubt < 0 <= meaning.doubt:
        return False
    return meaning.column.kind != "text" or (meaning.column.name in _KEYS and meaning.doubt < 2)
