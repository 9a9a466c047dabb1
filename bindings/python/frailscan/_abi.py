"""The library's functions, with the signatures that the C headers give them."""

import ctypes
from functools import cache
from typing import Any

from . import _headers
from ._library import LIBRARY


class Handle(ctypes.c_void_p):
    """An opaque object of the library's, freed with its last reference.

    The name of its class is the word that its functions start with.
    """

    owner: object = None  # what frees it, if it is only borrowed

    def __del__(self) -> None:
        if self and self.owner is None:
            function(f"{type(self).__name__}_free")(self)


def _short(name: str) -> str:
    return name.removeprefix("frailscan_")


_TYPES: dict[str, Any] = {
    "void": None, "void*": ctypes.c_void_p, "char*": ctypes.c_char_p, "double": ctypes.c_double,
    "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64, "uint64_t": ctypes.c_uint64,
    **dict.fromkeys(_headers.enums(), ctypes.c_int),
    **{f"{name}*": type(_short(name), (Handle,), {}) for name in _headers.handles()}}


def _type(c_type: str) -> Any:
    is_pointer = c_type.endswith("*") and c_type not in _TYPES
    return ctypes.POINTER(_type(c_type[:-1])) if is_pointer else _TYPES[c_type]


ProgressCallback = ctypes.CFUNCTYPE(*map(_type, _headers.progress_callback()))
_TYPES["frailscan_progress_fn"] = ProgressCallback

# What each function returns, then what it takes. Names leave out "frailscan_".
SIGNATURES: dict[str, list[Any]] = {_short(name): list(map(_type, types))
                                    for name, types in _headers.functions().items()}


@cache
def function(name: str) -> Any:
    """The C function, with its types declared. ctypes releases the GIL while it runs."""
    found = getattr(LIBRARY, f"frailscan_{name}")
    found.restype, *found.argtypes = SIGNATURES[name]
    return found
