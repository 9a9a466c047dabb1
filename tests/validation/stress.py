"""The calibrated frailty test with several clusters, on larger maps, and with a wrong model."""

from collections.abc import Mapping
from dataclasses import replace

from . import scenarios as draw
from .page import Page, table
from .runner import Runner
from .scenarios import Scenario
from .trials import ALARMS, Tally, run_trials

PARIS = "Île-de-France"
THREE = (PARIS, "West", "South")

FRAILTIES = draw.car(0.6, 0.1)
FOLLOW_UP = draw.followed_up_to(4)
REGISTRY = Scenario([FRAILTIES, draw.times, FOLLOW_UP], size=30)
SMALL = Scenario([draw.car(0.5, 0.04), draw.times, FOLLOW_UP], size=43, units=24)

# A year of this length has 59% of the deaths in the first.
YEAR = 0.65

DESIGNS = {
    "paper": Scenario([draw.car(0.4, 1), draw.times], clusters={PARIS: 1.5}),
    "rare": Scenario([draw.car(0, 0.001), draw.times, draw.censored(0.7)], clusters={PARIS: 0.8}),
    "long": Scenario([draw.car(0.4, 0.05), draw.times, draw.censored(0.7)], clusters={PARIS: -1.5}),
    "uneven": Scenario([draw.car(0.4, 0.5), draw.covariate, draw.times,
                        draw.censored_at_random(0.37)], size_spread=1, clusters={"West": 1.5}),
    "low": replace(REGISTRY, clusters={PARIS: -0.7}),
    "single": replace(REGISTRY, clusters={"Cantal": 1.2}),
    "wide": replace(REGISTRY, clusters={"South-west": 0.6}),
    "small": replace(SMALL, clusters={"Five of 24": -0.6}),
    "soft": replace(REGISTRY, clusters={"Centre": 1.2}, edge=0.1),
}

# The calibration study's cells with most false alarms and with next to no frailty; and a small map.
EDGES = {
    "ρ = 0.8, σ² = 0.1, 20% censored":
        Scenario([draw.car(0.8, 0.1), draw.times, draw.censored(0.2)]),
    "ρ = 0, σ² = 0.001, 70% censored":
        Scenario([draw.car(0, 0.001), draw.times, draw.censored(0.7)]),
    "The small map below": SMALL,
}

# In the last the variance is so well known that the search ends early, as on a national map.
LARGE = {"3": replace(REGISTRY, size=3), "100": replace(REGISTRY, size=100),
         "20, with iid frailties of variance 0.3":
             Scenario([draw.car(0, 0.3), draw.times, FOLLOW_UP], size=20, told={"frailty": "iid"})}

EARLY = draw.early_frailties(0.3, until=0.3)
SHORT_IN_NORTH = draw.followed_up_to(4, in_north=1 / 6)
WRONG = {
    "Times in whole years, with 59% of the deaths in the first":
        (1000, [FRAILTIES, draw.times, FOLLOW_UP, draw.whole_years(YEAR)]),
    "Gamma frailties of variance 0.1": (400, [draw.gamma_frailties(0.1), draw.times, FOLLOW_UP]),
    "Three in ten are cured": (400, [FRAILTIES, draw.times, draw.cured(0.3), FOLLOW_UP]),
    "A stage whose effect is not proportional":
        (400, [FRAILTIES, draw.times, draw.early_stage, FOLLOW_UP]),
    "A smooth covariate of units, adjusted for":
        (400, [FRAILTIES, draw.covariate_of_units, draw.times, FOLLOW_UP]),
    "Units differ only in early deaths (σ² 0.3)": (400, [EARLY, FOLLOW_UP]),
    "The same, and the north has a sixth of the follow-up": (400, [EARLY, SHORT_IN_NORTH]),
    "The same, with `--horizon` at the north's longest":
        (400, [EARLY, SHORT_IN_NORTH, draw.horizon(4 / 6)]),
    "A smooth field (Matérn 3/2, scale 8% of the map's height, variance 0.06)":
        (400, [draw.log_risks(draw.matern(0.08), 0.06), draw.times, FOLLOW_UP]),
}


