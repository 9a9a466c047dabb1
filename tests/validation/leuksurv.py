"""LeukSurv, beside table 2 of the review."""

from typing import Any

from .page import Page, decimal, table
from .runner import Flag, Runner, number

ADJUSTMENTS = ("age,sex,wbc", "age,sex,wbc,tpi")

# Each model's flags, and the review's p-value under each adjustment.
MODELS: dict[str, tuple[dict[str, Flag], tuple[float, float]]] = {
    "Exponential": ({"model": "exponential"}, (0.001, 0.004)),
    "Cox": ({"model": "cox"}, (0.001, 0.001)),
    "Frailty, iid": ({"model": "frailty", "frailty": "iid"}, (0.025, 0.067)),
    "Frailty, CAR": ({"model": "frailty", "frailty": "car"}, (0.032, 0.065)),
}
REVIEW_HAZARD_RATIOS = (0.65, 0.67)
REPLICATES = 9999


def first_cluster(runner: Runner, model: dict[str, Flag], covariates: str) -> dict[str, Any]:
    folder = runner.data / "leuksurv"
    output = runner.run("scan", {
        "data": folder / "patients.csv", "unit": "district", "event": "cens",
        "map": folder / "districts.csv", "neighbors": folder / "districts.gal",
        "covariates": covariates, "replicates": 99 if runner.trial else REPLICATES, **model})
    return dict(output["clusters"][0])


def run(runner: Runner, page: Page) -> None:
    rows = []
    for which, covariates in enumerate(ADJUSTMENTS):
        for name, (model, review_p_values) in MODELS.items():
            cluster = first_cluster(runner, model, covariates)
            rows.append([covariates.replace(",", ", "), name, ", ".join(cluster["units"]),
                         decimal(number(cluster, "hazard_ratio"), 3),
                         decimal(REVIEW_HAZARD_RATIOS[which], 2),
                         decimal(number(cluster, "p_value"), 4),
                         decimal(review_p_values[which], 3),
                         decimal(number(cluster, "p_calibrated"), 4)])
    page.put("leuksurv", table(["Adjusted for", "Model", "Districts", "Hazard ratio", "Review's",
                                "p", "Review's", "Calibrated p"], rows))
