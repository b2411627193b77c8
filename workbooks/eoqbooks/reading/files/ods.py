""".ods, LibreOffice's own format."""

import re

from eoqbooks.reading.currencies import currency_in
from eoqbooks.reading.files.grid import (
    MAX_ROWS,
    UNSAVED_FORMULA,
    Cell,
    Dress,
    Dressed,
    Grid,
    PastLimit,
    Unreadable,
    printed_unit,
)
from eoqbooks.reading.files.zipped_xml import Attributes, Package

_CELLS = ("table:table-cell", "table:covered-table-cell")
_MAX_COLUMNS = 16_384


def read_ods(package: Package) -> list[Grid]:
    package.require_few_rows("content.xml", rb"</table:table-row>", rb"<table:table ")
    document = _Document(package.name)
    package.parse("content.xml", document.start, document.end, document.text)
    return document.grids


class _Document:
    def __init__(self, file: str) -> None:
        self.grids: list[Grid] = []
        self._file = file
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._merges: list[tuple[int, int, int]] = []
        self._number = self._repeats = self._column = 0
        self._row: list[Cell] = []
        self._cell: Attributes = {}
        self._shown: list[str] = []
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._shown = attributes, []
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.text(" " * min(int(attributes.get("text:c", 1)), 100))
        elif tag == "table:table-row":
            self._row, self._column = [], 0
            self._repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self.grids.append(Grid(self._file, attributes.get("table:name", ""), hidden=hidden))
            self._number, self._merges = 1, []
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if not self._in_comment:
            self._shown.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            if self._row and len(self.grids[-1].rows) + self._repeats > MAX_ROWS:
                raise PastLimit.rows(self.grids[-1].place())
            for copy in range(self._repeats if self._row else 0):
                self.grids[-1].add(self._number + copy, self._row.copy())
            self._number += self._repeats
        elif tag == "office:annotation":
            self._in_comment = False
        elif tag == "table:table":
            for merge in self._merges:
                self.grids[-1].merge_down(*merge)

    def _end_cell(self) -> None:
        repeats = int(self._cell.get("table:number-columns-repeated", 1))
        if (value := _value(self._cell, "".join(self._shown))) is not None:
            if self._column + repeats > _MAX_COLUMNS:
                raise ValueError("more columns than a sheet has")
            self._row += [None] * (self._column - len(self._row)) + [value] * repeats
            if (height := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
                self._merges.append((self._number, self._number + height - 1, self._column))
        self._column += repeats


def _value(cell: Attributes, paragraphs: str) -> Cell:
    kind, shown = cell.get("office:value-type"), paragraphs.strip()
    if cell.get("calcext:value-type") == "error":
        return Unreadable.error(shown)
    if kind in ("date", "time"):
        return Dressed(0, Dress(date=True))
    if kind not in ("float", "percentage", "currency"):
        # A formula whose result is empty text still has a paragraph.
        if kind is None and "table:formula" in cell and not paragraphs:
            return UNSAVED_FORMULA
        return shown or cell.get("office:string-value") or None
    dress = Dress(
        percent=kind == "percentage",
        unit="" if kind == "percentage" else printed_unit(shown),
        currency=currency_in(shown) or cell.get("office:currency", ""),
        digits=len(shown) if re.fullmatch(r"0\d+", shown) else 0,
    )
    number = float(cell["office:value"])
    return Dressed(number, dress) if any(dress) else number
