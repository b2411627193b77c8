"""What real histories hold besides one line for each order."""

import pytest

from reading.desk import option, record_of, run, words

PRICES = "item,supplier,price\nCAP,Keld,2"


@pytest.mark.parametrize(("kind", "quantity"), [("Credit note", 300), ("Gutschrift", -300)])
def test_a_credit_note_is_taken_off_and_gives_no_price(kind, quantity):
    orders = f"""
        Date,Type,Item,Supplier,Qty,Price
        2026-01-05,Invoice,CAP,Keld,1000,2.0
        2026-11-05,Invoice,CAP,Keld,1000,2.1
        2026-12-05,{kind},CAP,Keld,{quantity},0.3
    """
    row = run({"export": orders}).decisions["CAP"]
    assert (row["demand"], row["unit_price"]) == (1700, 2.1)


@pytest.mark.parametrize(("second", "demand"), [(600, 1980), (950, 2980)])
def test_a_line_that_came_in_parts_was_ordered_once(second, demand):
    orders = f"""
        PO,Order date,Item,Supplier,Qty ordered,Price,Receipt date,Qty received,Qty rejected
        1,2026-01-05,CAP,Keld,1000,2,2026-01-15,400,4
        1,2026-01-05,CAP,Keld,1000,2,2026-01-25,{second},6
        2,2026-12-10,CAP,Keld,1000,2,2026-12-13,1000,10
    """
    result = run({"export": orders})
    assert result.decisions["CAP"]["demand"] == demand
    assert record_of(result, "Keld") == (3, 20 / (1400 + second))


def test_a_line_that_stands_twice_is_pointed_out():
    lines = ["2026-01-05,1,CAP,Keld,500,2"] * 2 + ["2026-12-05,2,CAP,Keld,500,2"]
    result = run({"export": "\n".join(["Order date,PO,Item,Supplier,Qty,Price", *lines])})
    assert "the same as row 2" in words(result, "warning")


def test_a_date_in_the_future_that_moves_the_year_is_pointed_out():
    orders = """
        Order date,Item,Supplier,Qty,Price
        2026-01-05,CAP,Keld,1000,2
        2026-12-05,CAP,Keld,1000,2
        2027-09-05,CAP,Keld,10,2
    """
    assert "2027-09-05" in words(run({"export": orders}, as_of="2026-12-21"), "warning")


@pytest.mark.parametrize(
    "start",
    ["Date,Item,Qty,Price\nSupplier: Keld,,,", "Vendor:,Keld\nDate,Item,Qty,Price"],
)
def test_groups_under_a_line_that_names_their_supplier(start):
    lines = "2026-01-05,CAP,1000,2.0\n2026-12-05,CAP,1000,2.1\nTotal Keld,,2000,\nSupplier,Morva,,"
    result = run({"export": f"{start}\n{lines}\n2026-06-05,CAP,500,1.9"})
    assert (result.status, result.decisions["CAP"]["demand"]) == (0, 2500)
    assert [option(result, "CAP", name)["unit_price"] for name in ("Keld", "Morva")] == [2.1, 1.9]


def test_several_rows_of_usage_for_one_item_are_pointed_out():
    usage = "Item,Measure,Jan,Feb,Mar\nCAP,Actual,1,1,1\nCAP,Stock,90,80,70"
    assert "added up" in words(run({"usage": usage, "prices": PRICES}), "warning")


def test_one_firm_under_two_names_is_pointed_out():
    result = run({"a": "item,demand\nCAP,900", "b": f"{PRICES}\nCAP,KELD Ltd.,2.1\nCAP,Kelder,3"})
    [warning] = result.problems("warning")
    assert '"KELD Ltd." and "Keld"' in warning["found"]


@pytest.mark.parametrize(
    ("header", "demand"),
    [
        ("Usage (last 6 months)", 1200),
        ("Last year usage", 600),
        ("12M consumption", 600),
        ("Usage past 30 days", 7300),
        ("Demand 13 weeks", 2400),
        ("LTM usage", 600),
    ],
)
def test_usage_over_a_stated_span(header, demand):
    result = run({"a": f"item,{header}\nCAP,600", "b": PRICES})
    assert result.decisions["CAP"]["demand"] == pytest.approx(demand)
