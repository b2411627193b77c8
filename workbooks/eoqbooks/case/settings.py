"""The Settings table and --set: a default for any optional column."""

from typing import Any, NamedTuple

from eoqbooks.columns import DEFAULTS, SETTINGS
from eoqbooks.problems import Place, Problems, Refusal
from eoqbooks.reading.files.grid import Cell
from eoqbooks.reading.headers import SUSPICIOUS, meaning_of, nearest
from eoqbooks.reading.inputs import Inputs
from eoqbooks.reading.numbers import POINT, marks_shown, only_mark
from eoqbooks.reading.values import BAD, Marks, Misread, as_text, read_cell, typed_numbers


class Setting(NamedTuple):
    value: Any
    place: Place
    currency: str = ""


Settings = dict[str, Setting]


def read_settings(inputs: Inputs) -> Settings:
    settings: Settings = {}
    problems, decimal = inputs.problems, inputs.hints.decimal
    for table in inputs.of(SETTINGS):
        cells = table.column("value")
        marks = Marks(decimal or only_mark(marks_shown(typed_numbers(cells))), table.usual_mark)
        for record, row in enumerate(zip(*map(table.column, SETTINGS.columns), strict=True)):
            label, cell, unit = as_text(row[0]), row[1], as_text(row[2])
            place = table.place(record, "value")
            label = _with_unit(label, unit, place, problems) if unit and cell is not None else label
            for name, setting in _read(label, cell, marks, place, problems).items():
                if (first := settings.setdefault(name, setting)).value != setting.value:
                    problems.error(
                        place, f"{name} has another value at {first.place}.", "Keep one."
                    )
                    settings[name] = Setting(BAD, place)
    for label, text in inputs.hints.settings.items():
        mistakes = Problems()
        settings |= _read(label, text or None, Marks(decimal, POINT), Place("--set"), mistakes)
        if mistakes:
            raise Refusal(str(mistakes[0]))
    return settings


def _with_unit(label: str, unit: str, place: Place, problems: Problems) -> str:
    if meaning_of(f"{label} ({unit})", DEFAULTS):
        return f"{label} ({unit})"
    meaning = meaning_of(label, DEFAULTS)
    if meaning and unit not in (meaning.column.term.unit, meaning.column.term.bare_unit):
        found = f'The unit "{unit}" was not understood.'
        problems.warn(place, found, f"{label} was read in {meaning.column.term.bare_unit}.")
    return label


def _read(label: str, cell: Cell, marks: Marks, place: Place, problems: Problems) -> Settings:
    if cell is None:
        return {}
    if not (meaning := meaning_of(label, DEFAULTS)):
        name, likeness = nearest(label, list(DEFAULTS.listed))
        say = problems.error if likeness >= SUSPICIOUS else problems.warn
        say(place, f'"{label}" is no setting, and was not used.', f"The nearest is {name}.")
        return {}
    name = meaning.column.name
    try:
        value, currency = (BAD, "") if cell is BAD else read_cell(cell, meaning, marks)  # type: ignore[comparison-overlap]
    except Misread as error:
        problems.error(place, f"{name} is {error.what}.", error.advice)
        value, currency = BAD, ""
    return {} if value is None else {name: Setting(value, place, currency)}
