"""Logs of rejects, whose rows are not one for each lot that came."""

from eoqbooks.reading.headers import has_word
from eoqbooks.reading.looks import number_in
from eoqbooks.reading.raw import RawTable


def warn_of_a_log_of_rejects(table: RawTable) -> None:
    rejected = table.best("rejected")
    has_reasons = any(has_word(column.header, "reasons") for column in table.columns)
    if rejected and has_reasons and len(table) and all(map(number_in, rejected.cells)):
        found = "Every row has rejects and a reason, and each was taken for a lot of its own."
        advice = "For true defect rates, list every lot once, the good ones too."
        table.problems.warn(rejected.place, found, advice)
