"""What a cell holds, given the workbook's styles and shared strings."""

import re
from collections.abc import Mapping
from functools import cache

from eoqbooks.reading.files.grid import Cell, Unreadable, date_cell, number_cell
from eoqbooks.reading.files.markup import YES, Attributes, local
from eoqbooks.reading.files.number_formats import BUILT_IN, dress_of
from eoqbooks.reading.files.package import Package


class RichText:
    """A text gathered from its runs, each of which may have a font of its own."""

    def __init__(self) -> None:
        self._texts: list[str] = []
        self._strikes: set[bool | None] = set()
        self._strike: bool | None = None
        self._is_phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "rPr":
            self._strike = False
        elif tag == "strike":
            self._strike = attributes.get("val", "1") in YES
        elif tag == "rPh":
            self._is_phonetic = True

    def add(self, text: str) -> None:
        if not self._is_phonetic:
            self._texts.append(text)
            if text.strip():
                self._strikes.add(self._strike)
        self._strike, self._is_phonetic = None, False

    def pop(self) -> tuple[str, bool | None]:
        """The text, and whether all of it is struck through: None if its cell's font decides."""
        text, strikes = "".join(self._texts), self._strikes
        self._texts, self._strikes = [], set()
        return text, False if False in strikes else True if strikes == {True} else None


class CellReader:
    def __init__(self, package: Package, parts: Mapping[str, str], epoch: int) -> None:
        self._epoch = epoch
        self._strings, self._struck_strings = _shared_strings(package, parts.get("sharedStrings"))
        styles = dict(enumerate(_styles(package, parts.get("styles", ""))))
        self._dresses = {str(number): dress_of(code) for number, (code, _) in styles.items()}
        self._struck_styles = {str(number) for number, (_, struck) in styles.items() if struck}

    def value(self, kind: str, style: str, text: str) -> Cell:
        if not text:
            return None
        if kind == "n":
            return number_cell(float(text), self._dresses.get(style), self._epoch)
        if kind == "s":
            return self._strings[int(text)] or None
        if kind == "d":
            return date_cell(text)
        if kind == "e":
            return Unreadable.error(text)
        if kind == "b":
            return "TRUE" if text in YES else "FALSE"
        return _unescaped(text) or None

    def is_struck(self, kind: str, style: str, text: str) -> bool:
        own = self._struck_strings.get(text) if kind == "s" else None
        return style in self._struck_styles if own is None else own


@cache
def column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column {letters}")
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(letters.upper()[::-1])) - 1


def _shared_strings(package: Package, part: str | None) -> tuple[list[str], dict[str, bool]]:
    """The strings, and by their number whether those with fonts of their own are struck through."""
    strings: list[str] = []
    struck: dict[str, bool] = {}
    pieces: list[str] = []
    rich = RichText()

    def start(tag: str, attributes: Attributes) -> None:
        pieces.clear()
        rich.start(local(tag), attributes)

    def end(tag: str) -> None:
        tag = local(tag)
        if tag == "t":
            rich.add("".join(pieces))
        elif tag == "si":
            text, is_struck = rich.pop()
            if is_struck is not None:
                struck[str(len(strings))] = is_struck
            strings.append(_unescaped(text))

    if part and part in package:
        package.parse(part, start, end, pieces.append)
    return strings, struck


def _styles(package: Package, part: str) -> list[tuple[str, bool]]:
    """Each cell style's number format, and whether its font strikes through."""
    formats, section = dict(BUILT_IN), ""
    struck_fonts, fonts, styles = set(), 0, []
    for tag, attributes in package.elements(part):
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            formats[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif (section, tag) == ("fonts", "font"):
            fonts += 1
        elif (section, tag) == ("fonts", "strike") and attributes.get("val", "1") in YES:
            struck_fonts.add(str(fonts - 1))
        elif (section, tag) == ("cellXfs", "xf"):
            code = formats.get(int(attributes.get("numFmtId") or 0), "")
            styles.append((code, attributes.get("fontId", "0") in struck_fonts))
    return styles


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
        # An emoji is escaped as two halves.
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.strip()
