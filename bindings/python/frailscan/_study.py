"""Power studies, here or on a cluster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from . import _abi, _dask
from ._context import Context, Floats, copy_array
from ._design import Design, simulate
from ._enums import Outcome, StudyValue, Test
from ._errors import ArgumentError, DataError
from ._models import Model, to_model
from ._options import Options, Settings
from ._progress import Progress, reporter

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Data sets differ in cost, so several ranges for each thread even out the load.
_RANGES_PER_THREAD = 4
_SAMPLES_TO_TRY = 100


@dataclass(frozen=True)
class _Job:
    design: Design
    model: Model
    settings: Settings

    def table(self, context: Context, first: int, count: int,
              progress: Progress | None = None) -> Floats:
        """The outcomes of a range of data sets."""
        study = context.call("study_new")
        context.run("study_run", study, self.design._build(context), self._model(context),
                    self.settings.build(context), first, count, progress=progress)
        rows, columns, values = context.call("study_table", study)
        return copy_array(values, rows * columns).reshape(rows, columns)

    def _model(self, context: Context, index: int = 0) -> _abi.Handle:
        """A study takes its model's settings but not its data, so any sound data set will do."""
        map = self.design.map
        sample = simulate(self.design, seed=self.settings.values["seed"], index=index)
        try:
            return self.model._build(context, sample, map, map._graph(context))
        except DataError:
            if index == _SAMPLES_TO_TRY:
                raise
        return self._model(context, index + 1)

    def table_on_worker(self, first: int, count: int) -> Floats:
        return self.table(self.settings.context(default_threads=1), first, count)


class Study:
    """What `power` found.

    outcomes: a row for each data set, by its index in `simulate`, about its first cluster. The
        p-values are NaN if it could not be analysed.
    model: as asked for.
    """

    def __init__(self, table: Floats, model: Model, level: float) -> None:
        self._table, self._level = table, level
        self._is_calibrated = model._calibrates()
        self.model = model
        outcomes = pd.DataFrame({which.name.lower(): table[:, which] for which in Outcome})
        calibrated = outcomes.pop("p_calibrated")
        if self._is_calibrated:
            outcomes.insert(0, "p_calibrated", calibrated)
        self.outcomes: pd.DataFrame = outcomes.rename_axis("index")

    def summary(self, level: float | None = None) -> pd.DataFrame:
        """The rejection rate with its 95% interval, and how well the clusters were placed.

        There is a row for each p-value, the one to act on first. `level` defaults to the study's.
        """
        context = Context()
        study: _abi.Handle = context.call("study_new")
        context.call("study_add_table", study, *self._table.shape, self._table)
        level = self._level if level is None else level
        tests = {"p_calibrated": Test.DEFAULT} if self._is_calibrated else {}
        tests["p_value"] = Test.PUBLISHED
        summary = pd.DataFrame({
            which.name.lower(): [context.call("study_summary", study, test, level, which)
                                 for test in tests.values()]
            for which in StudyValue
        }, index=pd.Index(list(tests), name="test"))
        return summary.astype({"data_sets": int, "failures": int})

    def __repr__(self) -> str:
        summary = self.summary().dropna(axis="columns", how="all").T
        text = summary.rename_axis(columns=None).to_string(float_format="{:.4g}".format)
        return f"{self.model!r}, at level {self._level}\n{text}"


def power(design: Design, model: Model | str = "frailty", *, data_sets: int = 100,
          **options: Unpack[Options]) -> Study:
    """Draws `data_sets` from the design and scans each, to learn what a model could detect.

    With no cluster in the design, the rejection rate is the test's size. `model` and the keywords
    are as for `scan`.
    """
    if not hasattr(data_sets, "__index__") or data_sets < 1:
        raise ArgumentError(f"data_sets must be a whole number above 0, not {data_sets!r}")
    job = _Job(design, to_model(model), Settings(options, design.map._ids))
    client = options.get("client")
    with reporter(options.get("progress")) as progress:
        if client is None:
            table = job.table(job.settings.context(), 0, data_sets, progress)
        else:
            parts = _dask.spread(client, job.table_on_worker, data_sets, stage="data sets",
                                 per_thread=_RANGES_PER_THREAD, progress=progress)
            table = np.vstack(parts)
    if np.isnan(table[:, Outcome.P_VALUE]).all():
        raise DataError("no data set could be analysed; scan one from simulate to see why")
    return Study(table, job.model, job.settings.values["level"])
