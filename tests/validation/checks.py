"""How often the checks fail, and the frailty scan of a cancer with little excess mortality."""

import json
import warnings
import zlib
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import frailscan as fs

from . import scenarios as draw
from .page import Page, table
from .runner import Runner, StudyError
from .scenarios import Scenario
from .trials import FOR_SIZE, INTERVALS, Tally

FOLLOW_UP = draw.followed_up_to(4)
REGISTRY = Scenario([draw.car(0.6, 0.1), draw.times, FOLLOW_UP], size=30)
EARLY = replace(REGISTRY, steps=[draw.early_frailties(0.3, until=0.3), FOLLOW_UP])

DESIGNS = {
    "The model: 30 patients a unit, ρ = 0.6, σ² = 0.1": REGISTRY,
    "The same, with a cluster of α = 1": replace(REGISTRY, clusters={"West": 1}),
    "The model: 10 patients, ρ = 0.4, σ² = 1, none censored":
        Scenario([draw.car(0.4, 1), draw.times]),
    "The model: 24 units of lognormal sizes (mean 60), and a covariate":
        Scenario([draw.car(0.6, 0.1), draw.covariate, draw.times, FOLLOW_UP], size=60,
                 size_spread=0.8, units=24),
    "Units differ only up to time 0.3, with σ² = 0.3": EARLY,
    "The same, with 10 patients a unit": replace(EARLY, size=10),
    "Units differ only up to time 0.1, with σ² = 0.3":
        replace(EARLY, steps=[draw.early_frailties(0.3, until=0.1), FOLLOW_UP]),
}


def failed_checks(document: dict[str, Any]) -> list[str]:
    failed = [check["name"] for check in document["checks"] if not check["passed"]]
    return ["data sets", *failed, *["any"] * bool(failed)]


def count_failures(runner: Runner, name: str, data_sets: int) -> dict[str, int]:
    scenario, counts = DESIGNS[name], Counter[str]()
    land = scenario.land(runner.data)
    for index in range(data_sets):
        data = scenario.draw(land, np.random.default_rng([zlib.crc32(name.encode()), index]))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = fs.scan(data, land.map, fs.Frailty(intervals=INTERVALS), replicates=0,
                             max_clusters=1, threads=1)
        counts.update(failed_checks(json.loads(result.to_json())))
    return counts


def run_rates(runner: Runner, page: Page) -> None:
    count, rows = runner.trial or 400, []
    for name in DESIGNS:
        tally = Tally(runner.remember(f"checks of {name}: {count} data sets",
                                      partial(count_failures, runner, name, count)))
        runner.analysed += count
        rows.append([name, *map(tally.percent, ["early_deaths", "follow_up", "any"])])
    page.put("checks", table(["Design", "`early_deaths`", "`follow_up`", "Any check"], rows),
             runner.account())


UNITS, YEARS = 36, 5


def population_hazard(age: Any) -> Any:
    return 0.0033 * np.exp(0.09 * (age - 50))


def draw_patients(random: np.random.Generator, size: int, excess: float) -> str:
    """Each is diagnosed on a birthday, and followed for five years."""
    age = random.integers(50, 86, size)
    waits = random.exponential(1 / (population_hazard(age[:, None] + np.arange(YEARS)) + excess))
    time = np.where(waits < 1, np.arange(YEARS) + waits, YEARS).min(axis=1)
    return "unit,age,diagnosed,time,event\n" + "".join(
        f"{unit},{years},2010-01-01,{np.ceil(lived * 365.25):.0f},{int(lived < YEARS)}\n"
        for unit, years, lived in zip(random.integers(UNITS, size=size), age, time))


def scan_little_excess(runner: Runner, size: int, excess: float, data_sets: int) -> dict[str, int]:
    places = runner.keep_file("unit,x,y\n" + "".join(
        f"{unit},{x},{y}\n" for unit, (x, y) in enumerate(draw.scattered(UNITS).points)))
    life_table = runner.keep_file("age,year,rate\n" + "".join(
        f"{age},{year},{population_hazard(age)}\n"
        for age in range(50, 92) for year in range(2010, 2016)))
    counts = Counter[str]()
    for index in range(data_sets):
        patients = draw_patients(np.random.default_rng([size, round(1e6 * excess), index]), size,
                                 excess)
        try:
            document = runner.execute(
                ["scan", "--format=json", "--data=-", f"--map={places}", "--neighbors=delaunay",
                 f"--life-table={life_table}", "--age=age", "--start=diagnosed", "--time=time",
                 f"--replicates={FOR_SIZE}", f"--seed={index + 1}", "--threads=1"], patients)
        except StudyError:
            counts["failures"] += 1
            continue
        counts.update(failed_checks(document))
        counts["false alarm"] += any(cluster["significant"] for cluster in document["clusters"])
    return counts


def run_little_excess(runner: Runner, page: Page) -> None:
    count, rows = runner.trial or 500, []
    for size in (1440, 10000):
        for excess in (0, 0.003, 0.01):
            tally = Tally(runner.remember(
                f"{size} patients with an excess of {excess}: {count} data sets",
                partial(scan_little_excess, runner, size, excess, count)))
            runner.analysed += tally.counts.get("data sets", 0)
            runner.failures += tally.counts.get("failures", 0)
            rows.append([f"{size:,}", str(excess), *map(tally.percent, ["false alarm", "excess"])])
    page.put("excess", table(["Patients", "Excess a year", "False alarms", "`excess` fails"], rows),
             runner.account())
