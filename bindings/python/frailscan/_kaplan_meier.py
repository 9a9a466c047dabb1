"""Kaplan-Meier curves."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from . import _abi, _enums, _plot
from ._context import Context, copy_array
from ._errors import ArgumentError
from ._map import Map
from ._survival import Survival


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """Survival inside and outside a set of units, not adjusted for covariates.

    Each curve has a row for each distinct time: the `survival` just after it, and the number
    `at_risk` just before. A median is NaN if its curve stays above one half.
    """

    inside: pd.DataFrame
    outside: pd.DataFrame
    median_survival_inside: float
    median_survival_outside: float

    def plot(self, ax: Any = None) -> Any:
        """Draws both curves on matplotlib axes, new ones by default, and returns those."""
        return _plot.survival_curves(ax, {"Inside": self.inside, "Outside": self.outside})


def kaplan_meier(data: Survival, map: Map, units: Iterable[Any]) -> KaplanMeier:
    """The curves of the patients inside and outside `units`."""
    if not isinstance(data, Survival):
        raise ArgumentError("Kaplan-Meier curves need Survival data")
    context = Context(map._ids.name)
    patients = data._build(context, map._ids)
    numbers = map._ids.numbers("units", units)
    inside, outside = (context.call("kaplan_meier_new", patients, len(numbers), numbers, side)
                       for side in (_enums.Side.INSIDE, _enums.Side.OUTSIDE))
    median = _abi.function("kaplan_meier_median")
    return KaplanMeier(_steps(context, inside), _steps(context, outside),
                       median(inside), median(outside))


def _steps(context: Context, curve: _abi.Handle) -> pd.DataFrame:
    count, *pointers = context.call("kaplan_meier_steps", curve)
    time, survival, at_risk = (copy_array(pointer, count) for pointer in pointers)
    return pd.DataFrame({"survival": survival, "at_risk": at_risk.astype(int)},
                        index=pd.Index(time, name="time"))
