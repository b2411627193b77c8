"""What the commands of Excel's ribbon and Calc's menu do. Nothing that a user has is written over."""

import itertools
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from eoqbooks import commands
from eoqbooks.problems import Refusal, counted
from eoqbooks.reading.inputs import Hints
from eoqbooks.ready import BUILDERS
from eoqbooks.report.headline import headline
from eoqbooks.saving import save
from eoqbooks.workspace import Request, Workspace, workspace_of

# Excel's message box cuts text off a little after 1,000 characters.
_LONGEST_REFUSAL = 800


class Reply(NamedTuple):
    message: str
    # A file, or a folder with a separator at its end.
    to_open: str = ""
    # An action to run next, if the user says yes to the message.
    offer: str = ""


def press(request: Request) -> Reply:
    try:
        if request.action == "templates":
            return _templates(request.own_folder)
        workspace = workspace_of(request)
        reply = _ACTIONS[request.action](workspace, request)
        return reply._replace(message="\n\n".join([reply.message, *workspace.remarks]))
    except Refusal as refusal:
        return Reply(_for_a_dialog(refusal))
    except OSError as error:
        return Reply(f"{error.filename or 'A file'} cannot be used: {error.strerror}.")


def _templates(folder: Path) -> Reply:
    # Building them takes seconds, and those that are there may have been filled in.
    missing = [name for name in BUILDERS if not (folder / name).exists()]
    save({folder / name: BUILDERS[name]() for name in missing})
    message = f"The ready workbooks are in {folder}. To get a fresh copy of one, move or delete it."
    return Reply(message, _as_folder(folder))


def _report(workspace: Workspace, request: Request) -> Reply:
    output = _unused(workspace.folder, f"{workspace.name} report", ".xlsx")
    briefs = (
        _unused(workspace.folder, f"{workspace.name} briefs")
        if request.action == "briefs"
        else None
    )
    outcome, written = commands.write_report(workspace.paths, output, briefs, Hints())
    lines = [*headline(outcome), f"Problems: {outcome.problem_counts}.", f"The report is {output}."]
    if briefs:
        lines.append(f"{counted(len(written) - 1, 'brief')} went into {briefs}.")
    return Reply("\n".join(lines), str(output))


_ACTIONS: dict[str, Callable[[Workspace, Request], Reply]] = {
    "report": _report,
    "briefs": _report,
}


def _unused(folder: Path, stem: str, suffix: str = "") -> Path:
    names = (f"{stem} ({n})" if n > 1 else stem for n in itertools.count(1))
    return next(path for name in names if not (path := folder / f"{name}{suffix}").exists())


def _as_folder(folder: Path) -> str:
    return f"{folder}{os.sep}"


def _for_a_dialog(refusal: Refusal) -> str:
    text = str(refusal)
    return text if len(text) <= _LONGEST_REFUSAL else text[:_LONGEST_REFUSAL] + "..."
