"""The worksheet functions as an xlwings UDF module.

xlwings cannot return an error value, so an error leaves here as text: its code, a space and its
reason. The eoqcore add-in turns that into the real error.
"""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import xlwings

from eoqaddin.cells import CellError
from eoqaddin.declaration import FUNCTIONS, Function
from eoqaddin.warm_up import call


def _udf(function: Function) -> Callable[..., Any]:
    signature = Signature(
        [
            Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=default)
            for name, optional, _ in function.arguments
            for default in [None if optional else Parameter.empty]
        ]
    )

    def calculate(*given: Any, **named: Any) -> Any:
        if named:
            bound = signature.bind(*given, **named)
            bound.apply_defaults()
            given = bound.args
        table = [
            [str(cell) if isinstance(cell, CellError) else cell for cell in row]
            for row in call(function.name, given)
        ]
        return table[0][0] if len(table) == len(table[0]) == 1 else table

    udf: Any = calculate
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__signature__, udf.__annotations__ = function.help, signature, {}
    for argument in function.arguments:
        # Left to itself, xlwings flattens rows and columns alike, and reads #N/A as a blank.
        udf = xlwings.arg(argument.name, ndim=2, err_to_str=True, doc=argument.help)(udf)
    return xlwings.func(category="eoqcore")(udf)  # type: ignore[no-any-return]


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
