"""The Checks sheet: what the report would refuse, or warn of, in the same inputs."""

from typing import NamedTuple

from eoqbooks.sheets import style
from eoqbooks.sheets.live import LiveBook, reference
from eoqbooks.sheets.page import Page
from eoqbooks.sheets.status import first_of
from eoqbooks.templates.comparison.inputs import BREAKS
from eoqbooks.templates.comparison.slots import SLOTS

_FINE = "In order"
_NO_ANSWER = {
    "COUNTA(item_figures)>COUNT(item_figures)": "One of the item's figures is no number.",
    "COUNT(item_demand,item_order_cost,item_holding_rate)<3": "The item needs its demand, order cost"
    " and holding rate.",
    "MIN(item_figures)<0": "One of the item's figures is below 0.",
    "item_demand=0": "There is no demand, so order nothing.",
    "item_service_level>=1": "The service level must be below 100%.",
    "COUNT(all_break_prices)=0": "Type a price for at least one supplier.",
}


class Doubt(NamedTuple):
    """A test of each costed supplier, and a sentence that names those that fail it at its {}."""

    subject: str
    test: str
    sentence: str


_LOSS = "best_unit_price_{n}*(1-reject_credit_{n})-item_salvage"
_RUNNER_UP = "MATCH(SMALL(all_cost,2),all_cost,0)"
_LATENESS_PAST_LEAD = f"IF(COUNT(all_cost)>1,INDEX(all_lateness,{_RUNNER_UP})-answer_saving,0)"
_DOUBTS = (
    Doubt(
        "Your screening keeps up",
        'screening_{n}<>"OK"',
        "Your screening cannot keep up with lots from {}, so that way was not costed. Give its speed in"
        " units per year: one a minute is 175200.",
    ),
    Doubt(
        "A reject brings back no more than its price",
        "item_salvage>(1-reject_credit_{n})*MIN(break_prices_{n})",
        "A reject from {} brings back more than its price. Check the salvage and the credit on rejects.",
    ),
    Doubt(
        "Defects that get through have a cost",
        "AND(item_escape_cost=0,item_false_accept*rate_{n}>0)",
        "Screening misses defects from {}, and they cost nothing here. Give the cost of an escaped defect.",
    ),
    Doubt(
        "An escaped defect costs more than a reject",
        f"AND(item_escape_cost>0,rate_{{n}}>0,item_escape_cost<{_LOSS})",
        "An escaped defect from {} costs less than a reject, which favours not inspecting. Check that its"
        " cost includes the unit itself.",
    ),
    Doubt(
        "Inspected prices are near the others",
        "AND(inspected_price_{n}>0,OR(inspected_price_{n}<MAX(break_prices_{n})/2,"
        "inspected_price_{n}>5*MIN(break_prices_{n})))",
        "The price of inspected lots from {} is far from the unit price. Give the whole price, not a"
        " surcharge.",
    ),
    Doubt(
        "Every supplier states a defect rate",
        "COUNT(defect_rate_{n})=0",
        "No defect rate is stated for {}, so that of all receipts stands in.",
    ),
    Doubt(
        "Receipts bear out the stated rates",
        "ISNUMBER(belied_{n})",
        "Receipts from {} show clearly more defects than stated, and have raised the rate.",
    ),
    Doubt(
        "Every supplier has a lead time",
        'borrows_{n}="yes"',
        "No lead time is given for {}, so the longest stands in.",
    ),
    Doubt(
        "No supplier wins on a blank lead time spread",
        'AND(cost_{n}=MIN(all_cost),COUNT(lead_time_sd_days_{n})=0,borrows_{n}="no",'
        f"{_LATENESS_PAST_LEAD}>0)",
        "{} may win only because it is taken never to be late, unlike the runner-up. Give the spread of"
        " its lead time, which may be 0.",
    ),
    Doubt(
        "No lot lasts over two years",
        "best_cycle_{n}>2",
        "A lot from {} would last over two years. Check the demand, the breaks and the pack size.",
    ),
)
_PRICES_APART = (
    "A price is over twice the next lower one. Check that all are for the same unit and currency."
)
_HOLDING = "The holding rate is over 100% a year. Type it as a share of the price, such as 25%."


def add_sheet(book: LiveBook) -> None:
    """The cell named findings joins all that is found."""
    page = Page(book, "Checks", "What is checked in the inputs", (44, 100))
    page.headers(["Check", "Finding"], ["", ""])
    complaints = {test: f'"{text}"' for test, text in _NO_ANSWER.items()}
    checks = {
        "The item can be costed": book.set_aside(first_of(complaints, '""'), "item_complaint"),
        **{f"Supplier {slot}, if used, can be costed": _left_out(slot) for slot in SLOTS},
        "No price stands far from the others": _prices_apart(book),
        "The holding rate is a share of the price": f'IF(SUM(item_holding_rate)>1,"{_HOLDING}","")',
        **{doubt.subject: _doubted(book, doubt) for doubt in _DOUBTS},
    }
    red = {"type": "cell", "criteria": "!=", "value": f'"{_FINE}"'}
    red["format"] = book.workbook.add_format(style.BAD)
    page.sheet.conditional_format(*page.here(1, len(checks))[1:], red)
    found = [book.set_aside(formula) for formula in checks.values()]
    for subject, cell in zip(checks, found, strict=True):
        page.printout.make_room(page.row, 32)
        page.put(0, subject, "cell inset")
        page.put(1, f'=IF({cell}="","{_FINE}",{cell})', "cell inset wrapped")
        page.row += 1
    book.set_aside("&".join(f'{cell}&IF({cell}="",""," ")' for cell in found), "findings")
    book.set_aside(first_of({f'{cell}<>""': cell for cell in found}, '""'), "first_finding")


def _left_out(slot: int) -> str:
    fine = f'OR(status_{slot}="OK",status_{slot}="")'
    return f'IF({fine},"",title_{slot}&" is left out: "&status_{slot}&".")'


def _prices_apart(book: LiveBook) -> str:
    """Each price against the next lower one, so that a long ladder of breaks draws no doubt."""
    step = "IF(COUNT({0})>{1},IF(SMALL({0},{1}+1)>2*SMALL({0},{1}),1,0),0)"
    ranks = range(1, len(SLOTS) * len(BREAKS["break_prices"]))
    steps = book.set_all_aside([step.format("all_break_prices", rank) for rank in ranks])
    return f'IF(SUM({reference(steps)})>0,"{_PRICES_APART}","")'


def _doubted(book: LiveBook, doubt: Doubt) -> str:
    each = f'IF(status_{{n}}="OK",IF({doubt.test},title_{{n}}&", ",""),"")'
    names = book.set_aside("&".join(each.format(n=slot) for slot in SLOTS))
    before, after = doubt.sentence.split("{}")
    return f'IF({names}="","","{before}"&LEFT({names},LEN({names})-2)&"{after}")'
