"""Recalculates a workbook that openpyxl has read. It shares no code with the builder's evaluator."""

import math
from functools import cache

import openpyxl
from openpyxl.formula import Tokenizer
from openpyxl.formula.tokenizer import Token

from eoqaddin import udfs


class Blank(float):
    """Equal to both 0 and empty text, as a blank cell is."""

    def __eq__(self, other):
        return other in ("", 0)

    def __ne__(self, other):
        return not self == other

    __hash__ = float.__hash__


def flat(values):
    for value in values:
        yield from flat(value) if isinstance(value, list) else [value]


def numbers(values):
    return [value for value in flat(values) if type(value) in (int, float)]


def unblank(value):
    if isinstance(value, list):
        return [unblank(cell) for cell in value]
    return None if isinstance(value, Blank) else value


def if_error(value, otherwise):
    try:
        return value()
    except (ArithmeticError, TypeError):
        return otherwise()


def not_available():
    raise ArithmeticError("#N/A")


LAZY = {
    "IF": lambda test, yes, no: yes() if test() else no(),
    "IFERROR": if_error,
    "AND": lambda *tests: all(test() for test in tests),
    "OR": lambda *tests: any(test() for test in tests),
    "NA": lambda _: not_available(),
}
EAGER = {
    "ABS": abs,
    "SQRT": math.sqrt,
    "POWER": math.pow,
    "COUNTIF": lambda cells, test: sum(eval(f"{number}{test}") for number in numbers(cells)),
    "LEFT": lambda text, count: text[:count],
    "LEN": len,
    "SUBSTITUTE": lambda text, old, new: text.replace(old, new),
    "SUM": lambda *values: sum(numbers(values)),
    "MIN": lambda *values: min(numbers(values), default=0),
    "MAX": lambda *values: max(numbers(values), default=0),
    "COUNT": lambda *values: len(numbers(values)),
    "COUNTA": lambda *values: sum(not isinstance(value, Blank) for value in flat(values)),
    "ISNUMBER": lambda value: bool(numbers([value])),
    "INDEX": lambda cells, place: raising(list(flat([cells]))[place - 1]),
    "MATCH": lambda value, cells, _: list(flat(cells)).index(value) + 1,
    "SMALL": lambda cells, place: sorted(numbers(cells))[place - 1],
}


def apply(name, *arguments):
    if name in LAZY:
        return LAZY[name](*arguments)
    values = [argument() for argument in arguments]
    if name in EAGER:
        return EAGER[name](*values)
    return raising(getattr(udfs, name)(*map(unblank, values)))


def raising(answer):
    if isinstance(answer, str) and answer.startswith("#"):
        raise ArithmeticError(answer)
    return answer


def as_python(formula):
    code, in_array = "", False
    for token in Tokenizer(formula).items:
        text, opens = token.value, token.subtype == Token.OPEN
        if token.type == Token.FUNC and opens:
            text = f"apply({text[:-1]!r},lambda:"
        elif token.type == Token.ARRAY:
            text, in_array = ("[[" if opens else "]]"), opens
        elif token.type == Token.SEP and not in_array:
            text = ",lambda:"
        elif token.subtype == Token.RANGE:
            text = f"look_up({text!r})"
        elif token.subtype == Token.TEXT:
            text = repr(text[1:-1].replace('""', '"'))
        elif token.type == Token.OP_IN:
            # Adding by subtracting the negative fails on text, as a sheet's + does.
            text = {"=": "==", "<>": "!=", "&": "+", "+": "- -"}.get(text, text)
        code += "None" * (code.endswith("lambda:") and text[0] in ",)") + text
    return code


def formula_in(cell):
    return getattr(cell.value, "text", cell.value) if cell.data_type == "f" else None


def recalculated(book):
    """Every formula's value, by sheet and address."""
    value_of = evaluator(book)
    return {place: value_of(*place) for place in formula_places(book)}


def evaluator(book):
    """A function of sheet and address that calculates only what that cell needs."""

    @cache
    def value_of(sheet, address):
        cell = book[sheet][address]
        if not (formula := formula_in(cell)):
            return Blank() if cell.value is None else cell.value
        return eval(as_python(formula), {"apply": apply, "look_up": lambda r: look_up(r, sheet)})

    def look_up(reference, sheet):
        if reference in book.defined_names:
            reference = book.defined_names[reference].attr_text
        other, _, cells = reference.replace("$", "").rpartition("!")
        sheet = other.strip("'") or sheet
        if ":" not in cells:
            return value_of(sheet, cells)
        return [[value_of(sheet, cell.coordinate) for cell in row] for row in book[sheet][cells]]

    return value_of


def formula_places(book):
    cells = ((sheet, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return [(sheet.title, cell.coordinate) for sheet, cell in cells if formula_in(cell)]


def stored(path, places):
    book = openpyxl.load_workbook(path, data_only=True)
    return {(sheet, address): book[sheet][address].value for sheet, address in places}


def differences(values, expected):
    def same(first, second):
        if type(first) in (int, float) and type(second) in (int, float):
            return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-9)
        return (first or "") == (second or "") and (first == 0) == (second == 0)

    assert values.keys() == expected.keys()
    return {
        at: (value, expected[at]) for at, value in values.items() if not same(value, expected[at])
    }


def named_cell(book, name):
    [(sheet, address)] = book.defined_names[name].destinations
    cells = book[sheet][address.replace("$", "")]
    return cells[0][0] if isinstance(cells, tuple) else cells


def place_of(book, name):
    cell = named_cell(book, name)
    return cell.parent.title, cell.coordinate
