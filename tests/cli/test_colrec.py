"""The excess hazard of Slovenia's colorectal cancers, against Esteve's maximum likelihood."""

import csv
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from life_layouts import LAYOUTS

YEAR = 365.241

# From relsurv and mexhaz: female, age in decades, and stages 2, 3 and 99.
ALL = [-0.008427, 0.254971, 0.983754, 2.764028, 2.090798]
PERIOD = [-0.001507, 0.252089, 1.024578, 2.769814, 1.875289]


def fit_colrec(frailscan, reference, *flags):
    with open(reference / "colrec/patients.csv") as file, open("colrec.csv", "w") as out:
        rows = [{**row, "age": int(row["age_days"]) / YEAR, "female": int(row["sex"] == "2")}
                for row in csv.DictReader(file)]
        writer = csv.DictWriter(out, [*rows[0], "decades"])
        writer.writeheader()
        writer.writerows({**row, "decades": (row["age"] - 70) / 10} for row in rows)
    Path("map.csv").write_text("unit,x,y\nrectum,0,0\ncolon,1,0\n")
    fit = frailscan.json(
        "scan", "--data", "colrec.csv", "--map", "map.csv", "--unit", "site", "--event", "dead",
        "--start", "diagnosis", "--time", "time_days", "--horizon", 5 * YEAR, *flags,
        "--age", "age", "--life-table-by", "sex",
        "--covariates", "female,decades,stage", "--factors", "stage",
        "--cuts", ",".join(str(years * YEAR) for years in (0.5, 1, 2, 3)), "--frailty", "iid",
        "--precision-prior", "1e6,1e-2", "--baseline-prior", "1e-10,1e6", "--threshold", 1e300,
        "--replicates", 0)["fit"]
    names = ["female", "decades", "stage=2", "stage=3", "stage=99"]
    assert len(fit["baseline_times"]) == 5 and fit["variance"] < 1e-6
    return [fit["coefficients"][name] for name in names]


@pytest.mark.parametrize("flags, expected", [([], ALL),
                                             (["--period", "2000-01-01,2002-01-01"], PERIOD)])
def test_with_no_frailty_the_coefficients_are_r_s(frailscan, reference, flags, expected):
    table = ["--life-table", reference / "colrec/life_table.csv"]
    assert fit_colrec(frailscan, reference, *table, *flags) == approx(expected, abs=5e-4)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_so_they_are_with_the_life_table_in_any_layout(frailscan, reference, layout):
    cells = pd.read_csv(reference / "colrec/life_table.csv")
    cells["sex"] = cells["sex"].map({1: "male", 2: "female"})
    table = layout(cells.loc[cells["year"].between(1990, 2006), ["sex", "year", "age", "rate"]])
    assert fit_colrec(frailscan, reference, "--life-table", *table) == approx(ALL, abs=5e-4)
