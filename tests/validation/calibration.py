"""The size and the power of the exponential, Cox, published and calibrated tests."""

from .france import lognormal_sizes, planted
from .page import Page, table, with_interval
from .runner import Flag, Runner

DATA_SETS = 1000

# The frailties' rho and variance, and the censored fraction.
NULL_CELLS = ((0.4, 1, 0), (0.8, 1, 0.4), (0.8, 0.1, 0.2), (0, 0.1, 0.2), (0, 0.001, 0.7))


def frailties(rho: float, variance: float, censored: float) -> dict[str, Flag]:
    return {"frailty_rho": rho, "frailty_variance": variance, "censored_fraction": censored}


def designs(runner: Runner) -> list[tuple[str, dict[str, Flag]]]:
    unequal: dict[str, Flag] = {"sizes": lognormal_sizes(runner, median=5, log_sd=1.2),
                                "normal_covariate": "age=0.5", "censoring": "random"}
    return [*(("No cluster", frailties(*cell)) for cell in NULL_CELLS),
            ("No cluster; unequal units, a covariate", frailties(0.4, 0.5, 0.3) | unequal),
            ("Cluster with α = 1.5", frailties(0.4, 1, 0) | planted(1.5)),
            ("Cluster with α = 1.5; unequal units, a covariate",
             frailties(0.4, 0.5, 0.3) | unequal | planted(1.5)),
            ("Cluster with α = −1.5", frailties(0.4, 0.05, 0.7) | planted(-1.5))]


def run(runner: Runner, page: Page) -> None:
    rows = []
    # A seed for each row makes the rows independent checks of the level.
    for seed, (name, design) in enumerate(designs(runner), start=1):
        exponential, cox, frailty = (runner.power(DATA_SETS, model=model, seed=seed, **design)
                                     for model in ("exponential", "cox", "frailty"))
        tests = (exponential.rates, cox.rates, frailty.published, frailty.rates)
        rows.append([name, f"{design['frailty_rho']}", f"{design['frailty_variance']}",
                     f"{design['censored_fraction']:.0%}", *map(with_interval, tests)])
    header = ["Design", "ρ", "σ²", "Censored", "Exponential", "Cox", "Frailty, published",
              "Frailty, calibrated"]
    page.put("calibration", table(header, rows), runner.account())
