"""Which rows below a header are the table's records."""

import re
from dataclasses import replace

from eoqbooks.columns import ITEMS
from eoqbooks.problems import Problems
from eoqbooks.reading.files.grid import Cell, Grid
from eoqbooks.reading.recognise import Header

_TOTAL = re.compile(r"(grand |sub-?)?totals?|sum|summe|gesamt", re.IGNORECASE)


def split_off_next_table(grid: Grid, header: Header) -> Grid | None:
    """A header that comes again with other words in it, such as another unit, starts a new table."""
    key, own = _keys(header)[0], grid.rows.get(header.row, [])
    for number, row in grid.rows.items():
        is_header = number > header.row > 0 and row[key : key + 1] == [own[key]]
        if is_header and [*filter(None, row)] != [*filter(None, own)]:
            return replace(grid, rows={n: grid.rows.pop(n) for n in [*grid.rows] if n >= number})
    return None


def records(grid: Grid, header: Header, problems: Problems) -> dict[int, list[Cell]]:
    """By row number, less totals, repeated headers and remarks."""
    keys, last_row = _keys(header), max(grid.rows)
    first, last = keys[0], keys[-1]
    found = {}
    for number, row in grid.rows.items():
        has_keys = max(keys) < len(row) and None not in (row[first], row[last])
        if number <= header.row or (
            has_keys and header.row and row[first] == grid.rows[header.row][first]
        ):
            continue
        if has_keys and header.layout is not ITEMS and not _TOTAL.fullmatch(str(row[first])):
            found[number] = row
            continue
        used = [row[n] for n in header.meanings if n < len(row) and row[n] is not None]
        labels = [cell for cell in ([row[first]] if has_keys else row) if isinstance(cell, str)]
        is_last = number == last_row
        is_total = any(_is_total(label, loosely=is_last or not has_keys) for label in labels)
        is_remark = len(used) == 1 and isinstance(used[0], str) and len(used[0].split()) > 2
        no_keys = all(key >= len(row) or row[key] is None for key in keys)
        if is_total or is_remark or (used and no_keys and is_last):
            say = problems.note if is_total else problems.warn
            say(
                grid.place(number, first),
                "This row looks like a total or a remark, and was skipped.",
                "",
            )
        elif used:
            found[number] = row
    return found


def _keys(header: Header) -> list[int]:
    positions = {meaning.column.name: position for position, meaning in header.meanings.items()}
    return [positions[name] for name in ("item", "supplier", "setting") if name in positions]


def _is_total(label: str, *, loosely: bool) -> bool:
    text = re.sub(r"\(.*\)|:", "", label).strip()
    ends = [*text.split()[:1], *text.split()[-1:]] if loosely else []
    return any(_TOTAL.fullmatch(part) for part in [text, *ends])
