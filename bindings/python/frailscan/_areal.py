"""Areal data."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import _enums
from ._columns import Column, Columns, as_list, is_frame
from ._curves import Curves
from ._data import Covariates, Data
from ._errors import ArgumentError
from ._table import Table

_OUTCOMES = (["value"], ["cases", "population"], ["cases", "controls"], ["cases"])


class Areal(Data):
    """An outcome for each unit of the map, in any order.

    Each column is a name in `table`, or an array. The outcome is a `value` for the Gaussian family,
    `cases` and `population` for Poisson, or `cases` and `controls` for Bernoulli; it defaults to
    the columns of those names. `covariates`, `factors`, `curves` and `missing` are as for
    `Survival`. With a `count` of individuals, a unit may have several values.

    Counts may have several rows for a unit. `strata` names the columns, such as age group and sex,
    by which they are standardised. With a `date` the scan is in space and time, and `cases` alone
    or a row for each will do for the permutation scan. `interval` is "year", "month", "week",
    "day", or "none" for space alone, and `interval_length` how many make one. `study_period` is a
    pair: its first and last days, months or years. `trend` is "log-linear" or "nonparametric".

    `population` or `controls` may be a data frame of its own, with a column of that name and the
    same names for the unit, the strata and any date. Its dated populations are censuses.

    Any other setting of the data that frailscan(1) lists is a keyword too.
    """

    _kind = _enums.TableKind.AREAL

    def __init__(self, table: Any = None, *, unit: Column = "unit", value: Column | None = None,
                 cases: Column | None = None, population: Column | None = None,
                 controls: Column | None = None, covariates: Covariates = (),
                 factors: str | Iterable[str] = (), curves: Mapping[str, Curves] | None = None,
                 missing: object = None, count: Column | None = None,
                 strata: str | Iterable[str] = (), date: Column | None = None,
                 date_format: str | None = None, interval: str | None = None,
                 interval_length: int | None = None, study_period: Iterable[object] | None = None,
                 trend: str | None = None, **settings: Any) -> None:
        columns, strata = Columns(table), as_list(strata)
        given = {"value": value, "cases": cases, "population": population, "controls": controls}
        tables = {role: _at_risk(role, given.pop(role), unit, date, strata, missing)
                  for role in ("population", "controls") if is_frame(given[role])}
        outcome: Any = ({**given, "cases": "cases" if cases is None else cases} if tables
                        else _outcome_columns(columns, given, date is not None))
        settings.update(outcome, count=count, date=date, strata=strata, missing=missing,
                        date_format=date_format, trend=None if trend == "none" else trend,
                        interval=interval, interval_length=interval_length,
                        study_period=study_period)
        super().__init__(columns, unit, settings, covariates, factors, curves, tables)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._restore(state, state.get("_outcome", {}))

    def __repr__(self) -> str:
        rows = "units" if len(set(self._table.unit)) == len(self._table.unit) else "rows"
        return self._describe(f"{' and '.join(self._outcome)} in {len(self)} {rows}")

    @property
    def _outcome(self) -> list[str]:
        given = {*self._table.roles, *self._tables}
        return next((roles for roles in _OUTCOMES if set(roles) <= given), ["cases"])


def _at_risk(role: str, frame: Any, unit: Column, date: Column | None, strata: list[str],
             missing: object) -> Table:
    columns = Columns(frame)
    units = columns.find("unit", unit if isinstance(unit, str) else "unit")
    table = Table(_enums.TableKind.AT_RISK, columns.rows, units)
    table.add(role, columns.find(role, role))
    dates = [name for name in (date, "date", "year") if isinstance(name, str) and name in columns]
    for kind, name in [*(("date", name) for name in dates[:1]), *(("strata", s) for s in strata)]:
        table.add(kind, columns.find(kind, name))
    table.set("missing", missing)
    return table


def _outcome_columns(columns: Columns, given: dict[str, Column | None],
                     has_dates: bool) -> dict[str, Column | None]:
    """The one kind of outcome that holds all that was given, and whose rest is in the table."""
    named = {role: column for role, column in given.items() if column is not None}
    fitting = [roles for roles in _OUTCOMES if named.keys() <= set(roles)
               and all(role in named or role in columns for role in roles)]
    if has_dates and not named and not fitting:
        return {}
    if len(fitting) > 1 or not has_dates:
        fitting = [roles for roles in fitting if roles != ["cases"]]
    if len(fitting) != 1:
        raise ArgumentError("give either value, or cases and population, or cases and controls")
    return {role: named.get(role, role) for role in fitting[0]}
