"""What is on the Comparison and Workings sheets.

Only Workings calls our functions. So in a program that lacks them, the first sheet and its chart
still show their stored values.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from eoqaddin.glossary import TERMS, YEARLY, Term
from eoqbooks.sheets import charts, style
from eoqbooks.sheets.charts import Axis, Series, Span
from eoqbooks.sheets.live import LiveBook
from eoqbooks.sheets.page import Page
from eoqbooks.sheets.status import add_status
from eoqbooks.templates.comparison import formulas
from eoqbooks.templates.comparison.inputs import SLOTS, add_inputs, supplier_headers
from eoqcore.sourcing.options import PARTS

Formula = Callable[[int], str]

_WIDTHS = (36, *[20] * len(SLOTS), 18)
_RESULTS = {"lot": style.WHOLE, "unit_price": style.PRICE, "max_price": style.PRICE}
_WHO = Term("Who inspects", "", "")


def build() -> bytes:
    book = LiveBook("Supplier comparison")
    add_comparison(book)
    return book.finish()


def add_comparison(book: LiveBook) -> None:
    page = Page(book, "Comparison", "Which supplier, which lot, and who should inspect?", _WIDTHS)
    page.text(
        "Type over the yellow cells below. The item and suppliers there are made up.", "remark"
    )
    _answer(page)
    _ranking(page)
    chart_row = page.reserve_charts()
    add_inputs(page)
    workings = Page(book, "Workings", "Each supplier's cost, way by way", _WIDTHS)
    titles = _workings(workings)
    page.charts_at(chart_row, [_chart(workings, titles)])


def _answer(page: Page) -> None:
    saving = 'IF(COUNT(all_cost)>1,SMALL(all_cost,2)-MIN(all_cost),"")'
    rows = (
        (Term("Buy from", "", ""), formulas.of_winner("title"), style.GENERAL),
        (TERMS["lot"], formulas.of_winner("best_lot"), style.WHOLE),
        (_WHO, formulas.of_winner("inspector"), style.GENERAL),
        (TERMS["max_price"], formulas.of_winner("best_max_price"), style.PRICE),
        (TERMS["total_cost"], "MIN(all_cost)", style.WHOLE),
        (Term("Saving against the runner-up", YEARLY, ""), saving, style.WHOLE),
    )
    for term, formula, shown in rows:
        page.put(0, term.label, "answer inset")
        page.put(1, f'=IF(COUNT(all_cost)=0,"",{formula})', "answer right", shown)
        page.put(2, term.unit, "unit")
        page.row += 1
    add_status(page, "&".join(map(formulas.complaint, SLOTS)), lines=3)


def _ranking(page: Page) -> None:
    supplier_headers(page, "Each supplier at its best", [f"=title_{slot}" for slot in SLOTS])
    _costed(page, "cost", TERMS["total_cost"], formulas.lowest_cost, style.WHOLE)
    _costed(page, "inspector", _WHO, formulas.inspector)
    for output, shown in _RESULTS.items():
        _costed(page, "", TERMS[output], f"best_{output}_{{}}".format, shown)


def _workings(page: Page) -> Span:
    """Returns the suppliers' names."""
    titles = _row(page, "title", Term("Supplier", "", ""), formulas.title)
    page.printout.make_room(page.row, 75)
    _row(page, "status", Term("Can it be costed?", "", ""), formulas.status)
    page.heading("Total cost, by who inspects")
    for way, who in formulas.WAYS.items():
        _costed(
            page, f"cost_{way}", Term(who.capitalize(), YEARLY, ""), partial(formulas.way_cost, way)
        )
    page.heading("Screening in the best way without the supplier's inspection")
    for name in formulas.SCREENING:
        used = partial(formulas.screening_used, name)
        _costed(page, f"used_{name}", TERMS[name], used, style.GENERAL)
    page.heading("Each supplier at its best")
    for output, shown in (_RESULTS | dict.fromkeys(PARTS, style.MONEY)).items():
        _costed(page, f"best_{output}", TERMS[output], partial(formulas.best, output), shown)
    return titles


def _chart(page: Page, titles: Span) -> Any:
    page.heading("The chart's figures")
    # Whole purchases would dwarf every difference between the suppliers.
    bars = {
        Term("Purchases above the lowest", YEARLY, ""): "best_purchase_{}-MIN(all_best_purchase)"
    }
    bars |= {TERMS[part]: f"best_{part}_{{}}" for part in PARTS[1:]}
    series = [
        Series(t.label, titles, _costed(page, "", t, cell.format)) for t, cell in bars.items()
    ]
    axes = Axis("Supplier"), Axis("Money a year, beyond the lowest purchases", style.WHOLE)
    return charts.bar_chart(page.book, "Where each supplier's cost goes", *axes, series)


def _costed(page: Page, name: str, term: Term, formula: Formula, shown: str = style.MONEY) -> Span:
    """A row that is empty under a slot that is unused or has an error."""

    def guarded(slot: int) -> str:
        return f'IF(title_{slot}="","",IF(status_{slot}="OK",{formula(slot)},""))'

    return _row(page, name, term, guarded, shown)


def _row(page: Page, name: str, term: Term, formula: Formula, shown: str = style.GENERAL) -> Span:
    """A cell for each supplier. Given a name, they are name_1 to name_5, and together all_name."""
    span = page.here(1, columns=len(SLOTS))
    if name:
        page.book.name(f"all_{name}", span)
    page.put(0, term.label, "cell inset")
    for slot in SLOTS:
        page.put(slot, f"={formula(slot)}", "cell right wrapped", shown)
        if name:
            page.book.name(f"{name}_{slot}", page.here(slot))
    page.put(len(SLOTS) + 1, term.bare_unit, "unit")
    page.row += 1
    return span
