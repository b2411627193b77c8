"""Many rows of plain values, written quickly.

XlsxWriter checks, stores and looks up each cell before it writes it, which is most of a large
report's time. Here its own element writers are called directly. They are not its public API, so
they are used only after a trial shows that they give the same bytes.
"""

import io
import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

Row = Sequence[Any]
# A smaller table is not worth the trial.
_MANY_ROWS = 100
_TRIAL = (
    ("a & <b>", 1.5, None),
    ("=1", 10**17, ""),
    (" edge ", -1e-9, "é\x01_x0041_"),
    ("<r>b</r>", 0, 3),
    ("last", 2, 3),
)


def write_rows(sheet: Any, top: int, rows: Sequence[Row], formats: Sequence[Any]) -> None:
    """Text stays text. Row heights must be set first."""
    is_long = len(rows) >= _MANY_ROWS and sheet.constant_memory
    (_directly if is_long and _is_direct_way_sound() else _usually)(sheet, top, rows, formats)


def _usually(sheet: Any, top: int, rows: Iterable[Row], formats: Sequence[Any]) -> None:
    for number, row in enumerate(rows, top):
        for column, value in enumerate(row):
            if value is None or value == "":
                sheet.write_blank(number, column, None, formats[column])
            elif isinstance(value, str):
                sheet.write_string(number, column, value, formats[column])
            else:
                sheet.write_number(number, column, value, formats[column])


def _directly(sheet: Any, top: int, rows: Sequence[Row], formats: Sequence[Any]) -> None:
    # The first and last rows go the usual way, which keeps the sheet's own records right.
    last = top + len(rows) - 1
    _usually(sheet, top, rows[:1], formats)
    sheet._write_single_row(last)
    columns = [
        (xl_col_to_name(n), ("s", str(look._get_xf_index()))) for n, look in enumerate(formats)
    ]
    file, sheet.fh = sheet.fh, io.StringIO()
    # The only attributes here are addresses and numbers, which need no escaping.
    sheet._escape_attributes = str
    number_element, text_element = sheet._xml_number_element, sheet._xml_inline_string
    try:
        for number, row in enumerate(rows[1:-1], top + 1):
            sheet._write_row(number, None, sheet.row_info.get(number))
            label = str(number + 1)
            for value, (letters, style) in zip(row, columns, strict=False):
                attributes = ("r", letters + label), style
                if isinstance(value, str) and value:
                    text = value if _is_plain(value) else _escaped(sheet, value)
                    text_element(text, text != text.strip(), attributes)
                elif value is None or isinstance(value, str):
                    sheet._xml_empty_tag("c", attributes)
                elif math.isfinite(value):
                    number_element(value, attributes)
                else:
                    raise TypeError(f"{value} cannot be written")
            sheet._xml_end_tag("row")
        file.write(sheet.fh.getvalue())
    finally:
        sheet.fh = file
        del sheet._escape_attributes
    _usually(sheet, last, rows[-1:], formats)


def _is_plain(text: str) -> bool:
    return len(text) < 10_000 and text.isprintable() and "_x" not in text


def _escaped(sheet: Any, text: str) -> str:
    fitting = text.encode("utf-16-le", "replace")[: 2 * sheet.xls_strmax].decode(
        "utf-16-le", "ignore"
    )
    return str(sheet._escape_control_characters(fitting))


@cache
def _is_direct_way_sound() -> bool:
    try:
        return _trial(_directly) == _trial(_usually)
    except (AttributeError, TypeError, ValueError):
        return False


def _trial(write: Callable[[Any, int, Sequence[Row], Sequence[Any]], None]) -> str:
    book = xlsxwriter.Workbook(io.BytesIO(), {"in_memory": True})
    sheet = book.add_worksheet()
    sheet.constant_memory, sheet.fh = True, io.StringIO()
    sheet.set_row(2, 40)
    write(sheet, 1, _TRIAL, [book.add_format({"indent": n}) for n in (1, 2, 3)])
    sheet._write_single_row()
    sheet._write_dimension()
    return str(sheet.fh.getvalue())
