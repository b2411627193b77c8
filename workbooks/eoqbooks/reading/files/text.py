"""CSV and other delimited text."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from eoqbooks import progress
from eoqbooks.problems import Place, Problems, Refusal
from eoqbooks.reading.files.encodings import likeliest_encoding, marked_encoding
from eoqbooks.reading.files.grid import MAX_ROWS, Grid, PastLimit
from eoqbooks.reading.headers import is_known

_DELIMITERS = ",;\t|"


def read_text(path: Path, name: str, encoding: str | None, problems: Problems) -> Grid:
    with path.open("rb") as file:
        encoding = marked_encoding(file.read(200)) or encoding
    _require_few_rows(path, name, encoding or "latin-1")
    content = path.read_bytes()
    if not encoding:
        encoding = likeliest_encoding(content)
        if encoding != "utf-8":
            advice = "If names look wrong, save it as CSV UTF-8, or give --encoding."
            say = problems.note if encoding == "cp1252" else problems.warn
            say(Place(name), f"The text was read as {encoding}, which is a guess.", advice)
    text = content.decode(encoding).rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("not text")
    if not text.strip():
        raise Refusal(f"{name} is empty.")
    if re.match(r"\s*<(\?xml|html|!doctype|table)", text, re.IGNORECASE):
        raise Refusal(f"{name} is a web page or XML, so open it in Excel and save it as .xlsx.")

    grid = Grid(name, delimiter=_delimiter(text[:100_000]))
    # A last line of our own shows whether a quotation mark was left open.
    lines = itertools.chain(io.StringIO(text, newline=""), ["\0"])
    for number, row in enumerate(_rows(lines, grid.delimiter), 1):
        if row == ["\0"]:
            return grid
        grid.add(number, [cell.strip() or None for cell in row])
        if number % 50_000 == 0:
            progress.show(f"Reading {name}: row {number:,}")
    raise Refusal(f"{name} has a quotation mark in row {number} that is never closed.")


def _rows(lines: Iterable[str], delimiter: str) -> Iterable[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(start: str) -> str:
    """The one that reveals the most known headers, or else the most rows of one width."""
    if stated := re.match(r'"?sep=(.)', start):
        return stated[1]

    def merit(delimiter: str) -> tuple[int, int]:
        rows = list(itertools.islice(_rows(io.StringIO(start, newline=""), delimiter), 50))
        rows = [row for row in rows if len(row) > 1]
        known = max((sum(map(is_known, row[:100])) for row in rows), default=0)
        return known, max(Counter(map(len, rows)).values(), default=0)

    return max(_DELIMITERS, key=merit)


def _require_few_rows(path: Path, name: str, encoding: str) -> None:
    """Counted as a stream, so that a huge file is refused before it is held in memory."""
    if path.stat().st_size <= MAX_ROWS:
        return
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        lines = iter(lambda: file.readline(2**20), "")
        rows = filter(None, csv.reader(lines))
        if next(itertools.islice(rows, MAX_ROWS, None), None):
            raise PastLimit.rows(name)
