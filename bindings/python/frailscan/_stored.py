"""Pickles that name no class of pandas, whose own pickles do not outlive its versions."""

import importlib.util
import sys
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

# Pickles of 0.1.0 and 0.2.0 that were made under pandas 1 need these names, which it has dropped.
_RETIRED = "pandas.core.indexes.numeric"
if _RETIRED not in sys.modules and importlib.util.find_spec(_RETIRED) is None:
    vars(sys.modules.setdefault(_RETIRED, ModuleType(_RETIRED))).update(
        Int64Index=pd.Index, UInt64Index=pd.Index, Float64Index=pd.Index)
if hasattr(pd.arrays, "NumpyExtensionArray"):
    vars(pd.core.arrays.numpy_).setdefault("PandasArray", pd.arrays.NumpyExtensionArray)
    vars(pd.core.dtypes.dtypes).setdefault("PandasDtype", pd.core.dtypes.dtypes.NumpyEADtype)


class Stored:
    """An object whose frames, series and indexes are pickled as arrays and lists."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: plain(value) for name, value in vars(self).items()}

    def __copy__(self) -> Any:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin


class _Call:
    """Is unpickled as what the function returns. Pickles name those below, so they must stay."""

    def __init__(self, function: Any, *arguments: Any) -> None:
        self._call = function, tuple(map(plain, arguments))

    def __reduce__(self) -> Any:
        return self._call


def frame(columns: list[Any], names: pd.Index, rows: pd.Index) -> pd.DataFrame:
    table = pd.DataFrame({place: series(values, rows, None).reset_index(drop=True)
                          for place, values in enumerate(columns)}, index=range(len(rows)))
    return table.set_axis(rows, axis="index").set_axis(names, axis="columns")


def series(values: Any, rows: pd.Index, name: Any) -> pd.Series:
    return pd.Series(values, index=rows, name=name, dtype=values.dtype)


def index(levels: list[Any], names: list[Any]) -> pd.Index:
    if len(levels) > 1:
        return pd.MultiIndex.from_arrays(levels, names=names)
    return pd.Index(levels[0], dtype=getattr(levels[0], "dtype", None), name=names[0])


def extension(items: list[Any], dtype: str) -> Any:
    try:
        return pd.array(items, dtype=dtype)
    except (TypeError, ImportError):  # this pandas lacks the type, or pyarrow for it
        return np.array(items, dtype=object)


def moments(values: Any, zone: Any) -> Any:
    return (pd.DatetimeIndex(values, tz="UTC").tz_convert(zone) if zone
            else pd.DatetimeIndex(values)).array


def categorical(codes: Any, categories: pd.Index, ordered: bool) -> Any:
    return pd.Categorical.from_codes(codes, categories, ordered)


def scalar(kind: str, *arguments: Any) -> Any:
    return getattr(pd, kind)(*arguments)


def _values(column: Any) -> Any:
    return column.to_numpy() if isinstance(column.dtype, np.dtype) else column.array


def plain(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        return _Call(frame, [_values(each) for _, each in value.items()], value.columns,
                     value.index)
    if isinstance(value, pd.Series):
        return _Call(series, _values(value), value.index, value.name)
    if isinstance(value, pd.RangeIndex):
        return _Call(index, [range(value.start, value.stop, value.step)], [value.name])
    if isinstance(value, pd.Index):
        levels = [_values(value.get_level_values(level)) for level in range(value.nlevels)]
        return _Call(index, levels, list(value.names))
    if isinstance(value, pd.Categorical):
        return _Call(categorical, np.array(value.codes), value.categories, value.ordered)
    if isinstance(value, pd.arrays.DatetimeArray):
        zone = value.tz and (getattr(value.tz, "zone", None) or getattr(value.tz, "key", value.tz))
        return _Call(moments, np.array(value.tz_convert(None) if zone else value), zone)
    if isinstance(value, pd.api.extensions.ExtensionArray):
        items = value.to_numpy(dtype=object, na_value=None).tolist()
        return _Call(extension, items, str(value.dtype))
    if isinstance(value, np.ndarray) and value.dtype == object and value.ndim == 1:
        is_text = pd.api.types.infer_dtype(value) == "string"
        return value if is_text else np.fromiter(map(plain, value), object, len(value))
    if isinstance(value, (pd.Timestamp, pd.Timedelta)):
        return _Call(scalar, type(value).__name__, str(value))
    if isinstance(value, pd.Period):
        return _Call(scalar, "Period", str(value), value.freqstr)
    if isinstance(value, pd.Interval):
        return _Call(scalar, "Interval", value.left, value.right, value.closed)
    if type(value) is dict:
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, tuple) and hasattr(value, "_make"):
        return getattr(value, "_make")(map(plain, value))
    return type(value)(map(plain, value)) if type(value) in (list, tuple) else value
