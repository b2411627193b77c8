"""A sheet that is one table of values: frozen header, filter, fitted widths, ready to print."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from eoqbooks import progress
from eoqbooks.reading.files.grid import MAX_ROWS
from eoqbooks.sheets import style
from eoqbooks.sheets.book import Book, height_for, show_help
from eoqbooks.sheets.rows import write_rows

_WIDEST_TEXT = 60
# This many letters fit across a page at 8 points or more. Several pages are never filled evenly.
_ONE_PAGE, _EACH_OF_SEVERAL = 178, 150
_TALLEST_ROW = 409
_BLOCK = 2000


class Field(NamedTuple):
    name: str
    help: str
    # None for text.
    number_format: str | None = None


def add_listing(
    book: Book, name: str, fields: Sequence[Field], rows: Sequence[Sequence[Any]]
) -> None:
    """Rows past a sheet's last go on to another."""
    for page, start in enumerate(range(0, len(rows) or 1, MAX_ROWS - 1), 1):
        sheet = book.sheet(name if page == 1 else f"{name} {page}", gridlines=True)
        write_table(book, sheet, 0, fields, rows[start : start + MAX_ROWS - 1])


def write_table(
    book: Book,
    sheet: Any,
    top: int,
    fields: Sequence[Field],
    rows: Sequence[Sequence[Any]],
    widths: Sequence[float] | None = None,
) -> None:
    """Given `widths`, headers wrap, and there is no filter to take up room."""
    if widths is None:
        widths = [_fitted_width(field, [row[n] for row in rows]) for n, field in enumerate(fields)]
        sheet.autofilter(top, 0, top + len(rows), len(fields) - 1)
        pages = 1 if sum(widths) <= _ONE_PAGE else math.ceil(sum(widths) / _EACH_OF_SEVERAL)
        sheet.fit_to_pages(pages, 0)
        sheet.repeat_columns(0)
        sheet.set_row(top, 22)
        roles = [f"header {'clear_of_filter' if f.number_format else 'inset'}" for f in fields]
    else:
        widths = [
            max(width, _figure_width(field, [row[n] for row in rows]))
            for n, (field, width) in enumerate(zip(fields, widths, strict=True))
        ]
        sheet.set_row(top, max(map(height_for, (f.name for f in fields), widths)))
        roles = ["header right" if field.number_format else "header inset" for field in fields]
    for column, (field, width) in enumerate(zip(fields, widths, strict=True)):
        sheet.set_column(column, column, width)
        sheet.write_string(top, column, field.name, book.format(roles[column]))
        show_help(sheet, (top, column, top, column), field.name, field.help)
    sheet.freeze_panes(top + 1, 1)
    sheet.repeat_rows(top)

    formats = [_format(book, field, [row[n] for row in rows]) for n, field in enumerate(fields)]
    for start in range(0, len(rows), _BLOCK):
        block, first = rows[start : start + _BLOCK], top + 1 + start
        for offset, height in _heights(block, widths).items():
            sheet.set_row(first + offset, min(height, _TALLEST_ROW))
        write_rows(sheet, first, block, formats)
        progress.show(f"Writing {sheet.name}: {start / len(rows):.0%}")


def _format(book: Book, field: Field, values: Sequence[Any]) -> Any:
    """A column of numbers may hold text in some rows."""
    if not field.number_format:
        return book.format("cell wrapped inset")
    is_mixed = _holds_text(values) and any(value and isinstance(value, str) for value in values)
    return book.format("cell wrapped right" if is_mixed else "cell", field.number_format)


def _heights(rows: Sequence[Sequence[Any]], widths: Sequence[float]) -> dict[int, float]:
    """By position, for the rows with a text that needs more than one line."""
    heights: dict[int, float] = {}
    for values, width in zip(zip(*rows, strict=True), widths, strict=False):
        for offset, value in enumerate(values if _holds_text(values) else ()):
            if isinstance(value, str) and len(value) > width - 2:
                heights[offset] = max(heights.get(offset, 0), height_for(value, width - 2))
    return heights


def _holds_text(values: Sequence[Any]) -> bool:
    return any(issubclass(kind, str) for kind in set(map(type, values)))


def _fitted_width(field: Field, values: Sequence[Any]) -> float:
    texts = [value for value in values if isinstance(value, str)] if _holds_text(values) else []
    widest = min(max(map(len, texts), default=0) + 3, _WIDEST_TEXT)
    # The filter's button covers the end of the header.
    return max(widest, _figure_width(field, values), len(field.name) + 5)


def _figure_width(field: Field, values: Sequence[Any]) -> int:
    if not field.number_format:
        return 0
    numbers = (v for v in values if not isinstance(v, str)) if _holds_text(values) else values
    return width_for(max(map(abs, filter(None, numbers)), default=0), field.number_format)


def width_for(largest: float, number_format: str) -> int:
    """The narrowest column in which no number up to that size shows as ####."""
    decimals = number_format.partition(";")[0].partition(".")[2]
    scale = 100 if "%" in number_format else 1
    spare = 6 if number_format == style.GENERAL else 1
    return len(f"-{largest * scale:,.0f}.{decimals}") + spare
