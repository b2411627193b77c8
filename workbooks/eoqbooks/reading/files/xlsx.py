""".xlsx and .xlsm.

The libraries each miss something that a buyer's numbers depend on: calamine drops formats and error
cells, and openpyxl needs a second pass to tell a formula without its value from a blank.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import cache

from eoqbooks.reading.files.grid import (
    DAYS_TO_1904,
    UNSAVED_FORMULA,
    Cell,
    Dress,
    Dressed,
    Grid,
    Merge,
    Unreadable,
    date_cell,
    dress_of,
)
from eoqbooks.reading.files.zipped_xml import Attributes, Package, local

_DATE_FORMATS = (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))
_BUILT_IN_FORMATS = {"9": "0%", "10": "0%"} | {str(n): "d" for n in _DATE_FORMATS}
_YES = ("1", "true")


class _Runs:
    """Whether a rich text is struck through: None if that is left to its cell's font."""

    def __init__(self) -> None:
        self._runs: set[bool | None] = set()
        self._run: bool | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "rPr":
            self._run = False
        elif tag == "strike":
            self._run = attributes.get("val", "1") in _YES

    def end_run(self, text: str) -> None:
        if text.strip():
            self._runs.add(self._run)
        self._run = None

    def pop(self) -> bool | None:
        runs, self._runs = self._runs, set()
        return False if False in runs else True if runs == {True} else None


def read_xlsx(package: Package) -> Iterator[Grid]:
    book = next(part for kind, part in _links(package, "").values() if kind == "officeDocument")
    links = _links(package, book)
    parts = dict(links.values())
    strings = _shared_strings(package, parts.get("sharedStrings", ""))
    styles = _styles(package, parts.get("styles", ""))
    elements = package.elements(book)
    never_calculated = any(a.get("fullCalcOnLoad") in ("1", "true") for _, a in elements)
    from_1904 = any(a.get("date1904") in _YES for _, a in elements)
    for tag, attributes in elements:
        if tag == "sheet" and links[attributes["id"]][0] == "worksheet":
            part = links[attributes["id"]][1]
            package.require_few_rows(part, rb"</(?:\w+:)?row>", rb"<sheetData")
            hidden = attributes.get("state", "visible") != "visible"
            grid = Grid(package.name, attributes["name"], hidden=hidden)
            sheet = _Sheet(grid, strings, styles, DAYS_TO_1904 * from_1904)
            package.parse(part, sheet.start, sheet.end, sheet.pieces.append)
            if never_calculated:
                sheet.distrust_zero_results()
            yield sheet.grid


