"""Keeps packages.txt, the wheels that Windows may install, in step with pyproject.toml.

python pins.py wanted         what to ask pip for, a line each
python pins.py write FOLDER   pin the wheels that pip put in the folder
python pins.py check          fail if something wanted has no pin
"""

import re
import sys
import tomllib
from pathlib import Path

PINS = Path(__file__).with_name("packages.txt")
PROJECT = Path(__file__).parents[2] / "pyproject.toml"
HEADING = "# The wheels for Windows. Write this file anew with: .ci/windows/run pin\n"
# pip judges markers by the machine that it runs on, so what only Windows needs is named here.
WINDOWS_ONLY = ("pywin32", "colorama", "tzdata")
FOR_AN_EDITABLE_INSTALL = ("editables",)


def wanted() -> list[str]:
    settings = tomllib.loads(PROJECT.read_text(encoding="utf-8"))
    return [
        *settings["build-system"]["requires"],
        *settings["project"]["dependencies"],
        *settings["project"]["optional-dependencies"]["test"],
        *WINDOWS_ONLY,
        *FOR_AN_EDITABLE_INSTALL,
    ]


def name_in(requirement: str) -> str:
    return re.sub(r"[._]", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def write(folder: Path) -> None:
    wheels = (wheel.name.split("-")[:2] for wheel in folder.glob("*.whl"))
    pins = sorted(f"{name_in(name)}=={version}\n" for name, version in wheels)
    PINS.write_text(HEADING + "".join(pins), encoding="utf-8")


def check() -> None:
    pinned = set(map(name_in, PINS.read_text(encoding="utf-8").splitlines()))
    if missing := [name for name in map(name_in, wanted()) if name not in pinned]:
        sys.exit(f"{PINS.name} has no pin for {', '.join(missing)}. Run: .ci/windows/run pin")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["wanted"]:
            print(*wanted(), sep="\n")
        case ["write", folder]:
            write(Path(folder))
        case ["check"]:
            check()
        case _:
            sys.exit(__doc__)
