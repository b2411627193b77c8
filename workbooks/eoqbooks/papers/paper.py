"""What the papers' workbooks share: inputs beside the paper's, and results beside the print."""

import csv
from collections.abc import Mapping, Sequence
from importlib import resources
from typing import Any, NamedTuple

from eoqaddin.glossary import TERMS, Term
from eoqbooks.sheets import style
from eoqbooks.sheets.live import NO_VALUE, LiveBook, or_dash
from eoqbooks.sheets.page import Column, Page, input_format
from eoqbooks.sheets.status import add_status

EXAMPLE_WIDTHS = (44, 18, 16, 9, 30)
MARKS = f"✓ matches the print, ≠ differs, and {NO_VALUE} means that the inputs are no longer the paper's."
# Defects uniform from 0 to twice their mean.
UNIFORM_SD = "{}/SQRT(3)"


class Answer(NamedTuple):
    output: str
    formula: str
    shown: str
    printed: str = ""
    label: str = ""
    # The name to give its cell.
    name: str = ""


def printed_table(name: str) -> list[dict[str, str]]:
    text = resources.files("eoqbooks.papers").joinpath("printed", f"{name}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))


def example_page(book: LiveBook, name: str, title: str, story: str, why: str) -> Page:
    page = Page(book, name, title, EXAMPLE_WIDTHS)
    page.text(story)
    reason = book.set_aside(why)
    add_status(page, f'IF({reason}="OK","","No answer: "&{reason}&".")')
    return page


def add_answers(page: Page, answers: Sequence[Answer], guard: str = "as_printed") -> None:
    """`guard` names the cell that says whether the inputs are still the paper's."""
    texts = [answer.printed for answer in answers]
    ours = [or_dash(answer.formula) for answer in answers]
    shown = [answer.shown for answer in answers]
    labels = [answer.label or TERMS[answer.output].label for answer in answers]
    result, *print_and_mark = compared("ours", "Ours", ours, texts, shown, guard=guard)
    if not any(texts):
        print_and_mark = [column._replace(header="") for column in print_and_mark]
    units = [TERMS[answer.output].unit for answer in answers]
    spans = page.table(
        [
            Column("label", "Result", labels, roles="cell inset"),
            result._replace(roles="answer right"),
            *print_and_mark,
            Column("unit", "Unit", units, roles="unit"),
        ]
    )
    for row, answer in enumerate(answers, spans["ours"][1]):
        if answer.name:
            page.book.name(answer.name, [page.name, row, 1, row, 1])


def add_inputs(
    page: Page,
    inputs: Mapping[str, Any],
    pattern: str = "{}",
    terms: Mapping[str, Term] | None = None,
    heading: str = "Inputs: type in the yellow cells",
) -> list[str]:
    """Each cell is named after its argument, by `pattern`. Returns the tests that they are unchanged."""
    page.heading(heading)
    page.headers(["Input", "Value", "At the start", "", "Unit"], ["", "right", "right", "", ""])
    unchanged = []
    for name, value in inputs.items():
        term = (terms or {}).get(name) or TERMS[name]
        page.put(0, term.label, "cell inset")
        page.input(1, name, value, term)
        page.book.name(pattern.format(name), page.here(1))
        original = page.put(2, value, "printed right", input_format(term, value))
        page.put(3, None, "cell")
        page.put(4, term.unit, "unit")
        unchanged.append(f"{pattern.format(name)}={original}")
        page.row += 1
    return unchanged


def add_guard(page: Page, unchanged: Sequence[str], name: str = "as_printed") -> None:
    page.put(0, "Are these the paper's inputs?", "cell inset")
    page.put(1, f'=IF(AND({",".join(unchanged)}),"yes","no")', "cell right")
    page.book.name(name, page.here(1))
    page.row += 2
    page.text(MARKS, "remark")


def compared(
    key: str,
    header: str,
    cells: str | Sequence[str],
    printed: Sequence[str],
    shown: str | Sequence[str],
    guard: str = "as_printed",
    relative: float = 0,
) -> list[Column]:
    """Our figure, the printed one and a mark. They match within one unit of the last printed digit."""
    ours, theirs = f"{{{key}}}", f"{{{key}_printed}}"

    def mark(text: str) -> str:
        # A count must match exactly.
        unit = 10 ** -places(text) if places(text) else 0.5
        limit = f"{relative:.0E}*{theirs}" if relative else f"{unit:g}"
        return f'=IF({guard}="yes",IFERROR(IF(ABS({ours}-{theirs})<={limit},"✓","≠"),"≠"),"{NO_VALUE}")'

    as_printed = shown if relative else [style.digits(places(text)) for text in printed]
    return [
        Column(key, header, cells, shown),
        Column(
            f"{key}_printed",
            "In print",
            [float(t) if t else None for t in printed],
            as_printed,
            "printed right",
        ),
        Column(
            f"{key}_mark", "Match", [mark(t) if t else None for t in printed], roles="cell centre"
        ),
    ]


def add_about(book: LiveBook, title: str, sections: Mapping[str, str]) -> None:
    page = Page(book, "About", title, [115])
    for heading, text in sections.items():
        page.heading(heading)
        page.text(text)
    page.heading("Using this workbook")
    page.text(
        "Every result is a formula that calls the eoqcore add-in on the yellow input cells. Its value is"
        " stored, so you can read it with nothing installed. To change an input you need the add-in, in"
        f" Excel for Windows or in LibreOffice Calc. {MARKS}"
    )


def finished(book: LiveBook) -> bytes:
    for sheet in book.workbook.worksheets():
        for mark, look in (("✓", style.GOOD), ("≠", style.BAD)):
            rule = {"type": "cell", "criteria": "==", "value": f'"{mark}"'}
            sheet.conditional_format("B1:Z200", rule | {"format": book.workbook.add_format(look)})
    return book.finish()


def places(text: str) -> int:
    return len(text.partition(".")[2])
