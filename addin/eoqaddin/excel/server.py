"""The Python that Excel starts: `python -m eoqaddin.excel.server CLSID`."""

import importlib
import sys
from typing import Any

from eoqaddin import warm_up

# xlwings loads these if they are installed, which takes seconds. The add-in uses none of them.
_UNUSED = ("pandas", "polars", "matplotlib", "plotly", "PIL")


def _bare_xlwings() -> Any:
    modules: dict[str, Any] = sys.modules
    modules.update(dict.fromkeys(_UNUSED))
    xlwings = importlib.import_module("xlwings")
    for name in _UNUSED:
        del modules[name]
    return xlwings


if __name__ == "__main__":
    xlwings = _bare_xlwings()
    importlib.import_module("eoqaddin.udfs")
    warm_up.start()
    xlwings.serve(sys.argv[1])
