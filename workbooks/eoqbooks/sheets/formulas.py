"""Calculating our own workbooks' formulas, so that each can be stored with its value."""

import math
import operator
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from eoqaddin.call import call
from eoqaddin.cells import CellError
from eoqaddin.declaration import FUNCTIONS

# A part of a formula, not yet calculated, so that IF can leave a branch alone.
Part = Callable[[], Any]
# The value of a name or an address. A range's is a list of rows.
Lookup = Callable[[str], Any]

_TOKEN = re.compile(
    r""""(?:[^"]|"")*"|\d[\d.]*(?:[Ee][+-]?\d+)?|(?:'[^']+'!)?[\w$:]+|<=|>=|<>|\S"""
)
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_PRECEDENCE = (tuple(_COMPARISONS), ("&",), ("+", "-"), ("*", "/"))


class FormulaError(Exception):
    """What a cell would show as an error value."""


def calculate(formula: str, lookup: Lookup) -> Any:
    return _Parser(formula, lookup).expression()()


class _Parser:
    def __init__(self, formula: str, lookup: Lookup) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(formula.removeprefix("=")))]
        self._lookup = lookup

    def expression(self, level: int = 0) -> Part:
        if level == len(_PRECEDENCE):
            return self._operand()
        left = self.expression(level + 1)
        while self._tokens[-1] in _PRECEDENCE[level]:
            left = partial(_operate, self._tokens.pop(), left, self.expression(level + 1))
        return left

    def _operand(self) -> Part:
        if self._tokens[-1] in (",", ")"):
            return lambda: None
        token = self._tokens.pop()
        if token == "-":
            return partial(_operate, "-", lambda: 0, self._operand())
        if token == "(":
            return self._list(")")[0]
        if token == "{":
            row = self._list("}")
            return lambda: [[part() for part in row]]
        if token[0] == '"':
            return lambda: token[1:-1].replace('""', '"')
        if token[0].isdigit():
            return lambda: float(token)
        if self._tokens[-1] != "(":
            return partial(self._lookup, token)
        self._tokens.pop()
        return partial(_apply, token, self._list(")"))

    def _list(self, closing: str) -> list[Part]:
        parts = [self.expression()]
        while self._tokens.pop() != closing:
            parts.append(self.expression())
        return parts


def _operate(sign: str, left: Part, right: Part) -> Any:
    first, second = left(), right()
    if sign == "&":
        return "".join(
            f"{v:.15g}" if isinstance(v, int | float) else v or "" for v in (first, second)
        )
    has_text = isinstance(first, str) or isinstance(second, str)
    first, second = (("" if has_text else 0) if v is None else v for v in (first, second))
    if sign in _COMPARISONS:
        # All text sorts after all numbers.
        return _COMPARISONS[sign](
            (isinstance(first, str), first), (isinstance(second, str), second)
        )
    if has_text or (sign == "/" and not second):
        raise FormulaError(f"{first!r} {sign} {second!r}")
    return _ARITHMETIC[sign](first, second)


def _apply(name: str, parts: list[Part]) -> Any:
    if name == "IF":
        return parts[1 if parts[0]() else 2]()
    if name == "IFERROR":
        try:
            return parts[0]()
        except FormulaError:
            return parts[1]()
    values = [part() for part in parts]
    if name not in FUNCTIONS:
        return _BUILT_IN[name](*values)
    table = call(name, values)
    return table if len(table) > 1 else _checked(table[0][0])


def _checked(answer: Any) -> Any:
    if isinstance(answer, CellError):
        raise FormulaError(answer)
    return answer


def _cells(*values: Any) -> Iterator[Any]:
    for value in values:
        yield from (cell for row in value for cell in row) if isinstance(value, list) else [value]


def _numbers(*values: Any) -> list[float]:
    return [cell for cell in _cells(*values) if isinstance(cell, int | float)]


def _index(cells: Any, place: float) -> Any:
    return _checked(list(_cells(cells))[int(place) - 1])


def _match(value: Any, cells: Any, _exactly: float) -> int:
    return list(_cells(cells)).index(value) + 1


def _count_above(cells: Any, criterion: str) -> int:
    return sum(number > float(criterion.removeprefix(">")) for number in _numbers(cells))


def _small(cells: Any, place: float) -> float:
    return sorted(_numbers(cells))[int(place) - 1]


_BUILT_IN: dict[str, Any] = {
    "ABS": abs,
    "AND": lambda *values: all(values),
    "COUNT": lambda *values: len(_numbers(*values)),
    "COUNTA": lambda *values: sum(cell is not None for cell in _cells(*values)),
    "COUNTIF": _count_above,
    "INDEX": _index,
    "ISNUMBER": lambda *values: bool(_numbers(*values)),
    "LEFT": lambda text, count: text[: int(count)],
    "LEN": len,
    "MATCH": _match,
    "MAX": lambda *values: max(_numbers(*values), default=0),
    "MIN": lambda *values: min(_numbers(*values), default=0),
    "OR": lambda *values: any(values),
    "POWER": math.pow,
    "SMALL": _small,
    "SQRT": math.sqrt,
    "SUBSTITUTE": str.replace,
    "SUM": lambda *values: sum(_numbers(*values)),
}
