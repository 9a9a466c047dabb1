"""Prints, as JSON, the frailty scan of the files that frailty_scan.c writes."""

import json

import pandas as pd

import frailscan as fs

units, edges, patients = (pd.read_csv(f"{name}.csv", float_precision="round_trip")
                          for name in ("map", "edges", "patients"))
result = fs.scan(fs.Survival(patients, covariates=["age"]),
                 fs.Map(units, id="id", neighbors=edges), replicates=49)
keys = ["units", "statistic", "p_value", "p_calibrated"]
print(json.dumps(result.clusters[keys].to_dict("records")))
