"""A worksheet's XML, element by element."""

from string import digits

from eoqbooks.reading.files.grid import UNSAVED_FORMULA, Cell, Grid, Merge
from eoqbooks.reading.files.markup import YES, Attributes, local
from eoqbooks.reading.files.xlsx.cells import CellReader, RichText, column_index


class Sheet:
    def __init__(self, grid: Grid, cells: CellReader) -> None:
        self.grid, self.cells = grid, cells
        self.pieces: list[str] = []
        self.formulas: list[tuple[list[Cell], int]] = []
        self.row_number = 0
        self.is_between_rows = False
        self._row: list[Cell] = []
        self._column = -1
        self._cell: Attributes = {}
        self._stored = ""
        self._inline = RichText()
        self._is_formula = self._is_inline = self._is_hidden = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag) if ":" in tag else tag
        if tag == "c":
            self._cell, self._stored = attributes, ""
            self._is_formula = self._is_inline = False
        elif tag == "v" or tag == "t":
            self.pieces.clear()
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self.row_number = int(attributes.get("r", self.row_number + 1))
            self._row, self._column, self.is_between_rows = [], -1, False
            self._is_hidden = attributes.get("hidden") in YES or attributes.get("ht") == "0"
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            (top, left), (bottom, right) = _position(first), _position(last or first)
            self.grid.merge(Merge(top, bottom, left, right))
        else:
            self._inline.start(tag, attributes)

    def end(self, tag: str) -> None:
        tag = local(tag) if ":" in tag else tag
        if tag == "v":
            self._stored = "".join(self.pieces).strip()
        elif tag == "c":
            self._end_cell()
        elif tag == "t":
            self._inline.add("".join(self.pieces))
            self._is_inline = True
        elif tag == "row":
            self.grid.add(self.row_number, self._row, hidden=self._is_hidden)
            self.is_between_rows = True

    def _end_cell(self) -> None:
        address, row = self._cell.get("r"), self._row
        column = column_index(address.rstrip(digits)) if address else self._column + 1
        self._column = column
        kind, style = self._cell.get("t", "n"), self._cell.get("s", "0")
        text, is_struck = self._stored, None
        if self._is_inline:
            # Some programs store a value both ways.
            inline, is_struck = self._inline.pop()
            if inline and (kind == "inlineStr" or not text):
                kind, text = "inlineStr", inline
        value = self.cells.value(kind, style, text)
        if self._is_formula and not text and kind != "str":
            value = UNSAVED_FORMULA
        if value is None:
            return
        row.extend([None] * (column + 1 - len(row)))
        row[column] = value
        if self._is_formula:
            self.formulas.append((row, column))
        if self.cells.is_struck(kind, style, text) if is_struck is None else is_struck:
            self.grid.strike(self.row_number, column)


def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip(digits)
    return int(address[len(letters) :]), column_index(letters)
