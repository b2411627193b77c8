"""How long a function's first call takes, with the warm-up and without it.

On Windows it times Excel's server, through xlwings's DLL and COM. Elsewhere it times Calc's.
Under Wine: .ci/windows/run python benchmarks/first_calls.py
"""

import itertools
import json
import subprocess
import sys
import time

from measure import check

from eoqaddin.declaration import FUNCTIONS
from eoqaddin.excel import probe, xlam
from eoqaddin.warm_up import example_arguments

SECONDS_TO_TYPE_A_FORMULA = 5
QUICK = "EOQ_CLASSIC"
_serial = itertools.count()


def server(*, warm):
    """A function that calls a server of its own, and gives the seconds that took."""
    host = "excel" if sys.platform == "win32" else "calc"
    cold = "" if warm else "import eoqaddin.warm_up as w; w.start = lambda: None; "
    code = f"{cold}import runpy; runpy.run_module('eoqaddin.{host}.server', run_name='__main__')"
    if host == "excel":
        # The DLL keeps one server for each command.
        command = f'"{xlam.this_python()}" -c "{code}" $(CLSID) {next(_serial)}'

        def ask(*request):
            probe.answers(xlam.dll_path(), command, [request])
    else:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        process = subprocess.Popen([sys.executable, "-c", code], **pipes)

        def ask(*request):
            print(json.dumps(request), file=process.stdin, flush=True)
            json.loads(process.stdout.readline())

    def timed(name):
        start = time.perf_counter()
        ask(name, example_arguments(name))
        return time.perf_counter() - start

    return timed


def slowest_first_call(timed):
    return max((timed(name), name) for name in FUNCTIONS)


if __name__ == "__main__":
    slowest_first_call(server(warm=False))  # Fills the disk's cache and Python's.
    cold = server(warm=False)
    print(f"Without the warm-up: starting and one call take {cold(QUICK):.2f} s")
    stall, name = slowest_first_call(cold)
    print(f"  then the slowest first call, {name}, takes {stall:.3f} s")

    warm, meanwhile = server(warm=True), []
    print(f"With it: starting and one call take {warm(QUICK):.2f} s")
    typed_at = time.perf_counter() + SECONDS_TO_TYPE_A_FORMULA
    while time.perf_counter() < typed_at:
        meanwhile.append(warm(QUICK))
        time.sleep(0.05)
    print(f"  while it runs, the slowest {QUICK} takes {max(meanwhile):.3f} s")
    first, name = slowest_first_call(warm)
    print(
        f"  {SECONDS_TO_TYPE_A_FORMULA} s on, the slowest first call, {name}, takes {first:.3f} s"
    )

    hurried = server(warm=True)
    hurried(QUICK)
    print("  with no pause, the slowest takes {:.3f} s ({})".format(*slowest_first_call(hurried)))
    held = [
        check("Slowest first call, against no warm-up", first / stall, "times", at_most=0.1),
        check(
            "Slowest call during the warm-up, likewise",
            max(meanwhile) / stall,
            "times",
            at_most=0.25,
        ),
    ]
    sys.exit(not all(held))
