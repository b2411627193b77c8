"""A sheet that is one table of values: frozen header, filter, fitted widths, ready to print."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from eoqbooks import progress
from eoqbooks.reading.files.grid import MAX_ROWS
from eoqbooks.sheets import style
from eoqbooks.sheets.book import Book, height_for, show_help

_WIDEST_TEXT = 60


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
        sheet.set_row(top, 22)
        roles = [f"header {'clear_of_filter' if f.number_format else 'inset'}" for f in fields]
    else:
        sheet.set_row(top, max(map(height_for, (f.name for f in fields), widths)))
        roles = ["header right" if field.number_format else "header inset" for field in fields]
    for column, (field, width) in enumerate(zip(fields, widths, strict=True)):
        sheet.set_column(column, column, width)
        sheet.write_string(top, column, field.name, book.format(roles[column]))
        show_help(sheet, (top, column, top, column), field.name, field.help)
    sheet.freeze_panes(top + 1, 1)
    sheet.repeat_rows(top)

    formats = [
        book.format("cell", f.number_format)
        if f.number_format
        else book.format("cell wrapped inset")
        for f in fields
    ]
    for number, row in enumerate(rows, top + 1):
        height = 0.0
        for column, value in enumerate(row):
            if isinstance(value, str) and value:
                sheet.write_string(number, column, value, formats[column])
                if len(value) > widths[column] - 2:
                    height = max(height, height_for(value, widths[column] - 2))
            elif value is None or value == "":
                sheet.write_blank(number, column, None, formats[column])
            else:
                sheet.write_number(number, column, value, formats[column])
        if height:
            sheet.set_row(number, min(height, 409))
        if number % 5000 == 0:
            progress.show(f"Writing {sheet.name}: {number / len(rows):.0%}")


def _fitted_width(field: Field, values: list[Any]) -> float:
    if field.number_format:
        largest = max((abs(value) for value in values if value), default=0)
        decimals = field.number_format.partition(";")[0].partition(".")[2]
        scale = 100 if "%" in field.number_format else 1
        widest = len(f"-{largest * scale:,.0f}.{decimals}") + (
            6 if field.number_format == style.GENERAL else 1
        )
    else:
        widest = min(max((len(value) for value in values if value), default=0) + 3, _WIDEST_TEXT)
    # The filter's button covers the end of the header.
    return max(widest, len(field.name) + 5)
