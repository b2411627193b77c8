"""Windows only: xlwings's real DLL and COM, called the way VBA calls them. It needs no pywin32.

Values come and go as pyOpenVBA's interpreter holds them.
"""

import ctypes
from ctypes import byref, c_long, c_uint, c_ulong, c_ushort, c_void_p, c_wchar_p
from pathlib import PureWindowsPath

from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue, VBAInt

VT_EMPTY, VT_LONG, VT_DOUBLE, VT_TEXT, VT_ERROR, VT_BOOL, VT_VARIANT = 0, 3, 5, 8, 10, 11, 12
VT_ARRAY, VT_BYREF = 0x2000, 0x4000
_CELL_ERRORS = 0x800A0000
_GET_IDS_OF_NAMES, _INVOKE = 5, 6
_METHOD_OR_GET, _ENGLISH = 3, 1033

automation = ctypes.WinDLL("oleaut32")
automation.SysAllocString.restype = automation.SafeArrayCreate.restype = c_void_p
ctypes.OleDLL("ole32").CoInitialize(None)


class _Content(ctypes.Union):
    _fields_ = (("pointer", c_void_p), ("double", ctypes.c_double), ("long", c_long))


class Variant(ctypes.Structure):
    _anonymous_ = ("content",)
    _fields_ = (("kind", c_ushort), ("_", c_ushort * 3), ("content", _Content), ("__", c_void_p))


class _Arguments(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class _Failure(ctypes.Structure):
    _fields_ = (("code", c_ulong), ("source", c_void_p), ("text", c_wchar_p), ("_", c_void_p * 5))


class Dlls:
    def load(self, path):
        self._name = PureWindowsPath(path).name
        return bool(ctypes.windll.kernel32.LoadLibraryW(path))

    def activate(self, command):
        # A Declare finds the loaded DLL by its bare name, and passes text in the PC's code page.
        dll, server = ctypes.WinDLL(self._name, winmode=0), Variant()
        if dll.XLPyDLLActivateAuto(byref(server), command.encode("mbcs"), 1):
            raise OSError(unpacked(server))
        return lambda module, name, given: _call_udf(server, module, name, given)


def _call_udf(server, module, name, given):
    this, no_interface, member = c_void_p(server.pointer), (ctypes.c_byte * 16)(), c_long()
    methods = ctypes.cast(this, ctypes.POINTER(ctypes.POINTER(c_void_p)))[0]

    def call(slot, *arguments):
        kinds = [c_long if isinstance(argument, int) else c_void_p for argument in arguments]
        return ctypes.WINFUNCTYPE(c_long, c_void_p, *kinds)(methods[slot])(this, *arguments)

    # COM lists arguments from the last, and VBA passes its variables by reference.
    array, text, values = packed(given), packed(name), (Variant * 3)()
    values[0].kind, values[0].pointer = VT_BYREF | VT_VARIANT, ctypes.addressof(array)
    values[1].kind = VT_BYREF | VT_TEXT
    values[1].pointer = ctypes.addressof(text) + Variant.content.offset
    values[2] = packed(module)
    arguments, result, failure = (
        _Arguments(ctypes.addressof(values), None, 3),
        Variant(),
        _Failure(),
    )
    outputs = byref(result), byref(failure), byref(c_uint())
    status = call(
        _GET_IDS_OF_NAMES, no_interface, byref(c_wchar_p("CallUDF")), 1, _ENGLISH, byref(member)
    ) or call(
        _INVOKE, member.value, no_interface, _ENGLISH, _METHOD_OR_GET, byref(arguments), *outputs
    )
    if status:
        raise OSError(f"{status & 0xFFFFFFFF:#x} {failure.text or ''}")
    answer = unpacked(result)
    for variant in (result, array, text, values[2], server):
        automation.VariantClear(byref(variant))
    return answer


def packed(value):
    variant = Variant()
    if isinstance(value, VBAErrorValue):
        variant.kind, variant.long = VT_ERROR, _CELL_ERRORS + value.number
    elif isinstance(value, bool):
        variant.kind, variant.long = VT_BOOL, -value
    elif isinstance(value, int | float):
        variant.kind, variant.double = VT_DOUBLE, value
    elif isinstance(value, str):
        variant.kind, variant.pointer = VT_TEXT, automation.SysAllocString(c_wchar_p(value))
    elif isinstance(value, VBAArray):
        bounds = [number for low, high in value.bounds for number in (high - low + 1, low)]
        shape = value.dimensions, (c_long * len(bounds))(*bounds)
        variant.kind = VT_ARRAY | VT_VARIANT
        variant.pointer = automation.SafeArrayCreate(VT_VARIANT, *shape)
        cells = _cells(variant)
        for index, item in enumerate(value.items):
            cells[index] = packed(item)
    else:
        assert value is EMPTY
    return variant


def unpacked(variant):
    if variant.kind != VT_ARRAY | VT_VARIANT:
        return {
            VT_EMPTY: lambda: EMPTY,
            VT_LONG: lambda: VBAInt(variant.long),
            VT_DOUBLE: lambda: variant.double,
            VT_TEXT: lambda: ctypes.wstring_at(variant.pointer) if variant.pointer else "",
        }[variant.kind]()
    array, low, high, bounds = c_void_p(variant.pointer), c_long(), c_long(), []
    for dimension in range(1, automation.SafeArrayGetDim(array) + 1):
        automation.SafeArrayGetLBound(array, dimension, byref(low))
        automation.SafeArrayGetUBound(array, dimension, byref(high))
        bounds.append((low.value, high.value))
    result, cells = VBAArray(bounds), _cells(variant)
    result.items = [unpacked(cells[index]) for index in range(result.size)]
    return result


def _cells(variant):
    array, start = c_void_p(variant.pointer), c_void_p()
    automation.SafeArrayAccessData(array, byref(start))
    automation.SafeArrayUnaccessData(array)
    return ctypes.cast(start, ctypes.POINTER(Variant))
