"""The commands that read and write workbooks. Each returns its exit status."""

from collections.abc import Sequence
from pathlib import Path

from eoqbooks import progress, saving
from eoqbooks.case.build import build_case
from eoqbooks.problems import NeedsMapping, Refusal, counted, first_lines
from eoqbooks.reading.inputs import Hints, read_inputs
from eoqbooks.report.briefs import briefs as brief_files
from eoqbooks.report.formats import WRITERS
from eoqbooks.report.headline import actions, headline
from eoqbooks.report.outcome import Outcome, work_out
from eoqbooks.templates import sample
from eoqbooks.templates.forms import forms as form_files

Pairs = Sequence[tuple[str, str]]


def demo(folder: Path) -> int:
    source = folder / "sample_sourcing.xlsx"
    if saving.save_new({source: sample.build()}):
        print(f"Using {source} as you changed it. Delete it to get the sample back.")
    else:
        print(f"Sample: {source} (25 made-up items)")
    return report([source], folder / "sample_report.xlsx")


def new(folder: Path) -> int:
    from eoqbooks.ready import ready_files

    files = ready_files(folder)
    kept = saving.save_new(files)
    for path in files:
        print(f"{path} (yours, left as it is)" if path in kept else path)
    return 0


def report(
    paths: Sequence[Path],
    output: Path,
    briefs: Path | None = None,
    columns: Pairs = (),
    settings: Pairs = (),
    decimal: str | None = None,
    encoding: str | None = None,
    dates: str | None = None,
) -> int:
    outcome, written = write_report(
        paths, output, briefs, _hints(columns, settings, encoding, decimal=decimal, dates=dates)
    )
    progress.clear()
    print(*headline(outcome), *[actions(outcome)] * bool(outcome.awarded), sep="\n")
    print(f"Problems: {outcome.problem_counts}.", *first_lines(outcome.problems), sep="\n")
    print(f"Report: {output}")
    if briefs:
        print(f"Briefs: {briefs} ({counted(len(written) - 1, 'file')})")
        for stale in sorted(set(briefs.glob("* brief.xlsx")) - set(written)):
            print(f"{stale} is from an earlier run, and is out of date.")
    return int(outcome.count("error") > 0)


def write_report(
    paths: Sequence[Path], output: Path, briefs: Path | None, hints: Hints
) -> tuple[Outcome, list[Path]]:
    """The outcome, and the files written."""
    if output.suffix.lower() not in WRITERS:
        raise Refusal(f"{output} must end in .xlsx, .csv or .json.")
    saving.require_writable(output, paths)
    inputs = read_inputs(paths, hints)
    outcome = work_out(build_case(inputs))
    if outcome.undecided == len(outcome.decisions):
        reasons = first_lines(outcome.problems) or ["Items has no rows."]
        raise NeedsMapping(["No item could be decided.", *reasons])
    files = brief_files(outcome, briefs) if briefs else {}
    files[output] = WRITERS[output.suffix.lower()](outcome)
    saving.save(files, inputs.files)
    return outcome, list(files)


def forms(
    paths: Sequence[Path],
    output: Path,
    suppliers: Sequence[str] = (),
    columns: Pairs = (),
    decimal: str | None = None,
    encoding: str | None = None,
    dates: str | None = None,
) -> int:
    if not all(map(str.strip, suppliers)):
        raise Refusal("--supplier needs a name.")
    inputs = read_inputs(paths, _hints(columns, (), encoding, decimal=decimal, dates=dates))
    files = form_files(inputs, output, suppliers)
    if not files:
        raise Refusal('No supplier quotes an item with demand. Name one with --supplier "NAME".')
    kept = saving.save_new(files)
    progress.clear()
    print(f"Forms: {output} ({counted(len(files) - len(kept), 'file')})")
    for path in kept:
        print(f"{path} may have been filled in, and was left as it is. Move it to get a new one.")
    for line in first_lines(inputs.problems):
        print(line)
    return int(bool(kept or inputs.problems.of("error")))


def _hints(columns: Pairs, settings: Pairs, encoding: str | None, **habits: str | None) -> Hints:
    said = {name: value for name, value in habits.items() if value}
    return Hints(dict(columns), {**dict(settings), **said}, encoding)
