"""SpreadsheetML, the XML of Excel 2003, which many programs still export under the name .xls."""

from collections.abc import Iterable
from typing import NamedTuple

from eoqbooks.reading.files.grid import (
    MAX_COLUMNS,
    UNSAVED_FORMULA,
    Cell,
    Dress,
    Grid,
    Merge,
    Unreadable,
    date_cell,
    number_cell,
)
from eoqbooks.reading.files.markup import YES, Attributes, local, parse_xml, unprefixed
from eoqbooks.reading.files.number_formats import dress_of

_PLAIN = ("General Number", "Currency", "Fixed", "Scientific", "Yes/No", "True/False", "On/Off")
_NAMED_FORMATS = {"Percent": "0%", "Euro Currency": "[$€]0"} | dict.fromkeys(_PLAIN, "")


class _Style(NamedTuple):
    dress: Dress | None = None
    is_struck: bool = False


def read_spreadsheetml(name: str, chunks: Iterable[str]) -> list[Grid]:
    book = _Workbook(name)
    parse_xml(chunks, book.start, book.end, book.text)
    return book.grids


class _Workbook:
    def __init__(self, file: str) -> None:
        self.grids: list[Grid] = []
        self._file = file
        self._open: list[str] = []
        self._styles: dict[str | None, _Style] = {}
        self._style: str | None = None
        self._column_styles: dict[int, str | None] = {}
        self._merges: list[Merge] = []
        # Both count from 1, as the file does.
        self._number = self._column = 0
        self._row: list[Cell] = []
        self._row_facts: Attributes = {}
        self._cell: Attributes = {}
        self._kind = ""
        # Each piece of a cell's text, and whether it is marked as struck through.
        self._pieces: list[tuple[str, bool]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, attributes = local(tag), unprefixed(attributes)
        self._open.append(tag)
        if tag == "Cell":
            self._cell, self._kind, self._pieces = attributes, "", []
            self._column = int(attributes.get("Index", self._column + 1))
        elif tag == "Data" and "Comment" not in self._open:
            self._kind = attributes.get("Type", "String")
        elif tag == "Row" and "Table" in self._open:
            self._row, self._row_facts, self._column = [], attributes, 0
            self._number = int(attributes.get("Index", self._number + 1))
        elif tag == "Column" and "Table" in self._open:
            first = int(attributes.get("Index", self._column + 1))
            self._column = min(first + int(attributes.get("Span", 0)), MAX_COLUMNS)
            columns = range(max(first, 1), self._column + 1)
            self._column_styles |= dict.fromkeys(columns, attributes.get("StyleID"))
        elif tag == "Worksheet":
            self.grids.append(Grid(self._file, attributes.get("Name", "")))
            self._number, self._column, self._merges, self._column_styles = 0, 0, [], {}
        elif "Style" in self._open:
            self._add_to_style(tag, attributes)

    def text(self, text: str) -> None:
        if self._open[-1] == "Visible" and "Hidden" in text and "Worksheet" in self._open:
            self.grids[-1].hidden = True
        elif "Data" in self._open and "Comment" not in self._open:
            self._pieces.append((text, "S" in self._open))

    def end(self, _: str) -> None:
        tag = self._open.pop()
        if tag == "Cell":
            self._end_cell()
        elif tag == "Row" and "Table" in self._open:
            self.grids[-1].add(self._number, self._row, hidden=self._row_facts.get("Hidden") in YES)
            self._number += int(self._row_facts.get("Span", 0))
        elif tag == "Worksheet":
            for merge in self._merges:
                self.grids[-1].merge(merge)

    def _add_to_style(self, tag: str, attributes: Attributes) -> None:
        if tag == "Style":
            self._style = attributes.get("ID")
            self._styles[self._style] = self._styles.get(attributes.get("Parent", ""), _Style())
        style = self._styles[self._style]
        if tag == "NumberFormat":
            code = attributes.get("Format", "")
            style = style._replace(dress=dress_of(_NAMED_FORMATS.get(code, code)))
        elif tag == "Font":
            style = style._replace(is_struck=attributes.get("StrikeThrough") in YES)
        self._styles[self._style] = style

    def _end_cell(self) -> None:
        cell, number, column = self._cell, self._number, self._column - 1
        if not 0 <= column < MAX_COLUMNS:
            raise ValueError("more columns than a sheet has")
        inherited = self._row_facts.get("StyleID") or self._column_styles.get(column + 1)
        style = self._styles.get(cell.get("StyleID") or inherited or "Default", _Style())
        if (value := self._value(style.dress)) is not None:
            self._row.extend([None] * (column + 1 - len(self._row)))
            self._row[column] = value
            marks = {is_marked for text, is_marked in self._pieces if text.strip()}
            if style.is_struck or marks == {True}:
                self.grids[-1].strike(number, column)
        down, across = int(cell.get("MergeDown", 0)), int(cell.get("MergeAcross", 0))
        if down or across:
            self._merges.append(Merge(number, number + down, column, column + across))
        self._column += across

    def _value(self, dress: Dress | None) -> Cell:
        text = "".join(text for text, _ in self._pieces).strip()
        if not text:
            return UNSAVED_FORMULA if "Formula" in self._cell and self._kind != "String" else None
        if self._kind == "Error":
            return Unreadable.error(text)
        if self._kind == "Boolean":
            return "TRUE" if text in YES else "FALSE"
        try:
            if self._kind == "Number":
                return number_cell(float(text), dress)
            return date_cell(text) if self._kind == "DateTime" else text
        except ValueError:
            # Exports label text such as "n/a" by its column's type.
            return text
