"""What a scan found, as data frames."""

import html
import json
import os
import textwrap
from dataclasses import dataclass
from typing import Any

import pandas as pd

from . import _enums, _frames, _plot
from ._areal import Areal
from ._errors import ArgumentError, FrailscanError
from ._kaplan_meier import KaplanMeier, kaplan_meier
from ._map import Map
from ._models import Model
from ._report import Report, write_whole
from ._stored import Stored
from ._survival import Survival

_PRINTED = ["p_calibrated", "p_value", "direction", "units", "start", "end", "individuals",
            "events", "effect", "hazard_ratio", "relative_risk", "statistic"]


@dataclass(frozen=True, eq=False)
class CurveEffect(Stored):
    """A functional covariate: the components kept, their share of the inertia, and theta(t)."""

    components: int
    inertia: float
    effect: pd.Series


class Result(Stored):
    """What `scan` found. What does not apply to the model is left out, or empty.

    clusters: a row for each, best first, numbered from 1. The first column is the p-value to act
        on: `p_calibrated` for the frailty and SAR scans, else `p_value`. `window` is the
        cluster's index in `windows`, if those were listed. A frailty cluster's `effect` is a
        hazard ratio whose interval, unlike that of Cox's `hazard_ratio`, allows for the frailties
        and the search; it has none without calibration. A space-time scan adds the `start` and
        `end` of each, and a prospective one its `recurrence_days`.
    checks: by name, whether each check of the test's assumptions `passed`, what it `assumes`, its
        `finding`, any `advice` and `units`, and its figures.
    series: in space and time, by cluster and interval, the observed and expected of its units.
    parameters: by cluster, the model's own parameters inside and outside it.
    units: by id, the cluster that the unit is in, what was observed and expected, and its frailty,
        whose `exceedance` is the posterior probability that it is above the map's level.
    fit: such values as rho, variance and log_bayes_factor, and the ids of the best_window.
    coefficients: by covariate, its estimate and sd. In survival models, above 0 is higher hazard.
    curves: a `CurveEffect` for each functional covariate of an areal model.
    baseline: the frailty model's hazard, by the time at which each interval ends; with
        strata, by the stratum's number and that time.
    maxima, calibration_maxima: the largest statistic of each replicate that ran.
    model, replicates, seed, suppress: as asked for.
    """

    # A result that 0.1.0 pickled has neither.
    _report: Report | None = None
    suppress = 0

    def __init__(self, document: dict[str, Any], data: Survival | Areal, map: Map, model: Model,
                 report: Report, suppress: int) -> None:
        """`document` is the report's, from which the library has withheld what it must."""
        self._data, self._map, self._report, self.suppress = data, map, report, suppress
        self.model = model
        self.replicates: int = document["replicates"]
        self.seed: int = document["seed"]
        ids, fit = map._ids, document["fit"]
        self.clusters: pd.DataFrame = _frames.clusters(document, ids, model, suppress > 1)
        self.checks: pd.DataFrame = _frames.checks(document.get("checks", []), ids)
        self.series: pd.DataFrame = _frames.series(document)
        self.parameters: pd.DataFrame = _frames.parameters(document["clusters"])
        self.units: pd.DataFrame = _frames.units(document, ids)
        self.fit: dict[str, Any] = _frames.fit(fit, ids)
        self.coefficients: pd.DataFrame = _frames.coefficients(fit)
        self.curves = {name: CurveEffect(each["components"], each["inertia"],
                                         _frames.over_time("effect", each["time"], each["effect"]))
                       for name, each in fit.get("curves", {}).items()}
        self.baseline: pd.Series = _frames.baseline(fit)
        self.maxima = _frames.numbers(document.get("maxima"))
        self.calibration_maxima = _frames.numbers(document.get("calibration_maxima"))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Earlier releases made no checks."""
        self.__dict__.update({"checks": _frames.checks([], state["_map"]._ids), **state})

    def report(self, path: str | os.PathLike[str], *, title: str | None = None,
               suppress: int | None = None) -> None:
        """Writes one HTML page with the map, the clusters, the evidence and the methods.

        `suppress` withholds counts from 1 to `suppress` - 1, and all that would give them away.
        Here and in the other formats, the default is the scan's own.
        """
        write_whole(path, self.to_html(title=title, suppress=suppress).encode())

    def to_html(self, *, title: str | None = None, suppress: int | None = None) -> str:
        """The page that `report` writes."""
        return self._render(_enums.Format.HTML, suppress, outlines=self._map, title=title)

    def to_json(self, *, suppress: int | None = None) -> str:
        """The document that the command's `--format json` prints."""
        return self._render(_enums.Format.JSON, suppress)

    def to_csv(self, *, suppress: int | None = None) -> str:
        """A row for each cluster, as text that a spreadsheet opens safely."""
        return self._render(_enums.Format.CSV, suppress)

    def to_geojson(self, *, suppress: int | None = None) -> str:
        """A feature for each unit, with its own values and its cluster's."""
        return self._render(_enums.Format.GEOJSON, suppress, outlines=self._map)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        if self._report is None:
            raise AttributeError("__geo_interface__")
        layer: dict[str, Any] = json.loads(self.to_geojson())
        return layer

    def _repr_html_(self) -> str | None:
        """A frame keeps the page's styles and the notebook's apart."""
        if self._report is None:
            return None
        return (f'<iframe sandbox title="frailscan report" srcdoc="{html.escape(self.to_html())}" '
                'style="width: 100%; height: 44rem; border: 0; resize: vertical"></iframe>')

    def _render(self, format: int, suppress: int | None, **labels: Any) -> str:
        if self._report is None:
            raise FrailscanError("this result was saved by frailscan 0.1.0, which did not keep the "
                                 "options that a report must state; scan again")
        return self._report.render(format, self.suppress if suppress is None else suppress,
                                   **labels)

    def kaplan_meier(self, cluster: int = 1) -> KaplanMeier:
        """Survival inside and outside a cluster."""
        if not isinstance(self._data, Survival):
            raise ArgumentError(f"the {self.model.name} model has no survival times")
        if self.suppress > 1:
            raise ArgumentError("these curves show single patients, so a scan with suppress has "
                                "none; its report draws coarser ones")
        self._check_cluster(cluster)
        if "start" in self.clusters:
            raise ArgumentError("a space-time cluster is not a set of whole units; its survival "
                                "curves are in the report")
        return kaplan_meier(self._data, self._map, self.clusters["units"][cluster])

    def plot(self, ax: Any = None, *, clusters: list[int] | None = None,
             exceedance: bool = False) -> Any:
        """Draws the map on matplotlib axes, new ones by default, and returns those.

        Units are shaded by their frailty, or by what was observed against what was expected; or
        with `exceedance`, by the probability that their frailty is above the map's level.
        `clusters` are outlined: by default the first, and any other that is significant.
        """
        if exceedance and "exceedance" not in self.units:
            raise ArgumentError("this result has no exceedances; a frailty scan gives them")
        if clusters is None:
            clusters = [number for number, significant in self.clusters["significant"].items()
                        if number == 1 or significant]
        for number in clusters:
            self._check_cluster(number)
        return _plot.cluster_map(ax, self._map, self.units, self.clusters.loc[list(clusters)],
                                 has_counts=self.model._outcomes != ("value",),
                                 exceedance=exceedance)

    def __repr__(self) -> str:
        title = f"{self.model!r}, {self.replicates} replicates, seed {self.seed}"
        failed = "".join(
            "\n" + textwrap.fill(f"Failed check {name}: {_words(check)}", 100)
            for name, check in self.checks.iterrows() if not check["passed"])
        if self.clusters.empty:
            return f"{title}: no cluster{failed}"
        table = self.clusters[[name for name in _PRINTED if name in self.clusters]]
        text = table.to_string(float_format="{:.4g}".format, max_colwidth=28, index_names=False,
                               formatters=dict.fromkeys(["individuals", "events"], _count))
        return f"{title}\n{text}{failed}"

    def _check_cluster(self, number: int) -> None:
        if number not in self.clusters.index:
            raise ArgumentError(f"there is no cluster {number!r}: the scan found "
                                f"{len(self.clusters)}, numbered from 1")


def _words(check: pd.Series) -> str:
    """Suppression may withhold the finding."""
    finding = check["finding"] if isinstance(check["finding"], str) else (
        f"it is not so that {check['assumes'][:1].lower()}{check['assumes'][1:]}")
    return f"{finding} {check['advice'] if isinstance(check['advice'], str) else ''}"


def _count(count: Any) -> str:
    return "NaN" if pd.isna(count) else f"{count:.10g}"
