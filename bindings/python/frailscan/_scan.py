"""Running a scan, here or on a cluster."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _dask, _enums
from ._analysis import SETTINGS, Analysis, refuse_misplaced
from ._areal import Areal
from ._columns import as_list
from ._context import Floats
from ._errors import ArgumentError
from ._map import Map
from ._models import Model, to_model
from ._options import Options
from ._progress import reporter
from ._report import Report, least_count
from ._result import Result
from ._survival import Survival

if TYPE_CHECKING:
    from typing_extensions import Unpack


def split_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], Any, Any]:
    """The library's settings, which a worker needs too; the client; and the progress."""
    settings = {name: value for name, value in options.items()
                if value is not None or name not in SETTINGS}
    known = [SETTINGS[name] for name in settings if name in SETTINGS and name != "nearest"]
    refuse_misplaced((each["name"] for each in known if each["group"] == "Map"), "Map")
    refuse_misplaced((each["name"] for each in known if each["type"].startswith("column")),
                     "Survival or Areal")
    if settings.get("restrict") == 0:  # which has always meant none, under any model
        del settings["restrict"]
    if "ellipses" in settings:
        settings.setdefault("shape", "ellipses")
    if settings.get("windows") is not None:
        settings["windows"] = as_list(settings["windows"])  # an iterator can be read only once
    return settings, settings.pop("client", None), settings.pop("progress", None)


def give_model(analysis: Analysis, map: Map, model: Model, settings: Mapping[str, Any]) -> None:
    if (weights := getattr(model, "weights", None)) is not None:
        links = None if weights.links is None else weights._build(analysis.context, map)
        analysis.call("set_map", None, map._graph(analysis.context), links)
    if "equal_weights" in settings and "options.neighbors" in map._labels:
        analysis.call("set", "neighbors", "the map's")
    analysis.set({**model._settings(), **settings})


@dataclass(frozen=True)
class _Job:
    data: Survival | Areal
    map: Map
    model: Model
    settings: dict[str, Any]

    def analysis(self) -> Analysis:
        outcomes = self.model._outcomes
        if not set(self.data._outcome) & set(outcomes or ["time"]):
            needed = f"Areal data with {' or '.join(outcomes)}" if outcomes else "Survival data"
            raise ArgumentError(f"the {self.model.name} model needs {needed}")
        analysis = self.map._analysis()
        analysis.call("describe", None, None, "once", "yes")
        self.data._give(analysis)
        give_model(analysis, self.map, self.model, self.settings)
        return analysis

    def maxima(self, first: int, count: int) -> Floats:
        """A row of maxima and a row of calibration maxima, for a range of replicates."""
        analysis = self.analysis()
        analysis.set({"threads": self.settings.get("threads", 1)})
        maxima = np.empty((2, count))
        analysis.run("run_range", first, count, *maxima)
        return maxima


def scan(data: Survival | Areal, map: Map, model: Model | str = "frailty", *,
         suppress: int | None = None, **options: Unpack[Options]) -> Result:
    """Finds the clusters in `data` and tests them.

    `model` is one such as `Frailty("iid")`, or a name such as "cox" for a model's defaults.
    `Options` lists the keywords. With `suppress`, the result's frames, plots and reports withhold
    counts from 1 to `suppress` - 1, and all that would give them away; a pickle still holds them.
    """
    if not isinstance(data, (Survival, Areal)) or not isinstance(map, Map):
        raise ArgumentError("scan takes Survival or Areal data, and then a Map")
    least = 0 if suppress is None else least_count(suppress)
    settings, client, shown = split_options({**options, "suppress": least if least > 1 else None})
    job = _Job(data, map, to_model(model), settings)
    analysis = job.analysis()
    replicates = int(analysis.get("replicates"))
    with reporter(shown) as progress:
        if client is None or replicates == 0:
            handle = analysis.run("run", progress=progress)
        else:
            # Every range repeats the null fit, so there are as few as keep the cluster busy.
            parts = _dask.spread(client, job.maxima, replicates, per_thread=1, stage="replicates",
                                 progress=progress)
            handle = analysis.run("merge", replicates, *np.hstack(parts), progress=progress)
    context = analysis.context
    for key, value in map._labels.items():
        if key.removeprefix("options.") not in settings:
            context.call("report_set_json", handle, key, json.dumps(value, default=float))
    document = json.loads(context.call("report_render", handle, _enums.Format.EXACT_JSON)[1])
    return Result(document, data, map, job.model, Report(handle, context.warnings), least)
