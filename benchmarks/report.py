"""A catalogue's report, .xlsx to .xlsx, against only reading and writing the same cells.

The catalogue is made up: 20,000 items, 100,000 quote rows and 200,000 receipts. Linux only.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
import xlsxwriter
from measure import check, seconds

REPORT = (
    "from eoqbooks.cli import main; assert main() == 0; print(open('/proc/self/status').read())"
)


def write(path, sheets, **options):
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)


def read(path):
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


def catalogue(count):
    rng = random.Random(0)
    items = [("item", "description", "demand", "screen_cost", "escape_cost")]
    quotes = [
        (
            "item",
            "supplier",
            "unit_price",
            "min_quantity",
            "inspected_price",
            "defect_rate",
            "lead_time_days",
        )
    ]
    receipts = [("item", "supplier", "received", "rejected")]
    for number in range(count):
        code, price = f"P-{number:06}", rng.uniform(2, 80)
        escape = round(price * 5, 2) if number % 2 else None
        items.append(
            (code, f"Part {number}", rng.randint(50, 50_000), round(price / 50, 2), escape)
        )
        for supplier, breaks in zip(rng.sample(range(400), 2), (3, 2), strict=True):
            name, level, rate = (
                f"Supplier {supplier}",
                price * rng.uniform(0.9, 1.1),
                rng.random() / 10,
            )
            for tier in range(breaks):
                charged = round(level * 0.98**tier, 2)
                inspected = round(charged * 1.08, 2) if supplier % 3 == 0 else None
                quotes.append((code, name, charged, 400 * tier, inspected, round(rate, 3), 21))
            for _ in range(5):
                received = rng.randint(100, 2000)
                receipts.append((code, name, received, round(received * rate * 2 * rng.random())))
    settings = [
        ("setting", "value"),
        ("order_cost", 60),
        ("holding_rate", 0.25),
        ("screen_rate", 175_200),
    ]
    return {"Items": items, "Quotes": quotes, "Receipts": receipts, "Settings": settings}


def report(source, output):
    """The command's seconds, with its start-up, and its peak memory in MB."""
    said = []
    command = [sys.executable, "-c", REPORT, "report", source, "-o", output]
    taken = seconds(lambda: said.append(subprocess.check_output(command, text=True)), 2)
    return taken, int(said[0].partition("VmHWM:")[2].split()[0]) / 1024


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        small, large, output, copy = (Path(folder, f"{name}.xlsx") for name in "abcd")
        write(small, catalogue(2000))
        write(large, catalogue(20_000))
        (tenth, _), (whole, memory) = report(small, output), report(large, output)
        cells = read(output)
        floor = seconds(lambda: read(large), 2)
        floor += seconds(lambda: write(copy, cells, constant_memory=True), 2)
    print(f"The report took {whole:.1f} s, and reading and writing its cells {floor:.1f} s.")
    held = [
        check(
            "Report, against openpyxl and XlsxWriter alone", whole / floor, "times", at_most=0.85
        ),
        check("Report, peak memory", memory, "MB", at_most=1000),
        check("Report, against a tenth of the size", whole / tenth, "times", at_most=12),
    ]
    sys.exit(not all(held))
