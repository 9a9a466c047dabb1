"""The library's report of a scan, kept as text so that it can be pickled."""

import json
import os
import secrets
import shutil
import threading
from collections.abc import Sequence
from numbers import Integral
from pathlib import Path

from . import _abi, _enums
from ._context import Context
from ._errors import ArgumentError
from ._map import Map


class Report:
    """It holds every count, however small. The map keeps the outlines."""

    def __init__(self, source: str | _abi.Handle, warnings: Sequence[str] = ()) -> None:
        """`warnings` are those of a handle, as they were worded for Python."""
        self._source, self._warnings, self._lock = source, warnings, threading.Lock()

    def __reduce__(self) -> tuple[type["Report"], tuple[str]]:
        return Report, (self.saved,)

    @property
    def saved(self) -> str:
        """Made at first use, since its survival curves take a sort of all patients."""
        with self._lock:
            if not isinstance(self._source, str):
                text = Context().call("report_render", self._source, _enums.Format.SAVED)[1]
                self._source = json.dumps({**json.loads(text), "warnings": self._warnings})
            return self._source

    def render(self, format: int, suppress: int, *, outlines: Map | None = None,
               title: str | None = None) -> str:
        context = Context()
        report = context.call("report_load", self.saved)
        context.call("report_set_suppression", report, least_count(suppress))
        if title is not None:
            context.call("report_set_text", report, "title", _text(title))
        if outlines is not None and outlines._rings:
            context.call("report_set_outlines", report, outlines._boundaries(context))
        text: str = context.call("report_render", report, format)[1]
        return text


def least_count(suppress: object) -> int:
    """True would pass for 1, which withholds nothing."""
    if isinstance(suppress, bool) or not isinstance(suppress, Integral) or suppress < 0:
        raise ArgumentError("suppress takes the least count that may be shown, a whole number "
                            f"such as 5, not {suppress!r}")
    return int(suppress)


def _text(value: object) -> str:
    """C would cut a text short at a NUL."""
    return str(value).replace("\0", "?").encode(errors="replace").decode()


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """If the write fails, any old file is left as it was."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        Path(path).write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".frailscan-{secrets.token_hex(8)}")
    try:
        with open(draft, "xb") as file:
            if target.exists():
                open(target, "ab").close()  # a file that may not be written is not replaced
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
