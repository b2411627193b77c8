"""Rezaei and Salimi (2012): the most to pay when inspection moves to the supplier."""

from eoqaddin.glossary import TERMS
from eoqbooks.papers import paper, stock
from eoqbooks.papers.paper import UNIFORM_SD, Answer, Input, cells_of, compared
from eoqbooks.sheets.charts import Axis, Series, Span
from eoqbooks.sheets.live import LiveBook, call_of, or_dash
from eoqbooks.sheets.page import Column, Page
from eoqbooks.sheets.style import MONEY, PERCENT, WHOLE, YEARS, digits

TITLE = "Rezaei and Salimi (2012)"
_INPUTS = (
    Input("demand", "D", 50_000),
    Input("order_cost", "K", 100),
    Input("holding_cost", "h", 5),
    Input("defect_rate", "E[p]", 0.02),
    Input("screen_rate", "x", 175_200),
    Input("unit_price", "c", 25),
    Input("screen_cost", "d", 0.5),
    Input("salvage", "v", 20),
    Input("selling_price", "s", 50),
)
_CURVE = (
    Input("demand_curve", "f(s)", "linear"),
    Input("demand_scale", "f(0)", 100_000),
    Input("demand_slope", "−f′(s)", 1000),
)
_OFFERS = (Input("inspected_price", "Sc", 25.5), Input("rival_price", "k", 25.7))
_RATE = Axis("Defect rate", "0%", scale=(0, 0.25, 0.05))
_LAST_POINT = "Going from 1% to no defects is worth the most, because you then stop screening."
_ABOUT = {
    "The model": "A share of each lot is defective. You screen every unit, and sell the rejects in one"
    " batch when screening ends. If the supplier inspected instead, you would need no screening and"
    " fewer units. The most to pay is the price of such lots at which your profit stays the same. In"
    " example 1 demand is given. In example 2 it falls as your selling price rises, and you choose both"
    " the price and the lot.",
    "Assumptions": "Demand is steady and is never short. Screening makes no mistakes, and is faster than"
    " demand. A lot's defect rate is uniform from 0 to twice the average, and independent of other lots.",
    "Against the print": "Both tables match to the last printed digit. The paper's text rounds one"
    " expectation to 0.96, but its results use the exact 0.960533, as we do. Its marginal price is per"
    " good unit, so Table 1 also shows the premium per unit bought, which is slightly lower.",
    "Source": "J. Rezaei and N. Salimi, Economic order quantity and purchasing price for items with"
    " imperfect quality when inspection shifts from buyer to supplier, International Journal of"
    " Production Economics 137 (2012), 11-18. The printed figures are theirs.",
}


def build() -> bytes:
    book = LiveBook(TITLE)
    example = _example_1(book)
    for add_sheet in (_choice, _table_1, _example_2):
        add_sheet(book)
    figures = Page(
        book, "Figures 2 to 4", "Figures 2 to 4: example 2 as the defect rate rises", [12] * 11
    )
    _figures(figures, _table_2(book))
    example.charts(stock.with_screening(stock.points_page(book)), rows=18)
    paper.add_about(book, TITLE, _ABOUT)
    return paper.finished(book)


def _call(function: str, output: str, rate: str = "defect_rate", **more: str) -> str:
    defects = {"defect_rate": rate, "defect_sd": UNIFORM_SD.format(rate)}
    return call_of(function, cells_of(_INPUTS + _CURVE) | defects | more, output)


def _example_1(book: LiveBook) -> Page:
    story = "You screen each lot yourself. What is the most to pay if the supplier does it instead?"
    example = paper.example_page(
        book, "Example 1", f"{TITLE}, example 1", story, _call("MAX_PRICE", "why")
    )
    clean_profit = f"demand*(selling_price-unit_price)-{_call('EOQ_CLASSIC', 'total_cost')}"
    answers = [
        Answer("max_price", _call("MAX_PRICE", "max_price"), MONEY, "25.61", name="most_to_pay"),
        Answer("premium", _call("MAX_PRICE", "premium"), MONEY, label="Premium over today's price"),
        Answer(
            "lot", _call("EOQ_SMJ", "lot"), MONEY, "1434.48", "Lot, when you screen", "best_lot"
        ),
        Answer(
            "profit", _call("EOQ_SMJ", "profit"), MONEY, "1212274.30", "Profit, when you screen"
        ),
        Answer("cycle", _call("EOQ_SMJ", "cycle"), YEARS, name="best_cycle"),
        Answer("clean_lot", _call("EOQ_CLASSIC", "lot"), MONEY, "1414.21"),
        Answer("profit", clean_profit, MONEY, "1242929", "Profit, no defects at today's price"),
    ]
    paper.add_answers(example.results, answers)
    paper.close(example, paper.add_inputs(example.inputs, _INPUTS))
    return example.page


def _choice(book: LiveBook) -> None:
    story = (
        "Section 2.5: your supplier offers inspected lots, and a rival offers perfect ones. The two offers"
        " here are made up. Clear one that you do not have. The other inputs are on Example 1."
    )
    offers = cells_of(_OFFERS) | {"max_price": "most_to_pay"}
    _, results, inputs = paper.example_page(
        book, "Choice", "The choice of supplier", story, call_of("SOURCE_CHOICE", offers, "why")
    )
    answers = [
        Answer("choice", call_of("SOURCE_CHOICE", offers), "General"),
        Answer("max_price", _call("MAX_PRICE", "max_price"), MONEY),
    ]
    paper.add_answers(results, answers)
    paper.add_inputs(inputs, _OFFERS)


