"""The `eoq` command. Nothing heavy is loaded until a command runs."""

import importlib
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from eoqaddin.setup_error import SetupError
from eoqbooks import progress
from eoqbooks.arguments import build_parser
from eoqbooks.problems import Refusal


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A supplier's name must not crash a console that cannot show it.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    arguments = vars(build_parser().parse_args(argv))
    if "paths" in arguments:
        arguments["paths"] = [path for typed in arguments["paths"] for path in _matches(typed)]
    module, _, name = arguments.pop("run").partition(":")
    try:
        return int(getattr(importlib.import_module(f"eoqbooks.{module}"), name)(**arguments))
    except (Refusal, SetupError) as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename or 'A file'} cannot be used: {error.strerror}."
    except KeyboardInterrupt:
        message = "Stopped."
    progress.clear()
    print(message, file=sys.stderr)
    return 2


def _matches(typed: Path) -> list[Path]:
    """Windows shells leave a * to the program."""
    found = (
        sorted(typed.parent.glob(typed.name))
        if "*" in typed.name and "**" not in typed.name
        else []
    )
    return [path for path in found if path.name[0] not in ".~"] or [typed]
