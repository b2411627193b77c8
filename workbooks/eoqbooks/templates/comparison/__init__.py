"""One item and up to five suppliers, compared live by the report's rules. Both editions get it.

The first sheet calls none of our functions. So in a program that lacks them, it and its chart still
show their stored values.
"""

from eoqbooks.sheets.live import LiveBook
from eoqbooks.templates.comparison import checks, front, receipts, statuses, workings


def build() -> bytes:
    book = LiveBook("Supplier comparison")
    add_comparison(book)
    return book.finish()


def add_comparison(book: LiveBook) -> None:
    under_the_item = front.add_sheet(book)
    receipts.add_sheet(book)
    statuses.add_cells(book)
    checks.add_sheet(book)
    workings.add_sheet(book)
    front.add_chart(under_the_item)
