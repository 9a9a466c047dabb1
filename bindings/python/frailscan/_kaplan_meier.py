"""Kaplan-Meier curves, net survival and cumulative incidence."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from . import _abi, _enums, _plot
from ._context import Context, copy_array, few
from ._errors import ArgumentError
from ._map import Map
from ._stored import Stored
from ._survival import Survival


@dataclass(frozen=True, eq=False)
class KaplanMeier(Stored):
    """Survival inside and outside a set of units, not adjusted for covariates.

    Each curve has a row for each distinct time: the `survival` just after it, and the number
    `at_risk` just before. A median is NaN if its curve stays above one half. With the
    `estimator` "incidence", the first column is `incidence`, and there is no median.
    """

    inside: pd.DataFrame
    outside: pd.DataFrame
    median_survival_inside: float
    median_survival_outside: float
    estimator: str = "kaplan_meier"

    def plot(self, ax: Any = None) -> Any:
        """Draws both curves on matplotlib axes, new ones by default, and returns those."""
        return _plot.survival_curves(ax, {"Inside": self.inside, "Outside": self.outside},
                                     self.estimator)


def kaplan_meier(data: Survival, map: Map, units: Iterable[Any], *,
                 estimator: Literal["kaplan_meier", "net_survival", "incidence", None] = None
                 ) -> KaplanMeier:
    """The curves of the patients inside and outside `units`.

    By default they suit the data: Pohar Perme's net survival with a life table, and Aalen and
    Johansen's cumulative incidence with competing events.
    """
    if not isinstance(data, Survival):
        raise ArgumentError("Kaplan-Meier curves need Survival data")
    has_life_table = any(key.startswith("life_table") for key in data._tables)
    name = estimator or ("net_survival" if has_life_table else
                         "incidence" if data._table.setting("competing") else "kaplan_meier")
    estimators = {member.name.lower(): member for member in _enums.Estimator}
    if name not in estimators:
        raise ArgumentError(f"estimator is {name!r}; it must be one of {few(estimators)}")
    analysis = map._analysis()
    data._give(analysis)
    context, chosen, patients = analysis.context, estimators[name], analysis.lend("read", 2)[1]
    numbers = map._ids.numbers("units", units)
    inside, outside = (
        context.call("kaplan_meier_new_by", patients, len(numbers), numbers, side, chosen)
        for side in (_enums.Side.INSIDE, _enums.Side.OUTSIDE))
    median = _abi.function("kaplan_meier_median")
    column = "incidence" if name == "incidence" else "survival"
    return KaplanMeier(_steps(context, inside, column), _steps(context, outside, column),
                       median(inside), median(outside), name)


def _steps(context: Context, curve: _abi.Handle, column: str) -> pd.DataFrame:
    count, *pointers = context.call("kaplan_meier_steps", curve)
    time, values, at_risk = (copy_array(pointer, count) for pointer in pointers)
    return pd.DataFrame({column: values, "at_risk": at_risk.astype(int)},
                        index=pd.Index(time, name="time"))
