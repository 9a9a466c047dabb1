"""Scans a scenario's data sets through the Python package, and counts what happened."""

import json
import math
import warnings
import zlib
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

import frailscan as fs

from .page import percent
from .runner import Runner
from .scenarios import REGIONS, Scenario

# These shape only stage one, which lists the clusters, and most of the time would go on them.
INTERVALS = 8

# Both give a test of exactly 5%. More replicates add power, but do nothing for the level.
FOR_SIZE = 19
FOR_POWER = 39

# An alarm has a caveat if a check failed, or if each significant cluster rests on one unit.
ALARMS = ("false alarm", "failed a check", "alarm with no caveat")


@dataclass(frozen=True)
class Tally:
    """How many data sets had each outcome."""

    counts: dict[str, int]

    def size(self) -> str:
        return f"{self.counts.get('data sets', 0):,}"

    def percent(self, outcome: str, among: str = "data sets") -> str:
        total = self.counts.get(among, 0)
        return percent(self.counts.get(outcome, 0) / total if total else math.nan)


def outcomes(scenario: Scenario, clusters: Any) -> list[str]:
    """A significant cluster finds the regions of its direction that it overlaps, or is false."""
    seen = set()
    counted = []
    for cluster in clusters.itertuples():
        if cluster.effect_lower > 1 or cluster.effect_upper < 1:
            seen.add("interval excludes 1")
        if cluster.significant:
            found = {region: effect for region, effect in scenario.clusters.items()
                     if set(cluster.units) & set(REGIONS[region])
                     and cluster.direction == ("high" if effect > 0 else "low")}
            seen |= set(found) or {"false alarm"}
            is_covered = any(cluster.effect_lower <= math.exp(effect) <= cluster.effect_upper
                             for effect in found.values())
            counted += ["significant", *["covered"] * is_covered]
    return [*seen, *counted]


def caveats(record: dict[str, Any]) -> list[str]:
    failed = not all(check["passed"] for check in record["checks"])
    rests = [cluster["rests_on"] is not None for cluster in record["clusters"]
             if cluster["significant"]]
    seen = {"failed a check": failed, "rests": any(rests),
            "alarm with no caveat": not (failed or all(rests))}
    return [outcome for outcome, is_seen in seen.items() if is_seen]


def analyse(runner: Runner, scenario: Scenario, seed: int, index: int,
            options: dict[str, Any]) -> list[str]:
    land = scenario.land(runner.data)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        data = scenario.draw(land, np.random.default_rng([seed, index]))
        try:
            model = fs.Frailty(**{"intervals": INTERVALS, **scenario.told})
            result = fs.scan(data, land.map, model, seed=seed + index, threads=1, **options)
        except fs.FrailscanError:
            return ["failures"]
    record = json.loads(result.to_json())
    return ["data sets", *caveats(record), *outcomes(scenario, result.clusters)]


def run_trials(runner: Runner, name: str, scenario: Scenario, data_sets: int,
               **options: Any) -> Tally:
    """The name gives the seed, so that each scenario has random numbers of its own."""
    replicates = options.get("replicates", FOR_POWER if scenario.clusters else FOR_SIZE)
    options |= {"replicates": replicates, "early_stop": (replicates + 1) // 20}
    count = runner.trial or data_sets

    def compute() -> dict[str, int]:
        return Counter(outcome for index in range(count) for outcome in
                       analyse(runner, scenario, zlib.crc32(name.encode()), index, options))

    counts = runner.remember(f"{name}: {count} data sets, {options} {scenario.told}", compute)
    runner.analysed += counts.get("data sets", 0)
    runner.failures += counts.get("failures", 0)
    return Tally(counts)
