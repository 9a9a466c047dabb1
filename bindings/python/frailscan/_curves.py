"""Functional covariates."""

from collections.abc import Mapping
from typing import Any, Literal

import pandas as pd

from . import _enums
from ._analysis import SETTINGS, Analysis, to_text
from ._columns import Column, Columns
from ._context import Context
from ._errors import ArgumentError
from ._stored import Stored
from ._table import Table


class Curves(Stored):
    """A covariate that each unit has measured over time, with a row for each measurement.

    Each unit's curve is fitted to `basis_size` functions of `basis`; by default, to as many as the
    time points allow, up to 15. Principal components are considered until they hold a share
    `inertia` of the variation, by default 0.95. `missing` is as for `Survival`.
    """

    def __init__(self, table: Any = None, *, unit: Column = "unit", time: Column = "time",
                 value: Column = "value", basis: Literal["bspline", "fourier"] = "bspline",
                 basis_size: int | None = None, inertia: float | None = None,
                 missing: object = None) -> None:
        columns = Columns(table)
        units, times, values = (columns.find(role, column) for role, column in
                                (("unit", unit), ("time", time), ("value", value)))
        self._table = _points(columns.rows, units, times, values)
        self._table.set("missing", missing)
        context = Context()
        self._rows = columns.rows[self._table.positions(context, self._table.read(context))]
        self._table.warnings = context.warnings
        self._basis, self._basis_size, self._inertia = basis, basis_size or 0, inertia
        Analysis().set(self._settings())

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_table" not in state:  # as 0.1.0 pickled it
            state["_table"] = _points(state["_rows"], state.pop("_unit"),
                                      pd.Series(state.pop("_time"), name="time"),
                                      pd.Series(state.pop("_value"), name="value"))
        if not isinstance(state["_basis"], str):  # as 0.2.0 did too
            state["_basis"] = state["_basis"].name.lower()
        self.__dict__.update(state)

    def to_frame(self) -> pd.DataFrame:
        """The columns unit, time and value."""
        context = Context()
        return self._table.to_frame(context, self._table.read(context))

    def __repr__(self) -> str:
        return f"<Curves: {len(self._rows)} points in {self.to_frame()['unit'].nunique()} units>"

    def _settings(self) -> dict[str, Any]:
        """Those that are not the default."""
        return {"basis": None if self._basis == SETTINGS["basis"]["default"] else self._basis,
                "basis_size": self._basis_size or None, "inertia": self._inertia}

    def _give(self, analysis: Analysis, name: str) -> None:
        key = f"curves:{name}"
        analysis.context.warnings += [f"{key}{mark} {text}" for text in self._table.warnings
                                      for mark in ":,"]
        for role, names in self._table.give(analysis, key).items():
            analysis.call("describe", key, None, role, names[0])
        for fact, value in self._settings().items():
            if value is not None:
                analysis.call("describe", key, None, fact, to_text(fact, value))


def _points(rows: pd.Index, unit: pd.Series, time: pd.Series, value: pd.Series) -> Table:
    table = Table(_enums.TableKind.CURVES, rows, unit)
    table.add("time", time)
    table.add("value", value)
    return table


def by_name(curves: Mapping[str, Curves] | None) -> dict[str, Curves]:
    if curves is None:
        return {}
    if not isinstance(curves, Mapping) or not all(isinstance(c, Curves) for c in curves.values()):
        raise ArgumentError("curves must map names to Curves, as in {'ozone': Curves(table)}")
    return {str(name): each for name, each in curves.items()}
