"""Random made-up cases, written in each shape."""

import csv
import io
import random
import re
from datetime import date, timedelta

import pytest
from openpyxl.styles import Font

from reading.desk import assert_alike, decisions, run, workbook

SUPPLIERS = ("Keld", "Morva & Sons", "Nyx 3", "Østby")
STARTS = (1, 100, 2500)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def random_case(rng, breaks):
    """Each item's demand, and the prices by break of each item and supplier."""
    demand = {f"P-{n:03}": 12 * rng.randint(20, 2000) for n in rng.sample(range(999), 5)}
    prices = {}
    for item in demand:
        level = rng.uniform(0.5, 80)
        for supplier in rng.sample(SUPPLIERS, rng.randint(2, 4)):
            first = level * rng.uniform(0.9, 1.1)
            steps = range(rng.randint(1, breaks))
            prices[item, supplier] = [round(first * 0.95**step, 2) for step in steps]
    return demand, prices


def items(demand):
    return [["item", "demand"], *map(list, demand.items())]


def quotes(prices):
    rows = [
        [item, supplier, start, price]
        for (item, supplier), tiers in prices.items()
        for start, price in zip(STARTS, tiers, strict=False)
    ]
    return [["item", "supplier", "min_quantity", "unit_price"], *rows]


def plain(demand, prices):
    return {"items": items(demand), "quotes": quotes(prices)}


def one_sheet(demand, prices):
    rows = [[*row, demand[row[0]]] for row in quotes(prices)[1:]]
    return {"export": [["Part", "Vendor", "From qty", "Price", "Annual usage"], *rows]}


