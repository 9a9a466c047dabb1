"""Simulated patients that the library's own simulator cannot draw: with several clusters, or from
a model that the frailty scan does not assume."""

import csv
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.tri import Triangulation

import frailscan as fs

Array = Any
Random = np.random.Generator

REGIONS = {"Île-de-France": "75 77 78 91 92 93 94 95".split(),
           "West": "22 29 35 44 53 56".split(), "South": "04 13 30 83 84".split(),
           "Cantal": ["15"], "Centre": "03 18 23 36 58 63".split(),
           "Five of 24": "3 5 10 21 22".split(),  # a circle on that many scattered units
           "South-west": ("09 11 12 15 16 17 19 23 24 31 32 33 40 46 47 48 64 65 66 "
                          "81 82 87").split()}


class Land:
    """A map, with what is needed to draw fields on it."""

    def __init__(self, ids: list[str], points: Array, pairs: Array) -> None:
        self.ids = np.array(ids)
        self.points = points
        self.map = fs.Map(id=ids, x=points[:, 0], y=points[:, 1],
                          neighbors=self.ids[pairs].tolist())
        adjacent = np.zeros((len(ids), len(ids)))
        adjacent[pairs[:, 0], pairs[:, 1]] = adjacent[pairs[:, 1], pairs[:, 0]] = 1
        self.spectrum, self.basis = np.linalg.eigh(np.diag(adjacent.sum(0)) - adjacent)
        self.is_north = points[:, 1] > np.quantile(points[:, 1], 0.7)
        self.distances = np.linalg.norm(points[:, None] - points, axis=2) / np.ptp(points[:, 1])

    def car(self, random: Random, rho: float) -> Array:
        """Leroux's field, of variance 1."""
        normals = random.normal(size=len(self.ids))
        return self.basis @ (normals / np.sqrt(rho * self.spectrum + 1 - rho))


