"""Power studies, here or on a cluster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from . import _abi, _dask, _enums
from ._analysis import Analysis
from ._context import Context, Floats, copy_array
from ._design import Design
from ._errors import ArgumentError, DataError
from ._models import Model, to_model
from ._options import Options
from ._progress import Progress, reporter
from ._scan import give_model, split_options
from ._stored import Stored

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Data sets differ in cost, so several ranges for each thread even out the load.
_RANGES_PER_THREAD = 4


@dataclass(frozen=True)
class _Job:
    design: Design
    model: Model
    settings: dict[str, Any]

    def analysis(self) -> Analysis:
        analysis = self.design._analysis()
        give_model(analysis, self.design.map, self.model, self.settings)
        return analysis

    def table_on_worker(self, first: int, count: int) -> Floats:
        analysis = self.analysis()
        analysis.set({"index": int(analysis.get("index")) + first, "data_sets": count,
                      "threads": self.settings.get("threads", 1)})
        return _outcomes(analysis, None)


def _outcomes(analysis: Analysis, progress: Progress | None) -> Floats:
    study = analysis.run("power", progress=progress)
    rows, columns, values = analysis.context.call("study_table", study)
    return copy_array(values, rows * columns).reshape(rows, columns)


class Study(Stored):
    """What `power` found.

    outcomes: a row for each data set, by its index in `simulate`, about its first cluster. The
        p-values are NaN if it could not be analysed.
    model: as asked for.
    """

    def __init__(self, table: Floats, model: Model, level: float, is_calibrated: bool) -> None:
        self._table, self._level = table, level
        self._is_calibrated = is_calibrated
        self.model = model
        outcomes = pd.DataFrame({which.name.lower(): table[:, which] for which in _enums.Outcome})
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
        tests = {"p_calibrated": _enums.Test.DEFAULT} if self._is_calibrated else {}
        tests["p_value"] = _enums.Test.PUBLISHED
        summary = pd.DataFrame({
            which.name.lower(): [context.call("study_summary", study, test, level, which)
                                 for test in tests.values()]
            for which in _enums.StudyValue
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
    settings, client, shown = split_options({**options, "data_sets": data_sets})
    job = _Job(design, to_model(model), settings)
    if {"gaussian": "values"}.get(design.kind, design.kind) not in job.model._traits:
        raise ArgumentError(f"the {job.model.name} model does not suit a {design.kind} design")
    analysis = job.analysis()
    with reporter(shown) as progress:
        if client is None or data_sets == 0:
            table = _outcomes(analysis, progress)
        else:
            analysis.run("check", "power")
            table = np.vstack(_dask.spread(client, job.table_on_worker, data_sets,
                                           stage="data sets", per_thread=_RANGES_PER_THREAD,
                                           progress=progress))
    if np.isnan(table[:, _enums.Outcome.P_VALUE]).all():
        raise DataError("no data set could be analysed; scan one from simulate to see why")
    return Study(table, job.model, float(analysis.get("level")),
                 job.model._calibrates({"no_calibrate": analysis.get("no_calibrate") == "yes"}))
