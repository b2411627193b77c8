"""`eoq doctor`: check each part of the installation, then have the real host calculate."""

import contextlib
import sys
import tempfile
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path

from eoqaddin.calc import install as calc
from eoqaddin.calc.office import Office
from eoqaddin.call import call
from eoqaddin.declaration import FUNCTIONS
from eoqaddin.excel import install as excel
from eoqaddin.excel import xlam
from eoqaddin.setup_error import SetupError
from eoqbooks.problems import Problems
from eoqbooks.reading.files.opening import read_grids
from eoqbooks.sheets.book import Book
from eoqbooks.sheets.live import example_formula

# Each formula and its known answer. The last shows that errors are real ones, and not text.
CASES = {example_formula(f): f.example.answer for f in FUNCTIONS.values()} | {
    '=IFERROR(EOQ_CLASSIC(-1,8,1),"caught")': "caught"
}
_OLDEST_EXCEL = 14


class NotInUse(SetupError):
    """A host that is absent, or has no add-in. That is a failure only if no other host works."""


def doctor(profile: Path | None) -> int:
    parts = {"Python": check_python(), "Excel": check_excel(), "Calc": check_calc(profile)}
    results = {part: _run(part, checks) for part, checks in parts.items()}
    if False in results.values():
        print("Mend what is marked FAILED, then run `eoq doctor` again.")
        return 1
    if not (working := [host for host in ("Excel", "Calc") if results[host]]):
        print("No spreadsheet has the add-in yet. `eoq report` works without it.")
        return 1
    print(f"The functions work in {' and '.join(working)}.")
    return 0


def _run(part: str, checks: Iterator[str]) -> bool | None:
    print(part)
    try:
        for passed in checks:
            print(f"  ok      {passed}", flush=True)
    except NotInUse as reason:
        print(f"  unused  {reason}")
        return None
    except SetupError as failure:
        print(f"  FAILED  {failure}")
        return False
    return True


def check_python() -> Iterator[str]:
    versions = (f"{name} {metadata.version(name)}" for name in ("eoqcore", "numpy", "scipy"))
    yield f"Python {sys.version.split()[0]}, {', '.join(versions)}"
    answers = [
        call(name, [function.example.arguments.get(a.name) for a in function.arguments])[0][0]
        for name, function in FUNCTIONS.items()
    ]
    yield _compare([*answers, "caught"], "Install eoqcore again.")


def check_calc(profile: Path | None) -> Iterator[str]:
    try:
        office = Office.find(profile)
    except SetupError as absent:
        raise NotInUse(str(absent)) from None
    if not calc.is_installed(office):
        raise NotInUse("The extension is not installed. Run `eoq addin install calc`.")
    yield f"LibreOffice {office.require_recent()}"
    if not calc.is_current(office):
        raise SetupError(
            "The extension is for another Python or version. Run `eoq addin install calc`."
        )
    yield "The extension is installed, for this Python"
    with _saved_cases() as cases:
        [saved] = office.convert([cases], "ods", cases.parent)
        [grid] = read_grids(saved, saved.name, None, Problems())
    answers = [grid.rows.get(row, [None])[0] for row in range(1, len(CASES) + 1)]
    mend = "Close LibreOffice and run `eoq addin install calc`. On Linux, install python3-uno too."
    yield _compare(answers, mend)


def check_excel() -> Iterator[str]:
    if not excel.is_supported():
        raise NotInUse(excel.ELSEWHERE)
    path, again = excel.addin_path(), "Close Excel and run `eoq addin install excel`."
    if not path.exists():
        raise NotInUse("The add-in is not installed. Run `eoq addin install excel`.")
    yield f"The add-in is at {path}"
    version = metadata.version("xlwings")
    if not xlam.is_current(path):
        raise SetupError(f"It is damaged, or is not for this Python and xlwings {version}. {again}")
    if not any(xlam.dll_folder().glob(f"xlwings*-{version}.dll")):
        raise SetupError(
            f"xlwings's DLL is missing. Run `pip install --force-reinstall xlwings=={version}`."
        )
    yield f"It is for this Python and xlwings {version}"
    yield from _calculate_in_excel(path, again)


def _calculate_in_excel(addin: Path, again: str) -> Iterator[str]:
    import xlwings

    try:
        with xlwings.App(visible=False, add_book=False) as app:
            if app.version.major < _OLDEST_EXCEL:
                raise SetupError(f"Excel {app.version} is too old. Use Excel 2010 or later.")
            yield f"Excel {app.version}"
            sheet = app.books.add().sheets[0]
            # An Excel that a program starts does not load XLSTART.
            app.api.Workbooks.Open(str(addin))
            cells = sheet.range(f"A1:A{len(CASES)}")
            cells.formula = [[formula] for formula in CASES]
            app.calculate()
            answers = cells.options(err_to_str=True).value
            with _saved_cases() as cases:
                saved = app.books.open(cases)
                app.api.CalculateFull()
                binds = saved.sheets[0].range("A1").value == answers[0]
                saved.close()
    except SetupError:
        raise
    except Exception as error:  # COM's errors have no common class that exists off Windows.
        advice = "Check that Excel is installed and starts without asking anything."
        raise SetupError(f"Excel could not be driven: {error}. {advice}") from None
    mend = (
        f"{again} If it still fails, ask whether a policy blocks macros, and use no_install.xlsx."
    )
    yield _compare(answers, mend)
    if binds:
        yield "Saved workbooks find the functions"
    else:
        yield "Saved workbooks do not find the functions by themselves: click Reconnect in each"


@contextlib.contextmanager
def _saved_cases() -> Iterator[Path]:
    """A workbook of the cases, with no stored values that a host could show without calculating."""
    book = Book("Known cases", is_input=True)
    sheet = book.sheet("Cases")
    for row, formula in enumerate(CASES):
        sheet.write_formula(row, 0, formula, None, "")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "cases.xlsx")
        path.write_bytes(book.finish())
        yield path


def _compare(answers: Sequence[object], mend: str) -> str:
    for (formula, known), answer in zip(CASES.items(), answers, strict=True):
        shown = (
            f"{answer:.{len(known.partition('.')[2])}f}" if isinstance(answer, float) else answer
        )
        if shown != known:
            raise SetupError(f"{formula} gave {getattr(shown, 'what', shown)}, not {known}. {mend}")
    return f"All {len(FUNCTIONS)} functions give their known answers"
