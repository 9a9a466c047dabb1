"""Small simulated inputs, and the reference data where they are present."""

import os

import numpy as np
import pandas as pd
import pytest

import frailscan as fs
import headers
from support import CORNER, IDS, square

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def reference():
    folder = headers.ROOT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("the reference data are absent")
    return folder


@pytest.fixture(scope="session")
def grid():
    """Five by five squares, from a1 to e5."""
    squares = [square(number // 5, number % 5) for number in range(25)]
    return fs.Map.from_polygons(squares, id=IDS, coordinates="planar", contiguity="rook")


@pytest.fixture
def table():
    """Twelve patients a unit, in no order, with a higher hazard in the corner."""
    random = np.random.default_rng(1)
    unit = random.permutation(np.repeat(IDS, 12))
    age = random.normal(60, 10, len(unit))
    death = random.exponential(1 / np.exp(0.03 * (age - 60) + 2 * np.isin(unit, CORNER)))
    return pd.DataFrame({
        "unit": unit, "time": np.minimum(death, 2), "event": (death < 2).astype(int), "age": age,
        "stage": random.choice(["I", "II", "III"], len(unit)),
    }, index=[f"p{number}" for number in range(len(unit))])


@pytest.fixture
def patients(table):
    return fs.Survival(table, covariates="age")


@pytest.fixture
def areas():
    """A row for each unit, in no order, with higher outcomes in the corner."""
    random = np.random.default_rng(2)
    unit = random.permutation(IDS)
    inside = np.isin(unit, CORNER)
    cases = random.binomial(200, 0.1 + 0.3 * inside)
    return pd.DataFrame({"unit": unit, "value": random.normal(6 * inside), "cases": cases,
                         "population": 200, "controls": 200 - cases,
                         "income": random.normal(size=len(unit))})
