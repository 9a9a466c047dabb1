"""The study in section 4 of Ahmed and Genin (2020): a true cluster and a fake one."""

import math

from .france import MIDI_PYRENEES, lognormal_sizes, planted
from .page import Page, percent, table
from .plots import Panel
from .runner import Rates, Runner

DATA_SETS = 1000
RELATIVE_RISKS = (1, 1.2, 1.4, 1.6, 1.8, 2)
ADJUSTMENTS = {"Mean": "mean", "Functional": "functional"}


def rates_by_risk(runner: Runner, adjustment: str) -> list[Rates]:
    populations = lognormal_sizes(runner, median=500_000, log_sd=0.7)
    return [runner.power(DATA_SETS, model="poisson", sizes=populations, baseline=1e-5,
                         fake_cluster=MIDI_PYRENEES, fake_effect=math.log(2), adjust=adjustment,
                         **planted(math.log(risk))).rates for risk in RELATIVE_RISKS]


def panel(name: str, row: list[Rates]) -> Panel:
    """Each line is the share of a cluster that is reported, counting 0 if nothing is."""
    lines = {"True cluster": [rates.rejection * rates.true_positive for rates in row],
             "Fake cluster": [rates.rejection * rates.fake_positive for rates in row]}
    return Panel(f"{name} adjustment", "true cluster's relative risk", RELATIVE_RISKS, lines)


def run(runner: Runner, page: Page) -> None:
    rows = {name: rates_by_risk(runner, adjustment) for name, adjustment in ADJUSTMENTS.items()}
    page.put("functional",
             table(["Adjustment", "Relative risk", "Rejected", "Of the true cluster, found",
                    "Of the fake cluster, found"],
                   ([name, f"{risk}", percent(rates.rejection), percent(rates.true_positive),
                     percent(rates.fake_positive)]
                    for name, row in rows.items() for risk, rates in zip(RELATIVE_RISKS, row))),
             page.figure("functional", "The share of each cluster that is reported",
                         [panel(name, row) for name, row in rows.items()]),
             runner.account())