def months_across(demand, prices):
    rows = [[item, *[units // 12] * 12] for item, units in demand.items()]
    return {"export": [["Part", *MONTHS], *rows], "quotes": quotes(prices)}


def usage_lines(demand, prices):
    days = [date(2026, month, 15) for month in range(1, 13)]
    rows = [[day, item, units // 12] for day in days for item, units in demand.items()]
    return {"export": [["Date", "Part", "Qty issued"], *rows], "quotes": quotes(prices)}


def breaks_across(demand, prices):
    rows = [[*pair, *tiers, *[None] * (3 - len(tiers))] for pair, tiers in prices.items()]
    return {
        "items": items(demand),
        "export": [["Part", "Vendor", "1-99", "100-2499", "2500+"], *rows],
    }


def numbered_breaks(demand, prices):
    header = ["Part", "Vendor", *(f"{word} {n}" for n in (1, 2, 3) for word in ("Qty", "Price"))]
    rows = [
        [*pair, *(cell for tier in zip(STARTS, tiers, strict=False) for cell in tier)]
        + [None] * (6 - 2 * len(tiers))
        for pair, tiers in prices.items()
    ]
    return {"items": items(demand), "export": [header, *rows]}


def breaks_in_a_cell(demand, prices):
    rows = [
        [
            *pair,
            " | ".join(f"{start}: {price}" for start, price in zip(STARTS, tiers, strict=False)),
        ]
        for pair, tiers in prices.items()
    ]
    return {"items": items(demand), "export": [["Part", "Vendor", "Price"], *rows]}


def parents_once(demand, prices):
    header, *rows = quotes(prices)
    shown = [
        [row[0] if row[0] != above[0] else None, row[1] if row[:2] != above[:2] else None, *row[2:]]
        for above, row in zip([header, *rows], rows, strict=False)
    ]
    return {"items": items(demand), "export": [header, *shown]}


def a_file_for_each_supplier(demand, prices):
    header, *rows = quotes(prices)
    lists = {row[1]: [[header[0], *header[2:]]] for row in rows}
    for item, supplier, *tier in rows:
        lists[supplier].append([item, *tier])
    return {"items": items(demand)} | lists


def suppliers_by_number(demand, prices):
    header, *rows = quotes(prices)
    numbers = {name: f"V{number}" for number, name in enumerate(SUPPLIERS, 100)}
    return {
        "items": items(demand),
        "list": [["Vendor no", "Vendor name"], *([no, name] for name, no in numbers.items())],
        "export": [
            ["item", "Vendor no", *header[2:]],
            *([r[0], numbers[r[1]], *r[2:]] for r in rows),
        ],
    }


def suppliers_across(demand, prices):
    rows = [[item, *(prices.get((item, s), [None])[0] for s in SUPPLIERS)] for item in demand]
    heads = [[None, *SUPPLIERS], ["Part", *["Unit price"] * 4]]
    return {"items": items(demand), "export": [*heads, *rows]}


def order_lines(demand, prices):
    """Each supplier's latest price follows an older one, and a cheap one from years ago."""
    rows, left = [], dict(demand)
    for number, ((item, supplier), [price]) in enumerate(prices.items()):
        day = date(2026, 1, 1) + timedelta(number)
        rows.append([day.replace(year=2022), item, supplier, 9000, round(price / 2, 2)])
        rows.append([day, item, supplier, 10, round(price * 0.9, 2)])
        rows.append([day + timedelta(335), item, supplier, 10, price])
        left[item] -= 20
    for (item, supplier), [price] in prices.items():
        if units := left.pop(item, 0):
            rows.append([date(2026, 6, 30), item, supplier, units, price])
    return {"export": [["Order date", "Part", "Vendor", "Qty", "Price"], *rows]}


def heads_and_lines(demand, prices):
    rows = list(enumerate(order_lines(demand, prices)["export"][1:], 7001))
    return {
        "a": [["PO no", "Order date", "Vendor"], *([n, row[0], row[2]] for n, row in rows)],
        "b": [["PO no", "Part", "Qty", "Price"], *([n, row[1], *row[3:]] for n, row in rows)],
    }


# With the most breaks that each can hold.
SHAPES = {
    one_sheet: 3,
    months_across: 3,
    usage_lines: 3,
    breaks_across: 3,
    numbered_breaks: 3,
    breaks_in_a_cell: 3,
    parents_once: 3,
    a_file_for_each_supplier: 3,
    suppliers_by_number: 3,
    suppliers_across: 1,
    order_lines: 1,
    heads_and_lines: 1,
}


def saved(tables, seed):
    """As workbooks, or as CSV with commas or semicolons."""

    def as_text(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=",;"[seed % 3], lineterminator="\n").writerows(rows)
        return text.getvalue()

    return tables if seed % 3 == 2 else {name: as_text(rows) for name, rows in tables.items()}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_plain_tables_decisions(shape, seed):
    case = random_case(random.Random(seed), SHAPES[shape])
    assert_alike(run(saved(shape(*case), seed)), run(saved(plain(*case), 0)))


UNUSED = {
    "Bin": lambda rng: f"{rng.choice('ABC')}{rng.randint(1, 40)}",
    "Weight": lambda rng: round(rng.uniform(0.01, 90), 2),
    "Buyer group": lambda rng: rng.randint(100, 104),
    "Printed on": lambda rng: date(2026, 1, 1) + timedelta(rng.randint(0, 360)),
    "Fragile": lambda rng: rng.choice(["yes", "no"]),
    "Colour": lambda rng: rng.choice(["red", "green", None]),
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("shape", [plain, *(s for s in SHAPES if s is not suppliers_across)])
def test_an_unused_column_changes_no_decision(shape, seed):
    rng = random.Random(seed)
    tables = shape(*random_case(rng, SHAPES.get(shape, 3)))
    before = decisions(run(saved(tables, 0)))
    for rows in tables.values():
        for header in rng.sample(list(UNUSED), 2):
            at = rng.randint(0, len(rows[0]))
            for number, row in enumerate(rows):
                row.insert(at, UNUSED[header](rng) if number else header)
    assert decisions(run(saved(tables, 0))) == before


def rows_in(text):
    ranges = (part.split("-") for part in re.findall(r"\d+(?:-\d+)?", text))
    return {row for ends in ranges for row in range(int(ends[0]), int(ends[-1]) + 1)}


def spoil(sheet, rng, rows):
    for row in rng.sample(rows, 5):
        if rng.random() < 0.25:
            for cell in sheet[row]:
                cell.font = Font(strike=True)
        else:
            cell = sheet.cell(row, rng.randint(1, sheet.max_column))
            cell.value = rng.choice(["see note", "#N/A", -3, None])


def named_rows(result):
    problems = (row for row in result.content["problems"] if row["file"] == "export.xlsx")
    return {
        int(n)
        for row in problems
        for n in re.findall(r"\b[A-Z](\d+)\b", f"{row['cell']} {row['found']}")
    }


@pytest.mark.parametrize("seed", range(12))
def test_every_quote_row_is_used_or_named(seed):
    rng = random.Random(seed)
    demand, prices = random_case(rng, 1)
    book = workbook([[item, supplier, price] for item, supplier, _, price in quotes(prices)])
    spoil(book.active, rng, range(2, len(prices) + 2))
    result = run({"items": items(demand), "export": book})
    costed = {
        (row["item"], row["supplier"], row["unit_price"]) for row in result.content["options"]
    }
    rows = dict(enumerate(book.active.values, 1))
    unused = {
        n
        for n, (item, supplier, price) in rows.items()
        if (item, str(supplier), price) not in costed
    }
    assert len(unused) > 1
    assert unused - {1} <= named_rows(result)


@pytest.mark.parametrize("seed", range(12))
def test_every_order_line_is_used_or_named(seed):
    rng = random.Random(seed)
    header, *lines = order_lines(*random_case(rng, 1))["export"]
    book = workbook([header, *(line for line in lines if line[0].year == 2026)])
    every = range(2, book.active.max_row + 1)
    spoil(book.active, rng, every)
    result = run({"export": book})
    traced = [row["rows"] for row in result.content["sources"] if row["figure"] == "demand"]
    assert set(every) <= rows_in(" ".join(traced)) | named_rows(result)
