"""Shah, Patel and Shah: demand that moves with price and time."""

from eoqbooks.papers import paper, stock
from eoqbooks.papers.shah_patel_shah import profit, sensitivity
from eoqbooks.papers.shah_patel_shah.example import POINTS, SADDLE, TITLE, add_example
from eoqbooks.sheets.live import LiveBook

_ABOUT = {
    "The model": "Within each cycle, demand first grows and then declines, and it is lower the higher"
    " your selling price is. You screen each lot and sell the imperfect units for salvage. The answer is"
    " the selling price and cycle with the highest profit, and the most to pay for lots without defects.",
    "Assumptions": "Demand at time t of a cycle is scale × price ^ -elasticity × (1 + growth × t - decline"
    " × t²). Imperfect units count toward demand. There are no shortages. The true optimum also requires"
    " that the cycle end before demand does, and that screening finish within it.",
    "Against the print": f'{SADDLE} The method "published" finds that same point, and matches 41 of Table'
    " 1's 50 rows to seven digits. The other nine do not solve the paper's equations, and most lie on a"
    " straight line through their neighbours. Two of Table 2's arrows contradict the paper's Table 1.",
    "Source": "D. B. Shah, D. G. Patel and N. H. Shah, Economic order quantity model for price-sensitive"
    " quadratic demand with imperfect quality under inspection. The printed figures are theirs.",
}


def build() -> bytes:
    book = LiveBook(TITLE)
    example = add_example(book)
    profit.add_figure_2(book)
    profit.add_cycles(book)
    sensitivity.add_sheets(book)
    points = stock.points_page(book)
    example.charts(*(stock.under_changing_demand(points, *point) for point in POINTS.items()))
    paper.add_about(book, TITLE, _ABOUT)
    return paper.finished(book)
