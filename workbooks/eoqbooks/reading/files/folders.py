"""The grids of all the files and folders that a run is given."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from eoqbooks.problems import Place, Problems, Refusal
from eoqbooks.reading import stamps
from eoqbooks.reading.files.grid import Grid, PastLimit
from eoqbooks.reading.files.opening import SUFFIXES, read_grids

# Replies in these forms would otherwise be missed without a word.
_UNREAD_SUFFIXES = (".xlsb", ".numbers", ".pdf", ".zip")


def grids_in(
    paths: Sequence[Path], encoding: str | None, read: list[Path], problems: Problems
) -> Iterator[Grid]:
    """Each file that is an input is added to `read`, so that no output replaces it."""
    files = list(files_in(paths))
    is_ambiguous = len({file.name for file in files}) < len(files)
    for file in files:
        name = str(file) if is_ambiguous else file.name
        if file in paths or file.suffix.lower() in SUFFIXES:
            yield from _grids_of(file, name, encoding, read, problems)
        elif file.suffix.lower() in _UNREAD_SUFFIXES:
            problems.warn(Place(name), "This file was not read.", "Use .xlsx, .ods or CSV.")


def files_in(paths: Sequence[Path]) -> Iterator[Path]:
    """Each file once: those named, and those directly inside the folders named."""
    seen = set()
    for path in paths:
        if not path.exists():
            raise Refusal(f"{path} does not exist.")
        inside = sorted(path.iterdir()) if path.is_dir() else []
        files = [file for file in inside if file.is_file() and file.name[0] not in ".~"]
        for file in files if path.is_dir() else [path]:
            if file.resolve() not in seen:
                seen.add(file.resolve())
                yield file


def _grids_of(
    file: Path, name: str, encoding: str | None, read: list[Path], problems: Problems
) -> list[Grid]:
    try:
        grids = read_grids(file, name, encoding, problems)
        if not grids or any(map(stamps.is_our_output, grids)):
            return []
        for grid in grids:
            stamps.require_known_format(grid)
    except PastLimit:
        raise
    except Refusal as refusal:
        if file.suffix.lower() != ".txt" or file in read:
            problems.error(Place(name), str(refusal))
        grids = []
    read.append(file)
    return grids
