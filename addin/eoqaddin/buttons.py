"""The commands of Excel's ribbon and Calc's menu, declared once. `eoqbooks.buttons` does their work."""

from typing import Literal, NamedTuple


class Button(NamedTuple):
    action: str
    # What the command reads: the active workbook, a folder that the user picks, or nothing.
    source: Literal["workbook", "folder", ""]
    label: str
    tip: str
    # The name of one of Office's own pictures.
    picture: str
    # Asked before the command runs.
    question: str = ""


def _reading(source: Literal["workbook", "folder"], what: str) -> tuple[Button, ...]:
    return (
        Button(
            "report", source, "Run report", f"Decide what to order, from {what}", "CreateReport"
        ),
        Button(
            "briefs",
            source,
            "Supplier briefs",
            f"Write the report and a negotiation brief for each supplier in {what}",
            "MailMergeRecipientsEditList",
        ),
    )


GROUPS = {
    "This workbook": _reading("workbook", "this workbook"),
    "A folder": _reading("folder", "a folder of files"),
    "Start": (Button("templates", "", "Templates", "Open the ready workbooks' folder", "FileNew"),),
}
