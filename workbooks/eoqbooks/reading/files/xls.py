""".xls, the format of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from eoqbooks.reading.files.grid import (
    DAYS_TO_1904,
    Cell,
    Dressed,
    Grid,
    Merge,
    Unreadable,
    dress_of,
)

# These show the reader's own currency, whatever sign xlrd gives them.
_LOCAL_CURRENCY_FORMATS = (5, 6, 7, 8, 42, 44)


def read_xls(path: Path, name: str) -> Iterator[Grid]:
    book = xlrd.open_workbook(path, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for sheet in book.sheets():
        grid = Grid(name, sheet.name, hidden=bool(sheet.visibility))
        for index in range(sheet.nrows):
            cells = [_value(book, cell) for cell in sheet.row(index)]
            look = sheet.rowinfo_map.get(index)
            grid.add(index + 1, cells, hidden=bool(look and look.hidden))
            for column, cell in enumerate(cells):
                if cell is not None and _is_struck(book, sheet, index, column):
                    grid.strike(index + 1, column)
        for top, bottom, left, right in sheet.merged_cells:
            grid.merge(Merge(top + 1, bottom, left, right - 1))
        yield grid


def _is_struck(book: Any, sheet: Any, row: int, column: int) -> bool:
    font = book.xf_list[sheet.cell_xf_index(row, column)].font_index
    # The font that starts at each place in the text.
    fonts = {0: font} | dict(sheet.rich_text_runlist_map.get((row, column), ()))
    return all(
        font < len(book.font_list) and book.font_list[font].struck_out for font in fonts.values()
    )


def _value(book: Any, cell: Any) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        known = key in book.format_map and key not in _LOCAL_CURRENCY_FORMATS
        dress = dress_of(book.format_map[key].format_str or "") if known else None
        if dress and dress.date and book.datemode:
            return Dressed(cell.value + DAYS_TO_1904, dress)
        return Dressed(cell.value, dress) if dress else float(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable.error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    return str(cell.value).strip() or None
