"""Areal data."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import _abi
from ._columns import Column, Columns, fault, to_numbers
from ._context import Blame, Context, Floats
from ._covariates import Covariates
from ._curves import Curves
from ._data import Data
from ._errors import ArgumentError
from ._ids import Ids

_OUTCOMES = (["value"], ["cases", "population"], ["cases", "controls"])


class Areal(Data):
    """An outcome for each unit of the map, in any order.

    Each column is a name in `table`, or an array. The outcome is a `value` for the Gaussian family,
    `cases` and `population` for Poisson, or `cases` and `controls` for Bernoulli; it defaults to
    the columns of those names. `covariates`, `factors` and `curves` are as for `Survival`.
    """

    def __init__(self, table: Any = None, *, unit: Column = "unit", value: Column | None = None,
                 cases: Column | None = None, population: Column | None = None,
                 controls: Column | None = None, covariates: Covariates = (),
                 factors: str | Iterable[str] = (),
                 curves: Mapping[str, Curves] | None = None) -> None:
        columns = Columns(table)
        given = {"value": value, "cases": cases, "population": population, "controls": controls}
        units = columns.take("unit", unit)
        self._outcome = {role: _numbers(role, columns.take(role, column))
                         for role, column in _outcome_columns(columns, given).items()}
        super().__init__(columns, units, covariates, factors, curves)

    def to_frame(self) -> pd.DataFrame:
        """The data as they were understood: unit, the outcome, and a column for each covariate."""
        return self._frame(self._outcome)

    def __repr__(self) -> str:
        return self._describe(f"{' and '.join(self._outcome)} in {len(self)} units")

    def _blame(self, ids: Ids) -> Blame:
        return ids.name

    def _build(self, context: Context, ids: Ids) -> _abi.Handle:
        order = ids.order("data", self._unit)
        columns = {role: values[order] for role, values in self._outcome.items()}
        if "controls" in columns:
            columns["population"] = columns["cases"] + columns["controls"]
        areal: _abi.Handle = context.call(
            "areal_new", len(ids), columns.get("value", columns.get("cases")),
            columns.get("population"), blame=ids.name)
        self._adjust(context, ids, areal, order, ids.name)
        return areal


def _outcome_columns(columns: Columns, given: dict[str, Column | None]) -> dict[str, Column]:
    """The one kind of outcome that holds all that was given, and whose rest is in the table."""
    named = {role: column for role, column in given.items() if column is not None}
    fitting = [roles for roles in _OUTCOMES if named.keys() <= set(roles)
               and all(role in named or role in columns for role in roles)]
    if len(fitting) != 1:
        raise ArgumentError("give either value, or cases and population, or cases and controls")
    return {role: named.get(role, role) for role in fitting[0]}


def _numbers(role: str, values: pd.Series) -> Floats:
    numbers = to_numbers(values)
    # The library sees only their sum with the cases.
    if role == "controls" and (numbers < 0).any():
        raise fault(values, numbers < 0, "but a count cannot be negative")
    return numbers
