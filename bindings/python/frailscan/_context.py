"""Calls into the library: arguments, outputs, errors, warnings, progress and Ctrl-C."""

import ctypes
import operator
import queue
import re
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi, _errors
from ._enums import Status
from ._progress import Progress

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]

# Puts the index of an array element in the user's terms, such as "unit 17".
Blame = Callable[[int], str]

_EXCEPTIONS: dict[int, type[_errors.FrailscanError]] = {
    Status.BAD_ARGUMENT: _errors.ArgumentError,
    Status.BAD_DATA: _errors.DataError,
    Status.NO_MEMORY: _errors.MemoryLimitError,
    Status.OVER_MEMORY_LIMIT: _errors.MemoryLimitError,
    Status.NO_CONVERGENCE: _errors.ConvergenceError,
}

# What a message has in backquotes, and its units. The user's own text is passed over.
_TERM = re.compile(r'(?<!the )\bunit "(?P<id>[^"`]*)"|"[^"`]*"'
                   r"|(?:`?\bunit|`id) (?P<unit>\d+)\b`?|`row (?P<row>\d+)`"
                   r"|`missing=(?P<column>[^`]*)=(?P<code>[^`=]*)`"
                   r"|`(?P<setting>\w+)=(?P<word>[a-z][\w-]*)`|`(?P<term>[^`]*)`")
_LISTED = 5


def few(values: Iterable[Any]) -> str:
    """The first values, for a message."""
    listed = [value.item() if isinstance(value, np.generic) else value for value in values]
    more = f" and {len(listed) - _LISTED} more" if len(listed) > _LISTED else ""
    return ", ".join(map(repr, listed[:_LISTED])) + more


def copy_array(pointer: Any, count: int) -> NDArray[Any]:
    """Copies values that belong to a handle, which must still be alive."""
    if count == 0:
        return np.empty(0, dtype=pointer._type_)
    return np.ctypeslib.as_array(pointer, (count,)).copy()


def _to_c(name: str, value: Any, c_type: Any) -> Any:
    """Refuses what ctypes would wrap round or cut short in silence."""
    if isinstance(value, np.ndarray) and hasattr(c_type, "contents"):
        assert value.flags.c_contiguous and value.dtype == c_type._type_
        return value.ctypes.data_as(c_type)
    if c_type in (ctypes.c_int32, ctypes.c_int64, ctypes.c_uint64):
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if not hasattr(value, "__index__") or c_type(operator.index(value)).value != value:
            raise _errors.ArgumentError(f"{name} takes a whole number in range, not {value!r}")
        return operator.index(value)
    if c_type is ctypes.c_double and not hasattr(value, "__float__"):
        raise _errors.ArgumentError(f"{name} takes a number, not {value!r}")
    if c_type is ctypes.POINTER(ctypes.c_char_p) and isinstance(value, list):
        return (ctypes.c_char_p * len(value))(*map(encode, value))
    return encode(value) if c_type is ctypes.c_char_p and value is not None else value


def encode(text: str) -> bytes:
    return text.replace("\0", "\\0").encode(errors="backslashreplace")


def _from_c(output: Any) -> Any:
    if isinstance(output, _abi.Handle) or hasattr(type(output), "contents"):
        return output
    value = output.value
    return value.decode() if isinstance(value, bytes) else value


