"""Survival data."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _abi
from ._columns import Column, Columns, as_list, fault, few, row_name, to_numbers
from ._context import Blame, Context, Floats, Indices
from ._covariates import Covariates
from ._curves import Curves
from ._data import Data
from ._errors import ArgumentError, DataError
from ._ids import Ids
from ._words import distinct_words, refuse_missing_words, word

_FLAGS = {"0": 0, "false": 0, "no": 0, "1": 1, "true": 1, "yes": 1}


class Survival(Data):
    """Patients, each with a unit, a time, a status and covariates.

    Each column is a name in `table`, or an array. Durations, such as a difference of dates, are
    taken in days. `event` holds 0 and 1, true and false, or yes and no; for any other coding,
    `event_value` is the value, or the values, that mean an event. `censored` replaces `event` for
    the opposite coding. Text and categorical covariates, and those in `factors`, become
    indicators. `curves` maps names to `Curves`. `shift` is added to every time.
    """

    def __init__(self, table: Any = None, *, unit: Column = "unit", time: Column = "time",
                 event: Column | None = None, event_value: object = None,
                 censored: Column | None = None, covariates: Covariates = (),
                 factors: str | Iterable[str] = (), curves: Mapping[str, Curves] | None = None,
                 shift: float = 0) -> None:
        columns = Columns(table)
        units = columns.take("unit", unit)
        self._time = _durations(columns.take("time", time))
        self._event = _events(columns, event, event_value, censored)
        self._shift = shift
        super().__init__(columns, units, covariates, factors, curves)

    def to_frame(self) -> pd.DataFrame:
        """The data as they were understood: unit, time, event, and a column for each covariate."""
        return self._frame({"time": self._time + self._shift, "event": self._event})

    def __repr__(self) -> str:
        return self._describe(f"{len(self)} patients, {self._event.sum()} events")

    def _blame(self, ids: Ids) -> Blame:
        return lambda index: row_name(self._rows, index)

    def _build(self, context: Context, ids: Ids) -> _abi.Handle:
        blame = self._blame(ids)
        patients: _abi.Handle = context.call(
            "survival_new", len(self), ids.numbers("data", self._unit), self._time, self._event,
            blame=blame)
        if self._shift != 0:
            context.call("survival_shift_times", patients, self._shift)
        self._adjust(context, ids, patients, slice(None), blame)
        return patients


def _durations(time: pd.Series) -> Floats:
    return to_numbers(time / pd.Timedelta(days=1) if time.dtype.kind == "m" else time)


def _events(columns: Columns, event: Column | None, event_value: object,
            censored: Column | None) -> Indices:
    if censored is not None:
        if event is not None or event_value is not None:
            raise ArgumentError("censored replaces event and event_value; give one or the other")
        return 1 - _flags(columns.take("censored", censored))
    status = columns.take("event", "event" if event is None else event)
    if event_value is None:
        return _flags(status)
    codes, distinct = distinct_words(status)
    refuse_missing_words(status, codes, distinct, "fill in or drop such rows")
    wanted = [word(value).lower() for value in as_list(event_value)]
    for value in wanted:
        if not (distinct == value).any():
            raise DataError(f"{status.name} is never {value!r}, the event_value; "
                            f"it holds {few(status.unique())}")
    return np.array(distinct.isin(wanted).to_numpy()[codes], dtype=np.int32)


def _flags(status: pd.Series) -> Indices:
    codes, distinct = distinct_words(status)
    flags = np.array([_FLAGS.get(each, -1) for each in distinct])[codes]
    if (flags < 0).any():
        raise fault(status, flags < 0, "but must be 0 or 1, true or false, or yes or no; for "
                    "another coding, give event_value, the value that means an event")
    return np.array(flags, dtype=np.int32)
