"""False alarms of the calibrated frailty test where risk varies in ways other than its CAR."""

import numpy as np

from . import scenarios as draw
from .page import Page, table
from .runner import Runner
from .scenarios import Scenario
from .trials import ALARMS, run_trials

VARIANCE = 0.04

# Each field, and its share of the variance.
FIELDS = {
    "leroux": (draw.on_the_graph(0.6), 1.0),
    "bym": (draw.on_the_graph(1), 0.6),
    "slope": (draw.slope, 0.5),
    "rough": (draw.by_distance(lambda apart: np.exp(-apart / 0.2)), 0.7),
    "smooth": (draw.matern(0.08), 0.7),
    "tails": (draw.heavy_tails, 1.0),
}


def run_on(runner: Runner, page: Page, marker: str, units: int | None) -> None:
    rows = []
    for name, (kind, share) in FIELDS.items():
        steps = [draw.log_risks(kind, VARIANCE, share), draw.times, draw.followed_up_to(4)]
        scenario = Scenario(steps, size=60, size_spread=0.8, units=units, told={"intervals": 1})
        tally = run_trials(runner, f"{name} on {units or 94} units", scenario, 1000)
        rows.append([name, tally.size(), *map(tally.percent, ALARMS)])
    header = ["Design", "Data sets", "False alarms", "Failed a check", "Alarms with no caveat"]
    page.put(marker, table(header, rows), runner.account())


def run_france(runner: Runner, page: Page) -> None:
    run_on(runner, page, "fields", None)


def run_600(runner: Runner, page: Page) -> None:
    run_on(runner, page, "fields-600", 600)
