""".xls, the format of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from eoqbooks.reading.files.grid import Cell, Dressed, Grid, Unreadable, dress_of

# These show the reader's own currency, whatever sign xlrd gives them.
_LOCAL_CURRENCY_FORMATS = (5, 6, 7, 8, 42, 44)


def read_xls(path: Path, name: str) -> Iterator[Grid]:
    book = xlrd.open_workbook(path, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for sheet in book.sheets():
        grid = Grid(name, sheet.name, hidden=bool(sheet.visibility))
        for index in range(sheet.nrows):
            grid.add(index + 1, [_value(book, cell) for cell in sheet.row(index)])
        for top, bottom, left, _ in sheet.merged_cells:
            grid.merge_down(top + 1, bottom, left)
        yield grid


def _value(book: Any, cell: Any) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        known = key in book.format_map and key not in _LOCAL_CURRENCY_FORMATS
        dress = dress_of(book.format_map[key].format_str or "") if known else None
        return Dressed(cell.value, dress) if dress else float(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable.error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    return str(cell.value).strip() or None
