import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from eoqaddin.calc import install
from eoqaddin.calc.office import Office
from eoqaddin.excel import install as excel
from eoqaddin.setup_error import SetupError
from scratch_office import scratch_office

pytest.register_assert_rewrite("reading.desk")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# The search for doctests imports every module, and this one loads only on Windows.
collect_ignore = ["xlwings_dll.py"]


@pytest.fixture(scope="session")
def libreoffice():
    try:
        Office.find().require_recent()
    except SetupError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="session")
def screen(libreoffice):
    if sys.platform != "linux" or not all(map(shutil.which, ("Xvfb", "xdotool"))):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Needs Linux, xvfb and xdotool.")


@pytest.fixture(scope="session")
def calc(libreoffice):
    """Calc, with our extension in a scratch profile."""
    with scratch_office() as office:
        install.install(office)
        yield office


@pytest.fixture(scope="session")
def installed_xlam(tmp_path_factory):
    """The add-in as `eoq addin install excel` leaves it, but in a scratch folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(excel, "is_supported", lambda: True)
        patch.setenv("APPDATA", str(tmp_path_factory.mktemp("Zoë's data")))
        excel.install()
        return excel.addin_path()


@pytest.fixture
def addin(installed_xlam, request, tmp_path):
    """The add-in's VBA in a model of Excel. On Windows it reaches Python through the real DLL."""
    from vba_excel import AddIn, StandInDlls

    if sys.platform == "win32":
        from xlwings_dll import Dlls

        return AddIn(installed_xlam, Dlls(), tmp_path)
    dlls = StandInDlls(lambda call: request.getfixturevalue("xlwings_server")(call))
    return AddIn(installed_xlam, dlls, tmp_path)


@pytest.fixture(scope="session")
def xlwings_server():
    """Sends a request down xlwings's own Windows call path, and returns its answer."""
    script = Path(__file__).with_name("windows_stand_in.py")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, script], **pipes) as server:

        def ask(request):
            pickle.dump(request, server.stdin)
            server.stdin.flush()
            return pickle.load(server.stdout)

        yield ask