@cache
def france(data: Path) -> Land:
    with open(data / "france/mainland.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    ids = [row["code"] for row in rows]
    lines = (data / "france/mainland.gal").read_text().splitlines()[1:]
    pairs = [(ids.index(head.split()[0]), ids.index(neighbor))
             for head, neighbors in zip(lines[::2], lines[1::2]) for neighbor in neighbors.split()]
    return Land(ids, np.array([(float(row["x"]), float(row["y"])) for row in rows]),
                np.array(pairs))


@cache
def scattered(units: int) -> Land:
    """Units at random places, which neighbour each other as their Voronoi cells do."""
    points = np.random.default_rng(1).uniform(0, 1000, (units, 2))
    return Land([str(unit) for unit in range(units)], points, Triangulation(*points.T).edges)


@dataclass
class Patients:
    """One data set as it is drawn. The baseline hazard is 1."""

    land: Land
    random: Random
    unit: Array
    log_hazard: Array
    time: Array = None
    follow_up: Array = np.inf
    covariates: dict[str, Array] = field(default_factory=dict)

    def by_unit(self, values: Array) -> Array:
        return values[self.unit]

    def normals(self) -> Array:
        return self.random.normal(size=len(self.unit))

    def draw_times(self) -> None:
        self.time = self.random.exponential(size=len(self.unit)) * np.exp(-self.log_hazard)


Step = Callable[[Patients], None]


def car(rho: float, variance: float) -> Step:
    def step(patients: Patients) -> None:
        field = np.sqrt(variance) * patients.land.car(patients.random, rho)
        patients.log_hazard += patients.by_unit(field)
    return step


def gamma_frailties(variance: float) -> Step:
    def step(patients: Patients) -> None:
        frailties = patients.random.gamma(1 / variance, variance, len(patients.land.ids))
        patients.log_hazard += patients.by_unit(np.log(frailties))
    return step


Field = Callable[[Land, Random], Array]  # by unit, with a variance of 1 on average


def independent(land: Land, random: Random) -> Array:
    return random.normal(size=len(land.ids))


def heavy_tails(land: Land, random: Random) -> Array:
    return random.standard_t(4, len(land.ids)) / np.sqrt(2)


def slope(land: Land, random: Random) -> Array:
    north = land.points[:, 1]
    return (north - north.mean()) / north.std()


def on_the_graph(rho: float) -> Field:
    """Leroux's field about its mean, which with a ρ of 1 is the intrinsic CAR."""
    def draw(land: Land, random: Random) -> Array:
        variances = 1 / (rho * land.spectrum[1:] + 1 - rho)
        scaled = np.sqrt(variances / variances.sum() * len(land.ids))
        return land.basis[:, 1:] @ (scaled * random.normal(size=len(scaled)))
    return draw


def by_distance(correlation: Callable[[Array], Array]) -> Field:
    """Distances are in heights of the map."""
    @cache
    def root(land: Land) -> Array:
        return np.linalg.cholesky(correlation(land.distances) + 1e-9 * np.eye(len(land.ids)))
    return lambda land, random: root(land) @ independent(land, random)


def matern(scale: float) -> Field:
    """Of smoothness 3/2."""
    return by_distance(lambda apart: (1 + apart / scale) * np.exp(-apart / scale))


def log_risks(kind: Field, variance: float, share: float = 1) -> Step:
    """The field has this share of the variance, and the rest is independent."""
    def step(patients: Patients) -> None:
        land, random = patients.land, patients.random
        risks = np.sqrt(share) * kind(land, random) + np.sqrt(1 - share) * independent(land, random)
        patients.log_hazard += patients.by_unit(np.sqrt(variance) * risks)
    return step


def covariate(patients: Patients) -> None:
    patients.covariates["age"] = patients.normals()
    patients.log_hazard += 0.5 * patients.covariates["age"]


def covariate_of_units(patients: Patients) -> None:
    deprivation = patients.land.car(patients.random, 0.95)
    patients.covariates["deprivation"] = patients.by_unit(deprivation)
    patients.log_hazard += 0.3 * patients.covariates["deprivation"]


def times(patients: Patients) -> None:
    patients.draw_times()


def cured(share: float) -> Step:
    def step(patients: Patients) -> None:
        patients.time[patients.random.random(len(patients.unit)) < share] = np.inf
    return step


def early_stage(patients: Patients) -> None:
    """Half of the patients have a hazard that starts high and falls."""
    stage = patients.random.random(len(patients.unit)) < 0.5
    patients.covariates["stage"] = stage.astype(float)
    patients.time = np.where(stage, patients.time ** 2 / 2, patients.time)


def early_frailties(variance: float, until: float) -> Step:
    """Units differ only up to a time. This draws the times."""
    def step(patients: Patients) -> None:
        frailties = np.sqrt(variance) * patients.land.car(patients.random, 0)
        early = np.exp(patients.by_unit(frailties))
        patients.draw_times()
        spent = early * until
        patients.time = np.where(patients.time < spent, patients.time / early,
                                 until + patients.time - spent)
    return step


def censored(share: float) -> Step:
    """Follow-up ends at one time for all."""
    def step(patients: Patients) -> None:
        patients.follow_up = np.quantile(patients.time, 1 - share)
    return step


def censored_at_random(rate: float) -> Step:
    def step(patients: Patients) -> None:
        patients.follow_up = patients.random.exponential(1 / rate, len(patients.unit))
    return step


def followed_up_to(longest: float, in_north: float = 1) -> Step:
    """Uniform follow-up, of which the northern 30% of units have a share."""
    def step(patients: Patients) -> None:
        shares = np.where(patients.by_unit(patients.land.is_north), in_north, 1)
        patients.follow_up = patients.random.uniform(0, longest * shares)
    return step


def horizon(time: float) -> Step:
    def step(patients: Patients) -> None:
        patients.follow_up = np.minimum(patients.follow_up, time)
    return step


def whole_years(first_year: float) -> Step:
    """Times are recorded as the year in which they fall, which is `first_year` long."""
    def step(patients: Patients) -> None:
        has_event = patients.time <= patients.follow_up
        patients.follow_up = np.ceil(patients.follow_up / first_year)
        patients.time = np.where(has_event, np.ceil(patients.time / first_year), np.inf)
    return step


@dataclass
class Scenario:
    steps: list[Step]
    size: int = 10  # patients a unit, on average
    size_spread: float = 0  # the SD of the sizes' logarithms
    clusters: Mapping[str, float] = field(default_factory=dict)  # log hazard ratios, by region
    edge: float = 0  # if above 0, a cluster is a normal hill with this SD, in heights of the map
    units: int | None = None  # scattered; by default the départements
    told: Mapping[str, Any] = field(default_factory=dict)  # settings of the model that scans it

    def land(self, data: Path) -> Land:
        return scattered(self.units) if self.units else france(data)

    def shape(self, land: Land, inside: Array) -> Array:
        if self.edge == 0:
            return inside
        apart = np.linalg.norm(land.points - land.points[inside].mean(0), axis=1)
        return np.exp(-(apart / np.ptp(land.points[:, 1]) / self.edge) ** 2 / 2)

    def draw(self, land: Land, random: Random) -> fs.Survival:
        spread = random.normal(-self.size_spread ** 2 / 2, self.size_spread, len(land.ids))
        unit = np.repeat(np.arange(len(land.ids)), np.round(self.size * np.exp(spread)).astype(int))
        effects = np.zeros(len(land.ids))
        for region, effect in self.clusters.items():
            effects += effect * self.shape(land, np.isin(land.ids, REGIONS[region]))
        patients = Patients(land, random, unit, effects[unit])
        for step in self.steps:
            step(patients)
        return fs.Survival(unit=land.ids[unit], time=np.minimum(patients.time, patients.follow_up),
                           event=patients.time <= patients.follow_up,
                           covariates=patients.covariates)
