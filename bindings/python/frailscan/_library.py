"""Finds and loads libfrailscan."""

import ctypes
import os
from pathlib import Path


def _load() -> ctypes.CDLL:
    bundled = Path(__file__).with_name("libfrailscan.so")
    path = os.environ.get("FRAILSCAN_LIBRARY") or str(bundled)
    try:
        return ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(
            f"cannot load libfrailscan: {error}. It needs CHOLMOD, LAPACKE and a BLAS. To use "
            "another copy than the package's own, put its path in FRAILSCAN_LIBRARY."
        ) from None


LIBRARY = _load()
