"""Takes the user's columns, by name or as arrays, and refuses what could be misread."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._context import Floats, few
from ._errors import ArgumentError, DataError

# The name of a column of the table, or the values themselves.
Column = str | Iterable[Any]


def as_list(values: Any) -> list[Any]:
    """A lone name or id is a list of one."""
    return list(values) if pd.api.types.is_list_like(values) else [values]


def is_frame(table: Any) -> bool:
    return hasattr(table, "columns")


def to_frame(table: Any) -> pd.DataFrame:
    """Any table with named columns."""
    if isinstance(table, pd.DataFrame):
        return table
    if is_frame(table):
        table = {name: table[name] for name in getattr(table, "column_names", table.columns)}
    if isinstance(table, Mapping):
        table = {name: _native(column) for name, column in table.items()}
    elif not isinstance(table, np.ndarray):
        raise ArgumentError(f"the table must be a data frame, not {type(table).__name__}")
    return pd.DataFrame(table)


def _native(column: Any) -> Any:
    """A column of Arrow's or polars' in pandas' own types, with its order of levels or its zone."""
    if isinstance(column, pd.Series) and hasattr(column.dtype, "pyarrow_dtype"):
        values = _native(column.array.__arrow_array__())
        return pd.Series(values, column.index, name=column.name)
    if hasattr(getattr(column, "dtype", None), "pyarrow_dtype"):
        return _native(pd.array(column).__arrow_array__())
    library = type(column).__module__.partition(".")[0]
    if library == "pyarrow" and hasattr(column.type, "ordered"):
        levels = [level for chunk in getattr(column, "chunks", [column])
                  for level in chunk.dictionary.drop_null().to_pylist()]
        return pd.Categorical(column.to_pylist(), list(dict.fromkeys(levels)))
    if library == "pyarrow":
        return column.to_pandas(date_as_object=False).array
    if library == "polars" and type(column.dtype).__name__ == "Enum":
        return pd.Categorical(column.to_numpy(), list(column.dtype.categories))
    if library == "polars" and getattr(column.dtype, "time_zone", None):
        return pd.DatetimeIndex(column.to_numpy(), tz="UTC").tz_convert(column.dtype.time_zone)
    return column.to_numpy() if library == "polars" else column


class Columns:
    """Gathers columns of one length, which must agree on their rows' labels if they have any."""

    def __init__(self, table: Any) -> None:
        table = None if table is None else to_frame(table)
        self._table = table
        self._labels = None if table is None else table.index
        self._length = None if table is None else len(table)

    def __contains__(self, name: str) -> bool:
        return self._table is not None and name in self._table.columns

    @property
    def table(self) -> pd.DataFrame | None:
        return self._table

    @property
    def rows(self) -> pd.Index:
        return pd.RangeIndex(self._length) if self._labels is None else self._labels

    def find(self, role: str, column: Column) -> pd.Series:
        """The column, named as the user would name it. It may share its values with the user's."""
        if isinstance(column, str):
            return _native(self._named(role, column))
        return self._given(role, _native(column))

    def take(self, role: str, column: Column) -> pd.Series:
        """A copy of a column of the map, which can have no missing value."""
        values = self.find(role, column).copy()
        missing = values.isna().to_numpy()
        if values.dtype.kind in "OU":
            blank = [text for text in values.unique() if isinstance(text, str) and not text.strip()]
            missing = missing | values.isin(blank).to_numpy(dtype=bool)
        if missing.any():
            raise DataError(f"{values.name} is missing in row {few(values.index[missing])}; "
                            "fill in or drop such rows, as with DataFrame.dropna")
        return values

    def numbers(self, role: str, column: Column) -> Floats:
        return to_numbers(self.take(role, column))

    def _named(self, role: str, name: str) -> pd.Series:
        if self._table is None:
            raise ArgumentError(f"there is no table with a column {name!r}; give one, "
                                f"or give {role} as an array")
        matches = list(self._table.columns).count(name)
        if matches != 1:
            raise ArgumentError(f"{role}: the table has {matches or 'no'} columns named {name!r}; "
                                f"its columns are {', '.join(map(str, self._table.columns))}")
        return self._table[name]

    def _given(self, role: str, column: Any) -> pd.Series:
        if not pd.api.types.is_list_like(column, allow_sets=False) or np.ndim(column) != 1:
            raise ArgumentError(f"{role} must be a column's name or a one-dimensional array")
        if self._length not in (None, len(column)):
            raise ArgumentError(f"{role} has {len(column)} values for {self._length} rows")
        self._length = len(column)
        if not isinstance(column, pd.Series):
            return pd.Series(column, index=self.rows, name=role,
                             dtype=None if len(column) else float)
        if self._labels is not None and not column.index.equals(self._labels):
            raise ArgumentError(f"{role} has another index than the other columns; align them, "
                                "or pass its .to_numpy() to match by position")
        self._labels = column.index
        return column.rename(role)


def to_numbers(values: pd.Series) -> Floats:
    """For coordinates and weights, which do not pass through the intake."""
    if values.dtype.kind in "mMc":
        raise DataError(f"{values.name} holds {values.dtype} values; make them plain numbers")
    numbers = pd.to_numeric(values.astype(object) if values.dtype.kind == "O" else values,
                            errors="coerce")
    if numbers.isna().any():
        first = values[numbers.isna().to_numpy()].iloc[:1]
        raise DataError(f"row {few(first.index)}: {values.name} is {few(first)}, "
                        "which is not a number")
    return np.array(numbers, dtype=np.float64)
