"""Runs inside Calc's own Python: why the selected cell is an error."""

from __future__ import annotations

from typing import Any

from eoqaddin.calc.child import Server
from eoqaddin.calc.window import Window

_NOT_OURS = (
    "No eoqcore function fails in this cell. If it shows an error, that comes from the rest of its"
    " formula, or from a cell that it uses."
)


def explanation(window: Window, server: Server, names: list[str]) -> str:
    controller, selection = window.frame.Controller, window.document.CurrentSelection
    if not hasattr(selection, "RangeAddress"):
        return "Select one cell first."
    cell = selection.getCellByPosition(0, 0)
    whole = cell.Spreadsheet.createCursorByRange(cell)
    whole.collapseToCurrentArray()
    first = whole.getCellByPosition(0, 0)
    if not (calls := sum(first.FormulaLocal.upper().count(f"{name}(") for name in names)):
        return _NOT_OURS
    # Recalculate works out the current cell again without editing it, even on a protected sheet.
    answers = server.answers = []
    try:
        controller.select(first)
        dispatcher = window.create("com.sun.star.frame.DispatchHelper")
        dispatcher.executeDispatch(window.frame, ".uno:Calculate", "", 0, ())
        first.getValue()
    finally:
        server.answers = None
        controller.select(selection)
    row = cell.CellAddress.Row - first.CellAddress.Row
    column = cell.CellAddress.Column - first.CellAddress.Column
    # Later answers are for other cells, which Recalculate works out next.
    return _reason(answers[:calls], row, column) or _NOT_OURS


def _reason(answers: list[Any], row: int, column: int) -> str:
    """That of the error at this offset in an answer, or else of the first error."""
    errors = [
        ((r, c) != (row, column), cell[1])
        for table in answers
        for r, line in enumerate(table)
        for c, cell in enumerate(line)
        if isinstance(cell, list)
    ]
    return str(min(errors, key=lambda error: error[0])[1]) if errors else ""
