"""The grids of all the files and folders that a run is given. Every other file there is named."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from eoqbooks.problems import Place, Problems, Refusal
from eoqbooks.reading import stamps
from eoqbooks.reading.files.grid import Grid, NoTable, PastLimit
from eoqbooks.reading.files.opening import ZIPPED, read_grids

_SHEETS = (*ZIPPED, ".xls", ".xlt", ".fods", ".csv", ".tsv", ".tab")
# These hold a table only sometimes, so it is no error if they do not.
_DOCUMENTS = (".txt", ".dat", ".htm", ".html", ".mht", ".mhtml", ".xml")
# These never hold a supplier's prices.
_ASIDES = (".md", ".log", ".ini", ".bat", ".cmd", ".ps1", ".sh", ".py", ".lnk", ".bak", ".tmp")
# What Windows, macOS, Excel, Calc and we ourselves keep in a folder unasked.
_HOUSEKEEPING = re.compile(
    r"~\$|\.~lock\.|\._|\.eoq-|\.git|\.DS_Store$|(?i:thumbs\.db|desktop\.ini)$"
)
_NAMES_LISTED = 10


def grids_in(
    paths: Sequence[Path], encoding: str | None, read: list[Path], problems: Problems
) -> Iterator[Grid]:
    """Each file that is an input is added to `read`, so that no output replaces it."""
    files, named = list(files_in(paths)), set(paths)
    is_ambiguous = len({file.name for file in files}) < len(files)
    for file in files:
        name = str(file) if is_ambiguous else file.name
        if file in named or _is_readable(file):
            yield from _grids_of(file, name, encoding, read, problems, is_named=file in named)
        elif not stamps.is_our_json(file):
            _name_unread(file, name, problems)
    _name_subfolders(paths, files, problems)


def files_in(paths: Sequence[Path]) -> Iterator[Path]:
    """Each file once: those named, and those directly inside the folders named."""
    seen = set()
    for path in paths:
        if not path.exists():
            raise Refusal(f"{path} does not exist.")
        for file in [f for f in _inside(path) if not f.is_dir()] if path.is_dir() else [path]:
            if (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                yield file


def _inside(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not _HOUSEKEEPING.match(path.name))


def _is_readable(file: Path) -> bool:
    return (
        file.suffix.lower() in _SHEETS + _DOCUMENTS and file.name[0] not in ".~" and file.is_file()
    )


def _grids_of(
    file: Path,
    name: str,
    encoding: str | None,
    read: list[Path],
    problems: Problems,
    *,
    is_named: bool,
) -> list[Grid]:
    try:
        grids = read_grids(file, name, encoding, problems)
        if not grids or any(map(stamps.is_our_output, grids)):
            # A report may replace an earlier one, but not the sheets that someone added to it.
            read += [file] * _name_added_sheets(grids, problems)
            return []
        for grid in grids:
            stamps.require_known_format(grid)
    except PastLimit:
        raise
    except Refusal as refusal:
        is_harmless = isinstance(refusal, NoTable) and file.suffix.lower() in _DOCUMENTS
        (problems.warn if is_harmless and not is_named else problems.error)(
            Place(name), str(refusal)
        )
        grids = []
    read.append(file)
    return grids


def _name_added_sheets(grids: list[Grid], problems: Problems) -> bool:
    added = [grid for grid in grids if grid.rows and not stamps.is_report_sheet(grid)]
    for grid in added:
        found = "This sheet was not read, since it is in a report or brief that eoqcore wrote."
        problems.warn(grid.place(), found, "To use it, move it to a workbook of its own.")
    if not added and grids and grids[0].sheet:
        problems.note(Place(grids[0].file), "This is an earlier report or brief, and was not read.")
    return bool(added)


def _name_unread(file: Path, name: str, problems: Problems) -> None:
    if not file.is_file():
        problems.warn(Place(name), "This is a broken link or no ordinary file, and was not read.")
    elif file.name[0] in ".~":
        found = f'This file was not read, since its name starts with "{file.name[0]}".'
        problems.note(Place(name), found, "Rename it to use it.")
    else:
        say = problems.note if file.suffix.lower() in _ASIDES else problems.warn
        say(
            Place(name),
            "This kind of file is not read.",
            "If it holds a table, save it as .xlsx or CSV.",
        )


def _name_subfolders(paths: Sequence[Path], files: list[Path], problems: Problems) -> None:
    given = {os.path.realpath(path) for path in (*paths, *{file.parent for file in files})}
    for path in filter(Path.is_dir, paths):
        folders = (f for f in _inside(path) if f.is_dir() and os.path.realpath(f) not in given)
        if names := [folder.name for folder in folders if _may_hold_input(folder)]:
            more = f" and {len(names) - _NAMES_LISTED:,} more" * (len(names) > _NAMES_LISTED)
            problems.note(
                Place(path.resolve().name),
                f"Folders inside this one were not read: {', '.join(names[:_NAMES_LISTED])}{more}.",
                "To use their files, move them up into this folder.",
            )


def _may_hold_input(folder: Path) -> bool:
    try:
        return not all(path.name.endswith(" brief.xlsx") for path in _inside(folder))
    except OSError:
        return True
