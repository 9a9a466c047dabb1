"""The version, which is the library's own."""

from . import _abi

__version__: str = _abi.function("version")().decode()
