"""The worksheet functions, declared once. Every host's wrappers and help are made from this."""

from eoqaddin.declaration.function import Argument, Function, Series
from eoqaddin.declaration.ordering import ORDERING
from eoqaddin.declaration.quality import QUALITY
from eoqaddin.declaration.timing import TIMING

__all__ = ["FUNCTIONS", "Argument", "Function", "Series"]

FUNCTIONS = {function.name: function for function in (*ORDERING, *QUALITY, *TIMING)}