def _table_1(book: LiveBook) -> None:
    page = Page(
        book,
        "Table 1",
        "Table 1 and Figure 1: example 1 as the defect rate rises",
        (13, 18, 13, 9, 22, 22),
    )
    page.text(_LAST_POINT, "remark")
    rows, top = paper.printed_table("rezaei_salimi_table1"), page.reserve_charts()
    better = "MAX({rate}-0.01,0)"
    improved = {"improved_rate": better, "improved_sd": UNIFORM_SD.format(better)}
    most = or_dash(_call("MAX_PRICE", "max_price", "{rate}"))
    spans = page.table(
        [
            Column("rate", "Defect rate", [float(row["defect_rate"]) for row in rows], PERCENT),
            *compared("most", "Most to pay", most, [row["max_price"] for row in rows], MONEY),
            *(
                Column(
                    output,
                    header,
                    or_dash(_call("QUALITY_PREMIUM", output, "{rate}", **improved)),
                    digits(3),
                )
                for output, header in (
                    ("delta_max_price", "Worth of 1 point fewer defects, per good unit"),
                    ("premium", "Worth of 1 point fewer defects, per unit bought"),
                )
            ),
        ]
    )
    series = [Series("Most to pay", spans["rate"], spans["most"], markers=True)]
    title = "Figure 1: the most to pay for inspected lots"
    page.charts_at(top, [page.lines(title, _RATE, Axis("Price per unit", MONEY), series)])


def _example_2(book: LiveBook) -> None:
    story = "Demand now falls as your selling price rises. The costs and the defect rate are on Example 1."
    example = paper.example_page(
        book, "Example 2", f"{TITLE}, example 2", story, _call("PRICE_PLAN", "why")
    )
    printed = {
        "selling_price": "62.8477",
        "lot": "1238.39",
        "demand": "37152.32",
        "profit": "1377260.25",
        "max_price": "25.61",
        "clean_selling_price": "62.8475",
        "clean_lot": "1219.06",
    }
    answers = [
        Answer(output, _call("PRICE_PLAN", output), digits(paper.places(text)), text)
        for output, text in printed.items()
    ]
    paper.add_answers(example.results, answers, "as_printed_2")
    unchanged = ['as_printed="yes"', *paper.add_inputs(example.inputs, _CURVE)]
    paper.close(example, unchanged, "as_printed_2")


def _table_2(book: LiveBook) -> dict[str, Span]:
    page = Page(
        book, "Table 2", "Table 2: example 2 as the defect rate rises", (8, *(13, 12, 7) * 4, 12)
    )
    rows = paper.printed_table("rezaei_salimi_table2")
    rates = Column("rate", "Defect rate", [float(row["defect_rate"]) for row in rows], PERCENT)

    def beside_print(output: str, places: int, cells: list[str] | None = None) -> list[Column]:
        ours = cells or or_dash(_call("PRICE_PLAN", output, "{rate}"))
        header = "Marginal price" if cells else TERMS[output].label
        return compared(
            output, header, ours, [row[output] for row in rows], digits(places), "as_printed_2"
        )

    page.heading("When you screen")
    outputs = {"selling_price": 3, "lot": 2, "demand": 2, "profit": 2}
    screened = page.table([rates, *(c for pair in outputs.items() for c in beside_print(*pair))])

    page.heading("When the supplier inspects")
    first = page.row + 2
    above = ["unit_price", *(f"H{first + n}" for n in range(len(rows) - 1))]
    marginal = beside_print(
        "delta_max_price", 3, [or_dash(f"{{max_price}}-{cell}") for cell in above]
    )
    gaps = [
        or_dash(f"B{screened['rate'][1] + n + 1}-{{clean_selling_price}}") for n in range(len(rows))
    ]
    outputs = {"clean_selling_price": 3, "clean_lot": 2, "max_price": 2}
    columns = [c for pair in outputs.items() for c in beside_print(*pair)]
    gap = Column("gap", "Fall in selling price", gaps, digits(5))
    return screened | page.table([rates, *columns, *marginal, gap])


def _figures(page: Page, spans: dict[str, Span]) -> None:
    def chart(title: str, y: Axis, **columns: str) -> object:
        series = [Series(name, spans["rate"], spans[key]) for key, name in columns.items()]
        return page.lines(title, _RATE, y, series)

    yours, theirs = "You screen", "The supplier inspects"
    price = Axis("Price per unit", MONEY)
    page.charts(
        chart("Figure 2: lots", Axis("Units", WHOLE), lot=yours, clean_lot=theirs),
        chart(
            "Figure 2: selling prices, nearly equal",
            price,
            selling_price=yours,
            clean_selling_price=theirs,
        ),
    )
    page.charts(
        chart(
            "Figure 3: fall in selling price when the supplier inspects",
            Axis("Price per unit", digits(4)),
            gap="Fall",
        ),
        chart(
            "Figure 4: marginal price of a point of defects",
            price,
            delta_max_price="Marginal price",
        ),
    )
    page.text(f"Figure 4: {_LAST_POINT}", "remark")
