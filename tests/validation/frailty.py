"""Studies 3.1, 3.2 and 3.3 of Frévent, Ahmed, Dabo-Niang and Genin (2024)."""

from .france import planted
from .page import Page, decimal, percent, table
from .plots import Panel
from .runner import Cell, Runner

DATA_SETS = 100
# Scans that take patients to be independent are cheap enough for smoother curves.
CHEAP_DATA_SETS = 1000

VARIANCES = tuple(round(0.001 + 0.01 * step, 3) for step in range(11))
FRAILTIES = {"CAR": "car", "iid": "iid", "ICAR": "icar"}
RHOS = (0, 0.4, 0.8)
EFFECTS = (0, 1, 1.5, 2)
CENSORED = (0.1, 0.2, 0.3, 0.4)
CENSORED_EFFECTS = (0, 1, 2)
CENSORED_RHO = 0.4

RATE_HEADER = ["Rejected, published", "Rejected, calibrated", "True positives", "False positives",
               "Predictive value"]


def run_independence(runner: Runner, page: Page) -> None:
    """Study 3.1: false alarms when patients share a frailty that the model ignores."""
    sizes = {name: [runner.power(CHEAP_DATA_SETS, model=name.lower(),
                                 frailty_variance=variance).rates.rejection
                    for variance in VARIANCES]
             for name in ("Exponential", "Cox")}
    panel = Panel("False alarms", "variance of the frailties, σ²", VARIANCES, sizes, level=0.05)
    page.put("independence",
             table(["σ²", *map(str, VARIANCES)],
                   ([name, *map(percent, rates)] for name, rates in sizes.items())),
             page.figure("independence", "False alarms against the frailties' variance", [panel]),
             runner.account())


def frailty_cell(runner: Runner, frailty: str, rho: float, effect: float,
                 censored: float = 0) -> Cell:
    return runner.power(DATA_SETS, model="frailty", frailty=frailty, frailty_rho=rho,
                        frailty_variance=1, censored_fraction=censored,
                        **(planted(effect) if effect else {}))


def rate_columns(cell: Cell) -> list[str]:
    """As in the paper, the shares are over the published test's rejections."""
    published = cell.published
    return [percent(share, 0) for share in (
        published.rejection, cell.rates.rejection, published.true_positive,
        published.false_positive, published.predictive_value)]


def bias_table(cells: dict[tuple[str, float, float], Cell]) -> str:
    header = ["ρ", *(f"Bias of ρ, α = {effect}" for effect in EFFECTS),
              *(f"Bias of α, α = {effect}" for effect in EFFECTS[1:])]
    rows = ([f"{rho}", *(decimal(cells["CAR", rho, effect].rho - rho, 2) for effect in EFFECTS),
             *(decimal(cells["CAR", rho, effect].window_effect - effect, 2)
               for effect in EFFECTS[1:])] for rho in RHOS)
    return table(header, rows)


def both_tests(title: str, effects: tuple[float, ...], rows: dict[str, list[Cell]]) -> list[Panel]:
    published = {name: [cell.published.rejection for cell in row] for name, row in rows.items()}
    calibrated = {name: [cell.rates.rejection for cell in row] for name, row in rows.items()}
    return [Panel(f"{test}, {title}", "cluster's effect, α", effects, lines, level=0.05)
            for test, lines in (("Published", published), ("Calibrated", calibrated))]


def run_correlation(runner: Runner, page: Page) -> None:
    """Study 3.2: the three frailties, and the bias of the CAR's estimates."""
    cells: dict[tuple[str, float, float], Cell] = {
        (name, rho, effect): frailty_cell(runner, frailty, rho, effect)
        for name, frailty in FRAILTIES.items() for rho in RHOS for effect in EFFECTS}
    published, calibrated = zip(*(
        both_tests(f"ρ = {rho}", EFFECTS,
                   {name: [cells[name, rho, effect] for effect in EFFECTS] for name in FRAILTIES})
        for rho in RHOS))
    page.put("correlation",
             page.figure("correlation-published", "Rejections by the published test", published),
             page.figure("correlation-calibrated", "Rejections by the calibrated test", calibrated),
             table(["Frailty", "ρ", "α", *RATE_HEADER],
                   ([*map(str, key), *rate_columns(cell)] for key, cell in cells.items())),
             runner.account())
    page.put("bias", bias_table(cells))


def run_censoring(runner: Runner, page: Page) -> None:
    """Study 3.3: the CAR frailty under administrative censoring."""
    rows = {f"{censored:.0%}": [frailty_cell(runner, "car", CENSORED_RHO, effect, censored)
                                for effect in CENSORED_EFFECTS] for censored in CENSORED}
    page.put("censoring",
             page.figure("censoring", "Rejections for each censored fraction",
                         both_tests("by share censored", CENSORED_EFFECTS, rows)),
             table(["Censored", "α", *RATE_HEADER],
                   ([name, f"{effect}", *rate_columns(cell)] for name, row in rows.items()
                    for effect, cell in zip(CENSORED_EFFECTS, row))),
             runner.account())
