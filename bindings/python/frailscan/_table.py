"""The user's columns in the form that the library's intake takes. Every rule is the library's."""

import unicodedata
from collections.abc import Container, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from . import _abi, _enums
from ._analysis import Analysis
from ._columns import Columns, as_list, to_frame
from ._context import Context, Floats, Indices, copy_array
from ._errors import DataError
from ._stored import Stored

_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")
_REGISTRY = ("entry", "competing", "age", "start", "life_table_by")


class _Column(NamedTuple):
    role: str
    name: str
    numbers: Floats | None = None
    codes: Indices | None = None
    labels: Any = ()  # the distinct values, as the user has them

    def cells(self) -> pd.Series:
        return pd.Series(self.numbers if self.codes is None
                         else pd.array(list(self.labels)).take(self.codes, allow_fill=True))


class Output(NamedTuple):
    """What the intake made of a column."""

    role: str
    name: str
    values: Floats


class Table(Stored):
    """Columns, each with its role, and settings. It holds arrays: a handle cannot be pickled."""

    def __init__(self, kind: int, rows: pd.Index, unit: pd.Series | None = None) -> None:
        self.kind, self.rows = kind, rows
        self.warnings: list[str] = []  # of its first reading, which later ones do not raise again
        self._columns: list[_Column] = []
        self._settings: list[tuple[str | None, str, str]] = []
        self.set("strict", "yes")
        self.set("typed", "yes")
        if unit is not None:
            self.add("unit", unit)
            is_coded = isinstance(self._columns[0].labels, range)
            self._unit = None if is_coded else np.array(unit) if isinstance(
                unit.dtype, np.dtype) else unit.array.copy()
            self._unit_type = unit.dtype if is_coded else None

    @property
    def unit(self) -> Any:
        """The column as it was given. Small whole numbers are kept only as their codes."""
        if self._unit is not None:
            return self._unit
        column = self._columns[0]
        return np.array(column.labels, dtype=self._unit_type)[column.codes]

    @property
    def roles(self) -> list[str]:
        return [column.role for column in self._columns]

    def setting(self, name: str) -> str | None:
        return {setting: value for _, setting, value in self._settings}.get(name)

    def add(self, role: str, values: pd.Series) -> None:
        """Copies a column, which the library then knows by the name of `values`."""
        name, form = str(values.name), _abi.function("table_term")(self.kind, role.encode())
        is_code = form == _enums.Term.CODES and (role != "column" or values.dtype.kind == "M")
        numbers = None if is_code else _numbers(values, form == _enums.Term.DATES)
        if numbers is not None:
            self._columns.append(_Column(role, name, numbers))
            if values.dtype.kind == "M":
                self.set("calendar", "yes", name)
            elif holds_durations(values):
                self.set("duration", "days", name)
            return
        if isinstance(values.dtype, pd.CategoricalDtype):
            codes, labels = np.array(values.cat.codes, dtype=np.int32), values.cat.categories
            if role == "factors":
                self.set("ordered", "yes", name)
        else:
            codes, labels = _factorize(values)
        self._columns.append(_Column(role, name, None, codes, labels))

    def set(self, setting: str, values: object, column: str | None = None) -> None:
        """`values` is None for the default, one value, a list, or a mapping of those by column."""
        if isinstance(values, Mapping):
            for name, each in values.items():
                self.set(setting, each, str(name))
        elif values is not None:
            self._settings += [(column, setting, _text(value)) for value in as_list(values)]

    def give(self, analysis: Analysis, key: str, shared: Container[str] = ()) -> dict[str, Any]:
        """Adds this to the analysis as its table `key`. Gives the columns of each role, and the
        settings in `shared`, which are the whole analysis's and not the table's.

        A column in several roles is added once. Columns that only share a name go by number.
        """
        analysis.context.rows[key] = self.rows
        added: list[_Column] = []
        places = []
        for column in self._columns:
            twins = (place for place, other in enumerate(added) if _are_twins(column, other))
            places.append(next(twins, len(added)))
            if places[-1] == len(added):
                added.append(column)
        for role, name, numbers, codes, labels in added:
            ids = analysis.context.ids if role == "unit" else None
            analysis.add(key, name, numbers, codes,
                         [_text(label) if ids is None else ids.text(label) for label in labels])
        names = [column.name for column in added]
        roles: dict[str, list[str]] = {}
        for (role, name, *_), place in zip(self._columns, places):
            name = name if name and names.count(name) == 1 else str(place + 1)
            # A factor keeps its place among the covariates.
            for each in [role, "covariates"] if role == "factors" else [role]:
                roles.setdefault(each, []).append(name)
        for of, setting, value in self._settings:
            # A setting cannot be blank, and would take a missing code's "=" for a column's.
            if setting in shared and value and not (setting == "missing" and "=" in value):
                roles.setdefault(setting, []).append(value if of is None else f"{of}={value}")
            else:
                analysis.call("describe", key, of, setting, value)
        return roles

    def read(self, context: Context) -> _abi.Handle:
        """The library's intake, for a table that no analysis reads alone."""
        context.rows["data"] = self.rows
        context.warnings += self.warnings
        table = context.call("table_new", self.kind, len(self.rows))
        for role, name, numbers, codes, labels in self._columns:
            context.call("table_add_column", table, role, name, len(self.rows), numbers, codes,
                         len(labels), list(map(_text, labels)))
        for setting in self._settings:
            context.call("table_set", table, *setting)
        intake: _abi.Handle = context.call("intake_new", table, None)
        return intake

    def to_frame(self, context: Context, intake: _abi.Handle, **changed: Any) -> pd.DataFrame:
        """The unit and the outputs of an intake without a map, but for the roles in `changed`."""
        positions = self.positions(context, intake)
        columns = [("unit", self.unit[positions])]
        for role, name, values in outputs(context, intake):
            values = changed.get(role, values)
            if role in ("event", "strata", "competing", "life_table_by"):
                values = values.astype(np.int32)
            columns.append((name, to_dates(values) if role in ("date", "start") else values))
        frame = pd.DataFrame({place: values for place, (_, values) in enumerate(columns)},
                             index=self.rows[positions], copy=True)
        frame.columns = [name for name, _ in columns]
        return frame

    def positions(self, context: Context, intake: _abi.Handle) -> Any:
        """The row of each element, as a slice if they are simply the table's."""
        read, _, count, rows = context.call("intake_rows", intake)
        is_whole = count == read and "count" not in self.roles
        return slice(None) if is_whole else copy_array(rows, count)


