"""Finds and loads libfrailscan."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_NAME = "libfrailscan" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def _has_address_cap() -> bool:
    try:
        import resource
    except ImportError:  # Windows has no such caps
        return False
    caps = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    return caps != {resource.RLIM_INFINITY}


@contextmanager
def _no_blas_pool_under_a_cap() -> Iterator[None]:
    """Threads that OpenBLAS starts as it loads spin for ever if a cap refuses them memory."""
    name = "OPENBLAS_NUM_THREADS"
    steps_in = _has_address_cap() and name not in os.environ
    if steps_in:
        os.environ[name] = "1"
    try:
        yield
    finally:
        if steps_in:
            del os.environ[name]


def _load() -> ctypes.CDLL:
    bundled = Path(__file__).with_name(_NAME)
    path = os.environ.get("FRAILSCAN_LIBRARY") or str(bundled)
    try:
        with _no_blas_pool_under_a_cap():
            return ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(
            f"cannot load libfrailscan: {error}. Unless it comes from `make wheel`, it needs "
            "CHOLMOD, LAPACK and a BLAS. To use another copy than the package's own, put its "
            "path in FRAILSCAN_LIBRARY."
        ) from None


LIBRARY = _load()
