"""The servers load in the background what the functions will need."""

import subprocess
import sys
import threading

import pytest

from eoqaddin import warm_up


def test_after_the_warm_up_no_function_loads_anything():
    script = """if True:
        import sys
        from eoqaddin import warm_up
        from eoqaddin.declaration import FUNCTIONS
        assert "scipy.special" not in sys.modules
        warm_up.start()
        warm_up._THREAD.join()
        loaded = set(sys.modules)
        assert "scipy.special" in loaded and "scipy.optimize" not in loaded
        for name in FUNCTIONS:
            warm_up.call(name, warm_up.example_arguments(name))
        assert set(sys.modules) == loaded
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_call_does_not_wait_for_the_warm_up_unless_it_fails_beside_it(monkeypatch):
    may_end, right = threading.Event(), warm_up.calling.call
    monkeypatch.setattr(warm_up, "_THREAD", threading.Thread(target=may_end.wait, daemon=True))
    warm_up.start()
    assert warm_up.call("EOQ_CLASSIC", [4, 50, 1]) == [[20]]

    def half_imported(*arguments):
        if not may_end.is_set():
            may_end.set()
            raise ImportError
        return right(*arguments)

    monkeypatch.setattr(warm_up.calling, "call", half_imported)
    assert warm_up.call("EOQ_CLASSIC", [4, 50, 1]) == [[20]]
    may_end.clear()
    with pytest.raises(ImportError):
        warm_up.call("EOQ_CLASSIC", [4, 50, 1])
