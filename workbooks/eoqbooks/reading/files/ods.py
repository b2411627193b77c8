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
    Merge,
    PastLimit,
    Unreadable,
    date_cell,
    printed_unit,
)
from eoqbooks.reading.files.zipped_xml import Attributes, Package

_CELLS = ("table:table-cell", "table:covered-table-cell")
_MAX_COLUMNS = 16_384
_IN_A_DAY = {"D": 1, "H": 24, "M": 1440, "S": 86_400}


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
        self._merges: list[Merge] = []
        self._strikes: dict[str | None, bool] = {}
        self._column_styles: list[str | None] = []
        self._row_look: Attributes = {}
        self._struck: list[int] = []
        # The style of each open span of text, and whether each piece so far is struck through.
        self._spans: list[bool] = []
        self._pieces: set[bool] = set()
        self._number = self._repeats = self._column = 0
        self._row: list[Cell] = []
        self._cell: Attributes = {}
        self._shown: list[str] = []
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._shown = attributes, []
            self._spans, self._pieces = [self._strikes.get(self._cell_style(), False)], set()
        elif tag == "text:span" and self._spans:
            self._spans.append(
                self._strikes.get(attributes.get("text:style-name"), self._spans[-1])
            )
        elif tag == "table:table-column":
            repeats = min(
                int(attributes.get("table:number-columns-repeated", 1)),
                _MAX_COLUMNS - len(self._column_styles),
            )
            self._column_styles += [attributes.get("table:default-cell-style-name")] * repeats
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.text(" " * min(int(attributes.get("text:c", 1)), 100))
        elif tag == "table:table-row":
            self._row, self._struck, self._column, self._row_look = [], [], 0, attributes
            self._repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self.grids.append(Grid(self._file, attributes.get("table:name", ""), hidden=hidden))
            self._number, self._merges, self._column_styles = 1, [], []
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
            if self._strikes.get(attributes.get("style:parent-style-name")):
                self._strikes[self._style] = True
        elif tag == "style:text-properties" and "style:text-line-through-style" in attributes:
            self._strikes[self._style] = attributes["style:text-line-through-style"] != "none"
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if not self._in_comment:
            self._shown.append(text)
            if text.strip():
                self._pieces.update(self._spans[-1:])

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "text:span" and self._spans:
            self._spans.pop()
        elif tag == "table:table-row":
            if self._row and len(self.grids[-1].rows) + self._repeats > MAX_ROWS:
                raise PastLimit.rows(self.grids[-1].place())
            hidden = self._row_look.get("table:visibility", "visible") != "visible"
            for copy in range(self._repeats if self._row else 0):
                self.grids[-1].add(self._number + copy, self._row.copy(), hidden=hidden)
                for column in self._struck:
                    self.grids[-1].strike(self._number + copy, column)
            self._number += self._repeats
        elif tag == "office:annotation":
            self._in_comment = False
        elif tag == "table:table":
            for merge in self._merges:
                self.grids[-1].merge(merge)

    def _cell_style(self) -> str | None:
        own = self._cell.get("table:style-name") or self._row_look.get(
            "table:default-cell-style-name"
        )
        return own or next(iter(self._column_styles[self._column : self._column + 1]), None)

    def _end_cell(self) -> None:
        repeats = int(self._cell.get("table:number-columns-repeated", 1))
        if (value := _value(self._cell, "".join(self._shown))) is not None:
            if self._column + repeats > _MAX_COLUMNS:
                raise ValueError("more columns than a sheet has")
            self._row += [None] * (self._column - len(self._row)) + [value] * repeats
            if all(self._pieces or self._spans):
                self._struck += range(self._column, self._column + repeats)
        down = int(self._cell.get("table:number-rows-spanned", 1)) - 1
        across = int(self._cell.get("table:number-columns-spanned", 1)) - 1
        if down or across:
            self._merges.append(
                Merge(self._number, self._number + down, self._column, self._column + across)
            )
        self._column += repeats


def _value(cell: Attributes, paragraphs: str) -> Cell:
    kind, shown = cell.get("office:value-type"), paragraphs.strip()
    if cell.get("calcext:value-type") == "error":
        return Unreadable.error(shown)
    if kind == "date":
        return date_cell(cell["office:date-value"])
    if kind == "time":
        spans = re.findall(r"([\d.]+)([DHMS])", cell["office:time-value"])
        return Dressed(sum(float(n) / _IN_A_DAY[unit] for n, unit in spans), Dress(date=True))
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