def run_edges(runner: Runner, page: Page) -> None:
    rows = []
    for name, scenario in EDGES.items():
        tally = run_trials(runner, name, scenario, 1000)
        rows.append([name, tally.size(),
                     *map(tally.percent, ["false alarm", "interval excludes 1"])])
    header = ["Design", "Data sets", "False alarms", "An interval excludes 1"]
    page.put("edges", table(header, rows), runner.account())


def run_priors(runner: Runner, page: Page) -> None:
    rows = []
    for name, prior in {"gamma(1, 0.00005)": (1, 0.00005), "gamma(1, 1)": (1, 1)}.items():
        scenario = Scenario([FRAILTIES, draw.times, FOLLOW_UP], size=43, units=24,
                            told={"precision_prior": prior})
        tally = run_trials(runner, name, scenario, 1000)
        rows.append([name, tally.size(), tally.percent("false alarm")])
    header = ["Prior of 1 / σ²", "Data sets", "False alarms"]
    page.put("priors", table(header, rows), runner.account())


def run_designs(runner: Runner, page: Page) -> None:
    rows = []
    for name, scenario in DESIGNS.items():
        tally = run_trials(runner, name, scenario, 500)
        rows.append([name, *map(tally.percent, [*scenario.clusters, "false alarm", "rests"])])
    header = ["Design", "Found", "A false one too", "One rests on a unit"]
    page.put("designs", table(header, rows), runner.account())


def cluster_row(name: str, clusters: Mapping[str, float], tally: Tally) -> list[str]:
    return [name, tally.size(),
            *(tally.percent(region) if region in clusters else "–" for region in THREE),
            tally.percent("false alarm"), tally.percent("covered", among="significant")]


def run_clusters(runner: Runner, page: Page) -> None:
    planted = {f"{region} alone": {region: 0.8} for region in THREE}
    planted["All three"] = dict.fromkeys(THREE, 0.8)
    planted[f"{PARIS} alone, α = 1.5"] = {PARIS: 1.5}
    rows = [cluster_row(name, clusters,
                        run_trials(runner, name, replace(REGISTRY, clusters=clusters),
                                   1000 if "1.5" in name else 500))
            for name, clusters in planted.items()]
    # The same name gives these the data sets of the row that they are set against.
    west = replace(REGISTRY, clusters=planted["West alone"])
    rows += [cluster_row("West alone, with 199 replicates", west.clusters,
                         run_trials(runner, "West alone", west, 500, replicates=199)),
             cluster_row("West alone, told ρ", west.clusters,
                         run_trials(runner, "West alone", replace(west, told={"rho": 0.6}), 500))]
    header = ["Planted", "Data sets", *THREE, "A false one too", "Interval covers"]
    page.put("clusters", table(header, rows), runner.account())


def run_large(runner: Runner, page: Page) -> None:
    rows = []
    for name, scenario in LARGE.items():
        tally = run_trials(runner, f"1,000 units of {name}", replace(scenario, units=1000), 1000,
                           max_units=100)
        rows.append([name, tally.percent("false alarm"), tally.percent("interval excludes 1")])
    header = ["Patients a unit", "False alarms", "An interval excludes 1"]
    page.put("large", table(header, rows), runner.account())


def run_wrong(runner: Runner, page: Page) -> None:
    rows = []
    for name, (data_sets, steps) in WRONG.items():
        tally = run_trials(runner, name, Scenario(steps, size=34), data_sets)
        rows.append([name, tally.size(), *map(tally.percent, ALARMS)])
    header = ["How the data differ", "Data sets", "False alarms", "Failed a check",
              "Alarms with no caveat"]
    page.put("wrong", table(header, rows), runner.account())
