"""One column's cells, as checked values in the column's own unit."""

import enum
import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from eoqbooks.reading import numbers
from eoqbooks.reading.files.grid import UNSAVED_FORMULA, Cell, Dress, Dressed, Unreadable
from eoqbooks.reading.headers import DAYS_IN, SHARE_SIGNS, Meaning
from eoqcore.rules import WORDS, as_word


class Bad(enum.Enum):
    """Stands for a cell that could not be used, so that no default takes its place."""

    BAD = "bad"


BAD = Bad.BAD

_NOT_GIVEN = {"-", "–", "—", "n/a", "na", "n.a."}
_ERROR = re.compile(r"#(N/A|NV|NULL!|DIV/0!|VALUE!|WERT!|REF!|NAME\?|NUM!|SPILL!|CALC!)|Err:\d+")
_PIECES = r"(/ ?|per )?(pcs?|pieces?|units?|ea|each)"
_DATE = Unreadable("a date", "Format the cell as General and type the value again.")
# Under a % header, 0.25 in one of these is more likely 25% than a quarter of one.
_LARGE_SHARES = ("holding_rate", "service_level", "reject_credit")


class Misread(Exception):
    def __init__(self, what: str, advice: str) -> None:
        self.what, self.advice = what, advice


class Marks(NamedTuple):
    """The decimal mark that a column's own numbers prove, and else the one its table suggests."""

    proved: str | None = None
    suggested: str | None = None


def typed_numbers(cells: Sequence[Cell]) -> list[numbers.Typed | None]:
    return [numbers.parse(cell) for cell in set(cells) if isinstance(cell, str)]


def read_cell(cell: Cell, meaning: Meaning, marks: Marks) -> tuple[Any, str]:
    """A cell's value, None if blank, and its currency. Raises Misread."""
    if cell is None:
        return None, ""
    if isinstance(cell, Unreadable):
        raise Misread(*cell)
    if isinstance(cell, Dressed) and cell.dress.date:
        raise Misread(*_DATE)
    if isinstance(cell, str):
        # ="007" is how an export keeps Excel from dropping the zeros.
        cell = re.sub(r'^="([^"]*)"$', r"\1", cell) if cell[0] == "=" else cell
        if _ERROR.fullmatch(cell):
            raise Misread(*Unreadable.error(cell))
    if meaning.column.kind == "text":
        return as_text(cell) or None, ""
    if isinstance(cell, str) and (not cell or cell.lower() in _NOT_GIVEN):
        return None, ""
    if meaning.column.kind == "word":
        return _word(as_text(cell), meaning.column.name), ""
    if meaning.column.name == "price_per" and isinstance(cell, str):
        cell = 1.0 if re.fullmatch(_PIECES, cell.lower()) else 100.0 if cell == "C" else cell
    return _number(cell, meaning, marks)


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell if cell.isascii() else unicodedata.normalize("NFC", cell).strip("\u200b\ufeff ")
    if isinstance(cell, Dressed):
        return as_text(cell.value).zfill(cell.dress.digits)
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e20 else f"{cell:.15g}"
    return ""


def _word(text: str, name: str) -> str:
    if as_word(text) not in WORDS[name]:
        raise Misread(f'"{text}"', f"Type {' or '.join(WORDS[name])}.")
    return as_word(text)


def _number(cell: str | float | Dressed, meaning: Meaning, marks: Marks) -> tuple[float, str]:
    column = meaning.column
    if isinstance(cell, str):
        number, suffix, currency = _from_text(cell, meaning, marks)
        shown = f'"{cell}"'
    else:
        number, dress = cell if isinstance(cell, Dressed) else (cell, Dress())
        suffix = "share" if dress.percent else dress.unit
        currency = dress.currency
        shown = f"{number * 100:.12g}%" if dress.percent else f"{number:.12g}{suffix}"

    if currency and column.kind not in ("money", "price"):
        raise Misread(
            f"{shown}, an amount of money", f"Type a plain number, in {column.term.unit}."
        )
    times = meaning.times
    if column.kind == "share":
        number = _share(number, suffix, shown, meaning)
    elif column.kind == "days" and suffix:
        spans = (days for pattern, days in DAYS_IN.values() if re.fullmatch(pattern, suffix))
        if not (times := next(spans, 0)):
            raise Misread(shown, "Type a number of days.")
    elif suffix and not re.fullmatch(_PIECES, suffix):
        raise Misread(shown, f"Type a plain number, in {column.term.unit}.")

    value = number * times / meaning.over
    if not math.isfinite(value) or abs(value) > 1e15:
        raise Misread(shown, "Type a smaller number.")
    if not (column.range.holds(value) or (value == 0 and not column.required)):
        raise Misread(shown, f"{column.range.rule.partition(' (')[0].capitalize()}.")
    return value, currency or meaning.currency


def _from_text(text: str, meaning: Meaning, marks: Marks) -> tuple[float, str, str]:
    if text.startswith("="):
        raise Misread(*UNSAVED_FORMULA)
    if not (typed := numbers.parse(text)):
        raise Misread(f'"{text[:60]}", which is no number', "Type a number.")
    number = typed.value(marks.proved)
    if number is None:
        number = typed.value(marks.suggested)
        readings = (typed.with_point or 0.0, typed.with_comma or 0.0)
        small, large = sorted(readings, key=abs)
        # Other columns are too weak a reason to read 1,200 pieces as 1.2.
        is_count = meaning.column.kind in ("count", "flow", "spread")
        if number is None or (
            number == small and (is_count or "ppm" in meaning.unit + typed.suffix)
        ):
            advice = "Type it another way, or give --decimal point or --decimal comma."
            raise Misread(f'"{text}", which could be {large:g} or {small:g}', advice)
    return number, typed.suffix, typed.currency


def _share(number: float, suffix: str, shown: str, meaning: Meaning) -> float:
    if suffix == "share":
        return number
    sign = suffix or meaning.share_sign
    if sign and sign not in SHARE_SIGNS:
        raise Misread(shown, "Type a share, such as 2%, 0.02 or 20000 ppm.")
    large = meaning.column.name in _LARGE_SHARES
    if not suffix and sign == "%" and large and 0 < number * meaning.times <= 1:
        what = f"{shown} under a % header, which could be {number:g}% or {number * 100:g}%"
        raise Misread(what, "Type the % sign in the cell.")
    if not sign and (number > 1 or (number == 1 and not meaning.column.range.includes_high)):
        meant = (
            f"{number:g}% or {number / 100:g}"
            if number <= 100
            else f"its unit, as in {number:g} ppm"
        )
        raise Misread(f"{shown} with no unit", f"Type {meant}.")
    return number / SHARE_SIGNS.get(sign, 1)
