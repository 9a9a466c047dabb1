"""Survival data."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import _enums
from ._columns import Column, Columns, as_list, is_frame
from ._context import copy_array
from ._curves import Curves
from ._data import Covariates, Data
from ._errors import ArgumentError
from ._table import Table, whole_table


class Survival(Data):
    """Patients, each with a unit, a time, a status and covariates.

    Each column is a name in `table`, or an array. Durations are taken in days, as is the time from
    the dates in `start` to those in `end`, which replace `time`. `date_format` says how to read
    dates that have two readings, and `closing_date` is the study's last day. `event` holds 0 and 1,
    true and false, or yes and no; for any other coding, `event_value` is the value, or the values,
    that mean an event. `censored` replaces `event` for the opposite coding. `count` is the number
    of patients that a row stands for.

    Text and categorical covariates, and those in `factors`, become indicators. `curves` maps names
    to `Curves`. Rows that hold a code in `missing`, such as 9999 or {"age": [998, 999]}, are left
    out. Everybody is censored at the time `horizon`, and then `shift` is added to every time.

    With a `date`, such as that of diagnosis, the exponential and Cox scans search space and time.
    `interval`, `interval_length` and `study_period` are as for `Areal`.

    A patient is at risk only after the time `entry`, and with a `period` of two dates, only from
    the first up to the second. The columns in `strata` have a baseline hazard each. `competing` is
    the value, or the values, of `event` that mean a competing event. With a `life_table`, which
    is a data frame or a list or mapping of them, the frailty scan compares excess hazards: `age` is
    in years at `start`, and `life_table_by` names the other columns that both tables have. For
    these, `time` may replace `end`, in days or in a `time_unit`.

    Any other setting of the data that frailscan(1) lists is a keyword too.
    """

    _kind = _enums.TableKind.SURVIVAL

    def __init__(self, table: Any = None, *, unit: Column = "unit", time: Column | None = None,
                 start: Column | None = None, end: Column | None = None,
                 date_format: str | None = None, closing_date: object = None,
                 event: Column | None = None, event_value: object = None,
                 censored: Column | None = None, count: Column | None = None,
                 covariates: Covariates = (), factors: str | Iterable[str] = (),
                 curves: Mapping[str, Curves] | None = None, missing: object = None,
                 horizon: float | None = None, shift: float = 0, date: Column | None = None,
                 interval: str | None = None, interval_length: int | None = None,
                 study_period: Iterable[object] | None = None, entry: Column | None = None,
                 period: Iterable[object] | None = None, strata: str | Iterable[str] = (),
                 competing: object = None, life_table: Any = None, age: Column | None = None,
                 life_table_by: str | Iterable[str] = (), time_unit: str | None = None,
                 **settings: Any) -> None:
        columns = Columns(table)
        if time is None and end is None and (start is None or "time" in columns):
            time = "time"
        settings.update(
            time=time, start=start, end=end,
            event="event" if event is None and censored is None else event,
            censored=censored, count=count, date=date, entry=entry, age=age, strata=strata,
            life_table_by=life_table_by, event_value=event_value, date_format=date_format,
            closing_date=closing_date, missing=missing, competing=competing, period=period,
            time_unit=time_unit, horizon=horizon, shift=shift or None, interval=interval,
            interval_length=interval_length, study_period=study_period)
        super().__init__(columns, unit, settings, covariates, factors, curves,
                         {} if life_table is None else _life_tables(life_table))

    def __setstate__(self, state: dict[str, Any]) -> None:
        horizon, shift = state.pop("_horizon", None), state.pop("_shift", 0)  # of older releases
        self._restore(state, {role: state.get(f"_{role}") for role in ("time", "event")})
        self._table.set("horizon", horizon)
        self._table.set("shift", shift or None)

    def to_frame(self) -> pd.DataFrame:
        """The data as they were understood: unit, time, event, and a column for each covariate."""
        if len(self) == 0 or not (self._table.setting("horizon") or self._table.setting("shift")):
            return super().to_frame()
        context, (intake, patients) = self._read(2)
        count, _, time, event = context.call("survival_individuals", patients)
        entry, _, competing = context.call("survival_follow_up", patients)
        changed = {"time": time, "event": event, "entry": entry, "competing": competing}
        return self._table.to_frame(context, intake, **{
            role: copy_array(values, count) for role, values in changed.items() if values})

    def __repr__(self) -> str:
        return self._describe(f"{len(self)} patients, {self.to_frame().iloc[:, 2].sum()} events")


def _life_tables(given: Any) -> dict[str, Table]:
    """Each goes to the library whole, which works out its layout. A key may tell its sex."""
    if isinstance(given, (str, os.PathLike)):
        raise ArgumentError("life_table must be a data frame, or a list or mapping of them")
    if isinstance(given, Mapping) and given and all(map(is_frame, given.values())):
        return {f"life_table:{name}": whole_table(frame, " ".join(map(str, as_list(name))))
                for name, frame in given.items()}
    if isinstance(given, (list, tuple)) and given:
        return {f"life_table:{place}": whole_table(frame) for place, frame in enumerate(given)}
    return {"life_table": whole_table(given)}