class Context:
    """One call at a time: each operation makes its own, so threads share none.

    Its messages name units by the map's `ids`, and rows by the labels that `rows` has for each
    table. `warnings` lists those that have been raised, and are not to be raised again.
    """

    def __init__(self, ids: Any = None) -> None:
        self.ids = ids
        self.rows: dict[str, Any] = {}
        self.warnings: list[str] = []
        self._handle = _abi.function("context_new")()
        if not self._handle:
            raise _errors.MemoryLimitError("out of memory")
        self._callback: object = None  # must live as long as the library may call it

    def call(self, name: str, *inputs: Any, blame: Blame | None = None) -> Any:
        """Calls a function that can fail. Returns its output, or a list if it has several."""
        outputs = self._call(name, *inputs, blame=blame)
        self._warn()
        return outputs

    def _call(self, name: str, *inputs: Any, blame: Blame | None = None) -> Any:
        c_types = _abi.SIGNATURES[name][2:]
        arguments = [_to_c(name, value, c_type) for value, c_type in zip(inputs, c_types)]
        outputs = [c_type._type_() for c_type in c_types[len(inputs):]]
        status = _abi.function(name)(self._handle, *arguments, *map(ctypes.byref, outputs))
        if status != Status.OK:
            raise self._error(status, blame)
        values = [_from_c(output) for output in outputs]
        return values[0] if len(values) == 1 else values

    def run(self, name: str, *inputs: Any, progress: Progress | None = None) -> Any:
        """Like `call`, for a function that may take long.

        It runs on another thread while this one waits in Python, where Ctrl-C and `progress` may
        raise: an exception inside a ctypes callback would be printed and lost.
        """
        reports: queue.SimpleQueue[tuple[str, int, int] | None] = queue.SimpleQueue()
        outcome: Future[Any] = Future()

        def report(_user: int | None, stage: bytes, done: int, total: int) -> int:
            reports.put((stage.decode(), done, total))
            return 0

        def work() -> None:
            try:
                self._call("context_set_progress", callback, None)
                outcome.set_result(self._call(name, *inputs))
            except BaseException as error:
                outcome.set_exception(error)
            reports.put(None)

        callback = self._callback = _abi.ProgressCallback(report)
        thread = threading.Thread(target=work, name="frailscan")
        try:
            thread.start()
            _relay(reports, progress)
        except BaseException:
            _abi.function("context_cancel")(self._handle)
            raise
        finally:
            if thread.is_alive():
                thread.join()
        outputs = outcome.result()
        self._warn()
        return outputs

    def _warn(self) -> None:
        texts = [self._reword(_abi.function("context_warning")(self._handle, index))
                 for index in range(_abi.function("context_warning_count")(self._handle))]
        _abi.function("context_clear_warnings")(self._handle)
        for text in texts:
            if text not in self.warnings:
                self.warnings.append(text)
                _errors.warn(text)

    def _reword(self, message: bytes) -> str:
        """Puts the library's units, rows and settings as the user would write them."""
        text = message.decode(errors="replace")
        table = max(filter(text.startswith, self.rows), key=len, default="data")

        def reword(found: re.Match[str]) -> str:
            if self.ids is not None and (found["unit"] or found["id"] in self.ids.places):
                return str(self.ids.name(int(found["unit"] or self.ids.places[found["id"]])))
            if found["row"] and table in self.rows:
                return f"row {few(self.rows[table][int(found['row']):][:1])}"
            if found["code"]:
                return f"missing={{{found['column']!r}: {found['code']}}}"
            if found["word"]:
                return f"{found['setting']}={found['word']!r}"
            if found["term"] == "missing":  # a bare "list it in missing" would not read as a name
                return found[0]
            return found["term"] or found[0]

        return _TERM.sub(reword, re.sub("^(data|map)[:,] ", "", text))

    def _error(self, status: int, blame: Blame | None) -> _errors.FrailscanError:
        message = self._reword(_abi.function("context_message")(self._handle))
        index = _abi.function("context_index")(self._handle)
        if blame is not None and index >= 0:
            message = message.replace(f"[{index}]", "", 1)
            if not re.search(f"{re.escape(blame(index))}[ ,.]", message):
                message = f"{blame(index)}: {message}"
        return _EXCEPTIONS.get(status, _errors.FrailscanError)(message)


def _relay(reports: "queue.SimpleQueue[tuple[str, int, int] | None]",
           progress: Progress | None) -> None:
    """Passes reports on until the last. Wakes often, in case another thread took the signal."""
    while True:
        try:
            report = reports.get(timeout=0.1)
        except queue.Empty:
            continue
        if report is None:
            return
        if progress is not None:
            progress(*report)
