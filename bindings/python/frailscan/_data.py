"""What survival and areal data have in common: a table with units and covariates, and curves."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import _abi
from ._analysis import MODELS, SETTINGS, Analysis, refuse_misplaced, to_text, type_of
from ._columns import Column, Columns, as_list, is_frame, to_frame
from ._context import Context
from ._curves import Curves, by_name
from ._errors import ArgumentError, DataError
from ._options import Options
from ._stored import Stored
from ._table import Table, holds_durations, made_columns, whole_table

# Names of columns, or a data frame or mapping from each covariate's name to its column.
Covariates = str | Iterable[str] | Mapping[str, Column]

# The trait of the models that read each outcome.
_TRAITS = {"time": "survival", "value": "values", "population": "poisson", "controls": "bernoulli",
           "cases": "cases"}


class Data(Stored):
    _kind: int

    def __init__(self, columns: Columns, unit: Column, settings: Mapping[str, Any],
                 covariates: Covariates, factors: str | Iterable[str],
                 curves: Mapping[str, Curves] | None, tables: dict[str, Table]) -> None:
        """`settings` are the catalogue's, and `tables` the analysis's others, each by its name."""
        given = {name: value for name, value in settings.items()
                 if type_of(name) and value is not None}
        refuse_misplaced(given.keys() & {"model", "suppress", *Options.__annotations__}, "scan")
        tables |= {name: whole_table(given.pop(name))
                   for name in list(given) if type_of(name) == "table"}
        units = columns.find("unit", unit)
        found = {role: columns.find(role, given.pop(role))
                 for role in list(given) if type_of(role) == "column"}
        listed = [*_with_roles(columns, covariates, as_list(factors))]
        listed += [(role, columns.find(role, name)) for role in list(given)
                   if type_of(role) == "columns" for name in as_list(given.pop(role))]
        self._table, self._tables = Table(self._kind, columns.rows, units), tables
        for role, values in [*_keep_hours(found).items(), *listed]:
            if (role in ("time", "entry") and given.get("time_unit", "days") != "days"
                    and holds_durations(values)):
                raise DataError(f"{values.name} holds durations, which are taken in days: leave "
                                "out time_unit")
            self._table.add(role, values)
        for name, value in given.items():
            if isinstance(value, Mapping) and type_of(name) == "text":
                value = [f"{key}={each}" for key, each in value.items()]
            self._table.set(name, value if type_of(name) == "list" else to_text(name, value))
        self.curves = by_name(curves)
        context, [intake] = self._read(1)
        self._table.warnings = context.warnings
        self._rows = columns.rows[self._table.positions(context, intake)]
        self._covariate_names = [name for role, name, _ in made_columns(context, intake)
                                 if role == "covariates"]

    def __len__(self) -> int:
        return len(self._rows)

    def to_frame(self) -> pd.DataFrame:
        """The data as they were understood: unit, the outcome, and a column for each covariate."""
        context, [intake] = self._read(1)
        return self._table.to_frame(context, intake)

    @property
    def _outcome(self) -> list[str]:
        return ["time"]

    def _give(self, analysis: Analysis) -> None:
        """The model that this sets is one that reads such data, until the scan's own is set."""
        analysis.context.warnings += self._table.warnings
        # Curves have missing codes of their own, which a setting would add to.
        shared = SETTINGS.keys() - ({"missing"} if self.curves else set())
        settings = self._table.give(analysis, "data", shared)
        for key, table in self._tables.items():
            table.give(analysis, key)
        for name, curves in self.curves.items():
            curves._give(analysis, name)
        bases = [curves._settings() for curves in self.curves.values()]
        if bases and all(each == bases[0] for each in bases):  # then the report can state it
            settings.update({name: value for name, value in bases[0].items() if value is not None})
        for role, names in list(settings.items()):
            if names == [role] == [SETTINGS[role]["default"]]:  # which a report need not state
                analysis.call("describe", "data", None, role, settings.pop(role)[0])
        trait = _TRAITS[self._outcome[-1]]
        model = next(name for name, each in MODELS.items() if trait in each["traits"])
        analysis.set({**settings, "model": model})

    def _read(self, n_outputs: int) -> tuple[Context, list[_abi.Handle]]:
        """The intake, and perhaps the patients, without a map."""
        analysis = Analysis()
        self._give(analysis)
        return analysis.context, analysis.lend("read", n_outputs)

    def _restore(self, state: dict[str, Any], outcome: Mapping[str, Any]) -> None:
        """A pickle of 0.1.0 has the columns as they were understood, with this `outcome`. One of
        0.2.0 has any second table within the first."""
        if "_table" not in state:
            table = Table(self._kind, state["_rows"], state["_unit"])
            for role, values in outcome.items():
                table.add(role, pd.Series(values, name=role))
            for name, values in state["_covariates"].items():
                table.add("covariates", pd.Series(values, name=name))
            state = {"_table": table, "_rows": state["_rows"], "curves": state["curves"],
                     "_covariate_names": list(state["_covariates"])}
        self._tables = {}
        if (second := vars(state["_table"]).pop("at_risk", None)) is not None:
            self._tables["life_table" if "unit" not in second.roles else second.roles[1]] = second
        self.__dict__.update(state)

    def _describe(self, outcome: str) -> str:
        adjusted = ", ".join([*self._covariate_names, *self.curves]) or "none"
        return f"<{type(self).__name__}: {outcome}; covariates: {adjusted}>"


def _keep_hours(found: dict[str, pd.Series]) -> dict[str, pd.Series]:
    """Zoned times of day go as text, whose offsets keep the time between them exact."""
    ends = {role: found[role] for role in ("start", "end")
            if role in found and isinstance(found[role].dtype, pd.DatetimeTZDtype)}
    clocks = [each.dt.tz_localize(None).dropna() for each in ends.values()]
    if len(ends) < 2 or all(each.equals(each.dt.normalize()) for each in clocks):
        return found
    return {**found, **{role: each.astype(object) for role, each in ends.items()}}


def _with_roles(columns: Columns, covariates: Covariates,
                factors: list[str]) -> Iterable[tuple[str, pd.Series]]:
    """The columns to adjust for. A factor is a covariate whether or not it is listed as one."""
    named: Any = to_frame(covariates) if is_frame(covariates) else covariates
    if is_frame(covariates) and not isinstance(covariates, pd.DataFrame):
        named = {name: values.array for name, values in named.items()}  # it has no index to match
    if isinstance(named, (Mapping, pd.DataFrame)):
        sources = {str(name): column for name, column in named.items()}
    else:
        sources = {_checked_name(name): name for name in as_list(named)}
    sources.update({_checked_name(name): name for name in factors if name not in sources})
    for name, column in sources.items():
        values = columns.find(name, column).rename(name)
        is_factor = name in factors or isinstance(values.dtype, pd.CategoricalDtype)
        yield "factors" if is_factor else "covariates", values


def _checked_name(name: object) -> str:
    if not isinstance(name, str):
        raise ArgumentError("covariates need names: give arrays as {'age': ages}")
    return name
