"""What a table says once for all of its rows: above its header, or in its name."""

import re
from collections.abc import Iterator, Mapping

from eoqbooks.problems import Place
from eoqbooks.reading.currencies import is_currency
from eoqbooks.reading.files.grid import Cell, Grid
from eoqbooks.reading.header_rows import name_of
from eoqbooks.reading.headers import meanings_of, words_of
from eoqbooks.reading.keys import supplier_key
from eoqbooks.reading.looks import is_date, is_number
from eoqbooks.reading.raw import Label, RawColumn, RawTable, Trace
from eoqbooks.reading.settings import Settings
from eoqbooks.reading.vocabulary import VOCABULARY, words

# What a title may give, and what its value must look like.
_OF_EVERY_ROW = {
    "supplier": lambda cell: (
        isinstance(cell, str) and not meanings_of(cell) and cell.lower() != "all"
    ),
    "currency": is_currency,
    "valid_from": is_date,
    "valid_until": is_date,
}
_TABLE_WORDS = {word.removesuffix("s") for names in VOCABULARY["tables"].values() for word in names}


def terms_above(table: RawTable, rows: int) -> Iterator[RawColumn]:
    """Each label above the header with the value beside it, as a column of `rows` equal cells."""
    sheet = Grid(*table.source[:2])
    for row, cells in table.titles.items():
        for position, cell in enumerate(cells):
            label, _, typed = cell.partition(":") if isinstance(cell, str) else ("", "", "")
            beside = position + (not typed.strip())
            value: Cell = typed.strip() or (cells[beside] if beside < len(cells) else None)
            firm = {name: m for name, m in meanings_of(label).items() if m.is_firm}
            # With a column deleted, a form's help comes to stand beside its label.
            is_help = isinstance(value, str) and len(value.split()) > 6 and value.endswith(".")
            if firm and value is not None and not is_help:
                trace = Trace(table.source, [row] * rows, sheet.place(1, beside).cell[:-1])
                yield RawColumn(
                    (Label(sheet.place(row, position), label),), [value] * rows, trace, firm
                )


def with_terms_from_above(table: RawTable) -> RawTable:
    for column in terms_above(table, len(table)) if table.rows else ():
        for name, looks_right in _OF_EVERY_ROW.items():
            is_ours = bool(table.form) and name != "supplier"
            if (
                name in column.meanings
                and not table.has(name)
                and (is_ours or looks_right(column.cells[0]))
            ):
                table = table.with_columns(column.read_as(name))
    return table


def with_a_supplier(table: RawTable, settings: Settings, known: Mapping[str, str]) -> RawTable:
    """`known` has the suppliers that other tables name, by their keys."""
    told = settings.usable("supplier")
    name = told or supplier_named(table.source, known) or name_of(table.source)
    why = "as the setting says" if told else "after the name of the file or sheet"
    found = f"This table has no supplier column, so all of it was taken to be from {name}, {why}."
    table.problems.note(table.source, found, "" if told else 'If not, give --set supplier="NAME".')
    trace = (table.best("item") or table.columns[0]).trace
    return table.with_columns(RawColumn.made("supplier", [name] * len(table), trace))


def supplier_named(source: Place, known: Mapping[str, str]) -> str:
    """Orvan, of "Orvan price list 2026". Empty for a name such as "export"."""
    whole = name_of(source)
    if supplier_key(whole) in known:
        return known[supplier_key(whole)]
    parts = [part for part in re.split(r"[\s_]+|(?<=\w)-(?=\d)", whole) if part]
    while parts and _is_idle(parts[-1]):
        parts.pop()
    while parts and _is_idle(parts[0]):
        parts.pop(0)
    name = " ".join(parts)
    return known.get(supplier_key(name), name)


def _is_idle(part: str) -> bool:
    said = [word.removesuffix("s") for word in words_of(part)]
    idle = _TABLE_WORDS | words("file_words") | {"from", "of", "for"}
    return all(
        word in idle or is_number(word) or re.fullmatch(r"v\d+|q[1-4]", word) for word in said
    )
