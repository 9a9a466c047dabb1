"""Saves reports of simulated data, each beside its JSON document, as RELEASE-MODEL.*.

Run it once for each release, with that release's Python package, and never again: the files stand
for what its users have stored."""

import warnings
from pathlib import Path

import numpy as np

import frailscan as fs

random = np.random.default_rng(1)
ids = [f"u{k}" for k in range(9)]
grid = fs.Map(id=ids, x=np.arange(9) % 3, y=np.arange(9) // 3,
              neighbors=[(ids[k], ids[k + step]) for step in (1, 3) for k in range(9 - step)])
unit = np.repeat(np.arange(9), 12)
time = np.round(random.exponential(np.where(unit < 2, 0.1, 1)), 3) + 0.001
patients = fs.Survival(unit=np.array(ids)[unit], time=time, event=unit != 8,
                       covariates={"age": random.integers(40, 90, len(unit))})
# With no case outside the cluster, its relative risk is infinite.
counts = fs.Areal(unit=ids, cases=[30] + [0] * 8, population=[1000] * 9)

warnings.simplefilter("ignore")
for name, data, model in [("frailty", patients, fs.Frailty()), ("poisson", counts, fs.Poisson())]:
    result = fs.scan(data, grid, model, replicates=19)
    stem = Path(__file__).parent / f"{fs.__version__}-{name}"
    Path(f"{stem}.saved").write_text(result._report.saved)
    Path(f"{stem}.json").write_text(" ".join(result.to_json().split()) + "\n")