def whole_table(given: Any, sheet_name: str | None = None) -> Table:
    """Every column as it is, for a table whose layout the library works out."""
    frame = to_frame(given)
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    table = Table(_enums.TableKind.LIFE, frame.index)
    for name, values in frame.items():
        table.add("column", Columns(None).find(" ".join(map(str, as_list(name))).strip(), values))
    table.set("sheet_name", sheet_name)
    return table


def outputs(context: Context, intake: _abi.Handle) -> list[Output]:
    """The outcome, with any event last; then any date and stratum, and the covariates."""
    count = context.call("intake_rows", intake)[2]
    found = [Output(role, name, copy_array(values, count))
             for role, name, values in made_columns(context, intake)]
    return sorted(found, key=lambda each: (each.role == "covariates", each.role == "strata",
                                           each.role == "date", each.role in _REGISTRY,
                                           each.role == "event"))


def to_dates(days: Any) -> Any:
    """From the library's days since 1970."""
    return pd.to_datetime(np.asarray(days), unit="D")


def made_columns(context: Context, intake: _abi.Handle) -> list[Any]:
    return [context.call("intake_column", intake, index)
            for index in range(_abi.function("intake_column_count")(intake))]


def holds_durations(values: pd.Series) -> bool:
    return values.dtype.kind in "mO" and pd.api.types.infer_dtype(values).startswith("timedelta")


def _are_twins(first: _Column, second: _Column) -> bool:
    if first.name != second.name or first.role == second.role:
        return False
    mine, others = first.cells(), second.cells()
    return bool(((mine == others).fillna(False) | (mine.isna() & others.isna())).all())


def _text(value: Any) -> str:
    if isinstance(value, pd.Period) and "-" in value.freqstr and "DEC" not in value.freqstr:
        value = f"{value.start_time.date()}/{value.end_time.date()}"  # a fiscal year, say
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return unicodedata.normalize("NFC", text.strip())


def _factorize(values: pd.Series) -> tuple[Indices, Any]:
    """Small whole numbers are their own codes, which saves hashing them."""
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iu" and len(values) > 0:
        array = values.to_numpy()
        lowest, highest = int(array.min()), int(array.max())
        if 0 <= lowest and highest < len(array) // 100:
            codes = array.astype(np.int32)
            if lowest > 0:
                codes -= lowest
            return codes, range(lowest, highest + 1)
    codes, labels = pd.factorize(values.to_numpy() if values.dtype == object else values)
    return codes.astype(np.int32), labels


def _numbers(values: pd.Series, takes_dates: bool) -> Floats | None:
    """Durations in days, and dates in days from 1970. None if the column has text."""
    if values.dtype == object:
        inferred = pd.api.types.infer_dtype(values)
        if inferred in _NUMBERS:
            return np.array(values.where(values.notna(), np.nan), dtype=np.float64)
        values = pd.to_timedelta(values) if inferred == "timedelta" else values
    if values.dtype.kind == "M" and takes_dates:
        values = values.dt.tz_localize(None) - np.datetime64(0, "s")  # the day as it is written
    elif values.dtype.kind in ("mc" if takes_dates else "Mc") or (
            isinstance(values.dtype, pd.PeriodDtype) and not takes_dates):
        raise DataError(f"{values.name} holds {values.dtype} values; make them "
                        + ("dates" if takes_dates else "plain numbers"))
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "D")
    if values.dtype.kind not in "biuf":
        return None
    if isinstance(values.dtype, np.dtype):
        return np.array(values, dtype=np.float64)
    return np.array(values.to_numpy(dtype=np.float64, na_value=np.nan))
