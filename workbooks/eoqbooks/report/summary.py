"""The report's first sheet: what to do, and what it saves."""

from collections.abc import Sequence
from typing import Any

from eoqaddin.glossary import TERMS
from eoqbooks.columns import DEFAULTS
from eoqbooks.problems import counted
from eoqbooks.reading.values import BAD
from eoqbooks.report.decisions import Decision
from eoqbooks.report.headline import BASELINES, actions, headline
from eoqbooks.report.outcome import Outcome
from eoqbooks.report.tables import lot_format
from eoqbooks.sheets import charts, style
from eoqbooks.sheets.book import Book, height_for
from eoqcore.sourcing.bounds import cost_of_largest_orders

_WIDTHS = (38, 15, 33, 15, 10, 12, 34)
_TOP_SAVINGS = 10


def add_summary(book: Book, outcome: Outcome) -> None:
    page = _Page(book)
    page.line("Sourcing report", "title", 26)
    for sentence in headline(outcome):
        page.line(sentence, "text")
    page.line(f"{actions(outcome)} The Decisions sheet has every item.", "text")
    if held := cost_of_largest_orders(outcome.plan.winners, outcome.plan.offers).tolist():
        limit = f"A supplier's largest order holds back {counted(len(held), 'item')}."
        page.line(f"{limit} Lifting those limits would save {sum(held):,.0f} more a year.", "text")
    if outcome.count("error") or outcome.count("warning"):
        left_out = f"No decision for {counted(outcome.undecided, 'item')}. " * bool(
            outcome.undecided
        )
        page.line(f"{left_out}The Problems sheet lists {outcome.problem_counts}.", "alert")
    _totals(page, outcome)
    _top_savings(page, outcome)
    _cost_parts(page, outcome)
    _settings(page, outcome)


class _Page:
    def __init__(self, book: Book) -> None:
        self.book, self.sheet, self.row = book, book.sheet("Summary", one_page=True), 0
        self.sheet.set_portrait()
        for column, width in enumerate(_WIDTHS):
            self.sheet.set_column(column, column, width)

    def line(self, text: str, role: str, height: float = 0) -> None:
        self.sheet.set_row(self.row, height or height_for(text, sum(_WIDTHS)))
        self.sheet.merge_range(
            self.row, 0, self.row, len(_WIDTHS) - 1, text, self.book.format(role)
        )
        self.row += 1

    def cells(
        self, values: Sequence[Any], formats: Sequence[str | None], role: str = "cell"
    ) -> None:
        texts = [
            (v, width - 2) for v, width in zip(values, _WIDTHS, strict=False) if isinstance(v, str)
        ]
        self.sheet.set_row(self.row, max(height_for(*text) for text in texts))
        for column, (value, number_format) in enumerate(zip(values, formats, strict=True)):
            roles = f"{role} wrapped {'right' if number_format else 'inset'}"
            shown = self.book.format(roles, number_format or style.GENERAL)
            self.sheet.write(self.row, column, value, shown)
        self.row += 1

    def table(
        self, title: str, columns: dict[str, str | None], rows: Sequence[Sequence[Any]]
    ) -> None:
        self.line(title, "heading", 30)
        self.cells(list(columns), list(columns.values()), "header")
        for row in rows:
            self.cells(row, list(columns.values()))


def _totals(page: _Page, outcome: Outcome) -> None:
    columns = {
        "": None,
        "Money a year": style.WHOLE,
        "Share saved": style.PERCENT,
        "Items": style.WHOLE,
    }
    page.table("The year in figures", columns, [])
    formats = list(columns.values())
    page.cells(["Yearly cost", outcome.yearly_cost, None, outcome.awarded], formats, "answer")
    for column, policy in BASELINES.items():
        if (saving := outcome.saving(column)).items:
            row = [f"Saving against {policy}", saving.amount, saving.share, saving.items]
            page.cells(row, formats, "answer")


def _top_savings(page: _Page, outcome: Outcome) -> None:
    def saved(decision: Decision) -> float:
        today = decision.saving_vs_today
        return decision.saving_vs_list or 0.0 if today is None else today

    top = sorted((d for d in outcome.decisions if saved(d) >= 0.5), key=saved, reverse=True)
    if not top:
        return
    case = outcome.case
    position = {label.code: item for item, label in enumerate(case.items)}
    columns = {
        "Item": None,
        "Saving a year": style.WHOLE,
        "Buy from": None,
        "Who inspects": None,
        "Lot": lot_format(outcome),
        "Unit price": style.PRICE,
        "Instead of": None,
    }
    page.table("Do these first: the largest savings", columns, [])
    for d in top[:_TOP_SAVINGS]:
        is_today = d.saving_vs_today is not None
        quote = (outcome.today if is_today else outcome.listed).quote[position[d.item]]
        before = case.suppliers[case.facts.quotes.supplier[quote]].name
        before += " (today)" if is_today else " (list price)"
        order = (d.supplier, d.inspection, d.lot, d.unit_price)
        name = f"{d.item}  {d.description or ''}".strip()
        page.cells([name, saved(d), *order, before], list(columns.values()))


def _cost_parts(page: _Page, outcome: Outcome) -> None:
    parts = [(TERMS[part].label, amount) for part, amount in outcome.parts.items()]
    page.table("Where the cost goes", {"Part": None, "Money a year": style.WHOLE}, parts)
    first, last = page.row - len(parts), page.row - 1
    # Purchases would dwarf the rest, which is what the lot and the inspection change.
    names, amounts = (["Summary", first + 1, column, last, column] for column in (0, 1))
    axes = charts.Axis("Part of the cost"), charts.Axis("Money a year", style.WHOLE)
    series = charts.Series("Cost", names, amounts, shown=parts[1:])
    chart = charts.bar_chart(page.book, "The cost beyond purchases", *axes, [series])
    chart.set_size({"width": 710, "height": 290})
    page.sheet.insert_chart(first - 1, 2, chart, {"x_offset": 25})
    page.row += 5


def _settings(page: _Page, outcome: Outcome) -> None:
    columns = {"Setting": None, "Value": style.GENERAL, "Unit": None}
    if outcome.case.settings:
        page.table("Settings used where a cell is blank", columns, [])
    for name, setting in outcome.case.settings.items():
        column = DEFAULTS.columns[name]
        value = "unusable" if setting.value is BAD else setting.value
        number_format = style.PERCENT if column.kind == "share" else style.GENERAL
        page.cells([name, value, column.term.bare_unit], [None, number_format, None])
