"""Functional covariates."""

from collections.abc import Mapping
from typing import Any, Literal

import pandas as pd

from . import _abi, _enums
from ._columns import Column, Columns, row_name
from ._context import Context
from ._errors import ArgumentError
from ._ids import Ids


class Curves:
    """A covariate that each unit has measured over time, with a row for each measurement.

    Each unit's curve is fitted to `basis_size` functions of `basis`; by default, to as many as the
    time points allow, up to 15. Principal components are considered until they hold a share
    `inertia` of the variation, by default 0.95.
    """

    def __init__(self, table: Any = None, *, unit: Column = "unit", time: Column = "time",
                 value: Column = "value", basis: Literal["bspline", "fourier"] = "bspline",
                 basis_size: int | None = None, inertia: float | None = None) -> None:
        columns = Columns(table)
        self._unit = columns.take("unit", unit)
        self._time = columns.numbers("time", time)
        self._value = columns.numbers("value", value)
        self._rows = columns.rows
        self._basis = _enums.choice(_enums.Basis, "basis", basis)
        self._basis_size = basis_size or 0
        self._inertia = inertia

    def to_frame(self) -> pd.DataFrame:
        """The columns unit, time and value."""
        return pd.DataFrame({"unit": self._unit.array, "time": self._time, "value": self._value},
                            index=self._rows)

    def __repr__(self) -> str:
        return f"<Curves: {len(self._rows)} points in {self._unit.nunique()} units>"

    def _add(self, context: Context, ids: Ids, data: _abi.Handle, name: str) -> None:
        """Adds the curves to the library's survival or areal data."""
        def blame(index: int) -> str:
            return f"curves {name!r}, {row_name(self._rows, index)}"

        units = ids.numbers(f"curves {name!r}", self._unit)
        curves = context.call("curves_new", len(ids), len(units), units, self._time, self._value,
                              blame=blame)
        context.call("curves_set_basis", curves, self._basis, self._basis_size)
        if self._inertia is not None:
            context.call("curves_set_inertia", curves, self._inertia)
        context.call(f"{type(data).__name__}_add_curves", data, name, curves, blame=blame)


def by_name(curves: Mapping[str, Curves] | None) -> dict[str, Curves]:
    if curves is None:
        return {}
    if not isinstance(curves, Mapping) or not all(isinstance(c, Curves) for c in curves.values()):
        raise ArgumentError("curves must map names to Curves, as in {'ozone': Curves(table)}")
    return {str(name): each for name, each in curves.items()}
