"""A whole round: an order history, forms, what suppliers really type, and the report."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from reading.desk import assert_alike, flags, option, run, words, write_files
from runs import eoq, report

ORDERS = """
    Order date,Item,Unit,Supplier,Quantity,Unit price
    2026-01-05,CAP,each,Keld,3000,2.00
    2026-01-05,PIN,each,Keld,6000,1.00
    2026-01-05,ROD,each,Keld,500,9.00
    2026-12-10,CAP,each,Morva,1000,2.10
    2026-12-10,PIN,each,Morva,2000,1.05
    2026-12-10,ROD,each,Morva,400,8.00
"""
SETTINGS = {"order_cost": 20, "holding_rate": "25%", "defect_rate": "1%", "screen_cost": 0.02}
SETTINGS |= {"currency": "EUR", "as_of": "2026-12-21"}


def fill(form, reply, top=(), **items):
    """Each item takes a list of its rows."""
    book = openpyxl.load_workbook(form)
    sheet = book.active
    columns = {cell.value: cell.column for cell in sheet[11]}
    for label in sheet["B"]:
        if label.value in top:
            label.offset(column=1).value = top[label.value]
    for item, rows in items.items():
        first = next(cell.row for cell in sheet["A"] if cell.value == item)
        for number, row in enumerate(rows, first):
            for header, value in row.items():
                sheet.cell(number, columns[header]).value = value
    book.save(reply)


@pytest.fixture
def folder(tmp_path):
    write_files(tmp_path / "round", {"orders": ORDERS, "rates": "currency,rate\nGBP,1.2"})
    asking = flags(SETTINGS | {"buyer": "Tarn Works", "reply_by": "2027-01-15"})
    assert eoq("forms", tmp_path / "round", "-o", tmp_path, *asking).status == 0
    return tmp_path / "round"


def reply(folder, supplier, top=(), **items):
    fill(folder.parent / f"{supplier}.xlsx", folder / f"{supplier} reply.xlsx", top, **items)
    return report(folder.parent, folder, *flags(SETTINGS))


def test_a_form_says_who_asks_by_when_and_in_which_unit(folder):
    sheet = openpyxl.load_workbook(folder.parent / "Keld.xlsx").active
    assert sheet["A2"].value == "From Tarn Works. Please reply by 15 January 2027."
    assert [cell.value for cell in sheet[12][:5]] == ["CAP", None, 4000, "each", "Keld"]


def test_a_whole_round(folder):
    reply(
        folder,
        "Keld",
        {"Currency": "GBP", "Freight for an order": 50, "Valid until": "2027-06-30"},
        CAP=[{"Unit price": 1.5, "Lead time (days)": "3-4 weeks"}],
        PIN=[
            {"Unit price": 0.75, "Remarks": "Zinc plated"},
            {"Min quantity": 9000, "Unit price": "POA"},
        ],
        ROD=[{"Unit price": 7.5}],
    )
    result = reply(
        folder, "Morva", {"Freight for an order": "free"}, ROD=[{"Unit price": "No bid"}]
    )
    plain = {
        "items": "item,demand\nCAP,4000\nPIN,8000\nROD,900",
        "quotes": """
            item,supplier,unit_price,lead_time_days
            CAP,Keld,1.8,28
            PIN,Keld,0.9,
            ROD,Keld,9,
            CAP,Morva,2.1,
            PIN,Morva,1.05,
        """,
        "suppliers": "supplier,freight\nKeld,60",
    }
    assert_alike(result, run(plain, **SETTINGS))
    won = result.decisions
    assert {row["supplier"] for row in won.values()} == {"Keld"}
    assert [row["supplier"] for row in result.content["calendar"]] == ["Keld"]
    assert won["CAP"]["reorder_point"] == approx(4000 * 28 / 365)
    assert "Zinc plated" in won["PIN"]["note"]
    assert "does not bid" in won["ROD"]["note"]
    assert all(said in words(result, "warning") for said in ("cautious end, 4 weeks", "POA"))


@pytest.mark.parametrize("typed", ["no bid", "No-Bid", "n/a", "Sorry, no longer available"])
def test_a_no_bid_ends_the_earlier_quote(folder, typed):
    result = reply(folder, "Morva", ROD=[{"Unit price": typed}])
    assert (result.status, result.decisions["ROD"]["supplier"]) == (0, "Keld")


@pytest.mark.parametrize(
    ("typed", "days"),
    [("3-4 weeks", 28), ("10 to 15", 15), ("approx. 2 wks ARO", 14), ("5-10 working days", 14)],
)
def test_a_lead_time_is_taken_at_its_cautious_end(folder, typed, days):
    result = reply(folder, "Morva", ROD=[{"Unit price": 8, "Lead time (days)": typed}])
    assert result.decisions["ROD"]["reorder_point"] == approx(900 * days / 365)


@pytest.mark.parametrize(
    ("row", "price", "rate"),
    [
        ({"Unit price": "7.50 - 7.80", "Defect rate": "<2%"}, 7.8, 0.02),
        ({"Unit price": "€ 7,50", "Defect rate": "1-3%"}, 7.5, 0.03),
        ({"Unit price": 7.5, "Lead time (days)": "ask Joe", "Max order": "none"}, 7.5, 0.01),
    ],
)
def test_loose_words_keep_the_quote(folder, row, price, rate):
    result = reply(folder, "Morva", ROD=[row])
    found = option(result, "ROD", "Morva")
    assert (result.status, found["unit_price"], found["defect_rate"]) == (0, price, approx(rate))


@pytest.mark.parametrize(
    ("below", "tier"), [("1-499", "500-1499"), ("<500", "500+"), (None, "500 to 1,499 pcs")]
)
def test_a_tier_starts_at_its_low_end(folder, below, tier):
    first = {"Min quantity": below, "Unit price": 8, "Multiple": "box of 25"}
    result = reply(folder, "Morva", ROD=[first, {"Min quantity": tier, "Unit price": 6}])
    assert (result.decisions["ROD"]["lot"], result.decisions["ROD"]["unit_price"]) == (500, 6)


def test_a_reply_that_has_lapsed_is_left_out(folder):
    result = reply(folder, "Morva", {"Valid until": "2026-12-01"}, ROD=[{"Unit price": 1}])
    assert result.decisions["ROD"]["supplier"] == "Keld"
    assert "2026-12-01" in words(result, "warning")


def test_the_thresholds_of_a_whole_order(folder):
    top = {"Freight for an order": 80, "Free freight from": 2500, "Minimum order value": "€900"}
    prices = {"CAP": [{"Unit price": 1.8}], "PIN": [{"Unit price": 0.9}]}
    suppliers = "supplier,freight,free_freight_from,min_order_value\nKeld,80,2500,900"
    quotes = "item,supplier,unit_price\nCAP,Keld,1.8\nPIN,Keld,0.9"
    plain = run({"orders": ORDERS, "quotes": quotes, "suppliers": suppliers}, **SETTINGS)
    assert_alike(reply(folder, "Keld", top, **prices), plain)


def test_on_a_form_of_format_1_na_is_still_a_blank(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "round")
    book = openpyxl.load_workbook(folder / "reply.xlsx")
    [header] = [cell for row in book.active for cell in row if cell.value == "Unit price"]
    results = []
    for typed in (None, "n/a"):
        for row in range(header.row + 1, book.active.max_row + 1):
            book.active.cell(row, header.column).value = typed
        book.save(folder / "reply.xlsx")
        results.append(report(tmp_path, folder).decisions)
    assert results[0] == results[1]
    assert results[1]["007"]["runner_up"] == "Acme"
