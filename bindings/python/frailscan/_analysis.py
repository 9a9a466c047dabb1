"""The library's analysis handle, and its catalogue. Names and values are forwarded, not judged."""

import ctypes
import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from . import _abi
from ._columns import as_list
from ._context import Context, Floats, Indices
from ._errors import ArgumentError
from ._ids import Ids
from ._progress import Progress

_LISTS = ("list", "texts", "columns", "units")
_NUMERIC = ("count", "counts", "seed", "number", "numbers", "bytes")


class Analysis:
    """One job's tables and settings. With `ids`, its table map starts with them."""

    def __init__(self, ids: Ids | None = None) -> None:
        self.context = Context(ids)
        self._handle = self.context.call("analysis_new")
        self.call("describe", None, None, "lenient", "yes")
        if ids is not None:
            self.add("map", "id", codes=np.arange(len(ids), dtype=np.int32), labels=ids.texts)

    def call(self, name: str, *inputs: Any) -> Any:
        return self.context.call(f"analysis_{name}", self._handle, *inputs)

    def run(self, name: str, *inputs: Any, progress: Progress | None = None) -> Any:
        return self.context.run(f"analysis_{name}", self._handle, *inputs, progress=progress)

    def lend(self, name: str, count: int) -> list[_abi.Handle]:
        """The first `count` outputs of a job whose outputs remain the analysis's own."""
        c_types = _abi.SIGNATURES[f"analysis_{name}"][3:]
        outputs = [c_type._type_() for c_type in c_types[:count]]
        for output in outputs:
            output.owner = self._handle
        self.run(name, *map(ctypes.byref, outputs), *[None] * (len(c_types) - count))
        return outputs

    def add(self, table: str, column: str, numbers: Floats | None = None,
            codes: Indices | None = None, labels: Sequence[str] = ()) -> None:
        cells: Any = numbers if codes is None else codes
        self.call("add_column", table, column, len(cells), numbers, codes, len(labels),
                  list(labels))

    def get(self, name: str) -> str:
        return str(self.call("get", name)[0])

    def set(self, settings: Mapping[str, Any]) -> None:
        """None restores a default."""
        for name, value in settings.items():
            kind = type_of(name)
            if value is None:
                self.call("set", name, None)
            elif name in ("windows", "sizes"):
                self._add_by_unit(name, value)
            elif kind.startswith("table"):
                refuse_misplaced([name], "Survival, Areal or Map")
            elif kind == "units":
                ids = self.context.ids
                self.call("set_list", name, *_counted(
                    [ids.texts[unit] for unit in ids.numbers(name, value)] or [""]))
            elif kind in _LISTS and not isinstance(value, str):
                self.call("set_list", name, *_counted(_items(name, value)))
            else:
                self.call("set", name, to_text(name, value))

    def _add_by_unit(self, name: str, value: Any) -> None:
        ids = self.context.ids
        if name == "sizes":
            if not isinstance(value, (Mapping, pd.Series)):
                raise ArgumentError("sizes must be a mapping or Series by id")
            sizes = pd.Series(value, dtype=float)
            units, column, numbers = ids.numbers(name, sizes.index), "size", sizes.to_numpy()
            self.call("describe", name, None, "strict", "yes")
        else:
            if not value or not all(map(pd.api.types.is_list_like, value)):
                raise ArgumentError("windows must be a list of one or more lists of ids")
            windows = [ids.numbers(name, each) for each in value]
            if not all(map(len, windows)):
                raise ArgumentError("windows must be lists of ids, and one is empty")
            units, column = np.concatenate(windows), "window"
            numbers = np.repeat(np.arange(len(windows), dtype=float), list(map(len, windows)))
        self.context.rows[name] = ids.index[units]
        self.add(name, "unit", codes=units, labels=ids.texts)
        self.add(name, column, np.ascontiguousarray(numbers))


def type_of(name: str) -> str:
    """Refuses an unknown name as Python refuses any unknown keyword, in the library's words."""
    if name not in SETTINGS:
        try:
            Analysis().get(name)
        except ArgumentError as error:
            raise TypeError(re.sub(r'"?(\w+)"?([;?]|$)', r"'\1'\2", str(error))) from None
    return str(SETTINGS[name]["type"])


def refuse_misplaced(names: Iterable[str], place: str) -> None:
    """For settings that would be lost where they were given."""
    for name in names:
        raise TypeError(f"{name} is not a keyword here: give it to {place}")


def to_text(name: str, value: Any) -> str:
    """A value as its flag would take it. The library refuses what does not suit the setting."""
    kind = type_of(name)
    if kind == "switch" and not isinstance(value, str):
        return "yes" if value else "no"
    if pd.api.types.is_list_like(value):
        return ",".join(to_text(name, item) for item in value)
    if kind in _NUMERIC and isinstance(value, Real) and not isinstance(value, np.timedelta64):
        number: Any = value if hasattr(value, "__index__") else np.clip(
            float(value), -sys.float_info.max, sys.float_info.max).item()
        is_whole = hasattr(number, "__index__") or (number.is_integer() and abs(number) < 2 ** 64)
        return str(int(number) if is_whole else number) + "B" * (kind == "bytes")
    return str(value)


def _items(name: str, value: Any) -> list[str]:
    """A mapping's keys and values are joined as the flag's form shows: RATIO:ANGLES, or NAME=X."""
    if isinstance(value, Mapping):
        mark = ":" if ":" in SETTINGS[name]["form"] else "="
        return [f"{key}{mark}{item}" for key, each in value.items() for item in as_list(each)]
    return list(map(str, as_list(value)))


def _counted(items: list[str]) -> tuple[int, list[str]]:
    return len(items), items


def _listed(part: str) -> list[dict[str, Any]]:
    return list(json.loads(Analysis().call("catalogue", part)))


SETTINGS = {setting["name"]: setting for setting in _listed("settings")}
MODELS = {model["name"]: model for model in _listed("models")}
VALUES = _listed("values")
