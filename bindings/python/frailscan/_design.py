"""Simulated data."""

import functools
import json
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from numbers import Number
from typing import Any, Literal, TypeVar

import numpy as np
import pandas as pd

from ._analysis import Analysis, refuse_misplaced
from ._areal import Areal
from ._columns import as_list
from ._context import Context, copy_array
from ._curves import Curves
from ._errors import ArgumentError
from ._map import Map
from ._stored import Stored
from ._survival import Survival
from ._weights import Weights

_Class = TypeVar("_Class")


def _with_any_setting(cls: _Class) -> _Class:
    """Lets a dataclass take keywords that are not its fields, and keep them in `settings`."""
    init, known = getattr(cls, "__init__"), getattr(cls, "__dataclass_fields__")

    @functools.wraps(init)
    def gather(self: Any, *arguments: Any, **keywords: Any) -> None:
        others = {name: keywords.pop(name) for name in list(keywords) if name not in known}
        settings = dict(keywords.pop("settings", ()), **others)
        init(self, *arguments, **keywords, settings=tuple(settings.items()))

    setattr(cls, "__init__", gather)
    return cls


@_with_any_setting
@dataclass(frozen=True, eq=False)
class Design(Stored):
    """A recipe for simulated data on a map.

    kind: "survival" has exponential times, and its effects add to the log hazard. Those of
        "gaussian", "poisson" and "bernoulli" add to the mean, the log rate and the log odds.
    sizes: a mapping or Series by id.
    cluster, fake_cluster, region: lists of ids.
    normal_covariates, binary_covariates: names and coefficients, such as {"age": 0.3}.
    weights: those of the autoregression.
    background, late_entry, stratum_share: a number, or a pair whose second holds in the region.

    Every other setting that `frailscan simulate --help` explains is a keyword of the same name.
    """

    map: Map
    kind: Literal["survival", "gaussian", "poisson", "bernoulli"] = "survival"
    _: KW_ONLY
    size: float | None = None
    sizes: Mapping[Any, float] | None = None
    baseline: float | None = None
    cluster: Iterable[Any] | None = None
    effect: float | None = None
    frailty_variance: float | None = None
    frailty_rho: float | None = None
    normal_covariates: Mapping[str, float] = field(default_factory=dict)
    binary_covariates: Mapping[str, float] = field(default_factory=dict)
    censored_fraction: float | None = None
    censoring: Literal["administrative", "random"] = "administrative"
    autoregression: float | None = None
    weights: Weights | None = None
    fake_cluster: Iterable[Any] | None = None
    fake_effect: float | None = None
    adjust: Literal["functional", "mean", "none"] = "functional"
    region: Iterable[Any] | None = None
    background: float | tuple[float, float] | None = None
    late_entry: float | tuple[float, float] | None = None
    stratum_share: float | tuple[float, float] | None = None
    stratum_effect: float | None = None
    competing_share: float | None = None
    settings: tuple[tuple[str, Any], ...] = ()

    def __post_init__(self) -> None:
        for setting in ("cluster", "fake_cluster", "region"):
            if getattr(self, setting) is not None:
                object.__setattr__(self, setting, as_list(getattr(self, setting)))
        refuse_misplaced({"seed", "index"} & dict(self.settings).keys(), "simulate or power")
        if self.weights is not None and self.autoregression is None:
            raise ArgumentError("a design with weights needs autoregression too")
        analysis = self._analysis()
        analysis.set({"design": self.kind, "censoring": None, "adjust": None})  # which may be idle
        analysis.call("describe", None, None, "lenient", "no")
        analysis.call("check", "simulate")
        analysis.call("describe", None, None, "lenient", "yes")
        analysis.run("simulate")  # so that a bad design is refused at once

    def _analysis(self) -> Analysis:
        settings = {each.name: value for each in fields(self)[2:]
                    if (value := getattr(self, each.name)) is not None
                    and not (isinstance(value, str) and value == each.default)}
        settings.update(settings.pop("settings"))
        settings.pop("adjust" if self.kind == "survival" else "censoring", None)
        for name in ("normal_covariate", "binary_covariate"):
            if not isinstance(covariates := settings.pop(f"{name}s", {}), Mapping):
                raise ArgumentError("a design's covariates need coefficients, as in {'age': 0.3}")
            settings.setdefault(name, covariates)
        for name in ("background", "late_entry", "stratum_share"):
            if isinstance(settings.get(name), Number):
                settings[name] = [settings[name]] * 2
        weights = settings.pop("weights", Weights())
        own = None if self.autoregression is None else weights._build(Context(self.map._ids),
                                                                      self.map)
        analysis = self.map._analysis(own)
        analysis.call("set_design_weights", own)
        analysis.set(settings)
        return analysis


def simulate(design: Design, *, seed: int = 1, index: int = 0) -> Survival | Areal:
    """Draws data set number `index` of `seed`: the one that `power` analyses with that seed."""
    analysis = design._analysis()
    analysis.set({"design": design.kind, "seed": seed, "index": index})
    analysis.run("simulate")
    columns = _drawn(analysis, "data")
    options = json.loads(analysis.call("record"))["options"]
    n_own = {"gaussian": 2, "poisson": 3, "bernoulli": 3}.get(design.kind) or len(columns) - sum(
        len(options.get(f"{kind}_covariate", [])) for kind in ("normal", "binary"))
    table, covariates = dict(columns[:n_own]), dict(columns[n_own:])
    if design.kind != "survival":
        has_curves = design.fake_cluster is not None and design.adjust == "functional"
        curves = {"curve": Curves(dict(_drawn(analysis, "curves")))} if has_curves else {}
        return Areal(table, covariates=covariates, curves=curves)
    more: dict[str, Any] = {name: name for name in ("entry", "start", "age") if name in table}
    if "stratum" in table:
        more["strata"] = "stratum"
    if design.competing_share:
        more["competing"] = 2
    if design.background is not None:
        more.update(life_table=dict(_drawn(analysis, "life_table")), life_table_by="region",
                    time_unit="years")
    return Survival(table, covariates=covariates, **more)


def _drawn(analysis: Analysis, table: str) -> list[tuple[str, Any]]:
    columns: list[tuple[str, Any]] = []
    while True:
        name, count, numbers, codes, n_labels, labels = analysis.call("simulated", table,
                                                                      len(columns))
        if name is None:
            return columns
        if codes:  # of units, or of days
            levels = analysis.context.ids.index if name == "unit" else pd.to_datetime(
                [label.decode() for label in labels[:n_labels]])
            columns.append((name, levels[copy_array(codes, count)]))
        else:
            values = copy_array(numbers, count)
            is_whole = name in ("event", "stratum", "region") and (values % 1 == 0).all()
            columns.append((name, values.astype(np.int32) if is_whole else values))
