"""The report in each of its file formats."""

import csv
import io
import json
from collections.abc import Callable
from typing import Any

from eoqbooks.reading.values import BAD
from eoqbooks.report import tables
from eoqbooks.report.outcome import Outcome
from eoqbooks.report.summary import add_summary
from eoqbooks.sheets.book import Book
from eoqbooks.sheets.listing import add_listing


def as_xlsx(outcome: Outcome) -> bytes:
    book = Book("Sourcing report", row_by_row=True)
    add_summary(book, outcome)
    for listing in tables.listings(outcome):
        add_listing(book, *listing)
    return book.finish()


def as_csv(outcome: Outcome) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(field.name for field in tables.DECISIONS)
    writer.writerows(map(_csv_cell, decision) for decision in outcome.decisions)
    # Without the mark, Excel reads UTF-8 in the PC's code page.
    return text.getvalue().encode("utf-8-sig")


def as_json(outcome: Outcome) -> bytes:
    return json.dumps(as_content(outcome), indent=1, ensure_ascii=False, allow_nan=False).encode()


def as_content(outcome: Outcome) -> dict[str, Any]:
    """What the JSON report holds."""
    savings = {name: outcome.saving(name) for name in ("saving_vs_today", "saving_vs_list")}
    settings = outcome.case.settings.items()
    summary = {
        "items": len(outcome.decisions),
        "undecided": outcome.undecided,
        "total_cost": outcome.yearly_cost,
        **{name: saving.amount if saving.items else None for name, saving in savings.items()},
        "parts": outcome.parts,
        "settings": {name: setting.value for name, setting in settings if setting.value is not BAD},
    }
    return {"summary": summary} | {
        name.lower(): [
            {f.name: value for f, value in zip(fields, row, strict=True)} for row in rows
        ]
        for name, fields, rows in tables.listings(outcome)
    }


def _csv_cell(value: object) -> object:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    # A spreadsheet would run such text as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


WRITERS: dict[str, Callable[[Outcome], bytes]] = {
    ".xlsx": as_xlsx,
    ".csv": as_csv,
    ".json": as_json,
}
