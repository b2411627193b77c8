"""Run `eoq` from this folder, installing it into .venv first when needed.

python run.py demo     any eoq command
python run.py test     the tests; further arguments go to pytest
"""

import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def install(extras: str) -> None:
    stamp = VENV / f"installed{extras}"
    wanted = bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing into .venv, which takes a minute the first time...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True, clear=True, symlinks=sys.platform != "win32")
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"]
    if subprocess.call([PYTHON, *pip], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: see above. Delete .venv to start afresh.")
    # Python 3.11 on Windows misreads an accent in the full paths that pip writes there.
    for paths in VENV.glob("Lib/site-packages/*eoqcore*.pth"):
        paths.write_text("../../..\n../../../addin\n../../../workbooks\n")
    # The extras come on top of the plain installation.
    for made in (stamp, VENV / "installed"):
        made.write_bytes(wanted)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("eoqcore needs Python 3.11 or later.")
    if sys.argv[1:2] == ["test"]:
        install("[test]")
        sys.exit(subprocess.call([PYTHON, "-m", "pytest", *sys.argv[2:]], cwd=ROOT))
    install("")
    sys.exit(subprocess.call([PYTHON, "-P", "-m", "eoqbooks", *sys.argv[1:]]))
