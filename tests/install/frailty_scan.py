"""Prints, as JSON, the frailty scan of the files that frailty_scan.c writes."""

import json
from pathlib import Path

import pandas as pd

import frailscan as fs

units, patients = (pd.read_csv(name, float_precision="round_trip")
                   for name in ("map.csv", "patients.csv"))
edges = [(unit, int(neighbor))
         for unit, line in enumerate(Path("map.gal").read_text().splitlines()[2::2])
         for neighbor in line.split()]
result = fs.scan(fs.Survival(patients, covariates=["age"]),
                 fs.Map(units, id="id", neighbors=edges), replicates=49)
keys = ["units", "statistic", "p_value", "p_calibrated"]
print(json.dumps(result.clusters[keys].to_dict("records")))
