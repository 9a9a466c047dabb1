"""The study in section 3.1 of Ahmed, Cucala and Genin (2021)."""

import math

from .france import planted
from .page import Page, percent, table, with_interval
from .plots import Panel
from .runner import Rates, Runner

DATA_SETS = 1000
RHOS = (0, 0.2, 0.4, 0.6, 0.8)
INTENSITIES = (0.5, 1, 1.5)


def rates_by_rho(runner: Runner, intensity: float) -> dict[str, list[Rates]]:
    cluster = planted(intensity * math.sqrt(2)) if intensity else {}
    gaussian, sar = ([runner.power(DATA_SETS, model=model, autoregression=rho, **cluster)
                      for rho in RHOS] for model in ("gaussian", "sar"))
    return {"Gaussian": [cell.rates for cell in gaussian],
            "SAR, published": [cell.published for cell in sar],
            "SAR, calibrated": [cell.rates for cell in sar]}


def panel(title: str, rates: dict[str, list[Rates]], which: str,
          level: float | None = None) -> Panel:
    lines = {name: [getattr(cell, which) for cell in row] for name, row in rates.items()}
    return Panel(title, "autoregression, ρ", RHOS, lines, level)


def power_and_shares(rates: Rates) -> str:
    shares = (rates.rejection, rates.true_positive, rates.false_positive)
    return " / ".join(percent(share, 0) for share in shares)


def run(runner: Runner, page: Page) -> None:
    sizes = rates_by_rho(runner, 0)
    powers = {intensity: rates_by_rho(runner, intensity) for intensity in INTENSITIES}
    rho_header = [f"ρ = {rho}" for rho in RHOS]
    panels = [panel("False alarms, c = 0", sizes, "rejection", level=0.05),
              panel("Power, c = 1", powers[1], "rejection"),
              panel("False positives, c = 1", powers[1], "false_positive")]
    page.put("sar-size",
             table(["Model", *rho_header],
                   ([name, *map(with_interval, row)] for name, row in sizes.items())),
             page.figure("sar", "False alarms, power and false positives against rho", panels))
    page.put("sar-power",
             table(["c", "Model", *rho_header],
                   ([f"{intensity}", name, *map(power_and_shares, row)]
                    for intensity, rates in powers.items() for name, row in rates.items())),
             runner.account())
