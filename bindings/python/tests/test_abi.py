"""Holds the ctypes declarations to the C headers and to the library's exports."""

import ctypes
import os
import subprocess

import frailscan as fs
import headers
from frailscan import _abi, _enums


def test_each_kind_of_c_type_is_read_from_the_headers():
    pointer, text, int64 = ctypes.POINTER, ctypes.c_char_p, ctypes.c_int64
    status, context, ids, *rest = _abi.SIGNATURES["ids_match"]
    assert (status, context.__name__, ids.__name__) == (ctypes.c_int, "context", "ids")
    assert rest == [int64, pointer(text), pointer(ctypes.c_int32)]
    assert _abi.SIGNATURES["ids_new"][-1] == pointer(ids)
    assert _abi.SIGNATURES["ids_free"] == [None, ids]
    assert _abi.SIGNATURES["intake_column"][-1] == pointer(pointer(ctypes.c_double))
    assert _abi.SIGNATURES["version"] == [text]
    assert _abi.SIGNATURES["context_set_progress"][2:] == [
        ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, text, int64, int64), ctypes.c_void_p]


def test_python_has_every_exported_function_and_no_other():
    symbols = subprocess.check_output(
        ["nm", "-D", "--defined-only", os.environ["FRAILSCAN_LIBRARY"]], text=True)
    exported = {line.split()[2].partition("@")[0] for line in symbols.splitlines() if " T " in line}
    assert exported == {f"frailscan_{name}" for name in _abi.SIGNATURES}


def test_enums_are_read_from_the_headers():
    assert (_enums.Format.HTML, _enums.TableKind.AT_RISK, _enums.Status.OK) == (4, 3, 0)


def test_the_version_is_that_of_the_headers():
    assert fs.__version__ == headers.version()
