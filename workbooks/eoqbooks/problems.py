"""What is said about bad input."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, get_args

Severity = Literal["error", "warning", "note"]
# More of one kind than this, on one sheet, become one line.
_MOST_APART = 10
_PLACES_SHOWN = 5
_LINES_PRINTED = 5
USE_MAP_COMMAND = (
    "Next step: run `eoq map INPUT -o mapping.xlsx`, answer what that workbook asks, and keep it in"
    " the folder with your files."
)


class Refusal(Exception):
    """Nothing can be done. The message is plain, and names the file and the cause."""


class NeedsMapping(Refusal):
    """A column, a table or a setting is missing, and the mapping workbook can give it."""

    def __init__(self, reasons: Iterable[str]) -> None:
        self.reasons = list(reasons)
        super().__init__("\n".join([*self.reasons, USE_MAP_COMMAND]))


class Place(NamedTuple):
    file: str = ""
    sheet: str = ""
    cell: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, self))


class Problem(NamedTuple):
    severity: Severity
    place: Place
    found: str
    advice: str
    # Shared by problems that differ only in their names and numbers.
    kind: str = ""
    # How many problems this line stands for.
    times: int = 1

    def __str__(self) -> str:
        place = "" if self.found.startswith(str(self.place)) else f"{self.place}: "
        return f"{place}{self.found} {self.advice}".strip()


class Problems(list[Problem]):
    def error(self, place: Place, found: str, advice: str = "", kind: str = "") -> None:
        """Something was left out of the decisions."""
        self.append(Problem("error", place, found, advice, kind))

    def warn(self, place: Place, found: str, advice: str = "", kind: str = "") -> None:
        """Something was used or skipped, and may be a mistake."""
        self.append(Problem("warning", place, found, advice, kind))

    def note(self, place: Place, found: str, advice: str = "", kind: str = "") -> None:
        self.append(Problem("note", place, found, advice, kind))

    def of(self, severity: Severity) -> list[Problem]:
        return [problem for problem in self if problem.severity == severity]


def folded(problems: Iterable[Problem]) -> list[Problem]:
    """The gravest first, with a fault that repeats as one line: its count and its first places."""
    alike: dict[tuple[str, ...], list[Problem]] = defaultdict(list)
    for problem in dict.fromkeys(problems):
        alike[problem.severity, *problem.place[:2], problem.kind or problem.found].append(problem)
    lines = [
        line
        for group in alike.values()
        for line in ([_as_one(group)] if len(group) > _MOST_APART else group)
    ]
    return sorted(lines, key=_gravity)


def _gravity(problem: Problem) -> tuple[int, bool]:
    """Notes on whole files come last."""
    is_aside = problem.severity == "note" and not problem.place.cell
    return get_args(Severity).index(problem.severity), is_aside


def _as_one(group: list[Problem]) -> Problem:
    cells = [*dict.fromkeys(problem.place.cell for problem in group if problem.place.cell)]
    where = f", at {listed(cells)}" if cells else ""
    found = f"{group[0].found} There are {len(group):,} like this{where}."
    return group[0]._replace(found=found, times=len(group))


def first_lines(problems: Iterable[Problem]) -> list[str]:
    """The first few of each severity, since a warning often explains a run of errors."""
    lines, every = [], folded(problems)
    for severity in ("error", "warning"):
        found = [problem for problem in every if problem.severity == severity]
        lines += [f"  {severity}: {problem}" for problem in found[:_LINES_PRINTED]]
        if len(found) > _LINES_PRINTED:
            lines.append(f"  ...and {len(found) - _LINES_PRINTED:,} more.")
    return lines


def listed(names: Sequence[str], most: int = _PLACES_SHOWN) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
