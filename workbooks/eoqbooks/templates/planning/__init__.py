"""planning.xlsx: ordering together, demand by period and sampling, each on a live sheet."""

from eoqbooks.sheets.live import LiveBook
from eoqbooks.templates.planning import periods, sampling, together


def build() -> bytes:
    book = LiveBook("Planning")
    for sheet in (together, periods, sampling):
        sheet.add_sheet(book)
    return book.finish()
