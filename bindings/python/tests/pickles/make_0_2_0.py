"""Wrote 0.2.0.pickle.gz, from simulated data, when run with release 0.2.0 on the path.

That file is a record of the release, and is never written again.
"""

import gzip
import pickle
import sys

import numpy as np
import pandas as pd

import frailscan as fs

assert fs.__version__ == "0.2.0"
random = np.random.default_rng(1)
ids = [f"{number:02}" for number in range(1, 10)]
squares = [{"type": "Polygon", "coordinates": [[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]]}
           for x in range(3) for y in range(3)]
grid = fs.Map.from_polygons(squares, id=ids, coordinates="planar", contiguity="rook")
points = fs.Map(id=range(1, 10), lon=np.arange(9) % 3, lat=np.arange(9) // 3 + random.random(9),
                nearest=3)

unit = np.repeat(np.arange(1, 10), 12)
table = pd.DataFrame({
    "unit": unit, "time": random.exponential(np.where(unit < 3, 100, 500)),
    "status": random.choice(["dead", "alive", "other"], 108, p=[0.7, 0.2, 0.1]),
    "age": random.normal(60, 9, 108), "sex": random.integers(1, 3, 108),
    "stage": pd.Categorical(random.choice(["I", "II", "III"], 108), ["III", "II", "I"]),
    "seen": pd.Timestamp("2001") + pd.to_timedelta(random.integers(0, 1400, 108), unit="D"),
}, index=[f"p{row}" for row in range(108)])
life = pd.MultiIndex.from_product([[1, 2], range(2000, 2020), range(110)],
                                  names=["sex", "year", "age"]).to_frame(index=False)
life["rate"] = 0.0001 * np.exp(0.07 * life["age"])
dead = {"event": "status", "event_value": "dead"}
smog = fs.Curves(unit=np.repeat(ids, 5), time=np.tile(range(5), 9), value=random.normal(size=45),
                 basis="fourier", basis_size=3, inertia=0.5)
counts = pd.MultiIndex.from_product([ids, range(2001, 2005), ["young", "old"]],
                                    names=["unit", "year", "age"]).to_frame(index=False)
counts["cases"] = random.poisson(np.where((counts["unit"] < "03") & (counts["year"] > 2002), 25, 9))
census = counts[counts["year"].isin([2001, 2004])].drop(columns="cases").assign(population=900)
cases = random.poisson([30, 30] + [10] * 7)
things = {
    "grid": grid, "points": points, "smog": smog,
    "patients": fs.Survival(table.assign(age=[999, *table["age"][1:]]), **dead, horizon=900,
                            covariates=["stage", "age"], missing={"age": 999}, shift=0.25),
    "exposed": fs.Survival(table, censored=table["status"] == "alive", curves={"smog": smog}),
    "competing": fs.Survival(table, **dead, competing="other", strata="sex"),
    "net": fs.Survival(table, **dead, start="seen", time="time", life_table=life, age="age",
                       life_table_by="sex", covariates=["sex", "age"]),
    "dated": fs.Survival(table, **dead, date="seen", interval="year"),
    "values": fs.Areal(unit=ids[::-1], value=random.normal(size=9)),
    "rates": fs.Areal(unit=ids, cases=cases, population=[100] * 9, curves={"smog": smog}),
    "shares": fs.Areal(unit=ids, cases=cases, controls=100 - cases),
    "years": fs.Areal(counts, date="year", strata="age", population=census,
                      study_period=(2001, 2004)),
    "cases": fs.Areal(counts, date="year"),
}
scans = [(things[data], units, model) for data, units, model in [
    ("patients", grid, fs.Frailty(cuts=(100, 300), rho=0.3)), ("patients", points, fs.Weibull()),
    ("exposed", grid, fs.Generalized(1, 1, 2)), ("competing", grid, fs.Cox()),
    ("net", grid, fs.Frailty("iid", calibrate=False)), ("dated", grid, fs.Exponential()),
    ("values", grid, fs.SAR(fs.Weights(nearest=2))), ("rates", grid, fs.Poisson()),
    ("shares", points, fs.BernoulliFrailty()), ("years", grid, fs.Poisson()),
    ("cases", grid, fs.Permutation())]]
results = [fs.scan(*scan, replicates=19) for scan in scans]
design = fs.Design(grid, sizes=pd.Series(range(5, 14), ids), cluster=ids[:2], effect=1,
                   background=0.02, stratum_share=0.5, stratum_effect=1, late_entry=0.5)
record = {
    "things": things, "scans": scans, "results": results, "design": design,
    "suppressed": fs.scan(things["shares"], grid, "bernoulli", replicates=19, suppress=9),
    "study": fs.power(design, data_sets=2, replicates=19),
    # What 0.2.0 showed of them.
    "reprs": {name: repr(thing) for name, thing in things.items()},
    "frames": {name: thing.units if isinstance(thing, fs.Map) else thing.to_frame()
               for name, thing in things.items()},
    "printed": list(map(repr, results)), "documents": [result.to_json() for result in results],
    "kaplan_meier": results[1].kaplan_meier(), "drawn": fs.simulate(design).to_frame(),
}
record["summary"] = record["study"].summary()
with open(sys.argv[1], "wb") as file:
    file.write(gzip.compress(pickle.dumps(record), mtime=0))
