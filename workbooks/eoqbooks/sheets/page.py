"""One sheet of a live workbook, filled from the top down."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from eoqaddin.glossary import TERMS, Term
from eoqbooks.sheets import charts, style
from eoqbooks.sheets.book import height_for, show_help
from eoqbooks.sheets.charts import Axis, Series, Span
from eoqbooks.sheets.live import LiveBook
from eoqbooks.sheets.validation import rule_for
from eoqcore.rules import RANGES

_PIXELS_A_ROW, _CHART_HEIGHT = 20, 300


class Column(NamedTuple):
    """`cells` is one formula for every row, or a value or formula for each.

    In a formula, {key} stands for that column's cell in the same row.
    """

    key: str
    header: str
    cells: str | Sequence[Any]
    shown: str | Sequence[str] = style.GENERAL
    roles: str = "cell right"


class Page:
    def __init__(self, book: LiveBook, name: str, title: str, widths: Sequence[float]) -> None:
        self.book, self.name, self.widths, self.row = book, name, widths, 0
        self.sheet = book.sheet(name, one_page=True)
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.text(title, "title", 28)

    def text(self, text: str, role: str = "text", height: float = 0) -> None:
        self.sheet.set_row(self.row, height or height_for(text, sum(self.widths)) + 3)
        if len(self.widths) > 1:
            self.sheet.merge_range(
                self.row, 0, self.row, len(self.widths) - 1, "", self.book.format(role)
            )
        self.put(0, text, role)
        self.row += 1

    def heading(self, text: str) -> None:
        self.text(text, "heading", 28)

    def put(self, column: int, content: Any, roles: str, shown: str = style.GENERAL) -> str:
        return self.book.put(self.name, self.row, column, content, roles, shown)

    def here(self, column: int, rows: int = 1, columns: int = 1) -> Span:
        return [self.name, self.row, column, self.row + rows - 1, column + columns - 1]

    def input(self, column: int, name: str, value: Any, term: Term | None = None) -> str:
        """A cell to type the argument `name` into, with its help and validation."""
        term = term or TERMS[name]
        rule = rule_for(name, RANGES.get(name), optional=True)
        show_help(self.sheet, (self.row, column, self.row, column), term.label, term.help, **rule)
        return self.put(column, value, "input right", input_format(term, value))

    def headers(self, texts: Sequence[str], roles: Sequence[str]) -> None:
        self.sheet.set_row(self.row, max(map(height_for, texts, (w - 1 for w in self.widths))))
        for column, (text, role) in enumerate(zip(texts, roles, strict=True)):
            side = next((side for side in ("right", "centre") if side in role), "inset")
            self.put(column, text, f"header {side}")
        self.row += 1

    def table(self, columns: Sequence[Column]) -> dict[str, Span]:
        """The first column's cells set the number of rows."""
        self.headers([column.header for column in columns], [column.roles for column in columns])
        count = len(columns[0].cells)
        spans = {column.key: self.here(position, count) for position, column in enumerate(columns)}
        for index in range(count):
            addresses = {
                key: f"{xl_col_to_name(span[2])}{self.row + 1}" for key, span in spans.items()
            }
            for position, (_, _, cells, shown, roles) in enumerate(columns):
                content = cells if isinstance(cells, str) else cells[index]
                if isinstance(content, str) and content.startswith("="):
                    content = content.format_map(addresses)
                self.put(
                    position, content, roles, shown if isinstance(shown, str) else shown[index]
                )
            self.row += 1
        return spans

    def lines(self, title: str, x: Axis, y: Axis, series: Sequence[Series]) -> Any:
        plotted = [s._replace(x=self.book.plotted(s.x), y=self.book.plotted(s.y)) for s in series]
        return charts.xy_chart(self.book, title, x, y, plotted)

    def charts(self, *row_of_charts: Any, height: int = _CHART_HEIGHT) -> None:
        """Side by side, across the page."""
        width = sum(int(7 * width + 5) for width in self.widths) // len(row_of_charts)
        for position, chart in enumerate(row_of_charts):
            chart.set_size({"width": width - 8, "height": height})
            self.sheet.insert_chart(
                self.row, 0, chart, {"x_offset": position * width, "y_offset": 8}
            )
        self.row += math.ceil(height / _PIXELS_A_ROW) + 1

    def reserve_charts(self) -> int:
        """Leave room above a table for the charts that need it. Returns the row for `charts_at`."""
        row = self.row
        self.row += _CHART_HEIGHT // _PIXELS_A_ROW + 1
        return row

    def charts_at(self, row: int, row_of_charts: Sequence[Any]) -> None:
        resume, self.row = self.row, row
        self.charts(*row_of_charts)
        self.row = resume


def input_format(term: Term, value: Any) -> str:
    if term.unit.startswith("share"):
        return style.PERCENT
    if term.is_money:
        return style.PRICE
    return style.WHOLE if isinstance(value, int) and value >= 1000 else style.GENERAL


def named(arguments: Mapping[str, Any], pattern: str = "{}") -> dict[str, str]:
    """Each argument's named cell."""
    return {name: pattern.format(name) for name in arguments}