class _Sheet:
    def __init__(
        self,
        grid: Grid,
        strings: tuple[list[str], dict[str, bool]],
        styles: tuple[dict[str, Dress], set[str]],
        epoch: int,
    ) -> None:
        self.grid, self._epoch = grid, epoch
        self._strings, self._struck_strings = strings
        self._dresses, self._struck_styles = styles
        self._runs, self._is_hidden = _Runs(), False
        self.pieces: list[str] = []
        self._number = 0
        self._row: list[Cell] = []
        self._cell: Attributes = {}
        self._text = ""
        self._is_formula = self._is_phonetic = False
        self._formulas: list[tuple[list[Cell], int]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag) if ":" in tag else tag
        if tag == "c":
            self._cell, self._text, self._is_formula = attributes, "", False
        elif tag == "v" or tag == "t":
            self.pieces.clear()
        elif tag == "row":
            self._number, self._row = int(attributes.get("r", self._number + 1)), []
            self._is_hidden = attributes.get("hidden") in _YES or attributes.get("ht") == "0"
        elif tag == "f":
            self._is_formula = True
        elif tag == "rPh":
            self._is_phonetic = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            top, bottom = (int(re.sub(r"\D", "", end)) for end in (first, last or first))
            left, right = (
                _column_index(end.rstrip("0123456789")) for end in (first, last or first)
            )
            self.grid.merge(Merge(top, bottom, left, right))
        else:
            self._runs.start(tag, attributes)

    def end(self, tag: str) -> None:
        tag = local(tag) if ":" in tag else tag
        if tag == "v" or (tag == "t" and not self._is_phonetic):
            self._text += "".join(self.pieces)
            if tag == "t":
                self._runs.end_run("".join(self.pieces))
        elif tag == "c":
            row, value, address = self._row, self._value(), self._cell.get("r")
            if self._is_struck() and value is not None:
                self.grid.strike(
                    self._number,
                    _column_index(address.rstrip("0123456789")) if address else len(row),
                )
            if address:
                if value is None:
                    return
                column = _column_index(address.rstrip("0123456789"))
                if column < len(row):
                    row[column] = value
                    return
                row.extend([None] * (column - len(row)))
            if self._is_formula:
                self._formulas.append((row, len(row)))
            row.append(value)
        elif tag == "row":
            self.grid.add(self._number, self._row, hidden=self._is_hidden)
        elif tag == "rPh":
            self._is_phonetic = False

    def distrust_zero_results(self) -> None:
        """Programs that cannot calculate store 0 for every formula, and ask Excel to put it right."""
        results = (row[column] for row, column in self._formulas)
        if all((cell.value if isinstance(cell, Dressed) else cell) == 0 for cell in results):
            for row, column in self._formulas:
                row[column] = UNSAVED_FORMULA

    def _is_struck(self) -> bool:
        kind = self._cell.get("t")
        own = (
            self._struck_strings.get(self._text)
            if kind == "s"
            else self._runs.pop()
            if kind == "inlineStr"
            else None
        )
        return self._cell.get("s", "0") in self._struck_styles if own is None else own

    def _value(self) -> Cell:
        text, kind = self._text, self._cell.get("t", "n")
        if not text:
            return UNSAVED_FORMULA if self._is_formula and kind != "str" else None
        if kind == "n":
            dress = self._dresses.get(self._cell.get("s", "0"))
            return Dressed(float(text) + self._epoch * dress.date, dress) if dress else float(text)
        if kind == "d":
            return date_cell(text)
        if kind == "s":
            return self._strings[int(text)] or None
        if kind == "e":
            return Unreadable.error(text)
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        return _unescaped(text) or None


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the part that each of a part's relationships points at."""
    folder, name = posixpath.split(part)
    return {
        link["Id"]: (
            posixpath.basename(link["Type"]),
            posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
        )
        for tag, link in package.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
        if tag == "Relationship"
    }


def _shared_strings(package: Package, part: str) -> tuple[list[str], dict[str, bool]]:
    strings: list[str] = []
    struck: dict[str, bool] = {}
    fonts = _Runs()
    runs: list[str] = []
    pieces: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        pieces.clear()
        fonts.start(local(tag), attributes)

    def end(tag: str) -> None:
        tag = local(tag)
        if tag == "t":
            runs.append("".join(pieces))
        elif tag == "r":
            fonts.end_run("".join(runs[-1:]))
        elif tag == "rPh":
            runs.pop()
        elif tag == "si":
            if (own := fonts.pop()) is not None:
                struck[str(len(strings))] = own
            strings.append(_unescaped("".join(runs)))
            runs.clear()

    if part in package:
        package.parse(part, start, end, pieces.append)
    return strings, struck


def _styles(package: Package, part: str) -> tuple[dict[str, Dress], set[str]]:
    """The dresses by the style number that a cell carries, and the styles that strike through."""
    fonts: list[bool] = []
    struck = set()
    formats, styles, section = dict(_BUILT_IN_FORMATS), [], ""
    for tag, attributes in package.elements(part):
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            formats[attributes["numFmtId"]] = attributes["formatCode"]
        elif (section, tag) == ("fonts", "font"):
            fonts.append(False)
        elif (section, tag) == ("fonts", "strike"):
            fonts[-1] = attributes.get("val", "1") in _YES
        elif (section, tag) == ("cellXfs", "xf"):
            if any(fonts[int(attributes.get("fontId", 0)) :][:1]):
                struck.add(str(len(styles)))
            styles.append(dress_of(formats.get(attributes.get("numFmtId", "0"), "")))
    return {str(number): dress for number, dress in enumerate(styles) if dress}, struck


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), text)
    return text.strip()


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"no column {letters}")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1
